-- A saturated field of any size, with the density and the radios of dcf_field.cc.
local p = sim.params { nodes = 1600, near_radius = 0, tdma = false, speed = 0, warmup = 0.5, time = 1 }
local side = math.sqrt(49.36 * p.nodes)

sim.channel {
  loss = loss.log_distance { exponent = 3.4, at_1m = "40dB" },
  near_radius = p.near_radius > 0 and p.near_radius or nil,
}

local group = { positions = layout.uniform { count = p.nodes, width = side, height = side }, mac = mac.dcf { queue = 50 } }
if p.tdma then
  local rings = math.ceil(side / 49.6 - 0.5) -- hexagons that cover the same area
  group.positions = layout.hexagons { count = p.nodes, rings = rings }
  group.radio, group.mac = radio.shannon {}, mac.tdma { rings = rings, rate = rate_control.best_mean {} }
elseif p.speed > 0 then
  group.mobility = mobility.constant_velocity { speed = p.speed, area = area.rectangle { width = side, height = side } }
end

for _, node in ipairs(sim.nodes(group)) do
  local peer = node:random_neighbor(20)
  if peer then sim.flow { from = node, to = peer } end
end
sim.run { warmup = p.warmup, duration = p.time }
