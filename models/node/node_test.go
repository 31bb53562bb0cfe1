package node_test

import (
	"strconv"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/node"
)

func crowd(n int) (nodes []*node.Node) {
	sim := engine.New(1)
	for id := range n {
		path, _ := mobility.Static{}.Path(geo.Point{}, nil)
		nodes = append(nodes, node.New(sim, node.Identity{ID: id, Member: strconv.Itoa(id)}, path))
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
