package survey

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/results"
)

// Survey is a comparison of a sweep's folder with its inventory.
type Survey struct {
	// Faults names each part that is missing or damaged.
	Faults []string
	// Runs counts all that the folder has. Lost are those that lack a part, and
	// Outdated those that read an outdated input.
	Runs, Lost, Outdated int

	dir      string
	manifest layout.Manifest
	runsFile string // the table runs or its spare copy; empty if neither is sound
	runs     map[string]*run
}

// run is what a survey has learnt of a run.
type run struct {
	id             string
	ok, published  bool
	lost, outdated bool
	listings       int
	inputs         []layout.Input
}

// work names a file in the sweep's layout.WorkDir.
func (v *Survey) work(name string) string {
	return filepath.Join(layout.WorkDir(v.dir, v.manifest), name)
}

// Remaining returns the sweep without the runs that are lost or outdated.
func (v *Survey) Remaining() (*results.Sweep, error) {
	reader := results.NewSweepReader(v.manifest)
	reader.Omit = func(id string) bool { r := v.runs[id]; return r != nil && (r.lost || r.outdated) }
	pending, _ := batch.RunFiles(v.work(""))
	for _, file := range pending {
		_ = reader.ReadFile(file) // damage is among the faults
	}
	if v.runsFile != "" {
		if err := reader.ReadFile(v.runsFile); err != nil {
			return nil, err
		}
	}
	return reader.Finish(), nil
}

// String names the faults, and says how many runs they cost.
func (v *Survey) String() string {
	const most = 10
	lines := slices.Clone(v.Faults[:min(len(v.Faults), most)])
	if len(v.Faults) > most {
		lines = append(lines, fmt.Sprintf("and %d more parts", len(v.Faults)-most))
	}
	cost := fmt.Sprintf("Runs that must be done again: %d of %d.", v.Lost, v.Runs)
	if v.runsFile == "" {
		cost = "Without the table runs, all runs must be done again."
	}
	return strings.Join(append(lines, cost), "\n")
}
