-- The set-up of dcf_field.cc.
local p = sim.params { n = 400, warmup = 1, time = 1 }
local topology = "topologies/field_" .. p.n .. ".csv"

sim.channel { loss = loss.log_distance { exponent = 3.4, at_1m = "40dB" } }
local nodes = sim.nodes { positions = layout.file { topology }, mac = mac.dcf { rate = "6Mbps", queue = 50 } }
for i, row in ipairs(sim.read_table(topology)) do
  if row.dst >= 0 then
    local start = sim.random("start"):integer(1, 1e6) * 1e-9
    sim.flow { from = nodes[i], to = nodes[row.dst + 1], traffic = traffic.saturated { size = 1000 }, start = start }
  end
end
sim.run { warmup = p.warmup, duration = p.time }
