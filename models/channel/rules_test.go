package channel_test

import (
	"math"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// cell returns stations with one loss between any two.
func cell(t *testing.T, n int, lossDB float64) (*engine.Sim, []*station) {
	sim := engine.New(1)
	antennas := make([]channel.Antenna, n)
	for i := range antennas {
		antennas[i] = antenna(geo.Point{}, geo.Point{})
	}
	return sim, connect(t, sim, channel.Settings{Loss: loss.Fixed{Loss: units.DB(lossDB)}, SensingDelay: sensingDelay}, antennas)
}

func run(t *testing.T, sim *engine.Sim) {
	t.Helper()
	if err := sim.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func (s *station) sendAt(at, airtime engine.Time, dbm float64, d channel.Decoding) {
	s.sim.At(at, func() { s.send(channel.Signal{Power: units.DBm(dbm), Airtime: airtime, Decoding: d}) })
}

func TestRangeGuards(t *testing.T) {
	for _, c := range []struct {
		airtime engine.Time
		dbm     float64
		want    string
	}{
		{sensingDelay, 0, "over before the channel's sensing_delay"},
		{ms, 50, "outside the medium's range"},
		{ms, math.NaN(), "outside the medium's range"},
		{ms, 43, "add up to more than"}, // each fits alone
	} {
		sim, s := cell(t, 3, 0)
		s[0].sendAt(0, c.airtime, c.dbm, channel.Decoding{})
		s[1].sendAt(0, c.airtime, c.dbm, channel.Decoding{})
		if err := sim.Run(t.Context()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v at %g dBm: got %v, want %q", c.airtime, c.dbm, err, c.want)
		}
	}
}

// Two signals end together, just after a third has begun. Neither sender has had
// time to notice it, whichever of them the medium ends first.
func TestSendersThatEndTogetherSenseAlike(t *testing.T) {
	sim, s := cell(t, 3, 70)
	s[0].sendAt(0, 100*us, 20, channel.Decoding{})
	s[1].sendAt(0, 100*us, 20, channel.Decoding{})
	s[2].sendAt(98*us, 100*us, 20, channel.Decoding{})
	run(t, sim)
	for n := range 2 {
		if got := s[n].history[1]; got.at != 102*us || got.what != "carrier true, locked false" {
			t.Errorf("node %d: got %v, want a carrier at 102us", n+1, got)
		}
	}
}

func TestALowerThresholdKeepsTheCarrier(t *testing.T) {
	sim, s := cell(t, 3, 70)
	s[0].sendAt(0, 100*us, 20, channel.Decoding{})
	s[1].sendAt(99*us, 100*us, 20, channel.Decoding{})
	carrier := false
	sim.At(101*us, func() { carrier = s[2].port.SetSensing(units.DBm(-85)) })
	run(t, sim)
	if !carrier {
		t.Error("the carrier was lost, though the sum has been above both thresholds throughout")
	}
}

func TestPositionIntervalReusesGains(t *testing.T) {
	// The sender is 10 m away and recedes by 1 m each millisecond.
	for interval, metres := range map[engine.Time][]float64{
		0:      {10, 11, 12, 13, 14},
		2 * ms: {10, 10, 12, 12, 14},
		9 * ms: {10, 10, 10, 10, 10},
	} {
		sim, medium := engine.New(1), fast()
		medium.PositionInterval = interval
		s := connect(t, sim, medium, []channel.Antenna{antenna(geo.Point{X: 10}, geo.Point{X: 1000}), antenna(geo.Point{}, geo.Point{})})
		for i := range metres {
			s[0].sendAt(engine.Time(i)*ms, 500*us, 20, channel.Decoding{})
		}
		run(t, sim)
		for i, d := range metres {
			if got, want := s[1].heard[i].Power.DBm(), 20-46-30*math.Log10(d); math.Abs(got-want) > 1e-4 {
				t.Errorf("interval %v, frame %d: %.4f dBm, want %.4f", interval, i, got, want)
			}
		}
	}
}

// A frame has a 20 µs header at 1 Mbit/s and then 100 µs at 50 Mbit/s. One
// interferer covers 10 to 40 µs and another 30 to 60 µs.
func TestSuccessIsTheProductOverBits(t *testing.T) {
	const frames = 40000
	sim, s := cell(t, 4, 90)
	for i := range engine.Time(frames) {
		s[0].sendAt(i*ms, 120*us, 10, channel.Decoding{Header: slowCurve, Payload: quickCurve, HeaderTime: 20 * us})
		s[1].sendAt(i*ms+10*us, 30*us, -1, channel.Decoding{})
		s[2].sendAt(i*ms+30*us, 30*us, -3, channel.Decoding{})
	}
	run(t, sim)
	survives := func(bits float64, interference units.Power) float64 {
		return math.Pow(1-ber(units.Ratio(units.DBm(-80)/(units.DBm(-94)+interference))), bits)
	}
	a, b := units.DBm(-91), units.DBm(-93)
	want := survives(6, 0) * survives(10, a) * survives(500, a) * survives(500, a+b) * survives(1000, b) * survives(3000, 0)
	got := 0.0
	for _, r := range s[3].heard {
		if r.Intact {
			got += 1.0 / frames
		}
	}
	t.Logf("%.4f survive, against %.4f", got, want)
	if want < 0.1 || want > 0.9 || math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/frames) {
		t.Errorf("%.4f of the frames survive, want %.4f", got, want)
	}
}

func TestHazardFollowsTheBitErrorRate(t *testing.T) {
	for db := -20.0; db < 20; db += 0.037 {
		p := ber(units.DB(db))
		if got, want := slowCurve.Hazard(units.DB(db))*1000, -math.Log1p(-p); math.Abs(got-want) > 0.003*want+2e-11 {
			t.Fatalf("%.3f dB: a hazard of %g per bit, want %g", db, got, want)
		}
	}
}
