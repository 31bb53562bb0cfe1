package mobility

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

// billiard is a path that reflects at the edge of an area, if there is one.
//
// Reflections fall between the clock's ticks. Rounding them would let the node
// overshoot the edge or lose time at each one, so the fraction is carried: a leg
// begins at the first tick after a reflection, where the node has got to by then.
type billiard struct {
	area geo.Area
	leg  Leg

	// The reflection that ends leg: where it is, the velocity after it, the edge's
	// normal, and how many nanoseconds (under one) it comes before leg.End.
	at, velocity, normal geo.Point
	early                float64
}

func (b *billiard) Leg(t engine.Time) Leg {
	for t >= b.leg.End && b.leg.End < engine.Never {
		b.advance()
	}
	return b.leg
}

func (b *billiard) advance() {
	v := b.velocity
	b.leg = Leg{Start: b.leg.End, End: engine.Never, From: b.at.Plus(v.Times(b.early / 1e9)), Velocity: v}
	if b.area == nil {
		return
	}
	seconds, normal := b.area.Exit(b.at, v)
	exact := seconds*1e9 - b.early
	ticks := max(0, math.Ceil(exact))
	if ticks >= float64(engine.Never-b.leg.Start) {
		return
	}
	b.leg.End = b.leg.Start + engine.Time(ticks)
	b.early, b.normal = ticks-exact, normal
	b.at = b.at.Plus(v.Times(seconds))
	b.velocity = v.Minus(normal.Times(2 * (v.X*normal.X + v.Y*normal.Y)))
}
