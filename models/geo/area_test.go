package geo

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
)

func TestCellsComeRingByRing(t *testing.T) {
	h := Hexagons{Rings: 3, Radius: 20}
	cells := h.Cells()
	if len(cells) != 37 {
		t.Fatalf("%d cells, want 37", len(cells))
	}
	seen := map[Cell]bool{}
	for i, c := range cells {
		ring := 0
		for i >= []int{1, 7, 19, 37}[ring] {
			ring++
		}
		if c.Ring() != ring || seen[c] {
			t.Errorf("cell %d is %v, want a new cell of ring %d", i, c, ring)
		}
		seen[c] = true
		for k, n := range c.Neighbors() {
			sin, cos := math.Sincos(float64(k) * math.Pi / 3)
			want := h.Center(c).Plus(Point{X: cos, Y: sin}.Times(20 * math.Sqrt(3)))
			if h.Center(n).Distance(want) > 1e-12 {
				t.Errorf("neighbour %d of %v is at %v, want %v", k, c, h.Center(n), want)
			}
		}
	}
}

func TestCellAtIsTheNearestCentre(t *testing.T) {
	h, lattice := Hexagons{Rings: 2, Radius: 20}, Hexagons{Rings: 7, Radius: 20}.Cells()
	random := engine.NewStream(1, "test", "points")
	for range 5000 {
		p := Point{X: 240*random.Float64() - 120, Y: 240*random.Float64() - 120, Z: 5}
		var want Cell
		for _, c := range lattice {
			if h.Center(c).Distance(p) < h.Center(want).Distance(p) {
				want = c
			}
		}
		if h.CellAt(p) != want || h.Contains(p) != (want.Ring() <= 2) {
			t.Fatalf("%v: cell %v, inside %v; want cell %v", p, h.CellAt(p), h.Contains(p), want)
		}
	}
}

func TestEdgesAreInside(t *testing.T) {
	h := Hexagons{Rings: 2, Radius: 20}
	for _, c := range h.Cells() {
		for k := range 6 {
			sin, cos := math.Sincos((float64(k) + 0.5) * math.Pi / 3)
			if p := h.Center(c).Plus(Point{X: 20 * cos, Y: 20 * sin}); !h.Contains(p) {
				t.Errorf("vertex %v of %v is outside", p, c)
			}
		}
	}
	for _, area := range []Area{h, Rectangle{100, 50}} {
		for _, p := range []Point{{X: 100.001}, {X: math.NaN()}, {Y: math.Inf(1)}, {X: -1e300}} {
			if area.Contains(p) {
				t.Errorf("%v contains %v", area, p)
			}
		}
	}
}

func TestRandomIsUniformOverHexagons(t *testing.T) {
	const n = 190_000
	h := Hexagons{Rings: 2, Radius: 20}
	random := engine.NewStream(1, "test", "points")
	counts := map[Cell]float64{}
	var mean Point
	var moment float64
	for range n {
		p := h.Random(random)
		c := h.CellAt(p)
		counts[c]++
		mean = mean.Plus(p.Minus(h.Center(c)).Times(1.0 / n))
		moment += p.DistanceSquared(h.Center(c)) / n
	}
	for _, c := range h.Cells() {
		if math.Abs(counts[c]-n/19) > 400 {
			t.Errorf("cell %v has %v points, want about %d", c, counts[c], n/19)
		}
	}
	// A hexagon's mean squared distance from its centre is 5/12 of radius².
	if want := 400 * 5.0 / 12; len(counts) != 19 || math.Abs(moment-want) > 1 || mean.Distance(Point{}) > 0.1 {
		t.Errorf("%d cells, mean offset %v, second moment %v; want 19, 0 and %v", len(counts), mean, moment, want)
	}
}

func TestSize(t *testing.T) {
	if got := (Rectangle{30, 20}).Size(); got != 600 {
		t.Errorf("rectangle: %v", got)
	}
	if got := (Hexagons{2, 20}).Size(); math.Abs(got-19745.379) > 1e-3 {
		t.Errorf("hexagons: %v", got)
	}
}

func TestExitIsTheFirstTimeOutside(t *testing.T) {
	random := engine.NewStream(1, "test", "rays")
	for _, area := range []Area{Rectangle{100, 30}, Hexagons{0, 20}, Hexagons{2, 20}} {
		for range 500 {
			from, v := area.Random(random), Point{X: random.NormFloat64(), Y: random.NormFloat64()}
			seconds, normal := area.Exit(from, v)
			for i := range 101 {
				if p := from.Plus(v.Times(seconds * float64(i) / 100)); !area.Contains(p) {
					t.Fatalf("%v: from %v at %v, %v is outside before the exit", area, from, v, p)
				}
			}
			edge := from.Plus(v.Times(seconds))
			if area.Contains(edge.Plus(normal.Times(1e-5))) || dot(v, normal) <= 0 || math.Abs(dot(normal, normal)-1) > 1e-15 {
				t.Fatalf("%v: from %v at %v, no edge at %v with normal %v", area, from, v, edge, normal)
			}
		}
		if seconds, _ := area.Exit(Point{X: 1, Y: 1}, Point{Z: 1}); !math.IsInf(seconds, 1) {
			t.Errorf("%v: a rising node leaves after %v s", area, seconds)
		}
	}
}
