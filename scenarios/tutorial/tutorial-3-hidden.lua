-- Hidden terminals: two senders that cannot hear each other, and RTS/CTS as the cure.
local p = sim.params { rts = false, distance = { 60, help = "metres from each sender to the receiver" } }

-- A radio reaches about 70 m.
local nodes = sim.nodes {
  positions = layout.points { { -p.distance, 0 }, { 0, 0 }, { p.distance, 0 } },
  mac = mac.dcf { rate = "6Mbps", rts = p.rts },
}
sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.saturated { size = 1500 } }
sim.flow { from = nodes[3], to = nodes[2], traffic = traffic.saturated { size = 1500 } }

sim.run { duration = "5s" }
