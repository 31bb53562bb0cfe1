package scheduler_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/units"
)

var models = []scheduler.Model{scheduler.Greedy{}, scheduler.RandomOrder{}}

func stream(seed int) *engine.Stream { return engine.NewStream(uint64(seed), "test", "scheduler") }

func start(t testing.TB, m scheduler.Model, seed int) scheduler.Scheduler {
	t.Helper()
	s, err := m.New(stream(seed))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solve(t testing.TB, s scheduler.Scheduler, p *scheduler.Problem) []scheduler.Transmission {
	added, err := s.Schedule(p)
	if err != nil {
		t.Fatal(err)
	}
	return added
}

// scattered returns saturated links like the paper's, one from each node of a disc to
// a neighbour, numbered outwards from the centre.
func scattered(random *engine.Stream, links, slots int, radius float64) *scheduler.Problem {
	at := make([]complex128, links)
	for i := range at {
		at[i] = cmplx.Rect(radius*math.Sqrt((float64(i)+random.Float64())/float64(links)), 2*math.Pi*random.Float64())
	}
	gain := func(a, b int) float64 { return 1e-4 * math.Pow(max(cmplx.Abs(at[a]-at[b]), 1), -3.4) }
	p := &scheduler.Problem{Slots: slots}
	for from := range at {
		to := (from + 1) % links
		for _, other := range random.Perm(links) {
			if other != from && cmplx.Abs(at[from]-at[other]) <= 20 {
				to = other
			}
		}
		power := max(math.Sqrt(4e-12/gain(from, to)), 1e-3)
		p.Links = append(p.Links, scheduler.Link{
			From: from, To: to, Power: units.Power(power), Target: units.Power(1e-12 / power), Floor: units.DBm(-111), Demand: slots,
		})
	}
	for _, a := range p.Links {
		for _, b := range p.Links {
			p.Gains = append(p.Gains, units.Ratio(gain(a.From, b.To)))
		}
	}
	return p
}

// delegate has another coordinator schedule the links from own on, up to a number
// of transmissions.
func delegate(t testing.TB, p *scheduler.Problem, own, most int) {
	for i := range own {
		p.Links[i].Demand = 0
	}
	fixed := solve(t, start(t, scheduler.RandomOrder{}, 0), p)
	p.Fixed = fixed[:min(most, len(fixed))]
	for i := range p.Links {
		p.Links[i].Demand = 0
		if i < own {
			p.Links[i].Demand = p.Slots
		}
	}
}

// varied returns a small problem in which every kind of constraint may bind.
func varied(t testing.TB, seed int) *scheduler.Problem {
	random := engine.NewStream(uint64(seed), "test", "problem")
	links := 2 + random.IntN(24)
	p := scattered(random, links, 1+random.IntN(10), 15+80*random.Float64())
	for i := range p.Gains {
		switch seed % 4 {
		case 0: // so that only half duplex binds, and every score is a tie
			p.Gains[i] = 0
		case 1: // so that scores above 0 tie too
			p.Gains[i] = 1e-9 * units.Ratio(random.IntN(3))
			p.Links[i%links].Power, p.Links[i%links].Target = 0.01, 4.5e-11
		}
	}
	delegate(t, p, 1+random.IntN(links), random.IntN(20))
	for i := range p.Fixed {
		p.Fixed[i].Power /= units.Power(1 + random.IntN(2))
	}
	for i := range p.Links {
		l := &p.Links[i]
		if l.Demand > 0 && seed%4 != 1 {
			l.Floor = l.Target * units.Power(1.1*random.Float64())
		}
		if random.IntN(3) == 0 {
			l.Demand = random.IntN(4) // also for links with fixed transmissions
		}
		l.EnergyPerBit, l.EnergyLimit = 2, units.Energy(random.IntN(8))
	}
	return p
}
