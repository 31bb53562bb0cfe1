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
	return &perSlot{bestMean{s.BestMean, phy, map[int]*history{}}, map[int]*slots{}}, nil
}

type perSlot struct {
	bestMean
	links map[int]*slots
}

// slots is what a link has seen: the last SINR in each slot, and by how much that has
// been changing from one frame to the next. Both are in bits, as log2(1 + SINR).
type slots struct {
	last    map[int]reading
	changes window[float64]
}

type reading struct {
	frame int
	bits  float64
}

// before returns the link's reading of a slot in the frame before, if it has one.
func (l *slots) before(slot Slot) (float64, bool) {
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
	best, most := expected, 0.0
	for i, change := range l.changes.sorted {
		if carried := (expected + change) * float64(len(l.changes.sorted)-i); carried > most {
			best, most = expected+change, carried
		}
	}
	return max(s.phy.RateAt(units.Ratio(math.Exp2(best)-1)), s.phy.Profile().Rates[0])
}

func (s *perSlot) ReportIn(peer int, slot Slot, o Outcome) {
	l := s.links[peer]
	if l == nil {
		l = &slots{last: map[int]reading{}}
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
	if l.last[slot.Index] = (reading{slot.Frame, bits}); kept {
		l.changes.add(bits-expected, s.History)
	}
}
