package scheduler_test

import (
	"math"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/units"
)

func use(link, slot int, power, target float64) scheduler.Transmission {
	return scheduler.Transmission{Link: link, Slot: slot, Power: units.Power(power), Target: units.Power(target)}
}

func TestCheck(t *testing.T) {
	p := uniform(3, 3, 2)
	p.Links[0].Demand, p.Links[1].From, p.Links[2].Demand = 2, p.Links[2].To, 0
	// That the fixed transmissions clash is not the scheduler's doing.
	p.Fixed = []scheduler.Transmission{use(2, 1, 1, 1), use(2, 1, 1, 1)}
	type answer = []scheduler.Transmission
	if err := p.Check(answer{use(0, 0, 5, 1), use(0, 1, 1, 1), use(1, 0, 1, 1)}); err != nil {
		t.Error(err)
	}
	for want, added := range map[string]answer{
		"link 3 is out of range":             {use(3, 0, 1, 1)},
		"link -1 is out of range":            {use(-1, 0, 1, 1)},
		"slot 3 is out of range":             {use(0, 3, 1, 1)},
		"slot -1 is out of range":            {use(0, -1, 1, 1)},
		"a power of 0 W":                     {use(0, 0, 0, 1)},
		"a power of NaN W":                   {use(0, 0, math.NaN(), 1)},
		"a power of +Inf W":                  {use(0, 0, math.Inf(1), 1)},
		"a target of -1 W":                   {use(0, 0, 1, -1)},
		"its demand of 2":                    {use(0, 0, 1, 1), use(0, 1, 1, 1), use(0, 2, 1, 1)},
		"its demand of 0":                    {use(2, 0, 1, 1)},
		"node 0 is in two transmissions":     {use(0, 0, 1, 1), use(1, 0, 1, 1), use(0, 0, 1, 1)},
		"node 5 is in two transmissions of ": {use(0, 1, 1, 1), use(1, 1, 1, 1)},
	} {
		if err := p.Check(added); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMalformedProblemsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*scheduler.Problem){
		"need 4 gains":  func(p *scheduler.Problem) { p.Gains = p.Gains[1:] },
		"link 1 is NaN": func(p *scheduler.Problem) { p.Gains[1] = units.Ratio(math.NaN()) },
		"a target of 0": func(p *scheduler.Problem) { p.Links[0].Target = 0 },
		"a floor of -1": func(p *scheduler.Problem) { p.Links[0].Floor = -1 },
		"-1 slots":      func(p *scheduler.Problem) { p.Slots = -1 },
		"fixed":         func(p *scheduler.Problem) { p.Fixed = append(p.Fixed, use(0, 2, 1, 1)) },
	} {
		p := uniform(2, 2, 1)
		spoil(p)
		for _, m := range models {
			if _, err := start(t, m, 1).Schedule(p); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%T: got %v, want %q", m, err, want)
			}
		}
	}
}
