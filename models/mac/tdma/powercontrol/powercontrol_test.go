package powercontrol_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/tdma/powercontrol"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

var (
	optimal   = setting.Defaults[powercontrol.Optimal]()
	maxPower  = setting.Defaults[powercontrol.MaxPower]()
	minTarget = setting.Defaults[powercontrol.MinTarget]()
	arbitrary = setting.Defaults[powercontrol.Arbitrary]()
	all       = []powercontrol.Model{optimal, maxPower, minTarget, arbitrary}
)

func paper() powercontrol.Conditions {
	return powercontrol.Conditions{
		Exponent: 3.4, Bandwidth: 2e6, Noise: units.DBm(-111), MaxPower: 0.1, Circuit: 2.5, Amplifier: 10,
		Random: engine.NewStream(1, "test", "power"),
	}
}

func control(t *testing.T, m powercontrol.Model, c powercontrol.Conditions) powercontrol.Control {
	t.Helper()
	rule, err := m.New(c)
	if err != nil {
		t.Fatal(err)
	}
	return rule
}

func TestRulesAtKnownLosses(t *testing.T) {
	frugal, eight := optimal, maxPower
	frugal.Theta, eight.SINR = 1, new(units.DB(8))
	for _, c := range []struct {
		model               powercontrol.Model
		loss, power, target float64
	}{
		{optimal, 74, 10, -70}, {frugal, 74, 20, -80},
		{maxPower, 74, 20, -60}, {maxPower, 40, 20, -45}, {eight, 74, 20, -62},
		{minTarget, 84, 10, -80}, {minTarget, 60, 0, -80}, {minTarget, 40, 0, -70},
		{arbitrary, 94, 20, -80}, {arbitrary, 30, 0, -45},
	} {
		got, ok := control(t, c.model, paper()).Assign(1, 2, units.DB(-c.loss))
		energy := (2.5 + 10*float64(got.Power)) / 2e6 / math.Log2(1+float64(units.DB(c.power-c.loss-c.target)))
		if !ok || math.Abs(got.Power.DBm()-c.power) > 1e-6 || math.Abs(got.Target.DBm()-c.target) > 1e-6 ||
			math.Abs(float64(got.EnergyPerBit)/energy-1) > 1e-6 {
			t.Errorf("%T at %v dB: got %+v, %v; want %v dBm, %v dBm and %v J", c.model, c.loss, got, ok, c.power, c.target, energy)
		}
	}
}

func TestEveryRuleServesTheSameLinksWithinTheLimits(t *testing.T) {
	frugal, thrifty := optimal, optimal
	frugal.Theta, thrifty.Theta = 1, 1.2
	for _, m := range append([]powercontrol.Model{frugal, thrifty}, all...) {
		rule := control(t, m, paper())
		for i := range 1000 {
			loss := 35.03 + 0.07*float64(i)
			a, ok := rule.Assign(i, i+1, units.DB(-loss))
			sinr := units.Ratio(a.Power.Times(units.DB(-loss)) / a.Target)
			inside := a.Power >= optimal.MinPower && a.Power <= 0.1 && a.Target >= optimal.MinTarget && a.Target <= optimal.MaxTarget &&
				sinr >= optimal.MinSINR && sinr.DB() < 30+1e-9 && (a.EnergyLimit == 0 || a.EnergyPerBit <= a.EnergyLimit)
			if ok != (loss < 94) || ok && !inside {
				t.Fatalf("%T at %v dB: got %+v, %v", m, loss, a, ok)
			}
		}
		if a, ok := rule.Assign(1, 2, 0); ok {
			t.Errorf("%T serves a link with no gain: %+v", m, a)
		}
	}
}

func TestATargetAtTheNoiseIsNotServed(t *testing.T) {
	c := paper()
	c.Noise = minTarget.MinTarget
	if a, ok := control(t, minTarget, c).Assign(1, 2, units.DB(-84)); ok {
		t.Errorf("got %+v", a)
	}
}

// At a loss of 84 dB, 6 dB of SINR takes from 10 dBm to the radio's 20 dBm.
func TestArbitraryIsUniformInDecibelsAndKeyedByTheLink(t *testing.T) {
	rule := control(t, arbitrary, paper())
	first, _ := rule.Assign(7, 8, units.DB(-84))
	var counts [10]int
	for i := range 10000 {
		a, _ := rule.Assign(i/100, i%100, units.DB(-84))
		counts[int(math.Floor(a.Power.DBm()-10))]++
		if sinr := a.Power.DBm() - 84 - a.Target.DBm(); math.Abs(sinr-6) > 1e-6 {
			t.Fatalf("the SINR is %v dB", sinr)
		}
	}
	for _, n := range counts {
		if n < 880 || n > 1120 { // four standard deviations
			t.Fatalf("links in each decibel: %v", counts)
		}
	}
	if again, _ := rule.Assign(7, 8, units.DB(-84)); again != first {
		t.Errorf("got %+v, and later %+v", first, again)
	}
}

func TestImpossibleConditionsAreRefused(t *testing.T) {
	for name, change := range map[string]func(*powercontrol.Conditions){
		"free space":   func(c *powercontrol.Conditions) { c.Exponent = 2 },
		"a weak radio": func(c *powercontrol.Conditions) { c.MaxPower = units.DBm(-1) },
		"no bandwidth": func(c *powercontrol.Conditions) { c.Bandwidth = 0 },
		"loud noise":   func(c *powercontrol.Conditions) { c.Noise = units.DBm(-40) },
	} {
		c := paper()
		change(&c)
		for _, m := range all {
			if _, err := m.New(c); err == nil {
				t.Errorf("%T accepted %s", m, name)
			}
		}
	}
}
