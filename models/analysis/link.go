package analysis

import (
	"errors"
	"fmt"

	"github.com/airtime/airtime/models/units"
)

// Limits bound every link, whatever the rule. The defaults are the paper's table.
type Limits struct {
	MinPower  units.Power  `name:"min_power" default:"1mW" range:"-60dBm..60dBm" help:"lowest transmit power"`
	MinTarget units.Power  `name:"min_target" default:"-80dBm" range:"-200dBm..30dBm" help:"lowest target interference"`
	MaxTarget units.Power  `name:"max_target" default:"-45dBm" range:"-200dBm..30dBm" help:"highest target interference"`
	MinSINR   units.Ratio  `name:"min_sinr" default:"6dB" range:"-30dB..100dB" help:"a link that cannot reach this SINR is not served"`
	MaxSINR   units.Ratio  `name:"max_sinr" default:"30dB" range:"-30dB..100dB" help:"highest SINR that a link can use"`
	SINR      *units.Ratio `name:"sinr" auto:"the SINR at which G is highest" range:"-30dB..100dB" help:"the best SINR, which links come as near to as the limits allow"`
}

// Validate checks that no range is empty.
func (l Limits) Validate() error {
	switch {
	case !positive(l.MinPower) || !positive(l.MinTarget) || !positive(l.MaxTarget) ||
		!positive(l.MinSINR) || !positive(l.MaxSINR) || l.SINR != nil && !positive(*l.SINR):
		return errors.New("every limit on power, target and SINR must be finite and above 0")
	case l.MinTarget > l.MaxTarget*(1+rounding):
		return fmt.Errorf("min_target, %v, is above max_target, %v", l.MinTarget, l.MaxTarget)
	case l.MinSINR > l.MaxSINR:
		return fmt.Errorf("min_sinr, %v, is above max_sinr, %v", l.MinSINR, l.MaxSINR)
	}
	return nil
}

// rounding is the relative slack that lets a value meet a limit that it equals on paper.
const rounding = 1e-12

// Radio is what the links of a network have in common.
type Radio struct {
	Limits
	Consumption
	MaxPower, Noise units.Power
	// Exponent is that of the path loss.
	Exponent float64
}

// Link is how one link is operated.
type Link struct {
	Power, Target units.Power
	// SINR is the signal over the target, but at most MaxSINR.
	SINR units.Ratio
	// EnergyLimit is the most that a bit may cost, or 0 if there is no limit.
	EnergyPerBit, EnergyLimit units.Energy
}

// The reasons why a link cannot be served.
var (
	ErrTooWeak   = errors.New("the link cannot reach min_sinr within the limits on power and target")
	ErrNoise     = errors.New("the link's target is not above the noise")
	ErrTooCostly = errors.New("the link cannot meet energy_limit")
)

// Region is the powers and targets that links may have.
type Region struct {
	radio Radio
	best  units.Ratio
}

// NewRegion checks the radio, and finds the best SINR.
func NewRegion(r Radio) (*Region, error) {
	lattice, err := NewLattice(r.Exponent)
	if err := errors.Join(err, r.Validate(), r.check()); err != nil {
		return nil, err
	}
	if !positive(r.MaxPower) || r.MinPower > r.MaxPower*(1+rounding) {
		return nil, fmt.Errorf("min_power, %v, is above the radio's power, %v", r.MinPower, r.MaxPower)
	}
	if !(r.Noise < r.MaxTarget) {
		return nil, fmt.Errorf("max_target, %v, is not above the noise, %v, so no link can be served", r.MaxTarget, r.Noise)
	}
	best := lattice.F(lattice.Best())
	if r.SINR != nil {
		best = *r.SINR
	}
	return &Region{r, clamp(best, r.lowestSINR(), r.MaxSINR)}, nil
}

// lowestSINR lies slightly above MinSINR, so that whoever works out the SINR again
// from the power and the target does not find it just short.
func (l Limits) lowestSINR() units.Ratio { return min(l.MinSINR*(1+rounding), l.MaxSINR) }

// BestSINR is the SINR within the limits that gives the highest rate per area,
// or the one that was set in its place.
func (r *Region) BestSINR() units.Ratio { return r.best }

// Link returns a link's operation at a power and a target, once each has been
// brought within its limits. A link so short that it would exceed MaxSINR gains
// nothing from the excess, so its target is raised, as far as MaxTarget.
func (r *Region) Link(gain units.Ratio, power, target units.Power) (Link, error) {
	radio := &r.radio
	power = clamp(power, radio.MinPower, radio.MaxPower)
	signal := power.Times(gain)
	target = clamp(max(target, signal/units.Power(radio.MaxSINR)), radio.MinTarget, radio.MaxTarget)
	sinr := min(units.Ratio(signal/target), radio.MaxSINR)
	switch {
	case !(sinr >= radio.MinSINR*(1-rounding)):
		return Link{}, ErrTooWeak
	case target <= radio.Noise:
		return Link{}, ErrNoise
	}
	return Link{Power: power, Target: target, SINR: sinr, EnergyPerBit: radio.EnergyPerBit(power, sinr)}, nil
}
