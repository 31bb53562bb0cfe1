-- Nodes scattered over a square, each sending to a random neighbour.
local p = sim.params {
  nodes = 50,
  side = { 100, help = "of the square, in metres" },
  load = { "200kbps", help = "offered by each node" },
  duration = "10s",
}

sim.channel { loss = loss.log_distance { exponent = 3.4, at_1m = "40dB" } }

local nodes = sim.nodes {
  positions = layout.uniform { count = p.nodes, width = p.side, height = p.side },
  radio = radio.wifi { standard = "802.11a", power = "20dBm" },
  mac = mac.dcf { rate = "6Mbps" },
}

for _, node in ipairs(nodes) do
  local peer = node:random_neighbor(20) -- nil if nobody is in range
  if peer then
    sim.flow { from = node, to = peer, traffic = traffic.poisson { rate = p.load, size = 1000 } }
  end
end

sim.trace { "packets" }
sim.run { warmup = "1s", duration = p.duration }
