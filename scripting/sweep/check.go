package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

// Checking builds networks, and a script without sim.run does all its work, so
// checks are limited in number and time. What they miss fails its own runs later.
const (
	maxChecks   = 200
	checkBudget = 3 * time.Second
)

func (s *Sweep) listParams(ctx context.Context, w *worker) ([]scripting.Param, error) {
	if s.scenario.IsStudy() {
		return nil, fmt.Errorf("%s is a study too, and not a scenario", s.scenario.Name)
	}
	o := s.options
	o.Limits.Memory = cmp.Or(o.Limits.Memory, memoryOfEach(1))
	r, err := w.ask(ctx, request{Action: toListParams, Seed: 1, Limits: o.Limits})
	switch {
	case err != nil:
		return nil, &scripting.Failure{Err: err}
	// A script without parameters has been run to its end, and may fail for this seed alone.
	case r.Error != "" && (r.Refusal || strings.Contains(s.scenario.Text, "sim.params") || len(o.Set)+len(o.Vary) > 0):
		return nil, errors.New(r.Error)
	}
	return r.Params, nil
}

// checkValues sets up enough points to try each value once, because only the
// models know which values they take.
func (s *Sweep) checkValues(ctx context.Context, w *worker) error {
	d := s.manifest.Sweep
	deadline := time.Now().Add(checkBudget)
	for _, point := range covering(d) {
		limits := limitsOf(d)
		limits.Memory = cmp.Or(limits.Memory, memoryOfEach(1))
		limits.Timeout = min(cmp.Or(limits.Timeout, checkBudget), time.Until(deadline))
		if limits.Timeout <= 0 {
			break
		}
		r, err := w.ask(ctx, request{Action: toCheck, Seed: 1, Set: changes(d, point), Limits: limits})
		if err != nil {
			return &scripting.Failure{Err: err}
		}
		// A run that is too large for this machine fails alone, and may fit a cluster's.
		if r.Refusal && !r.TooLarge {
			return fmt.Errorf("%s\nNothing was run. To see it again: %s", r.Error, command("check", s.manifest, runSpec{point, 1}))
		}
	}
	return nil
}

// covering returns points among which every value occurs, or an even sample of
// them. The last comes early, since the ends of a range are the likeliest to be wrong.
func covering(d *traces.Design) []int {
	seen := map[[2]string]bool{}
	points := []int{0}
	for i, values := range d.Points {
		fresh := false
		for v, value := range values {
			key := [2]string{d.Varied[v], value}
			fresh, seen[key] = fresh || !seen[key], true
		}
		if fresh && i > 0 {
			points = append(points, i)
		}
	}
	sample := []int{0}
	for i := len(points) - 1; i > 0; i -= 1 + len(points)/maxChecks {
		sample = append(sample, points[i])
	}
	return sample
}
