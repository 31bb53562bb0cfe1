package ratecontrol_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// slotted drives PerSlot on one link, in bit/s/Hz.
type slotted struct {
	*testing.T
	ratecontrol.Slotted
}

func perSlot(t *testing.T, freeAcks bool) slotted {
	model := shannon()
	model.FreeAcks = freeAcks
	return slotted{t, control(t, setting.Defaults[ratecontrol.PerSlot](), model).(ratecontrol.Slotted)}
}

func (s slotted) saw(frame, slot int, bits float64) {
	s.ReportIn(1, ratecontrol.Slot{Frame: frame, Index: slot}, ratecontrol.Outcome{Acked: bits > 0, SINR: units.Ratio(math.Exp2(bits) - 1)})
}

func (s slotted) wants(frame, slot int, bits float64, why string) {
	s.Helper()
	if got := float64(s.RateIn(1, ratecontrol.Slot{Frame: frame, Index: slot})) / 2e6; !(math.Abs(got-bits) < 1e-6) {
		s.Errorf("%s: got %v bit/s/Hz, want %v", why, got, bits)
	}
}

var lowest, highest = math.Log2(1 + float64(units.DB(6))), math.Log2(1001)

func TestPerSlotExpectsWhatTheSlotHadInTheLastFrame(t *testing.T) {
	s := perSlot(t, true)
	s.wants(0, 0, lowest, "it starts at the bottom")
	for slot, bits := range []float64{5, 6, 12, 1} {
		s.saw(0, slot, bits)
	}
	s.wants(1, 0, 5, "each slot has its own rate")
	s.wants(1, 1, 6, "each slot has its own rate")
	s.wants(1, 2, highest, "the radio has a top rate")
	s.wants(1, 3, lowest, "and a bottom one")
	s.wants(1, 9, 5, "a new slot has the best mean")
	s.wants(2, 1, 5, "as has one that was missed for a frame")
	if got := float64(s.RateIn(2, ratecontrol.Slot{Frame: 1})) / 2e6; math.Abs(got-lowest) > 1e-6 {
		t.Errorf("another peer has %v bit/s/Hz", got)
	}
}

func TestPerSlotAllowsTheMarginThatPays(t *testing.T) {
	for _, c := range []struct {
		falls int // of ten slots, by 1 from 7
		want  float64
	}{{1, 7}, {2, 6}} {
		s := perSlot(t, true)
		for slot := range 10 {
			s.saw(0, slot, 7)
			if slot < c.falls {
				s.saw(1, slot, 6)
			} else {
				s.saw(1, slot, 7)
			}
		}
		s.wants(2, 9, c.want, "6 for sure is between 7 at 80% and 7 at 90%")
	}
}

func TestPerSlotBacksOffAfterAMissingAck(t *testing.T) {
	for freeAcks, want := range map[bool]float64{false: 6, true: 7} {
		s := perSlot(t, freeAcks)
		s.saw(0, 0, 7)
		s.saw(1, 0, 0)
		s.saw(1, 1, 7)
		s.wants(2, 1, want, "silence is a fall, unless a fall would have been reported")
	}
}

func TestPerSlotCountsAMarginOnlyAtTheRadiosRates(t *testing.T) {
	for _, c := range []struct {
		why             string
		falls           int // of ten slots
		fall, now, want float64
	}{
		{"14 at 80% is no more than the top rate, so 9 for sure is better", 2, 5, 14, 9},
		{"2 for sure is below the lowest rate, and so carries nothing", 5, 1, 3, 3},
	} {
		s := perSlot(t, true)
		for slot := range 10 {
			s.saw(0, slot, 7)
			if slot < c.falls {
				s.saw(1, slot, 7-c.fall)
			} else {
				s.saw(1, slot, 7)
			}
		}
		s.saw(1, 10, c.now)
		s.wants(2, 10, c.want, c.why)
	}
}
