-- Saturated stations that all hear each other send to one sink, as in Bianchi's model.
local p = sim.params {
  stations = 10,
  standard = { "802.11a", choices = { "802.11a", "802.11b", "802.11g" } },
  rate = "6Mbps",
  rts = false,
  size = { 1500, help = "payload in bytes" },
  duration = "20s",
}

sim.channel { loss = loss.fixed { loss = "70dB" } }

local nodes = sim.nodes {
  positions = layout.grid { rows = 1, columns = p.stations + 1, spacing = 1 },
  radio = radio.wifi { standard = p.standard },
  mac = mac.dcf { rate = p.rate, rts = p.rts },
}

for i = 2, #nodes do
  sim.flow { from = nodes[i], to = nodes[1], traffic = traffic.saturated { size = p.size } }
end

local result = sim.run { warmup = "2s", duration = p.duration }
sim.metric("collision_probability", result.mac_failures / result.mac_attempts)
