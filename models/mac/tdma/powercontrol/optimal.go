package powercontrol

import (
	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
)

// Optimal is the paper's rule: the highest rate per area that the limit on energy
// allows, with the same product of power and target on every link (C4-18b).
type Optimal struct {
	analysis.Constraints
	analysis.Limits
}

// New implements Model.
func (o Optimal) New(c Conditions) (Control, error) {
	region, err := c.region(o.Limits)
	if err != nil {
		return nil, err
	}
	optimal, err := analysis.NewOptimal(region, o.Constraints)
	if err != nil {
		return nil, err
	}
	return rule(func(_, _ int, gain units.Ratio) (analysis.Link, error) { return optimal.Link(gain) }), nil
}
