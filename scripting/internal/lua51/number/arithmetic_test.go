package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(x float64) *big.Float { return new(big.Float).SetPrec(4000).SetFloat64(x) }

// Powers of x to a quarter of a whole number can be worked out with roots alone.
func TestPowRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		x, quarters := math.Exp(3*random.NormFloat64()), 1+random.IntN(60)
		power := exact(1)
		for range quarters {
			power.Mul(power, exact(x))
		}
		power.Sqrt(power).Sqrt(power)
		y := float64(quarters) / 4
		if want, _ := power.Float64(); Pow(x, y) != want {
			t.Fatalf("Pow(%v, %v) = %v, want %v", x, y, Pow(x, y), want)
		}
		if want, _ := power.Quo(exact(1), power).Float64(); Pow(x, -y) != want {
			t.Fatalf("Pow(%v, %v) = %v, want %v", x, -y, Pow(x, -y), want)
		}
	}
}

func TestLogarithmsOfPowersAreWhole(t *testing.T) {
	for _, base := range []float64{2, 3, 5, 10} {
		for n, x := 0.0, 1.0; x < 1<<53; n, x = n+1, x*base {
			if got := LogBase(x, base); got != n {
				t.Errorf("LogBase(%v, %v) = %v", x, base, got)
			}
		}
	}
	if Log(2) != math.Ln2 || Log(10) != math.Ln10 || Exp(1) != math.E {
		t.Errorf("Log(2) = %v, Log(10) = %v, Exp(1) = %v", Log(2), Log(10), Exp(1))
	}
}
