package mobility

import (
	"sort"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

// legs is a path known in advance. Each leg starts where the one before ends,
// from time 0 to engine.Never.
type legs []Leg

func (l legs) Leg(t engine.Time) Leg {
	return l[sort.Search(len(l)-1, func(i int) bool { return t < l[i].End })]
}

// at returns the position at time t.
func (l legs) at(t engine.Time) geo.Point {
	// A path under construction is asked only about its last two legs.
	i := len(l) - 1
	for l[i].Start > t {
		i--
	}
	return l[i].At(t)
}

// turn replaces whatever the node would do from time t on.
func (l legs) turn(t engine.Time, from, velocity geo.Point) legs {
	for len(l) > 0 && l[len(l)-1].Start >= t {
		l = l[:len(l)-1]
	}
	if len(l) > 0 {
		l[len(l)-1].End = t
	}
	return append(l, Leg{Start: t, End: engine.Never, From: from, Velocity: velocity})
}

// hold puts the node at p from time t on.
func (l legs) hold(t engine.Time, p geo.Point) legs { return l.turn(t, p, geo.Point{}) }

// head sends the node from where it is at time t to a point, where it stops.
func (l legs) head(t engine.Time, to geo.Point, speed float64) legs {
	from := l.at(t)
	distance := from.Distance(to)
	if speed == 0 || distance == 0 {
		return l.hold(t, from)
	}
	l = l.turn(t, from, to.Minus(from).Times(1/distance).Times(speed))
	if arrival := t + engine.Seconds(distance/speed); arrival < engine.Never {
		l = l.hold(arrival, to)
	}
	return l
}
