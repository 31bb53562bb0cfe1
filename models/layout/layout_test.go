package layout

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

func streams(i int) *engine.Stream { return engine.NewStream(1, strconv.Itoa(i), "position") }

func mustPlace(t *testing.T, m Model) []Place {
	t.Helper()
	places, err := m.Places(streams)
	if err != nil {
		t.Fatal(err)
	}
	return places
}

func place(name string, x, y, z float64) Place { return Place{name, geo.Point{X: x, Y: y, Z: z}} }

func TestDefaultsWork(t *testing.T) {
	for m, want := range map[Model]int{
		setting.Defaults[Grid](): 9, setting.Defaults[Uniform](): 10,
		setting.Defaults[Hexagons](): 100, setting.Defaults[HexagonCenters](): 19,
	} {
		if got := len(mustPlace(t, m)); got != want {
			t.Errorf("%T places %d nodes, want %d", m, got, want)
		}
	}
}

func TestRegularLayouts(t *testing.T) {
	want := []Place{place("", 0, 0, 0), place("", 5, 0, 0), place("", 10, 0, 0), place("", 0, 5, 0), place("", 5, 5, 0), place("", 10, 5, 0)}
	if got := mustPlace(t, Grid{Rows: 2, Columns: 3, Spacing: 5}); !slices.Equal(got, want) {
		t.Errorf("grid: %v", got)
	}
	if got := mustPlace(t, Points{[]geo.Point{{}, {X: 5}}}); !slices.Equal(got, want[:2]) {
		t.Errorf("points: %v", got)
	}
	for i, p := range mustPlace(t, HexagonCenters{Rings: 1, Radius: 10}) {
		if d := p.At.Distance(geo.Point{}); math.Abs(d-float64(min(i, 1))*10*math.Sqrt(3)) > 1e-12 {
			t.Errorf("centre %d is %v m from the origin", i, d)
		}
	}
}

func TestRandomLayoutsFillTheirAreaAndKeepEarlierNodes(t *testing.T) {
	for _, c := range []struct {
		few, many Model
		area      geo.Area
		centre    geo.Point
	}{
		{Uniform{5, 100, 20}, Uniform{5000, 100, 20}, geo.Rectangle{Width: 100, Height: 20}, geo.Point{X: 50, Y: 10}},
		{Hexagons{5, 1, 20}, Hexagons{5000, 1, 20}, geo.Hexagons{Rings: 1, Radius: 20}, geo.Point{}},
	} {
		many := mustPlace(t, c.many)
		if !slices.Equal(mustPlace(t, c.few), many[:5]) {
			t.Errorf("%T: more nodes moved the first five", c.many)
		}
		var mean geo.Point
		for _, p := range many {
			if !c.area.Contains(p.At) {
				t.Fatalf("%T: %v is outside", c.many, p.At)
			}
			mean = mean.Plus(p.At.Times(1.0 / 5000))
		}
		if mean.Distance(c.centre) > 1.5 {
			t.Errorf("%T: the mean is %v", c.many, mean)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, m := range []Model{
		Points{}, Points{[]geo.Point{{X: math.NaN()}}}, Grid{1_000_000, 1_000_000, 1}, Grid{1, 3, 1e9},
		Uniform{1_000_001, 1, 1}, Uniform{-1, 1, 1}, Hexagons{1, -1, 1}, HexagonCenters{1 << 20, 1},
	} {
		if _, err := m.Places(streams); err == nil {
			t.Errorf("%#v was accepted", m)
		}
	}
}
