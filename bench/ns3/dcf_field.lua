-- The set-up of dcf_field.cc.
local p = sim.params { n = 400, mixed = 0, speed = 0, like_ns3 = false, delay = false, warmup = 1, time = 1 }

sim.channel { loss = loss.log_distance { exponent = 3.4, at_1m = "40dB" }, propagation_delay = p.delay }

local rows, nodes = sim.read_table("topologies/field_" .. p.n .. ".csv"), {}
for i, row in ipairs(rows) do
  nodes[i] = sim.nodes {
    positions = { { row.x, row.y } },
    mobility = mobility.constant_velocity { speed = p.speed, direction = row.id .. "rad" },
    mac = mac.dcf { rate = "6Mbps", queue = 50, like_ns3 = p.like_ns3 },
  }[1]
end
for i, row in ipairs(rows) do
  if row.dst >= 0 then
    local start = sim.random("start"):integer(1, 1e6) * 1e-9
    local size = p.mixed == 1 and 500 + 37 * i % 1000 or 1000
    sim.flow { from = nodes[i], to = nodes[row.dst + 1], traffic = traffic.saturated { size = size }, start = start }
  end
end
sim.run { warmup = p.warmup, duration = p.time }
