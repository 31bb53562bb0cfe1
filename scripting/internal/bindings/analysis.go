package bindings

import (
	"errors"
	"maps"
	"math"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

func init() {
	addFunctions([]Function{
		{"analysis.f", "ratio[, exponent]", "Returns the paper's F: the SINR, as a plain factor, when every cell of an endless hexagonal grid holds one link. The ratio is the cell's radius over the link's length. The path-loss exponent is above 2, and 3.4 if left out.", nil, analysisF},
		{"analysis.f_inverse", "sinr[, exponent]", `Returns the ratio at which F has that SINR, which is a plain factor or text such as "6dB".`, nil, analysisFInverse},
		{"analysis.g", "ratio[, exponent]", "Returns the paper's G: the bit/s/Hz per square metre that the grid of analysis.f carries with links of 1 m.", nil, analysisG},
		{"analysis.best", "[exponent]", "Returns the peak of G, as a table with ratio, g and sinr_db.", nil, analysisBest},
		{"analysis.optimum", "", "Returns the grid that carries the most within a limit on energy, or nil if there is none. It is a table with ratio, power_dbm, sinr_db, rate_bps_per_hz_m2 and energy_per_bit_j.", reflect.TypeFor[optimumSettings](), analysisOptimum},
		{"analysis.curve", "", "Returns a list of optima as analysis.optimum gives them, evenly spaced in energy from the cheapest to the fastest. It has one item if those are the same, and none if min_sinr cannot be met.", reflect.TypeFor[curveSettings](), analysisCurve},
		{"analysis.link", "", "Returns what power_control.optimal gives a link, or nil and the reason why it cannot be served. It is a table with power_dbm, target_dbm, sinr_db, rate_bps_per_hz_m2 and energy_per_bit_j.", reflect.TypeFor[linkSettings](), analysisLink},
		{"analysis.time_share", "", "Returns the schedule of a small network with the highest weighted sum of rates, or nil and the reason if there is none. It is a table with value, bound, rates_bps, and sets, each of which has share and powers_w.", reflect.TypeFor[analysis.TimeShare](), analysisTimeShare},
	})
}

// analysisSettings is what every problem needs. The defaults are the paper's table.
type analysisSettings struct {
	Exponent  float64         `name:"exponent" default:"3.4" range:"2..10" help:"path-loss exponent, above 2"`
	Bandwidth units.Frequency `name:"bandwidth" default:"2MHz" range:"1Hz..1000GHz" help:"width of the channel"`
	Circuit   units.Power     `name:"circuit" default:"1.25W" range:"0W..1000W" help:"what each of a link's two radios draws besides the amplifier"`
	Amplifier float64         `name:"amplifier" default:"10" range:"1..1000" help:"watts drawn for each watt radiated"`
}

func (s analysisSettings) consumption() analysis.Consumption {
	return analysis.Consumption{Bandwidth: s.Bandwidth, Circuit: 2 * s.Circuit, Amplifier: s.Amplifier}
}

type symmetricSettings struct {
	Distance units.Length `name:"distance" default:"1m" range:"1mm..1000km" help:"length of every link"`
	MinPower units.Power  `name:"min_power" default:"1mW" range:"-60dBm..60dBm" help:"lowest transmit power, which is the best since noise is neglected"`
	MinSINR  units.Ratio  `name:"min_sinr" default:"6dB" range:"-30dB..100dB" help:"lowest SINR"`
	MaxRatio float64      `name:"max_ratio" default:"4" range:"1..1000" help:"largest cell radius, over the link's length"`
	analysisSettings
}

type optimumSettings struct {
	EnergyLimit *units.Energy `name:"energy_limit" auto:"no limit" range:"0J.." help:"the most energy that a bit may cost"`
	symmetricSettings
}

type curveSettings struct {
	Points int `name:"points" default:"50" range:"2..10000" help:"number of limits on energy"`
	symmetricSettings
}

type linkSettings struct {
	Distance units.Length `name:"distance" required:"true" positional:"true" range:"1mm..1000km" help:"length of the link"`
	analysis.Constraints
	MaxPower units.Power `name:"max_power" default:"100mW" range:"-60dBm..60dBm" help:"highest transmit power"`
	analysis.Limits
	At1m  units.Ratio `name:"at_1m" default:"40dB" range:"0dB..200dB" help:"loss at 1 m and closer, as in loss.log_distance"`
	Noise units.Power `name:"noise" default:"-111dBm" range:"0W..30dBm" help:"a link whose target is not above this is not served"`
	analysisSettings
}

// lattice reads the last argument, an exponent that may be left out.
func (c call) lattice(i int) *analysis.Lattice {
	if n := c.L.GetTop(); n > i {
		c.Failf("got %d arguments; it takes at most %d", n, i)
	}
	settings := setting.Defaults[analysisSettings]()
	// An explicit nil is refused, being most likely a misspelt name.
	if c.L.GetTop() == i {
		settings.Exponent = c.Number(i, "exponent")
		c.Check(setting.Check(settings))
	}
	lattice, err := analysis.NewLattice(settings.Exponent)
	c.Check(err)
	return lattice
}

func (c call) cellRatio(i int) float64 {
	const highest = 1e6
	ratio := c.Number(i, "ratio")
	if ratio < analysis.MinRatio || ratio > highest {
		c.Failf("ratio: %v is not allowed; it must be from 1/√3, where an interferer stands on the destination, to %g", ratio, highest)
	}
	return ratio
}

// figures returns a table of results in which a misspelt key is an error.
func (c call) figures(values map[string]float64) lua.LValue {
	t, keys := c.L.CreateTable(0, len(values)), slices.Sorted(maps.Keys(values))
	for _, key := range keys {
		t.RawSetString(key, lua.LNumber(values[key]))
	}
	c.run.script.Strict(t, c.Name, "key", func() []string { return keys })
	return t
}

func analysisF(c call) int { return c.Give(lua.LNumber(c.lattice(2).F(c.cellRatio(1)))) }

func analysisG(c call) int { return c.Give(lua.LNumber(c.lattice(2).G(c.cellRatio(1)))) }

func analysisFInverse(c call) int {
	var sinr units.Ratio
	if c.L.Get(1).Type() == lua.LTString {
		c.Argument(1, "sinr", &sinr)
	} else {
		sinr = units.Ratio(c.Number(1, "sinr"))
		if sinr < 0 {
			c.Failf(`sinr: %v is not allowed; a number is a plain factor, and decibels are written like "-3dB"`, float64(sinr))
		}
	}
	return c.Give(lua.LNumber(c.lattice(2).FInverse(sinr)))
}

func analysisBest(c call) int {
	lattice := c.lattice(1)
	ratio := lattice.Best()
	return c.Give(c.figures(map[string]float64{"ratio": ratio, "g": lattice.G(ratio), "sinr_db": lattice.F(ratio).DB()}))
}

func (c call) tradeoff(s symmetricSettings) *analysis.Tradeoff {
	tradeoff, err := analysis.NewTradeoff(analysis.Symmetric{
		Consumption: s.consumption(), Exponent: s.Exponent, Distance: s.Distance,
		Power: s.MinPower, MinSINR: s.MinSINR, MaxRatio: s.MaxRatio,
	})
	c.Check(err)
	return tradeoff
}

func (c call) optimum(p analysis.Point) lua.LValue {
	return c.figures(map[string]float64{
		"ratio": p.Ratio, "power_dbm": p.Power.DBm(), "sinr_db": p.SINR.DB(),
		"rate_bps_per_hz_m2": p.RatePerArea, "energy_per_bit_j": float64(p.EnergyPerBit),
	})
}

func analysisOptimum(c call) int {
	var s optimumSettings
	c.Decode(&s)
	limit := units.Energy(math.Inf(1))
	if s.EnergyLimit != nil {
		limit = *s.EnergyLimit
	}
	point, ok := c.tradeoff(s.symmetricSettings).Optimum(limit)
	if !ok {
		return c.Give(lua.LNil)
	}
	return c.Give(c.optimum(point))
}

func analysisCurve(c call) int {
	var s curveSettings
	c.Decode(&s)
	return c.Give(interpreter.List(c.run.script, c.tradeoff(s.symmetricSettings).Curve(s.Points), c.optimum))
}

func analysisLink(c call) int {
	var s linkSettings
	c.Decode(&s)
	lattice, err := analysis.NewLattice(s.Exponent)
	c.Check(err)
	region, err := analysis.NewRegion(analysis.Radio{
		Limits: s.Limits, Consumption: s.consumption(), MaxPower: s.MaxPower, Noise: s.Noise, Exponent: s.Exponent,
	})
	c.Check(err)
	optimal, err := analysis.NewOptimal(region, s.Constraints)
	c.Check(err)
	link, reason := optimal.Link(units.Ratio(math.Pow(max(float64(s.Distance), 1), -s.Exponent)) / s.At1m)
	if reason != nil {
		return c.Give(lua.LNil, lua.LString(reason.Error()))
	}
	return c.Give(c.figures(map[string]float64{
		"power_dbm": link.Power.DBm(), "target_dbm": link.Target.DBm(), "sinr_db": link.SINR.DB(),
		"rate_bps_per_hz_m2": lattice.RatePerArea(s.Distance, link.SINR), "energy_per_bit_j": float64(link.EnergyPerBit),
	}))
}

func analysisTimeShare(c call) int {
	var s analysis.TimeShare
	c.Decode(&s)
	best, err := s.Solve(c.run.script.Context())
	if errors.Is(err, analysis.ErrNoSchedule) {
		return c.Give(lua.LNil, lua.LString(err.Error()))
	}
	c.Check(err)
	t := c.run.numbers([]string{"value", "bound"}, best.Value, best.Bound)
	t.RawSetString("rates_bps", interpreter.List(c.run.script, best.Rates, func(x units.Rate) lua.LValue { return lua.LNumber(x) }))
	t.RawSetString("sets", interpreter.List(c.run.script, best.Sets, func(set analysis.TimeShareSet) lua.LValue {
		item := c.run.numbers([]string{"share"}, set.Share)
		item.RawSetString("powers_w", interpreter.List(c.run.script, set.Powers, func(x units.Power) lua.LValue { return lua.LNumber(x) }))
		return item
	}))
	c.run.script.Strict(t, c.Name, "key", func() []string { return interpreter.Keys(t) })
	return c.Give(t)
}
