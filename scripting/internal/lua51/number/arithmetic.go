package number

import "math"

// Go's Pow, Exp and Log10 are a few units off in the last place, and differ
// between processors. That shows as soon as a script rounds: Go has
// log10(1000) < 3. These versions carry about 100 bits and round once.

// Mod is Lua 5.1's %, which differs from fmod: 1 % 0.1 is 0.
func Mod(a, b float64) float64 {
	return a - float64(math.Floor(a/b)*b) // The conversion forbids a fused multiply.
}

// Pow is x to the power y.
func Pow(x, y float64) float64 {
	if y == 2 {
		return x * x
	}
	if y == 0 || y == 1 || y == 0.5 || y == -1 || !ordinary(math.Abs(x)) || !ordinary(math.Abs(y)) ||
		x < 0 && y != math.Trunc(y) {
		return math.Pow(x, y)
	}
	exponent := wideLog(math.Abs(x))
	if math.Abs(exponent.hi*y) > 750 {
		return math.Pow(x, y)
	}
	m, k := wideExp(exponent.mul(wide{hi: y}))
	if x < 0 && math.Mod(y, 2) != 0 {
		return -math.Ldexp(m.hi, k)
	}
	return math.Ldexp(m.hi, k)
}

// Exp is e to the power x.
func Exp(x float64) float64 {
	if math.IsNaN(x) || math.Abs(x) > 750 {
		return math.Exp(x)
	}
	m, k := wideExp(wide{hi: x})
	return math.Ldexp(m.hi, k)
}

// Log is the natural logarithm.
func Log(x float64) float64 {
	if !ordinary(x) {
		return math.Log(x)
	}
	return wideLog(x).hi
}

// LogBase is the logarithm in a base, and is exact for the base's powers.
func LogBase(x, base float64) float64 {
	if !ordinary(x) || !ordinary(base) || base == 1 {
		return math.Log(x) / math.Log(base)
	}
	if base == 10 {
		return wideLog(x).div(ln10).hi
	}
	return wideLog(x).div(wideLog(base)).hi
}

// Asin is the arcsine. Go's loses digits near 1, where it computes 1 - x*x.
func Asin(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }

// Acos is the arccosine. Go's subtracts its arcsine from a right angle.
func Acos(x float64) float64 { return 2 * math.Atan2(math.Sqrt(1-x), math.Sqrt(1+x)) }

func ordinary(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// wide is the unevaluated sum hi + lo, where hi is that sum rounded.
type wide struct{ hi, lo float64 }

var (
	ln2  = wide{math.Ln2, 2.3190468138462996e-17}
	ln10 = wide{math.Ln10, -2.1707562233822494e-16}
	// taylor[i] is 1/i!.
	taylor = func() (c [11]wide) {
		c[0] = wide{hi: 1}
		for i := 1; i < len(c); i++ {
			c[i] = c[i-1].div(wide{hi: float64(i)})
		}
		return c
	}()
)

func exactSum(a, b float64) wide {
	s := a + b
	v := s - a
	return wide{s, (a - (s - v)) + (b - v)}
}

func (a wide) add(b wide) wide {
	s := exactSum(a.hi, b.hi)
	return exactSum(s.hi, s.lo+a.lo+b.lo)
}

func (a wide) mul(b wide) wide {
	p := float64(a.hi * b.hi)
	return exactSum(p, math.FMA(a.hi, b.lo, math.FMA(a.lo, b.hi, math.FMA(a.hi, b.hi, -p))))
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	return exactSum(q, a.add(b.mul(wide{hi: -q})).hi/b.hi)
}

// wideExp returns m and k such that e^x is m * 2^k.
func wideExp(x wide) (wide, int) {
	const halvings = 4
	k := math.Round(x.hi / math.Ln2)
	r := x.add(ln2.mul(wide{hi: -k}))
	r = wide{r.hi / (1 << halvings), r.lo / (1 << halvings)}
	m := taylor[len(taylor)-1]
	for i := len(taylor) - 2; i >= 0; i-- {
		m = m.mul(r).add(taylor[i])
	}
	for range halvings {
		m = m.mul(m)
	}
	return m, int(k)
}

// wideLog refines Go's logarithm with one step of Newton's method.
func wideLog(x float64) wide {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = 2*fraction, exponent-1
	}
	guess := math.Log(fraction)
	m, k := wideExp(wide{hi: -guess})
	miss := m.mul(wide{hi: math.Ldexp(fraction, k)}).add(wide{hi: -1})
	return wide{hi: guess}.add(miss).add(ln2.mul(wide{hi: float64(exponent)}))
}
