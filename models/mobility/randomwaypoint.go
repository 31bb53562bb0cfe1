package mobility

import (
	"errors"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

// RandomWaypoint sends a node to one uniformly random point after another. In an
// area that is not convex, it chooses among those it can reach in a straight line.
type RandomWaypoint struct {
	Trips
	Start string `name:"start" default:"steady" choices:"steady,positions" help:"steady draws position, speed and pause as after a long run, and takes only the count and heights from positions; positions starts each node at its place in the layout"`
}

// Warning also tells of the jump that a sweep over speeds would show at 0.
func (w RandomWaypoint) Warning() string {
	if w.Start == "steady" && w.bounds().high == 0 {
		return `at a speed of 0 there is no steady state, so nodes stay at their positions, whereas at any other speed they start nearer the middle; give start = "positions" to have them start alike`
	}
	return w.Trips.Warning()
}

// Path implements Model.
func (w RandomWaypoint) Path(start geo.Point, random *engine.Stream) (Path, error) {
	if err := setting.Check(w); err != nil {
		return nil, err
	}
	tr, err := w.begin(start, random)
	if err != nil {
		return nil, err
	}
	tr.goal = func() geo.Point {
		for {
			if to := tr.randomPoint(); tr.inSight(to) {
				return to
			}
		}
	}
	if w.Start == "steady" && tr.speeds.low > 0 {
		area, ok := tr.area.(interface{ Diameter() float64 })
		if !ok {
			return nil, errors.New(`a steady start needs an area with a Diameter method; use start = "positions" and a warm-up`)
		}
		tr.startInSteadyState(area.Diameter())
	}
	return tr, nil
}

func (tr *tripPath) randomPoint() geo.Point {
	p := tr.area.Random(tr.random)
	p.Z = tr.at.Z
	return p
}

func (tr *tripPath) inSight(to geo.Point) bool {
	share, _ := tr.area.Exit(tr.at, to.Minus(tr.at))
	return share >= 1
}

// startInSteadyState puts the node where a random instant of an endless run would find it.
//
// Sight is mutual, so in the long run the ends of a trip are uniform over the
// pairs of points in sight of each other. An instant falls in a pair's pause or
// trip in proportion to their mean durations, which rejection sampling gives
// without knowing the area's mean trip.
func (tr *tripPath) startInSteadyState(diameter float64) {
	// In metres, as far as the node would get in a mean pause.
	pause := (tr.pauses.low + tr.pauses.high) / 2 / tr.speeds.meanInverse()
	for {
		tr.at = tr.randomPoint()
		to, instant := tr.randomPoint(), tr.random.Float64()*(pause+diameter)
		switch {
		case !tr.inSight(to):
		case instant < pause:
			tr.rest(tr.pauses.drawRemainder(tr.random))
			return
		case instant < pause+tr.at.Distance(to):
			tr.at = tr.at.Plus(to.Minus(tr.at).Times(tr.random.Float64()))
			tr.travel(to, tr.speeds.drawUnderWay(tr.random))
			return
		}
	}
}
