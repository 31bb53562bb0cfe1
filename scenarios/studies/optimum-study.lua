-- A study of the scenario optimum: each TDMA scheduler's gap to the exact optimum.
local p = sim.params { quick = { false, help = "fewer, smaller and shorter runs" } }

local study = sim.study {
  scenario = "optimum",
  runs = p.quick and 2 or 20,
  set = p.quick and { nodes = 6, warmup_frames = 2, frames = 2 } or {},
}

study:grid { scheme = { "proposed", "max_power", "min_target", "arbitrary", "random_order", "fair", "itlinq", "flashlinq", "custom" } }
study:point { scheme = "itlinq", itlinq_margin = "5dB" } -- the best on the paper's network

study:figure {
  name = "gaps", title = "Share of the optimum that is missed, with ITLinQ's published margin",
  where = { itlinq_margin = "25dB" }, x = "scheme", y = { "gap", "gap_same_rates", "gap_schedule_only" },
  labels = { gap = "Best weighted sum", gap_same_rates = "No link slower", gap_schedule_only = "No link slower, ideal rates" },
}
