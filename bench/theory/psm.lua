-- Two power-saving stations. The draws make energy_j the time that they are awake.
local p = sim.params { window = 0.02, beacons = false, sender_awake = true, traffic = false }

local nodes = sim.nodes {
  positions = layout.grid { rows = 1, columns = 2 },
  mac = mac.psm { beacon_interval = 0.1, atim_window = p.window, beacons = p.beacons, beacon_sender_awake = p.sender_awake },
  energy = energy.by_state { circuit = "1W", efficiency = 1 },
}
if p.traffic then
  -- Packets too far apart to meet, at points that fill the beacon interval evenly.
  local golden = (math.sqrt(5) - 1) / 2
  sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.constant { interval = 0.3 + 0.1 * golden, size = 1000 } }
end
local result = sim.run { duration = 2000 }
sim.metric("duty_cycle", result.energy_j / (2 * 2000))
