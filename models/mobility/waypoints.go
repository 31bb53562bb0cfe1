package mobility

import (
	"errors"
	"fmt"
	"sort"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Waypoint is where a node is to be at a time.
type Waypoint struct {
	Time engine.Time   `name:"time" positional:"true" required:"true" range:"0s.." help:"when the node is there"`
	X    units.Length  `name:"x" positional:"true" required:"true" help:"coordinate"`
	Y    units.Length  `name:"y" positional:"true" required:"true" help:"coordinate"`
	Z    *units.Length `name:"z" positional:"true" auto:"the height before" help:"coordinate"`
}

// Waypoints leads a node from its position at time 0 through a list of points,
// in straight lines. It stays at the last.
type Waypoints struct {
	Points   []Waypoint `name:"points" positional:"true" required:"true" help:"each as {time, x, y} or {time, x, y, z}, in order of time; two at one time make a jump"`
	Relative bool       `name:"relative" default:"false" help:"the points are offsets from each node's position, so that a group moves in formation"`
}

// Validate refuses a list that is empty or out of order.
func (w Waypoints) Validate() error {
	if len(w.Points) == 0 {
		return errors.New("points is empty; give at least one {time, x, y}")
	}
	for i, p := range w.Points {
		if p.Time >= engine.Never {
			return fmt.Errorf("waypoint %d is beyond the clock's 73 years", i+1)
		}
		if i > 0 && p.Time < w.Points[i-1].Time {
			return fmt.Errorf("waypoint %d (%v) is earlier than the one before it (%v); each is {time, x, y}", i+1, p.Time, w.Points[i-1].Time)
		}
	}
	return nil
}

// Path implements Model.
func (w Waypoints) Path(start geo.Point, _ *engine.Stream) (Path, error) {
	if err := setting.Check(w); err != nil {
		return nil, err
	}
	var origin geo.Point
	if w.Relative {
		origin = start
	}
	path := route{{0, start}}
	for i, p := range w.Points {
		at := geo.Point{X: origin.X + float64(p.X), Y: origin.Y + float64(p.Y), Z: path[i].at.Z}
		if p.Z != nil {
			at.Z = origin.Z + float64(*p.Z)
		}
		if !at.Valid() {
			return nil, fmt.Errorf("waypoint %d is out of range: coordinates lie within ±%g m", i+1, geo.Extent)
		}
		if i == 0 && p.Time == 0 && at.Distance(start) > 1e-6 {
			return nil, fmt.Errorf("positions starts the node at (%g, %g, %g), but its waypoint at time 0 is (%g, %g, %g); make them agree, or give offsets from {0, 0, 0} with relative = true",
				start.X, start.Y, start.Z, at.X, at.Y, at.Z)
		}
		path = append(path, fix{p.Time, at})
	}
	return path, nil
}

// fix is a known position.
type fix struct {
	time engine.Time
	at   geo.Point
}

// route is a path through fixes, at least one, whose times do not decrease. It
// holds the first before its time and the last after.
type route []fix

func (r route) Leg(t engine.Time) Leg {
	i := sort.Search(len(r), func(i int) bool { return t < r[i].time })
	switch i {
	case 0:
		return Leg{End: r[0].time, From: r[0].at}
	case len(r):
		return Leg{Start: r[i-1].time, End: engine.Never, From: r[i-1].at}
	}
	return between(r[i-1], r[i])
}

func between(a, b fix) Leg {
	return Leg{Start: a.time, End: b.time, From: a.at, Velocity: b.at.Minus(a.at).Times(1 / (b.time - a.time).Seconds())}
}
