package topology

import (
	"cmp"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

// directory finds nodes by position. The zero value is empty and ready to use.
type directory struct {
	byX    []located // in order as of asOf, if sorted
	sorted bool
	asOf   engine.Time
}

type located struct {
	at   geo.Point
	node *node.Node
}

func (d *directory) add(n *node.Node) { d.byX, d.sorted = append(d.byX, located{node: n}), false }

// near returns the other nodes within a distance of n now, by ID.
func (d *directory) near(now engine.Time, n *node.Node, within units.Length) []*node.Node {
	if !d.sorted || d.asOf != now {
		for i := range d.byX {
			d.byX[i].at = d.byX[i].node.Position()
		}
		slices.SortFunc(d.byX, func(a, b located) int { return cmp.Compare(a.at.X, b.at.X) })
		d.sorted, d.asOf = true, now
	}
	center, r := n.Position(), float64(within)
	// The strip is a little wide, so that rounding is left to the distance alone.
	reach := r*(1+1e-9) + 1e-6
	first, _ := slices.BinarySearchFunc(d.byX, center.X-reach, func(l located, x float64) int { return cmp.Compare(l.at.X, x) })
	var near []*node.Node
	for _, l := range d.byX[first:] {
		if l.at.X > center.X+reach {
			break
		}
		if l.node != n && l.at.Distance(center) <= r {
			near = append(near, l.node)
		}
	}
	slices.SortFunc(near, func(a, b *node.Node) int { return a.ID - b.ID })
	return near
}
