package loss_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

const samples = 20000

var lossless = loss.Fixed{Loss: 1}

func fade(p loss.Propagation, from loss.Site, frame int, to loss.Site) float64 {
	gains := []units.Ratio{1}
	p.(loss.Fading).Fade(from, uint64(frame), []loss.Site{to}, gains)
	return float64(gains[0])
}

func sample(draw func(i int) float64) []float64 {
	x := make([]float64, samples)
	for i := range x {
		x[i] = draw(i + 1)
	}
	return x
}

// follows is the Kolmogorov-Smirnov test at a level of 0.1%.
func follows(t *testing.T, name string, x []float64, cdf func(float64) float64) {
	t.Helper()
	distance := 0.0
	for i, v := range slices.Sorted(slices.Values(x)) {
		p := cdf(v)
		distance = max(distance, p-float64(i)/samples, float64(i+1)/samples-p)
	}
	t.Logf("%s: KS distance %.4f", name, distance)
	if !(distance < 1.95/math.Sqrt(samples)) {
		t.Errorf("%s does not follow its distribution", name)
	}
}

func uncorrelated(t *testing.T, name string, x, y []float64) {
	t.Helper()
	if r := stat.Correlation(x, y, nil); !(math.Abs(r) < 4/math.Sqrt(samples)) {
		t.Errorf("%s: correlation %.3f", name, r)
	}
}

func gammaCDF(m float64) func(float64) float64 { return distuv.Gamma{Alpha: m, Beta: m}.CDF }

// ricianCDF is that of a noncentral chi-squared: a Poisson mixture of gammas.
func ricianCDF(k float64) func(float64) float64 {
	return func(x float64) (p float64) {
		weight, y := math.Exp(-k), (k+1)*x
		term := math.Exp(-y)
		tail := term
		for j := 1.0; j < 80; j++ {
			p += weight * (1 - tail)
			weight, term = weight*k/j, term*y/j
			tail += term
		}
		return p
	}
}

func TestFadingFollowsItsDistribution(t *testing.T) {
	zones := setting.Defaults[loss.Nakagami]()
	zones.M, zones.MiddleM = 3, new(1.5)
	twoZones := zones
	zones.FarM = new(0.75)
	for name, c := range map[string]struct {
		model    loss.Model
		distance float64
		cdf      func(float64) float64
	}{
		"Rayleigh":    {loss.Rayleigh{}, 1, distuv.Exponential{Rate: 1}.CDF},
		"Rician 0.5":  {loss.Rician{K: 0.5}, 1, ricianCDF(0.5)},
		"Rician 10":   {loss.Rician{K: 10}, 1, ricianCDF(10)},
		"m = 0.5":     {loss.Nakagami{M: 0.5}, 1, gammaCDF(0.5)},
		"m = 1":       {loss.Nakagami{M: 1}, 1000, gammaCDF(1)},
		"m = 20":      {loss.Nakagami{M: 20}, 1, gammaCDF(20)},
		"near zone":   {zones, 79, gammaCDF(3)},
		"middle zone": {zones, 80, gammaCDF(1.5)},
		"far zone":    {zones, 200, gammaCDF(0.75)},
		"no far_m":    {twoZones, 200, gammaCDF(1.5)},
	} {
		p := build(1, lossless, c.model)
		x := sample(func(i int) float64 { return fade(p, at(1, 0, 0), i, at(2, c.distance, 0)) })
		follows(t, name, x, c.cdf)
		if mean, spread := stat.MeanStdDev(x, nil); math.Abs(mean-1) > 4*spread/math.Sqrt(samples) {
			t.Errorf("%s: mean %v", name, mean)
		}
	}
}

func TestFadingIsKeyedByFrameAndLink(t *testing.T) {
	for _, m := range []loss.Model{loss.Rayleigh{}, loss.Rician{K: 2}, loss.Nakagami{M: 0.75}} {
		p := build(1, lossless, m)
		link := func(p loss.Propagation, from, to, later int) []float64 {
			return sample(func(i int) float64 { return fade(p, at(from, 0, 0), i+later, at(to, 1, 0)) })
		}
		x, twice := link(p, 1, 2, 0), link(build(1, lossless, m, loss.Chain{Parts: []loss.Model{m}}), 1, 2, 0)
		for i := range twice {
			twice[i] /= x[i]
		}
		for name, y := range map[string][]float64{
			"next frame": link(p, 1, 2, 1), "next receiver": link(p, 1, 3, 0), "other sender": link(p, 3, 2, 0),
			"reverse": link(p, 2, 1, 0), "other seed": link(build(2, lossless, m), 1, 2, 0), "second part": twice,
		} {
			uncorrelated(t, name, x, y)
		}

		sites, gains := []loss.Site{at(9, 1, 0), at(0, 1, 0), at(2, 1, 0)}, make([]units.Ratio, 3)
		allocations := testing.AllocsPerRun(5, func() {
			gains[0], gains[1], gains[2] = 1, 1, 0.5
			p.Attenuate(at(1, 0, 0), sites, gains)
			p.(loss.Fading).Fade(at(1, 0, 0), 1, sites, gains)
		})
		if allocations != 0 || gains[1] != 1 || float64(gains[2]) != x[0]/2 {
			t.Errorf("%T: %v allocations and gains %g; want none, 1 at the place and %g last", m, allocations, gains, x[0]/2)
		}
	}
}

func TestShadowingIsLogNormalAndBelongsToAPair(t *testing.T) {
	shadowing := loss.Shadowing{Sigma: units.DB(6)}
	p := build(1, lossless, shadowing)
	links := func(p loss.Propagation, from, to int, distance float64) []float64 {
		return sample(func(i int) float64 { return 10 * math.Log10(gain(p, at(i+from, 0, 0), at(i+to, distance, 0))) })
	}
	x := links(p, 0, 1, 5)
	follows(t, "one part", x, distuv.Normal{Sigma: 6}.CDF)
	follows(t, "two parts", links(build(1, shadowing, lossless, shadowing), 0, 1, 5), distuv.Normal{Sigma: 6 * math.Sqrt2}.CDF)
	uncorrelated(t, "one sender", x, links(p, 0, 2, 5))
	uncorrelated(t, "one relay", x, links(p, 1, 2, 5))
	uncorrelated(t, "other seed", x, links(build(2, lossless, shadowing), 0, 1, 5))
	if !slices.Equal(x, links(p, 1, 0, 50)) {
		t.Error("shadowing changes with direction or position")
	}
	if !slices.Equal(x, links(build(1, loss.Rayleigh{}, shadowing, lossless), 0, 1, 5)) {
		t.Error("adding fading changes the shadowing")
	}
	if gain(p, at(0, 0, 0), at(2, 5, 0)) != 1 || gain(p, at(2, 0, 0), at(0, 5, 0)) != 1 {
		t.Error("a mere place is shadowed")
	}
}
