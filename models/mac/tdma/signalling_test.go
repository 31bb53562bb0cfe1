package tdma_test

import (
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

func TestAMissedScheduleCostsOnlyThatFrame(t *testing.T) {
	for deaf, outcome := range []string{"source_missed", "destination_missed"} {
		r := newRig(1, 0, tenMetres...).build()
		r.flow(1, 2, nil)
		// With one cell, frame 3 has its schedule in scheduling slot 3.
		r.sim.At(3*frame+6*ms+ms/2, r.nodes[deaf].Radio.Sleep)
		r.run(t, 0, 6*frame+ms)
		if got := perFrame(r.rows("schedule", "outcome", "received"), 6); !slices.Equal(got, []int{90, 90, 90, 0, 90, 90}) {
			t.Errorf("%s: slots received by frame: %v", outcome, got)
		}
		near(t, outcome, float64(len(r.rows("schedule", "outcome", outcome))), 90, 0)
		near(t, "schedules missed", r.metrics["tdma_schedules_missed_by_nodes"], 1, 0)
		near(t, "packets dropped", r.metrics["packets_dropped"], 0, 0)
	}
}

func TestACoordinatorThatMissesANeighbourSchedulesAsIfItWereSilent(t *testing.T) {
	for _, deaf := range []bool{false, true} {
		r := newRig(1, 1, toward(5), toward(15), toward(30), toward(20))
		missed := 0.0
		if a, b := 5, coordinatorAt(4, 1, east); deaf {
			r.blocked, missed = [][2]int{{a, b}, {b, a}}, 2*5
		}
		r.build().flow(1, 2, nil)
		r.flow(3, 4, nil)
		r.run(t, 2*frame, 5*frame+ms)
		near(t, "schedules missed", r.metrics["tdma_schedules_missed_by_coordinators"], missed, 0)
		if got := len(since(r.rows("schedule"), 2*frame)); got != 5*90*(1+int(missed)/10) {
			t.Errorf("deaf %v: %d slots", deaf, got)
		}
	}
}

func TestRequestsCollideAndRecover(t *testing.T) {
	r := crowd(1, 0, 30)
	r.mac.CWMin = 1
	flows := r.build().pair(nil)
	r.run(t, 0, 20*frame)
	requests := r.rows("frames", "kind", "request")
	lost := len(r.rows("frames", "kind", "request", "received", false))
	near(t, "requests", r.metrics["tdma_requests"], float64(len(requests)), 0)
	near(t, "requests lost", r.metrics["tdma_requests_lost"], float64(lost), 0)
	if lost < 20 || len(requests)-lost != len(flows) || r.metrics["rate_p10_bps"] == 0 {
		t.Errorf("%d of %d requests were lost, for %d links", lost, len(requests), len(flows))
	}
	for _, f := range requests {
		if engine.Time(f.num("time_ns"))%frame+engine.Time(f.num("airtime_ns")) > 3*ms {
			t.Errorf("%v outlasts the contention slots", f)
		}
	}
}

func TestABackoffCarriesOverToTheNextFrame(t *testing.T) {
	for seed := range uint64(10) {
		r := newRig(seed, 0, tenMetres...)
		r.mac.CWMin = 1023
		r.build().flow(1, 2, nil)
		// A frame counts off 144 mini-slots.
		if n := len(r.run(t, 0, 9*frame).rows("frames", "kind", "request")); n != 1 {
			t.Errorf("seed %d: %d requests", seed, n)
		}
	}
}

func TestALinkThatIsNeverConfirmedDoesNotStarveItsSourcesOthers(t *testing.T) {
	r := newRig(1, 1, toward(10), toward(25), toward(0.5))
	far := coordinatorAt(3, 1, east)
	r.blocked = [][2]int{{1, far}, {4, far}, {4, 1}}
	r.mac.ContentionSlots, r.mac.ContentionSlot = 1, new(200*engine.Microsecond) // room for one request
	r.mac.CWMin, r.mac.CWMax, r.mac.Rotate = 1, 1, false
	r.build().flow(1, 2, nil)
	r.flow(1, 3, nil)
	if len(r.run(t, 0, 5*frame).rows("schedule", "destination_id", 3)) == 0 {
		t.Error("the second link was never requested")
	}
}

func TestARequestIsForwardedInEitherOrderOfTurns(t *testing.T) {
	// The central cell speaks first.
	for _, c := range []struct {
		from, to int
		owner    geo.Point
		want     []int
	}{{1, 2, east, []int{90, 90, 90, 90}}, {2, 1, geo.Point{}, []int{0, 90, 90, 90}}} {
		r := newRig(1, 1, toward(12), toward(22))
		owner := coordinatorAt(2, 1, c.owner)
		r.mac.Rotate, r.blocked = false, [][2]int{{c.from, owner}}
		r.build().flow(c.from, c.to, nil)
		r.run(t, 0, 4*frame+ms)
		if got := perFrame(r.rows("schedule", "outcome", "received", "coordinator_id", owner), 4); !slices.Equal(got, c.want) {
			t.Errorf("from %d: slots by frame are %v, want %v", c.from, got, c.want)
		}
		near(t, "requests", r.metrics["tdma_requests"], 1, 0)
	}
}

func TestASourceThatCannotHearTheGrantNeedsItsCoordinatorToSpeakLater(t *testing.T) {
	r := newRig(1, 1, toward(22), toward(12))
	r.blocked = [][2]int{{1, 3}, {3, 1}}
	r.build().flow(1, 2, nil)
	// The source's cell is one turn behind, and so comes first once in seven frames.
	got := perFrame(r.run(t, 0, 9*frame+ms).rows("schedule", "outcome", "received"), 9)
	if want := []int{0, 90, 90, 90, 90, 90, 0, 90, 90}; !slices.Equal(got, want) {
		t.Errorf("slots by frame are %v, want %v", got, want)
	}
}

func TestTheScheduleSizeIsCountedAndCanBeEnforced(t *testing.T) {
	for limit, want := range map[bool]int{false: 40, true: 27} {
		r := crowd(1, 0, 40)
		r.mac.LimitSchedule, r.mac.ContentionSlots, r.mac.DataSlots, r.mac.CWMin = limit, 33, 60, 255
		r.build().pair(nil)
		r.run(t, 5*frame, 4*frame+ms)
		all := map[int]bool{}
		for k := 6; k <= 9; k++ {
			listed := map[int]bool{}
			for _, s := range r.rows("schedule", "frame", k) {
				listed[s.int("source_id")], all[s.int("source_id")] = true, true
			}
			near(t, "links in a frame", float64(len(listed)), float64(want), 0)
		}
		near(t, "links that had a turn", float64(len(all)), 40, 0)
		near(t, "overflow", r.metrics["tdma_overflow_entries"], 4*(40-27), 0)
	}
}
