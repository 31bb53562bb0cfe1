-- How far a TDMA scheduler falls short of the exact optimum, on a network small enough to have one.
local p = sim.params {
  scheme = { "proposed", choices = { "proposed", "max_power", "min_target", "arbitrary", "random_order", "fair", "itlinq", "flashlinq", "custom" } },
  scheduler = { "data/first_fit.lua", help = "the Lua module that returns the scheme custom's scheduler, as a function or a model" },
  nodes = { 12, help = "each sends to a neighbour within 20 m; the optimum's cost grows exponentially" },
  side = { 40, help = "of the square, in metres" },
  weights = { "distance", choices = { "distance", "equal" }, help = "what a link's bit counts for; the paper's throughput takes its distance" },
  rate_rule = { "auto", choices = { "auto", "target", "best_mean", "per_slot" }, help = "auto is as in the scenario paper" },
  itlinq_margin = { "25dB", help = "ITLinQ's M as published; 5dB carries far more here" },
  flashlinq_sir = { "9dB", help = "both of FlashLinQ's thresholds" },
  warmup_frames = 30,
  frames = 20,
}
assert(p.frames >= 1 and p.frames % 1 == 0 and p.warmup_frames % 1 == 0, "frames and warmup_frames must be whole numbers, and frames at least 1")

local exponent, bandwidth, noise, slots = 3.4, 2e6, "-111dBm", 90
local min_sinr, max_sinr = sim.quantity("6dB"), sim.quantity("30dB")

local own = p.scheme == "custom" and require(p.scheduler)
local schemes = {
  max_power = { power = power_control.max_power {} },
  min_target = { power = power_control.min_target {} },
  arbitrary = { power = power_control.arbitrary {} },
  random_order = { scheduler = scheduler.random_order {} },
  fair = { scheduler = scheduler.fair {}, rate = "per_slot" },
  itlinq = { scheduler = scheduler.itlinq { margin = p.itlinq_margin }, power = power_control.max_power {}, rate = "target" },
  flashlinq = { scheduler = scheduler.flashlinq { tx_sir = p.flashlinq_sir, rx_sir = p.flashlinq_sir }, power = power_control.max_power {}, rate = "target" },
  custom = { scheduler = type(own) == "function" and scheduler.custom { own } or own },
}
local scheme = schemes[p.scheme] or {}
local rule = p.rate_rule ~= "auto" and p.rate_rule or scheme.rate or "best_mean"

sim.channel { loss = loss.log_distance { exponent = exponent, at_1m = "40dB" } }
local nodes = sim.nodes {
  positions = layout.uniform { count = p.nodes, width = p.side, height = p.side },
  radio = radio.shannon { bandwidth = bandwidth, power = "100mW", noise = noise },
  mac = mac.tdma {
    central = true, contention_slots = 0, scheduling_slots = 0, data_slots = slots,
    scheduler = scheme.scheduler, power_control = scheme.power, rate = rule ~= "target" and rate_control[rule] {} or nil,
  },
}

-- Every scheme faces the same optimum, unless it uses powers beyond these.
local links, of_source, gains = {}, {}, {}
for _, node in ipairs(nodes) do
  local peer = node:random_neighbor(20)
  if peer then
    sim.flow { from = node, to = peer, traffic = traffic.saturated {} }
    local distance = node:distance(peer)
    local powers = { 0, 10, 20, analysis.link { distance, exponent = exponent, noise = noise }.power_dbm }
    links[#links + 1] = { from = node, to = peer, weight = p.weights == "equal" and 1 or distance, powers = powers, got = 0, allowed = 0, used = {} }
    of_source[node.id] = links[#links]
  end
end
for i, a in ipairs(links) do
  gains[i] = {}
  for j, b in ipairs(links) do gains[i][j] = 1e-4 * math.max(a.from:distance(b.to), 1) ^ -exponent end
end
for i, link in ipairs(links) do link.gain = gains[i][i] end

local schedule = sim.keep("schedule")
sim.run { warmup = (p.warmup_frames * slots) .. "ms", duration = (p.frames * slots) .. "ms" }

-- A link got the rates of its frames that arrived, and was allowed those of its actual SINRs.
for _, row in ipairs(schedule()) do
  local link = of_source[row.source_id]
  if row.frame > p.warmup_frames and row.rate_bps then
    if not link.used[row.power_dbm] then link.used[row.power_dbm], link.powers[#link.powers + 1] = true, row.power_dbm end
    if row.outcome == "received" then link.got = link.got + row.rate_bps / (p.frames * slots) end
    local sinr = link.gain * 10 ^ ((row.power_dbm - row.interference_dbm) / 10)
    if sinr >= min_sinr * (1 - 1e-6) then
      link.allowed = link.allowed + bandwidth * math.log(1 + math.min(sinr, max_sinr)) / math.log(2) / (p.frames * slots)
    end
  end
end

-- The radio forgives a millionth of the SINR, so a link can get a trace more than is possible.
local rounding = 1e-5

-- Returns the weighted sum of the links' rates of one kind, the best sum, and the share of that which is missing.
local function compare(kind, keep_rates)
  local sum, posed = 0, {}
  for i, link in ipairs(links) do
    local powers = {}
    for k, dbm in ipairs(link.powers) do powers[k] = string.format("%.9fdBm", dbm) end
    sum = sum + link.weight * link[kind]
    posed[i] = { from = link.from, to = link.to, weight = link.weight, powers = powers, min_rate = keep_rates and link[kind] * (1 - rounding) or 0 }
  end
  local best = assert(analysis.time_share { links = posed, gains = gains, noise = noise, bandwidth = bandwidth }).value
  assert(sum <= best * (1 + rounding), "the scheduler beat the optimum, so their models differ")
  return sum, best, best > 0 and math.max(1 - sum / best, 0) or nil
end

local sum, best, gap = compare("got", false)
sim.metric("weighted_rate", sum)
sim.metric("optimum", best)
sim.metric("gap", gap)
sim.metric("gap_same_rates", (select(3, compare("got", true))))
sim.metric("gap_schedule_only", (select(3, compare("allowed", true))))
