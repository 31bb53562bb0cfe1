package loss

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Shadowing is log-normal shadowing. Each pair of nodes has one draw, for both
// directions and the whole run.
type Shadowing struct {
	Sigma units.Ratio `name:"sigma" positional:"true" default:"8dB" range:"0dB..30dB" help:"standard deviation of a link's extra loss, which is normal in dB with a mean of 0"`
}

// New implements Model. It always fails: shadowing belongs in a Chain.
func (s Shadowing) New(*engine.Sim, int) (Propagation, error) { return nil, noPathLoss(s) }

func (Shadowing) name() string { return "loss.shadowing" }

func (s Shadowing) drawFrom(random *engine.Stream) Propagation {
	return shadows{random, math.Log(float64(s.Sigma))}
}

type shadows struct {
	random *engine.Stream
	sigma  float64 // of the gain's natural logarithm
}

func (shadows) ByLink() bool { return true }

func (s shadows) Attenuate(from Site, sites []Site, gains []units.Ratio) {
	for i := range sites {
		if low, high := min(from.Node, sites[i].Node), max(from.Node, sites[i].Node); low != 0 {
			gains[i] *= units.Ratio(math.Exp(s.sigma * normal(s.random.Keyed(uint64(low), uint64(high)))))
		}
	}
}

// normal returns the quantile of the standard normal distribution.
func normal(uniform float64) float64 { return math.Sqrt2 * math.Erfinv(2*uniform-1) }
