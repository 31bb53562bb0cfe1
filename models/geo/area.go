package geo

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Area is a bounded part of the plane. It takes no notice of height.
type Area interface {
	// Contains reports whether p is inside or, to within rounding, on the edge.
	Contains(p Point) bool
	// Size is in square metres.
	Size() float64
	// Random returns a point uniform over the area.
	Random(*engine.Stream) Point
	// Exit says when a node that is inside first leaves, and gives the outward
	// unit normal of the edge there. The time is never negative, and is +Inf for
	// a node that does not move in the plane.
	Exit(from, velocity Point) (seconds float64, normal Point)
}

// edgeSlack is the share of a shape's size by which a point may lie beyond the
// edge and count as on it. A computed point is seldom exactly on a line.
const edgeSlack = 1e-9

// Rectangle is an Area with one corner at the origin.
type Rectangle struct {
	Width  units.Length `name:"width" default:"100m" range:"1cm..100000km" help:"extent along x, from 0"`
	Height units.Length `name:"height" default:"100m" range:"1cm..100000km" help:"extent along y, from 0"`
}

// Contains implements Area.
func (r Rectangle) Contains(p Point) bool {
	within := func(x, side float64) bool { return x >= -edgeSlack*side && x <= side+edgeSlack*side }
	return within(p.X, float64(r.Width)) && within(p.Y, float64(r.Height))
}

// Size implements Area.
func (r Rectangle) Size() float64 { return float64(r.Width) * float64(r.Height) }

// Diameter is the greatest distance between two points of the area.
func (r Rectangle) Diameter() float64 { return math.Hypot(float64(r.Width), float64(r.Height)) }

// Random implements Area.
func (r Rectangle) Random(random *engine.Stream) Point {
	return Point{X: random.Float64() * float64(r.Width), Y: random.Float64() * float64(r.Height)}
}

// Exit implements Area.
func (r Rectangle) Exit(from, velocity Point) (seconds float64, normal Point) {
	x := timeToEnd(from.X, velocity.X, float64(r.Width))
	y := timeToEnd(from.Y, velocity.Y, float64(r.Height))
	switch {
	case y < x:
		return y, Point{Y: math.Copysign(1, velocity.Y)}
	case math.IsInf(x, 1):
		return x, Point{}
	}
	return x, Point{X: math.Copysign(1, velocity.X)}
}

// timeToEnd returns when x, changing at rate v, leaves the interval 0..side.
func timeToEnd(x, v, side float64) float64 {
	switch {
	case v > 0:
		return max(0, (side-x)/v)
	case v < 0:
		return max(0, -x/v)
	}
	return math.Inf(1)
}
