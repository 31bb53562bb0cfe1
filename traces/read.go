package traces

import (
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/results"
	"github.com/airtime/airtime/traces/internal/survey"
)

// Result is a result folder, open for reading.
//
//	Manifest()        what produced it
//	Modules()         the text of each input that is Lua, by its path
//	Tables()          the names of its tables, in sorted order
//	Scan(table, fn)   passes a table's rows to fn, a record.Batch at a time
type Result = results.Result

// Open reads a result's manifest and finds its tables.
func Open(dir string) (*Result, error) { return results.Open(dir) }

// Sweep is the runs of a sweep, which may be unfinished. It has the Manifest, the Points
// in the order of the design, and the names of the Metrics that are defined in some run.
// Outside and Repeats count the rows of runs that no point uses.
//
//	Has(metric)     whether any run has the metric, defined or not
//	Range(metric)   the least and the greatest value that it can have
type Sweep = results.Sweep

// Point is one combination of parameter values. It has the Runs that have ended, in order
// of seed, and the Baseline point that it is compared with, or nil. Each estimate is a
// stats.Estimate, with a 95% interval.
//
//	Text(param), Number(param)   a parameter's value
//	String()                     the varied values, as in "nodes=50 load=1Mbps"
//	Samples(metric)              the metric by seed, with NaN where there is none
//	Mean(metric)                 an estimate of its mean
//	Difference(other, metric)    an estimate of the paired difference from another point
//	Ratio(other, metric)         an estimate of the ratio of the means
//	Failed()                     how many runs failed
//	Undefined(metric)            how many others gave it no value, which biases its mean
//	Wanted(), Missing()          how many seeds the point needs, and which have no run
type Point = results.Point

// Replication is a run of a point: its ID, its Seed, and its Error if it failed.
type Replication = results.Replication

// OpenSweep reads the manifest and the table runs of a sweep's folder.
func OpenSweep(dir string) (*Sweep, error) { return results.OpenSweep(dir) }

// ReadSweepManifest reads only the manifest of a sweep's folder.
func ReadSweepManifest(dir string) (Manifest, error) { return layout.ReadSweepManifest(dir) }

// Verify names the parts of a result folder that are missing, truncated or damaged. A
// folder that holds no result passes.
func Verify(dir string) error { return survey.Verify(dir) }

// ErrRepairable marks damage to a sweep's folder that resuming the sweep repairs.
var ErrRepairable = survey.ErrRepairable
