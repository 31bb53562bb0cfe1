package routing

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// surveyor is a Topology that can say later what it was like at one moment, so that only
// the links that a rule comes to need be found.
type surveyor interface {
	// Survey returns a function that notes the network as it is, and reports whether
	// that differs from the last time. The other two answer as Position and Neighbors
	// would have then. All are nil if the links cannot be found later.
	Survey(within *units.Length) (note func() bool, position func(int) geo.Point, neighbors func(int) []int)
}

// view is the topology as of the first packet of an interval.
type view struct {
	Links
	topology Topology
	mixed    Mixed // or nil
	until    engine.Time

	note        func() (changed bool)
	position    func(node int) geo.Point
	neighborsOf func(node int) []int
}

func newView(links Links, t Topology) *view {
	v := &view{Links: links, topology: t}
	v.mixed, _ = t.(Mixed)
	if s, ok := t.(surveyor); ok {
		v.note, v.position, v.neighborsOf = s.Survey(links.Range)
	}
	if v.note == nil {
		v.note = v.noteAll
	}
	return v
}

// noteAll asks for every node's neighbours at once.
func (v *view) noteAll() bool {
	t := v.topology
	neighbors, positions := make([][]int, t.Nodes()+1), make([]geo.Point, t.Nodes()+1)
	for node := 1; node <= t.Nodes(); node++ {
		neighbors[node], positions[node] = t.Neighbors(node, v.Range), t.Position(node)
	}
	v.position = func(node int) geo.Point { return positions[node] }
	v.neighborsOf = func(node int) []int { return neighbors[node] }
	return true
}

// refresh takes a new look if a new interval has begun. It reports whether the links may
// have changed, and whether it looked.
func (v *view) refresh() (changed, looked bool) {
	now := v.topology.Now()
	if now < v.until {
		return false, false
	}
	v.until = (now/v.Interval + 1) * v.Interval
	return v.note(), true
}

func (v *view) suits(from, to int) bool { return v.mixed == nil || v.mixed.Suits(from, to) }
