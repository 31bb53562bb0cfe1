-- An M/M/1 queue from processes and random streams alone, beside its closed form.
local p = sim.params { arrivals_per_s = 3, services_per_s = 5, duration = "10000s" }

local gaps, work = sim.random("arrivals"), sim.random("service")
local arrived, first, last = {}, 1, 0
local total = 0

local function serve()
  while first <= last do
    sim.sleep(work:exponential(1 / p.services_per_s))
    total = total + sim.now() - arrived[first]
    arrived[first], first = nil, first + 1
  end
end

sim.process(function()
  while true do
    sim.sleep(gaps:exponential(1 / p.arrivals_per_s))
    last = last + 1
    arrived[last] = sim.now()
    if first == last then sim.process(serve) end
  end
end)

sim.every(100, function() sim.record("backlog", { time_s = sim.now(), customers = last - first + 1 }) end)

sim.run { duration = p.duration }
sim.metric("sojourn_s", total / (first - 1))
if p.arrivals_per_s < p.services_per_s then
  sim.metric("theory_s", 1 / (p.services_per_s - p.arrivals_per_s))
end
