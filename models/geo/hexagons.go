package geo

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

const sqrt3 = 1.7320508075688772935274463415058723669

// Cell is a hexagon in axial coordinates: Q counts along the x axis, and R along
// the line 60 degrees anticlockwise from it.
type Cell struct{ Q, R int }

// Ring returns the number of steps from the central cell to c.
func (c Cell) Ring() int { return max(c.Q, -c.Q, c.R, -c.R, c.Q+c.R, -c.Q-c.R) }

// Neighbors returns the adjacent cells, anticlockwise from the one along +x.
func (c Cell) Neighbors() [6]Cell {
	q, r := c.Q, c.R
	return [6]Cell{{q + 1, r}, {q, r + 1}, {q - 1, r + 1}, {q - 1, r}, {q, r - 1}, {q + 1, r - 1}}
}

// edgeNormals point out of a cell, in the order of Neighbors.
var edgeNormals = [6]Point{
	{X: 1}, {X: 0.5, Y: sqrt3 / 2}, {X: -0.5, Y: sqrt3 / 2},
	{X: -1}, {X: -0.5, Y: -sqrt3 / 2}, {X: 0.5, Y: -sqrt3 / 2},
}

// Hexagons is an Area of hexagonal cells in rings around one at the origin.
// The centres of neighbours along the x axis are sqrt(3)·Radius apart.
type Hexagons struct {
	Rings  int          `name:"rings" default:"2" range:"0..500" help:"rings around the central cell: 1 gives 7 cells, 2 give 19"`
	Radius units.Length `name:"radius" default:"20m" range:"1cm..1000km" help:"distance from a cell's centre to its vertices"`
}

func (h Hexagons) count() int { return 1 + 3*h.Rings*(h.Rings+1) }

// Cells lists the cells ring by ring from the centre. Each ring starts on the
// +x axis and runs anticlockwise.
func (h Hexagons) Cells() []Cell {
	cells := make([]Cell, 1, h.count())
	for ring := 1; ring <= h.Rings; ring++ {
		c := Cell{Q: ring}
		for side := range 6 {
			for range ring {
				cells = append(cells, c)
				c = c.Neighbors()[(side+2)%6]
			}
		}
	}
	return cells
}

// Center returns the centre of c.
func (h Hexagons) Center(c Cell) Point {
	q, r := float64(c.Q), float64(c.R)
	return Point{X: sqrt3 * (q + r/2), Y: 1.5 * r}.Times(float64(h.Radius))
}

// CellAt returns the cell that holds p, on a lattice without bounds.
func (h Hexagons) CellAt(p Point) Cell {
	r := p.Y / (1.5 * float64(h.Radius))
	q := p.X/(sqrt3*float64(h.Radius)) - r/2
	s := -q - r
	// The three rounded coordinates must still sum to 0, so the one that moved
	// most follows from the other two.
	nq, nr, ns := math.Round(q), math.Round(r), math.Round(s)
	switch dq, dr, ds := math.Abs(nq-q), math.Abs(nr-r), math.Abs(ns-s); {
	case dq > dr && dq > ds:
		nq = -nr - ns
	case dr > ds:
		nr = -nq - ns
	}
	return Cell{int(nq), int(nr)}
}

// Contains implements Area.
func (h Hexagons) Contains(p Point) bool {
	if !(Point{X: p.X, Y: p.Y}).Valid() {
		return false
	}
	c := h.ownCellAt(p)
	offset := p.Minus(h.Center(c))
	for _, normal := range edgeNormals {
		if dot(offset, normal) > (sqrt3/2+edgeSlack)*float64(h.Radius) {
			return false
		}
	}
	return c.Ring() <= h.Rings
}

// ownCellAt is CellAt, but gives a point just beyond the outer edge to the
// nearest cell of the area.
func (h Hexagons) ownCellAt(p Point) Cell {
	c := h.CellAt(p)
	if c.Ring() <= h.Rings {
		return c
	}
	nearest := math.Inf(1)
	for _, n := range c.Neighbors() {
		if d := h.Center(n).DistanceSquared(Point{X: p.X, Y: p.Y}); n.Ring() <= h.Rings && d < nearest {
			c, nearest = n, d
		}
	}
	return c
}

// Size implements Area.
func (h Hexagons) Size() float64 {
	return float64(h.count()) * 1.5 * sqrt3 * float64(h.Radius) * float64(h.Radius)
}

// Diameter is the greatest distance between two points of the area: the far
// vertices of two opposite corner cells.
func (h Hexagons) Diameter() float64 {
	return math.Hypot(sqrt3*float64(2*h.Rings+1), 1) * float64(h.Radius)
}

// Random implements Area.
func (h Hexagons) Random(random *engine.Stream) Point {
	// At least three quarters of the enclosing rhombus of cells is in the area.
	c := Cell{Q: h.Rings + 1}
	for c.Ring() > h.Rings {
		c = Cell{random.IntN(2*h.Rings+1) - h.Rings, random.IntN(2*h.Rings+1) - h.Rings}
	}
	// A hexagon is three equal rhombi, each spanned by two alternate vertices.
	vertices := [3]Point{{Y: 1}, {X: -sqrt3 / 2, Y: -0.5}, {X: sqrt3 / 2, Y: -0.5}}
	i := random.IntN(3)
	offset := vertices[i].Times(random.Float64()).Plus(vertices[(i+1)%3].Times(random.Float64()))
	return h.Center(c).Plus(offset.Times(float64(h.Radius)))
}

// Exit implements Area. The outline is not convex, so it follows the node from
// cell to cell.
func (h Hexagons) Exit(from, velocity Point) (seconds float64, normal Point) {
	// A node that runs along an edge must not meet it through rounding: the
	// reflection would not change its velocity, and it would meet it for ever.
	grazing := 1e-12 * math.Hypot(velocity.X, velocity.Y)
	for c := h.ownCellAt(from); c.Ring() <= h.Rings; {
		offset := from.Minus(h.Center(c))
		first, edge := math.Inf(1), -1
		for i, n := range edgeNormals {
			if closing := dot(velocity, n); closing > grazing {
				if t := (sqrt3/2*float64(h.Radius) - dot(offset, n)) / closing; t < first {
					first, edge = t, i
				}
			}
		}
		if edge < 0 {
			return first, Point{}
		}
		seconds, normal, c = max(seconds, first), edgeNormals[edge], c.Neighbors()[edge]
	}
	return seconds, normal
}

// dot is the scalar product in the plane.
func dot(p, q Point) float64 { return p.X*q.X + p.Y*q.Y }
