package ratecontrol

import (
	"math"

	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// PerSlot is for a TDMA schedule that changes little from frame to frame. In a slot
// that the link also had in the last frame, it expects the SINR that it had then,
// and allows the margin that would have carried the most of late. In any other slot,
// and under any other MAC, it is BestMean.
type PerSlot struct{ BestMean }

// New implements Model.
func (s PerSlot) New(phy radio.PHY) (Control, error) {
	return &perSlot{bestMean{s.BestMean, phy, map[int]*history{}}, map[int]*slotHistory{}}, nil
}

type perSlot struct {
	bestMean
	links map[int]*slotHistory
}

// slotHistory is what a link has seen: the last SINR in each slot, and by how much that has
// been changing from one frame to the next. Both are in bits, as log2(1 + SINR).
type slotHistory struct {
	last    map[int]reading
	changes window[float64]
}

type reading struct {
	frame int
	bits  float64
}

// before returns the link's reading of a slot in the frame before, if it has one.
func (l *slotHistory) before(slot Slot) (float64, bool) {
	if l == nil {
		return 0, false
	}
	r, ok := l.last[slot.Index]
	return r.bits, ok && r.frame == slot.Frame-1
}

func (s *perSlot) RateIn(peer int, slot Slot) units.Rate {
	l := s.links[peer]
	expected, ok := l.before(slot)
	if !ok {
		return s.Rate(peer)
	}
	rateAt := func(bits float64) units.Rate { return s.phy.RateAt(units.Ratio(math.Exp2(max(bits, 0)) - 1)) }
	rates, changes := s.phy.Profile().Rates, l.changes.sorted
	if len(changes) == 0 {
		return max(rateAt(expected), rates[0])
	}
	// A margin is worth the rate that the radio has for it, which is 0 below the lowest
	// and no more above the highest.
	best, most, ceiling := rates[0], units.Rate(0), rateAt(expected+changes[len(changes)-1])
	for i, change := range changes {
		arrivals := units.Rate(len(changes) - i)
		if ceiling*arrivals <= most {
			break
		}
		if rate := rateAt(expected + change); rate*arrivals > most {
			best, most = rate, rate*arrivals
		}
	}
	return best
}

func (s *perSlot) ReportIn(peer int, slot Slot, o Outcome) {
	l := s.links[peer]
	if l == nil {
		l = &slotHistory{last: map[int]reading{}}
		s.links[peer] = l
	}
	expected, kept := l.before(slot)
	if !kept {
		s.Report(peer, o)
	}
	if o.SINR == 0 {
		delete(l.last, slot.Index)
		if kept && !s.phy.Profile().FreeAcks {
			l.changes.add(-1, s.History) // a guess: the missing ACK tells only that it fell
		}
		return
	}
	bits := math.Log2(1 + float64(o.SINR))
	l.last[slot.Index] = reading{slot.Frame, bits}
	if kept {
		l.changes.add(bits-expected, s.History)
	}
}
