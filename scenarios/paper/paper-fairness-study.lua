-- The search for the best DCF and PSM that are as fair as the proposed scheme, on the layouts of paper-tuning-study.
local p = sim.params { quick = { false, help = "a few small runs, to try the machinery" } }

-- Jain's index grows with the time measured, so that is the same as in paper-study.
local study = sim.study {
  scenario = "paper",
  runs = p.quick and 1 or 5,
  set = { sample = "tuning", warmup = p.quick and "0.2s" or "1s", duration = p.quick and "0.1s" or "5s", nodes = p.quick and 60 or 400 },
  show = { "transport_bit_m_per_s", "jain_index" },
}

study:point { scheme = "proposed" }
local slopes = p.quick and 0.5 or { 0.25, 0.375, 0.5, 0.625 }
study:grid { scheme = "dcf", power_slope = slopes, sensing = p.quick and "-71dBm" or "-73dBm..-68dBm" }
study:grid {
  scheme = "psm", power_slope = slopes,
  sensing = p.quick and "-73dBm" or "-74dBm..-70dBm", atim_window = p.quick and "8ms" or { "5ms", "10ms", "20ms" },
}
if not p.quick then -- the best of those lie at that grid's edges, so it is extended there
  study:grid { scheme = "psm", power_slope = { 0.5, 0.625 }, sensing = "-73dBm..-71dBm", atim_window = { "1ms", "2ms", "3ms" } }
  study:grid { scheme = "psm", power_slope = { 0.625, 0.75 }, sensing = "-75dBm..-73dBm", atim_window = { "3ms", "5ms" } }
end

study:figure {
  name = "dcf", title = "DCF: what fairness costs in throughput", where = { scheme = "dcf" },
  x = "jain_index", y = "transport_bit_m_per_s", along = "sensing", by = "power_slope",
}
study:figure {
  name = "psm", title = "PSM: what fairness costs in throughput", where = { scheme = "psm", atim_window = p.quick and "8ms" or "10ms" },
  x = "jain_index", y = "transport_bit_m_per_s", along = "sensing", by = "power_slope",
}
