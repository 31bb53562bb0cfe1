package node_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

func newNode(sim *engine.Sim, id int, at, velocity geo.Point) *node.Node {
	path, _ := mobility.ConstantVelocity{Velocity: &velocity}.Path(at, nil)
	return node.New(sim, node.Identity{ID: id, Member: strconv.Itoa(id)}, path)
}

// Whole coordinates put many nodes at exactly the distance asked for.
func TestNearMatchesBruteForce(t *testing.T) {
	sim, r := engine.New(1), rand.New(rand.NewPCG(1, 1))
	point := func(reach int) geo.Point {
		return geo.Point{X: float64(r.IntN(2*reach+1) - reach), Y: float64(r.IntN(2*reach+1) - reach), Z: float64(r.IntN(2))}
	}
	var directory node.Directory
	var nodes []*node.Node
	for step := range 3000 {
		if step%20 == 0 {
			nodes = append(nodes, newNode(sim, len(nodes)+1, point(8), point(1)))
			directory.Add(nodes[len(nodes)-1])
		}
		if err := sim.RunUntil(t.Context(), engine.Time(step/290)*engine.Second); err != nil {
			t.Fatal(err)
		}
		center, within := nodes[r.IntN(len(nodes))], float64(r.IntN(12))
		want := slices.DeleteFunc(slices.Clone(nodes), func(n *node.Node) bool {
			return n == center || n.Position().Distance(center.Position()) > within
		})
		if got := directory.Near(center, units.Length(within)); !slices.Equal(got, want) {
			t.Fatalf("step %d: got %v, want %v", step, got, want)
		}
	}
}

func crowd(n int) (nodes []*node.Node) {
	sim := engine.New(1)
	for id := range n {
		nodes = append(nodes, newNode(sim, id, geo.Point{}, geo.Point{}))
	}
	return nodes
}

// Counting pairs of picks also finds one that depends on the last.
func TestPickIsUniform(t *testing.T) {
	const each = 1000
	nodes := crowd(6)
	var counts [25]float64
	for range each * len(counts) {
		counts[5*nodes[5].Pick(nodes[:5]).ID+nodes[5].Pick(nodes[:5]).ID]++
	}
	chiSquared := 0.0
	for _, count := range counts {
		chiSquared += (count - each) * (count - each) / each
	}
	if chiSquared > 51.2 { // the level 0.001 for 24 degrees of freedom
		t.Errorf("the counts %v are not uniform", counts)
	}
	if got := nodes[0].Pick(nil); got != nil {
		t.Errorf("picked %v from nobody", got)
	}
}

func TestANewcomerChangesAPickOnlyByWinning(t *testing.T) {
	few, more := crowd(6), crowd(6)
	for range 200 {
		if a, b := few[0].Pick(few[2:]), more[0].Pick(more[1:]); b.ID != a.ID && b.ID != 1 {
			t.Fatalf("the pick went from %v to %v", a, b)
		}
	}
}
