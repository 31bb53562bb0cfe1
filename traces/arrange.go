package traces

import (
	"cmp"
	"encoding/binary"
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
	points map[string]*Point // by the values of all parameters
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
	a := &arrangement{&Sweep{Manifest: m, slots: map[string]int{}}, d, d.paramColumns(), map[string]*Point{}}
	key := func(point int, changes map[string]string) string {
		var key []byte
		for _, p := range d.Params {
			text, changed := changes[p.Name]
			if !changed {
				text = d.Text(point, p.Name)
			}
			key = appendKey(key, p.Parse(text))
		}
		return string(key)
	}
	for i := range d.Points {
		a.Points = append(a.Points, &Point{sweep: a.Sweep, index: i})
		a.points[key(i, nil)] = a.Points[i]
	}
	for i, p := range a.Points {
		if len(d.Baseline) > 0 {
			p.Baseline = a.points[key(i, d.Baseline)]
		}
	}
	return a
}

func appendKey(key []byte, value any) []byte {
	switch v := value.(type) {
	case float64:
		return binary.LittleEndian.AppendUint64(key, math.Float64bits(v))
	case string:
		return append(binary.AppendUvarint(key, uint64(len(v))), v...)
	}
	return fmt.Append(key, value)
}

// Places of the fixed columns in a file of runs.
const (
	idColumn = iota
	seedColumn
	statusColumn
	errorColumn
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
	var params []int
	for _, p := range a.design.Params {
		params = append(params, columnIndex(schema.Columns, p.Name))
	}
	if slices.Contains(params, -1) {
		a.Outside += batch.Rows
		return nil
	}
	metrics := a.metricColumns(schema)
	var key []byte
	for row := range batch.Rows {
		key = key[:0]
		for _, c := range params {
			key = appendKey(key, batch.Vectors[c].At(schema.Columns[c].Type, row))
		}
		point := a.points[string(key)]
		r := Replication{ID: batch.Vectors[idColumn].Strings[row], Seed: int(batch.Vectors[seedColumn].Ints[row])}
		if point == nil || r.Seed < 1 {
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
		point.Runs = append(point.Runs, r)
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
	for _, p := range a.Points {
		slices.SortFunc(p.Runs, func(x, y Replication) int { return cmp.Or(x.Seed-y.Seed, strings.Compare(x.Error, y.Error)) })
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
	for name, slot := range a.slots {
		if defined[slot] {
			a.Metrics = append(a.Metrics, name)
		}
	}
	rank := func(name string) uint { return uint(slices.Index(a.design.StandardMetrics, name)) } // -1 comes last
	slices.SortFunc(a.Metrics, func(x, y string) int { return cmp.Or(cmp.Compare(rank(x), rank(y)), strings.Compare(x, y)) })
}
