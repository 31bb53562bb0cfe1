-- One thin flow across a field, so that nearly all the cost is that of finding routes.
local p = sim.params { nodes = 2500, range = 0, speed = 0, time = 100 }
local side = 20 * math.sqrt(p.nodes)

local group = { positions = layout.uniform { count = p.nodes, width = side, height = side }, mac = mac.dcf {} }
if p.speed > 0 then
  group.mobility = mobility.constant_velocity { speed = p.speed, area = area.rectangle { width = side, height = side } }
end
local nodes = sim.nodes(group)

sim.routing { routing.shortest_path { range = p.range > 0 and p.range or nil } }
sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.constant { interval = "1s" } }
sim.run { duration = p.time }
