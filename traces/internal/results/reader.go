package results

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

// SweepReader sorts rows of runs into the points of a design.
type SweepReader struct {
	// Omit, unless it is nil, says which runs to leave out.
	Omit func(runID string) bool

	sweep     *Sweep
	design    *layout.Design
	params    []record.Column
	spellings *layout.Spellings
	// points has each point by the values of all parameters. A design of the first release
	// can have several spellings of one.
	points map[string][]*Point
}

// ReadSweep reads the table runs, and before it some files that are on their way
// into it. One of those that has gone is in the table by then.
func ReadSweep(dir string, m layout.Manifest, pending []string) (*Sweep, error) {
	in := NewSweepReader(m)
	for _, path := range pending {
		if err := in.ReadFile(path); err != nil && !disk.Missing(path) {
			return nil, err
		}
	}
	if err := layout.ScanRuns(dir, in.add); err != nil {
		return nil, err
	}
	return in.Finish(), nil
}

// NewSweepReader starts with the design's points, and no runs.
func NewSweepReader(m layout.Manifest) *SweepReader {
	d := m.Sweep
	in := &SweepReader{sweep: &Sweep{Manifest: m, slots: map[string]int{}}, design: d, params: layout.ColumnsOfParams(d), spellings: layout.NewSpellings(d.Params), points: map[string][]*Point{}}
	key := func(point int, changes map[string]string) string {
		var key []byte
		for i, p := range d.Params {
			text, changed := changes[p.Name]
			if !changed {
				text = d.Text(point, p.Name)
			}
			key = in.spellings.AppendKey(key, i, p.Parse(text))
		}
		return string(key)
	}
	for i := range d.Points {
		p, key := &Point{sweep: in.sweep, index: i}, key(i, nil)
		in.sweep.Points, in.points[key] = append(in.sweep.Points, p), append(in.points[key], p)
	}
	for i := 0; i < len(in.sweep.Points) && len(d.Baseline) > 0; i++ {
		if found := in.points[key(i, d.Baseline)]; found != nil {
			in.sweep.Points[i].Baseline = found[0]
		}
	}
	return in
}

// ReadFile adds the runs in a file that has the columns of the table runs.
func (in *SweepReader) ReadFile(path string) error { return columnar.ScanFile(path, in.add) }

func (in *SweepReader) add(schema record.Schema, batch record.Batch) error {
	if err := layout.CheckRuns(schema); err != nil {
		return err
	}
	keys := layout.PointKeys(in.design.Params, in.spellings, schema, batch)
	if keys == nil {
		in.sweep.Outside += batch.Rows
		return nil
	}
	metrics := in.metricColumns(schema)
	for row, key := range keys {
		r := Replication{ID: batch.Vectors[layout.IDColumn].Strings[row], Seed: int(batch.Vectors[layout.SeedColumn].Ints[row])}
		if in.Omit != nil && in.Omit(r.ID) {
			continue
		}
		if in.points[key] == nil || r.Seed < 1 {
			in.sweep.Outside++
			continue
		}
		if batch.Vectors[layout.StatusColumn].Strings[row] != layout.StatusOK {
			r.Error = cmp.Or(batch.Vectors[layout.ErrorColumn].Strings[row], layout.StatusFailed)
		}
		r.metrics = slices.Repeat([]float64{math.NaN()}, len(metrics))
		for slot, c := range metrics {
			if c >= 0 && !batch.Vectors[c].Null[row] {
				r.metrics[slot] = batch.Vectors[c].Floats[row]
			}
		}
		for _, point := range in.points[key] {
			point.Runs = append(point.Runs, r)
		}
	}
	return nil
}

// metricColumns returns the column of each slot, or -1 where the schema lacks it.
func (in *SweepReader) metricColumns(schema record.Schema) []int {
	columns := slices.Repeat([]int{-1}, len(in.sweep.slots))
	for c, column := range schema.Columns {
		if slot, known := in.sweep.slots[column.Name]; known && column.Type == record.Float {
			columns[slot] = c
		} else if column.Type == record.Float && columnar.ColumnIndex(in.params, column.Name) < 0 {
			in.sweep.slots[column.Name] = len(columns)
			columns = append(columns, c)
		}
	}
	return columns
}

// Finish orders the runs, drops repeats and those that are not wanted, and returns the sweep.
func (in *SweepReader) Finish() *Sweep {
	defined := make([]bool, len(in.sweep.slots))
	repeats := map[string]bool{} // by id, since each spelling's point has them all
	for _, p := range in.sweep.Points {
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
			in.sweep.Outside++
		}
		for _, r := range p.Runs {
			for slot, x := range r.metrics {
				defined[slot] = defined[slot] || !math.IsNaN(x)
			}
		}
	}
	in.sweep.Repeats = len(repeats)
	for name, slot := range in.sweep.slots {
		if defined[slot] {
			in.sweep.Metrics = append(in.sweep.Metrics, name)
		}
	}
	in.sweep.findRanges()
	rank := func(name string) uint { return uint(slices.Index(in.design.StandardMetrics, name)) } // -1 comes last
	slices.SortFunc(in.sweep.Metrics, func(x, y string) int { return cmp.Or(cmp.Compare(rank(x), rank(y)), strings.Compare(x, y)) })
	return in.sweep
}
