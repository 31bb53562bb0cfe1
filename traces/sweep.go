package traces

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/stats"
)

// Sweep is the runs of a sweep, arranged by its design. It may be unfinished.
type Sweep struct {
	Manifest Manifest
	// Points are in the order of the design.
	Points []*Point
	// Metrics names those that are defined in at least one run.
	Metrics []string
	// Outside counts the rows of runs that belong to an earlier design only.
	Outside int
	// Repeats counts the rows of runs that repeat another under a second spelling of a
	// value, as the first release allowed. Each counts once in Points.
	Repeats int

	slots  map[string]int // of each metric in Replication.metrics
	ranges [][2]float64   // by slot
}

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

// OpenSweep reads the manifest and the table runs of a sweep's folder.
func OpenSweep(dir string) (*Sweep, error) {
	m, err := ReadSweepManifest(dir)
	if err != nil {
		return nil, err
	}
	return readSweep(dir, m, nil)
}

// EmptySweep returns a design that has no runs yet.
func EmptySweep(m Manifest) *Sweep { return arrange(m).Sweep }

// ReadSweepManifest reads only the manifest of a sweep's folder.
func ReadSweepManifest(dir string) (Manifest, error) {
	m, err := readManifest(dir)
	if err != nil {
		return m, err
	}
	return m, checkDesign(dir, m)
}

func checkDesign(dir string, m Manifest) error {
	switch {
	case m.Sweep == nil:
		return fmt.Errorf("%s holds the result of a single run, and no sweep", dir)
	case !sweepID.MatchString(m.Sweep.ID) || len(m.Sweep.Points) == 0 || m.Sweep.Runs < 1 || m.Sweep.MaxRuns < m.Sweep.Runs ||
		slices.ContainsFunc(m.Sweep.Points, func(p []string) bool { return len(p) != len(m.Sweep.Varied) }):
		return fmt.Errorf("the design in %s of %s is damaged", manifestFile, dir)
	}
	return nil
}

// RecoverManifest is like ReadSweepManifest, but falls back on the folder's spare copy.
func RecoverManifest(dir string) (Manifest, error) {
	m, _, err := recoverManifest(dir)
	return m, err
}

// Has reports whether any run has a metric of that name, defined or not.
func (s *Sweep) Has(metric string) bool {
	_, known := s.slots[metric]
	return known || slices.Contains(s.Manifest.Sweep.StandardMetrics, metric)
}

// Text returns a parameter's value as --set takes it, or "" if there is no such
// parameter.
func (p *Point) Text(param string) string { return p.sweep.Manifest.Sweep.Text(p.index, param) }

// Number returns a parameter's value as a number, or NaN if it is none. For a
// quantity, the unit is the suffix of its column, such as "bps" or "dbm".
func (p *Point) Number(param string) (x float64, unit string) {
	columns := p.sweep.Manifest.Sweep.param(param).columns(p.Text(param))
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
		precise, hopeless := true, false
		for _, target := range d.Precision {
			e, limit := stats.Mean(p.Samples(target.Metric)[:n]), target.HalfWidth
			if target.Relative {
				limit *= math.Abs(e.Value)
			}
			precise, hopeless = precise && e.HalfWidth() <= limit, hopeless || e.Count == 0
		}
		if precise || hopeless || n == d.MaxRuns {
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
