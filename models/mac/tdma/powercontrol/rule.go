package powercontrol

import (
	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
)

// rule makes a Control of a function.
type rule func(from, to int, gain units.Ratio) (analysis.Link, error)

func (r rule) Assign(from, to int, gain units.Ratio) (Assignment, bool) {
	link, err := r(from, to, gain)
	return Assignment{link.Power, link.Target, link.EnergyPerBit, link.EnergyLimit}, err == nil
}

func (c Conditions) region(limits analysis.Limits) (*analysis.Region, error) {
	return analysis.NewRegion(analysis.Radio{
		Limits:      limits,
		Consumption: analysis.Consumption{Bandwidth: c.Bandwidth, Circuit: c.Circuit, Amplifier: c.Amplifier},
		MaxPower:    c.MaxPower,
		Noise:       c.Noise,
		Exponent:    c.Exponent,
	})
}
