package mobility

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Speeds is the range from which a node draws a speed at every turn.
type Speeds struct {
	Speed    *units.Speed `name:"speed" auto:"drawn from min_speed to max_speed" range:"0m/s..100000m/s" help:"one speed for every leg"`
	MinSpeed *units.Speed `name:"min_speed" auto:"1m/s" range:"0m/s..100000m/s" help:"lower end of the speeds, which are drawn uniformly at every turn"`
	MaxSpeed *units.Speed `name:"max_speed" auto:"20m/s" range:"0m/s..100000m/s" help:"upper end of the speeds"`
}

// Validate refuses keys that contradict each other.
func (s Speeds) Validate() error {
	if s.Speed != nil && (s.MinSpeed != nil || s.MaxSpeed != nil) {
		return errors.New("give either speed, or min_speed and max_speed, not both")
	}
	if r := s.bounds(); r.low > r.high {
		return fmt.Errorf("min_speed (%g m/s) is above max_speed (%g m/s)", r.low, r.high)
	}
	return nil
}

func (s Speeds) bounds() span {
	if s.Speed != nil {
		return span{float64(*s.Speed), float64(*s.Speed)}
	}
	r := span{1, 20}
	if s.MinSpeed != nil {
		r.low = float64(*s.MinSpeed)
	}
	if s.MaxSpeed != nil {
		r.high = float64(*s.MaxSpeed)
	}
	return r
}

// span is a uniform distribution.
type span struct{ low, high float64 }

func (s span) draw(random *engine.Stream) float64 { return s.low + random.Float64()*(s.high-s.low) }

// meanInverse is the mean of 1/x, for a span above 0.
func (s span) meanInverse() float64 {
	if s.low == s.high {
		return 1 / s.low
	}
	return math.Log1p((s.high-s.low)/s.low) / (s.high - s.low)
}

// drawUnderWay draws the speed of a trip found under way, for a span above 0.
// Slow trips last longer, so its density is proportional to 1/speed.
func (s span) drawUnderWay(random *engine.Stream) float64 {
	return s.low * math.Pow(s.high/s.low, random.Float64())
}

// drawRemainder draws what is left of a pause found under way, which is likelier
// to be a long one in proportion to its length.
func (s span) drawRemainder(random *engine.Stream) float64 {
	return math.Sqrt(span{s.low * s.low, s.high * s.high}.draw(random)) * random.Float64()
}
