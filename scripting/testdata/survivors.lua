-- Flow 1 goes on while other nodes are lost after one second, or have never been there.
local p = sim.params { mac = "dcf", cause = "switch", lost = "source", traffic = "saturated", queue = 500, never = false, from = 6 }

local radio_of, mac_of = radio.shannon {}, ({
  dcf = mac.dcf { queue = p.queue },
  psm = mac.psm { queue = p.queue },
  tdma = mac.tdma { queue = p.queue },
  central = mac.tdma { queue = p.queue, central = true },
  fair = mac.tdma { queue = p.queue, scheduler = scheduler.fair {}, rate = rate_control.per_slot {} },
})[p.mac:match("%a+")]
if p.mac:find("802") then radio_of = radio.wifi { p.mac:match("802.*") } end

local live = sim.nodes { positions = { { 0, 0 }, { 5, 0 }, { 5, 2 } }, radio = radio_of, mac = mac_of }
local function offered(rate) return p.traffic == "saturated" and traffic.saturated {} or traffic.poisson { rate = rate } end
sim.flow { from = live[1], to = live[2], traffic = offered("300kbps") }

if not p.never then
  local doomed = sim.nodes {
    positions = p.cause ~= "file" and { { 0, 2 }, { 3, 4 } } or nil,
    mobility = p.cause == "file" and mobility.file "leavers.xml"
      or p.cause == "distance" and mobility.waypoints { { 1, 0, 0 }, { 1, 0, 5000 }, relative = true } or nil,
    radio = radio_of, mac = mac_of, battery = p.cause == "battery" and "1J" or nil, energy = energy.by_state { sleep = "1W" },
  }
  sim.at(1.1, function() assert(p.cause == "distance" or not (doomed[1]:is_on() or doomed[2]:is_on())) end)
  if p.cause == "switch" then sim.at(1, function() doomed[1]:switch_off() doomed[2]:switch_off() end) end
  local ends = {
    source = { doomed[1], live[3] }, destination = { live[1], doomed[1] },
    both = { doomed[1], doomed[2] }, broadcaster = { doomed[1], "broadcast" },
  }
  sim.flow { from = ends[p.lost][1], to = ends[p.lost][2], traffic = offered("8Mbps") }
end
sim.run { warmup = p.from, duration = 3 }
