-- Flooding in Lua: every node repeats each message once, after a random wait.
local p = sim.params {
  side = { 10, help = "nodes along each side of a grid" },
  jitter = { "10ms", help = "longest wait; without one, neighbours repeat in step and collide" },
  messages = 20,
}

-- The radio reaches about 70 m, so a node has up to 12 neighbours.
local nodes = sim.nodes { positions = layout.grid { rows = p.side, columns = p.side, spacing = 32 }, mac = mac.dcf {} }

local arrivals, latest = 0, 0

local function repeat_message(node, message)
  node.seen[message] = true
  sim.after(node:random("jitter"):uniform(0, sim.quantity(p.jitter)), function()
    node:send { to = "broadcast", size = 100, data = message }
  end)
end

for _, node in ipairs(nodes) do
  node.seen = {}
  node:on_receive(function(packet)
    local message = packet.data
    if node.seen[message] then return end
    arrivals, latest = arrivals + 1, math.max(latest, sim.now() - message.born)
    repeat_message(node, message)
  end)
end

for i = 1, p.messages do
  sim.at(i - 1, function() repeat_message(nodes[1], { born = sim.now() }) end)
end

sim.run { duration = p.messages }
sim.metric("reached", arrivals / (p.messages * (#nodes - 1)))
sim.metric("slowest_s", latest)
