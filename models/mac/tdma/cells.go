package tdma

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/internal/optional"
)

// maxAutoRings keeps a layout that is far too wide for its cells from quietly
// getting a hundred thousand coordinators.
const maxAutoRings = 150

// cells is the map of the network. A cell is known by its index.
type cells struct {
	lattice  geo.Hexagons
	origin   geo.Point
	index    map[geo.Cell]int
	centers  []geo.Point
	groups   []int // cells of one group share a scheduling slot
	adjacent [][]int
}

func newCells(s *Settings, nodes []geo.Point) (*cells, error) {
	c := &cells{lattice: geo.Hexagons{Rings: optional.Or(s.Rings, 0), Radius: s.Radius}, origin: optional.Or(s.Center, geo.Point{}), index: map[geo.Cell]int{}}
	if s.Rings == nil {
		// Every cell has a coordinator that draws energy, however empty it is.
		c.lattice.Rings = c.ringsAround(c.origin, nodes)
		if middle := middleOf(nodes); s.Center == nil && c.ringsAround(middle, nodes) < c.lattice.Rings {
			c.origin, c.lattice.Rings = middle, c.ringsAround(middle, nodes)
		}
		if c.lattice.Rings > maxAutoRings {
			return nil, fmt.Errorf("mac.tdma would need %d rings of cells to cover the nodes; set its radius, center or rings", c.lattice.Rings)
		}
	}
	all, n := c.lattice.Cells(), max(s.SchedulingSlots, 1)
	step := widestStep(n)
	for i, cell := range all {
		c.index[cell] = i
		c.centers = append(c.centers, c.origin.Plus(c.lattice.Center(cell)))
		c.groups = append(c.groups, ((cell.Q+step*cell.R)%n+n)%n)
	}
	for _, cell := range all {
		var near []int
		for _, neighbor := range cell.Neighbors() {
			if i, ok := c.index[neighbor]; ok {
				near = append(near, i)
			}
		}
		c.adjacent = append(c.adjacent, near)
	}
	return c, nil
}

func (c *cells) ringsAround(center geo.Point, nodes []geo.Point) (rings int) {
	for _, at := range nodes {
		rings = max(rings, c.lattice.CellAt(at.Minus(center)).Ring())
	}
	return rings
}

// middleOf returns the centre of the rectangle around some points, on the ground.
func middleOf(points []geo.Point) geo.Point {
	low, high := geo.Point{X: geo.Extent, Y: geo.Extent}, geo.Point{X: -geo.Extent, Y: -geo.Extent}
	for _, p := range points {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	return low.Plus(high).Times(0.5)
}

// widestStep returns the k for which cells with equal (q + k·r) mod n lie farthest
// apart. For seven groups it is 3.
func widestStep(n int) int {
	best, widest := 0, 0
	for k := range n {
		nearest := n * n
		for r := 1; 3*r*r < 4*nearest; r++ { // no later row comes closer
			for q := -r/2 - n; q <= -r/2+n; q++ {
				if (q+k*r)%n == 0 {
					nearest = min(nearest, q*q+q*r+r*r)
				}
			}
		}
		if nearest > widest {
			best, widest = k, nearest
		}
	}
	return best
}

// at returns the cell that holds a point. Beyond the edge it is the nearest one.
func (c *cells) at(p geo.Point) int {
	if i, ok := c.index[c.lattice.CellAt(p.Minus(c.origin))]; ok {
		return i
	}
	nearest, least := 0, math.Inf(1)
	for i := len(c.centers) - max(6*c.lattice.Rings, 1); i < len(c.centers); i++ {
		if d := p.DistanceSquared(c.centers[i]); d < least {
			nearest, least = i, d
		}
	}
	return nearest
}

// area returns that of one cell.
func (c *cells) area() float64 { return c.lattice.Size() / float64(len(c.centers)) }
