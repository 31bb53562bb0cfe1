package loss_test

import (
	"math"
	"slices"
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

// A list is done in vectors where the processor has them, and a single site never is.
func TestLogDistanceGivesAListTheBitsOfItsSites(t *testing.T) {
	rng := engine.NewStream(1, "test", "lists")
	anywhere := func(node int) loss.Site {
		scale := math.Pow(10, 24*rng.Float64()-3) // from within 1 m to beyond the last octave
		return loss.Site{Node: node, Point: geo.Point{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Times(scale)}
	}
	for length := range 300 {
		p, err := loss.LogDistance{Exponent: 10 * rng.Float64(), At1m: units.DB(40)}.New(nil, 1)
		if err != nil {
			t.Fatal(err)
		}
		from := loss.Site{Point: geo.Point{X: rng.Float64(), Y: rng.Float64(), Z: rng.Float64()}}
		sites, want := make([]loss.Site, length), make([]units.Ratio, length+1) // the last must stay as it is
		for i := range want {
			want[i] = units.Ratio(rng.Float64())
		}
		got := slices.Clone(want)
		for i := range sites {
			sites[i] = anywhere(i)
			if i%17 == 3 {
				sites[i] = from
			}
			p.Attenuate(from, sites[i:i+1], want[i:])
		}
		p.Attenuate(from, sites, got)
		if !slices.Equal(got, want) {
			t.Fatalf("%d sites: got %v, want %v", length, got, want)
		}
	}
}

func BenchmarkLogDistance(b *testing.B) {
	p, _ := loss.LogDistance{Exponent: 3, At1m: units.DB(40)}.New(nil, 1)
	rng, sites, gains := engine.NewStream(1, "test", "sites"), make([]loss.Site, 400), make([]units.Ratio, 400)
	for i := range sites {
		sites[i].Point = geo.Point{X: 400 * rng.Float64(), Y: 400 * rng.Float64()}
	}
	for i := 0; b.Loop(); i++ {
		clear(gains)
		p.Attenuate(sites[i%len(sites)], sites, gains)
	}
}
