-- Contention: the more stations share the medium, the more of their frames collide.
local p = sim.params { senders = 10 }

sim.channel { loss = loss.fixed { "70dB" } } -- everyone hears everyone, equally well

local nodes = sim.nodes { positions = layout.grid { rows = 1, columns = p.senders + 1 }, mac = mac.dcf { rate = "6Mbps" } }
for i = 2, #nodes do
  sim.flow { from = nodes[i], to = nodes[1], traffic = traffic.saturated { size = 1000 } }
end

local result = sim.run { warmup = "1s", duration = "5s" }
sim.metric("collided", result.mac_failures / result.mac_attempts)
