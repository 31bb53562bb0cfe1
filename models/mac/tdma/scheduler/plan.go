package scheduler

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/units"
)

// none stands for no link, or no place in a slot.
const none = -1

// plan is a schedule with the rate that each transmission is expected to have, and
// the benefit of changing it. Rates are in bit/s/Hz.
type plan struct {
	minSINR, maxSINR, minRate float64

	problem *Problem
	slots   [][]sender
	totals  []float64 // of each link's rates
	used    []int     // slots, by link
}

type sender struct {
	link, from, to                    int
	own                               bool
	power, signal, interference, rate float64
	// relief is what it would gain from the latest vacancy, in the logarithm of its total.
	relief float64
}

func (p *plan) reset(problem *Problem) {
	n := len(problem.Links)
	p.problem, p.slots = problem, resized(p.slots, problem.Slots)
	for i := range p.slots {
		p.slots[i] = p.slots[i][:0]
	}
	p.totals, p.used = resized(p.totals, n), resized(p.used, n)
	clear(p.totals)
	clear(p.used)
}

// enter adds a transmission, whose slot then needs updateRates.
func (p *plan) enter(slot, link int, power units.Power, own bool) {
	l := &p.problem.Links[link]
	signal := power.Times(p.problem.Gain(link, link))
	p.slots[slot] = append(p.slots[slot], sender{link: link, from: l.From, to: l.To, own: own, power: float64(power), signal: float64(signal)})
	p.used[link]++
}

// updateRates works out the rates of a slot.
func (p *plan) updateRates(slot int) {
	senders := p.slots[slot]
	for i := range senders {
		s := &senders[i]
		s.interference = p.interference(senders, i, s.link)
		rate := p.rate(s.signal, s.interference)
		p.totals[s.link] += rate - s.rate
		s.rate = rate
	}
}

// interference returns that at a link from all of a slot's senders but one.
func (p *plan) interference(senders []sender, except, link int) float64 {
	sum := float64(p.problem.Links[link].Floor)
	for i := range senders {
		if i != except {
			sum += senders[i].power * float64(p.problem.Gain(senders[i].link, link))
		}
	}
	return sum
}

func (p *plan) idle(slot int) bool { return len(p.slots[slot]) == 0 }

// free reports whether a link's nodes are free in a slot, once one sender has left.
func (p *plan) free(slot, link, leaving int) bool {
	from, to := p.problem.Links[link].From, p.problem.Links[link].To
	for i := range p.slots[slot] {
		if s := &p.slots[slot][i]; i != leaving && (s.from == from || s.from == to || s.to == from || s.to == to) {
			return false
		}
	}
	return true
}

// apply takes the sender at one place out of a slot, and puts an own link in.
func (p *plan) apply(slot, out, in int) {
	if out != none {
		s := p.slots[slot][out]
		p.totals[s.link] -= s.rate
		p.used[s.link]--
		p.slots[slot] = slices.Delete(p.slots[slot], out, out+1)
	}
	if in != none {
		p.enter(slot, in, p.problem.Links[in].Power, true)
	}
	p.updateRates(slot)
}

// vacancy is a slot as it would be without the sender at the place out, which may be
// none. It holds until the plan changes, or vacate is called again.
type vacancy struct {
	slot, out int
	// benefit is the rise in the sum of logarithms, and loss the leaver's part in that.
	benefit, loss float64
}

// vacate also sets the relief of the senders that stay.
func (p *plan) vacate(slot, out int) vacancy {
	senders := p.slots[slot]
	leaver := &senders[out]
	gains, loss := p.problem.gainsFrom(leaver.link), p.utilityChange(leaver.link, -leaver.rate)
	v := vacancy{slot, out, loss, loss}
	for i := range senders {
		if s := &senders[i]; i != out {
			s.relief = p.effect(s, -(leaver.power * float64(gains[s.link])))
			v.benefit += s.relief
		}
	}
	return v
}

// roundingSlack is far more than rounding can add to a sum of logarithms.
const roundingSlack = 1e-6

// benefit returns by how much putting a link into a vacancy would raise the sum of
// logarithms. It is 0 if the link is not free, or would be below the least SINR and has
// better slots. It may also be 0 if it is no more than toBeat, which is 0 or more.
func (p *plan) benefit(v *vacancy, in int, toBeat float64) float64 {
	senders, out := p.slots[v.slot], v.out
	power, gains := float64(p.problem.Links[in].Power), p.problem.gainsFrom(in)
	rate := p.rate(power*float64(gains[in]), p.interference(senders, out, in))
	if rate < p.minRate && p.totals[in] >= p.minRate {
		return 0
	}
	benefit := p.utilityChange(in, rate)
	// The newcomer only harms the others, so none gets more than its relief. What is
	// still to be added is thus at most the sum of their reliefs.
	reliefs, bar := v.benefit-v.loss, toBeat-roundingSlack
	if benefit+v.benefit < bar || !p.free(v.slot, in, out) || out != none && senders[out].link == in {
		return 0
	}
	benefit += v.loss
	for i := range senders {
		if i == out {
			continue
		}
		s := &senders[i]
		change := power * float64(gains[s.link])
		if out != none {
			change -= senders[out].power * float64(p.problem.Gain(senders[out].link, s.link))
			reliefs -= s.relief
		}
		benefit += p.effect(s, change)
		if benefit+reliefs < bar {
			return 0
		}
	}
	return benefit
}

// effect returns the rise in the logarithm of a sender's total if its interference changes.
func (p *plan) effect(s *sender, change float64) float64 {
	return p.utilityChange(s.link, p.rate(s.signal, max(s.interference+change, float64(p.problem.Links[s.link].Floor)))-s.rate)
}

// rateOffset is added to every total, so that a link with nothing has a finite
// logarithm.
const rateOffset = 0.01

// utilityChange returns the rise in the logarithm of a link's total.
func (p *plan) utilityChange(link int, change float64) float64 {
	before := p.totals[link] + rateOffset
	if x := change / before; math.Abs(x) < 0.1 {
		return x - x*x/2
	}
	return math.Ln2 * log2((before+change)/before)
}

// rate falls steeply below the least SINR, but not to 0. A link that fits nowhere
// thus takes its least bad slot, where its neighbours see it and make room.
func (p *plan) rate(signal, interference float64) float64 {
	sinr := signal / interference
	if sinr < p.minSINR {
		share := sinr / p.minSINR
		return p.minRate * share * share
	}
	return log2(1 + min(sinr, p.maxSINR))
}

// log2 is good to 0.0001, and several times faster than the library's. It sums two
// terms of the series of atanh for the mantissa, about its middle.
func log2(x float64) float64 {
	bits := math.Float64bits(x)
	m := math.Float64frombits(bits&(1<<52-1) | 1023<<52)
	t := (m - math.Sqrt2) / (m + math.Sqrt2)
	return float64(int(bits>>52)-1023) + 0.5 + t*(2/math.Ln2+t*t*(2/(3*math.Ln2))*1.015)
}
