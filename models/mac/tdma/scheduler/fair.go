package scheduler

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Fair is Airtime's own scheduler. It raises the sum of the logarithms of all known
// links' rates, with rates from the SINR that it expects, and ignores targets.
//
// It does not start afresh in each frame. It keeps its last schedule, assumes that
// cells yet to schedule will keep theirs, and changes a few slots where that helps more
// than it harms. So coordinators settle on a common schedule without negotiating,
// and a slot's SINR in one frame foretells that in the next.
type Fair struct {
	MinSINR units.Ratio `name:"min_sinr" default:"6dB" range:"0dB..60dB" help:"expected SINR below which a slot is nearly worthless; give what the radio needs"`
	MaxSINR units.Ratio `name:"max_sinr" default:"30dB" range:"0dB..80dB" help:"SINR above which the rate rises no further"`
	Revise  float64     `name:"revise" default:"0.2" range:"0.001..1" help:"share of the slots that it reconsiders in a frame"`
	Inertia float64     `name:"inertia" default:"0.02" range:"0..10" help:"least rise in the sum of logarithms for which it changes a slot"`
}

// Validate checks the settings against each other.
func (f Fair) Validate() error {
	if f.MinSINR > f.MaxSINR {
		return fmt.Errorf("min_sinr (%v) exceeds max_sinr (%v)", f.MinSINR, f.MaxSINR)
	}
	return nil
}

// New implements Model.
func (f Fair) New(random *engine.Stream) (Scheduler, error) {
	if random == nil {
		return nil, errNoStream
	}
	empty := plan{minSINR: float64(f.MinSINR), maxSINR: float64(f.MaxSINR), minRate: log2(1 + float64(f.MinSINR))}
	return &fair{f, random, &fairMemory{plan: empty}}, nil
}

// movesPerSlot bounds the work on one slot.
const movesPerSlot = 3

type fair struct {
	Fair
	random *engine.Stream
	*fairMemory
}

// fairMemory is what one call of Schedule works in.
type fairMemory struct {
	plan

	own    []int
	offers [][]offer // by place in own
	result []Transmission
}

// offer is the benefit of giving a link a slot.
type offer struct {
	slot    int
	benefit float64
}

// Remembers implements Rememberer.
func (*fair) Remembers() {}

// Sibling returns another like it that works in the same memory.
func (f *fair) Sibling(random *engine.Stream) Scheduler { return &fair{f.Fair, random, f.fairMemory} }

func (f *fair) Schedule(p *Problem) ([]Transmission, error) {
	if err := p.validate(); err != nil || p.Slots == 0 {
		return nil, err
	}
	f.reset(p)
	f.own = f.own[:0]
	for l := range p.Links {
		if p.Links[l].eligible() {
			f.own = append(f.own, l)
		}
	}
	f.restore()
	f.serveUrgent()
	for slot := range p.Slots {
		if f.idle(slot) || f.random.Float64() < f.Revise {
			for range movesPerSlot {
				if !f.improve(slot) {
					break
				}
			}
		}
	}

	f.result = f.result[:0]
	for slot, senders := range f.slots {
		for _, s := range senders {
			if s.own {
				f.result = append(f.result, Transmission{s.link, slot, units.Power(s.power), max(units.Power(s.interference), tinyPower)})
			}
		}
	}
	return f.result, nil
}

// restore lays out what others have granted or are expected to, and then as much of
// the last schedule as is still wanted and possible.
func (f *fair) restore() {
	p := f.problem
	for _, t := range p.Fixed {
		f.enter(t.Slot, t.Link, t.Power, false)
	}
	for _, t := range p.Previous {
		if p.Links[t.Link].Demand == 0 && f.free(t.Slot, t.Link, none) {
			f.enter(t.Slot, t.Link, t.Power, false)
		}
	}
	for _, t := range p.Previous {
		if l := &p.Links[t.Link]; l.eligible() && f.used[t.Link] < l.Demand && f.free(t.Slot, t.Link, none) {
			f.enter(t.Slot, t.Link, l.Power, true)
		}
	}
	for slot := range p.Slots {
		f.updateRates(slot)
	}
	for slot := range p.Slots {
		for i := len(f.slots[slot]) - 1; i >= 0; i-- {
			if s := &f.slots[slot][i]; s.own && s.rate < f.minRate && f.vacate(slot, i).benefit > 0 {
				f.apply(slot, i, none)
			}
		}
	}
}

// serveUrgent gives slots, in rounds, to the links that cannot wait for revisions:
// those with no good one, and those whose backlog is short and so changes quickly.
func (f *fair) serveUrgent() {
	p := f.problem
	urgent := func(l int) bool {
		demand := p.Links[l].Demand
		return f.used[l] < demand && (demand < p.Slots || f.totals[l] < f.minRate)
	}
	for len(f.offers) < len(f.own) {
		f.offers = append(f.offers, nil)
	}
	for i, l := range f.own {
		offers := f.offers[i][:0]
		// Starting anywhere spreads cells that know nothing of each other.
		for k, first := 0, f.random.IntN(p.Slots); k < p.Slots && urgent(l); k++ {
			slot := (first + k) % p.Slots
			if benefit := f.benefit(&vacancy{slot: slot, out: none}, l, 0); benefit > 0 {
				offers = append(offers, offer{slot, benefit})
			}
		}
		slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.benefit, b.benefit) })
		f.offers[i] = offers
	}
	for served := true; served; {
		served = false
		for i, l := range f.own {
			if urgent(l) && f.takeBest(l, &f.offers[i]) {
				served = true
			}
		}
	}
}

// takeBest gives a link the best of its slots, if any is still worth taking. Offers
// only get worse as slots fill, so most need no second look.
func (f *fair) takeBest(link int, list *[]offer) bool {
	offers := *list
	best, most := -1, 0.0
	for i := len(offers) - 1; i >= 0 && offers[i].benefit > most; i-- {
		if benefit := f.benefit(&vacancy{slot: offers[i].slot, out: none}, link, most); benefit > most {
			best, most = i, benefit
		}
	}
	if best < 0 {
		*list = offers[:0]
		return false
	}
	f.apply(offers[best].slot, none, link)
	*list = slices.Delete(offers, best, best+1)
	return true
}

// improve makes the best of all single changes to a slot: one link in, one out, or
// one for another.
func (f *fair) improve(slot int) bool {
	bestOut, bestIn, most := none, none, f.Inertia
	for out := none; out < len(f.slots[slot]); out++ {
		v := vacancy{slot: slot, out: none}
		if out != none {
			if !f.slots[slot][out].own {
				continue
			}
			v = f.vacate(slot, out)
			if v.benefit > most {
				bestOut, bestIn, most = out, none, v.benefit
			}
		}
		for _, in := range f.own {
			if f.used[in] >= f.problem.Links[in].Demand {
				continue
			}
			if benefit := f.benefit(&v, in, most); benefit > most {
				bestOut, bestIn, most = out, in, benefit
			}
		}
	}
	if bestOut == none && bestIn == none {
		return false
	}
	f.apply(slot, bestOut, bestIn)
	return true
}
