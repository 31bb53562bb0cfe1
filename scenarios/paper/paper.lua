-- Joint scheduling and power control (Rahimi Malekshan and Zhuang), with its ablations and baselines.
local p = sim.params {
  scheme = { "proposed", choices = { "proposed", "max_power", "min_target", "arbitrary", "random_order", "dcf", "psm", "dcf_fair", "psm_fair", "fair", "itlinq", "flashlinq", "custom" } },
  nodes = 400,
  load = { "saturated", help = "or the rate offered by all nodes together, such as 20Mbps" },
  theta = { math.huge, help = "a link may spend this many times its least energy per bit" },
  mobile = { false, help = "nodes move in straight lines at up to 2 m/s" },
  duration = "5s",
  warmup = "2s",
  rings = { 2, help = "of cells around the central one" },
  whole_area = { false, help = "measure the outermost ring too" },
  central = { false, help = "TDMA with one all-knowing scheduler" },
  limit_schedule = { false, help = "TDMA schedules hold only the entries that fit in 1 ms" },
  sinr = { "auto", help = "the SINR that TDMA links aim for, such as 8dB, in place of the best for an endless grid" },
  allowance = { "auto", help = "a flat allowance for far interference, such as -77dBm, in place of the derived one" },
  fair_min_sinr = { "6dB", help = "the least SINR that the scheme fair plans for" },
  fair_revise = { 0.2, help = "share of its slots that it reconsiders in a frame" },
  itlinq_margin = { "25dB", help = "ITLinQ's M as published; 5dB carries far more here" },
  flashlinq_sir = { "9dB", help = "both of FlashLinQ's thresholds" },
  scheduler = { "data/first_fit.lua", help = "the Lua module that returns the scheme custom's scheduler, as a function or a model" },
  rate_rule = { "auto", choices = { "auto", "target", "best_mean", "per_slot" }, help = "how rates are chosen; auto is the scheme's own rule" },
  sensing = { "best", help = "carrier-sense threshold of dcf and psm, such as -66dBm" },
  power_slope = { -1, help = "dcf and psm send at 100 mW × (distance / 20 m)^(3.4 × power_slope), and at least 1 mW; -1 takes the best" },
  atim_window = { "best", help = "of psm, such as 4ms" },
  frame_spread = { 0, help = "dcf and psm: each node's frames differ from 1 ms by up to this share, which rules out lock-step" },
  sample = { "report", help = "names the random streams; tuning uses another name, and so other layouts" },
}

local exponent, radius, bandwidth = 3.4, 20, 2e6

sim.channel {
  loss = loss.log_distance { exponent = exponent, at_1m = "40dB" },
  position_interval = "100ms", -- the paper holds gains constant over a frame
}

-- ITLinQ and FlashLinQ run centrally at full power, and their targets are the exact interference.
local linq = p.scheme == "itlinq" or p.scheme == "flashlinq"
local rule = p.rate_rule ~= "auto" and p.rate_rule or p.scheme == "fair" and "per_slot" or linq and "target" or "best_mean"
local rate = rule ~= "target" and rate_control[rule] {} or nil
local contention = p.scheme:match("^dcf") or p.scheme:match("^psm")
assert(rate or not contention, "only TDMA has a target to take its rate from")

-- What carried the most in paper-tuning-study, by the load up to which it holds: threshold, power slope, ATIM window.
local tuned = {
  dcf = { { 16e6, "-76dBm", 0 }, { 36e6, "-72dBm", 0 }, { 200e6, "-68dBm", 0 }, { math.huge, "-60dBm", 0 } },
  psm = { { 16e6, "-76dBm", 0, "12ms" }, { 36e6, "-72dBm", 0, "12ms" }, { 200e6, "-68dBm", 0, "4ms" }, { math.huge, "-62dBm", 0.25, "4ms" } },
  -- The same from paper-fairness-study, among those that reach the proposed scheme's Jain index at saturation, 0.42.
  dcf_fair = { { math.huge, "-71dBm", 0.5 } },
  psm_fair = { { math.huge, "-75dBm", 0.625, "3ms" } },
}
local load, best = p.load == "saturated" and math.huge or sim.quantity(p.load), nil
for _, row in ipairs(tuned[p.scheme] or tuned.dcf) do
  if not best and load <= row[1] then best = row end
