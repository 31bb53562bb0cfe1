-- The search for the best DCF and the best PSM of the scenario paper, on layouts that no other study uses.
local p = sim.params { quick = { false, help = "fewer and shorter runs" } }

local study = sim.study {
  scenario = "paper",
  runs = p.quick and 1 or 5,
  set = { sample = "tuning", warmup = "0.5s", duration = p.quick and "0.1s" or "1.5s", nodes = p.quick and 60 or 400 },
  show = { "transport_bit_m_per_s", "energy_per_bit_j", "jain_index", "rate_p10_bps" },
}

-- A sender that lowers its power is sensed less far, so it needs a lower threshold.
local thresholds = { [0] = "-74dBm..-50dBm:2", [0.25] = "-76dBm..-56dBm:4", [0.5] = "-80dBm..-60dBm:4", [1] = "-86dBm..-66dBm:4" }
for _, slope in ipairs(p.quick and { 0 } or { 0, 0.25, 0.5, 1 }) do
  study:grid { scheme = "dcf", power_slope = slope, sensing = thresholds[slope] }
end
for slope, sensing in pairs(p.quick and { [0] = "-58dBm" } or { [0] = "-66dBm..-46dBm:4", [0.25] = "-66dBm..-54dBm:4", [0.5] = "-70dBm..-62dBm:4" }) do
  study:grid { scheme = "psm", power_slope = slope, sensing = sensing, atim_window = p.quick and "2ms" or "2ms..16ms:x2" }
end

-- Below saturation the short links cannot make up for starved ones, so each load has its own best.
local loads = p.quick and "24Mbps" or { "8Mbps", "24Mbps", "48Mbps", "96Mbps" }
study:grid { scheme = "dcf", load = loads, power_slope = 0, sensing = p.quick and "-70dBm" or "-80dBm..-64dBm:4" }
study:grid {
  scheme = "psm", load = loads, power_slope = 0,
  sensing = p.quick and "-70dBm" or "-76dBm..-60dBm:4", atim_window = p.quick and "8ms" or { "4ms", "12ms", "36ms" },
}

study:figure {
  name = "dcf_sensing", title = "DCF against its sensing threshold", where = { load = "saturated", scheme = "dcf" },
  x = "sensing", y = "transport_bit_m_per_s", by = "power_slope",
}
study:figure {
  name = "dcf_trade_off", title = "DCF: what throughput costs in fairness", where = { load = "saturated", scheme = "dcf", power_slope = 0 },
  x = "jain_index", y = "transport_bit_m_per_s", along = "sensing",
}
study:figure {
  name = "psm_window", title = "PSM against its ATIM window", where = { load = "saturated", scheme = "psm", power_slope = 0 },
  x = "atim_window", y = "transport_bit_m_per_s", by = "sensing", log_x = true,
}
study:figure {
  name = "psm_trade_off", title = "PSM: what throughput costs in fairness", where = { load = "saturated", scheme = "psm", power_slope = 0 },
  x = "jain_index", y = "transport_bit_m_per_s", along = "sensing", by = "atim_window",
}
