package units_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/units"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"20dBm": 0.1, "100mW": 0.1, "-30 dBW": 1e-3, "−30dBm": 1e-6, "40dB": 1e4, "5.5Mbps": 5.5e6, "200 kbit/s": 2e5,
		"1e3Kbps": 1e6, "9µs": 9e-6, ".5min": 30, "160bit": 20, "2KiB": 2048, "36km/h": 10, "180deg": math.Pi, "1Wh": 3600,
	} {
		got, err := units.Recognize(text).Parse(text)
		if err != nil || math.Abs(got/want-1) > 1e-14 {
			t.Errorf("%s is %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestBadQuantitiesNameTheCause(t *testing.T) {
	power, rate := units.DimensionOf(reflect.TypeFor[units.Power]()), units.DimensionOf(reflect.TypeFor[units.Rate]())
	for _, c := range []struct {
		d          *units.Dimension
		text, want string
	}{
		{power, "20", "needs a unit"},
		{power, "20dB", "it is a unit of ratio"},
		{power, "20dbm", "did you mean dBm?"},
		{rate, "6MBps", "did you mean Mbps?"},
		{rate, "5,5Mbps", "not a unit of rate"},
		{rate, "fast", "not a valid rate"},
		{rate, "1e999", "too large"},
	} {
		if _, err := c.d.Parse(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, want %q", c.text, err, c.want)
		}
	}
}

func TestText(t *testing.T) {
	got := []string{units.DBm(-82).String(), units.Milliwatt.String(), units.DB(6).String(), (5.5 * units.Mbps).String()}
	if want := "-82dBm 0dBm 6dB 5.5Mbps"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
