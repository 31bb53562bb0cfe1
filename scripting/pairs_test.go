package scripting_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/airtime/airtime/scripting"
)

// Where two models meet.

func TestPartsThatCannotTalkAreRefused(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{`radio = radio.shannon { bandwidth = "20MHz" }`, `radio = radio.shannon {}`, "radio.shannon { bandwidth = 20000kHz } on channel 1, which node 2 cannot decode"},
		{`radio = radio.shannon {}`, `radio = radio.shannon { free_acks = false }`, "free_acks = false"},
		{`radio = radio.shannon {}`, `radio = radio.shannon { max_sinr = "10dB" }`, "max_sinr = 10dB"},
		{`radio = radio.shannon {}`, `radio = radio.shannon { frame_time = "2ms" }`, "frame_time = 2ms"},
		{`mac = mac.dcf {}`, `mac = mac.tdma {}`, "the MAC of node 1 is 802.11 and that of node 2 is TDMA"},
		{`mac = mac.tdma {}`, `mac = mac.custom { function() return {} end }`, "that of node 2 is mac.custom"},
		{`radio = radio.shannon { power = "0dBm", noise = "-100dBm", sensing = "-70dBm" }`, `radio = radio.shannon { frame_spread = 0.5 }`, ""},
		{`mac = mac.psm {}`, `mac = mac.dcf {}`, ""},
	} {
		got := try(t, fmt.Sprintf(`local a, b = sim.nodes { positions = { { 0, 0 } }, %s }[1], sim.nodes { positions = { { 5, 0 } }, %s }[1]
			sim.flow { from = a, to = b } assert(sim.run { 0.2 }.packets_delivered > 50)`, c.a, c.b), scripting.Options{})
		if c.want == "" && (got.err != nil || got.logged != "") || c.want != "" && !strings.Contains(fmt.Sprint(got.err), c.want) {
			t.Errorf("%s to %s: %v, logged %q, want %q", c.a, c.b, got.err, got.logged, c.want)
		}
	}
}

func TestRoutesAvoidANodeWithAnotherMAC(t *testing.T) {
	for _, rule := range []string{"routing.shortest_path", "routing.greedy"} {
		for _, other := range []string{"mac.tdma { central = true }", "mac.psm {}", "mac.custom { function() return {} end }"} {
			got := holds(t, `sim.nodes { positions = { { 62, 0 } }, mac = `+other+` }
				local n = sim.nodes { positions = row(3, 60), mac = mac.dcf {} }
				sim.routing { `+rule+` { range = 70 } }
				sim.flow { from = n[1], to = n[3], traffic = traffic.constant { interval = 0.03 }, stop = 0.9 }
				near(sim.run { 1 }.delivery_ratio, 1)`)
			if got.logged != "" {
				t.Errorf("%s beside %s: logged %q", rule, other, got.logged)
			}
		}
		// A sleeper is a relay of last resort, and that is said.
		got := holds(t, `sim.nodes { positions = { { 60, 0 } }, mac = mac.psm {} }
			local n = sim.nodes { positions = row(2, 120), mac = mac.dcf {} }
			sim.routing { `+rule+` { range = 70 } }
			sim.flow { from = n[1], to = n[2], traffic = traffic.poisson {} }
			assert(sim.run { 2 }.packets_delivered > 0)`)
		if !strings.Contains(got.logged, "without knowing when that sleeps") {
			t.Errorf("%s: logged %q", rule, got.logged)
		}
	}
}

