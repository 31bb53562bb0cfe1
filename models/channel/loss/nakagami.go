package loss

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Nakagami is fading in which a frame's power has a gamma distribution of shape m
// (Nakagami, 1960). The shape may change at two distances, as in ns-3.
type Nakagami struct {
	M          float64      `name:"m" positional:"true" default:"1.5" range:"0.5..10000" help:"shape: 1 is Rayleigh fading, and more is milder"`
	MiddleM    *float64     `name:"middle_m" auto:"m" range:"0.5..10000" help:"shape from middle_from"`
	FarM       *float64     `name:"far_m" auto:"middle_m" range:"0.5..10000" help:"shape from far_from"`
	MiddleFrom units.Length `name:"middle_from" default:"80m" range:"0m.." help:"distance at which middle_m begins"`
	FarFrom    units.Length `name:"far_from" default:"200m" range:"0m.." help:"distance at which far_m begins"`
}

// Validate checks that the distances are in order.
func (n Nakagami) Validate() error { return inOrder(n.MiddleFrom, n.FarFrom) }

// Warning tells of a distance at which nothing changes.
func (n Nakagami) Warning() string {
	switch {
	case n.MiddleM == nil && setting.Changed(n, "middle_from") != nil && n.MiddleFrom != n.FarFrom:
		return "middle_from has no effect without middle_m"
	case n.FarM == nil && setting.Changed(n, "far_from") != nil && n.MiddleFrom != n.FarFrom:
		return "far_from has no effect without far_m"
	}
	return ""
}

// New implements Model. It always fails: fading belongs in a Chain.
func (n Nakagami) New(*engine.Sim, int) (Propagation, error) { return nil, noPathLoss(n) }

func (Nakagami) name() string { return "loss.nakagami" }

func (n Nakagami) drawFrom(random *engine.Stream) Propagation {
	middleFrom, farFrom := float64(n.MiddleFrom*n.MiddleFrom), float64(n.FarFrom*n.FarFrom)
	return fader{random, func(d draws, square float64) float64 {
		m := n.M
		switch {
		case square >= farFrom && n.FarM != nil:
			m = *n.FarM
		case square >= middleFrom && n.MiddleM != nil:
			m = *n.MiddleM
		}
		return d.gamma(m) / m
	}}
}

// gamma returns a gamma variate of scale 1 (Marsaglia and Tsang, 2000). Gonum's
// needs a sequential source, not keyed draws.
func (d draws) gamma(shape float64) float64 {
	scale := 1.0
	if shape < 1 {
		scale = math.Pow(d.uniform(0), 1/shape)
		shape++
	}
	base := shape - 1.0/3
	spread := 1 / math.Sqrt(9*base)
	for nth := uint64(1); ; nth += 2 {
		x := normal(d.uniform(nth))
		v := 1 + spread*x
		if v <= 0 {
			continue
		}
		v *= v * v
		u, xx := d.uniform(nth+1), x*x
		if u < 1-0.0331*xx*xx || math.Log(u) < xx/2+base*(1-v+math.Log(v)) {
			return scale * base * v
		}
	}
}
