package lua51

import (
	"math"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/number"
)

const radiansPerDegree = float64(math.Pi) / 180

func (s *State) openMath() {
	t := s.open("math", library{
		{"abs", s.unary(math.Abs)},
		{"acos", s.unary(number.Acos)},
		{"asin", s.unary(number.Asin)},
		// Lua 5.1 silently ignores the second argument that 5.3 gave atan and log.
		{"atan", s.unaryOrBinary(math.Atan, math.Atan2)},
		{"atan2", s.binary(math.Atan2)},
		{"ceil", s.unary(math.Ceil)},
		{"cos", s.unary(math.Cos)},
		{"cosh", s.unary(math.Cosh)},
		{"deg", s.unary(func(x float64) float64 { return x / radiansPerDegree })},
		{"exp", s.unary(number.Exp)},
		{"floor", s.unary(math.Floor)},
		{"fmod", s.binary(math.Mod)},
		{"frexp", s.frexp},
		{"ldexp", s.ldexp},
		{"log", s.unaryOrBinary(number.Log, number.LogBase)},
		{"log10", s.unary(func(x float64) float64 { return number.LogBase(x, 10) })},
		{"max", s.extreme(func(x, best float64) bool { return x > best })},
		{"min", s.extreme(func(x, best float64) bool { return x < best })},
		{"mod", s.binary(math.Mod)},
		{"modf", s.modf},
		{"pow", s.binary(number.Pow)},
		{"rad", s.unary(func(x float64) float64 { return x * radiansPerDegree })},
		{"random", s.mathRandom},
		{"randomseed", s.randomSeed},
		{"sin", s.unary(math.Sin)},
		{"sinh", s.unary(math.Sinh)},
		{"sqrt", s.unary(math.Sqrt)},
		{"tan", s.unary(math.Tan)},
		{"tanh", s.unary(math.Tanh)},
		{"tointeger", s.toInteger},
		{"type", mathType},
	})
	t.RawSetString("huge", lua.LNumber(math.Inf(1)))
	t.RawSetString("pi", lua.LNumber(math.Pi))
}

func (s *State) unary(f func(float64) float64) lua.LGFunction {
	return func(ls *lua.LState) int { return push(ls, lua.LNumber(f(s.checkNumber(ls, 1)))) }
}

func (s *State) binary(f func(a, b float64) float64) lua.LGFunction {
	return func(ls *lua.LState) int { return push(ls, lua.LNumber(f(s.checkNumber(ls, 1), s.checkNumber(ls, 2)))) }
}

func (s *State) unaryOrBinary(one func(float64) float64, two func(a, b float64) float64) lua.LGFunction {
	unary, binary := s.unary(one), s.binary(two)
	return func(ls *lua.LState) int {
		if ls.Get(2) == lua.LNil {
			return unary(ls)
		}
		return binary(ls)
	}
}

func (s *State) extreme(beats func(x, best float64) bool) lua.LGFunction {
	return func(ls *lua.LState) int {
		best := s.checkNumber(ls, 1)
		for i := 2; i <= ls.GetTop(); i++ {
			if x := s.checkNumber(ls, i); beats(x, best) {
				best = x
			}
		}
		return push(ls, lua.LNumber(best))
	}
}

func (s *State) frexp(ls *lua.LState) int {
	fraction, exponent := math.Frexp(s.checkNumber(ls, 1))
	return push(ls, lua.LNumber(fraction), lua.LNumber(exponent))
}

func (s *State) ldexp(ls *lua.LState) int {
	return push(ls, lua.LNumber(math.Ldexp(s.checkNumber(ls, 1), s.checkInt(ls, 2))))
}

func (s *State) modf(ls *lua.LState) int {
	whole, fraction := math.Modf(s.checkNumber(ls, 1))
	if math.IsInf(whole, 0) {
		fraction = 0
	}
	return push(ls, lua.LNumber(whole), lua.LNumber(fraction))
}

func (s *State) toInteger(ls *lua.LState) int {
	if x, ok := s.checkAny(ls, 1).(lua.LNumber); ok && x >= -(1<<63) && x < 1<<63 && float64(x) == math.Trunc(float64(x)) {
		return push(ls, x)
	}
	return push(ls, lua.LNil)
}

// mathType refuses, since Lua 5.1 cannot tell 1 from 1.0.
func mathType(ls *lua.LState) int {
	ls.RaiseError("%s", "math.type is not available: this is Lua 5.1, where every number is a float; x % 1 == 0 tests for a whole one")
	return 0
}

func (s *State) seed(seed float64, seeded bool) {
	if s.options.Random != nil {
		s.random = rand.New(s.options.Random(seed, seeded))
	} else {
		s.random = rand.New(rand.NewPCG(math.Float64bits(seed), 0))
	}
}

func (s *State) randomSeed(ls *lua.LState) int {
	s.seed(s.checkNumber(ls, 1), true)
	return 0
}

func (s *State) mathRandom(ls *lua.LState) int {
	if s.random == nil {
		s.seed(0, false)
	}
	low, high := 1, 0
	switch ls.GetTop() {
	case 0:
		return push(ls, lua.LNumber(s.random.Float64()))
	case 1:
		high = s.checkInt(ls, 1)
	case 2:
		low, high = s.checkInt(ls, 1), s.checkInt(ls, 2)
	default:
		ls.RaiseError("wrong number of arguments")
	}
	if low > high {
		s.badArgument(ls.GetTop(), "interval is empty")
	}
	return push(ls, lua.LNumber(low+s.random.IntN(high-low+1)))
}
