package analysis_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

var inf = math.Inf(1)

func paperRadio() analysis.Radio {
	return analysis.Radio{
		Limits:      setting.Defaults[analysis.Limits](),
		Consumption: analysis.Consumption{Bandwidth: 2e6, Circuit: 2.5, Amplifier: 10},
		MaxPower:    0.1, Noise: units.DBm(-111), Exponent: 3.4,
	}
}

func solver(r analysis.Radio, c analysis.Constraints) *analysis.Optimal {
	return must(analysis.NewOptimal(must(analysis.NewRegion(r)), c))
}

func gainAt(distance float64) units.Ratio { return units.Ratio(1e-4 * math.Pow(distance, -3.4)) }

// The reference is a separate program's grid of powers, 0.01 dB apart, rounded to
// 0.01 dB. The SINR goes with the square of the power.
func TestLinksMatchTheReference(t *testing.T) {
	for _, want := range []struct{ distance, theta, power, target, sinr float64 }{
		{1, 1, 5.00, -65.00, 30.00}, {1, 1.2, 2.43, -62.43, 24.86}, {1, 1.5, 0, -60, 20}, {1, inf, 0, -60, 20},
		{5, 1, 16.88, -76.88, 30.00}, {5, 1.2, 13.21, -73.21, 22.66}, {5, 1.5, 10.60, -70.60, 17.44}, {5, inf, 4.89, -64.89, 6.02},
		{10, 1, 20, -80, 26.00}, {10, 1.2, 15.92, -75.92, 17.84}, {10, 1.5, 13.68, -73.68, 13.36}, {10, inf, 10, -70, 6},
		{20, 1, 20, -80, 15.76}, {20, 1.2, 17.85, -77.85, 11.46}, {20, 1.5, 16.23, -76.23, 8.22}, {20, inf, 15.12, -75.12, 6},
	} {
		link := must(solver(paperRadio(), analysis.Constraints{Theta: want.theta}).Link(gainAt(want.distance)))
		at := fmt.Sprintf(" at %v m and theta %v", want.distance, want.theta)
		near(t, "the power"+at, link.Power.DBm(), want.power, 0.015)
		near(t, "the target"+at, link.Target.DBm(), want.target, 0.015)
		near(t, "the SINR"+at, link.SINR.DB(), want.sinr, 0.025)
	}
}

// gridSearch is C4-18b by brute force, with no use of its shape. It returns the
// highest rate per area at 1 m, or 0, and the least energy per bit.
func gridSearch(r analysis.Radio, lambda, gain, limit float64) (rate, least float64) {
	lattice := must(analysis.NewLattice(r.Exponent))
	least = inf
	for ratio := 0.8; ; ratio *= 1.002 {
		sinr := float64(lattice.F(ratio))
		power := units.Power(math.Sqrt(sinr * lambda / gain))
		target := units.Power(lambda) / power
		if sinr > float64(r.MaxSINR) || power > r.MaxPower || target < r.MinTarget {
			return rate, least // and wider cells are further out of bounds
		}
		if sinr < float64(r.MinSINR) || power < r.MinPower || target > r.MaxTarget {
			continue
		}
		energy := (float64(r.Circuit) + r.Amplifier*float64(power)) / (float64(r.Bandwidth) * math.Log2(1+sinr))
		least = min(least, energy)
		if energy <= limit {
			rate = max(rate, math.Log2(1+sinr)/(1.5*math.Sqrt(3)*ratio*ratio))
		}
	}
}

func TestLinksBeatAGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	served := 0
	for trial := range 100 {
		r := paperRadio()
		// A small circuit power puts the cheapest point inside the range, even below the best SINR.
		r.Exponent, r.Circuit, r.MinSINR = between(2.3, 6), units.DBm(between(-10, 35)), units.DB(between(-5, 8))
		c := analysis.Constraints{Theta: []float64{1, 1.01, 1.2, 2, inf}[trial%5], Lambda: new(units.DB(between(-70, -45)))}
		lambda, gain := float64(*c.Lambda)*1e-6, units.DB(between(-95, -45))
		link, err := solver(r, c).Link(gain)
		limit := float64(link.EnergyLimit)
		if limit == 0 {
			limit = inf
		}
		rate, least := gridSearch(r, lambda, float64(gain), limit)
		if err != nil {
			if rate > 0 {
				t.Errorf("trial %d: %v, but the grid serves it", trial, err)
			}
			continue
		}
		served++
		near(t, "the product over lambda", float64(link.Power*link.Target)/lambda, 1, 1e-9)
		if c.Theta < inf {
			near(t, "the least energy over the grid's", limit/c.Theta/least, 0.995, 0.005+1e-9)
		}
		got := must(analysis.NewLattice(r.Exponent)).RatePerArea(1, link.SINR)
		if got < rate*(1-1e-9) || c.Theta > 1 && got > rate*1.01 || float64(link.EnergyPerBit) > limit ||
			link.Power.Times(gain) < link.Target.Times(r.MinSINR) {
			t.Errorf("trial %d: %+v has the rate %v, and the grid %v", trial, link, got, rate)
		}
	}
	if served < 60 {
		t.Errorf("only %d links were served", served)
	}
}

func TestShortLinksAreCappedAtMaxSINR(t *testing.T) {
	for _, theta := range []float64{1, 1.5, inf} {
		for loss, target := range map[float64]float64{20: -50, 0: -45} {
			link := must(solver(paperRadio(), analysis.Constraints{Theta: theta}).Link(units.DB(-loss)))
			near(t, "the power", link.Power.DBm(), 0, 1e-9)
			near(t, "the target", link.Target.DBm(), target, 1e-9)
			near(t, "the SINR", link.SINR.DB(), 30, 1e-9)
		}
	}
}

func TestTheLowerOfTwoEnergyLimitsBinds(t *testing.T) {
	for theta, want := range map[float64]float64{inf: 300e-9, 2: 300e-9, 1: 3.5 / 2e6 / math.Log2(1+math.Pow(10, 2.6))} {
		link := must(solver(paperRadio(), analysis.Constraints{Theta: theta, EnergyLimit: new(units.Energy(300e-9))}).Link(gainAt(10)))
		near(t, "the energy per bit", link.EnergyPerBit, want, 1e-16)
		near(t, "the limit", link.EnergyLimit, want, 1e-16)
	}
}

func TestLinksThatCannotBeServedSayWhy(t *testing.T) {
	for i, c := range []struct {
		gain  units.Ratio
		noise float64
		limit units.Energy
		want  error
	}{
		{units.DB(-94), -111, 1, nil}, // exactly min_sinr at full power
		{units.DB(-94.001), -111, 1, analysis.ErrTooWeak},
		{0, -111, 1, analysis.ErrTooWeak},
		{units.Ratio(math.NaN()), -111, 1, analysis.ErrTooWeak},
		{gainAt(10), -69.9, 1, analysis.ErrNoise},
		{gainAt(10), -111, 200e-9, analysis.ErrTooCostly},
	} {
		r := paperRadio()
		r.Noise = units.DBm(c.noise)
		if _, err := solver(r, analysis.Constraints{Theta: inf, EnergyLimit: &c.limit}).Link(c.gain); !errors.Is(err, c.want) {
			t.Errorf("case %d: got %v, want %v", i, err, c.want)
		}
	}
}

func BenchmarkLink(b *testing.B) {
	for _, theta := range []float64{1, 1.2, inf} {
		b.Run(fmt.Sprint("theta=", theta), func(b *testing.B) {
			optimal, gain := solver(paperRadio(), analysis.Constraints{Theta: theta}), gainAt(10)
			for b.Loop() {
				must(optimal.Link(gain))
			}
		})
	}
}
