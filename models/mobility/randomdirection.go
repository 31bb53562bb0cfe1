package mobility

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
)

// RandomDirection sends a node to the edge of an area, where it pauses and picks
// a heading uniformly among those that lead inside.
type RandomDirection struct{ Trips }

// Path implements Model.
func (d RandomDirection) Path(start geo.Point, random *engine.Stream) (Path, error) {
	if err := setting.Check(d); err != nil {
		return nil, err
	}
	tr, err := d.begin(start, random)
	if err != nil {
		return nil, err
	}
	// Rounding leaves a node just inside the edge, with that far to go outwards.
	tolerance := 1e-9 * math.Sqrt(tr.area.Size())
	tr.goal = func() geo.Point {
		for {
			direction := heading(2 * math.Pi * random.Float64())
			if metres, _ := tr.area.Exit(tr.at, direction); metres > tolerance {
				return tr.at.Plus(direction.Times(metres))
			}
		}
	}
	if tr.speeds.low > 0 {
		// A uniform first speed would be twice the later mean, at 1 to 20 m/s.
		tr.travel(tr.goal(), tr.speeds.drawUnderWay(random))
	}
	return tr, nil
}
