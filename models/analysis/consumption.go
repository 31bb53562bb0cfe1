package analysis

import (
	"errors"
	"math"

	"github.com/airtime/airtime/models/units"
)

// Consumption is what a link spends to send.
type Consumption struct {
	Bandwidth units.Frequency
	// Circuit is what both ends draw together, 2Γ_c, and Amplifier the watts drawn
	// for each watt radiated, g_a.
	Circuit   units.Power
	Amplifier float64
}

// EnergyPerBit is the power that a link draws over its rate (C4-6). The rate includes
// the bandwidth, so that the result is in joules.
func (c Consumption) EnergyPerBit(power units.Power, sinr units.Ratio) units.Energy {
	return units.Energy(c.draw(power) / (float64(c.Bandwidth) * shannon(sinr)))
}

func (c Consumption) draw(power units.Power) float64 {
	return float64(c.Circuit) + c.Amplifier*float64(power)
}

func (c Consumption) check() error {
	if !positive(c.Bandwidth) || !(c.Circuit >= 0) || !(c.Amplifier >= 0) || math.IsInf(c.draw(1), 0) {
		return errors.New("the bandwidth must be above 0, and the circuit's and the amplifier's draw finite and not negative")
	}
	return nil
}

func positive[T ~float64](x T) bool { return x > 0 && x <= math.MaxFloat64 }
