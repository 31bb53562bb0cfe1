package topology

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

// directory finds nodes by position. The zero value is empty and ready to use.
type directory struct {
	nodes      []*node.Node // in order of ID, as are the places
	places     strips
	highest    float64
	validUntil engine.Time
	found      []int
}

// add takes a node with a higher ID than any before.
func (d *directory) add(n *node.Node) {
	d.nodes, d.places.points, d.validUntil = append(d.nodes, n), append(d.places.points, geo.Point{}), 0
}

// locate brings the places up to date, and works out how long they will hold.
func (d *directory) locate(now engine.Time) {
	if now < d.validUntil {
		return
	}
	d.validUntil, d.highest = engine.Never, math.Inf(-1)
	for i, n := range d.nodes {
		leg := n.Path.Leg(now)
		d.places.points[i] = leg.At(now)
		d.highest, d.validUntil = max(d.highest, d.places.points[i].Z), min(d.validUntil, leg.End)
		if leg.Velocity != (geo.Point{}) {
			d.validUntil = now + 1
		}
	}
	d.places.moved()
}

// top returns the greatest Z of any node now.
func (d *directory) top(now engine.Time) float64 {
	d.locate(now)
	return d.highest
}

// near returns the other nodes within a distance of n now, by ID.
func (d *directory) near(now engine.Time, n *node.Node, within units.Length) []*node.Node {
	d.locate(now)
	d.found = d.places.near(d.found[:0], n.Position(), float64(within))
	near := make([]*node.Node, 0, len(d.found))
	for _, i := range d.found {
		if d.nodes[i] != n {
			near = append(near, d.nodes[i])
		}
	}
	if len(near) == 0 {
		return nil
	}
	return near
}
