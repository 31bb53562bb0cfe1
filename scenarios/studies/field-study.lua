-- A study of the scenario field: what crowding does to throughput and delay at each load.
local p = sim.params { quick = { false, help = "fewer and shorter runs" } }

local study = sim.study {
  scenario = "field",
  runs = p.quick and 2 or 10,
  set = { duration = p.quick and "0.5s" or "5s" },
  baseline = { nodes = 25 }, -- each point is compared with 25 nodes at the same load
}

study:grid { nodes = { 25, 50 }, load = "100kbps..800kbps:x2" }
study:grid { nodes = "25..100:25", load = "200kbps" } -- two of these are in the first grid, and run once

if p.quick then
  study:filter(function(point) return point.nodes <= 50 end)
end

-- airtime report draws these.
study:figure {
  name = "throughput_load", title = "Throughput against load",
  where = { nodes = { 25, 50 } }, x = "load", y = "throughput_bps", by = "nodes", x_label = "Load per node",
}
study:figure {
  name = "delay_throughput", title = "What throughput costs in delay",
  where = { nodes = { 25, 50 } }, x = "throughput_bps", y = "delay_mean_s", along = "load", by = "nodes", log_y = true,
}
study:figure {
  name = "flow_rates", title = "Throughput of each flow",
  where = { load = "200kbps" }, rank = "flows.throughput_bps", by = "nodes",
}
