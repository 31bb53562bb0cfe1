package tdma

import (
	"fmt"
	"sort"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/internal/optional"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// The sizes of 802.11's header and ACK, for a radio that gives them airtime.
const (
	headerSize units.Size = 36
	ackSize    units.Size = 14
)

// frameLayout is the times and sizes that follow from the settings and the radio.
type frameLayout struct {
	contention, schedulingSlot, frameLength engine.Time
	signallingRate                          units.Rate
	requestTime                             engine.Time
	scheduleSize                            units.Size
	entries                                 int // that fit in a schedule

	// A data slot is dataTime for the frame, and then, unless ACKs are free, SIFS
	// and ackTime. All ACKs of a slot are sent together, so none meets data.
	dataTime, ackTime engine.Time
	header            units.Size
	// receiveTimeout is how long a receiver waits for a frame before it sleeps again.
	receiveTimeout engine.Time
}

func newFrameLayout(s *Settings, phy radio.PHY) (frameLayout, error) {
	profile := phy.Profile()
	l := frameLayout{
		contention: engine.Time(s.ContentionSlots) * optional.Or(s.ContentionSlot, s.Slot), schedulingSlot: optional.Or(s.SchedulingSlot, s.Slot),
		signallingRate: profile.BasicRates[0], dataTime: s.Slot - s.Guard, receiveTimeout: s.Guard + max(profile.Preamble, profile.Slot, s.Slot/10),
	}
	l.frameLength = l.contention + engine.Time(s.SchedulingSlots)*l.schedulingSlot + engine.Time(s.DataSlots)*s.Slot
	l.requestTime = s.Guard + phy.Airtime(requestFrame, s.RequestSize, l.signallingRate)
	l.scheduleSize = units.Size(sort.Search(1<<30, func(size int) bool {
		return phy.Airtime(scheduleFrame, units.Size(size+1), l.signallingRate) > l.schedulingSlot-s.Guard
	}))
	l.entries = int(l.scheduleSize / s.EntrySize)
	if !profile.FreeAcks {
		l.ackTime = s.Guard + phy.Airtime(radio.Ack, ackSize, l.signallingRate)
		l.dataTime -= profile.SIFS + l.ackTime
	}
	if profile.FrameTime == 0 {
		l.header = headerSize
	}

	switch {
	case l.room(phy, profile.Rates[0]) <= 0:
		return l, fmt.Errorf("slot (%v) is too short for a data frame at %v and its ACK", s.Slot, profile.Rates[0])
	case s.Central:
	case l.entries < 2:
		return l, fmt.Errorf("a scheduling slot of %v holds %d entries of %d bytes, and needs at least 2", l.schedulingSlot, l.entries, s.EntrySize)
	case l.contention < profile.SIFS+l.requestTime:
		return l, fmt.Errorf("the contention slots (%v) are too short for a request of %v", l.contention, l.requestTime)
	}
	return l, nil
}

// room returns the payload that a slot carries at a rate.
func (l *frameLayout) room(phy radio.PHY, rate units.Rate) units.Size {
	return phy.Capacity(rate, l.dataTime) - l.header
}
