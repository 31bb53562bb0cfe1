package scheduler_test

import (
	"slices"
	"testing"

	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func fair() scheduler.Fair { return setting.Defaults[scheduler.Fair]() }

// frames solves a problem again and again, as a coordinator would.
func frames(t *testing.T, s scheduler.Scheduler, p *scheduler.Problem, count int) []scheduler.Transmission {
	t.Helper()
	for range count {
		p.Previous = slices.Clone(solve(t, s, p))
		if err := p.Check(p.Previous); err != nil {
			t.Fatal(err)
		}
	}
	return p.Previous
}

func TestFairAnswersCanBeCarriedOut(t *testing.T) {
	s, random, total := start(t, fair(), 1), stream(2), 0
	for seed := range 400 {
		p := varied(t, seed)
		added := frames(t, s, p, 3)
		checkTargets(t, p, added)
		total += len(added)

		// What it remembers may clash with itself, with what is fixed, and with the demands.
		for range 30 {
			p.Previous = append(p.Previous, use(random.IntN(len(p.Links)), random.IntN(p.Slots), 0.01, 1))
		}
		for _, x := range frames(t, s, p, 1) {
			if l := p.Links[x.Link]; l.EnergyLimit > 0 && l.EnergyPerBit > l.EnergyLimit {
				t.Fatalf("seed %d: %+v is beyond its energy limit", seed, l)
			}
		}
	}
	if total < 1000 {
		t.Errorf("only %d transmissions were checked", total)
	}
}

func TestFairGivesAShortBacklogJustItsDemand(t *testing.T) {
	s, p := start(t, fair(), 1), uniform(2, 10, 1)
	p.Links[0].Floor, p.Links[1].Floor = 0.001, 0.001
	for _, demand := range [][2]int{{3, 5}, {6, 1}, {0, 2}} {
		p.Links[0].Demand, p.Links[1].Demand = demand[0], demand[1]
		p.Previous = slices.DeleteFunc(p.Previous, func(x scheduler.Transmission) bool { return demand[x.Link] == 0 })
		var got [2]int
		for _, x := range frames(t, s, p, 1) {
			got[x.Link]++
		}
		if got != demand {
			t.Errorf("demands of %v got %v slots", demand, got)
		}
	}
}

func TestFairStarvesNobodyAndThenSettles(t *testing.T) {
	for seed := range 5 {
		m, p := fair(), scattered(stream(seed), 20, 40, 25)
		m.Revise = 1
		s := start(t, m, seed)
		settled := frames(t, s, p, 20)
		served := make([]bool, len(p.Links))
		for _, x := range settled {
			served[x.Link] = served[x.Link] || x.Power.Times(p.Gain(x.Link, x.Link)) >= x.Target.Times(units.DB(6))
		}
		if l := slices.Index(served, false); l >= 0 {
			t.Errorf("seed %d: link %d has no slot with 6 dB", seed, l)
		}
		if later := frames(t, s, p, 3); !slices.Equal(later, settled) {
			t.Errorf("seed %d: the schedule still changes", seed)
		}
	}
}

func TestDegenerateProblemsAreAnswered(t *testing.T) {
	for _, m := range []scheduler.Model{fair(), setting.Defaults[scheduler.ITLinQ](), setting.Defaults[scheduler.FlashLinQ]()} {
		if _, err := m.New(nil); err == nil {
			t.Errorf("%T starts without a stream", m)
		}
		for want, p := range []*scheduler.Problem{uniform(3, 0, 1), uniform(1, 1, 1)} { // no slots; no noise
			if added := frames(t, start(t, m, 1), p, 2); len(added) != want {
				t.Errorf("%T: got %v", m, added)
			}
		}
	}
}

func TestFairRefusesWhatMakesNoSense(t *testing.T) {
	m, p := fair(), uniform(1, 1, 1)
	p.Previous = []scheduler.Transmission{use(0, 1, 1, 1)}
	if _, err := start(t, m, 1).Schedule(p); err == nil {
		t.Error("it remembers a slot that does not exist")
	}
	m.MinSINR = 2 * m.MaxSINR
	if setting.Check(m) == nil {
		t.Error("min_sinr may exceed max_sinr")
	}
}
