package loss

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Range is the disc model: one loss up to a distance, and no signal beyond.
type Range struct {
	Distance units.Length `name:"distance" positional:"true" default:"250m" range:"0m.." help:"beyond it a signal is neither received nor sensed, and does not interfere"`
	Loss     units.Ratio  `name:"loss" default:"0dB" range:"0dB..500dB" help:"loss up to that distance"`
}

// New implements Model.
func (r Range) New(*engine.Sim, int) (Propagation, error) {
	// The slack keeps in range all the nodes of a grid whose spacing is the distance,
	// however their coordinates were rounded.
	return disc{float64(r.Distance*r.Distance) * (1 + 1e-9), 1 / r.Loss}, nil
}

type disc struct {
	square float64
	gain   units.Ratio
}

func (d disc) Attenuate(from Site, sites []Site, gains []units.Ratio) {
	for i := range sites {
		if from.DistanceSquared(sites[i].Point) <= d.square {
			gains[i] *= d.gain
		} else {
			gains[i] = 0
		}
	}
}
