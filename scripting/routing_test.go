package scripting_test

import (
	"fmt"
	"testing"
)

func TestEveryMACForwardsAlongAChain(t *testing.T) {
	for _, rule := range []string{
		"routing.static { n }", "routing.shortest_path { range = 16 }", "routing.greedy { range = 16 }",
		"routing.custom(function(node) return n[node.id + 1] end)",
	} {
		everyMAC(t, fmt.Sprintf(`
			local n = sim.nodes { positions = row(5, 15), radio = hardware, mac = access }
			sim.routing { %s }
			local flow = sim.flow { from = n[1], to = n[5], stop = 1, traffic = traffic.constant { interval = 0.1, size = 200 } }
			n[3]:on_receive(function() error "a relay was given a packet" end)
			n[5]:on_receive(function(p) assert(p.hops == 4 and p.source == n[1] and p.destination == n[5] and p.flow == flow) end)
			local r = sim.run { 2 }
			assert(r.packets_offered == 10 and r.packets_delivered == 10, r.packets_delivered)
			near(r.transport_bit_m_per_s, 10 * 1600 * 60 / 2)`, rule))
	}
}

// fates sends a packet from the first node to the last at each of some times, and
// returns what became of each.
const fates = `local function fates(n, times)
	local log = {}
	for _, node in ipairs(n) do
		node:on_drop(function(p, reason) log[p.id] = reason .. " at " .. node.id end)
		node:on_receive(function(p) log[p.id] = p.hops .. " hops" end)
	end
	for _, time in ipairs(times) do sim.at(time, function() n[1]:send { to = n[#n] } end) end
	sim.run { 5 }
	print(table.concat(log, ", "))
end
local function nodes(positions) return sim.nodes { positions = positions, radio = radio.wifi {} } end
local detour = { {0, 0}, {9, 0}, {0, 10}, {9, 14}, {19, 14}, {28, 9}, {30, 0} }
`

func TestWhatBecomesOfARoutedPacket(t *testing.T) {
	for _, c := range []struct{ name, script, want string }{
		{"greedy stops at a void", `sim.routing { routing.greedy { range = 10.5 } } fates(nodes(detour), {0})`, "no_route at 2"},
		{"the shortest path goes round it", `sim.routing { routing.shortest_path { range = 10.5 } } fates(nodes(detour), {0})`, "5 hops"},
		{"as many hops as the limit", `sim.routing { hop_limit = 3 } fates(nodes(row(4, 60)), {0})`, "3 hops"},
		{"one more", `sim.routing { hop_limit = 2 } fates(nodes(row(4, 60)), {0})`, "hop_limit at 3"},
		{"a loop", `local n = nodes(row(3, 9)) sim.routing { routing.custom(function(at) return n[3 - at.id] end), hop_limit = 7 } fates(n, {0})`, "hop_limit at 2"},
		{"no answer", `sim.routing { routing.custom(function() end) } fates(nodes(row(2, 9)), {0})`, "no_route at 1"},
		{"a path serves only its last node", `sim.routing { routing.static { {1, 3, 2} } } fates(nodes(row(3, 9)), {0})`, "no_route at 1"},
		{"a link that works one way is no link", `sim.channel { loss.matrix { {1, 3, "70dB"}, {3, 1, "130dB"}, default = "70dB" } }
			sim.routing {} fates(nodes(row(3, 9)), {0})`, "2 hops"},
		{"routes are stale until the interval is over", `local n = nodes { {0, 0}, {50, 0}, {30, 40}, {70, 40}, {100, 0} }
			sim.routing { routing.shortest_path { range = 51, interval = 2 } }
			sim.at(0.5, function() n[2]:switch_off() end) sim.at(2.5, function() n[2]:switch_on() end)
			fates(n, {0, 1.9, 2, 3.9, 4})`, "2 hops, retry_limit at 1, 3 hops, 3 hops, 2 hops"},
		{"no relay on another channel", `local n = { nodes { {0, 0} }[1], sim.nodes { positions = { {60, 0} }, radio = radio.wifi { channel = 2 } }[1], nodes { {120, 0} }[1] }
			sim.routing {} fates(n, {0})`, "no_route at 1"},
	} {
		if got := holds(t, fates+c.script).printed; got != c.want+"\n" {
			t.Errorf("%s: %q, want %q", c.name, got, c.want)
		}
	}
}

func TestASaturatedFlowWaitsForARoute(t *testing.T) {
	holds(t, `
		local n = sim.nodes { positions = row(3, 60), radio = radio.wifi {} }
		sim.routing {}
		n[2]:switch_off()
		sim.at(0.95, function() n[2]:switch_on() end)
		local lost = 0
		n[1]:on_drop(function(_, reason) if reason == "no_route" then lost = lost + 1 end end)
		sim.flow { from = n[1], to = n[3] }
		assert(sim.run { 1.2 }.packets_delivered > 30 and lost == 10, lost)`)
}
