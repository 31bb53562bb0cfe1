package tdma

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/airtime/airtime/models/geo"
)

func mapOf(t *testing.T, rings, slots int) *system {
	t.Helper()
	s := &system{Settings: Settings{Radius: 20, Rings: &rings, SchedulingSlots: slots, Rotate: true, Center: &geo.Point{X: 7, Y: -3}}}
	var err error
	if s.cells, err = newCells(&s.Settings, nil); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestCellsThatShareATurnLieFarApart(t *testing.T) {
	// Squared, in distances between neighbours. It equals n for a cluster that tiles.
	for n, want := range map[int]float64{1: 1, 2: 1, 3: 3, 4: 3, 7: 7, 13: 13, 19: 19} {
		c, least := mapOf(t, 5, n).cells, math.Inf(1)
		for i, group := range c.groups {
			for j := range i {
				if c.groups[j] == group {
					least = min(least, c.centers[i].DistanceSquared(c.centers[j])/1200)
				}
			}
		}
		if math.Abs(least-want) > 1e-9 {
			t.Errorf("%d slots: %v, want %v", n, least, want)
		}
	}
	c := mapOf(t, 3, 7).cells
	for cell, i := range c.index {
		if want := (cell.Q + 3*cell.R + 70) % 7; c.groups[i] != want {
			t.Errorf("%v is in group %d, want %d", cell, c.groups[i], want)
		}
	}
}

func TestRotationGivesEveryCellEveryTurn(t *testing.T) {
	for _, n := range []int{1, 3, 4, 7, 12} {
		s := mapOf(t, 2, n)
		for cell, group := range s.cells.groups {
			seen := 0
			for s.frame = range n {
				s.Rotate = true
				seen |= 1 << s.turnOf(cell)
				s.Rotate = false
				if s.turnOf(cell) != group {
					t.Errorf("%d slots: cell %d moved without rotation", n, cell)
				}
			}
			if seen != 1<<n-1 {
				t.Errorf("%d slots: cell %d had the turns %b", n, cell, seen)
			}
		}
	}
}

func TestAPointBelongsToTheNearestCoordinator(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for rings := range 4 {
		c := mapOf(t, rings, 7).cells
		for range 500 {
			p := geo.Point{X: 100 * random.NormFloat64(), Y: 100 * random.NormFloat64()}
			for _, center := range c.centers {
				if p.Distance(center) < p.Distance(c.centers[c.at(p)])-1e-9 {
					t.Fatalf("%d rings: %v is nearer to %v", rings, p, center)
				}
			}
		}
	}
}
