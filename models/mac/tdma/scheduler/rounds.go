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
	// scores and interference have a row for each candidate and a column for each
	// slot. They hold the product in C4-23, or closed, and C4-21.
	scores       []float64
	interference []units.Power
	// waiting are the candidates that can still have a slot in this round, in order.
	waiting []int
	added   []Transmission
}

const (
	// closed is the score where a link does not fit.
	closed = -1
	// unknown is the favourite of a candidate whose row must be searched again.
	unknown = -1
)

// candidate is a link that asks for slots. Its Demand counts down.
type candidate struct {
	Link
	index int
	// open counts the slots in which it fits. Favourite is the one with the highest
	// score, which is best.
	open, favourite int
	best            float64
}

type slot struct {
	members []member
	// open are the candidates that fit.
	open []int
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
		if l := &p.Links[i]; l.Demand > 0 && (l.EnergyLimit == 0 || l.EnergyPerBit <= l.EnergyLimit) {
			r.candidates = append(r.candidates, candidate{Link: *l, index: i, favourite: unknown})
		}
	}
	if len(r.candidates) == 0 {
		return
	}
	r.slots = resized(r.slots, p.Slots)
	r.scores = resized(r.scores, len(r.candidates)*p.Slots)
	r.interference = resized(r.interference, len(r.scores))
	for t := range r.slots {
		r.slots[t].members = r.slots[t].members[:0]
	}
	for _, fixed := range p.Fixed {
		r.join(fixed)
	}
	for t := range r.slots {
		r.survey(t)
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
		interference += p.received(m.power, m.link, x.Link)
		m.interference += p.received(x.Power, x.Link, m.link)
	}
	s.members = append(s.members, member{x.Link, link.From, link.To, x.Power, x.Target, interference})
}

// received is rounded by its conversion, which keeps a processor from fusing the
// product into a sum and so giving other bits.
func (p *Problem) received(power units.Power, from, to int) units.Power {
	return units.Power(float64(power) * float64(p.Gain(from, to)))
}

// survey finds the candidates that fit among a slot's fixed transmissions.
func (r *rounds) survey(t int) {
	p, s := r.problem, &r.slots[t]
	s.open = s.open[:0]
	for i := range r.candidates {
		c, cell := &r.candidates[i], i*p.Slots+t
		interference := c.Floor
		for k := 0; k < len(s.members) && interference <= c.Target; k++ {
			interference += p.received(s.members[k].power, s.members[k].link, c.index)
		}
		r.interference[cell], r.scores[cell] = interference, closed
		if interference > c.Target {
			continue
		}
		if r.scores[cell] = r.score(c, s, interference); r.scores[cell] != closed {
			s.open = append(s.open, i)
			c.open++
		}
	}
}

// grant gives a candidate a slot, and scores that slot again for the others.
func (r *rounds) grant(chosen, t int) {
	p, s, sender := r.problem, &r.slots[t], &r.candidates[chosen]
	x := Transmission{sender.index, t, sender.Power, sender.Target}
	r.added = append(r.added, x)
	r.join(x)
	sender.Demand--

	open := s.open[:0]
	for _, i := range s.open {
		c, cell := &r.candidates[i], i*p.Slots+t
		r.interference[cell] += p.received(x.Power, x.Link, c.index)
		score := float64(closed)
		if c.Demand > 0 && r.interference[cell] <= c.Target {
			score = r.score(c, s, r.interference[cell])
		}
		r.scores[cell] = score
		if score == closed {
			c.open--
		} else {
			open = append(open, i)
		}
		switch {
		case c.favourite == unknown:
		case score > c.best:
			c.favourite, c.best = t, score
		case score == c.best || c.favourite == t:
			c.favourite = unknown
		}
	}
	s.open = open
}

// score returns the product in C4-23 for a candidate that can bear a slot's
// interference, or closed if the slot's members cannot bear the candidate.
func (r *rounds) score(c *candidate, s *slot, interference units.Power) float64 {
	gains := r.problem.Gains[c.index*len(r.problem.Links):]
	allowed := units.Power(math.Inf(1)) // C4-20
	for k := range s.members {
		m := &s.members[k]
		if m.from == c.From || m.from == c.To || m.to == c.From || m.to == c.To {
			return closed
		}
		// No room and no gain make NaN, which rightly sets no limit.
		if most := (m.target - m.interference) / units.Power(gains[m.link]); most < allowed {
			if allowed = most; allowed < c.Power {
				return closed
			}
		}
	}
	return float64(c.Power/allowed) * float64(interference/c.Target)
}

// row returns a candidate's score in each slot.
func (r *rounds) row(i int) []float64 { return r.scores[i*r.problem.Slots:][:r.problem.Slots] }
