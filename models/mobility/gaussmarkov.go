package mobility

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// GaussMarkov lets a node's speed and heading wander about their means. At each
// interval, the deviation d of each becomes alpha·d + sqrt(1 - alpha²)·sd·N(0, 1).
type GaussMarkov struct {
	Area        geo.Area     `name:"area" auto:"no bounds" help:"area at whose edge a node and its mean heading are reflected"`
	Alpha       float64      `name:"alpha" default:"0.75" range:"0..1" help:"correlation from one interval to the next: 0 has no memory, 1 is a straight line"`
	Interval    engine.Time  `name:"interval" default:"1s" range:"1ms.." help:"time between changes"`
	Speed       units.Speed  `name:"speed" default:"1m/s" range:"0m/s..100000m/s" help:"mean speed"`
	SpeedSD     *units.Speed `name:"speed_sd" auto:"speed / 4" range:"0m/s..100000m/s" help:"standard deviation of the speed; below 0, a node moves backwards"`
	Direction   *units.Angle `name:"direction" auto:"uniformly random for each node" help:"mean heading, anticlockwise from the x axis"`
	DirectionSD units.Angle  `name:"direction_sd" default:"30deg" range:"0deg..3600deg" help:"standard deviation of the heading"`
}

// Path implements Model.
func (g GaussMarkov) Path(start geo.Point, random *engine.Stream) (Path, error) {
	if err := setting.Check(g); err != nil {
		return nil, err
	}
	// Deviations that start as standard normals are in their steady state.
	d := &gaussMarkovRule{
		alpha: min(g.Alpha, 1), random: random,
		speed:     gaussMarkovVariable{float64(g.Speed), float64(g.Speed) / 4, random.NormFloat64()},
		direction: gaussMarkovVariable{2 * math.Pi * random.Float64(), float64(g.DirectionSD), random.NormFloat64()},
	}
	if g.SpeedSD != nil {
		d.speed.sd = float64(*g.SpeedSD)
	}
	if g.Direction != nil {
		d.direction.mean = float64(*g.Direction)
	}
	return newWalker(g.Area, start, g.Interval, d)
}

// gaussMarkovVariable is a quantity that is now a number of standard deviations from its mean.
type gaussMarkovVariable struct{ mean, sd, deviations float64 }

type gaussMarkovRule struct {
	alpha            float64
	speed, direction gaussMarkovVariable
	random           *engine.Stream
}

func (d *gaussMarkovRule) step(w *gaussMarkovVariable) float64 {
	w.deviations = d.alpha*w.deviations + math.Sqrt(1-d.alpha*d.alpha)*d.random.NormFloat64()
	return w.mean + w.sd*w.deviations
}

func (d *gaussMarkovRule) turn() geo.Point {
	return heading(d.step(&d.direction)).Times(d.step(&d.speed))
}

// reflect mirrors the whole process. If the mean heading stayed, it would pin the
// node to the edge.
func (d *gaussMarkovRule) reflect(normal geo.Point) {
	d.direction.mean = math.Mod(2*math.Atan2(normal.Y, normal.X)+math.Pi-d.direction.mean, 2*math.Pi)
	d.direction.deviations = -d.direction.deviations
}
