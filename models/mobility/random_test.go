package mobility

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

var (
	square = geo.Rectangle{Width: 100, Height: 100}
	flower = geo.Hexagons{Rings: 1, Radius: 20}
	middle = geo.Point{X: 30, Y: 30}
)

func pace(l *Leg) float64 { return l.Velocity.Distance(geo.Point{}) }

// near allows four standard errors.
func near(t *testing.T, what string, samples []float64, want float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(samples, nil)
	t.Logf("%s: %.4g, in theory %.4g", what, mean, want)
	if !(math.Abs(mean-want) <= 4*sd/math.Sqrt(float64(len(samples)))+1e-9) {
		t.Errorf("%s is %v, want %v", what, mean, want)
	}
}

// crowd measures each of many nodes.
func crowd(t *testing.T, m Model, measure func(*Cursor) float64) []float64 {
	samples := make([]float64, 5000)
	for i := range samples {
		samples[i] = measure(follow(t, m, middle, i))
	}
	return samples
}

func TestRandomWaypointSpeedIsSteadyFromTheStart(t *testing.T) {
	for _, area := range []geo.Area{square, flower} {
		for _, now := range []engine.Time{0, 5 * engine.Second, 200 * engine.Second} {
			m := RandomWaypoint{Trips{Area: area}, "steady"}
			near(t, "speed at "+now.String(), crowd(t, m, func(c *Cursor) float64 { return pace(c.Leg(now)) }), 19/math.Log(20))
		}
	}
}

func TestRandomWaypointPausesAreSteadyFromTheStart(t *testing.T) {
	m := RandomWaypoint{Trips{Area: square, Pause: 2 * engine.Second, MaxPause: new(18 * engine.Second)}, "steady"}
	// Two points of a unit square are 0.5214 apart on average.
	trip := 52.1405 * math.Log(20) / 19
	for _, now := range []engine.Time{0, 7 * engine.Second} {
		var left []float64
		near(t, "share at rest", crowd(t, m, func(c *Cursor) float64 {
			if leg := c.Leg(now); pace(leg) == 0 {
				left = append(left, (leg.End - now).Seconds())
				return 1
			}
			return 0
		}), 10/(10+trip))
		near(t, "pause left", left, (100+16*16/12.0)/(2*10))
	}
}

// On a line the steady density is 6x(1 - x), whose variance is 1/20.
func TestRandomWaypointCrowdsTheMiddleOfALine(t *testing.T) {
	m := RandomWaypoint{Trips{Area: geo.Rectangle{Width: 1e5, Height: 30}}, "steady"}
	near(t, "variance", crowd(t, m, func(c *Cursor) float64 { return math.Pow(c.At(0).X/1e5-0.5, 2) }), 0.05)
}

func TestSteadyStartInHexagonsMatchesALongRun(t *testing.T) {
	trips := Trips{Area: flower, Pause: 3 * engine.Second}
	long, sum := follow(t, RandomWaypoint{trips, "positions"}, middle, 0), 0.0
	const n = 500_000
	for i := range engine.Time(n) {
		sum += long.At(i * 4 * engine.Second).Distance(geo.Point{})
	}
	near(t, "distance from the centre", crowd(t, RandomWaypoint{trips, "steady"}, func(c *Cursor) float64 { return c.At(0).Distance(geo.Point{}) }), sum/n)
}

func TestRandomWalkDiffuses(t *testing.T) {
	m := RandomWalk{Speeds: Speeds{MinSpeed: speed(1), MaxSpeed: speed(3)}, Interval: 2 * engine.Second}
	near(t, "mean square displacement", crowd(t, m, func(c *Cursor) float64 { return c.At(40 * engine.Second).DistanceSquared(middle) }), 20*4*13.0/3)
	m = RandomWalk{Area: square, Interval: 10 * engine.Second}
	near(t, "variance in a square", crowd(t, m, func(c *Cursor) float64 { return math.Pow(c.At(100*engine.Second).X-50, 2) }), 1e4/12)
}

func TestRandomDirectionLeavesEdgesAtUniformAngles(t *testing.T) {
	m := RandomDirection{Trips{Area: square}}
	for _, now := range []engine.Time{0, 200 * engine.Second} {
		near(t, "speed", crowd(t, m, func(c *Cursor) float64 { return pace(c.Leg(now)) }), 19/math.Log(20))
	}
	m.Pause = engine.Second
	near(t, "cosine to the normal", crowd(t, m, func(c *Cursor) float64 {
		rest := *c.Leg(c.Leg(0).End)
		leg := c.Leg(rest.End)
		x, y := math.Abs(leg.From.X-50), math.Abs(leg.From.Y-50)
		if rest.End-rest.Start != m.Pause || pace(&rest) != 0 || math.Abs(max(x, y)-50) > 1e-9 {
			t.Fatalf("%+v is no pause at the edge", rest)
		}
		if x > y {
			return math.Abs(leg.Velocity.X) / pace(leg)
		}
		return math.Abs(leg.Velocity.Y) / pace(leg)
	}), 2/math.Pi)
}

