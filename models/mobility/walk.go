package mobility

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

// RandomWalk gives a node a new, independent speed and heading at equal intervals.
type RandomWalk struct {
	Area geo.Area `name:"area" auto:"no bounds" help:"area at whose edge a node is reflected"`
	Speeds
	Interval engine.Time `name:"interval" default:"1s" range:"1ms.." help:"time between turns"`
}

// Path implements Model.
func (w RandomWalk) Path(start geo.Point, random *engine.Stream) (Path, error) {
	if err := setting.Check(w); err != nil {
		return nil, err
	}
	return newWalker(w.Area, start, w.Interval, independentTurns{w.bounds(), random})
}

type independentTurns struct {
	speeds span
	random *engine.Stream
}

func (m independentTurns) turn() geo.Point {
	return heading(2 * math.Pi * m.random.Float64()).Times(m.speeds.draw(m.random))
}

func (independentTurns) reflect(geo.Point) {}

// turnRule chooses a walker's velocities.
type turnRule interface {
	turn() (velocity geo.Point)
	// reflect tells of a bounce off an edge.
	reflect(normal geo.Point)
}

// walker is a billiard path that takes a new velocity at equal intervals.
type walker struct {
	turnRule       turnRule
	interval, next engine.Time
	ball           billiard
	leg            Leg // the ball's, cut off at the next turn
}

func newWalker(area geo.Area, start geo.Point, interval engine.Time, g turnRule) (Path, error) {
	if err := checkStart(area, start); err != nil {
		return nil, err
	}
	return &walker{turnRule: g, interval: interval, ball: billiard{area: area, leg: Leg{End: engine.Never, From: start}}}, nil
}

func (w *walker) Leg(t engine.Time) Leg {
	for t >= w.leg.End && w.leg.End < engine.Never {
		now := w.leg.End
		w.reflectUntil(now)
		if now == w.next {
			w.ball = billiard{area: w.ball.area, leg: Leg{End: now}, at: w.ball.leg.At(now), velocity: w.turnRule.turn()}
			w.ball.advance()
			w.reflectUntil(now)
			w.next += w.interval
		}
		w.leg = w.ball.leg
		w.leg.End = min(w.leg.End, w.next)
	}
	return w.leg
}

// reflectUntil takes the ball through its reflections up to time t.
func (w *walker) reflectUntil(t engine.Time) {
	for t >= w.ball.leg.End {
		w.turnRule.reflect(w.ball.normal)
		w.ball.advance()
	}
}
