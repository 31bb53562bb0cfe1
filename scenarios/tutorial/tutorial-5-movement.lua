-- Movement: a node drives out of range, and its link breaks.
local p = sim.params { speed = 10 }

local base = sim.nodes { positions = layout.points { { 0, 0 } }, mac = mac.dcf {} }[1]
local rover = sim.nodes {
  positions = layout.points { { 0, 0 } },
  mobility = mobility.constant_velocity { velocity = { p.speed, 0 } },
  mac = mac.dcf {},
}[1]
sim.flow { from = rover, to = base, traffic = traffic.constant { interval = "20ms", size = 200 } }

base:on_receive(function() sim.metric("last_heard_m", base:distance(rover)) end)

sim.trace { "positions", "packets" }
sim.run { duration = "10s" }
