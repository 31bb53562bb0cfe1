package ratecontrol_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mac/internal/rig"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func wifi() radio.WiFi       { return setting.Defaults[radio.WiFi]() }
func shannon() radio.Shannon { return setting.Defaults[radio.Shannon]() }

func control(t *testing.T, rule ratecontrol.Model, model radio.Model) ratecontrol.Control {
	t.Helper()
	phy, err := model.PHY()
	if err != nil {
		t.Fatal(err)
	}
	c, err := rule.New(phy)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestARF(t *testing.T) {
	c := control(t, setting.Defaults[ratecontrol.ARF](), wifi())
	for _, step := range []struct {
		outcomes string // + is acknowledged
		mbps     units.Rate
		why      string
	}{
		{"", 6, "it starts at the bottom"},
		{"--", 6, "and can go no lower"},
		{"+++++++++", 6, "nine successes are too few"},
		{"+", 9, "the tenth steps up"},
		{"-", 6, "a failed probe steps down at once"},
		{"++++++++++", 9, "ten more"},
		{"+-", 9, "after a good probe one failure is borne"},
		{"+-+-+-+-+-+-", 9, "as are more, if not in a row"},
		{"+", 12, "the 15th frame runs the timer out"},
		{"+--", 9, "two failures in a row step down"},
		{"-", 9, "and the count starts afresh"},
		{strings.Repeat("+", 60), 54, "six steps reach the top"},
		{strings.Repeat("+", 20) + "-", 54, "where nothing is probed"},
	} {
		for _, outcome := range step.outcomes {
			c.Report(2, ratecontrol.Outcome{Rate: c.Rate(2), Acked: outcome == '+'})
		}
		if got := c.Rate(2); got != step.mbps*units.Mbps {
			t.Fatalf("%s: got %v, want %g Mbit/s", step.why, got, float64(step.mbps))
		}
	}
	if got := c.Rate(3); got != 6*units.Mbps {
		t.Errorf("another peer starts at %v", got)
	}
}

func TestBestMeanIsTheMaximumOverItsHistory(t *testing.T) {
	const length = 12
	random := rand.New(rand.NewPCG(1, 0))
	c := control(t, ratecontrol.BestMean{History: length}, shannon())
	capacity := func(db float64) float64 { return 2e6 * math.Log2(1+math.Pow(10, db/10)) }
	past := map[int][]float64{}
	for range 1000 {
		// Whole decibels give ties, and reach beyond the radio's 6 to 30.
		peer, db := 1+random.IntN(2), float64(random.IntN(36))
		c.Report(peer, ratecontrol.Outcome{Rate: c.Rate(peer), Acked: capacity(db) >= float64(c.Rate(peer)), SINR: units.DB(db)})
		past[peer] = append(past[peer], db)
		carried := func(rate float64) (sum float64) {
			for _, db := range past[peer][max(0, len(past[peer])-length):] {
				if db >= 6 && capacity(min(db, 30)) >= rate*(1-1e-9) {
					sum += rate
				}
			}
			return sum
		}
		most := 0.0
		for db := 6.0; db <= 30; db += 0.5 {
			most = max(most, carried(capacity(db)))
		}
		if got := carried(float64(c.Rate(peer))); math.Abs(got-most) > 1e-6*most {
			t.Fatalf("%v carries %g, but %g is possible", c.Rate(peer), got, most)
		}
	}
}

func TestBestMeanTakesAMissingACKAsOneRateTooHigh(t *testing.T) {
	c := control(t, ratecontrol.BestMean{History: 10}, wifi())
	for range 10 {
		c.Report(2, ratecontrol.Outcome{Rate: c.Rate(2), Acked: true, SINR: units.DB(40)})
	}
	// 54·9 is more than 48·10, and 54·8 is less.
	for _, want := range []units.Rate{54e6, 48e6} {
		c.Report(2, ratecontrol.Outcome{Rate: 54e6})
		if c.Rate(2) != want {
			t.Errorf("got %v, want %v", c.Rate(2), want)
		}
	}
}

func TestRulesFindTheBestRateOfALink(t *testing.T) {
	ideal := shannon()
	ideal.Noise = new(units.DBm(-94)) // as the Wi-Fi radio's
	acked := ideal
	acked.FreeAcks = false
	arf, bestMean := setting.Defaults[ratecontrol.ARF](), setting.Defaults[ratecontrol.BestMean]()
	// At 15 dB, 24 Mbit/s loses almost no frame and 36 most. The Shannon radio's
	// ladder has a rung at every whole decibel. ARF probes with one frame in 11.
	capacity := 2e6 * math.Log2(1+math.Pow(10, 1.5))
	for _, c := range []struct {
		rule        ratecontrol.Model
		model       radio.Model
		best, share float64
	}{
		{arf, wifi(), 24e6, 10.0 / 11}, {bestMean, wifi(), 24e6, 1},
		{arf, ideal, capacity, 10.0 / 11}, {bestMean, ideal, capacity, 1}, {bestMean, acked, capacity, 1},
	} {
		r, s := rig.Seeded(t, 1), setting.Defaults[dcf.Settings]()
		s.Rate = c.rule
		a, b := r.Station(c.model, s), r.Station(c.model, s)
		r.Link(a, b, -79)
		a.Saturate(2, 1500)
		r.Run(1e6)
		var all, best float64
		for _, f := range r.Frames {
			if f.Kind == radio.Data && f.Start > 200*engine.Millisecond {
				all++
				if f.Arrived && math.Abs(float64(f.Rate)/c.best-1) < 1e-3 {
					best++
				}
			}
		}
		if !(math.Abs(best/all-c.share) < 0.02) {
			t.Errorf("%T on %T: %g of %g frames arrived at %g bit/s, want a share of %.2f", c.rule, c.model, best, all, c.best, c.share)
		}
	}
}
