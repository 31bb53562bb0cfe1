package analysis

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/models/units"
)

// Constraints are those of the paper's power control (C4-18b).
type Constraints struct {
	Theta       float64       `name:"theta" default:"inf" range:"1..inf" help:"a link may spend this many times its least energy per bit"`
	Lambda      *units.Ratio  `name:"lambda" auto:"the highest power times min_target" range:"-260dB..90dB" help:"the product of power and target, in dB above 1 mW²"`
	EnergyLimit *units.Energy `name:"energy_limit" auto:"no limit" range:"1e-18J.." help:"the most energy that a bit may cost on any link; a link that cannot meet it is not served"`
}

// Optimal finds each link's power and target with the highest rate per area (C4-18b).
// Their product λ leaves one variable, the power. G has one peak and the energy per bit one
// trough along it, so the answer is the allowed power that is nearest to that of the best SINR.
type Optimal struct {
	region *Region
	theta  float64
	// lambda is in W², and energyLimit infinite if there is none.
	lambda      float64
	energyLimit units.Energy
	// From low to high, both the power and the target are within their limits.
	low, high float64
}

// NewOptimal returns the solver, or an error if no link could meet the constraints.
func NewOptimal(region *Region, c Constraints) (*Optimal, error) {
	const squareMilliwatt = float64(units.Milliwatt * units.Milliwatt)
	r := &region.radio
	o := &Optimal{region: region, theta: c.Theta, lambda: float64(r.MaxPower * r.MinTarget), energyLimit: units.Energy(math.Inf(1))}
	if c.Lambda != nil {
		o.lambda = float64(*c.Lambda) * squareMilliwatt
	}
	if c.EnergyLimit != nil {
		o.energyLimit = *c.EnergyLimit
	}
	if !(o.theta >= 1 && o.energyLimit > 0) {
		return nil, errors.New("theta must be 1 or more, and energy_limit above 0")
	}
	o.low = max(float64(r.MinPower), o.lambda/float64(r.MaxTarget))
	o.high = min(float64(r.MaxPower), o.lambda/float64(r.MinTarget))
	if !(o.low <= o.high*(1+rounding)) {
		product := func(a, b units.Power) units.Ratio { return units.Ratio(float64(a*b) / squareMilliwatt) }
		return nil, fmt.Errorf("lambda, %v, is not the product of any allowed power and target; those run from %v to %v",
			*c.Lambda, product(r.MinPower, r.MinTarget), product(r.MaxPower, r.MaxTarget))
	}
	return o, nil
}

// Link returns the operation of a link with that path gain, or why it cannot be served.
func (o *Optimal) Link(gain units.Ratio) (Link, error) {
	r := &o.region.radio
	if !(gain > 0) {
		return Link{}, ErrTooWeak
	}
	// With the target at λ/power, the SINR is steepness · power².
	steepness := float64(gain) / o.lambda
	powerFor := func(sinr units.Ratio) float64 {
		return clamp(math.Sqrt(float64(sinr)/steepness), o.low, o.high)
	}
	power, limit := powerFor(o.region.best), o.energyLimit
	if !math.IsInf(o.theta, 1) || positive(limit) {
		cost := func(power float64) units.Energy {
			return r.EnergyPerBit(units.Power(power), min(units.Ratio(steepness*power*power), r.MaxSINR))
		}
		cheapest := r.cheapest(steepness, powerFor(r.lowestSINR()), powerFor(r.MaxSINR))
		least := cost(cheapest)
		if !math.IsInf(o.theta, 1) {
			limit = min(limit, units.Energy(o.theta)*least)
		}
		if least > 0 && least >= limit {
			power = cheapest // the trough is too flat for a search to find it again
		} else {
			power = boundary(func(power float64) float64 { return float64(cost(power) - limit) }, cheapest, power)
		}
	}
	link, err := o.region.Link(gain, units.Power(power), units.Power(o.lambda/power))
	switch {
	case err != nil:
		return Link{}, err
	case link.EnergyPerBit > o.energyLimit*(1+rounding):
		return Link{}, ErrTooCostly
	case positive(limit):
		// A scheduler compares the two, and rounding must not bar the link there.
		link.EnergyLimit = max(limit, link.EnergyPerBit)
	}
	return link, nil
}

// cheapest returns the power from low to high at which a bit costs least.
func (c Consumption) cheapest(steepness, low, high float64) float64 {
	// This has the sign of the derivative of the energy per bit (C4-6f), and changes it once.
	slope := func(power float64) float64 {
		sinr := steepness * power * power
		return c.Amplifier*power*((1+1/sinr)*math.Log1p(sinr)/2-1) - float64(c.Circuit)
	}
	if !(slope(low) <= 0) {
		return low
	}
	return boundary(slope, low, high)
}
