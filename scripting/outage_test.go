package scripting_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/airtime/airtime/scripting"
)

func firstFlow(t *testing.T, set map[string]string) float64 {
	t.Helper()
	got := attempt(t, "testdata/survivors.lua", scripting.Options{Seed: 1, Set: set})
	if got.err != nil {
		t.Fatal(set, got.err)
	}
	return cell(got.tables["flows"][0], "throughput_bps")
}

func TestSurvivorsDoAsWellAsIfTheLostHadNeverBeenThere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for _, mac := range []string{"dcf", "dcf 802.11b", "psm", "psm 802.11a", "psm 802.11b", "tdma", "tdma 802.11a", "central", "fair"} {
		for _, lost := range []string{"source", "destination", "destination", "destination", "both", "broadcaster"} {
			for range *compositions/100 + 1 {
				set := map[string]string{
					"mac": mac, "lost": lost, "traffic": pick("saturated", "poisson"), "queue": pick("2", "20", "500"),
					"cause": pick("switch", "battery", "file", "distance"),
				}
				if lost == "both" || lost == "broadcaster" {
					set["from"] = "12" // nobody is left to withdraw a claim, so it has to expire
				}
				never := maps.Clone(set)
				never["never"] = "true"
				const twoPackets = 2 * 8000 / 3.0 // a TDMA frame's worth of a short queue, at the window's edge
				if got, want := firstFlow(t, set), firstFlow(t, never); !(got > 0.93*want-twoPackets) || want < 10*twoPackets {
					t.Errorf("%v: %.0f bit/s, and without them %.0f", set, got, want)
				}
			}
		}
	}
}

// No oracle tells the coordinator: the slots are granted until the timeout has passed.
func TestADeadSourceKeepsItsSlotsUntilTheProtocolNotices(t *testing.T) {
	for script, until := range map[string]float64{"n[1]:switch_off()": 3, "n[1]:switch_off() n[2]:switch_off()": 10} {
		holds(t, fmt.Sprintf(`
			local n = sim.nodes { positions = row(2, 5), radio = radio.shannon {}, mac = mac.tdma {} }
			sim.flow { from = n[1], to = n[2] }
			sim.at(1, function() %s end)
			local slots = sim.keep("schedule")
			sim.run { 12 }
			slots = slots()
			near(slots[#slots].time_ns / 1e9, %g, 0.25)`, script, until))
	}
}

func TestAClaimAtRestIsRenewedWithoutAPause(t *testing.T) {
	holds(t, `
		local n = sim.nodes { positions = row(2, 5), radio = radio.shannon {}, mac = mac.tdma { report_interval = "300ms" } }
		sim.flow { from = n[1], to = n[2] }
		local r = sim.run { warmup = 1, duration = 8.4 }
		near(r.mac_attempts, 84 * 90) near(r.tdma_requests, 4, 1) near(r.tdma_links_given_up, 0)`)
}

func TestAPeerThatComesBackIsServedAgain(t *testing.T) {
	everyMAC(t, `
		local n = sim.nodes { positions = row(3, 5), radio = hardware, mac = access }
		for _, i in ipairs { 1, 3 } do sim.flow { from = n[2], to = n[i], traffic = traffic.saturated { 500 } } end
		local got = { 0, 0, 0 }
		for _, i in ipairs { 1, 3 } do n[i]:on_receive(function() if sim.now() > 7.5 then got[i] = got[i] + 1 end end) end
		sim.at(0.5, function() n[3]:switch_off() end)
		sim.at(5, function() n[3]:switch_on() end)
		sim.run { 8.5 }
		assert(got[1] > 20) near(got[3] / got[1], 1, 0.2)`)
}

func TestPacketsForAPeerThatIsGoneAreDroppedAndLetTheirSenderSleep(t *testing.T) {
	for _, access := range []string{"mac.psm { beacons = false }", "mac.tdma {}", "mac.tdma { central = true }"} {
		got := holds(t, `
			local n = sim.nodes { positions = row(2, 5), radio = radio.shannon {}, mac = `+access+` }
			n[2]:switch_off()
			sim.flow { from = n[1], to = n[2], traffic = traffic.constant { interval = 0.1 }, stop = 1 }
			sim.flow { from = n[1], to = n[2], stop = 1 }
			local r = sim.run { warmup = 5, duration = 1 }
			near(r.mac_attempts, 0)`)
		for _, p := range got.tables["packets"] {
			if p["drop_reason"] != "unreachable" {
				t.Errorf("%s: %v", access, p)
			}
		}
		if joules := cell(got.tables["nodes"][0], "energy_j"); joules > 0.2501 { // 1.25 W in each ATIM window
			t.Errorf("%s: the sender drew %v J", access, joules)
		}
	}
}

