-- Release 0.1.0 was killed in this sweep: x=1 is in the tables, x=2 is on its way there, and x=3 waited for a file go.
local p = sim.params { x = 1, load = "40kbps" }
local nodes = sim.nodes { positions = layout.points { { 0, 0 }, { require("spacing") * p.x, 0 } }, mac = mac.dcf {} }
sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.constant { rate = p.load, size = 100 } }
sim.trace { "packets" }
sim.run { duration = "100ms" }
while p.x == 3 and not pcall(sim.read, "go") do end
print("ran " .. p.x)
