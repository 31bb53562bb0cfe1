-- Airtime's fair scheduler against the paper's at its best, and against central yardsticks.
local p = sim.params {
  quick = { false, help = "a few small runs, to try the machinery" },
  mine = { "", help = "a Lua module with a scheduler of your own, to compare in every case" },
}

-- What carried the most in fair-tuning-study, which uses other layouts.
local best = { scheme = "proposed", sinr = "10dB", allowance = "-83dBm" }

local study = sim.study {
  scenario = "paper",
  runs = p.quick and 2 or 20,
  set = p.quick and { warmup = "0.2s", duration = "0.1s" } or { duration = "3s" },
  baseline = { scheme = best.scheme, sinr = best.sinr, allowance = best.allowance, rate_rule = "auto", itlinq_margin = "25dB", flashlinq_sir = "9dB" },
  show = { "transport_bit_m_per_s", "rate_p10_bps", "energy_per_bit_j", "delay_mean_s" },
}
local usual = p.quick and 40 or 400
local contenders = { best, { scheme = "fair" }, p.mine ~= "" and { scheme = "custom" } or nil }

local function add(case, contender)
  local point = { nodes = usual, scheduler = p.mine ~= "" and p.mine or nil }
  for _, values in ipairs { case, contender } do
    for name, value in pairs(values) do point[name] = value end
  end
  study:point(point)
end

for _, case in ipairs {
  {}, { whole_area = true }, { nodes = usual / 4 }, { nodes = usual * 2 }, { load = "4Mbps" }, { mobile = true }, { limit_schedule = true },
} do
  for _, contender in ipairs(contenders) do add(case, contender) end
end
add({}, { scheme = "fair", rate_rule = "best_mean" }) -- what the scheduler gives without the rate per slot
add({}, { scheme = "itlinq", itlinq_margin = "5dB" })
add({}, { scheme = "flashlinq", flashlinq_sir = "12dB" })

local labels = { proposed = "The paper's, tuned", fair = "Fair", custom = "Yours", itlinq = "ITLinQ, central", flashlinq = "FlashLinQ, central" }
local function usually(changes)
  local where = {
    nodes = usual, load = "saturated", whole_area = false, mobile = false, limit_schedule = false, rate_rule = "auto",
    sinr = { "auto", best.sinr }, allowance = { "auto", best.allowance }, itlinq_margin = { "25dB", "5dB" }, flashlinq_sir = { "9dB", "12dB" },
  }
  for name, value in pairs(changes) do where[name] = value end
  return where
end

study:figure { name = "link_rates", title = "The links' rates, sorted", where = usually {}, rank = "flows.throughput_bps", by = "scheme", log_y = true, labels = labels }
for name, metric in pairs { throughput = "transport_bit_m_per_s", weak_links = "rate_p10_bps", energy = "energy_per_bit_j" } do
  study:figure {
    name = name, where = usually { nodes = { usual / 4, usual, usual * 2 } }, x = "nodes", y = metric, by = "scheme", log_x = true, labels = labels,
  }
end
