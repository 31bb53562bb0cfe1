package scripting_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/airtime/airtime/scripting"
)

// scheduledBy runs two frames of links from node 1 to 2 and from 3 to 2. The function
// starts on line 2.
func scheduledBy(body string) string {
	return fmt.Sprintf(`local rows, old = sim.keep("schedule")
local function schedule(problem)
  %s
end
sim.channel { loss = loss.log_distance { exponent = 3, at_1m = "40dB" } }
local nodes = sim.nodes {
  positions = layout.points { { 0, 0 }, { 10, 0 }, { 11, 0 } }, radio = radio.shannon { noise = "-90dBm" },
  mac = mac.tdma { central = true, contention_slots = 0, scheduling_slots = 0, data_slots = 3, scheduler = scheduler.custom { schedule } },
}
sim.flow { from = nodes[1], to = nodes[2], traffic = traffic.saturated {} }
sim.flow { from = nodes[3], to = nodes[2], traffic = traffic.saturated {} }
sim.run { duration = "6ms" }
for _, row in ipairs(rows()) do print(string.format("%%d:%%d:%%d:%%.0f:%%.0f:%%s", row.frame, row.slot, row.source_id, row.power_dbm, row.target_dbm, row.outcome)) end`, body)
}

func TestALuaSchedulerIsObeyed(t *testing.T) {
	prints(t, scheduledBy(`problem.state.calls = (problem.state.calls or 0) + 1
  local l, x = problem.links[1], problem.previous[1]
  if problem.state.calls == 2 then
    print(problem.slots, l.from, l.to, l.demand, #problem.fixed, x.link, x.slot, x.power_w)
    print(string.format("%.0e %.0e %.0e %.1f", problem.gain(1, 2), problem.gain(2, 1), l.floor_w, problem.max_power_w))
  end
  return { { link = 1, slot = 3, power_w = 0.01 }, { link = 2, slot = 1, power_w = 0.001, target_w = 1e-9 } }`),
		"3 1 2 3 0 1 3 0.01 1e-07 1e-04 1e-12 0.1 1:1:3:0:-60:received 1:3:1:10:-90:received 2:1:3:0:-60:received 2:3:1:10:-90:received")
}

func TestALuaSchedulersMistakesNameItsLine(t *testing.T) {
	for body, want := range map[string]string{
		"":                                    "s.lua:2: scheduler.custom: expected a list",
		"return { link = 1, slot = 1 }":       "s.lua:2: scheduler.custom: expected a list",
		"return { 1 }":                        "transmission 1: expected a table",
		"return { { link = 0, slot = 1 } }":   "link: expected a whole number from 1 to 2; got 0",
		"return { { link = 1, slot = 1.5 } }": "slot: expected a whole number from 1 to 3; got 1.5",
		"return { { link = 1, power = 1 } }":  "power_w",
		"return { problem.gain(1, 3) }":       "s.lua:3: problem.gain: link: expected",
		"return problem.link":                 "links",
		"error('oops')":                       "s.lua:3: oops",
		"if old then old(1, 1) end; old = problem.gain; return {}":  "an earlier problem",
		"return { { link = 1, slot = 1, power_w = 0/0 } }":          "power_w: expected a finite number",
		"return { { link = 1, slot = 1, power_w = 20 } }":           "s.lua:2: scheduler.custom: node 1 is to send with 20 W, and its radio has 0.1 W",
		"return { { link = 1, slot = 3 }, { link = 2, slot = 3 } }": "s.lua:2: scheduler.custom: node 2 is in two transmissions of slot 3",
	} {
		if err := try(t, scheduledBy(body), scripting.Options{}).err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
}

func TestTheTimeSharedOptimumFromLua(t *testing.T) {
	prints(t, `local function solve(floor)
  return analysis.time_share {
    gains = { { 1, 1 }, { 1, 1 } }, max_sinr = "30dB", bandwidth = "1MHz",
    links = { { from = 1, to = 2, powers = { "1mW" }, weight = 2, max_rate = "4Mbps" }, { from = 3, to = 4, powers = { "1W" }, min_rate = floor, energy_limit = 1e-6 } },
  }
end
local best = solve(0)
print(string.format("%.0f %.0f %.0f %.0f %.4f", best.value, best.bound, best.rates_bps[1], best.rates_bps[2], best.sets[1].share), best.sets[1].powers_w[1], (solve("1kbps")))`,
		"8000000 8000000 4000000 0 0.4013 0.001 nil")
}
