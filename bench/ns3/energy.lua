-- The set-up of energy.cc. The draws are ns-3's default currents at 3 V.
local p = sim.params { warmup = 1, time = 20 }

sim.channel { loss = loss.matrix { { 1, 2, "70dB" } } }
local nodes = sim.nodes {
  positions = layout.grid { rows = 1, columns = 3 },
  mac = mac.dcf { queue = 50 },
  -- ns-3's 1.14 W in transmission includes the 0.1 W radiated.
  energy = energy.by_state { idle = "0.819W", receive = "0.939W", transmit = "1.04W", efficiency = 1 },
}
sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.saturated { size = 1500 } }
sim.run { warmup = p.warmup, duration = p.time }
