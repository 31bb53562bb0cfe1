package scenarios_test

import (
	"math"
	"strings"
	"testing"
)

// figure runs a scenario with settings such as "a=1 b=2", and returns one metric.
func figure(t *testing.T, name, settings, metric, warning string) float64 {
	t.Helper()
	set := map[string]string{}
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		set[key] = value
	}
	m, _ := runWarned(t, load(t, name), set, warning)
	value, ok := m[metric]
	if !ok {
		t.Fatalf("%s has no metric %s", name, metric)
	}
	return value
}

func TestEachTutorialShowsItsEffect(t *testing.T) {
	// At 20 dBm, with a sensitivity of -82 dBm and the default loss.
	reach := math.Pow(10, (20+82-46.6777)/30)
	for _, c := range []struct {
		name, settings, metric string
		want, within           float64
	}{
		{"1-link", "size=100", "throughput_bps", 800 / 189.5e-6, 0.05e6}, // 44 µs of data
		{"1-link", "distance=50", "throughput_bps", 0, 0},
		{"1-link", "distance=50 rate=6Mbps", "throughput_bps", 8000 / 1569.5e-6, 0.05e6},
		{"2-contention", "senders=1", "collided", 0, 0},
		{"2-contention", "senders=50", "collided", 0.6, 0.04}, // Bianchi
		{"3-hidden", "", "throughput_bps", 1e6, 0.5e6},
		{"3-hidden", "rts=true", "throughput_bps", 5e6, 0.2e6},
		{"3-hidden", "distance=20", "throughput_bps", 5.1e6, 0.2e6},
		{"4-fading", "fading=false distance=69", "delivery_ratio", 1, 0.001},
		{"4-fading", "fading=false distance=71", "delivery_ratio", 0, 0},
		{"4-fading", "distance=80", "delivery_ratio", math.Exp(-80 * 80 * 80 / (reach * reach * reach)), 0.02},
		{"5-movement", "speed=20", "delivery_ratio", reach / 200, 0.005},
		{"6-multihop", "hops=2", "throughput_bps", 5.1e6 / 2, 0.1e6},
		{"7-battery", "power_save=false", "lifetime_half_s", 20, 0.01},
		{"7-battery", "power_save=false", "delay_mean_s", 340e-6, 20e-6},
		// A node is awake for the window, and for the rest if it sent the beacon,
		// which is a little more than once in six.
		{"7-battery", "", "lifetime_half_s", 20 / (0.1 + 0.9*(0.05+0.95/5.5)), 7},
		{"7-battery", "", "delay_mean_s", 0.05, 0.02}, // half an interval
	} {
		warning := ""
		if c.want == 0 && c.metric != "collided" {
			warning = "delivered nothing"
		}
		if got := figure(t, "tutorial-"+c.name, c.settings, c.metric, warning); !(math.Abs(got-c.want) <= c.within) {
			t.Errorf("%s with %q: %s is %v, want %v", c.name, c.settings, c.metric, got, c.want)
		}
	}
}
