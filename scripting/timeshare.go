package scripting

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/timeshare"
)

type timeShareSettings struct {
	Links     []sharedLink    `name:"links" required:"true" help:"up to 24 tables of from, to, powers (a list), and optionally weight (1), min_rate, max_rate and energy_limit (for a bit)"`
	Gains     [][]float64     `name:"gains" required:"true" help:"gains[i][j] is the plain factor from the source of link i to the destination of j"`
	Noise     units.Power     `name:"noise" default:"-111dBm" range:"-200dBm..30dBm" help:"noise at every destination"`
	MinSINR   units.Ratio     `name:"min_sinr" default:"6dB" range:"-30dB..100dB" help:"SINR below which a link carries nothing"`
	MaxSINR   units.Ratio     `name:"max_sinr" default:"30dB" range:"-30dB..100dB" help:"SINR above which the rate rises no further"`
	Bandwidth units.Frequency `name:"bandwidth" default:"2MHz" range:"1Hz..1000GHz" help:"width of the channel"`
	Circuit   units.Power     `name:"circuit" default:"1.25W" range:"0W..1000W" help:"what each of a link's two radios draws besides the amplifier, while the link sends"`
	Amplifier float64         `name:"amplifier" default:"10" range:"1..1000" help:"watts drawn for each watt radiated"`
}

type sharedLink struct {
	From        int           `name:"from" required:"true" help:"the source, or its id"`
	To          int           `name:"to" required:"true" help:"the destination, or its id"`
	Powers      []units.Power `name:"powers" required:"true" help:"the powers at which it may send"`
	Weight      float64       `name:"weight" default:"1" range:"0.." help:"what each of its bits counts for"`
	MinRate     units.Rate    `name:"min_rate" default:"0bps" range:"0bps.." help:"its least mean rate"`
	MaxRate     *units.Rate   `name:"max_rate" auto:"no limit" range:"1bps.." help:"its highest mean rate"`
	EnergyLimit *units.Energy `name:"energy_limit" auto:"no limit" range:"1e-15J.." help:"the most that its bits may cost on average"`
}

func (s timeShareSettings) problem() *timeshare.Problem {
	p := &timeshare.Problem{
		Consumption: analysis.Consumption{Bandwidth: s.Bandwidth, Circuit: 2 * s.Circuit, Amplifier: s.Amplifier},
		Noise:       s.Noise, MinSINR: s.MinSINR, MaxSINR: s.MaxSINR, Gains: make([][]units.Ratio, len(s.Gains)),
	}
	for _, l := range s.Links {
		p.Links = append(p.Links, timeshare.Link{
			From: l.From, To: l.To, Powers: l.Powers, Weight: l.Weight,
			MinRate: l.MinRate, MaxRate: orZero(l.MaxRate), EnergyLimit: orZero(l.EnergyLimit),
		})
	}
	for i, row := range s.Gains {
		for _, gain := range row {
			p.Gains[i] = append(p.Gains[i], units.Ratio(gain))
		}
	}
	return p
}

func (r *run) analysisTimeShare(c call) int {
	var s timeShareSettings
	c.decode(&s)
	best, err := s.problem().Solve(r.ctx)
	if errors.Is(err, timeshare.ErrInfeasible) {
		return c.give(lua.LNil, lua.LString(err.Error()))
	}
	c.check(err)
	t := r.numbers([]string{"value", "bound"}, best.Value, best.Bound)
	t.RawSetString("rates_bps", listOf(r, best.Rates, func(x units.Rate) lua.LValue { return lua.LNumber(x) }))
	t.RawSetString("sets", listOf(r, best.Sets, func(set timeshare.Set) lua.LValue {
		item := r.numbers([]string{"share"}, set.Share)
		item.RawSetString("powers_w", listOf(r, set.Powers, func(x units.Power) lua.LValue { return lua.LNumber(x) }))
		return item
	}))
	r.strict(t, c.name, "key", func() []string { return keysOf(t) })
	return c.give(t)
}
