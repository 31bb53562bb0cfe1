// Package geo is the geometry that layouts, mobility and MACs share: points,
// areas, hexagonal cells and a map of the globe. Coordinates are in metres. It
// imports the engine and units.
package geo

import "math"

// Point is a position, or a displacement or velocity.
type Point struct{ X, Y, Z float64 }

// Plus returns p + q.
func (p Point) Plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }

// Minus returns p - q.
func (p Point) Minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{p.X * k, p.Y * k, p.Z * k} }

// DistanceSquared spares Distance's square root.
func (p Point) DistanceSquared(q Point) float64 {
	d := p.Minus(q)
	return d.X*d.X + d.Y*d.Y + d.Z*d.Z
}

// Distance returns the straight-line distance from p to q.
func (p Point) Distance(q Point) float64 { return math.Sqrt(p.DistanceSquared(q)) }

// Extent bounds every coordinate. It is beyond the Moon, and small enough that
// a float64 still resolves a micrometre.
const Extent = 1e9

// Valid reports whether every coordinate is a number within ±Extent.
func (p Point) Valid() bool {
	return math.Abs(p.X) <= Extent && math.Abs(p.Y) <= Extent && math.Abs(p.Z) <= Extent
}
