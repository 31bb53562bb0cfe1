package timeshare

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/models/units"
)

// maxLinks is about where the search, which is exponential, stops being of use.
const maxLinks = 24

// Problem is a network whose weighted sum of rates is to be as high as possible. A
// sleeping radio draws nothing.
type Problem struct {
	Bandwidth units.Frequency
	// While a link sends, its two radios draw Circuit, and Amplifier times the power.
	Circuit   units.Power
	Amplifier float64

	Links []Link
	// Gains[i][j] is from the source of link i to the destination of j.
	Gains [][]units.Ratio
	Noise units.Power
	// A link carries nothing below MinSINR, and no more above MaxSINR.
	MinSINR, MaxSINR units.Ratio
}

// Link is a source and a destination. A node is in one transmission at a time.
type Link struct {
	From, To int
	Powers   []units.Power
	Weight   float64
	// These bound the link's means over time. A limit of 0 is none.
	MinRate, MaxRate units.Rate
	EnergyLimit      units.Energy
}

// Solution is a best schedule.
type Solution struct {
	// Value is its weighted sum of rates. Bound, which comes from the dual program, is
	// a sum that no schedule exceeds. They differ only by rounding.
	Value, Bound float64
	Rates        []units.Rate
	Sets         []Set
}

// Set is links that send together for a share of the time.
type Set struct {
	Share float64
	// Powers is by link, and 0 for one that is silent.
	Powers []units.Power
}

// ErrInfeasible says that the problem has no solution.
var ErrInfeasible = errors.New("no schedule gives every link its min_rate within the limits")

func (p *Problem) validate() error {
	n := len(p.Links)
	switch {
	case n > maxLinks:
		return fmt.Errorf("%d links are too many for an exact solution; the most is %d", n, maxLinks)
	case len(p.Gains) != n:
		return fmt.Errorf("%d links need %[1]d rows of gains, not %d", n, len(p.Gains))
	case !positive(p.Bandwidth) || !positive(p.Noise) || !notNegative(p.Circuit) || !notNegative(p.Amplifier):
		return errors.New("the bandwidth and the noise must be above 0, and the circuit's and the amplifier's draw not negative")
	case !notNegative(p.MinSINR) || !positive(p.MaxSINR) || p.MinSINR > p.MaxSINR:
		return fmt.Errorf("min_sinr, %v, and max_sinr, %v, must be finite and in order", p.MinSINR, p.MaxSINR)
	}
	for i, l := range p.Links {
		switch {
		case len(p.Gains[i]) != n || !all(p.Gains[i], notNegative):
			return fmt.Errorf("row %d of the gains must have %d finite numbers, none negative", i+1, n)
		case len(l.Powers) == 0 || !all(l.Powers, positive):
			return fmt.Errorf("link %d needs at least one power, and each must be finite and above 0", i+1)
		case !notNegative(l.Weight) || !notNegative(l.MinRate) || !notNegative(l.MaxRate) || !notNegative(l.EnergyLimit):
			return fmt.Errorf("the weight and the limits of link %d must be finite and not negative", i+1)
		}
	}
	return nil
}

func positive[T ~float64](x T) bool    { return x > 0 && x <= math.MaxFloat64 }
func notNegative[T ~float64](x T) bool { return x == 0 || positive(x) }

func all[T any](list []T, ok func(T) bool) bool {
	for _, x := range list {
		if !ok(x) {
			return false
		}
	}
	return true
}

// slack is that of radio.shannon, so that every set which it receives is offered.
const slack = 1 - 1e-6

// bits returns the rate in bit/s/Hz.
func (p *Problem) bits(signal, interference float64) float64 {
	sinr := signal / interference
	if sinr < float64(p.MinSINR)*slack {
		return 0
	}
	return math.Log2(1 + min(max(sinr, float64(p.MinSINR)), float64(p.MaxSINR)))
}

// bitsIn returns the rate of a link in a set.
func (p *Problem) bitsIn(powers []units.Power, link int) float64 {
	interference := p.Noise
	for i, power := range powers {
		if i != link {
			interference += power.Times(p.Gains[i][link])
		}
	}
	return p.bits(float64(powers[link].Times(p.Gains[link][link])), float64(interference))
}

// breakEven returns the bit/s/Hz at which a link that sends with a power just meets
// its energy limit.
func (p *Problem) breakEven(link int, power units.Power) float64 {
	limit := p.Links[link].EnergyLimit
	if limit == 0 || power == 0 {
		return 0
	}
	return (float64(p.Circuit) + p.Amplifier*float64(power)) / (float64(limit) * float64(p.Bandwidth))
}
