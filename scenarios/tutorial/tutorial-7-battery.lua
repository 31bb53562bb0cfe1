-- Batteries: listening drains them, and power save buys lifetime with delay.
local p = sim.params { power_save = true }

local nodes = sim.nodes {
  positions = layout.grid { rows = 2, columns = 3, spacing = 10 },
  mac = p.power_save and mac.psm { beacon_interval = "100ms", atim_window = "10ms" } or mac.dcf {},
  energy = energy.by_state { circuit = "1W", sleep = "50mW" },
  battery = "20J",
}
sim.flow { from = nodes[1], to = nodes[2], stop = "15s", traffic = traffic.poisson { interval = "1s", size = 200 } }

sim.run { duration = "150s" }
