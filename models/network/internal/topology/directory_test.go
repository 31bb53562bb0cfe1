package topology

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
	var d directory
	var nodes []*node.Node
	for step := range 3000 {
		if step%20 == 0 {
			nodes = append(nodes, newNode(sim, len(nodes)+1, point(8), point(1)))
			d.add(nodes[len(nodes)-1])
		}
		if err := sim.RunUntil(t.Context(), engine.Time(step/290)*engine.Second); err != nil {
			t.Fatal(err)
		}
		center, within := nodes[r.IntN(len(nodes))], float64(r.IntN(12))
		want := slices.DeleteFunc(slices.Clone(nodes), func(n *node.Node) bool {
			return n == center || n.Position().Distance(center.Position()) > within
		})
		if got := d.near(sim.Now(), center, units.Length(within)); !slices.Equal(got, want) {
			t.Fatalf("step %d: got %v, want %v", step, got, want)
		}
	}
}
