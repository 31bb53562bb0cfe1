package traffic_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/traffic"
)

// bursts sends 10 packets a second while on, a quarter of the time.
func bursts(periods string, on engine.Time) traffic.OnOff {
	return traffic.OnOff{Rate: 80e3, Size: 1000, On: on, Off: 3 * on, Periods: periods}
}

func TestOnOffHasItsMeanRateFromTheStart(t *testing.T) {
	for _, periods := range []string{"exponential", "constant", "pareto"} {
		// The shorter bursts hold less than one packet.
		for _, on := range []engine.Time{engine.Second, 30 * engine.Millisecond} {
			counts := [5][]float64{}
			for seed := range uint64(4000) {
				var perSecond [5]float64
				for _, at := range arrivals(t, bursts(periods, on), seed, 51) {
					if at < 5*engine.Second {
						perSecond[at/engine.Second]++
					}
				}
				for i, n := range perSecond {
					counts[i] = append(counts[i], n)
				}
			}
			for second, samples := range counts {
				if mean, sd := stat.MeanStdDev(samples, nil); math.Abs(mean-2.5) > 4*sd/math.Sqrt(4000) {
					t.Errorf("%s, on %v: %v packets in second %d, want 2.5", periods, on, mean, second)
				}
			}
		}
	}
}

func TestOnOffSilencesFollowTheirDistribution(t *testing.T) {
	for periods, cdf := range map[string]func(float64) float64{
		"exponential": func(x float64) float64 { return 1 - math.Exp(-x/30) },
		"pareto":      func(x float64) float64 { return 1 - math.Pow(10/x, 1.5) },
	} {
		times := arrivals(t, bursts(periods, 10*engine.Second), 1, 200_000)
		var silences []float64
		for i := 1; i < len(times); i++ {
			if extra := (times[i] - times[i-1]).Seconds() - 0.1; math.Abs(extra) > 1e-6 {
				silences = append(silences, extra)
			}
		}
		if len(silences) < 1000 || !follows(silences, cdf) {
			t.Errorf("%d silences are not %s", len(silences), periods)
		}
	}
}

func TestOnOffEdges(t *testing.T) {
	silent := bursts("constant", engine.Second)
	silent.Rate = 0
	if got := arrivals(t, silent, 1, 1)[0]; got != engine.Never {
		t.Errorf("a rate of 0 sends at %v", got)
	}
	shaped, thin := bursts("constant", engine.Second), bursts("constant", engine.Microsecond)
	shaped.Shape, thin.Rate = new(2.0), 1
	if shaped.Validate() == nil || thin.Validate() == nil {
		t.Error("an unused shape and all but empty bursts should be refused")
	}
}
