package scheduler_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/units"
)

// One scheduler answers all the problems, so nothing may be left over from the last.
func TestSchedulesAreThoseOfBruteForce(t *testing.T) {
	for _, m := range models {
		s, random, total := start(t, m, 1), stream(1), 0
		for seed := range 400 {
			p := varied(t, seed)
			if seed%80 == 2 {
				p = scattered(stream(seed), 5, 62+seed/4, 30) // more slots than a word has bits
			}
			if seed%5 == 0 && len(p.Fixed) > 0 {
				p.Fixed[0].Target /= 100 // as when two coordinators missed each other
			}
			got, want := solve(t, s, p), twin(m, p, random)
			if !slices.Equal(got, want) {
				t.Fatalf("%T, seed %d:\n got %v\nwant %v", m, seed, got, want)
			}
			total += len(got)
		}
		if total < 2000 {
			t.Errorf("%T: only %d transmissions were compared", m, total)
		}
	}
}

func TestSiblingsScheduleAsIfTheyWereAlone(t *testing.T) {
	for _, m := range append([]scheduler.Model{fair()}, models...) {
		first := start(t, m, 1)
		second := first.(interface {
			Sibling(*engine.Stream) scheduler.Scheduler
		}).Sibling(stream(2))
		siblings, alone := []scheduler.Scheduler{first, second}, []scheduler.Scheduler{start(t, m, 1), start(t, m, 2)}
		for seed := range 100 {
			p := varied(t, seed)
			if got, want := solve(t, siblings[seed%2], p), solve(t, alone[seed%2], p); !slices.Equal(got, want) {
				t.Fatalf("%T, seed %d:\n got %v\nwant %v", m, seed, got, want)
			}
		}
	}
}

func TestAnInvalidGainIsFoundInAnyPlace(t *testing.T) {
	s := start(t, scheduler.Greedy{}, 1)
	for i := range 25 {
		for gain, valid := range map[float64]bool{0: true, 5: true, math.Inf(1): true, -1e-300: false, math.NaN(): false} {
			p := uniform(5, 1, 1)
			p.Gains[i] = units.Ratio(gain)
			_, err := s.Schedule(p)
			if valid != (err == nil) || !valid && !strings.Contains(err.Error(), fmt.Sprintf("link %d to link %d", i/5, i%5)) {
				t.Errorf("gain %d is %v: got %v", i, gain, err)
			}
		}
	}
}

func TestTargetsHoldAndNothingMoreFits(t *testing.T) {
	problems := []*scheduler.Problem{coordinator(t), central()}
	for seed := range 300 {
		problems = append(problems, varied(t, 1000+seed))
	}
	for _, m := range models {
		for i, p := range problems {
			added := solve(t, start(t, m, i), p)
			if err := p.Check(added); err != nil {
				t.Fatalf("%T, problem %d: %v", m, i, err)
			}
			all := slices.Concat(p.Fixed, added)
			for slot := range p.Slots {
				members := inSlot(all, slot)
				for k, x := range members {
					if got := interference(p, x.Link, members, k); got > x.Target*(1+1e-12) {
						t.Fatalf("%T, problem %d: %+v suffers %v", m, i, x, got)
					}
				}
			}
			if more := options(p, added, nil); len(more) > 0 {
				t.Fatalf("%T, problem %d: %+v still fits", m, i, more[0])
			}
		}
	}
}

// uniform returns links with no node in common, each of which hears every other
// with one gain.
func uniform(links, slots int, gain units.Ratio) *scheduler.Problem {
	p := &scheduler.Problem{Slots: slots, Gains: slices.Repeat([]units.Ratio{gain}, links*links)}
	for i := range links {
		p.Links = append(p.Links, scheduler.Link{From: 2 * i, To: 2*i + 1, Power: 1, Target: 1, Demand: slots})
	}
	return p
}

func TestGreedyFillsTheTightestSlotFirst(t *testing.T) {
	p := uniform(2, 5, 0.5)
	p.Links[1].Demand = 0
	p.Fixed = []scheduler.Transmission{
		{Link: 1, Slot: 0, Power: 1, Target: 2},   // 0.25 × 0.5
		{Link: 1, Slot: 1, Power: 1, Target: 0.4}, // it cannot bear link 0
		{Link: 1, Slot: 2, Power: 2, Target: 1},   // 0.5 × 1
		{Link: 1, Slot: 3, Power: 3, Target: 1},   // link 0 cannot bear it
	}
	var slots []int
	for _, x := range solve(t, start(t, scheduler.Greedy{}, 1), p) {
		slots = append(slots, x.Slot)
	}
	if !slices.Equal(slots, []int{2, 0, 4}) {
		t.Errorf("got the slots %v", slots)
	}
}

func TestRivalsShareSlotsEvenlyAndTiesFavourNobody(t *testing.T) {
	for _, m := range models {
		s, p := start(t, m, 1), uniform(3, 4, 2)
		var first [3][4]int
		for range 6000 {
			added := solve(t, s, p)
			if len(added) != 4 || 1<<added[0].Link|1<<added[1].Link|1<<added[2].Link != 0b111 {
				t.Fatalf("%T: got %v", m, added)
			}
			first[added[0].Link][added[0].Slot]++
		}
		for _, row := range first {
			if slices.Min(row[:]) < 415 || slices.Max(row[:]) > 585 { // four standard deviations
				t.Errorf("%T: first choices by link and slot: %v", m, first)
			}
		}
	}
}

func TestEmptyProblemsHaveEmptySchedules(t *testing.T) {
	for _, m := range models {
		for _, p := range []*scheduler.Problem{{}, uniform(0, 5, 0), uniform(3, 0, 0)} {
			if added := solve(t, start(t, m, 1), p); len(added) > 0 || p.Check(added) != nil {
				t.Errorf("%T: got %v", m, added)
			}
		}
	}
}

func TestNothingIsAllocatedOnceWarm(t *testing.T) {
	p := coordinator(t)
	for _, m := range models {
		s := start(t, m, 1)
		run := func() {
			if err := p.Check(solve(t, s, p)); err != nil {
				t.Fatal(err)
			}
		}
		for range 50 {
			run()
		}
		if n := testing.AllocsPerRun(50, run); n > 0 {
			t.Errorf("%T: %v allocations", m, n)
		}
	}
}

func coordinator(t testing.TB) *scheduler.Problem {
	p := scattered(stream(1), 81, 90, 55)
	delegate(t, p, 21, 400)
	return p
}

func central() *scheduler.Problem { return scattered(stream(1), 400, 90, 79) }

func BenchmarkSchedule(b *testing.B) {
	for _, p := range []*scheduler.Problem{coordinator(b), central()} {
		for _, m := range models {
			b.Run(fmt.Sprintf("%T/links=%d/fixed=%d", m, len(p.Links), len(p.Fixed)), func(b *testing.B) {
				s, added := start(b, m, 1), 0
				b.ReportAllocs()
				for b.Loop() {
					added += len(solve(b, s, p))
				}
				b.ReportMetric(float64(added)/float64(b.N), "added/op")
			})
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	p := coordinator(b)
	added := solve(b, start(b, scheduler.Greedy{}, 1), p)
	for b.Loop() {
		if err := p.Check(added); err != nil {
			b.Fatal(err)
		}
	}
}
