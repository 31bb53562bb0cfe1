-- Nodes that follow a movement file; each sends to a node that is in range at the start.
local p = sim.params {
  file = { "data/crossing.ns_movements", help = "an ns-2 movement file" },
  range = { 250, help = "distance in metres at which frames can just be decoded" },
  load = { "20kbps", help = "offered by each node" },
  duration = "120s",
}

-- The loss that brings 20 dBm down to the radio's sensitivity of -82 dBm at that range.
local exponent = 2.5
local at_1m = 102 - 10 * exponent * math.log10(p.range)
sim.channel { loss = loss.log_distance { exponent = exponent, at_1m = at_1m .. "dB" } }

local nodes = sim.nodes {
  mobility = mobility.file { p.file },
  radio = radio.wifi { standard = "802.11b" },
  mac = mac.dcf { rate = "2Mbps" },
}

for _, node in ipairs(nodes) do
  local peer = node:random_neighbor(p.range)
  if peer then
    sim.flow { from = node, to = peer, traffic = traffic.constant { rate = p.load, size = 512 } }
  end
end

sim.trace { "packets", "positions" }
sim.run { duration = p.duration }
