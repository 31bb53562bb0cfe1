package scheduler_test

import (
	"cmp"
	"math"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/units"
)

// option is a transmission that fits, and a score for how tightly it does (C4-23).
type option struct {
	scheduler.Transmission
	score float64
}

func inSlot(all []scheduler.Transmission, slot int) []scheduler.Transmission {
	var found []scheduler.Transmission
	for _, x := range all {
		if x.Slot == slot {
			found = append(found, x)
		}
	}
	return found
}

// interference is the noise and interference at a link (C4-21), from all of a slot's transmissions but one.
func interference(p *scheduler.Problem, link int, slot []scheduler.Transmission, except int) units.Power {
	sum := p.Links[link].Floor
	for j, x := range slot {
		if j != except {
			sum += units.Power(float64(x.Power) * float64(p.Gain(x.Link, link)))
		}
	}
	return sum
}

// options works out from nothing every pair of link and slot that could be added,
// for the links that have not had their turn.
func options(p *scheduler.Problem, added []scheduler.Transmission, hadTurn map[int]bool) []option {
	slots, granted := make([][]scheduler.Transmission, p.Slots), map[int]int{}
	for _, x := range slices.Concat(p.Fixed, added) {
		slots[x.Slot] = append(slots[x.Slot], x)
	}
	for _, x := range added {
		granted[x.Link]++
	}
	var found []option
	for l, link := range p.Links {
		if hadTurn[l] || granted[l] >= link.Demand || link.EnergyLimit != 0 && link.EnergyPerBit > link.EnergyLimit {
			continue
		}
		for t, slot := range slots {
			allowed, busy := units.Power(math.Inf(1)), false
			for k, x := range slot {
				nodes := []int{p.Links[x.Link].From, p.Links[x.Link].To}
				busy = busy || slices.Contains(nodes, link.From) || slices.Contains(nodes, link.To)
				allowed = min(allowed, (x.Target-interference(p, x.Link, slot, k))/units.Power(p.Gain(l, x.Link))) // the most power that x can bear (C4-20)
			}
			if heard := interference(p, l, slot, -1); !busy && allowed >= link.Power && heard <= link.Target {
				x := scheduler.Transmission{Link: l, Slot: t, Power: link.Power, Target: link.Target}
				found = append(found, option{x, float64(link.Power/allowed) * float64(heard/link.Target)})
			}
		}
	}
	return found
}

// twin is the paper's rounds by brute force.
func twin(model scheduler.Model, p *scheduler.Problem, random *engine.Stream) []scheduler.Transmission {
	choose := func(all []option) option { return all[random.IntN(len(all))] }
	if model == (scheduler.Greedy{}) {
		choose = func(all []option) option {
			highest := slices.MaxFunc(all, func(a, b option) int { return cmp.Compare(a.score, b.score) }).score
			tied := slices.DeleteFunc(all, func(o option) bool { return o.score < highest })
			links := slices.CompactFunc(slices.Clone(tied), func(a, b option) bool { return a.Link == b.Link })
			link := links[random.IntN(len(links))].Link
			tied = slices.DeleteFunc(tied, func(o option) bool { return o.Link != link })
			return tied[random.IntN(len(tied))]
		}
	}
	var added []scheduler.Transmission
	for {
		hadTurn := map[int]bool{}
		for all := options(p, added, hadTurn); len(all) > 0; all = options(p, added, hadTurn) {
			x := choose(all).Transmission
			added, hadTurn[x.Link] = append(added, x), true
		}
		if len(hadTurn) == 0 {
			return added
		}
	}
}
