package mobility

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

// Trips is the settings of a node that travels to a point, pauses and sets off
// again.
type Trips struct {
	Area geo.Area `name:"area" auto:"area.rectangle {}" help:"where the nodes move; it must cover their positions"`
	Speeds
	Pause    engine.Time  `name:"pause" default:"0s" range:"0s.." help:"rest after each trip"`
	MaxPause *engine.Time `name:"max_pause" auto:"equal pauses" range:"0s.." help:"each rest is drawn uniformly from pause to this"`
}

// Validate refuses keys that contradict each other.
func (t Trips) Validate() error {
	if t.MaxPause != nil && *t.MaxPause < t.Pause {
		return fmt.Errorf("pause (%v) is above max_pause (%v)", t.Pause, *t.MaxPause)
	}
	return t.Speeds.Validate()
}

// Warning tells of speed decay: with speeds down to 0, a trip's mean duration is
// infinite, and ever more nodes are caught in slow ones.
func (t Trips) Warning() string {
	if s := t.bounds(); s.low > 0 || s.high == 0 {
		return ""
	}
	return "with min_speed = 0 the mean speed decays towards 0 and there is no steady state, so nodes start at their positions and results depend on the run's length; raise min_speed"
}

// begin returns a tripPath that has yet to be told how to choose its goals.
func (t Trips) begin(start geo.Point, random *engine.Stream) (*tripPath, error) {
	tr := &tripPath{area: t.Area, speeds: t.bounds(), pauses: span{t.Pause.Seconds(), t.Pause.Seconds()}, random: random, at: start}
	if t.Area == nil {
		tr.area = setting.Defaults[geo.Rectangle]()
	}
	if t.MaxPause != nil {
		tr.pauses.high = t.MaxPause.Seconds()
	}
	return tr, checkStart(tr.area, start)
}

// tripPath is a path of trips and pauses in turn.
type tripPath struct {
	area           geo.Area
	speeds, pauses span
	random         *engine.Stream
	goal           func() geo.Point

	leg      Leg
	at       geo.Point // at the end of leg
	arriving bool      // leg is a trip
}

func (tr *tripPath) Leg(t engine.Time) Leg {
	for t >= tr.leg.End && tr.leg.End < engine.Never {
		if tr.arriving {
			tr.rest(tr.pauses.draw(tr.random))
		} else {
			tr.travel(tr.goal(), tr.speeds.draw(tr.random))
		}
	}
	return tr.leg
}

func (tr *tripPath) rest(seconds float64) {
	start := tr.leg.End
	tr.leg, tr.arriving = Leg{Start: start, End: min(start+engine.Seconds(seconds), engine.Never), From: tr.at}, false
}

func (tr *tripPath) travel(to geo.Point, speed float64) {
	if speed == 0 {
		tr.rest(math.Inf(1))
		return
	}
	// The speed gives way to the clock's resolution, so that the node arrives
	// exactly and does not overshoot an edge.
	start, seconds := tr.leg.End, tr.at.Distance(to)/speed
	tr.leg = between(fix{start, tr.at}, fix{start + max(1, engine.Seconds(seconds)), to})
	if tr.leg.End >= engine.Never {
		tr.leg.End, tr.leg.Velocity = engine.Never, to.Minus(tr.at).Times(1/max(seconds, 1e-9))
	}
	tr.at, tr.arriving = to, true
}
