-- The set-up of dcf_cell.cc.
local p = sim.params { standard = "a", rate = 6, rts = 0, n = 10, warmup = 1, time = 10 }

sim.channel { loss = loss.fixed { "70dB" } }
local nodes = sim.nodes {
  positions = layout.grid { rows = 1, columns = p.n + 1 },
  radio = radio.wifi { standard = "802.11" .. p.standard },
  mac = mac.dcf { rate = p.rate * 1e6, rts = p.rts == 1, queue = 50 },
}
for i = 1, p.n do
  sim.flow { from = nodes[i], to = nodes[p.n + 1], traffic = traffic.saturated { size = 1500 } }
end
sim.run { warmup = p.warmup, duration = p.time }
