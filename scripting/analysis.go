package scripting

import (
	"maps"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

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
	EnergyLimit *units.Energy `name:"energy_limit" auto:"no limit" range:"0J.." help:"the most that a bit may cost"`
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
		c.failf("got %d arguments; it takes at most %d", n, i)
	}
	settings := setting.Defaults[analysisSettings]()
	// An explicit nil is refused, being most likely a misspelt name.
	if c.L.GetTop() == i {
		settings.Exponent = c.number(i, "exponent")
		c.check(setting.Check(settings))
	}
	lattice, err := analysis.NewLattice(settings.Exponent)
	c.check(err)
	return lattice
}

func (c call) cellRatio(i int) float64 {
	const highest = 1e6
	ratio := c.number(i, "ratio")
	if ratio < analysis.MinRatio || ratio > highest {
		c.failf("ratio: %v is not allowed; it must be from 1/√3, where an interferer stands on the destination, to %g", ratio, highest)
	}
	return ratio
}

// figures returns a table of results in which a misspelt key is an error.
func (c call) figures(values map[string]float64) lua.LValue {
	t, keys := c.L.CreateTable(0, len(values)), slices.Sorted(maps.Keys(values))
	for _, key := range keys {
		t.RawSetString(key, lua.LNumber(values[key]))
	}
	c.r.strict(t, c.name, "key", func() []string { return keys })
	return t
}

func (*run) analysisF(c call) int { return c.give(lua.LNumber(c.lattice(2).F(c.cellRatio(1)))) }

func (*run) analysisG(c call) int { return c.give(lua.LNumber(c.lattice(2).G(c.cellRatio(1)))) }

func (*run) analysisFInverse(c call) int {
	var sinr units.Ratio
	if c.L.Get(1).Type() == lua.LTString {
		c.argument(1, "sinr", &sinr)
	} else if sinr = units.Ratio(c.number(1, "sinr")); sinr < 0 {
		c.failf(`sinr: %v is not allowed; a number is a plain factor, and decibels are written like "-3dB"`, float64(sinr))
	}
	return c.give(lua.LNumber(c.lattice(2).FInverse(sinr)))
}

func (*run) analysisBest(c call) int {
	lattice := c.lattice(1)
	ratio := lattice.Best()
	return c.give(c.figures(map[string]float64{"ratio": ratio, "g": lattice.G(ratio), "sinr_db": lattice.F(ratio).DB()}))
}

func (c call) tradeoff(s symmetricSettings) *analysis.Tradeoff {
	tradeoff, err := analysis.NewTradeoff(analysis.Symmetric{
		Consumption: s.consumption(), Exponent: s.Exponent, Distance: s.Distance,
		Power: s.MinPower, MinSINR: s.MinSINR, MaxRatio: s.MaxRatio,
	})
	c.check(err)
	return tradeoff
}

func (c call) optimum(p analysis.Point) lua.LValue {
	return c.figures(map[string]float64{
		"ratio": p.Ratio, "power_dbm": p.Power.DBm(), "sinr_db": p.SINR.DB(),
		"rate_bps_per_hz_m2": p.RatePerArea, "energy_per_bit_j": float64(p.EnergyPerBit),
	})
}

func (*run) analysisOptimum(c call) int {
	var s optimumSettings
	c.decode(&s)
	limit := units.Energy(math.Inf(1))
	if s.EnergyLimit != nil {
		limit = *s.EnergyLimit
	}
	point, ok := c.tradeoff(s.symmetricSettings).Optimum(limit)
	if !ok {
		return c.give(lua.LNil)
	}
	return c.give(c.optimum(point))
}

func (r *run) analysisCurve(c call) int {
	var s curveSettings
	c.decode(&s)
	return c.give(listOf(r, c.tradeoff(s.symmetricSettings).Curve(s.Points), c.optimum))
}

func (*run) analysisLink(c call) int {
	var s linkSettings
	c.decode(&s)
	lattice, err := analysis.NewLattice(s.Exponent)
	c.check(err)
	region, err := analysis.NewRegion(analysis.Radio{
		Limits: s.Limits, Consumption: s.consumption(), MaxPower: s.MaxPower, Noise: s.Noise, Exponent: s.Exponent,
	})
	c.check(err)
	optimal, err := analysis.NewOptimal(region, s.Constraints)
	c.check(err)
	link, reason := optimal.Link(units.Ratio(math.Pow(max(float64(s.Distance), 1), -s.Exponent)) / s.At1m)
	if reason != nil {
		return c.give(lua.LNil, lua.LString(reason.Error()))
	}
	return c.give(c.figures(map[string]float64{
		"power_dbm": link.Power.DBm(), "target_dbm": link.Target.DBm(), "sinr_db": link.SINR.DB(),
		"rate_bps_per_hz_m2": lattice.RatePerArea(s.Distance, link.SINR), "energy_per_bit_j": float64(link.EnergyPerBit),
	}))
}
