package routing

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// Links says which links a rule may use, and how fresh its knowledge of them is.
type Links struct {
	Range    *units.Length `name:"range" auto:"as far as frames can be decoded both ways" range:"0m.." help:"longest link; set it for a rate above the lowest"`
	Interval engine.Time   `name:"interval" default:"1s" range:"1us.." help:"time between looks at the network"`
}

// view is the topology as of the first packet of an interval.
type view struct {
	Links
	topology  Topology
	until     engine.Time
	neighbors [][]int // by id
	positions []geo.Point
}

// refresh reports whether it has taken a new look.
func (v *view) refresh() bool {
	t := v.topology
	if t.Now() < v.until {
		return false
	}
	v.until = (t.Now()/v.Interval + 1) * v.Interval
	v.neighbors, v.positions = make([][]int, t.Nodes()+1), make([]geo.Point, t.Nodes()+1)
	for node := 1; node <= t.Nodes(); node++ {
		v.neighbors[node], v.positions[node] = t.Neighbors(node, v.Range), t.Position(node)
	}
	return true
}

// ShortestPath takes the route with the fewest hops.
type ShortestPath struct{ Links }

// New implements Model.
func (s ShortestPath) New(t Topology) (Router, error) {
	v, trees := &view{Links: s.Links, topology: t}, map[int][]int32{}
	return func(at int, p *packet.Packet) int {
		if v.refresh() {
			clear(trees)
		}
		if trees[p.Destination] == nil {
			trees[p.Destination] = v.treeTo(p.Destination)
		}
		if hop := trees[p.Destination][at]; hop != 0 {
			return int(hop)
		}
		return None
	}, nil
}

// treeTo returns each node's next hop, or 0, by a breadth-first search.
func (v *view) treeTo(destination int) []int32 {
	next := make([]int32, len(v.neighbors))
	next[destination] = int32(destination)
	for frontier := []int{destination}; len(frontier) > 0; frontier = frontier[1:] {
		for _, node := range v.neighbors[frontier[0]] {
			if next[node] == 0 {
				next[node], frontier = int32(frontier[0]), append(frontier, node)
			}
		}
	}
	return next
}

// Greedy takes the neighbour nearest to the destination. A packet at a node with no
// neighbour nearer than itself has no route.
type Greedy struct{ Links }

// New implements Model.
func (g Greedy) New(t Topology) (Router, error) {
	v := &view{Links: g.Links, topology: t}
	return func(at int, p *packet.Packet) int {
		v.refresh()
		goal := v.positions[p.Destination]
		best, least := None, v.positions[at].DistanceSquared(goal)
		for _, node := range v.neighbors[at] {
			if node == p.Destination {
				return node
			}
			if d := v.positions[node].DistanceSquared(goal); d < least {
				best, least = node, d
			}
		}
		return best
	}, nil
}
