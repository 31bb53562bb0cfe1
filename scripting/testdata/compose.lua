-- A small network of models drawn by the seed. It prints its choices.
local random = sim.random("models")
local function chance(p) return random:bernoulli(p) end
local function any(...) return (select(random:integer(1, select("#", ...)), ...)) end
local function pick(...)
  local choice = any(...)
  print(choice)
  return choice
end
local warmup, duration = any(0, 0, 0.05), 0.4
local function moment() return random:integer(0, 40) * any(0.01, 0.00997) end

local field = area.rectangle { width = 60, height = 60 }
local kind = pick("dcf", "psm", "tdma", "lua")
local delayed = pick(false, false, true)
local near = not delayed and pick(false, false, true)

local path = pick(loss.log_distance { exponent = 3.4, at_1m = "40dB" }, loss.log_distance { exponent = 3.8 }, loss.friis { system_loss = "15dB" },
  loss.three_slope { middle_from = 10 }, loss.range { 25, loss = "70dB" })
if not near then
  path = pick(path, path, path, loss.two_ray { system_loss = "15dB" }, loss.fixed {}, loss.matrix { { 1, 2, "120dB" }, default = "80dB" },
    loss.custom(function(a, b) return 60 + a:distance(b) end), loss.chain { path, loss.shadowing { "4dB" } })
  path = pick(path, path, path, loss.chain { path, loss.rayleigh {} }, loss.chain { path, loss.rician {} }, loss.chain { path, loss.nakagami {} })
end
sim.channel { loss = path, propagation_delay = delayed, near_radius = near and 2000 or nil }

-- It lets go of a packet when its frame begins or when it ends, and may doze.
local function blind(station)
  local hasty, dozes, engaged = chance(0.5), chance(0.5), false
  local function consider()
    if engaged or not station:packet() then return end
    engaged = true
    sim.after(station.node:random("wait"):uniform(0, 0.004), function()
      station:wake()
      station:transmit()
      if hasty then station:done() end
    end)
  end
  return {
    queued = consider,
    sent = function()
      if not hasty then station:done() end
      if dozes then station:sleep() sim.after(0.001, function() station:wake() end) end
      engaged = false
      consider()
    end,
  }
end

local queue, lifetime = any(1, 3, 50), any(nil, nil, "15ms")
local function protocol()
  if kind == "dcf" then
    return mac.dcf { queue = queue, lifetime = lifetime, rts = chance(0.3), like_ns3 = chance(0.3), short_retry_limit = any(2, 7),
      rate = any(nil, rate_control.arf {}, rate_control.best_mean {}) }
  elseif kind == "psm" then
    return mac.psm { queue = queue, lifetime = lifetime, beacon_interval = "40ms", atim_window = "8ms", beacons = chance(0.5), rts = chance(0.3) }
  elseif kind == "tdma" then
    return mac.tdma { queue = queue, lifetime = lifetime, rings = 1, radius = 30, data_slots = 10,
      slot = "1.2ms", central = pick(false, true), guard = delayed and "2us" or 0 }
  end
  return mac.custom { blind, queue = queue, lifetime = lifetime }
end

local shannon = kind == "tdma" or chance(0.3)
local free_acks = not delayed and chance(0.7)
local standard, access = any("802.11a", "802.11b", "802.11g"), protocol()
local nodes = {}
for group = 1, any(1, 2) do
  local capacity, harvest = any(0.05, 0.2, 2), any(0, 0, 0.5, 1.5)
  local initial, powered = capacity * any(0, 0.3, 1, 1), pick(true, false)
  local channel = kind ~= "tdma" and group == 2 and any(1, 6) or 1
  local settings = {
    positions = pick(layout.points { { 0, 0 }, { 15, 0 }, { 30, 0 }, { 30, 0 } }, layout.grid { rows = 2, columns = 3, spacing = 14 },
      layout.uniform { count = 6, width = 50, height = 30 }, layout.file "places.csv"),
    mobility = pick(nil, mobility.static {}, mobility.constant_velocity { speed = 30 }, mobility.waypoints { { 0.3, 9, 9 }, relative = true },
      mobility.random_waypoint { area = field }, mobility.random_walk { interval = 0.1 }, mobility.random_direction { area = field },
      mobility.gauss_markov { interval = 0.1, speed = 10 }),
    radio = shannon and radio.shannon { free_acks = free_acks, channel = channel } or radio.wifi { standard, channel = channel },
    mac = access,
    energy = energy.by_state { sleep = any("0W", "50mW"), receive = "1.4W" },
    battery = powered and energy.battery { capacity, initial = initial, harvest = harvest .. "W" } or nil,
  }
  if chance(0.15) then
    settings.positions, settings.mobility = nil, mobility.file "cars.xml"
  elseif chance(0.2) then
    settings.positions, settings.mobility = pick(layout.hexagons { count = 6, rings = 0 }, layout.hexagon_centers { rings = 1, radius = 9 }), nil
  end
  for _, node in ipairs(sim.nodes(settings)) do
    node.channel, nodes[#nodes + 1] = channel, node
    if powered then
      sim.record("supplies", { node = node, joules = initial + harvest * (warmup + duration), exact = warmup + harvest == 0 })
    end
  end
end

local function peer(node)
  while true do
    local other = random:choice(nodes)
    if other ~= node and other.channel == node.channel then return other end
  end
end

local rule = pick(nil, routing.static { { 1, 2, 3 }, { 3, 2, 1 } }, routing.shortest_path { interval = 0.05 }, routing.shortest_path { range = 18 },
  routing.greedy { range = 20, interval = 0.1 }, routing.custom(peer))
if rule then sim.routing { rule, hop_limit = any(2, 64) } end

for _, node in ipairs(nodes) do
  if chance(0.7) then
    local size = random:integer(1, 500)
    local flow = sim.flow {
      from = node, to = chance(0.15) and "broadcast" or peer(node), start = any(0, moment()), stop = any(nil, 0.41),
      traffic = any(traffic.saturated { size }, traffic.poisson { size = size, interval = 0.01 }, traffic.constant { size = size, interval = 0.01 },
        traffic.on_off { size = size, rate = size * 1600, on = 0.03, off = 0.03 }, traffic.trace { packets = { { 0, size }, { 0, 9 }, { 0.1, size } } }),
    }
    if chance(0.15) then sim.at(moment(), function() flow:redirect(peer(node)) end) end
  end
  for _ = 1, any(0, 0, 1, 5) do
    local at = moment()
    sim.at(at, function() node:switch_off() end)
    sim.at(at + any(0, 1e-6, 3e-4, 0.05), function() node:switch_on() end)
  end
  if chance(0.2) then
    node:on_receive(function(packet)
      if packet.flow then node:send { to = packet.source, size = 20 } end
    end)
  end
end

sim.run { warmup = warmup, duration = duration }
