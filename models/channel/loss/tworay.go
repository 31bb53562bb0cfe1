package loss

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// TwoRay is free space up to the crossover distance 4π·ht·hr/λ, and beyond it the
// fourth-power law of a direct ray and one reflected by flat ground at z = 0
// (Rappaport, Wireless Communications).
type TwoRay struct {
	Friis
	Height         units.Length  `name:"height" default:"1.5m" range:"0m..100000m" help:"height of an antenna above its node's z; the ground is at z = 0, and an antenna on or below it has no signal"`
	LosslessWithin *units.Length `name:"lossless_within" auto:"nowhere" range:"0m.." help:"no loss at all up to this distance; only for comparisons with ns-3, which has 0.5 m"`
}

// New implements Model.
func (t TwoRay) New(*engine.Sim, int) (Propagation, error) {
	return &twoRay{t.freeSpace(), float64(t.Height), float64(t.SystemLoss), losslessSquare(t.LosslessWithin)}, nil
}

// losslessSquare returns the squared distance up to which nothing is lost.
func losslessSquare(within *units.Length) float64 {
	if within == nil {
		return -1
	}
	return float64(*within * *within)
}

type twoRay struct {
	free                         freeSpace
	height, systemLoss, lossless float64
}

// ByLink is true because links of one length differ by the heights of their ends.
// A medium that sums by region knows no heights, and would be wrong by many dB.
func (*twoRay) ByLink() bool { return true }

func (t *twoRay) Attenuate(from Site, sites []Site, gains []units.Ratio) {
	sender := max(from.Z+t.height, 0)
	for i := range sites {
		square := from.DistanceSquared(sites[i].Point)
		heights := sender * max(sites[i].Z+t.height, 0)
		switch {
		case square <= t.lossless:
		case heights == 0:
			gains[i] = 0
		default:
			// The two laws meet at the crossover, so the lesser is the one that applies.
			ground := heights / square
			gains[i] *= units.Ratio(min(t.free.gain(square), ground*ground/t.systemLoss))
		}
	}
}
