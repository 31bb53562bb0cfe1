package accounting

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
)

// The samples are 0, 1000, 2000, ... ns, so every quantile is known.
func TestQuantilesOnBothSidesOfTheExactLimit(t *testing.T) {
	var d distribution
	if got := d.quantile(0.99); !math.IsNaN(got) {
		t.Errorf("no samples give %g", got)
	}
	for _, stage := range []struct {
		count     int
		tolerance float64
	}{{1, 0}, {10, 1e-12}, {exactSamples, 1e-12}, {exactSamples + 1, 0.00013}, {2 * exactSamples, 0.00013}} {
		for d.count < stage.count {
			d.add(engine.Time(1000 * d.count))
		}
		for _, q := range []float64{0.01, 0.5, 0.99, 1} {
			if got, want := d.quantile(q), q*1000*float64(d.count-1); !(math.Abs(got-want) <= stage.tolerance*want) {
				t.Errorf("%d samples: the quantile %g is %g, want %g", d.count, q, got, want)
			}
		}
	}
	if d.samples != nil {
		t.Error("the samples are kept beside the histogram")
	}
}
