-- The set-up of hidden.cc.
local p = sim.params { rts = 0, warmup = 1, time = 100 }

sim.channel { loss = loss.matrix { { 1, 2, "70dB" }, { 2, 3, "70dB" } } }
local nodes = sim.nodes { positions = layout.grid { rows = 1, columns = 3 }, mac = mac.dcf { rts = p.rts == 1, queue = 50 } }
for _, sender in ipairs { nodes[1], nodes[3] } do
  sim.flow { from = sender, to = nodes[2], traffic = traffic.saturated { size = 1500 } }
end
sim.run { warmup = p.warmup, duration = p.time }
