-- The search for the best settings of the schemes proposed and fair, on layouts that no other study uses.
local p = sim.params { quick = { false, help = "fewer and shorter runs" } }

local study = sim.study {
  scenario = "paper",
  runs = p.quick and 1 or 4,
  set = { sample = "tuning", warmup = p.quick and "0.2s" or "2s", duration = p.quick and "0.1s" or "1s", nodes = p.quick and 60 or 400 },
  show = { "transport_bit_m_per_s", "throughput_bps", "energy_per_bit_j", "rate_p10_bps" },
}

study:grid { scheme = "proposed", sinr = { "auto", "7dB", "8dB", "10dB" }, allowance = { "auto", "-80dBm", "-77dBm", "-74dBm" } }
study:grid { scheme = "fair", fair_min_sinr = { "6dB", "7dB", "8dB", "9dB" }, fair_revise = { 0.1, 0.2 } }
study:grid { scheme = "proposed", sinr = { "10dB", "12dB" }, allowance = { "0W", "-86dBm", "-83dBm", "-80dBm" } }
study:grid { scheme = "proposed", theta = { 2, 3 }, allowance = { "-83dBm", "-80dBm", "auto" } }
study:grid { scheme = "fair", fair_min_sinr = { "5dB", "6dB", "7dB" }, fair_revise = { 0.2, 0.5 } }
