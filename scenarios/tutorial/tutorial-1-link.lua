-- One link: overhead keeps throughput below the bit rate, and distance ends it.
local p = sim.params { rate = "54Mbps", size = 1000, distance = 10 }

local nodes = sim.nodes {
  positions = layout.points { { 0, 0 }, { p.distance, 0 } },
  radio = radio.wifi { standard = "802.11a" },
  mac = mac.dcf { rate = p.rate },
}
sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.saturated { size = p.size } }

sim.run { duration = "2s" }
