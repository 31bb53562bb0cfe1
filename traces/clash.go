package traces

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

const runFailed = ": a run failed: "

// qualified is a table, or a column of one.
type qualified struct{ table, column string }

func (q qualified) folded() qualified {
	return qualified{strings.ToLower(q.table), strings.ToLower(q.column)}
}

// namesInUse keeps apart names that differ only in letter case, which SQL and many file
// systems ignore. It has the spellings in use, by their folded form.
type namesInUse map[qualified][]qualified

func (n namesInUse) add(table string, columns []record.Column) {
	for _, q := range qualify(table, columns) {
		if !slices.Contains(n[q.folded()], q) {
			n[q.folded()] = append(slices.Clip(n[q.folded()]), q)
		}
	}
}

func (n namesInUse) check(table string, columns []record.Column) error {
	for _, q := range qualify(table, columns) {
		switch known := n[q.folded()]; {
		case known == nil || slices.Contains(known, q):
		case q.column == "":
			return fmt.Errorf("the table %w; another run has that name", record.CheckDistinct(q.table, known[0].table))
		default:
			return fmt.Errorf("in the table %s, the column %w; another run has that name", table, record.CheckDistinct(q.column, known[0].column))
		}
	}
	return nil
}

func qualify(table string, columns []record.Column) []qualified {
	names := []qualified{{table: table}}
	for _, c := range columns {
		names = append(names, qualified{table, c.Name})
	}
	return names
}

func (e *edition) namesInUse() (namesInUse, error) {
	names := namesInUse{}
	names.add(runsTable, e.current.Sweep.runsColumns())
	entries, err := os.ReadDir(e.dir)
	for _, entry := range entries {
		columns, _ := columnsIn(filepath.Join(e.dir, entry.Name(), partFile)) // only some tables gain columns
		names.add(entry.Name(), columns)
	}
	return names, err
}

// failClashes makes a failure of each new run that has a table or a column which a query
// could not tell from that of an earlier run.
func (e *edition) failClashes() error {
	names, err := e.namesInUse()
	if err != nil {
		return err
	}
	var all []arrival
	trial, clash := maps.Clone(names), false
	for _, table := range slices.Sorted(maps.Keys(e.tables)) {
		for _, a := range e.tables[table] {
			if table != captureTable && !slices.Contains(e.current.Sweep.StandardTables, table) {
				all, clash = append(all, a), clash || trial.check(table, a.Columns) != nil
				trial.add(table, a.Columns)
			}
		}
	}
	if !clash {
		return nil
	}
	pieces := map[string][]arrival{}
	for _, a := range all {
		sizes, err := sizesIn(a.path)
		if err != nil {
			return err
		}
		for id := range sizes {
			if e.coming[id].batch == a.batch {
				pieces[id] = append(pieces[id], a)
			}
		}
	}
	for _, id := range e.order {
		for _, a := range pieces[id] {
			if err := names.check(a.Table, a.Columns); err != nil && e.refused[id] == "" {
				e.refused[id], e.mixed[a.batch] = err.Error(), true
			}
		}
		for _, a := range pieces[id] {
			if e.refused[id] == "" {
				names.add(a.Table, a.Columns)
			}
		}
	}
	return e.replaceRefused(pieces)
}

// replaceRefused leaves of each refused run its log, and a row that says why.
func (e *edition) replaceRefused(pieces map[string][]arrival) error {
	columns := e.current.Sweep.runsColumns()
	kept := append([]record.Column{columnar.Key}, columns[:len(columns)-len(e.current.Sweep.StandardMetrics)]...)
	rows := arrival{piece: &piece{Table: runsTable, path: e.lease.Path("refused")}}
	told := map[string]bool{}
	err := writeFile(rows.path, func(out io.Writer) error {
		writer := columnar.NewWriter(out, record.Schema{Name: runsTable, Columns: kept[1:]})
		for _, a := range e.tables[runsTable] {
			if err := scanFile(a.path, func(schema record.Schema, batch record.Batch) error {
				batch = conform(schema.Columns, batch, kept, func(id string) bool { return e.refused[id] != "" && e.coming[id].batch == a.batch })
				for row, id := range batch.Vectors[idColumn].Strings {
					if reason := e.refused[id]; !told[reason] {
						told[reason] = true
						e.note(describeRun(e.current.Sweep, record.Schema{Columns: kept}, batch, row) + runFailed + reason)
					}
					batch.Vectors[statusColumn].Strings[row] = statusFailed
					batch.Vectors[errorColumn].Strings[row], batch.Vectors[errorColumn].Null[row] = e.refused[id], false
					batch.Vectors[fingerprintColumn].Null[row] = true
				}
				return writer.Copy(batch)
			}); err != nil {
				return err
			}
		}
		return writer.Close()
	})
	wanted := map[*piece]bool{}
	for id, own := range pieces {
		for _, a := range own {
			wanted[a.piece] = wanted[a.piece] || e.refused[id] == "" || a.Table == LogTable
		}
	}
	for table, arrivals := range e.tables {
		if table == captureTable || slices.Contains(e.current.Sweep.StandardTables, table) || len(arrivals) == 0 {
			continue
		}
		if e.tables[table] = slices.DeleteFunc(arrivals, func(a arrival) bool { return !wanted[a.piece] }); len(e.tables[table]) == 0 {
			delete(e.tables, table)
		}
	}
	e.tables[runsTable] = append(e.tables[runsTable], rows)
	return err
}
