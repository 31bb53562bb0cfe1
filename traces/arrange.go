package traces

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
)

// arrangement sorts rows of runs into the points of a design.
type arrangement struct {
	*Sweep
	design *Design
	params []record.Column
	spelt  *spellings
	// points has each point by the values of all parameters. A design of the first release
	// can have several spellings of one.
	points map[string][]*Point
	omit   func(runID string) bool // or nil
}

// readSweep reads the table runs, and before it some files that are on their way
// into it. One of those that has gone is in the table by then.
func readSweep(dir string, m Manifest, pending []string) (*Sweep, error) {
	a := arrange(m)
	for _, path := range pending {
		if err := scanFile(path, a.add); err != nil && !gone(path) {
			return nil, err
		}
	}
	if err := scanRuns(dir, a.add); err != nil {
		return nil, err
	}
	a.settle()
	return a.Sweep, nil
}

func scanRuns(dir string, fn func(record.Schema, record.Batch) error) error {
	// Listing the directory makes an NFS client notice that the file was replaced.
	_, _ = tableFiles(dir, runsTable)
	err := scanFile(filepath.Join(dir, runsTable, partFile), fn)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is damaged: its table %s is gone", dir, runsTable)
	}
	return err
}

func scanFile(path string, fn func(record.Schema, record.Batch) error) error {
	return (&scan{fn: fn}).read(path)
}

func arrange(m Manifest) *arrangement {
	d := m.Sweep
	a := &arrangement{Sweep: &Sweep{Manifest: m, slots: map[string]int{}}, design: d, params: d.paramColumns(), spelt: newSpellings(d.Params), points: map[string][]*Point{}}
	key := func(point int, changes map[string]string) string {
		var key []byte
		for i, p := range d.Params {
			text, changed := changes[p.Name]
			if !changed {
				text = d.Text(point, p.Name)
			}
			key = a.spelt.appendKey(key, i, p.Parse(text))
		}
		return string(key)
	}
	for i := range d.Points {
		p, key := &Point{sweep: a.Sweep, index: i}, key(i, nil)
		a.Points, a.points[key] = append(a.Points, p), append(a.points[key], p)
	}
	for i := 0; i < len(a.Points) && len(d.Baseline) > 0; i++ {
		if found := a.points[key(i, d.Baseline)]; found != nil {
			a.Points[i].Baseline = found[0]
		}
	}
	return a
}

// Places of the fixed columns in a file of runs.
const (
	idColumn = iota
	seedColumn
	statusColumn
	errorColumn
	fingerprintColumn
)

func checkRuns(schema record.Schema) error {
	want := []record.Column{{Name: "run_id", Type: record.String}, {Name: "seed", Type: record.Int},
		{Name: "status", Type: record.String}, {Name: "error", Type: record.String}}
	if len(schema.Columns) < len(want) || !slices.Equal(schema.Columns[:len(want)], want) {
		return errors.New("the table runs was not written by airtime")
	}
	return nil
}

func (a *arrangement) add(schema record.Schema, batch record.Batch) error {
	if err := checkRuns(schema); err != nil {
		return err
	}
	keys := pointKeys(a.design.Params, a.spelt, schema, batch)
	if keys == nil {
		a.Outside += batch.Rows
		return nil
	}
	metrics := a.metricColumns(schema)
	for row, key := range keys {
		r := Replication{ID: batch.Vectors[idColumn].Strings[row], Seed: int(batch.Vectors[seedColumn].Ints[row])}
		if a.omit != nil && a.omit(r.ID) {
			continue
		}
		if a.points[key] == nil || r.Seed < 1 {
			a.Outside++
			continue
		}
		if batch.Vectors[statusColumn].Strings[row] != statusOK {
			r.Error = cmp.Or(batch.Vectors[errorColumn].Strings[row], statusFailed)
		}
		r.metrics = slices.Repeat([]float64{math.NaN()}, len(metrics))
		for slot, c := range metrics {
			if c >= 0 && !batch.Vectors[c].Null[row] {
				r.metrics[slot] = batch.Vectors[c].Floats[row]
			}
		}
		for _, point := range a.points[key] {
			point.Runs = append(point.Runs, r)
		}
	}
	return nil
}

// metricColumns returns the column of each slot, or -1 where the schema lacks it.
func (a *arrangement) metricColumns(schema record.Schema) []int {
	columns := slices.Repeat([]int{-1}, len(a.slots))
	for c, column := range schema.Columns {
		if slot, known := a.slots[column.Name]; known && column.Type == record.Float {
			columns[slot] = c
		} else if column.Type == record.Float && columnIndex(a.params, column.Name) < 0 {
			a.slots[column.Name] = len(columns)
			columns = append(columns, c)
		}
	}
	return columns
}

// settle orders the runs, and drops repeats and those that are not wanted.
func (a *arrangement) settle() {
	defined := make([]bool, len(a.slots))
	repeats := map[string]bool{} // by id, since each spelling's point has them all
	for _, p := range a.Points {
		slices.SortFunc(p.Runs, func(x, y Replication) int {
			return cmp.Or(x.Seed-y.Seed, strings.Compare(x.Error, y.Error), strings.Compare(x.ID, y.ID))
		})
		for i := 1; i < len(p.Runs); i++ {
			if x, y := p.Runs[i-1], p.Runs[i]; x.Seed == y.Seed && x.ID != y.ID && y.Error == "" {
				repeats[y.ID] = true
			}
		}
		p.Runs = slices.CompactFunc(p.Runs, func(x, y Replication) bool { return x.Seed == y.Seed })
		wanted, _ := p.Wanted()
		for len(p.Runs) > 0 && p.Runs[len(p.Runs)-1].Seed > wanted {
			p.Runs = p.Runs[:len(p.Runs)-1]
			a.Outside++
		}
		for _, r := range p.Runs {
			for slot, x := range r.metrics {
				defined[slot] = defined[slot] || !math.IsNaN(x)
			}
		}
	}
	a.Repeats = len(repeats)
	for name, slot := range a.slots {
		if defined[slot] {
			a.Metrics = append(a.Metrics, name)
		}
	}
	a.findRanges()
	rank := func(name string) uint { return uint(slices.Index(a.design.StandardMetrics, name)) } // -1 comes last
	slices.SortFunc(a.Metrics, func(x, y string) int { return cmp.Or(cmp.Compare(rank(x), rank(y)), strings.Compare(x, y)) })
}
