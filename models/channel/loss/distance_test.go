package loss_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func build(seed uint64, parts ...loss.Model) loss.Propagation {
	c := loss.Chain{Parts: parts}
	if err := setting.Check(c); err != nil {
		panic(err)
	}
	return must(c.New(engine.New(seed), 1<<20))
}

func at(node int, x, z float64) loss.Site { return loss.Site{Node: node, Point: geo.Point{X: x, Z: z}} }

func gain(p loss.Propagation, from, to loss.Site) float64 {
	gains := []units.Ratio{1}
	p.Attenuate(from, []loss.Site{to}, gains)
	return float64(gains[0])
}

func lossDB(m loss.Model, from, to loss.Site) float64 {
	return -10 * math.Log10(gain(build(1, m), from, to))
}

// likeNS3 returns the model for a row of the reference. With quirks, it has no loss
// where ns-3 has none: two-ray up to MinDistance, three-slope short of Distance0.
func likeNS3(name, parameters string, quirks bool) loss.Model {
	p := map[string]float64{}
	for _, pair := range strings.Fields(parameters) {
		key, value, _ := strings.Cut(pair, "=")
		p[key] = must(strconv.ParseFloat(value, 64))
	}
	within := func(d float64) *units.Length {
		if !quirks {
			return nil
		}
		return new(units.Length(d))
	}
	friis := loss.Friis{Frequency: units.Frequency(p["Frequency"]), SystemLoss: units.Ratio(p["SystemLoss"]), MinLoss: units.DB(p["MinLoss"])}
	return map[string]loss.Model{
		"Friis":        friis,
		"TwoRayGround": loss.TwoRay{Friis: friis, Height: units.Length(p["HeightAboveZ"]), LosslessWithin: within(p["MinDistance"])},
		"LogDistance":  loss.LogDistance{Exponent: p["Exponent"], At1m: units.DB(p["ReferenceLoss"])},
		"ThreeLogDistance": loss.ThreeSlope{
			At1m: units.DB(p["ReferenceLoss"]), NearExponent: p["Exponent0"], MiddleExponent: p["Exponent1"], FarExponent: p["Exponent2"],
			MiddleFrom: units.Length(p["Distance1"]), FarFrom: units.Length(p["Distance2"]), LosslessWithin: within(0.999 * p["Distance0"]),
		},
	}[name]
}

func TestEveryRowOfNS3(t *testing.T) {
	text := must(os.ReadFile("../../../bench/ns3/reference/propagation.csv"))
	rows := must(csv.NewReader(strings.NewReader(string(text))).ReadAll())[1:]
	worst, quirks := 0.0, 0
	for _, row := range rows {
		number := func(column int) float64 { return must(strconv.ParseFloat(row[column], 64)) }
		from, to, want := at(1, 0, 0), at(2, number(3), 0), number(2)-number(4)
		got := lossDB(likeNS3(row[0], row[1], true), from, to)
		worst = max(worst, math.Abs(got-want))
		if !(math.Abs(got-want) <= 0.01) {
			t.Errorf("%v: loss %v dB, want %v", row, got, want)
		}
		if plain := lossDB(likeNS3(row[0], row[1], false), from, to); plain != got {
			quirks++
			if want != 0 || plain < 20 {
				t.Errorf("%v: loss %v dB without lossless_within", row, plain)
			}
		}
	}
	if len(rows) != 133 || quirks != 6 {
		t.Errorf("%d rows, of which %d need lossless_within; want 133 and 6", len(rows), quirks)
	}
	t.Logf("largest difference: %.2g dB", worst)
}

func TestWhatTheReferenceLeavesOut(t *testing.T) {
	friis, ground := setting.Defaults[loss.Friis](), setting.Defaults[loss.TwoRay]()
	cabled, grid := ground, loss.Range{Distance: 0.1, Loss: units.DB(60)}
	cabled.SystemLoss = units.DB(3)
	slopes := loss.ThreeSlope{At1m: units.DB(40), NearExponent: 2, MiddleExponent: 3, FarExponent: 5, MiddleFrom: 10, FarFrom: 100}
	for name, c := range map[string]struct {
		model    loss.Model
		from, to loss.Site
		want     float64
	}{
		"min_loss":           {friis, at(1, 0, 0), at(2, 0, 0), 20},
		"system_loss, near":  {cabled, at(1, 0, 0), at(2, 10, 0), 69.684},
		"system_loss, far":   {cabled, at(1, 0, 0.5), at(2, 1e5, 3.5), 183},
		"heights of 2 and 5": {ground, at(1, 0, 0.5), at(2, 1e5, 3.5), 180},
		"both underground":   {ground, at(1, 0, -3), at(2, 10, -3), math.Inf(1)},
		"on the ground":      {ground, at(1, 0, -1.5), at(2, 0, -1.5), math.Inf(1)},
		"three slopes":       {slopes, at(1, 0, 0), at(2, 1000, 0), 40 + 20 + 30 + 50},
		"at the range":       {grid, at(1, 0.3, 0), at(2, 0.4, 0), 60},
		"beyond the range":   {grid, at(1, 0, 0), at(2, 0.1, 0.001), math.Inf(1)},
	} {
		if got := lossDB(c.model, c.from, c.to); got != c.want && !(math.Abs(got-c.want) < 0.001) {
			t.Errorf("%s: loss %v dB, want %v", name, got, c.want)
		}
	}
}

func TestDefaultsAreFiniteAtAnyDistance(t *testing.T) {
	for _, m := range []loss.Model{
		setting.Defaults[loss.Friis](), setting.Defaults[loss.TwoRay](), setting.Defaults[loss.ThreeSlope](), setting.Defaults[loss.Range](),
	} {
		p := build(1, m, setting.Defaults[loss.Shadowing](), loss.Rayleigh{}, setting.Defaults[loss.Rician](), setting.Defaults[loss.Nakagami]())
		for _, d := range []float64{0, 1e-160, 1e-9, 1, geo.Extent} {
			from, to := at(1, 0, 0), at(2, d, 0)
			plain, faded := gain(build(1, m), from, to), gain(p, from, to)*fade(p, from, 1, to)
			if !(plain >= 0 && plain <= 1 && faded >= 0 && faded < 1e6) || d == 0 && faded == 0 {
				t.Errorf("%T at %g m: gain %g, and %g when faded", m, d, plain, faded)
			}
		}
	}
}
