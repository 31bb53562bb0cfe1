package scripting_test

import (
	"strings"
	"testing"

	"github.com/airtime/airtime/scripting"
)

func TestAnalysisOfTheLattice(t *testing.T) {
	prints(t, `print(("%.4f %.4f"):format(analysis.f(2, 3), analysis.f(2)))`, "3.3268 6.2334")
	prints(t, `print(("%.4f %.4f"):format(analysis.f_inverse(13.925, 4), analysis.f(analysis.f_inverse("10dB"))))`, "2.0000 10.0000")
	prints(t, `local b = analysis.best(4) print(("%.3f %.5f %.2f"):format(b.ratio, b.g, b.sinr_db), analysis.g(b.ratio, 4) == b.g)`,
		"1.759 0.38561 8.80 true")
}

func TestAnalysisOfRateAgainstEnergy(t *testing.T) {
	// At 6 dB a bit costs (2 × 1.25 W + 10 × 1 mW) / (2 MHz × log2(4.981)) = 541.8 nJ.
	prints(t, `local p = analysis.optimum {} print(("%.2f %.1f"):format(p.sinr_db, p.energy_per_bit_j * 1e9))`, "6.00 541.8")
	prints(t, `print(("%.1f"):format(analysis.optimum { energy_limit = "300nJ" }.energy_per_bit_j * 1e9))`, "300.0")
	prints(t, `print(analysis.optimum { energy_limit = "100nJ" }, #analysis.curve { min_sinr = "30dB" })`, "nil 0")
	prints(t, `
		local c = analysis.curve { points = 5, distance = 2, exponent = 4 }
		print(#c, c[1].ratio, ("%.5f"):format(4 * c[5].rate_bps_per_hz_m2))`, "5 4 0.38561")
}

func TestAnalysisOfALink(t *testing.T) {
	const show = `print(("%.2f %.2f %.2f"):format(l.power_dbm, l.target_dbm, l.sinr_db))`
	prints(t, `local l = analysis.link { distance = 10 } `+show, "10.00 -70.00 6.00")
	prints(t, `local l = analysis.link { 10, theta = math.huge, lambda = "-54dB", sinr = "8dB" } `+show, "14.00 -68.00 8.00")
	prints(t, `local l = analysis.link { distance = 20, theta = 1 } `+show, "20.00 -80.00 15.76")
	prints(t, `
		local l = analysis.link { distance = 10, exponent = 4 }
		print(("%.5f %.0f"):format(100 * l.rate_bps_per_hz_m2, analysis.link(10).energy_per_bit_j * 1e9))`, "0.38561 561")
	prints(t, `print(analysis.link { distance = 40 })`, "nil the link cannot reach min_sinr within the limits on power and target")
	prints(t, `print(analysis.link { distance = 10, noise = "-60dBm" })`, "nil the link's target is not above the noise")
	prints(t, `print(analysis.link { distance = 10, energy_limit = "1nJ" })`, "nil the link cannot meet energy_limit")
}

func TestAnalysisMistakes(t *testing.T) {
	for script, want := range map[string]string{
		`analysis.f(2, 2)`:                              "must be above 2",
		`analysis.f(2, nil)`:                            "exponent: expected number",
		`analysis.g(0.5)`:                               "ratio: 0.5 is not allowed",
		`analysis.best(3, 4)`:                           "at most 1",
		`analysis.f_inverse(-3)`:                        "plain factor",
		`print(analysis.best().sinr)`:                   `did you mean "sinr_db"?`,
		`analysis.link {}`:                              "distance is required",
		`analysis.link { 5, theta = 0.5 }`:              "theta: 0.5 is out of range",
		`analysis.link { 5, lambda = "0dB" }`:           "from -80dB to -25dB",
		`analysis.link { 5, min_power = "1W" }`:         "above the radio's power",
		`power_control.optimal { min_sinr = "40dB" }`:   "is above max_sinr",
		`power_control.arbitrary { min_target = "1W" }`: "is above max_target",
	} {
		if err := try(t, script, scripting.Options{}).err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", script, err, want)
		}
	}
}