// Outages of some microseconds fall on every part of an exchange.
func TestShortOutagesAtAnyMomentDoNoHarm(t *testing.T) {
	const script = `
		local n = sim.nodes { positions = row(2, 5), radio = hardware, mac = access }
		for i = 1, 2 do sim.flow { from = n[i], to = n[3 - i], traffic = traffic.saturated { 500 } } end
		local random = sim.random("outages")
		for ms = 1, 1000 do
			local node, at = random:choice(n), ms * 1e-3 - random:choice { 50e-6, 45e-6, 2e-6, 0, random:uniform(0, 1e-3) }
			sim.at(at, function() node:switch_off() end)
			sim.at(at + random:choice { 1e-6, 40e-6, 300e-6 }, function() node:switch_on() end)
		end
		assert(sim.run { warmup = 1.2, duration = 0.3 }.packets_delivered > 10)`
	everyMAC(t, script)
	holds(t, `local access, hardware = mac.tdma { central = true }, radio.wifi {} `+script)
}

func TestALuaMACIsToldOfOutages(t *testing.T) {
	got := holds(t, `
		local n = sim.nodes { positions = row(2, 5), battery = "2.5J", mac = mac.custom { function(station)
			local function note(what) return function() print(sim.now(), station.node.id, what, (station:state())) end end
			return { off = note "off", on = note "on" }
		end } }
		n[2]:switch_off()
		sim.at(0.5, function() n[2]:switch_on() end)
		sim.run { 2.25 }`)
	if printed, want := strings.Join(strings.Fields(got.printed), " "), "0 2 off off 0.5 2 on idle 2 1 off off"; printed != want {
		t.Errorf("got %q, want %q", printed, want)
	}
}

func TestASaturatedFlowLeavesARelayThatIsLost(t *testing.T) {
	for _, access := range []string{"mac.dcf {}", "mac.psm {}", "mac.tdma {}", "mac.tdma { central = true }"} {
		rate := func(path, event string) float64 {
			// The source has a second flow, whose packets may pass those for the relay.
			return cell(holds(t, `local function add(x, y, moves) return sim.nodes { positions = { { x, y } }, mobility = moves, radio = radio.shannon {}, mac = `+access+` }[1] end
				local source, relay, sink, near = add(-14, 0), add(0, 3, `+path+`), add(14, 0), add(-16, 0)
				add(0, -3) `+event+`
				sim.routing { routing.shortest_path { range = 16, interval = 4 } }
				sim.flow { from = source, to = sink } sim.flow { from = source, to = near }
				sim.run { warmup = 9, duration = 2 }`).tables["flows"][0], "throughput_bps")
		}
		want := rate("nil", "relay:switch_off()")
		for _, got := range []float64{rate("nil", "sim.at(1, function() relay:switch_off() end)"), rate("mobility.waypoints { { 1, 0, 3 }, { 1, 0, 5000 } }", "")} {
			if !(got > 0.85*want) {
				t.Errorf("%s: %.0f bit/s, and %.0f without that relay", access, got, want)
			}
		}
	}
}

func TestTDMAFindsADestinationThatIsBackWithinAFewFrames(t *testing.T) {
	for _, period := range []string{"4", "4.4", "9"} {
		holds(t, `local n = sim.nodes { positions = row(2, 5), radio = radio.shannon {}, mac = mac.tdma {} }
			sim.flow { from = n[1], to = n[2] }
			sim.every(`+period+`, function() n[2]:switch_on() sim.after(1, function() n[2]:switch_off() end) end)
			n[2]:switch_off()
			local r = sim.run { 3 * `+period+` + 2 }
			assert(r.tdma_links_given_up > 0 and r.mac_attempts - r.mac_failures > 3 * 8 * 90)`)
	}
}
