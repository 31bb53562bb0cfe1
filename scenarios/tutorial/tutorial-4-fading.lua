-- Fading: the edge of a radio's range becomes a slope.
local p = sim.params { fading = true, distance = 50 }

local path = loss.log_distance { exponent = 3 }
sim.channel { loss = p.fading and loss.chain { path, loss.rayleigh {} } or path }

local nodes = sim.nodes { positions = layout.points { { 0, 0 }, { p.distance, 0 } }, mac = mac.dcf {} }

-- Broadcasts are never repeated, so every fade shows as a loss.
sim.flow { from = nodes[1], to = "broadcast", traffic = traffic.constant { interval = "1ms", size = 100 } }

sim.run { duration = "5s" }
