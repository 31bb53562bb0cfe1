package sweep

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/scripting/sweep/internal/slurm"
	"github.com/airtime/airtime/traces"
)

// Status is the state of a sweep.
type Status struct {
	*traces.Sweep
	Dir string
	// Count covers the shard that was run, or else the whole sweep.
	Count
	// Queued is the number of the sweep's Slurm tasks that wait or run.
	Queued int
	// Waiting gives Slurm's reasons for those that wait, if any do.
	Waiting string
	// Submitted tells that the sweep has used Slurm.
	Submitted bool
	// Running tells that a process is at work on the sweep, by what Inspect can see.
	Running bool
	// Unpublished tells that the tables or the summary lag behind the runs counted.
	Unpublished bool
}

// Inspect reads a sweep's folder, and changes nothing in it.
func Inspect(ctx context.Context, dir string) (*Status, error) {
	m, err := traces.ReadSweepManifest(dir)
	if err != nil {
		return nil, err
	}
	// Where squeue fails, the results still tell what matters.
	tasks, _ := tasksOf(ctx, dir)
	store := traces.JoinStore(dir, m)
	results, err := store.Read()
	if err != nil {
		return nil, err
	}
	dropUnknownShown(results)
	m.Sweep.Command, _ = Resumption(dir, m)
	return &Status{
		Sweep: results, Dir: dir, Count: share(everything).count(results),
		Queued: len(tasks), Waiting: slurm.Reasons(tasks), Submitted: wasSubmitted(dir), Running: store.Claimed(), Unpublished: !store.Settled(),
	}, nil
}

// Failure is a run that failed.
type Failure struct {
	Reason string
	// Command repeats the run.
	Command string
}

// Failures lists up to limit failed runs, those with different reasons first.
func (s *Status) Failures(limit int) []Failure {
	var first, repeats []Failure
	for i, p := range s.Points {
		for _, r := range p.Runs {
			list := &first
			if slices.ContainsFunc(first, func(f Failure) bool { return f.Reason == r.Error }) {
				list = &repeats
			}
			if r.Error != "" && len(*list) < limit {
				*list = append(*list, Failure{r.Error, command("run", s.Manifest, runSpec{i, r.Seed}, runFlags(s.Manifest.Sweep)...)})
			}
		}
	}
	all := slices.Concat(first, repeats)
	return all[:min(len(all), limit)]
}

func runFlags(d *traces.Design) (flags []string) {
	if d.Trace != nil {
		flags = append(flags, "--trace", strings.Join(d.Trace, ","))
	}
	if d.TimeoutS > 0 {
		flags = append(flags, "--timeout", fmt.Sprint(d.TimeoutS, "s"))
	}
	if d.MemoryBytes > 0 {
		flags = append(flags, "--memory", fmt.Sprint(float64(d.MemoryBytes)/1e6, "MB"))
	}
	return flags
}

// Doubts lists what a reader of the results should know.
func (s *Status) Doubts() []string {
	var doubts []string
	d := s.Manifest.Sweep
	note := func(n int, format string) {
		if n > 0 {
			doubts = append(doubts, fmt.Sprintf(format, n))
		}
	}
	unpaired, imprecise := 0, 0
	for _, p := range s.Points {
		if len(d.Baseline) > 0 && p.Baseline == nil {
			unpaired++
		}
		if _, precise := p.Wanted(); !precise && len(p.Missing()) == 0 {
			imprecise++
		}
	}
	note(s.Outside, "the table runs also holds runs that only earlier commands asked for (%d); the summary leaves them out, and --extend adds to a design without replacing it")
	note(s.Repeats, "the table runs holds some runs twice (%d), under two spellings of a value; the summary counts each once, and airtime merge writes a folder that has each once")
	note(unpaired, "some points (%d) have no baseline among the points, and so no comparison")
	note(imprecise, "some points (%d) did not reach the precision; raise --max-runs, unless the metric is undefined there")
	if len(d.Binaries) > 1 {
		note(len(d.Binaries), "these results come from %d different airtime binaries")
	}
	if d.Versions != nil {
		doubts = append(doubts, "they are of the releases "+strings.Join(d.Versions, " and ")+"; the manual's page on upgrading says which results differ")
	}
	for i, name := range s.Metrics {
		if j := slices.IndexFunc(s.Metrics[:i], func(other string) bool { return strings.EqualFold(name, other) }); j >= 0 {
			doubts = append(doubts, fmt.Sprintf("the columns %s and %s differ only in letter case, so DuckDB may read one for the other", s.Metrics[j], name))
		}
	}
	return append(doubts, s.biases()...)
}

// CheckMetrics returns an error if the design names a metric that no run has.
// Scripts make up their own, so that cannot be known before the runs.
func (s *Status) CheckMetrics() error {
	d := s.Manifest.Sweep
	names := slices.Clone(d.Show)
	for _, p := range d.Precision {
		names = append(names, p.Metric)
	}
	for _, name := range names {
		if s.Done > s.Failed && !s.Has(name) {
			return setting.Unknown("metric", name, s.Metrics)
		}
	}
	return nil
}

func limitsOf(d *traces.Design) scripting.Limits {
	return scripting.Limits{Timeout: time.Duration(d.TimeoutS * float64(time.Second)), Memory: d.MemoryBytes}
}