end
local sensing = p.sensing == "best" and best[2] or p.sensing
local power_slope = p.power_slope < 0 and best[3] or p.power_slope
local atim_window = p.atim_window == "best" and best[4] or p.atim_window

-- No node leaves, and in the paper no link is given up, however long it carries nothing.
local never = "10000d"

local function protocol()
  if contention == "dcf" then return mac.dcf { rate = rate, peer_timeout = never } end
  if contention == "psm" then return mac.psm { rate = rate, peer_timeout = never, atim_window = atim_window, beacons = false } end
  local function given(value) return value ~= "auto" and value or nil end
  local ablations = { max_power = power_control.max_power, min_target = power_control.min_target, arbitrary = power_control.arbitrary }
  local power = linq and power_control.max_power or ablations[p.scheme]
  local own = p.scheme == "custom" and require(p.scheduler)
  local schedulers = {
    itlinq = scheduler.itlinq { margin = p.itlinq_margin },
    flashlinq = scheduler.flashlinq { tx_sir = p.flashlinq_sir, rx_sir = p.flashlinq_sir },
    custom = type(own) == "function" and scheduler.custom { own } or own,
    random_order = scheduler.random_order {},
    fair = scheduler.fair { min_sinr = p.fair_min_sinr, revise = p.fair_revise },
  }
  local central = p.central or linq
  return mac.tdma {
    rings = not central and p.rings or nil, radius = radius, rate = rate, central = central, limit_schedule = p.limit_schedule, allowance = given(p.allowance),
    power_control = power and power { sinr = given(p.sinr) }
      or power_control.optimal { theta = p.theta, sinr = given(p.sinr) },
    scheduler = schedulers[p.scheme] or scheduler.greedy {}, peer_timeout = never,
  }
end

local nodes = sim.nodes {
  group = p.sample,
  positions = layout.hexagons { count = p.nodes, rings = p.rings, radius = radius },
  mobility = p.mobile and mobility.constant_velocity {
    min_speed = 0, max_speed = 2, area = area.hexagons { rings = p.rings, radius = radius },
  } or mobility.static {},
  radio = radio.shannon { bandwidth = bandwidth, power = "100mW", noise = "-111dBm", sensing = contention and sensing or nil,
    frame_spread = p.frame_spread },
  mac = protocol(),
  energy = energy.by_state { circuit = "1.25W", sleep = "0W", efficiency = 0.1 },
}

local offered = p.load == "saturated" and traffic.saturated {} or traffic.poisson { rate = load / p.nodes }

-- Each node sends to a neighbour, and picks another when that one leaves its range.
local function keep_links()
  for _, node in ipairs(nodes) do
    if not node.flow or node:distance(node.flow.to) > radius then
      local peer = node:random_neighbor(radius)
      if peer and node.flow then
        node.flow:redirect(peer)
      elseif peer then
        node.flow = sim.flow { from = node, to = peer, traffic = offered }
      end
    end
    if contention and node.flow and power_slope > 0 then
      local share = (node:distance(node.flow.to) / radius) ^ (exponent * power_slope)
      node:tune { power = math.min(100, math.max(1, 100 * share)) .. "mW" }
    end
  end
end
keep_links()
if p.mobile then sim.every("100ms", keep_links) end

-- The outermost cells have less interference than real ones would, so they are not measured.
local inner = p.whole_area and p.rings or math.max(p.rings - 1, 0)
local result = sim.run { warmup = p.warmup, duration = p.duration, area = area.hexagons { rings = inner, radius = radius } }

local square_metres = (1 + 3 * inner * (inner + 1)) * 1.5 * math.sqrt(3) * radius ^ 2
sim.metric("scheduling_efficiency",
  result.transport_bit_m2_per_s and result.transport_bit_m2_per_s / (bandwidth * analysis.best(exponent).g * square_metres))
if not contention and result.energy_per_bit_j then
  sim.metric("data_energy_per_bit_j", result.energy_per_bit_j * result.energy_data_j / result.energy_j)
end
