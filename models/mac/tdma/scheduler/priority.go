package scheduler

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// byPriority fills each slot on its own. It draws an order of the links, and takes
// each one that a rule lets join those before it. Fixed transmissions come before
// all. The rule protects them, and their targets do not: those equal the interference
// that they already have, so no link could join.
type byPriority struct {
	random *engine.Stream
	joins  func(p *Problem, link int, senders []Transmission) bool

	left, order    []int
	senders, added []Transmission
}

func newByPriority(random *engine.Stream, joins func(*Problem, int, []Transmission) bool) (Scheduler, error) {
	if random == nil {
		return nil, errNoStream
	}
	return &byPriority{random: random, joins: joins}, nil
}

func (b *byPriority) Schedule(p *Problem) ([]Transmission, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	b.added, b.left = b.added[:0], resized(b.left, len(p.Links))
	for l := range p.Links {
		b.left[l] = 0
		if p.Links[l].eligible() {
			b.left[l] = p.Links[l].Demand
		}
	}
	for slot := range p.Slots {
		b.senders = appendSlot(b.senders[:0], p.Fixed, slot)
		fixed := len(b.senders)
		for _, l := range b.drawOrder() {
			if !p.sharesNode(l, b.senders) && b.joins(p, l, b.senders) {
				b.senders = append(b.senders, Transmission{Link: l, Slot: slot, Power: p.Links[l].Power})
				b.left[l]--
			}
		}
		for _, x := range b.senders[fixed:] {
			x.Target = p.interferenceAt(x.Link, b.senders)
			b.added = append(b.added, x)
		}
	}
	return b.added, nil
}

func (b *byPriority) drawOrder() []int {
	b.order = b.order[:0]
	for l, left := range b.left {
		if left > 0 {
			b.order = append(b.order, l)
		}
	}
	b.random.Shuffle(len(b.order), func(i, j int) { b.order[i], b.order[j] = b.order[j], b.order[i] })
	return b.order
}

func (p *Problem) sharesNode(link int, senders []Transmission) bool {
	from, to := p.Links[link].From, p.Links[link].To
	for _, x := range senders {
		if l := &p.Links[x.Link]; l.From == from || l.From == to || l.To == from || l.To == to {
			return true
		}
	}
	return false
}

// arriving returns what a transmission delivers to a link's destination.
func (p *Problem) arriving(x Transmission, link int) units.Power {
	return received(x.Power, p.Gain(x.Link, link))
}
