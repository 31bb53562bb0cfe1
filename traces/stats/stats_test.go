package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

var nan = math.NaN()

func TestEstimatesByHand(t *testing.T) {
	const t2, t4 = 4.302652730, 2.776445105 // from a table of Student's t
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-8 || math.IsNaN(a) && math.IsNaN(b) }
	for name, c := range map[string]struct {
		got         Estimate
		count       int
		value, half float64
	}{
		"five":          {Mean([]float64{1, 2, nan, 3, 4, 5}), 5, 3, t4 * math.Sqrt(0.5)},
		"one":           {Mean([]float64{7}), 1, 7, nan},
		"none":          {Mean([]float64{nan}), 0, nan, nan},
		"difference":    {Difference([]float64{11, nan, 22, 5, 33, 9}, []float64{10, 1, 20, nan, 30}), 3, 2, t2 / math.Sqrt(3)},
		"steady ratio":  {Ratio([]float64{2, 20, 200}, []float64{1, 10, 100}), 3, 2, 0},
		"ratio":         {Ratio([]float64{1, 2, 3}, []float64{-4, -4, -4}), 3, -0.5, t2 / math.Sqrt(3) / 4},
		"ratio to zero": {Ratio([]float64{1, 2}, []float64{0, 0}), 2, nan, nan},
	} {
		if c.got.Count != c.count || !same(c.got.Value, c.value) || !same(c.got.HalfWidth(), c.half) {
			t.Errorf("%s: %+v", name, c.got)
		}
	}
	if e := Mean([]float64{0.1, 0.1, 0.1}); e.Value != 0.1 || e.HalfWidth() != 0 {
		t.Errorf("equal samples give %+v", e)
	}
}

func TestARatiosIntervalCoversTheTruth(t *testing.T) {
	const trials = 4000
	random, covered := rand.New(rand.NewPCG(1, 2)), 0.0
	for range trials {
		var a, b []float64
		for range 10 {
			common := random.NormFloat64()
			a, b = append(a, 15+2*common+random.NormFloat64()), append(b, 10+common+random.NormFloat64())
		}
		if e := Ratio(a, b); e.Low < 1.5 && 1.5 < e.High {
			covered++
		}
	}
	if share := covered / trials; math.Abs(share-0.95) > 0.012 {
		t.Errorf("%.3f of the intervals hold the true ratio", share)
	}
}
