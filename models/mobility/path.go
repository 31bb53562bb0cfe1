// Package mobility says where a node is at any time. Every path is a sequence of
// straight legs, so positions are exact and movement costs no events. It imports the
// engine, geo, gpx, input, limit, setting, tabular and units.
package mobility

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

// Leg is movement at one velocity from Start until just before End.
type Leg struct {
	Start, End engine.Time
	From       geo.Point
	Velocity   geo.Point // in metres per second
}

// At returns the position at time t of the leg.
func (l *Leg) At(t engine.Time) geo.Point {
	return l.From.Plus(l.Velocity.Times((t - l.Start).Seconds()))
}

// Path is the movement of one node.
type Path interface {
	// Leg returns the leg with Start <= t < End; a last leg ends at engine.Never.
	// Callers never go back in time, and the path does not depend on when or how
	// often they ask.
	Leg(t engine.Time) Leg
}

// Model is a way to move.
type Model interface {
	// Path returns the movement of a node that a layout put at start. The stream
	// is that node's own.
	Path(start geo.Point, random *engine.Stream) (Path, error)
}

// Track is a node that comes with its movement.
type Track struct {
	Name string
	Path Path
	// The node is present from Enter until just before Leave; a Leave of 0 means
	// never. Outside that time, Path holds the first or the last position.
	Enter, Leave engine.Time
	// Cut, unless it is 0, is when the recording ended with the node still under way.
	// A run that lasts longer is warned of.
	Cut engine.Time
}

// Recording is a Model that supplies its own nodes, in place of a layout. Its
// Path method is not used.
type Recording interface {
	Model
	Tracks() ([]Track, error)
}

// Static is a node that stays where it is.
type Static struct{}

// Path implements Model.
func (Static) Path(start geo.Point, _ *engine.Stream) (Path, error) { return still(start), nil }

type still geo.Point

func (s still) Leg(engine.Time) Leg { return Leg{End: engine.Never, From: geo.Point(s)} }

// Cursor follows a path and remembers its current leg.
type Cursor struct {
	path Path
	leg  Leg
}

// Follow returns a cursor at the start of path.
func Follow(path Path) *Cursor { return &Cursor{path, path.Leg(0)} }

// Leg returns the leg at time t, which is no earlier than in any call before.
// The result holds until the next call.
func (c *Cursor) Leg(t engine.Time) *Leg {
	if t >= c.leg.End {
		c.leg = c.path.Leg(t)
	}
	return &c.leg
}

// At returns the position at time t, which is no earlier than in any call before.
func (c *Cursor) At(t engine.Time) geo.Point { return c.Leg(t).At(t) }
