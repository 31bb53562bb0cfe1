package sweep

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"al.essio.dev/pkg/shellescape"

	"github.com/airtime/airtime/traces"
)

// Merge joins sweeps of one scenario into a new folder, and returns how many runs it met
// more than once and kept once. Without acceptBinary, one binary must have made them all.
func Merge(ctx context.Context, out string, dirs []string, acceptBinary bool) (shared int, err error) {
	var sweeps []*traces.Sweep
	for i, dir := range dirs {
		status, err := Inspect(ctx, dir)
		if err != nil {
			return 0, damageOr(ctx, dirs[:i+1], err)
		}
		if status.Queued > 0 {
			return 0, damageOr(ctx, dirs[:i+1], fmt.Errorf("%s still has Slurm tasks; wait for them, or end them with airtime cancel", dir))
		}
		sweeps = append(sweeps, status.Sweep)
		if err := compatible(sweeps[0].Manifest, status.Manifest, acceptBinary); err != nil {
			return 0, damageOr(ctx, dirs[:i+1], fmt.Errorf("%s and %s %w", dirs[0], dir, err))
		}
	}
	m, err := unite(sweeps)
	if err != nil {
		return 0, damageOr(ctx, dirs, err)
	}
	m.Sweep.Command = shellescape.QuoteCommand([]string{"airtime", "sweep", m.Scenario, "--out", out, "--extend"})
	if shared, err = traces.Merge(ctx, out, m, dirs); err != nil {
		return 0, damageOr(ctx, dirs, asFailure(ctx, err))
	}
	return shared, nil
}

// damageOr returns the first damage in the folders, which may be what caused err, or else
// err. A merge that succeeds has no need of this, since traces.Merge refuses damage itself.
func damageOr(ctx context.Context, dirs []string, err error) error {
	for _, dir := range dirs {
		if ctx.Err() != nil {
			break
		}
		if damage := traces.Verify(dir); damage != nil {
			return damage
		}
	}
	return err
}

func compatible(a, b traces.Manifest, acceptBinary bool) error {
	either := distinct(a.Sweep.Binaries, b.Sweep.Binaries)
	switch {
	case a.ScenarioText != b.ScenarioText:
		return fmt.Errorf("are sweeps of different scenarios: the texts of %s and %s differ", a.Scenario, b.Scenario)
	case !slices.Equal(a.Sweep.Trace, b.Sweep.Trace):
		return fmt.Errorf("have different tables, from --trace %q and %q", strings.Join(a.Sweep.Trace, ","), strings.Join(b.Sweep.Trace, ","))
	case !acceptBinary && len(either) > max(len(a.Sweep.Binaries), len(b.Sweep.Binaries)):
		return fmt.Errorf("come from different airtime binaries (%s and %s); if you know that those give the same results, add --accept-binary", a.AirtimeVersion, b.AirtimeVersion)
	}
	return nil
}

// unite returns a design with every point, and as many seeds as the largest has. Of
// settings that differ, the first sweep's stand.
func unite(sweeps []*traces.Sweep) (traces.Manifest, error) {
	if len(sweeps) == 0 {
		return traces.Manifest{}, errors.New("there is no sweep to merge")
	}
	m, d := sweeps[0].Manifest, *sweeps[0].Manifest.Sweep
	m.Sweep, m.Inputs, d.Modules = &d, nil, nil
	var designs []*traces.Design
	var manifests []traces.Manifest
	alike, seeds := true, 1
	for _, s := range sweeps {
		other := s.Manifest.Sweep
		designs, manifests = append(designs, other), append(manifests, s.Manifest)
		d.Binaries, d.Show = distinct(d.Binaries, other.Binaries), distinct(d.Show, other.Show)
		d.StandardMetrics, d.StandardTables = distinct(d.StandardMetrics, other.StandardMetrics), distinct(d.StandardTables, other.StandardTables)
		if d.Baseline == nil {
			d.Baseline = other.Baseline
		}
		if d.Study == nil {
			d.Study, d.Figures = other.Study, other.Figures
		}
		alike = alike && other.Runs == d.Runs && other.MaxRuns == d.MaxRuns && reflect.DeepEqual(other.Precision, d.Precision)
		for _, p := range s.Points {
			wanted, _ := p.Wanted()
			seeds = max(seeds, wanted)
		}
	}
	if !alike {
		d.Runs, d.MaxRuns, d.Precision = seeds, seeds, nil
	}
	d.Versions = versions(manifests...)
	return m, d.Unite(designs...)
}
