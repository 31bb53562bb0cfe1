-- Every result figure of the paper: its analysis, and its seven schemes in simulation.
local p = sim.params { quick = { false, help = "a few small runs, to try the machinery" } }

local study = sim.study {
  scenario = "paper",
  runs = p.quick and 2 or 10,
  set = p.quick and { warmup = "0.2s", duration = "0.1s" } or {},
  baseline = { scheme = "proposed" },
  show = { "transport_bit_m_per_s", "energy_per_bit_j", "scheduling_efficiency", "jain_index" },
}

-- The analysis needs no runs.

local function curve(label, from, to, point)
  local points = {}
  for i = 0, 60 do points[#points + 1] = { point(from + (to - from) * i / 60) } end
  return { label = label, points = points }
end

local g = {}
for i, exponent in ipairs { 2.5, 3, 3.5, 4 } do
  g[i] = curve("α = " .. exponent, 1, 4, function(ratio) return ratio, analysis.g(ratio, exponent) end)
end
study:figure { name = "g", title = "G for several exponents", series = g, x_label = "Cell radius / link length", y_label = "G (bit/s/Hz)" }

local frontier = { label = "α = 3.5", points = {} }
for i, optimum in ipairs(analysis.curve { exponent = 3.5, distance = 1, points = 60 }) do
  frontier.points[i] = { optimum.energy_per_bit_j * 1e9, optimum.rate_bps_per_hz_m2 }
end
study:figure {
  name = "rate_energy", title = "The most that a grid of 1 m links carries for its energy", series = { frontier },
  x_label = "Energy per bit (nJ)", y_label = "Rate (bit/s/Hz/m²)",
}

for _, figure in ipairs {
  { "power", "Transmit power (dBm)", function(link) return link.power_dbm end },
  { "target", "Target interference (dBm)", function(link) return link.target_dbm end },
  { "sinr", "SINR (dB)", function(link) return link.sinr_db end },
  { "efficiency", "Rate × length² per area (bit/s/Hz)", function(link, d) return link.rate_bps_per_hz_m2 * d ^ 2 end },
  { "energy", "Energy per bit (nJ)", function(link) return link.energy_per_bit_j * 1e9 end },
} do
  local name, label, value = unpack(figure)
  local series = {}
  for i, d in ipairs { 1, 5, 10, 15, 20 } do
    series[i] = curve(d .. " m", 1, 4, function(theta) return theta, value(analysis.link { distance = d, theta = theta }, d) end)
  end
  study:figure { name = name .. "_theta", title = "A link's " .. name .. " against θ", series = series, x_label = "θ", y_label = label }
end

-- The simulations.

local schemes = { "proposed", "max_power", "min_target", "arbitrary", "random_order", "dcf", "psm" }
local rivals = { "proposed", "dcf", "psm" }
local baselines = { "dcf", "psm", "dcf_fair", "psm_fair" }
local usual = p.quick and 40 or 400
local loads = p.quick and { "4Mbps", "saturated" } or { "8Mbps", "24Mbps", "48Mbps", "96Mbps", "saturated" }

study:grid { scheme = "proposed", nodes = usual, theta = p.quick and { 1, math.huge } or { 1, 1.2, 1.5, 2, math.huge } }
study:grid { scheme = schemes, nodes = usual, load = loads }
study:grid { scheme = schemes, nodes = p.quick and { 20, 40 } or { 100, 200, 400, 600 } }
study:grid { scheme = rivals, nodes = usual, load = loads, mobile = true }
study:grid { scheme = baselines, nodes = usual, frame_spread = { 0, 0.5 } }

local labels = {
  proposed = "Proposed", max_power = "Maximum power", min_target = "Minimum target", arbitrary = "Arbitrary power",
  random_order = "Random order", dcf = "Best DCF", psm = "Best PSM", dcf_fair = "Best fair DCF", psm_fair = "Best fair PSM",
  theta = "θ", energy_per_bit_j = "All slots", data_energy_per_bit_j = "Data slots",
}
local throughput = { "throughput", "transport_bit_m_per_s", "Throughput × distance" }
local energy = { "energy", "energy_per_bit_j", "Energy per bit", log = true }
local efficiency = { "efficiency", "scheduling_efficiency", "Scheduling efficiency" }
local fairness = { "fairness", "jain_index", "Jain's index" }

-- The usual point, with some of its parameters changed or set free.
local function usually(changes, free)
  local where = { nodes = usual, load = "saturated", theta = math.huge, mobile = false, frame_spread = 0 }
  for name, value in pairs(changes) do where[name] = value end
  if free then where[free] = nil end
  return where
end

local function against(x, metrics, mobile)
  for _, metric in ipairs(metrics) do
    study:figure {
      name = (mobile and "mobile_" or "") .. metric[1] .. "_" .. x,
      title = metric[3] .. " against " .. (x == "load" and "load" or "the number of nodes") .. (mobile and ", moving" or ""),
      where = usually({ mobile = mobile, scheme = mobile and rivals or schemes }, x), x = x, y = metric[2], y_label = metric[3], log_y = metric.log, by = "scheme", labels = labels,
    }
  end
end

study:figure {
  name = "throughput_energy", title = "Throughput and energy as θ varies", where = usually({ scheme = "proposed" }, "theta"),
  x = "transport_bit_m_per_s", y = { "energy_per_bit_j", "data_energy_per_bit_j" }, along = "theta",
  x_label = throughput[3], y_label = energy[3], labels = labels,
}
against("load", { throughput, energy }, false)
against("nodes", { throughput, energy, efficiency, fairness }, false)
study:figure {
  name = "link_rates", title = "The links' rates, sorted", where = usually { scheme = rivals },
  rank = "flows.throughput_bps", by = "scheme", log_y = true, labels = labels,
}
study:figure {
  name = "fair_link_rates", title = "The links' rates, sorted, beside baselines tuned to be fair", where = usually { scheme = { "proposed", "dcf_fair", "psm_fair" } },
  rank = "flows.throughput_bps", by = "scheme", log_y = true, labels = labels,
}
against("load", { throughput, energy, efficiency }, true)
