package survey

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
)

// Findings is a survey with the details that a repair or a merge needs. They are apart
// because all that Survey exports is public. Paths are within the folder, unless noted.
type Findings struct {
	Survey
	// Unreadable lists the files that must leave the tables: damaged ones, and others' files.
	Unreadable []string
	// Strays tells that some rows belong to no run.
	Strays bool
	// Unlisted is what the inventory lacks.
	Unlisted []inventory.Entry

	files   map[string]*listing
	checked int64 // bytes compared with their checksums
}

// listing is what the inventory says of a file.
type listing struct {
	runs     []*run
	sizes    []int64
	modified int64
}

// RunsFile returns the whole path of the table runs or else of its spare copy, or "" if
// neither is sound.
func (f *Findings) RunsFile() string { return f.runsFile }

// TableFiles lists, in order, the files that the tables have or should have, less that of runs.
func (f *Findings) TableFiles() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f.files)), func(file string) bool { return !layout.IsTableFile(file) })
}

// ReadBy returns the inputs that a run of the sweep read.
func (f *Findings) ReadBy(runID string) []layout.Input { return f.runs[runID].inputs }

// Keeps reports whether a repair leaves a run's rows in the tables. Unless there are
// strays, the rows of a run that is not published yet belong to a publication under way.
func (f *Findings) Keeps(runID string) bool {
	r := f.runs[runID]
	if r == nil {
		return !f.Strays
	}
	return !r.lost && !r.outdated && (r.published || !f.Strays)
}

// OnlyStrays reports whether a file has rows, and none of them belongs to a known run.
func (f *Findings) OnlyStrays(file string) bool {
	sizes, _ := inventory.SizesIn(filepath.Join(f.dir, file))
	return len(sizes) > 0 && !slices.ContainsFunc(slices.Collect(maps.Keys(sizes)), func(id string) bool { return f.runs[id] != nil })
}
