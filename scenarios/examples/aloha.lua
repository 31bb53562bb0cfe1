-- Pure and slotted ALOHA as a MAC written in Lua, beside their closed forms.
local p = sim.params {
  slotted = false,
  offered = { 0.5, help = "G: frames per frame time, from all stations together" },
  stations = 200,
  duration = "60s",
}

local size, frame_time = 1000, 1360e-6 -- at 6 Mbit/s on 802.11a

-- A station sends each packet once: at once, or when the next slot begins.
local aloha = mac.custom(function(station)
  local engaged = false
  local function send() station:transmit() end
  local function consider()
    if engaged or not station:packet() then return end
    engaged = true
    if p.slotted then
      sim.at(math.ceil(sim.now() / frame_time - 1e-7) * frame_time, send)
    else
      send()
    end
  end
  return {
    queued = consider,
    sent = function()
      station:done()
      engaged = false
      consider()
    end,
  }
end)

sim.channel { loss = loss.fixed { "70dB" } } -- equal powers, so any overlap destroys both frames

local nodes = sim.nodes { positions = layout.grid { rows = 1, columns = p.stations + 1 }, mac = aloha }
for i = 2, #nodes do
  sim.flow { from = nodes[i], to = nodes[1], traffic = traffic.poisson { interval = frame_time * p.stations / p.offered, size = size } }
end

local result = sim.run { duration = p.duration }
sim.metric("carried", result.throughput_bps / (8 * size) * frame_time)
sim.metric("theory", p.offered * math.exp(-(p.slotted and 1 or 2) * p.offered))
