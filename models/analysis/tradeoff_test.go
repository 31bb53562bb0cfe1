package analysis_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
)

func symmetric(exponent float64) analysis.Symmetric {
	return analysis.Symmetric{
		Consumption: paperRadio().Consumption, Exponent: exponent, Distance: 2,
		Power: units.Milliwatt, MinSINR: units.DB(6), MaxRatio: 4,
	}
}

func TestOptimumBeatsAGridOfPowersAndRatios(t *testing.T) {
	for _, exponent := range []float64{2.1, 2.5, 3.5, 4} {
		s, lattice := symmetric(exponent), must(analysis.NewLattice(exponent))
		for _, limit := range []float64{100e-9, 190e-9, 250e-9, 400e-9, 500e-9, math.Inf(1)} {
			best := 0.0
			for step := range 1501 {
				ratio := 1 + float64(step)/500
				sinr := float64(lattice.F(ratio))
				for power := 1e-3; power <= 0.1; power *= 2 {
					if sinr >= float64(s.MinSINR) && (2.5+10*power)/(2e6*math.Log2(1+sinr)) <= limit {
						best = max(best, math.Log2(1+sinr)/(1.5*math.Sqrt(3)*ratio*ratio)/4)
					}
				}
			}
			got, ok := must(analysis.NewTradeoff(s)).Optimum(units.Energy(limit))
			if ok != (best > 0) || got.RatePerArea < best*(1-1e-9) || got.RatePerArea > best*1.002 ||
				ok && (float64(got.EnergyPerBit) > limit || got.SINR < s.MinSINR*(1-1e-12)) {
				t.Errorf("exponent %v, limit %v: got %+v, %v; the grid reaches %v", exponent, limit, got, ok, best)
			}
		}
	}
}

func TestCurveTradesEnergyForRate(t *testing.T) {
	curve, lattice := must(analysis.NewTradeoff(symmetric(3.5))).Curve(20), must(analysis.NewLattice(3.5))
	if len(curve) != 20 || curve[0].Ratio != 4 || curve[19].Ratio != lattice.Best() {
		t.Fatalf("got %+v", curve)
	}
	step := float64(curve[19].EnergyPerBit-curve[0].EnergyPerBit) / 19
	for i, p := range curve[1:] {
		near(t, "the step", p.EnergyPerBit-curve[i].EnergyPerBit, step, 1e-8*step)
		if p.RatePerArea <= curve[i].RatePerArea {
			t.Errorf("the rate falls at point %d", i+1)
		}
	}
}

func TestCurveOfNarrowCellsIsOnePoint(t *testing.T) {
	s := symmetric(4)
	s.MaxRatio = 1.7
	if curve := must(analysis.NewTradeoff(s)).Curve(20); len(curve) != 1 || curve[0].Ratio != 1.7 {
		t.Errorf("got %+v", curve)
	}
}
