-- Multi-hop: relays extend the range, but must take turns on the medium.
local p = sim.params { hops = 3 }

-- At 60 m apart, each node reaches only the next.
local nodes = sim.nodes { positions = layout.grid { rows = 1, columns = p.hops + 1, spacing = 60 }, mac = mac.dcf { rate = "6Mbps" } }
sim.routing { routing.shortest_path {} }
sim.flow { from = nodes[1], to = nodes[#nodes], traffic = traffic.saturated { size = 1000 } }

sim.run { warmup = "1s", duration = "5s" }
