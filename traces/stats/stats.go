// Package stats estimates means, paired differences and paired ratios, with 95%
// Student-t intervals. NaN stands for an undefined value, in samples and in
// results. The package imports nothing of Airtime.
package stats

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a value with its 95% confidence interval.
type Estimate struct {
	// Count is the number of defined samples, or of pairs of them.
	Count int
	// Value is NaN without samples, and Low and High with fewer than two.
	Value, Low, High float64
}

// HalfWidth returns half the interval's width: unless Within cut it, the distance from
// the value to either end.
func (e Estimate) HalfWidth() float64 { return (e.High - e.Low) / 2 }

// Within cuts the interval to the values that are possible, which leaves its coverage as it is.
func (e Estimate) Within(low, high float64) Estimate {
	if e.Low < low {
		e.Low = min(low, e.Value)
	}
	if e.High > high {
		e.High = max(high, e.Value)
	}
	return e
}

// Symmetric reports whether the value is in the middle of the interval, if there is one.
func (e Estimate) Symmetric() bool {
	return !(math.Abs(e.Low+e.High-2*e.Value) > 0.01*(e.High-e.Low)+1e-12*math.Abs(e.Value))
}

// Mean estimates the mean of the samples that are defined.
func Mean(samples []float64) Estimate {
	x, _ := defined(samples, samples)
	if len(x) == 0 {
		return Estimate{0, math.NaN(), math.NaN(), math.NaN()}
	}
	// Measuring from the first sample makes the mean of equal samples exact.
	origin := x[0]
	for i := range x {
		x[i] -= origin
	}
	mean, sd := stat.MeanStdDev(x, nil)
	return around(origin+mean, quantile(len(x)-1)*sd/math.Sqrt(float64(len(x))), len(x))
}

// Difference estimates the mean of a[i] - b[i], over the i where both are defined.
func Difference(a, b []float64) Estimate {
	a, b = defined(a, b)
	for i := range a {
		a[i] -= b[i]
	}
	return Mean(a)
}

// Ratio estimates the mean of a over the mean of b, over the i where both are
// defined. A mean of a[i] / b[i] would be biased, and ruled by the smallest b.
// The interval is the delta method's, which needs b's mean to be well away from 0.
func Ratio(a, b []float64) Estimate {
	a, b = defined(a, b)
	below := Mean(b).Value
	if below == 0 {
		return around(math.NaN(), 0, len(a))
	}
	ratio := Mean(a).Value / below
	for i := range a {
		a[i] -= ratio * b[i]
	}
	return around(ratio, Mean(a).HalfWidth()/math.Abs(below), len(a))
}

func around(value, halfWidth float64, count int) Estimate {
	return Estimate{count, value, value - halfWidth, value + halfWidth}
}

// defined copies the pairs of which neither half is NaN.
func defined(a, b []float64) (x, y []float64) {
	for i := range min(len(a), len(b)) {
		if !math.IsNaN(a[i]) && !math.IsNaN(b[i]) {
			x, y = append(x, a[i]), append(y, b[i])
		}
	}
	return x, y
}

// quantiles remembers quantile's results, each of which takes a search.
var quantiles sync.Map

func quantile(freedom int) float64 {
	if freedom < 1 {
		return math.NaN()
	}
	t, ok := quantiles.Load(freedom)
	if !ok {
		t = distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975)
		quantiles.Store(freedom, t)
	}
	return t.(float64)
}