func TestOnlyRadiosOfOneBandInterfere(t *testing.T) {
	const script = `for i, hardware in ipairs { %s } do
			local n = sim.nodes { positions = { { 0, i }, { 5, i } }, radio = hardware } sim.flow { from = n[1], to = n[2] }
		end sim.run { 0.3 }`
	first := func(radios string) float64 {
		return cell(holds(t, fmt.Sprintf(script, radios)).tables["flows"][0], "throughput_bps")
	}
	const a, b, g, ideal = `radio.wifi "802.11a",`, `radio.wifi "802.11b",`, `radio.wifi "802.11g",`, `radio.shannon {},`
	for _, c := range []struct {
		own, other string
		shared     bool
	}{{a, b, false}, {a, g, false}, {g, a, false}, {g, b, true}, {a, ideal, true}, {g, ideal, true}} {
		if alone, beside := first(c.own), first(c.own+c.other); c.shared && beside > 0.9*alone || !c.shared && beside != alone {
			t.Errorf("%s carries %v alone, and %v beside %s", c.own, alone, beside, c.other)
		}
	}
	if err := try(t, fmt.Sprintf(script, a+b+ideal), scripting.Options{}).err; !strings.Contains(fmt.Sprint(err), "in use at both 5 GHz and 2.4 GHz") {
		t.Errorf("a radio without a band among both: %v", err)
	}
}

func TestTuningCapsThePowerUnderTDMA(t *testing.T) {
	for _, settings := range []string{"", "central = true", "scheduler = scheduler.fair {}", "power_control = power_control.max_power {}"} {
		holds(t, `local n = sim.nodes { positions = row(2, 15), radio = radio.shannon { free_acks = false }, mac = mac.tdma { slot = "1.2ms", `+settings+` } }
			sim.flow { from = n[1], to = n[2] }
			sim.at(0.5, function() n[1]:tune { power = "-15dBm" } n[2]:tune { power = "-18dBm" } end)
			local frames, top = sim.keep("frames"), { -99, -99 }
			local r = sim.run { warmup = 1, duration = 0.5 }
			for _, f in ipairs(frames()) do
				if f.time_ns > 0.5e9 and top[f.sender_id] then top[f.sender_id] = math.max(top[f.sender_id], f.power_dbm) end
			end
			near(top[1], -15, 1e-6) near(top[2], -18, 1e-6) near(r.mac_failures, 0) assert(r.packets_delivered > 100)`)
	}
}

func TestACustomLossFollowsMovingNodes(t *testing.T) {
	const rest = `
		local a = sim.nodes { positions = { { 0, 0 } }, mac = mac.dcf {} }[1]
		local b = sim.nodes { positions = { { 10, 0 } }, mac = mac.dcf {}, mobility = mobility.constant_velocity { velocity = { 200, 0 } } }[1]
		sim.flow { from = a, to = b }
		local r = sim.run { 1 } assert(r.packets_delivered > 100 and r.packets_dropped > 10)`
	want := holds(t, `sim.channel { loss.log_distance { at_1m = "46dB" } }`+rest).Fingerprint
	for _, distance := range []string{"a:distance(b)", "math.abs(a:position() - b:position())"} {
		if got := holds(t, `sim.channel { loss.custom(function(a, b) return 46 + 30 * math.log10(`+distance+`) end) }`+rest); got.Fingerprint != want {
			t.Errorf("by %s: %v", distance, got.Metrics)
		}
	}
}

func TestAFadeThatReachesBeyondTheNearRadiusStopsTheRun(t *testing.T) {
	err := try(t, `sim.channel { loss = loss.chain { loss.log_distance {}, loss.rayleigh {} }, near_radius = 55 }
		local n = sim.nodes { positions = { { 0, 0 }, { 75, 0 } }, mac = mac.dcf {} }
		sim.flow { from = n[1], to = n[2] } sim.run { 1 }`, scripting.Options{}).err
	if !strings.Contains(fmt.Sprint(err), "beyond the channel's near_radius") {
		t.Errorf("got %v", err)
	}
}

func TestLoudLinksFarApartDoNotOverflow(t *testing.T) {
	for _, channel := range []string{"", "near_radius = 3000"} {
		holds(t, `sim.channel { loss = loss.range {}, `+channel+` }
			for i = 1, 40 do
				local n = sim.nodes { positions = { { i * 1e4, 0 }, { i * 1e4 + 10, 0 } }, radio = radio.shannon {} }
				sim.flow { from = n[1], to = n[2] }
			end
			near(sim.run { 0.02 }.mac_failures, 0)`)
	}
}

