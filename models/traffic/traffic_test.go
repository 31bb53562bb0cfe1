package traffic_test

import (
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

func arrivals(t *testing.T, model traffic.Model, seed uint64, n int) []engine.Time {
	t.Helper()
	source, err := model.New(engine.NewStream(seed, "flow", "traffic"))
	if err != nil {
		t.Fatal(err)
	}
	times := make([]engine.Time, n)
	for i := range times {
		times[i], _ = source.Next()
	}
	return times
}

// follows is the Kolmogorov-Smirnov test at the level 0.001.
func follows(samples []float64, cdf func(float64) float64) bool {
	slices.Sort(samples)
	n, worst := float64(len(samples)), 0.0
	for i, x := range samples {
		worst = max(worst, cdf(x)-float64(i)/n, float64(i+1)/n-cdf(x))
	}
	return worst*math.Sqrt(n) < 1.95
}

func TestPoissonGapsAreExponential(t *testing.T) {
	for mean, pace := range map[float64]traffic.Pace{
		0.002: {Size: 500, Rate: new(2 * units.Mbps)},
		0.003: {Size: 500, Interval: new(3 * engine.Millisecond)},
		0.04:  {Size: 500},
	} {
		times := arrivals(t, traffic.Poisson{Pace: pace}, 1, 100_000)
		gaps := []float64{times[0].Seconds()}
		for i, at := range times[1:] {
			gaps = append(gaps, (at - times[i]).Seconds())
		}
		if !follows(gaps, func(x float64) float64 { return -math.Expm1(-x / mean) }) {
			t.Errorf("the gaps are not exponential with a mean of %g s", mean)
		}
	}
}

// The gap is 8000/3 ns, so rounding each one would gain 0.3 ms over this run.
func TestConstantRateDoesNotDrift(t *testing.T) {
	model := traffic.Constant{Pace: traffic.Pace{Size: 1, Rate: new(3 * units.Mbps)}, Offset: new(engine.Time(7))}
	for i, got := range arrivals(t, model, 1, 1_000_000) {
		if want := engine.Time(7 + (i*8000+1)/3); got != want {
			t.Fatalf("packet %d is at %d ns, want %d", i, got, want)
		}
	}
}

func TestConstantPhaseIsUniform(t *testing.T) {
	var phases []float64
	for seed := range uint64(5000) {
		phases = append(phases, arrivals(t, traffic.Constant{Pace: traffic.Pace{Size: 1, Interval: new(engine.Second)}}, seed, 1)[0].Seconds())
	}
	if !follows(phases, func(x float64) float64 { return x }) {
		t.Error("the first packets are not uniform over one interval")
	}
}

func TestARateOfZeroSendsNothing(t *testing.T) {
	pace := traffic.Pace{Size: 1, Rate: new(units.Rate(0))}
	for _, model := range []traffic.Model{traffic.Poisson{Pace: pace}, traffic.Constant{Pace: pace, Offset: new(engine.Time(0))}} {
		if at := arrivals(t, model, 1, 1)[0]; at != engine.Never {
			t.Errorf("%T sends at %v", model, at)
		}
	}
}
