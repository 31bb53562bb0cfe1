package scripting

import (
	"math"

	lua "github.com/yuin/gopher-lua"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/scripting/internal/lua51"
)

func (r *run) simRandom(c call) int {
	return c.give(r.userdata("random", r.sim.Stream("script", c.text(1, "name"))))
}

func (r *run) nodeRandom(c call) int {
	return c.give(r.userdata("random", self[*node.Node](c).Stream(r.sim, "script "+c.text(2, "name"))))
}

// bound reads and checks argument i of a distribution.
type bound func(c call, i int) float64

func limited(name, rule string, allowed func(float64) bool) bound {
	return func(c call, i int) float64 {
		x := c.number(i, name)
		if !allowed(x) {
			c.failf("%s: %v is not allowed; it must be %s", name, x, rule)
		}
		return x
	}
}

func anyNumber(name string) bound { return func(c call, i int) float64 { return c.number(i, name) } }

func positive(name string) bound {
	return limited(name, "above 0", func(x float64) bool { return x > 0 })
}

func notNegative(name string) bound {
	return limited(name, "0 or more", func(x float64) bool { return x >= 0 })
}

// draw makes the method for a distribution with one or two parameters.
func draw(variate func(s *engine.Stream, a, b float64) float64, bounds ...bound) func(*run, call) int {
	return func(_ *run, c call) int {
		stream := self[*engine.Stream](c)
		var args [2]float64
		for i, read := range bounds {
			args[i] = read(c, i+2)
		}
		return c.give(lua.LNumber(variate(stream, args[0], args[1])))
	}
}

func exponential(s *engine.Stream, mean, _ float64) float64 {
	return distuv.Exponential{Rate: 1 / mean, Src: s}.Rand()
}

func poisson(s *engine.Stream, mean, _ float64) float64 {
	return distuv.Poisson{Lambda: mean, Src: s}.Rand()
}

func normal(s *engine.Stream, mean, sd float64) float64 {
	return distuv.Normal{Mu: mean, Sigma: sd, Src: s}.Rand()
}

func logNormal(s *engine.Stream, mu, sigma float64) float64 {
	return distuv.LogNormal{Mu: mu, Sigma: sigma, Src: s}.Rand()
}

func gamma(s *engine.Stream, shape, scale float64) float64 {
	return distuv.Gamma{Alpha: shape, Beta: 1 / scale, Src: s}.Rand()
}

func weibull(s *engine.Stream, shape, scale float64) float64 {
	return distuv.Weibull{K: shape, Lambda: scale, Src: s}.Rand()
}

func pareto(s *engine.Stream, shape, minimum float64) float64 {
	return distuv.Pareto{Xm: minimum, Alpha: shape, Src: s}.Rand()
}

func (c call) span() (low, high float64) {
	low, high = c.number(2, "low"), c.number(3, "high")
	if low > high {
		c.failf("low (%v) exceeds high (%v)", low, high)
	}
	return low, high
}

func (r *run) randomUniform(c call) int {
	uniform := distuv.Uniform{Max: 1, Src: self[*engine.Stream](c)}
	if c.L.GetTop() > 1 {
		uniform.Min, uniform.Max = c.span()
	}
	return c.give(lua.LNumber(uniform.Rand()))
}

func (r *run) randomInteger(c call) int {
	stream := self[*engine.Stream](c)
	low, high := c.span()
	if low != math.Trunc(low) || high != math.Trunc(high) || max(-low, high) > 1<<53 {
		c.failf("low (%v) and high (%v) must be whole numbers within ±2^53", low, high)
	}
	return c.give(lua.LNumber(int64(low) + stream.Int64N(int64(high)-int64(low)+1)))
}

func (r *run) randomBernoulli(c call) int {
	stream := self[*engine.Stream](c)
	p := limited("p", "from 0 to 1", func(p float64) bool { return p >= 0 && p <= 1 })(c, 2)
	return c.give(lua.LBool(stream.Float64() < p))
}

func (r *run) randomChoice(c call) int {
	stream, list := self[*engine.Stream](c), c.table(2, "list")
	if n := lua51.Length(list); n > 0 {
		return c.give(list.RawGet(lua.LNumber(stream.IntN(n) + 1)))
	}
	return c.give(lua.LNil)
}

func (r *run) randomShuffled(c call) int {
	stream, list := self[*engine.Stream](c), c.table(2, "list")
	return c.give(listOf(r, stream.Perm(lua51.Length(list)), func(i int) lua.LValue { return list.RawGet(lua.LNumber(i + 1)) }))
}
