package routing

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// Links says which links a rule may use, and how fresh its knowledge of them is.
type Links struct {
	Range    *units.Length `name:"range" auto:"as far as frames can be decoded both ways" range:"0m.." help:"longest link; the default suits the lowest bit rate, so set a shorter one for a higher rate"`
	Interval engine.Time   `name:"interval" default:"1s" range:"1us.." help:"time between updates of the links and positions that routes are based on"`
}

// ShortestPath takes the route with the fewest hops.
type ShortestPath struct{ Links }

// New implements Model.
func (s ShortestPath) New(t Topology) (Router, error) {
	v, trees := newView(s.Links, t), map[int]*tree{}
	return func(at int, p *packet.Packet) int {
		changed, newInterval := v.refresh()
		if changed {
			clear(trees)
		} else if newInterval {
			dropUnused(trees)
		}
		if trees[p.Destination] == nil {
			trees[p.Destination] = newTree(v, p.Destination)
		}
		return trees[p.Destination].hopFrom(at)
	}, nil
}

// dropUnused keeps only the trees that were used since it was last called, so that they
// do not pile up in a network that never changes.
func dropUnused(trees map[int]*tree) {
	for destination, t := range trees {
		if !t.used {
			delete(trees, destination)
		}
		t.used = false
	}
}

// Greedy takes the neighbour nearest to the destination. A packet at a node with no
// neighbour nearer than itself has no route.
type Greedy struct{ Links }

// New implements Model.
func (g Greedy) New(t Topology) (Router, error) {
	v := newView(g.Links, t)
	return func(at int, p *packet.Packet) int {
		v.refresh()
		if hop := v.nearest(at, p.Destination, true); hop != None {
			return hop
		}
		return v.nearest(at, p.Destination, false)
	}, nil
}

// nearest chooses among the neighbours that suit, or among those that do not.
func (v *view) nearest(at, destination int, suits bool) int {
	goal := v.position(destination)
	best, least := None, v.position(at).DistanceSquared(goal)
	for _, node := range v.neighborsOf(at) {
		d := v.position(node).DistanceSquared(goal)
		switch {
		case node != destination && d >= least || v.suits(at, node) != suits:
		case node == destination:
			return node
		default:
			best, least = node, d
		}
	}
	return best
}
