package routing

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// Links says which links a rule may use, and how fresh its knowledge of them is.
type Links struct {
	Range    *units.Length `name:"range" auto:"as far as frames can be decoded both ways" range:"0m.." help:"longest link; the default suits the lowest bit rate, so set a shorter one for a higher rate"`
	Interval engine.Time   `name:"interval" default:"1s" range:"1us.." help:"time between updates of the links and positions that routes are based on"`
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

func (v *view) suits(from, to int) bool {
	mixed, ok := v.topology.(Mixed)
	return !ok || mixed.Suits(from, to)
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

// treeTo returns each node's next hop, or 0, by a breadth-first search. Its routes have
// the fewest links that do not suit, and then the fewest hops: such a link is put off
// until the others lead no further.
func (v *view) treeTo(destination int) []int32 {
	type link struct{ from, to, hops int32 }
	next := make([]int32, len(v.neighbors))
	for putOff := []link{{int32(destination), int32(destination), 0}}; len(putOff) > 0; {
		// Both lists are in order of hops. A start joins the search when its turn comes.
		var frontier []link
		starts := putOff
		putOff = nil
		for len(starts)+len(frontier) > 0 {
			var l link
			if len(frontier) > 0 && (len(starts) == 0 || frontier[0].hops+1 < starts[0].hops) {
				l, frontier = frontier[0], frontier[1:]
			} else {
				l, starts = starts[0], starts[1:]
				if next[l.from] == 0 {
					next[l.from], frontier = l.to, append(frontier, l)
				}
				continue
			}
			for _, node := range v.neighbors[l.from] {
				switch onward := (link{int32(node), l.from, l.hops + 1}); {
				case next[node] != 0:
				case v.suits(node, int(l.from)):
					next[node], frontier = l.from, append(frontier, onward)
				default:
					putOff = append(putOff, onward)
				}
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
		if hop := v.nearest(at, p.Destination, true); hop != None {
			return hop
		}
		return v.nearest(at, p.Destination, false)
	}, nil
}

// nearest chooses among the neighbours that suit, or among those that do not.
func (v *view) nearest(at, destination int, suits bool) int {
	goal := v.positions[destination]
	best, least := None, v.positions[at].DistanceSquared(goal)
	for _, node := range v.neighbors[at] {
		d := v.positions[node].DistanceSquared(goal)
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
