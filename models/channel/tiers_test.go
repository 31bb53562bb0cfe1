package channel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// wifiStrength is 20 dBm over a noise of -94 dBm.
const wifiStrength = 2.5e11 * noiseLevel

func logDistance(exponent float64) loss.Model {
	return loss.LogDistance{Exponent: exponent, At1m: units.DB(40)}
}

// farField has tiles of 40 m, and signals that come and go.
type farField struct {
	*tiles
	random *rand.Rand
	onAir  []farSignal
}

type farSignal struct {
	tile     int
	strength float64
}

func newFarField(tb testing.TB, model loss.Model, width, height int) *farField {
	tb.Helper()
	p, err := model.New(nil, 0)
	if err != nil {
		tb.Fatal(err)
	}
	f := &farField{tiles: &tiles{size: 40}, random: rand.New(rand.NewPCG(1, 2))}
	if _, err := f.arrange([]loss.Site{{}, {Point: geo.Point{X: float64(40*width - 1), Y: float64(40*height - 1)}}}, p); err != nil {
		tb.Fatal(err)
	}
	return f
}

func (f *farField) tellAll() {
	for _, tile := range f.drifted() {
		f.tell(tile)
	}
}

func (f *farField) start(tile int, strength float64) {
	f.onAir = append(f.onAir, farSignal{tile, strength})
	f.radiate(tile, strength)
}

func (f *farField) endOne() {
	i, last := f.random.IntN(len(f.onAir)), len(f.onAir)-1
	f.radiate(f.onAir[i].tile, -f.onAir[i].strength)
	f.onAir[i], f.onAir = f.onAir[last], f.onAir[:last]
}

// plainSums adds every signal to every tile.
func (f *farField) plainSums() []float64 {
	gains, spread := make([]float64, len(f.far)), 1/math.Sqrt(6)
	for i := range gains {
		dx, dy := i%f.width, i/f.width
		for k := 0; k < 4 && max(dx, dy) > reach; k++ {
			at := geo.Point{X: float64(dx) + spread*float64(k%2*2-1), Y: float64(dy) + spread*float64(k/2*2-1)}
			gain := []units.Ratio{0.25}
			f.propagation.Attenuate(loss.Site{}, []loss.Site{{Point: at.Times(f.size)}}, gain)
			gains[i] += float64(gain[0])
		}
	}
	sums := make([]float64, len(f.far))
	for _, s := range f.onAir {
		for y := range f.height {
			dy := y - s.tile/f.width
			from, row := s.tile%f.width, gains[max(dy, -dy)*f.width:]
			for x := range f.width {
				sums[y*f.width+x] += s.strength * row[max(x-from, from-x)]
			}
		}
	}
	return sums
}

// errors compares the far sums with the plain ones, as shares of those and the noise.
func (f *farField) errors() (bias, rms, worst float64) {
	n := float64(len(f.far))
	for i, plain := range f.plainSums() {
		e := (f.far[i] - plain) / (plain + noiseLevel)
		bias, rms, worst = bias+e/n, rms+e*e/n, max(worst, math.Abs(e))
	}
	return bias, math.Sqrt(rms), worst
}