// ns-3 3.37 works up to 2.9 to 3.1 km with 802.11b, and 1.3 to 1.4 km with 802.11a.
func TestTheRoundTripMustFitInASlot(t *testing.T) {
	for _, c := range []struct {
		standard, settings string
		metres             int
		works              bool
	}{
		{"b", "", 2990, true}, {"b", "", 3010, false}, {"b", "", 10_000, false}, {"b", "rts = true", 3010, false},
		{"a", "", 1340, true}, {"a", "", 1360, false}, {"a", "", 20_000, false},
		{"a", `slot = "43us"`, 6400, true}, {"a", `reply_timeout = "79us"`, 6400, true}, {"a", `reply_timeout = "78us"`, 6400, false},
		{"a", `reply_timeout = "25us"`, 0, true}, {"a", `reply_timeout = "18us"`, 0, false},
	} {
		for _, routing := range []string{"", "sim.routing {}"} {
			got := holds(t, fmt.Sprintf(`sim.channel { loss.fixed {}, propagation_delay = true } %s
				local n = sim.nodes { positions = row(2, %d), radio = radio.wifi "802.11%s", mac = mac.dcf { %s } }
				sim.flow { from = n[1], to = n[2] } sim.run { 0.2 }`, routing, c.metres, c.standard, c.settings))
			attempts, failures := got.metric("mac_attempts"), got.metric("mac_failures")
			warnings := strings.Count(got.logged, "ACKs come too late")
			if attempts < 10 || c.works && (failures > 0 || warnings > 0) || !c.works && (failures < attempts || warnings != 1) {
				t.Errorf("%v %s: %v of %v attempts failed; logged %q", c, routing, failures, attempts, got.logged)
			}
		}
	}
}

func TestAFarListenerDoesNotSlowASaturatedFlow(t *testing.T) {
	const script = `sim.channel { loss.fixed {}, propagation_delay = true }
		local n = sim.nodes { positions = { { 0, 0 }, { 10, 0 }, { %d, 0 } }, mac = mac.dcf {} }
		sim.flow { from = n[1], to = n[2], traffic = traffic.saturated { backlog = 1 } } sim.run { 0.2 }`
	if near, far := holds(t, fmt.Sprintf(script, 5)).metric("throughput_bps"), holds(t, fmt.Sprintf(script, 1_000_000)).metric("throughput_bps"); near != far {
		t.Errorf("%v bit/s, and %v with a listener 1,000 km away", near, far)
	}
}

func TestRoutesToASinkWithAnotherMACAreStillShortest(t *testing.T) {
	holds(t, `local sink, hops = sim.nodes { positions = { { 0, 0 } }, mac = mac.psm {} }[1], {}
		sink:on_receive(function(packet) hops[packet.source.id - 1] = packet.hops end)
		sim.routing { routing.shortest_path { range = 15 } }
		for _, node in ipairs(sim.nodes { positions = { { 10, 0 }, { 0, 10 }, { -10, 0 }, { -20, 0 } }, mac = mac.dcf {} }) do
			sim.flow { from = node, to = sink, traffic = traffic.constant { interval = 0.02, size = 50 } }
		end
		sim.run { 0.5 } assert(table.concat(hops) == "1112")`)
}

func TestASlotsMarginSurvivesDeepFades(t *testing.T) {
	holds(t, `sim.channel { loss.chain { loss.log_distance {}, loss.rayleigh {} } }
		local n = sim.nodes { positions = row(2, 15), radio = radio.wifi "802.11b", mac = mac.tdma { rate = rate_control.per_slot {} } }
		sim.flow { from = n[1], to = n[2] } assert(sim.run { 5 }.packets_delivered > 100)`)
}

func TestATDMABroadcastReachesNoOtherMAC(t *testing.T) {
	holds(t, `local a = sim.nodes { positions = { { 0, 0 } }, mac = mac.tdma { central = true } }[1]
		sim.nodes { positions = { { 5, 0 } }, mac = mac.dcf {} }
		sim.flow { from = a, to = "broadcast" }
		local r = sim.run { 0.2 } assert(r.packets_delivered == 0 and r.packets_dropped > 10)`)
}
