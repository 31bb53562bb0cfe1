package scripting_test

import (
	"strings"
	"testing"
)

const eightMbps = `local n = sim.nodes { positions = row(2, 5), radio = radio.shannon {},
	mac = mac.tdma { central = true, contention_slots = 0, scheduling_slots = 0, data_slots = 10, rate = "8Mbps" } } `

func TestASlotAtTheWindowsEdgeCountsOnce(t *testing.T) {
	holds(t, eightMbps+`sim.flow { from = n[1], to = n[2] }
		local r = sim.run { warmup = 1, duration = "10ms" }
		near(r.throughput_bps, 8e6, 1e-3) near(r.mac_attempts, 10) near(r.frames_sent, 10) near(r.packets_offered, 10)`)
}

func TestAPacketFromTheWarmUpMakesNoLinkFasterThanItsRate(t *testing.T) {
	for _, traffic := range []string{
		`sim.flow { from = n[1], to = n[2], traffic = traffic.saturated { "100kB" } }`,
		`for _ = 1, 2 do sim.flow { from = n[1], to = n[2], traffic = traffic.saturated { "8kB", backlog = 1 } } end`,
		`sim.at(0, function() n[1]:send { to = n[2], size = "100kB" } end)`,
	} {
		got := holds(t, eightMbps+traffic+`
			local r = sim.run { warmup = "95ms", duration = "10ms" }
			near(r.throughput_bps, 8e6, 1e-3) near(r.transport_bit_m_per_s, 40e6, 1e-3)`)
		sum := 0.0
		for _, flow := range got.tables["flows"] {
			sum += cell(flow, "throughput_bps")
		}
		if !strings.Contains(got.logged, "the duration is too short") || sum > 8e6+1e-3 {
			t.Errorf("%s: the flows have %v bit/s; logged %q", traffic, sum, got.logged)
		}
	}
}

func TestAPacketCreatedAsTheRunEndsIsNoLoss(t *testing.T) {
	for _, ending := range []string{`sim.run { 1 }`, `sim.at(0.95, function() sim.at(1, sim.stop) end) and sim.run { 5 }`} {
		got := holds(t, `local n = sim.nodes { positions = row(2, 20), mac = mac.dcf {} }
			sim.every("100ms", function() n[1]:send { to = n[2], size = 50 } end)
			local r = `+ending+`
			near(r.delivery_ratio, 1) near(r.packets_offered, 9) near(r.frames_sent, 18)`)
		if packets, frames := len(got.tables["packets"]), len(got.tables["frames"]); packets != 9 || frames != 18 {
			t.Errorf("%s: the tables have %d packets and %d frames", ending, packets, frames)
		}
	}
}

func TestAFrameAtTimeZeroCounts(t *testing.T) {
	holds(t, `sim.nodes { positions = row(2, 5), mac = mac.custom { function(station) station:transmit { kind = "hello" } return {} end } }
		near(sim.run { 1 }.frames_sent, 2)`)
}

func TestLifetimesOutlastAStopInTheWarmUp(t *testing.T) {
	holds(t, `sim.nodes { positions = row(2, 10), mac = mac.dcf {}, battery = "1J" }
		sim.at(0.9, sim.stop)
		local r = sim.run { warmup = 2, duration = 100 }
		near(r.lifetime_first_s, 0.8) near(r.nodes_depleted, 2) assert(r.energy_j == nil and r.mac_attempts == nil)`)
}

// Two alike links, of which one is outside.
func TestCountsCoverOnlyTheArea(t *testing.T) {
	everyMAC(t, `
		local n = sim.nodes { positions = { { 1, 1 }, { 6, 1 }, { -9, 1 }, { -4, 1 } }, radio = hardware, mac = access }
		for _, i in ipairs { 1, 3 } do sim.flow { from = n[i], to = n[i + 1], traffic = traffic.constant { interval = 0.05, size = 100 } } end
		local frames = sim.keep("frames")
		local r = sim.run { duration = 1, area = area.rectangle { width = 10, height = 10 } }
		local sent = { data = 0, request = 0 }
		for _, f in ipairs(frames()) do
			if f.sender_id == 1 and sent[f.kind] and f.received ~= nil then sent[f.kind] = sent[f.kind] + 1 end
		end
		assert(sent.data > 5)
		if tostring(access) ~= "mac.custom" then near(r.mac_attempts, sent.data, 1) end
		if tostring(access) == "mac.tdma" then near(r.tdma_requests, sent.request) assert(r.tdma_requests_lost >= 0) end`)
}
