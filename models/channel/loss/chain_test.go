package loss_test

import (
	"math"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func chainOf(parts ...loss.Model) loss.Chain { return loss.Chain{Parts: parts} }

func TestAChainIsWhatItsPartsAre(t *testing.T) {
	friis, shadowing := setting.Defaults[loss.Friis](), setting.Defaults[loss.Shadowing]()
	for i, c := range []struct {
		chain         loss.Chain
		fades, byLink bool
	}{
		{chainOf(friis, lossless), false, false},
		{chainOf(friis, loss.Rayleigh{}), true, false},
		{chainOf(friis, shadowing), false, true},
		{chainOf(loss.Matrix{}), false, true},
		{chainOf(setting.Defaults[loss.TwoRay]()), false, true},
		{chainOf(chainOf(friis), chainOf(shadowing, chainOf(loss.Rayleigh{}))), true, true},
	} {
		p := build(1, c.chain)
		if _, fades := p.(loss.Fading); fades != c.fades || loss.ByLink(p) != c.byLink {
			t.Errorf("chain %d: fades %v, by link %v", i, fades, loss.ByLink(p))
		}
	}
}

func TestLossesAddUp(t *testing.T) {
	c := chainOf(loss.Fixed{Loss: units.DB(7)}, chainOf(loss.LogDistance{Exponent: 2, At1m: units.DB(40)}, loss.Rayleigh{}))
	if got := lossDB(c, at(1, 0, 0), at(2, 10, 0)); math.Abs(got-67) > 1e-6 {
		t.Errorf("loss %v dB, want 67", got)
	}
}

func TestAllUsersOfAChainSeeTheSameShadows(t *testing.T) {
	sim, c := engine.New(1), chainOf(lossless, setting.Defaults[loss.Shadowing]())
	first, second := must(c.New(sim, 2)), must(c.New(sim, 9))
	if a, b := gain(first, at(1, 0, 0), at(2, 1, 0)), gain(second, at(1, 0, 0), at(2, 1, 0)); a != b {
		t.Errorf("gains %v and %v", a, b)
	}
}

func TestMistakesAreRefused(t *testing.T) {
	shadowing, slopes := setting.Defaults[loss.Shadowing](), setting.Defaults[loss.ThreeSlope]()
	slopes.FarFrom = 100
	for want, m := range map[string]loss.Model{
		"loss.chain { loss.log_distance {}, loss.shadowing {} }": shadowing,
		"loss.chain { loss.log_distance {}, loss.rayleigh {} }":  loss.Rayleigh{},
		"loss.log_distance {}, loss.rician {} }":                 loss.Rician{K: 1},
		"loss.log_distance {}, loss.nakagami {} }":               loss.Nakagami{M: 1},
		"{}, loss.shadowing {}, loss.rayleigh {} }":              chainOf(shadowing, chainOf(loss.Rayleigh{})),
		"is empty":                 chainOf(chainOf()),
		"is nil":                   chainOf(lossless, nil),
		"link from 1 to 3":         chainOf(loss.Matrix{Links: []loss.Link{{From: 1, To: 3, Loss: 1}}}),
		"exceeds far_from (100 m)": slopes,
		"exceeds far_from (5 m)":   chainOf(lossless, loss.Nakagami{M: 1, MiddleFrom: 9, FarFrom: 5}),
	} {
		err := setting.Check(m)
		if err == nil {
			_, err = m.New(engine.New(1), 2)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
