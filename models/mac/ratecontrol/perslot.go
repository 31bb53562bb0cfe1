package ratecontrol

import (
	"math"
	"slices"
	"sort"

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
	return &perSlot{bestMean: bestMean{BestMean: s.BestMean, phy: phy}}, nil
}

type perSlot struct {
	bestMean
	links peers[slotHistory]
}

// slotHistory is what a link has seen: the last SINR in each slot, and by how much that
// has been changing from one frame to the next. Both are in bits, as log2(1 + SINR).
type slotHistory struct {
	last    []reading // in order of their slots' indexes
	changes window[float64]
}

type reading struct {
	Slot
	bits float64
}

// find returns where the reading of a slot's index is or belongs, and whether it is there.
func (l *slotHistory) find(slot Slot) (int, bool) {
	i := sort.Search(len(l.last), func(i int) bool { return l.last[i].Index >= slot.Index })
	return i, i < len(l.last) && l.last[i].Index == slot.Index
}

func (s *perSlot) RateIn(peer int, slot Slot) units.Rate {
	l := s.links.of(peer)
	i, found := l.find(slot)
	if !found || l.last[i].Frame != slot.Frame-1 {
		return s.Rate(peer)
	}
	return s.bestRate(l.last[i].bits, l.changes.sorted)
}

// bestRate returns the rate that would have carried the most, had the expected SINR
// undergone each of the changes. A change is worth the rate that the radio has for it,
// which is 0 below the lowest and no more above the highest.
func (s *perSlot) bestRate(expected float64, changes []float64) units.Rate {
	rateAt := func(change float64) units.Rate {
		return s.phy.RateAt(units.Ratio(math.Exp2(max(expected+change, 0)) - 1))
	}
	best := s.phy.Profile().Rates[0]
	if len(changes) == 0 {
		return max(rateAt(0), best)
	}
	// No change up to the last has a rate above the ceiling, so one that arrives too
	// seldom cannot be the best. Leaving those out lowers the ceiling in turn.
	last := len(changes) - 1
	most, ceiling := units.Rate(0), rateAt(changes[last])
	arrivals := func(i int) units.Rate { return units.Rate(len(changes) - i) }
	for i := 0; i <= last; i++ {
		if rate := rateAt(changes[i]); rate*arrivals(i) > most {
			best, most = rate, rate*arrivals(i)
		}
		before := last
		for last > i && ceiling*arrivals(last) <= most {
			last--
		}
		if last > i+2 && last < before-2 { // or else a new ceiling saves less than it costs
			ceiling = rateAt(changes[last])
		}
	}
	return best
}

func (s *perSlot) ReportIn(peer int, slot Slot, o Outcome) {
	l := s.links.of(peer)
	i, found := l.find(slot)
	kept := found && l.last[i].Frame == slot.Frame-1
	if !kept {
		s.Report(peer, o)
	}
	if o.SINR == 0 {
		if found {
			l.last = slices.Delete(l.last, i, i+1)
		}
		if kept && !s.phy.Profile().FreeAcks {
			l.changes.add(-1, s.History) // a guess: the missing ACK tells only that it fell
		}
		return
	}
	now := reading{slot, math.Log2(1 + float64(o.SINR))}
	if kept {
		l.changes.add(now.bits-l.last[i].bits, s.History)
	}
	if found {
		l.last[i] = now
	} else {
		l.last = slices.Insert(l.last, i, now)
	}
}
