package loss_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

func TestLogDistanceMatchesItsFormula(t *testing.T) {
	rng := engine.NewStream(1, "test", "distances")
	for _, exponent := range []float64{0, 2, 3.4, 10} {
		p, err := loss.LogDistance{Exponent: exponent, At1m: units.DB(40)}.New(nil, 1)
		if err != nil {
			t.Fatal(err)
		}
		for i := range 5000 {
			d := math.Pow(10, 11*rng.Float64()-2) * float64(min(i, 1))
			gain := []units.Ratio{0.5}
			p.Attenuate(loss.Site{}, []loss.Site{{Point: geo.Point{X: 0.6 * d, Z: 0.8 * d}}}, gain)
			want := 0.5e-4 * math.Pow(max(d, 1), -exponent)
			if math.Abs(float64(gain[0])/want-1) > 2e-9 {
				t.Fatalf("exponent %v at %v m: gain %g, want %g", exponent, d, float64(gain[0]), want)
			}
		}
	}
}
