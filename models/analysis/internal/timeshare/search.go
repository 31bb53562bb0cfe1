package timeshare

import (
	"context"
	"slices"

	"github.com/airtime/airtime/models/units"
)

// price is what the linear program pays for a link's rate, and charges for its
// break-even rate.
type price struct{ rate, energy float64 }

// sender is a link at one of its powers.
type sender struct {
	link                              int
	power, signal, interference, cost float64
	worth                             float64
}

// search finds the set that is worth the most, by branch and bound.
//
// A sender only ever lowers the others' rates. So one that is worth nothing, at the
// interference so far, is in no best set, and what the rest can add is at most their
// worth now. It is also at most the best set of those links alone, which is known,
// because the links are taken from the last to the first (Russian doll search).
type search struct {
	*Problem
	ctx    context.Context
	prices []price

	best   float64
	alone  []float64  // the best worth of the links from each one on
	chosen [][]sender // by depth
	open   [][]sender
	found  [][]units.Power
}

// bestSets returns the highest worth of any set, and the sets that were the best so
// far on the way, ending with that one.
func (p *Problem) bestSets(ctx context.Context, prices []price) (float64, [][]units.Power) {
	n := len(p.Links)
	s := search{Problem: p, ctx: ctx, prices: prices, alone: make([]float64, n+1), chosen: make([][]sender, n+1), open: make([][]sender, n+1)}
	var later []sender
	for l := n - 1; l >= 0; l-- {
		var own []sender
		for _, power := range slices.Compact(slices.Sorted(slices.Values(p.Links[l].Powers))) {
			x := sender{link: l, power: float64(power), signal: float64(power.Times(p.Gains[l][l])), cost: prices[l].energy * p.breakEven(l, power)}
			x = s.interfered(x, float64(p.Noise))
			if x.worth > 0 {
				own = append(own, x)
				s.add(0, x, later)
			}
		}
		s.alone[l], later = s.best, append(own, later...)
	}
	return s.best, s.found
}

// interfered returns a sender as it is under more interference.
func (s *search) interfered(x sender, more float64) sender {
	x.interference += more
	x.worth = s.prices[x.link].rate*s.bits(x.signal, x.interference) - x.cost
	return x
}

// add tries all sets made of those chosen at a depth, of x, and of any later senders.
func (s *search) add(depth int, x sender, later []sender) {
	gains, worth := s.Gains[x.link], x.worth
	chosen := s.chosen[depth+1][:0]
	chosen = append(chosen, x)
	for _, c := range s.chosen[depth] {
		c = s.interfered(c, x.power*float64(gains[c.link]))
		if c.worth <= 0 {
			return
		}
		chosen, worth = append(chosen, c), worth+c.worth
	}
	s.chosen[depth+1] = chosen
	if worth > s.best {
		s.record(chosen, worth)
	}
	if worth+s.alone[x.link+1] <= s.best || s.ctx.Err() != nil {
		return
	}
	open := s.open[depth+1][:0]
	for _, o := range later {
		if !s.shareNode(x.link, o.link) {
			o = s.interfered(o, x.power*float64(gains[o.link]))
			if o.worth > 0 {
				open = append(open, o)
			}
		}
	}
	s.open[depth+1] = open
	for i, o := range open {
		if worth+min(s.alone[o.link], upperBound(open[i:])) <= s.best {
			return
		}
		s.add(depth+1, o, open[i+1:])
	}
}

func (s *search) record(chosen []sender, worth float64) {
	powers := make([]units.Power, len(s.Links))
	for _, c := range chosen {
		powers[c.link] = units.Power(c.power)
	}
	s.best, s.found = worth, append(s.found, powers)
}

// upperBound sums each link's best worth, over senders that are in order of link.
func upperBound(senders []sender) (sum float64) {
	most := 0.0
	for i, x := range senders {
		if i > 0 && x.link != senders[i-1].link {
			sum, most = sum+most, 0
		}
		most = max(most, x.worth)
	}
	return sum + most
}

func (p *Problem) shareNode(i, j int) bool {
	a, b := &p.Links[i], &p.Links[j]
	return a.From == b.From || a.From == b.To || a.To == b.From || a.To == b.To
}
