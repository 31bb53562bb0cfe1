package analysis

import (
	"context"

	"github.com/airtime/airtime/models/analysis/internal/timeshare"
	"github.com/airtime/airtime/models/units"
)

// TimeShare is a small network whose weighted sum of rates is to be as high as possible,
// with slots as short as one likes (C4-0e). A sleeping radio draws nothing.
type TimeShare struct {
	Links     []TimeShareLink `name:"links" required:"true" help:"up to 24 tables of from, to, powers (a list), and optionally weight (1), min_rate, max_rate and energy_limit (for a bit)"`
	Gains     [][]float64     `name:"gains" required:"true" help:"gains[i][j] is the plain factor from the source of link i to the destination of j"`
	Noise     units.Power     `name:"noise" default:"-111dBm" range:"-200dBm..30dBm" help:"noise at every destination"`
	MinSINR   units.Ratio     `name:"min_sinr" default:"6dB" range:"-30dB..100dB" help:"SINR below which a link carries nothing"`
	MaxSINR   units.Ratio     `name:"max_sinr" default:"30dB" range:"-30dB..100dB" help:"SINR above which the rate rises no further"`
	Bandwidth units.Frequency `name:"bandwidth" default:"2MHz" range:"1Hz..1000GHz" help:"width of the channel"`
	Circuit   units.Power     `name:"circuit" default:"1.25W" range:"0W..1000W" help:"what each of a link's two radios draws besides the amplifier, while the link sends"`
	Amplifier float64         `name:"amplifier" default:"10" range:"1..1000" help:"watts drawn for each watt radiated"`
}

// TimeShareLink is a source and a destination. A node is in one transmission at a time.
type TimeShareLink struct {
	From        int           `name:"from" required:"true" help:"the source, or its id"`
	To          int           `name:"to" required:"true" help:"the destination, or its id"`
	Powers      []units.Power `name:"powers" required:"true" help:"the powers at which it may send"`
	Weight      float64       `name:"weight" default:"1" range:"0.." help:"what each of its bits counts for"`
	MinRate     units.Rate    `name:"min_rate" default:"0bps" range:"0bps.." help:"its least mean rate"`
	MaxRate     *units.Rate   `name:"max_rate" auto:"no limit" range:"1bps.." help:"its highest mean rate"`
	EnergyLimit *units.Energy `name:"energy_limit" auto:"no limit" range:"1e-15J.." help:"the most that its bits may cost on average"`
}

// TimeShareSolution is a best schedule. Value is its weighted sum of rates, Bound a sum
// that no schedule exceeds, Rates each link's mean rate, and Sets the schedule itself.
type TimeShareSolution = timeshare.Solution

// TimeShareSet is links that send together for a Share of the time. Powers is by link,
// and 0 for one that is silent.
type TimeShareSet = timeshare.Set

// ErrNoSchedule says that the links' least rates cannot all be met.
var ErrNoSchedule = timeshare.ErrInfeasible

// Solve returns a best schedule, or ErrNoSchedule. It checks the answer against the limits
// and the bound, and returns an error in place of an inexact one.
func (s TimeShare) Solve(ctx context.Context) (TimeShareSolution, error) {
	p := &timeshare.Problem{
		Bandwidth: s.Bandwidth, Circuit: 2 * s.Circuit, Amplifier: s.Amplifier,
		Noise: s.Noise, MinSINR: s.MinSINR, MaxSINR: s.MaxSINR, Gains: make([][]units.Ratio, len(s.Gains)),
	}
	for _, l := range s.Links {
		link := timeshare.Link{From: l.From, To: l.To, Powers: l.Powers, Weight: l.Weight, MinRate: l.MinRate}
		if l.MaxRate != nil {
			link.MaxRate = *l.MaxRate
		}
		if l.EnergyLimit != nil {
			link.EnergyLimit = *l.EnergyLimit
		}
		p.Links = append(p.Links, link)
	}
	for i, row := range s.Gains {
		for _, gain := range row {
			p.Gains[i] = append(p.Gains[i], units.Ratio(gain))
		}
	}
	return p.Solve(ctx)
}
