package loss

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Rayleigh is fading without a line of sight: a frame's power is exponential.
type Rayleigh struct{}

// New implements Model. It always fails: fading belongs in a Chain.
func (r Rayleigh) New(*engine.Sim, int) (Propagation, error) { return nil, noPathLoss(r) }

func (Rayleigh) name() string { return "loss.rayleigh" }

func (Rayleigh) drawFrom(random *engine.Stream) Propagation {
	return fader{random, func(d draws, _ float64) float64 { return -math.Log(d.uniform(0)) }}
}

// Rician is fading with a steady ray among the scattered ones (Rice, 1948).
type Rician struct {
	K units.Ratio `name:"k" positional:"true" default:"6dB" range:"-60dB..60dB" help:"power of the steady ray over that of the scattered ones"`
}

// New implements Model. It always fails: fading belongs in a Chain.
func (r Rician) New(*engine.Sim, int) (Propagation, error) { return nil, noPathLoss(r) }

func (Rician) name() string { return "loss.rician" }

func (r Rician) drawFrom(random *engine.Stream) Propagation {
	steady, total := math.Sqrt(float64(r.K)), float64(r.K)+1
	return fader{random, func(d draws, _ float64) float64 {
		scattered := math.Sqrt(-math.Log(d.uniform(0)))
		sin, cos := math.Sincos(2 * math.Pi * d.uniform(1))
		x, y := steady+scattered*cos, scattered*sin
		return (x*x + y*y) / total
	}}
}

// fader is block fading: one factor for each frame at each receiver.
type fader struct {
	random *engine.Stream
	factor func(d draws, squaredDistance float64) float64
}

func (fader) Attenuate(Site, []Site, []units.Ratio) {}

func (f fader) Fade(from Site, frame uint64, sites []Site, gains []units.Ratio) {
	if from.Node == 0 {
		return
	}
	for i := range sites {
		if to := &sites[i]; to.Node != 0 && gains[i] != 0 {
			d := draws{f.random, uint64(from.Node)<<40 + frame, uint64(to.Node) << 32}
			gains[i] *= units.Ratio(f.factor(d, from.DistanceSquared(to.Point)))
		}
	}
}

// draws are the random numbers that belong to one frame at one receiver.
type draws struct {
	random          *engine.Stream
	frame, receiver uint64
}

func (d draws) uniform(nth uint64) float64 { return d.random.Keyed(d.frame, d.receiver+nth) }
