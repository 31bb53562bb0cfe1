package scheduler

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/units"
)

// rounds is a schedule in the making, and the memory that is kept for the next.
//
// A transmission changes only its own slot, and only for the worse: a link that
// does not fit there never will, and the score of one that does can only rise.
type rounds struct {
	problem    *Problem
	candidates []candidate
	slots      []slot
	// scores has a row for each candidate, with its score in each slot.
	scores []float64
	// waiting are the candidates that can still have a slot in this round, in order.
	waiting []int
	added   []Transmission
}

// closed is the score where a link does not fit.
const closed = -1

// candidate is a link that asks for slots. Its Demand counts down.
type candidate struct {
	Link
	index int
	// open counts the slots in which it fits.
	open int
	// None of its scores is above best. If exact, one of them equals it.
	best  float64
	exact bool
}

type slot struct {
	members []member
	open    []opening
}

// opening is a candidate that fits in a slot, and the noise and interference that it
// would have there (C4-21).
type opening struct {
	candidate, link int
	interference    units.Power
}

// member is a transmission in a slot.
type member struct {
	link, from, to              int
	power, target, interference units.Power
}

// schedule runs rounds until no link fits. In each, a link gets at most one slot.
// Choose returns a position in r.waiting, and a slot that is open to that candidate.
func (r *rounds) schedule(p *Problem, choose func() (turn, slot int)) ([]Transmission, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	r.begin(p)
	for r.beginRound() {
		for len(r.waiting) > 0 {
			turn, t := choose()
			chosen := r.waiting[turn]
			r.grant(chosen, t)
			r.waiting = slices.DeleteFunc(r.waiting, func(i int) bool { return i == chosen || r.candidates[i].open == 0 })
		}
	}
	return r.added, nil
}

func (r *rounds) begin(p *Problem) {
	r.problem, r.added, r.candidates = p, r.added[:0], r.candidates[:0]
	for i := range p.Links {
		if l := &p.Links[i]; l.eligible() {
			r.candidates = append(r.candidates, candidate{Link: *l, index: i, open: p.Slots})
		}
	}
	if len(r.candidates) == 0 {
		return
	}
	r.slots = resized(r.slots, p.Slots)
	r.scores = resized(r.scores, len(r.candidates)*p.Slots)
	for i := range r.scores {
		r.scores[i] = closed
	}
	for t := range r.slots {
		r.slots[t].members = r.slots[t].members[:0]
	}
	for _, fixed := range p.Fixed {
		r.join(fixed)
	}
	for t := range r.slots {
		r.openSlot(t)
	}
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (r *rounds) beginRound() bool {
	r.waiting = r.waiting[:0]
	for i := range r.candidates {
		if c := &r.candidates[i]; c.Demand > 0 && c.open > 0 {
			r.waiting = append(r.waiting, i)
		}
	}
	return len(r.waiting) > 0
}

// join adds a transmission to its slot. Every sum starts at the floor and takes its
// terms in the order of joining, so its bits do not depend on when it is taken.
func (r *rounds) join(x Transmission) {
	p, s := r.problem, &r.slots[x.Slot]
	link := &p.Links[x.Link]
	interference := link.Floor
	for k := range s.members {
		m := &s.members[k]
		interference += received(m.power, p.Gain(m.link, x.Link))
		m.interference += received(x.Power, p.Gain(x.Link, m.link))
	}
	s.members = append(s.members, member{x.Link, link.From, link.To, x.Power, x.Target, interference})
}

// received is rounded by its conversion, which keeps a processor from fusing the
// product into a sum and so giving other bits.
func received(power units.Power, gain units.Ratio) units.Power {
	return units.Power(float64(power) * float64(gain))
}

func (p *Problem) gainsFrom(link int) []units.Ratio { return p.Gains[link*len(p.Links):] }

// openSlot finds the candidates that fit among a slot's fixed transmissions.
func (r *rounds) openSlot(t int) {
	s := &r.slots[t]
	s.open = resized(s.open, len(r.candidates))
	for i := range s.open {
		s.open[i] = opening{i, r.candidates[i].index, r.candidates[i].Floor}
	}
	for k := range s.members {
		r.addInterference(s, &s.members[k])
	}
	r.rescore(t)
}

// grant gives a candidate a slot.
func (r *rounds) grant(chosen, t int) {
	s, c := &r.slots[t], &r.candidates[chosen]
	x := Transmission{c.index, t, c.Power, c.Target}
	r.added = append(r.added, x)
	c.Demand--
	r.join(x)
	r.addInterference(s, &s.members[len(s.members)-1])
	r.rescore(t)
}

// addInterference adds a member's signal to the interference at the slot's candidates.
func (r *rounds) addInterference(s *slot, m *member) {
	gains, power, open := r.problem.gainsFrom(m.link), m.power, s.open
	for i := range open {
		open[i].interference += received(power, gains[open[i].link])
	}
}

// rescore scores a slot for its candidates, and closes it to those that no longer fit.
func (r *rounds) rescore(t int) {
	s := &r.slots[t]
	open := s.open[:0]
	for _, o := range s.open {
		c, score := &r.candidates[o.candidate], &r.scores[o.candidate*len(r.slots)+t]
		before := *score
		*score = closed
		if c.Demand > 0 && o.interference <= c.Target {
			*score = r.score(c, s, o.interference)
		}
		if *score == closed {
			c.open--
			c.exact = c.exact && before != c.best
			continue
		}
		open = append(open, o)
		if *score >= c.best {
			c.best, c.exact = *score, true
		}
	}
	s.open = open
}

// score says how tightly a candidate that can bear a slot's interference fits there: its
// power over the most that the members allow, times its interference over its target
// (C4-23). It is closed if the members cannot bear the candidate.
func (r *rounds) score(c *candidate, s *slot, interference units.Power) float64 {
	gains := r.problem.gainsFrom(c.index)
	allowed := units.Power(math.Inf(1)) // the most power that keeps every member within its target (C4-20)
	for k := range s.members {
		m := &s.members[k]
		if m.from == c.From || m.from == c.To || m.to == c.From || m.to == c.To {
			return closed
		}
		// No room and no gain make NaN, which rightly sets no limit.
		if most := (m.target - m.interference) / units.Power(gains[m.link]); most < allowed {
			allowed = most
			if allowed < c.Power {
				return closed
			}
		}
	}
	return float64(c.Power/allowed) * float64(interference/c.Target)
}

// row returns a candidate's score in each slot.
func (r *rounds) row(i int) []float64 { return r.scores[i*r.problem.Slots:][:r.problem.Slots] }
