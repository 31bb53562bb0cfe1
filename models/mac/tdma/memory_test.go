package tdma_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/setting"
)

// witness is Greedy with a memory. It notes, by source, the slots that the scheduler
// of node 1's link is told of in each frame.
type witness struct {
	scheduler.Scheduler
	sim             *engine.Sim
	previous, fixed map[[2]int][]int // by frame, from 1, and source
}

func (w witness) New(random *engine.Stream) (_ scheduler.Scheduler, err error) {
	w.Scheduler, err = scheduler.Greedy{}.New(random)
	return w, err
}

func (witness) Remembers() {}

func (w witness) Schedule(p *scheduler.Problem) ([]scheduler.Transmission, error) {
	note := func(slots map[[2]int][]int, list []scheduler.Transmission) {
		for _, x := range list {
			key := [2]int{int(w.sim.Now()/frame) + 1, p.Links[x.Link].From}
			slots[key] = append(slots[key], x.Slot+1)
			slices.Sort(slots[key])
		}
	}
	if p.Links[0].From == 1 {
		note(w.previous, p.Previous)
		note(w.fixed, p.Fixed)
	}
	return w.Scheduler.Schedule(p)
}

func TestACoordinatorRemembersOnlyWhatItGrantedOrOverheard(t *testing.T) {
	for _, deaf := range []bool{false, true} {
		r := newRig(1, 1, toward(-8), toward(2), toward(pitch+8), toward(pitch-2))
		w := witness{sim: r.sim, previous: map[[2]int][]int{}, fixed: map[[2]int][]int{}}
		r.mac.Scheduler = w
		for other := 5; deaf && other <= 11; other++ {
			r.blocked = append(r.blocked, [2]int{other, coordinatorAt(4, 1, geo.Point{})})
		}
		r.build().flow(1, 2, nil)
		r.flow(3, 4, nil)
		r.run(t, 0, 16*frame)
		granted := func(k, source int) (slots []int) {
			for _, row := range r.rows("schedule", "frame", k, "source_id", source) {
				slots = append(slots, row.int("slot"))
			}
			return slots
		}
		expected := 0
		for k := 4; k <= 16; k++ {
			if got, want := w.previous[[2]int{k, 1}], granted(k-1, 1); !slices.Equal(got, want) {
				t.Errorf("frame %d: it remembers %v of its own %v", k, got, want)
			}
			got, want := w.previous[[2]int{k, 3}], granted(k-1, 3)
			if deaf || w.fixed[[2]int{k, 3}] != nil {
				want = nil // it never knew, or has newer word
			}
			expected += len(got)
			if !slices.Equal(got, want) {
				t.Errorf("deaf %v, frame %d: it expects %v next door, and not %v", deaf, k, got, want)
			}
		}
		if !deaf && expected == 0 {
			t.Error("it never expected anything")
		}
	}
}

func TestRunsWithAMemoryRepeat(t *testing.T) {
	fingerprint := func(seed uint64) string {
		r := crowd(seed, 1, 30)
		r.mac.DataSlots, r.traces = 20, nil
		r.mac.Scheduler, r.mac.Rate = setting.Defaults[scheduler.Fair](), setting.Defaults[ratecontrol.PerSlot]()
		r.build().pair(nil)
		return r.run(t, 0, 5*frame).fingerprint
	}
	if a, again, other := fingerprint(1), fingerprint(1), fingerprint(2); a != again || a == other {
		t.Errorf("seed 1 gave %s and %s, and seed 2 %s", a, again, other)
	}
}

// overbooking gives the first link the first slot twice.
type overbooking struct{}

func (o overbooking) New(*engine.Stream) (scheduler.Scheduler, error) { return o, nil }

func (overbooking) Schedule(p *scheduler.Problem) ([]scheduler.Transmission, error) {
	x := scheduler.Transmission{Power: p.Links[0].Power, Target: p.Links[0].Target}
	return []scheduler.Transmission{x, x}, nil
}

func TestAnImpossibleScheduleEndsTheRun(t *testing.T) {
	r := newRig(1, 0, toward(0), toward(5))
	r.mac.Central, r.mac.Scheduler = true, overbooking{}
	r.build().flow(1, 2, nil)
	check(r.net.Start(network.RunSettings{Duration: frame}))
	if _, err := r.net.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "two transmissions") {
		t.Errorf("got %v", err)
	}
}
