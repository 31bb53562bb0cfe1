package powercontrol

import (
	"errors"
	"math"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
)

// MaxPower sends at full power, with the target that comes nearest to the best SINR.
type MaxPower struct{ analysis.Limits }

// New implements Model.
func (m MaxPower) New(c Conditions) (Control, error) {
	region, err := c.region(m.Limits)
	if err != nil {
		return nil, err
	}
	return rule(func(_, _ int, gain units.Ratio) (analysis.Link, error) {
		return region.Link(gain, c.MaxPower, c.MaxPower.Times(gain/region.BestSINR()))
	}), nil
}

// MinTarget takes the lowest target, with the power that comes nearest to the best SINR.
type MinTarget struct{ analysis.Limits }

// New implements Model.
func (m MinTarget) New(c Conditions) (Control, error) {
	region, err := c.region(m.Limits)
	if err != nil {
		return nil, err
	}
	return rule(func(_, _ int, gain units.Ratio) (analysis.Link, error) {
		return region.Link(gain, m.MinTarget.Times(region.BestSINR()/gain), m.MinTarget)
	}), nil
}

// Arbitrary draws each link's power, uniformly in dB, from those at which the best
// SINR has an allowed target. If there are none it comes as near as it can.
type Arbitrary struct{ analysis.Limits }

// New implements Model.
func (a Arbitrary) New(c Conditions) (Control, error) {
	region, err := c.region(a.Limits)
	if err != nil {
		return nil, err
	}
	if c.Random == nil {
		return nil, errors.New("arbitrary powers need a random stream")
	}
	return rule(func(from, to int, gain units.Ratio) (analysis.Link, error) {
		powerFor := func(target units.Power) units.Power {
			return min(max(target.Times(region.BestSINR()/gain), a.MinPower), c.MaxPower)
		}
		low, high := powerFor(a.MinTarget), powerFor(a.MaxTarget)
		power := low * units.Power(math.Pow(float64(high/low), c.Random.Keyed(uint64(from), uint64(to))))
		return region.Link(gain, power, power.Times(gain/region.BestSINR()))
	}), nil
}