func TestGaussMarkovMoments(t *testing.T) {
	m := GaussMarkov{Alpha: 0.8, Interval: engine.Second, Speed: 10, SpeedSD: speed(2), Direction: new(units.Angle(0)), DirectionSD: 0.5}
	for _, lag := range []engine.Time{0, 1, 3} {
		near(t, "covariance of speed", crowd(t, m, func(c *Cursor) float64 {
			return (pace(c.Leg(0)) - 10) * (pace(c.Leg(lag*engine.Second)) - 10)
		}), 4*math.Pow(0.8, float64(lag)))
	}
	near(t, "drift", crowd(t, m, func(c *Cursor) float64 { return c.At(10*engine.Second).X - middle.X }), 100*math.Exp(-0.125))
}

func TestGaussMarkovWithFullMemoryIsABilliardBall(t *testing.T) {
	for i := range 20 {
		m := setting.Defaults[GaussMarkov]()
		m.Area, m.Alpha, m.Speed = square, 1, 30
		c := follow(t, m, middle, i)
		ball := follow(t, ConstantVelocity{Area: square, Velocity: new(c.Leg(0).Velocity)}, middle, i)
		if got, want := c.At(100*engine.Second), ball.At(100*engine.Second); got.Distance(want) > 1e-6 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestRandomPathsAreUnbrokenInsideAndBlindToQueries(t *testing.T) {
	const end = 1000 * engine.Second
	for _, area := range []geo.Area{square, flower, geo.Hexagons{Radius: 20}} {
		trips := Trips{Area: area, MaxPause: new(engine.Second)}
		for _, m := range []Model{
			RandomWaypoint{trips, "steady"}, RandomWaypoint{trips, "positions"}, RandomDirection{trips},
			RandomWalk{Area: area, Interval: engine.Second},
			RandomWalk{Area: area, Interval: 3 * engine.Second, Speeds: Speeds{Speed: speed(0)}},
			RandomDirection{Trips{Area: area, Speeds: Speeds{Speed: speed(1e-12)}}},
			RandomWaypoint{Trips{Area: area, Speeds: Speeds{Speed: speed(0)}}, "steady"},
			GaussMarkov{Area: area, Alpha: 0.9, Interval: engine.Second, Speed: 20, DirectionSD: 1},
		} {
			// Both starts lie on an edge or corner of one of the areas.
			for i, start := range []geo.Point{{Z: 2}, {Y: 20, Z: 2}} {
				c := follow(t, m, start, i)
				for leg := *c.Leg(0); leg.End < end; {
					next := *c.Leg(leg.End)
					if next.Start != leg.End || next.End <= next.Start || next.From.Distance(leg.At(leg.End)) > 1e-6 || next.From.Z != 2 {
						t.Fatalf("%+v: %+v is followed by %+v", m, leg, next)
					}
					for part := range engine.Time(21) {
						if p := leg.At(leg.Start + (leg.End-1-leg.Start)*part/20); !area.Contains(p) {
							t.Fatalf("%+v: %v is outside", m, p)
						}
					}
					leg = next
				}
				if got, want := follow(t, m, start, i).At(end), c.At(end); got != want || !area.Contains(got) {
					t.Errorf("%+v: at %v if asked once, and %v if asked often", m, got, want)
				}
			}
		}
	}
}

func TestSpeedDecayIsWarnedOf(t *testing.T) {
	decaying := Trips{Speeds: Speeds{MinSpeed: speed(0)}}
	if (RandomWaypoint{Trips: decaying}).Warning() == "" || (RandomDirection{decaying}).Warning() == "" || (RandomWaypoint{}).Warning() != "" {
		t.Error("a minimum speed of 0, and only that, should give a warning")
	}
	if got := follow(t, RandomWaypoint{decaying, "steady"}, middle, 0).At(0); got != middle {
		t.Errorf("without a steady state the node starts at %v, want %v", got, middle)
	}
}

func TestRandomModelsRefuse(t *testing.T) {
	for want, m := range map[string]Model{
		"above max_speed": RandomWalk{Speeds: Speeds{MaxSpeed: speed(0.5)}, Interval: engine.Second},
		"not both":        RandomDirection{Trips{Speeds: Speeds{Speed: speed(1), MaxSpeed: speed(2)}}},
		"above max_pause": RandomDirection{Trips{Pause: 2, MaxPause: new(engine.Time(1))}},
		"outside":         RandomWaypoint{Trips{Area: geo.Rectangle{Width: 1, Height: 1}}, "steady"},
		"Diameter":        RandomWaypoint{Trips{Area: struct{ geo.Area }{square}}, "steady"},
	} {
		if _, err := m.Path(middle, stream(0)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
