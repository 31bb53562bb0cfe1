-- A link through three walls, with 32 dB to spare without them.
local p = sim.params { wall = "6dB" }

sim.channel { loss = loss.chain { loss.fixed { "70dB" }, loss.walls { spacing = 5, loss = p.wall } } }

local nodes = sim.nodes { positions = layout.points { { 1, 0 }, { 16, 0 } }, mac = mac.dcf {} }
sim.flow { from = nodes[1], to = nodes[2] }
sim.run { duration = "100ms" }
