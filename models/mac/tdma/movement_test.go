package tdma_test

import (
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

func TestAHandoverLeavesNoGhostAndNoGap(t *testing.T) {
	// The destination crosses the border after 1.46 s.
	r := moving(1, stay(toward(8)), trip{toward(16.5), toward(18.5), 0, 35 * frame}).build()
	r.flow(1, 2, nil)
	r.run(t, 0, 30*frame+ms)
	for k, n := range perFrame(r.rows("schedule", "outcome", "received"), 30) {
		if n != 90 {
			t.Errorf("frame %d carried %d slots", k, n)
		}
	}
	late := since(r.rows("schedule"), 23*frame)
	for _, s := range late {
		if s.int("coordinator_id") != coordinatorAt(2, 1, east) {
			t.Fatalf("after the handover: %v", s)
		}
	}
	near(t, "slots after the handover", float64(len(late)), 7*90, 0)
	near(t, "reports", r.metrics["tdma_requests"], 3, 0)
}

func TestARedirectedFlowLeavesNoGhost(t *testing.T) {
	for _, old := range []geo.Point{toward(3), toward(25)} {
		r := newRig(1, 1, toward(12), old, toward(2)).build()
		f := r.flow(1, 2, nil)
		r.sim.At(3*frame+frame/2+ms/2, func() { check(f.Redirect(r.nodes[2])) })
		r.run(t, 7*frame, 5*frame+ms)
		near(t, "slots of the old link", float64(len(since(r.rows("schedule", "destination_id", 2), 6*frame))), 0, 0)
		near(t, "slots of the new link", float64(len(since(r.rows("schedule", "outcome", "received"), 7*frame))), 5*90, 0)
		near(t, "requests", r.metrics["tdma_requests"], 0, 0)
		near(t, "packets dropped", float64(len(r.rows("packets", "fate", "dropped"))), 0, 0)
	}
}

func TestALinkThatCanNoLongerBeServedIsWithdrawn(t *testing.T) {
	// A link that starts at rest has a claim that never expires.
	for _, start := range []engine.Time{0, 2 * frame} {
		r := moving(1, stay(toward(-5)), trip{toward(5), toward(45), start, 8 * frame}).build()
		r.flow(1, 2, nil)
		r.run(t, 15*frame, 5*frame-ms)
		near(t, "slots", float64(len(since(r.rows("schedule"), 12*frame))), 0, 0)
		near(t, "requests", r.metrics["tdma_requests"], 0, 0)
		near(t, "refusals", r.metrics["tdma_links_unservable"], 5, 0)
	}
}

func TestTheClaimOfALinkThatHasLeftExpires(t *testing.T) {
	r := moving(0, trip{toward(0), toward(1e4), 0, 50 * frame}, trip{toward(5), toward(1e4 + 5), 0, 50 * frame})
	r.mac.ReportInterval = 3 * frame
	r.build().flow(1, 2, nil)
	got := perFrame(r.run(t, 0, 20*frame).rows("schedule"), 20)
	if got[14] != 90 || got[15] != 0 || got[19] != 0 {
		t.Errorf("slots by frame: %v", got)
	}
}

func TestALinkBeyondTheEdgeBelongsToTheNearestCell(t *testing.T) {
	r := newRig(1, 1, toward(60), toward(70)).build()
	r.flow(1, 2, nil)
	r.run(t, 0, 2*frame+ms)
	near(t, "slots", float64(len(r.rows("schedule", "outcome", "received", "coordinator_id", coordinatorAt(2, 1, east)))), 180, 0)
}
