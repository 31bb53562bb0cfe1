package scripting

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces"
)

// runID is the same for every spelling of the parameters' values, and for every order
// of reading the inputs.
func (s *Scenario) runID(seed uint64, params []Param, inputs []traces.Input) string {
	h := sha256.New()
	fmt.Fprintf(h, "%s\n%d\n%q\n", Version, seed, s.Text)
	for _, p := range params {
		fmt.Fprintf(h, "%s=%q\n", p.Name, p.declaration().Canonical(p.Format(p.Value)))
	}
	for _, input := range slices.SortedFunc(slices.Values(inputs), func(a, b traces.Input) int { return strings.Compare(a.Path, b.Path) }) {
		fmt.Fprintf(h, "%q %s\n", input.Path, input.SHA256)
	}
	return fmt.Sprintf("%.8x", h.Sum(nil))
}

// runID returns the run's id, as far as it has read.
func (r *run) runID() string {
	return r.scenario.runID(r.options.Seed, r.outcome.Params, r.outcome.Inputs)
}

// settleID has the id cover the files that were read after the first rows, if the sink
// can follow.
func (r *run) settleID(g *gate) error {
	id := r.runID()
	renamer, canRename := r.sink.(interface{ Rename(runID string) error })
	switch {
	case r.sink == nil:
		r.outcome.RunID = id
	case canRename && id != r.outcome.RunID:
		g.Lock()
		defer g.Unlock()
		if r.outcome.RunID = id; !g.shut {
			return renamer.Rename(id)
		}
	}
	return nil
}
