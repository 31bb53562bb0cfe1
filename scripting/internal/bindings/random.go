package bindings

import (
	"math"

	lua "github.com/yuin/gopher-lua"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/scripting/internal/interpreter"
	"github.com/airtime/airtime/scripting/internal/lua51"
)

func init() {
	addFunctions([]Function{
		{"sim.random", "name", "Returns the random stream of that name, which depends only on the name and the seed. Calling it is random:uniform().", nil, simRandom},
		{"node:random", "name", "Returns a random stream of the node's own.", nil, nodeRandom},
		{"random:uniform", "[low, high]", "Uniform on [low, high), or on [0, 1).", nil, randomUniform},
		{"random:integer", "low, high", "A whole number from low to high, inclusive.", nil, randomInteger},
		{"random:bernoulli", "p", "True with probability p.", nil, randomBernoulli},
		{"random:exponential", "mean", "Exponential.", nil, draw(exponential, positive("mean"))},
		{"random:poisson", "mean", "A Poisson count.", nil, draw(poisson, notNegative("mean"))},
		{"random:normal", "mean, sd", "Normal.", nil, draw(normal, anyNumber("mean"), notNegative("sd"))},
		{"random:lognormal", "mu, sigma", "The exponential of a normal variate.", nil, draw(logNormal, anyNumber("mu"), notNegative("sigma"))},
		{"random:gamma", "shape, scale", "Gamma.", nil, draw(gamma, positive("shape"), positive("scale"))},
		{"random:weibull", "shape, scale", "Weibull.", nil, draw(weibull, positive("shape"), positive("scale"))},
		{"random:pareto", "shape, minimum", "Pareto.", nil, draw(pareto, positive("shape"), positive("minimum"))},
		{"random:choice", "list", "One item of a list, or nil if it is empty.", nil, randomChoice},
		{"random:shuffled", "list", "A copy of a list in random order.", nil, randomShuffled},
	})
	addMetatable("random", randomMetatable)
}

func simRandom(c call) int {
	return c.Give(c.run.script.Userdata("random", c.run.sim.Stream("script", c.Text(1, "name"))))
}

func nodeRandom(c call) int {
	return c.Give(c.run.script.Userdata("random", self[*node.Node](c).Stream(c.run.sim, "script "+c.Text(2, "name"))))
}

// bound reads and checks argument i of a distribution.
type bound func(c call, i int) float64

func limited(name, rule string, allowed func(float64) bool) bound {
	return func(c call, i int) float64 {
		x := c.Number(i, name)
		if !allowed(x) {
			c.Failf("%s: %v is not allowed; it must be %s", name, x, rule)
		}
		return x
	}
}

func anyNumber(name string) bound { return func(c call, i int) float64 { return c.Number(i, name) } }

func positive(name string) bound {
	return limited(name, "above 0", func(x float64) bool { return x > 0 })
}

func notNegative(name string) bound {
	return limited(name, "0 or more", func(x float64) bool { return x >= 0 })
}

// draw makes the method for a distribution with one or two parameters.
func draw(variate func(s *engine.Stream, a, b float64) float64, bounds ...bound) func(call) int {
	return func(c call) int {
		stream := self[*engine.Stream](c)
		var args [2]float64
		for i, read := range bounds {
			args[i] = read(c, i+2)
		}
		return c.Give(lua.LNumber(variate(stream, args[0], args[1])))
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
	low, high = c.Number(2, "low"), c.Number(3, "high")
	if low > high {
		c.Failf("low (%v) exceeds high (%v)", low, high)
	}
	return low, high
}

func randomUniform(c call) int {
	uniform := distuv.Uniform{Max: 1, Src: self[*engine.Stream](c)}
	if c.L.GetTop() > 1 {
		uniform.Min, uniform.Max = c.span()
	}
	return c.Give(lua.LNumber(uniform.Rand()))
}

func randomInteger(c call) int {
	stream := self[*engine.Stream](c)
	low, high := c.span()
	if low != math.Trunc(low) || high != math.Trunc(high) || max(-low, high) > 1<<53 {
		c.Failf("low (%v) and high (%v) must be whole numbers within ±2^53", low, high)
	}
	return c.Give(lua.LNumber(int64(low) + stream.Int64N(int64(high)-int64(low)+1)))
}

func randomBernoulli(c call) int {
	stream := self[*engine.Stream](c)
	p := limited("p", "from 0 to 1", func(p float64) bool { return p >= 0 && p <= 1 })(c, 2)
	return c.Give(lua.LBool(stream.Float64() < p))
}

func randomChoice(c call) int {
	stream, list := self[*engine.Stream](c), c.Table(2, "list")
	if n := lua51.Length(list); n > 0 {
		return c.Give(list.RawGet(lua.LNumber(stream.IntN(n) + 1)))
	}
	return c.Give(lua.LNil)
}

func randomShuffled(c call) int {
	stream, list := self[*engine.Stream](c), c.Table(2, "list")
	return c.Give(interpreter.List(c.run.script, stream.Perm(lua51.Length(list)), func(i int) lua.LValue { return list.RawGet(lua.LNumber(i + 1)) }))
}

// randomMetatable makes a stream callable, and a misspelt method an error.
func randomMetatable(r *Run, methods, meta *lua.LTable) {
	meta.RawSetString("__call", methods.RawGetString("uniform"))
	r.script.Strict(methods, "random", "method", func() []string { return interpreter.Keys(methods) })
}
