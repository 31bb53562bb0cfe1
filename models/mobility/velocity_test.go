package mobility

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

func stream(i int) *engine.Stream { return engine.NewStream(1, strconv.Itoa(i), "test") }

func speed(v float64) *units.Speed { return new(units.Speed(v)) }

func follow(t *testing.T, m Model, start geo.Point, node int) *Cursor {
	t.Helper()
	path, err := m.Path(start, stream(node))
	if err != nil {
		t.Fatal(err)
	}
	return Follow(path)
}

func TestStraightLine(t *testing.T) {
	start := geo.Point{X: 1, Y: 2, Z: 3}
	for _, c := range []struct {
		model ConstantVelocity
		want  geo.Point
	}{
		{ConstantVelocity{Velocity: &geo.Point{X: 1, Y: -2, Z: 0.5}}, geo.Point{X: 11, Y: -18, Z: 8}},
		{ConstantVelocity{Speed: speed(2), Direction: new(units.Angle(math.Pi / 2))}, geo.Point{X: 1, Y: 22, Z: 3}},
		{ConstantVelocity{Direction: new(units.Angle(0))}, geo.Point{X: 11, Y: 2, Z: 3}},
		{ConstantVelocity{Speed: speed(0), Area: geo.Hexagons{Radius: 5}}, start},
		{ConstantVelocity{Speed: speed(1e-300), Area: geo.Rectangle{Width: 5, Height: 5}}, start},
	} {
		if got := follow(t, c.model, start, 0).At(10 * engine.Second); got.Distance(c.want) > 1e-12 {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

func TestDrawnSpeedAndDirectionAreUniform(t *testing.T) {
	const n = 20_000
	var mean geo.Point
	var slowest float64
	for i := range n {
		v := follow(t, ConstantVelocity{MinSpeed: speed(2), MaxSpeed: speed(6)}, geo.Point{}, i).Leg(0).Velocity
		s := v.Distance(geo.Point{})
		unit := follow(t, ConstantVelocity{}, geo.Point{}, i).Leg(0).Velocity
		if s < 2 || s > 6 || unit.Times(s).Distance(v) > 1e-12 {
			t.Fatalf("node %d has velocity %v, and %v at the default speed", i, v, unit)
		}
		if s < 3 {
			slowest += 1.0 / n
		}
		mean = mean.Plus(v.Times(1.0 / n))
	}
	if math.Abs(slowest-0.25) > 0.012 || mean.Distance(geo.Point{}) > 0.08 {
		t.Errorf("share under 3 m/s %v, mean velocity %v; want 0.25 and 0", slowest, mean)
	}
}

func TestContradictionsAreRefused(t *testing.T) {
	for want, m := range map[string]ConstantVelocity{
		"velocity fixes":  {Velocity: &geo.Point{}, Direction: new(units.Angle(0))},
		"faster":          {Velocity: &geo.Point{X: 1e6}},
		"not both":        {Speed: speed(1), MaxSpeed: speed(2)},
		"needs max_speed": {MinSpeed: speed(1)},
		"above":           {MinSpeed: speed(3), MaxSpeed: speed(2)},
		"out of range":    {Speed: speed(-1)},
		"width":           {Area: geo.Rectangle{}},
		"outside":         {Area: geo.Rectangle{Width: 5, Height: 5}},
	} {
		if _, err := m.Path(geo.Point{X: 6}, stream(0)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// In a rectangle each coordinate is the straight line, folded.
func TestRectangleMatchesTheFoldedLine(t *testing.T) {
	fold := func(x, side float64) float64 { return math.Abs(math.Remainder(x, 2*side)) }
	area := geo.Rectangle{Width: 30, Height: 7}
	for i := range 20 {
		random := stream(i)
		start, v := area.Random(random), geo.Point{X: 20 * random.NormFloat64(), Y: 20 * random.NormFloat64()}
		if i == 0 {
			start, v = geo.Point{}, geo.Point{X: -30, Y: -7} // from corner to corner
		}
		c := follow(t, ConstantVelocity{Velocity: &v, Area: area}, start, i)
		for now := engine.Time(0); now < 10_000*engine.Second; now += engine.Seconds(100 * random.Float64()) {
			line := start.Plus(v.Times(now.Seconds()))
			if want := (geo.Point{X: fold(line.X, 30), Y: fold(line.Y, 7)}); c.At(now).Distance(want) > 1e-7 {
				t.Fatalf("node %d at %v: got %v, want %v", i, now, c.At(now), want)
			}
		}
	}
}

// The twin takes small steps, and mirrors one that ends outside in the line
// halfway between the centres of the two cells.
func TestHexagonsMatchTimeStepping(t *testing.T) {
	const step = engine.Millisecond
	area := geo.Hexagons{Rings: 1, Radius: 10}
	for i := range 10 {
		p := area.Random(stream(100 + i))
		c := follow(t, ConstantVelocity{Speed: speed(2), Area: area}, p, i)
		v := c.Leg(0).Velocity
		for now := step; now <= 100*engine.Second; now += step {
			in := area.Center(area.CellAt(p))
			p = p.Plus(v.Times(step.Seconds()))
			if cell := area.CellAt(p); cell.Ring() > 1 {
				out := area.Center(cell)
				n := out.Minus(in).Times(1 / out.Distance(in))
				mirror := func(q geo.Point) geo.Point { return q.Minus(n.Times(2 * (q.X*n.X + q.Y*n.Y))) }
				middle := in.Plus(out).Times(0.5)
				p, v = middle.Plus(mirror(p.Minus(middle))), mirror(v)
			}
			if got := c.At(now); got.Distance(p) > 1e-6 {
				t.Fatalf("node %d at %v: got %v, want %v", i, now, got, p)
			}
		}
	}
}

// Starts on vertices and headings in steps of 30° aim at corners and along edges,
// where rounding decides which side a node is on.
func TestNodesNeverEscape(t *testing.T) {
	starts := map[geo.Area][]geo.Point{geo.Rectangle{Width: 10, Height: 10}: {{}, {X: 10, Y: 10}, {X: 5}, {X: 5, Y: 5}}}
	for rings := range 3 {
		h := geo.Hexagons{Rings: rings, Radius: 10}
		centre := h.Center(geo.Cell{Q: rings})
		starts[h] = []geo.Point{centre}
		for k := range 6 {
			sin, cos := math.Sincos((float64(k) + 0.5) * math.Pi / 3)
			starts[h] = append(starts[h], centre.Plus(geo.Point{X: 10 * cos, Y: 10 * sin}))
		}
	}
	for area, points := range starts {
		for _, start := range points {
			for k := range 13 {
				m := ConstantVelocity{Speed: speed(50), Area: area}
				if k < 12 {
					m.Direction = new(units.Angle(float64(k) * math.Pi / 6))
				}
				c, now := follow(t, m, start, k), engine.Time(0)
				last := start
				for range 1000 {
					leg := *c.Leg(now)
					if leg.Start != now || leg.End <= now || leg.From.Distance(last) > 1e-6 || math.Abs(leg.Velocity.Distance(geo.Point{})-50) > 1e-9 ||
						!area.Contains(leg.From) || !area.Contains(leg.At(leg.End-1)) || !area.Contains(leg.At((now+leg.End)/2)) {
						t.Fatalf("%v from %v, heading %d: leg %+v at %v", area, start, k, leg, now)
					}
					now, last = leg.End, leg.At(leg.End)
				}
				if now < 10*engine.Second {
					t.Errorf("%v from %v, heading %d: stuck, with 1000 legs in %v", area, start, k, now)
				}
				if got := follow(t, m, start, k).At(now); got != c.At(now) {
					t.Errorf("%v from %v, heading %d: the path depends on when it is asked", area, start, k)
				}
			}
		}
	}
}
