package ratecontrol

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// BestMean takes the rate that would have carried the most over a link's recent
// frames, given their SINRs: the r that maximises r · P(SINR suffices for r). It
// starts at the lowest rate.
type BestMean struct {
	History int `name:"history" default:"50" range:"1..10000" help:"frames of each link that it remembers"`
}

// New implements Model.
func (b BestMean) New(phy radio.PHY) (Control, error) {
	return &bestMean{BestMean: b, phy: phy}, nil
}

type bestMean struct {
	BestMean
	phy   radio.PHY
	peers peers[history]
}

// history holds, for each recent frame of a link, the highest rate at which it
// would have arrived.
type history struct {
	window[units.Rate]
	best units.Rate
}

func (b *bestMean) Rate(peer int) units.Rate {
	if h := b.peers.of(peer); h.best > 0 {
		return h.best
	}
	return b.phy.Profile().Rates[0]
}

func (b *bestMean) Report(peer int, o Outcome) {
	b.peers.of(peer).add(b.limit(o), b.History)
}

// limit returns the highest rate at which a frame would have arrived.
func (b *bestMean) limit(o Outcome) units.Rate {
	profile := b.phy.Profile()
	if o.Acked || profile.FreeAcks {
		return b.phy.RateAt(o.SINR)
	}
	// A missing ACK tells only that this rate failed. To suppose that every rate
	// would have failed would leave the choice stuck where it is.
	if i, _ := slices.BinarySearch(profile.Rates, o.Rate); i > 0 {
		return profile.Rates[i-1]
	}
	return 0
}

func (h *history) add(rate units.Rate, length int) {
	if !h.window.add(rate, length) {
		return
	}
	// The bits of numbers from 0 up are in their order, and compare without a branch.
	var most, best uint64
	arrivals := float64(len(h.sorted))
	for _, r := range h.sorted {
		bits, carried := math.Float64bits(float64(r)), math.Float64bits(float64(r)*arrivals)
		if carried > most {
			most, best = carried, bits
		}
		arrivals--
	}
	h.best = units.Rate(math.Float64frombits(best))
}
