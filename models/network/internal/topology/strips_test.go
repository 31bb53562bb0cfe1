package topology

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/geo"
)

// Whole coordinates put many points on the edge of a strip, and at exactly the distance.
func TestStripsMatchBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var s strips
	for _, field := range []struct{ points, width, height int }{{1, 1, 1}, {900, 40, 40}, {500, 1, 300}, {500, 300, 1}, {200, 1, 1}, {17, 9, 9}} {
		s.points = make([]geo.Point, field.points)
		for i := range s.points {
			s.points[i] = geo.Point{X: float64(r.IntN(field.width)), Y: float64(r.IntN(field.height)), Z: float64(r.IntN(2))}
		}
		s.points[0].X = -geo.Extent
		s.moved()
		for range 10 * scansPerSort {
			center, within := s.points[r.IntN(field.points)], []float64{0, 1, 5, 13, 1000, math.Inf(1)}[r.IntN(6)]
			var want []int
			for i, p := range s.points {
				if p.Distance(center) <= within {
					want = append(want, i)
				}
			}
			if got := s.near(nil, center, within); !slices.Equal(got, want) {
				t.Fatalf("%v: within %v of %v are %v, want %v", field, within, center, got, want)
			}
		}
		if len(s.lefts) == 0 {
			t.Errorf("%v: the points were never sorted", field)
		}
	}
}
