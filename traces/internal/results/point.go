package results

import (
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/stats"
)

// Point is one combination of parameter values.
type Point struct {
	// Runs are the replications that have ended, in order of seed.
	Runs []Replication
	// Baseline is the point that this one is compared with, which may be itself.
	// It is nil if the design has none.
	Baseline *Point

	sweep *Sweep
	index int
}

// Replication is a run of a point.
type Replication struct {
	ID   string
	Seed int
	// Error is empty unless the run failed.
	Error string

	metrics []float64
}

// Text returns a parameter's value as --set takes it, or "" if there is no such
// parameter.
func (p *Point) Text(param string) string { return p.sweep.Manifest.Sweep.Text(p.index, param) }

// Number returns a parameter's value as a number, or NaN if it is none. For a
// quantity, the unit is the suffix of its column, such as "bps" or "dbm".
func (p *Point) Number(param string) (x float64, unit string) {
	columns := layout.ColumnsOfValue(layout.ParamNamed(p.sweep.Manifest.Sweep, param), p.Text(param))
	last := columns[len(columns)-1]
	if x, ok := last.Value.(float64); ok {
		return x, strings.TrimPrefix(last.Name[len(param):], "_")
	}
	return math.NaN(), ""
}

// String gives the values of the varied parameters, as in "nodes=50 load=1Mbps".
func (p *Point) String() string {
	var values []string
	for _, name := range p.sweep.Manifest.Sweep.Varied {
		values = append(values, name+"="+p.Text(name))
	}
	return strings.Join(values, " ")
}

// Samples returns a metric by seed, from seed 1. It is NaN where the run is
// missing or failed, or the metric undefined.
func (p *Point) Samples(metric string) []float64 {
	slot, known := p.sweep.slots[metric]
	if len(p.Runs) == 0 {
		return nil
	}
	samples := slices.Repeat([]float64{math.NaN()}, p.Runs[len(p.Runs)-1].Seed)
	for _, r := range p.Runs {
		if known && slot < len(r.metrics) {
			samples[r.Seed-1] = r.metrics[slot]
		}
	}
	return samples
}

// Mean estimates a metric's mean. Like the other estimates, its interval ends where the
// metric's range does.
func (p *Point) Mean(metric string) stats.Estimate {
	return stats.Mean(p.Samples(metric)).Within(p.sweep.Range(metric))
}

// Difference estimates by how much a metric exceeds that of another point, on
// the seeds that both have. It is undefined if other is nil.
func (p *Point) Difference(other *Point, metric string) stats.Estimate {
	if other == nil {
		return stats.Mean(nil)
	}
	low, high := p.sweep.Range(metric)
	return stats.Difference(p.Samples(metric), other.Samples(metric)).Within(low-high, high-low)
}

// Ratio is like Difference, for the ratio of the means.
func (p *Point) Ratio(other *Point, metric string) stats.Estimate {
	if other == nil {
		return stats.Mean(nil)
	}
	low, _ := p.sweep.Range(metric) // which is 0, or has no limit
	return stats.Ratio(p.Samples(metric), other.Samples(metric)).Within(low, math.Inf(1))
}

// Failed counts the runs that failed.
func (p *Point) Failed() (n int) {
	for _, r := range p.Runs {
		if r.Error != "" {
			n++
		}
	}
	return n
}

// Wanted returns how many seeds the point needs, as far as its runs tell, and
// whether the design's precision is reached with them. The number grows by half
// at a time and is judged on the first seeds alone, so it does not depend on the
// order in which runs ended.
func (p *Point) Wanted() (seeds int, precise bool) {
	d := p.sweep.Manifest.Sweep
	for n := d.Runs; ; n = min(n+(n+1)/2, d.MaxRuns) {
		if len(p.Runs) < n || p.Runs[n-1].Seed != n {
			return n, false
		}
		precise, undefined := true, false
		for _, target := range d.Precision {
			e, limit := stats.Mean(p.Samples(target.Metric)[:n]), target.HalfWidth
			if target.Relative {
				limit *= math.Abs(e.Value)
			}
			precise, undefined = precise && e.HalfWidth() <= limit, undefined || e.Count == 0
		}
		if precise || undefined || n == d.MaxRuns {
			return n, precise
		}
	}
}

// Missing lists the seeds that are wanted and have no run.
func (p *Point) Missing() (seeds []int) {
	wanted, _ := p.Wanted()
	runs := p.Runs
	for seed := 1; seed <= wanted; seed++ {
		if len(runs) > 0 && runs[0].Seed == seed {
			runs = runs[1:]
		} else {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

// Undefined counts the runs that did not fail, and yet gave a metric no value. If
// others gave it one, their mean is biased, since the runs left out are no random few.
func (p *Point) Undefined(metric string) int {
	n := len(p.Runs) - p.Failed()
	for _, x := range p.Samples(metric) {
		if !math.IsNaN(x) {
			n--
		}
	}
	return n
}
