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
	// The candidates' scores and openSlots are rows of these.
	scores    []float64
	openSlots []uint64
	// alone has an opening for each candidate, as in an empty slot.
	alone, scratch []opening
	// waiting are the candidates that can still have a slot in this round, in order.
	waiting []int
	added   []Transmission
}

// closed is the score where a link does not fit.
const closed = -1

type slot struct {
	members []member
	open    []opening
}

// opening is a candidate that fits in a slot, and the noise and interference that it
// would have there (C4-21).
type opening struct {
	candidate, link      int
	interference, target units.Power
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
			r.candidates = append(r.candidates, candidate{Link: *l, index: i})
		}
	}
	if len(r.candidates) == 0 {
		return
	}
	r.slots = resized(r.slots, p.Slots)
	words := (p.Slots + 63) / 64
	r.scores, r.openSlots = resized(r.scores, len(r.candidates)*p.Slots), resized(r.openSlots, len(r.candidates)*words)
	clear(r.openSlots)
	r.alone = r.alone[:0]
	for i := range r.candidates {
		c := &r.candidates[i]
		c.scores, c.openSlots = r.scores[i*p.Slots:][:p.Slots], r.openSlots[i*words:][:words]
		r.alone = append(r.alone, opening{i, c.index, c.Floor, c.Target})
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
	s.open = s.open[:0]
	if s.overloaded() {
		return
	}
	r.scratch = append(r.scratch[:0], r.alone...)
	all := r.scratch
	for k := range s.members {
		r.addInterference(all, &s.members[k])
	}
	// Most cannot bear the slot. Which do is too random to branch on.
	bearing := 0
	for _, o := range all {
		all[bearing] = o
		bearing += oneIf(o.interference <= o.target)
	}
	for _, o := range all[:bearing] {
		c := &r.candidates[o.candidate]
		if score := r.score(o, c.Power, s); score != closed && !c.sharesNode(s.members) {
			s.open = append(s.open, o)
			c.open++
			c.openSlots[t/64] |= 1 << (t % 64)
			c.setScore(t, score)
		}
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// grant gives a candidate a slot, scores that anew for the others, and closes it to those
// that no longer fit.
func (r *rounds) grant(chosen, t int) {
	s, winner := &r.slots[t], &r.candidates[chosen]
	x := Transmission{winner.index, t, winner.Power, winner.Target}
	r.added = append(r.added, x)
	winner.Demand--
	r.join(x)
	newcomer := s.members[len(s.members)-1:]
	r.addInterference(s.open, &newcomer[0])

	open, overloaded := s.open[:0], s.overloaded()
	for _, o := range s.open {
		c, score := &r.candidates[o.candidate], float64(closed)
		if o.interference <= o.target && c.Demand > 0 && !overloaded && !c.sharesNode(newcomer) {
			score = r.score(o, c.Power, s)
		}
		if score == closed {
			c.open--
			c.openSlots[t/64] &^= 1 << (t % 64)
			c.exact = c.exact && c.scores[t] != c.best
			continue
		}
		open = append(open, o)
		c.setScore(t, score)
	}
	s.open = open
}

// addInterference adds a member's signal to the interference at some candidates.
func (r *rounds) addInterference(open []opening, m *member) {
	gains, power := r.problem.gainsFrom(m.link), m.power
	for i := range open {
		open[i].interference += received(power, gains[open[i].link])
	}
}

// overloaded reports whether a member is beyond its target, so that no link may join.
func (s *slot) overloaded() bool {
	beyond := 0
	for k := range s.members {
		beyond |= oneIf(s.members[k].interference > s.members[k].target)
	}
	return beyond != 0
}

// score says how tightly a candidate that can bear a slot's interference fits there: its
// power over the most that the members allow, times its interference over its target
// (C4-23). It is closed if the members cannot bear the candidate. The slot must not be
// overloaded.
func (r *rounds) score(o opening, power units.Power, s *slot) float64 {
	// The least is the most power that keeps every member within its target (C4-20). Bits
	// compare without a branch. No room and no gain make NaN, whose bits are above those
	// of any number, and so rightly set no limit.
	gains, least := r.problem.gainsFrom(o.link), math.Float64bits(math.Inf(1))
	for k := range s.members {
		m := &s.members[k]
		least = min(least, math.Float64bits(float64(m.target-m.interference)/float64(gains[m.link])))
	}
	allowed := units.Power(math.Float64frombits(least))
	if allowed < power {
		return closed
	}
	return float64(power/allowed) * float64(o.interference/o.target)
}
