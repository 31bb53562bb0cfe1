-- The set-up of chain.cc. The header includes the 28 bytes of UDP and IP.
local p = sim.params { hops = 2, rts = 0, like_ns3 = true, warmup = 5, time = 20 }

local nodes = sim.nodes {
  positions = layout.grid { rows = 1, columns = p.hops + 1 },
  mac = mac.dcf { rts = p.rts == 1, queue = 50, header = 36 + 28, like_ns3 = p.like_ns3 },
}
local links = {}
for i = 1, p.hops do links[i] = { nodes[i], nodes[i + 1], "70dB" } end
sim.channel { loss = loss.matrix(links) }
sim.routing { routing.static { nodes } }

sim.flow { from = nodes[1], to = nodes[#nodes], traffic = traffic.saturated { size = 1472 } }
sim.run { warmup = p.warmup, duration = p.time }
