-- Two Wi-Fi nodes, and one flow between them.
local p = sim.params { distance = 20, load = "2Mbps" }

local nodes = sim.nodes {
  positions = layout.points { { 0, 0 }, { p.distance, 0 } },
  radio = radio.wifi { standard = "802.11a", power = "20dBm" },
  mac = mac.dcf { rate = "6Mbps" },
}

sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.poisson { rate = p.load, size = 1000 } }

sim.trace { "packets" }
sim.run { warmup = "1s", duration = "10s" }
