package scheduler_test

import (
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// rule says whether x may join the transmissions before it.
type rule func(p *scheduler.Problem, x scheduler.Transmission, before []scheduler.Transmission) bool

func dBmAt(p *scheduler.Problem, x scheduler.Transmission, link int) float64 {
	return x.Power.DBm() + p.Gain(x.Link, link).DB()
}

func itlinqInDecibels(eta, margin float64) rule {
	return func(p *scheduler.Problem, x scheduler.Transmission, before []scheduler.Transmission) bool {
		overNoise := func(y scheduler.Transmission, link int) float64 { return dBmAt(p, y, link) - p.Links[link].Floor.DBm() }
		most := margin + eta*overNoise(x, x.Link)
		return !slices.ContainsFunc(before, func(y scheduler.Transmission) bool {
			return overNoise(y, x.Link) > most || overNoise(x, y.Link) > most
		})
	}
}

func flashlinqInDecibels(tx, rx float64) rule {
	return func(p *scheduler.Problem, x scheduler.Transmission, before []scheduler.Transmission) bool {
		var sum units.Power
		for _, y := range before {
			sum += units.DBm(dBmAt(p, y, x.Link))
		}
		sourceYields := slices.ContainsFunc(before, func(y scheduler.Transmission) bool { return dBmAt(p, y, y.Link)-dBmAt(p, x, y.Link) < tx })
		destinationYields := dBmAt(p, x, x.Link)-sum.DBm() < rx
		return !sourceYields && !destinationYields
	}
}

// inOrderOfPriority leaves demand and half duplex to Check.
func inOrderOfPriority(p *scheduler.Problem, joins rule, random *engine.Stream) (added []scheduler.Transmission) {
	for slot := range p.Slots {
		var order []int
		for i, l := range p.Links {
			had := slices.DeleteFunc(slices.Clone(added), func(x scheduler.Transmission) bool { return x.Link != i })
			if len(had) < l.Demand && (l.EnergyLimit == 0 || l.EnergyPerBit <= l.EnergyLimit) {
				order = append(order, i)
			}
		}
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for _, link := range order {
			x := scheduler.Transmission{Link: link, Slot: slot, Power: p.Links[link].Power, Target: 1}
			if with := append(slices.Clone(added), x); p.Check(with) == nil && joins(p, x, inSlot(slices.Concat(p.Fixed, added), slot)) {
				added = with
			}
		}
	}
	return added
}

// checkTargets wants each target to be the interference in the whole schedule.
func checkTargets(t *testing.T, p *scheduler.Problem, added []scheduler.Transmission) {
	t.Helper()
	all := slices.Concat(p.Fixed, added)
	for _, x := range added {
		members := inSlot(all, x.Slot)
		if want := interference(p, x.Link, members, slices.Index(members, x)); !(math.Abs(float64(x.Target/want)-1) < 1e-12) {
			t.Fatalf("%+v suffers %g W", x, float64(want))
		}
	}
}

func TestITLinQAndFlashLinQAreTheirLiteralTwins(t *testing.T) {
	for m, joins := range map[scheduler.Model]rule{
		setting.Defaults[scheduler.ITLinQ]():                        itlinqInDecibels(0.7, 25),
		scheduler.ITLinQ{Eta: 0.5, Margin: units.DB(3)}:             itlinqInDecibels(0.5, 3),
		setting.Defaults[scheduler.FlashLinQ]():                     flashlinqInDecibels(9, 9),
		scheduler.FlashLinQ{TxSIR: units.DB(2), RxSIR: units.DB(7)}: flashlinqInDecibels(2, 7),
	} {
		s, random, total := start(t, m, 1), stream(1), 0
		for seed := range 300 {
			p := varied(t, seed)
			got, want := solve(t, s, p), inOrderOfPriority(p, joins, random)
			if !slices.EqualFunc(got, want, func(a, b scheduler.Transmission) bool { a.Target = 1; return a == b }) {
				t.Fatalf("%+v, seed %d:\n got %v\nwant %v", m, seed, got, want)
			}
			checkTargets(t, p, got)
			total += len(got)
		}
		if total < 1000 {
			t.Errorf("%+v: only %d transmissions were compared", m, total)
		}
	}
}

func TestPrioritiesAreDrawnForEachSlot(t *testing.T) {
	var slots [3]int
	for _, x := range solve(t, start(t, setting.Defaults[scheduler.FlashLinQ](), 1), uniform(3, 3000, 1)) {
		slots[x.Link]++
	}
	if slices.Min(slots[:]) < 900 || slots[0]+slots[1]+slots[2] != 3000 {
		t.Errorf("three rivals got %v slots", slots)
	}
}

func TestFillTargetsKeepsThoseThatAreGiven(t *testing.T) {
	p := uniform(3, 2, 0.5)
	p.Links[0].Floor, p.Fixed = 0.25, []scheduler.Transmission{use(2, 0, 4, 1)}
	added := []scheduler.Transmission{use(0, 0, 1, 0), use(1, 0, 2, 7), use(0, 1, 1, 0)}
	p.FillTargets(added)
	if added[0].Target != 3.25 || added[1].Target != 7 || added[2].Target != 0.25 {
		t.Errorf("got %v", added)
	}
}
