package analysis_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func near[T ~float64](t *testing.T, what string, got T, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %.2g", what, float64(got), want, tolerance)
	}
}

// The values in this test and the next come from a separate program's direct sum.
func TestFMatchesTheReference(t *testing.T) {
	for exponent, values := range map[float64][]float64{
		3:   {0.22607, 1.25, 3.3268, 12.062, 29.271},
		3.4: {0.24409, 1.9714, 6.2334, 27.559, 75.933},
		4:   {0.23764, 3.3757, 13.925, 83.401, 278.66},
	} {
		lattice := must(analysis.NewLattice(exponent))
		for i, ratio := range []float64{1, 1.5, 2, 3, 4} {
			fifthDigit := math.Pow(10, math.Floor(math.Log10(values[i]))-4)
			near(t, "F", lattice.F(ratio), values[i], fifthDigit/2)
		}
	}
}

func TestBestMatchesTheReference(t *testing.T) {
	for _, want := range []struct{ exponent, ratio, g, sinr float64 }{
		{2.5, 1.7625, 0.10849, -0.785},
		{3, 1.7607, 0.20717, 3.383},
		{3.4, 1.7599, 0.28104, 5.792},
		{3.5, 1.7598, 0.29894, 6.332},
		{4, 1.7595, 0.38561, 8.798},
	} {
		lattice := must(analysis.NewLattice(want.exponent))
		near(t, "the best ratio", lattice.Best(), want.ratio, 5e-5)
		near(t, "the highest G", lattice.G(lattice.Best()), want.g, 5e-6)
		near(t, "the best SINR", lattice.F(lattice.Best()).DB(), want.sinr, 5e-4)
	}
}

// directF is C4-3 as written, over a disc, with the continuum beyond.
func directF(ratio, exponent float64) float64 {
	const radius = 90
	sum, cells := 0.0, 1.0
	for m := -2.0 * radius; m <= 2*radius; m++ {
		for n := -2.0 * radius; n <= 2*radius; n++ {
			if square := m*m + m*n + n*n; square > 0 && square <= radius*radius {
				sum += math.Pow(math.Hypot(math.Sqrt(3)*ratio*(m+n/2)-1, 1.5*n*ratio), -exponent)
				cells++
			}
		}
	}
	area := 1.5 * math.Sqrt(3) * ratio * ratio
	edge := math.Sqrt(cells * area / math.Pi)
	return 1 / (sum + 2*math.Pi/area*math.Pow(edge, 2-exponent)/(exponent-2))
}

func TestFMatchesADirectSum(t *testing.T) {
	for _, exponent := range []float64{2.001, 3.4, 10} {
		for _, ratio := range []float64{0.6, 1, 1.76, 30} {
			want := directF(ratio, exponent)
			near(t, "F", must(analysis.NewLattice(exponent)).F(ratio), want, 1e-6*want)
		}
	}
}

// With wide cells the sum tends to the lattice's zeta function, 6·ζ(α/2)·L₋₃(α/2).
func TestFOfWideCellsMatchesTheClosedForm(t *testing.T) {
	const ratio, zeta, dirichlet = 1e5, math.Pi * math.Pi / 6, 0.7813024128964863
	near(t, "the sum", units.Ratio(math.Pow(math.Sqrt(3)*ratio, 4))/must(analysis.NewLattice(4)).F(ratio), 6*zeta*dirichlet, 1e-7)
}

// The solvers rely on both shapes.
func TestFRisesAndGHasOnePeak(t *testing.T) {
	for _, exponent := range []float64{2.000001, 2.1, 3.4, 10, 100} {
		lattice := must(analysis.NewLattice(exponent))
		for a := 0.6; a < 50; a *= 1.01 {
			b := a * 1.01
			rises := lattice.G(b) > lattice.G(a)
			if !(lattice.F(b) > lattice.F(a)) || b < lattice.Best() && !rises || a > lattice.Best() && rises {
				t.Fatalf("exponent %v: wrong slope at %v, with the peak at %v", exponent, a, lattice.Best())
			}
		}
	}
}

func TestFInverseUndoesF(t *testing.T) {
	for _, exponent := range []float64{2.01, 3.4, 10} {
		lattice := must(analysis.NewLattice(exponent))
		for _, ratio := range []float64{analysis.MinRatio, 0.58, 1, 2, 4, 77, 1e6} {
			near(t, "the ratio", lattice.FInverse(lattice.F(ratio)), ratio, 1e-10*ratio)
		}
	}
}

func TestLatticeRefusesWhatIsUndefined(t *testing.T) {
	for _, exponent := range []float64{2, -3, math.NaN(), math.Inf(1)} {
		if _, err := analysis.NewLattice(exponent); err == nil {
			t.Errorf("accepted the exponent %v", exponent)
		}
	}
	lattice := must(analysis.NewLattice(3))
	for i, got := range []float64{float64(lattice.F(0.5)), lattice.G(-1), lattice.FInverse(-1), lattice.FInverse(units.Ratio(math.Inf(1)))} {
		if !math.IsNaN(got) {
			t.Errorf("case %d gave %v", i, got)
		}
	}
}

func BenchmarkNewLattice(b *testing.B) {
	for i := 0; b.Loop(); i++ {
		must(analysis.NewLattice(3 + float64(i%2))) // alternating defeats the cache
	}
}
