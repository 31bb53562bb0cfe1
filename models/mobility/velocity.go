package mobility

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// maxSpeed is beyond any satellite's. It bounds the reflections per second.
const maxSpeed = 100_000

// ConstantVelocity moves a node in a straight line, and reflects it like a
// billiard ball at the edge of an area, if there is one.
type ConstantVelocity struct {
	Velocity  *geo.Point   `name:"velocity" auto:"from speed and direction" help:"every node's velocity, {x, y} or {x, y, z} in m/s"`
	Speed     *units.Speed `name:"speed" auto:"1m/s, unless another key sets the speed" range:"0m/s..100000m/s" help:"every node's speed"`
	MinSpeed  *units.Speed `name:"min_speed" auto:"0m/s" range:"0m/s..100000m/s" help:"lower end of the speeds drawn with max_speed"`
	MaxSpeed  *units.Speed `name:"max_speed" auto:"one speed for all nodes" range:"0m/s..100000m/s" help:"each node draws its speed once, uniform from min_speed to this"`
	Direction *units.Angle `name:"direction" auto:"uniformly random for each node" help:"heading, anticlockwise from the x axis"`
	Area      geo.Area     `name:"area" auto:"no bounds" help:"area at whose edge a node is reflected"`
}

// Validate refuses keys that contradict each other.
func (c ConstantVelocity) Validate() error {
	drawn := c.MinSpeed != nil || c.MaxSpeed != nil
	switch {
	case c.Velocity != nil && (drawn || c.Speed != nil || c.Direction != nil):
		return errors.New("velocity fixes both speed and direction; leave out either it or speed, min_speed, max_speed and direction")
	case c.Velocity != nil && c.Velocity.Distance(geo.Point{}) > maxSpeed:
		return fmt.Errorf("velocity is faster than the limit of %d m/s", maxSpeed)
	case c.Speed != nil && drawn:
		return errors.New("give either speed, or min_speed and max_speed, not both")
	case c.MinSpeed != nil && c.MaxSpeed == nil:
		return errors.New("min_speed needs max_speed")
	case c.MinSpeed != nil && *c.MinSpeed > *c.MaxSpeed:
		return fmt.Errorf("min_speed (%g m/s) is above max_speed (%g m/s)", *c.MinSpeed, *c.MaxSpeed)
	}
	return nil
}

// Path implements Model.
func (c ConstantVelocity) Path(start geo.Point, random *engine.Stream) (Path, error) {
	if err := setting.Check(c); err != nil {
		return nil, err
	}
	velocity := c.draw(random)
	if c.Area == nil {
		return legs{{End: engine.Never, From: start, Velocity: velocity}}, nil
	}
	if err := checkStart(c.Area, start); err != nil {
		return nil, err
	}
	return &billiard{area: c.Area, at: start, velocity: velocity}, nil
}

func (c ConstantVelocity) draw(random *engine.Stream) geo.Point {
	if c.Velocity != nil {
		return *c.Velocity
	}
	// Both are always drawn, so that fixing one does not change the other.
	direction, share := 2*math.Pi*random.Float64(), random.Float64()
	if c.Direction != nil {
		direction = float64(*c.Direction)
	}
	speed := 1.0
	switch {
	case c.Speed != nil:
		speed = float64(*c.Speed)
	case c.MinSpeed != nil:
		speed = float64(*c.MinSpeed) + share*float64(*c.MaxSpeed-*c.MinSpeed)
	case c.MaxSpeed != nil:
		speed = share * float64(*c.MaxSpeed)
	}
	return heading(direction).Times(speed)
}

// heading returns the unit vector at an angle to the x axis.
func heading(angle float64) geo.Point {
	sin, cos := math.Sincos(angle)
	return geo.Point{X: cos, Y: sin}
}

func checkStart(area geo.Area, start geo.Point) error {
	if area != nil && !area.Contains(start) {
		return fmt.Errorf("the node starts at (%g, %g), outside the area it is to move in; give an area that covers the layout (the default is 100 by 100 m)", start.X, start.Y)
	}
	return nil
}
