package loss

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// ThreeSlope is a log-distance loss whose exponent changes at two distances,
// without a jump. The defaults are ns-3's.
type ThreeSlope struct {
	At1m           units.Ratio   `name:"at_1m" default:"46.6777dB" range:"0dB..200dB" help:"loss at 1 m and closer; the default is free space at 5.15 GHz"`
	NearExponent   float64       `name:"near_exponent" default:"1.9" range:"0..10" help:"path-loss exponent from 1 m"`
	MiddleExponent float64       `name:"middle_exponent" default:"3.8" range:"0..10" help:"path-loss exponent from middle_from"`
	FarExponent    float64       `name:"far_exponent" default:"3.8" range:"0..10" help:"path-loss exponent from far_from"`
	MiddleFrom     units.Length  `name:"middle_from" default:"200m" range:"1m..1000000000m" help:"distance at which the second slope begins"`
	FarFrom        units.Length  `name:"far_from" default:"500m" range:"1m..1000000000m" help:"distance at which the third slope begins"`
	LosslessWithin *units.Length `name:"lossless_within" auto:"nowhere" range:"0m.." help:"no loss at all up to this distance; only for comparisons with ns-3, which has none below 1 m"`
}

// Validate checks that the slopes are in order.
func (t ThreeSlope) Validate() error { return inOrder(t.MiddleFrom, t.FarFrom) }

func inOrder(middleFrom, farFrom units.Length) error {
	if middleFrom > farFrom {
		return fmt.Errorf("middle_from (%g m) exceeds far_from (%g m)", middleFrom, farFrom)
	}
	return nil
}

// New implements Model.
func (t ThreeSlope) New(*engine.Sim, int) (Propagation, error) {
	p := &threeSlope{lossless: losslessSquare(t.LosslessWithin)}
	p.near = slope{1, 1 / float64(t.At1m), -t.NearExponent / 2}
	p.middle = p.near.bend(t.MiddleFrom, t.MiddleExponent)
	p.far = p.middle.bend(t.FarFrom, t.FarExponent)
	return p, nil
}

// slope is a power law in the squared distance, which has a given gain at its start.
type slope struct{ start, gain, power float64 }

func (s slope) at(square float64) float64 {
	return s.gain * math.Exp(s.power*math.Log(square/s.start))
}

func (s slope) bend(from units.Length, exponent float64) slope {
	start := float64(from * from)
	return slope{start, s.at(start), -exponent / 2}
}

type threeSlope struct {
	near, middle, far slope
	lossless          float64
}

func (p *threeSlope) Attenuate(from Site, sites []Site, gains []units.Ratio) {
	for i := range sites {
		switch square := from.DistanceSquared(sites[i].Point); {
		case square <= p.lossless:
		case square < p.middle.start:
			gains[i] *= units.Ratio(p.near.at(max(square, 1)))
		case square < p.far.start:
			gains[i] *= units.Ratio(p.middle.at(square))
		default:
			gains[i] *= units.Ratio(p.far.at(square))
		}
	}
}