func TestTiersAgreeWithThePlainSum(t *testing.T) {
	for _, c := range []struct {
		name                   string
		loss                   loss.Model
		width, height, signals int
		corner                 int // the side of the square that the signals are in, or 0
		bias, rms, worst       float64
	}{
		{"saturated", logDistance(3.4), 90, 75, 13000, 0, 3e-4, 5e-4, 0.002},
		{"busy", logDistance(3.4), 90, 75, 700, 0, 3e-4, 5e-4, 0.002},
		{"quiet", logDistance(3.4), 90, 75, 30, 0, 5e-4, 0.001, 0.005},
		{"one signal", logDistance(3.4), 90, 75, 1, 0, 5e-4, 0.001, 0.005},
		{"one crowd", logDistance(3.4), 90, 75, 200, 10, 0.001, 0.002, 0.02},
		{"one hot tile", logDistance(3.4), 90, 75, 200, 1, 0.001, 0.003, 0.025},
		{"free space", logDistance(2), 90, 75, 700, 0, 5e-4, 0.001, 0.003},
		{"one signal in free space", logDistance(2), 90, 75, 1, 0, 0.001, 0.006, 0.025},
		{"steep", logDistance(6), 90, 75, 700, 0, 1e-4, 1e-4, 0.001},
		{"a road", logDistance(3.4), 2600, 1, 1000, 0, 0.003, 0.004, 0.015},
		{"a road in Y", logDistance(3.4), 3, 900, 1000, 0, 0.003, 0.004, 0.015},
		{"a small field has no tiers", logDistance(3.4), 50, 50, 500, 0, 1e-9, 1e-9, 1e-9},
		{"nor has a loss with an edge", loss.Range{Distance: 700, Loss: units.DB(110)}, 60, 60, 20, 0, 1e-9, 1e-9, 1e-9},
	} {
		f := newFarField(t, c.loss, c.width, c.height)
		for step := range 2*c.signals + 500 {
			tile := f.random.IntN(len(f.far))
			if c.corner > 0 {
				tile = f.random.IntN(c.corner)*c.width + f.random.IntN(c.corner)
			}
			if step >= c.signals {
				f.endOne()
				f.tellAll()
			}
			f.start(tile, wifiStrength*(0.5+f.random.Float64()))
			f.tellAll()
		}
		bias, rms, worst := f.errors()
		t.Logf("%s: bias %.3f%%, rms %.3f%%, worst %.2f%%", c.name, 100*bias, 100*rms, 100*worst)
		if !(math.Abs(bias) <= c.bias && rms <= c.rms && worst <= c.worst) {
			t.Errorf("%s: the sums are off by %.2g on average, %.2g rms and %.2g at worst", c.name, bias, rms, worst)
		}
		for len(f.onAir) > 0 {
			f.endOne()
			f.tellAll()
		}
		if _, _, left := f.errors(); !(left <= 2*tierTolerance) {
			t.Errorf("%s: %.2g of the noise is left in silence", c.name, left)
		}
	}
}

func TestDriftedFindsEveryTileThatMustBeTold(t *testing.T) {
	f, told := newFarField(t, logDistance(3), 101, 70), 0
	for step := range 1500 {
		for range 1 << f.random.IntN(7) {
			if len(f.onAir) > f.random.IntN(400) {
				f.endOne()
			} else {
				f.start(f.random.IntN(len(f.far)), wifiStrength)
			}
		}
		got, want := f.drifted(), []int{}
		for tile, far := range f.far {
			if far < f.low[tile] || far > f.high[tile] {
				want = append(want, tile)
				f.tell(tile)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("step %d: got %v, want %v", step, got, want)
		}
		told += len(want)
	}
	if told == 0 {
		t.Error("no tile was told")
	}
}

func TestArrangeEmptiesTheTiers(t *testing.T) {
	f := newFarField(t, logDistance(2), 60, 60)
	for _, side := range []float64{2399, 2399, 900, 3000} {
		f.start(0, wifiStrength)
		f.tellAll()
		f.start(len(f.far)-1, wifiStrength)
		if _, err := f.arrange([]loss.Site{{}, {Point: geo.Point{X: side, Y: side}}}, f.propagation); err != nil {
			t.Fatal(err)
		}
		f.onAir = nil
		f.start(1, wifiStrength)
		f.tellAll()
		if _, rms, _ := f.errors(); !(rms < 0.01) {
			t.Errorf("at %v m the sums are off by %.2g rms", side, rms)
		}
	}
}

// BenchmarkFarSignal starts one signal and ends another, in fields as large as those of
// 1,000 to 1,000,000 nodes.
func BenchmarkFarSignal(b *testing.B) {
	for _, perTile := range []float64{2, 0.02} {
		for _, side := range []int{6, 18, 50, 56, 176} {
			b.Run(fmt.Sprintf("signals=%v/side=%d", perTile, side), func(b *testing.B) {
				f := newFarField(b, logDistance(3.4), side, side)
				for range int(perTile * float64(len(f.far))) {
					f.start(f.random.IntN(len(f.far)), wifiStrength)
				}
				f.tellAll()
				for b.Loop() {
					f.start(f.random.IntN(len(f.far)), wifiStrength)
					f.tellAll()
					f.endOne()
					f.tellAll()
				}
			})
		}
	}
}
