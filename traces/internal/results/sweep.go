package results

import (
	"slices"

	"github.com/airtime/airtime/traces/internal/layout"
)

// Sweep is the runs of a sweep, by the points of its design. It may be unfinished.
type Sweep struct {
	Manifest layout.Manifest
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

// OpenSweep reads the manifest and the table runs of a sweep's folder.
func OpenSweep(dir string) (*Sweep, error) {
	m, err := layout.ReadSweepManifest(dir)
	if err != nil {
		return nil, err
	}
	return ReadSweep(dir, m, nil)
}

// EmptySweep returns a design that has no runs yet.
func EmptySweep(m layout.Manifest) *Sweep { return NewSweepReader(m).sweep }

// Has reports whether any run has a metric of that name, defined or not.
func (s *Sweep) Has(metric string) bool {
	_, known := s.slots[metric]
	return known || slices.Contains(s.Manifest.Sweep.StandardMetrics, metric)
}
