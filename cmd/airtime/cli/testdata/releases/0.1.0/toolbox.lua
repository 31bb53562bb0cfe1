-- TDMA, routing, fading, movement and batteries together.
sim.channel { loss = loss.chain { loss.log_distance { exponent = 3.4, at_1m = "40dB" }, loss.nakagami { m = 8 } } }
local nodes = sim.nodes {
  positions = layout.grid { rows = 3, columns = 3, spacing = 12 },
  mobility = mobility.constant_velocity { speed = 0.2 },
  radio = radio.shannon {},
  mac = mac.tdma { scheduler = scheduler.fair {}, rate = rate_control.per_slot {} },
  battery = "100J",
}
sim.routing { routing.greedy {} }
sim.flow { from = nodes[1], to = nodes[9], traffic = traffic.constant { rate = "200kbps" } }
sim.every(1, function() sim.record("charge", { time_s = sim.now(), node = nodes[5], joules = nodes[5]:battery() }) end)
sim.run { warmup = 1, duration = 5 }
