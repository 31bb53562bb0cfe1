package store

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/combine"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
)

// RunFailed stands between the run and the reason in the note on a run that was refused.
const RunFailed = ": a run failed: "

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

func (pub *publication) namesInUse() (namesInUse, error) {
	names := namesInUse{}
	names.add(layout.RunsTable, layout.ColumnsOfRuns(pub.current.Sweep))
	entries, err := os.ReadDir(pub.dir)
	for _, entry := range entries {
		columns, _ := columnar.ColumnsIn(filepath.Join(pub.dir, entry.Name(), layout.PartFile)) // only some tables gain columns
		names.add(entry.Name(), columns)
	}
	return names, err
}

// failClashes makes a failure of each new run that has a table or a column which a query
// could not tell from that of an earlier run.
func (pub *publication) failClashes() error {
	names, err := pub.namesInUse()
	if err != nil {
		return err
	}
	var all []incomingPiece
	trial, clash := maps.Clone(names), false
	for _, table := range slices.Sorted(maps.Keys(pub.tables)) {
		for _, in := range pub.tables[table] {
			if table != layout.CaptureTable && !slices.Contains(pub.current.Sweep.StandardTables, table) {
				all, clash = append(all, in), clash || trial.check(table, in.Columns) != nil
				trial.add(table, in.Columns)
			}
		}
	}
	if !clash {
		return nil
	}
	pieces := map[string][]incomingPiece{}
	for _, in := range all {
		sizes, err := inventory.SizesIn(in.Path)
		if err != nil {
			return err
		}
		for id := range sizes {
			if pub.incoming[id].batch == in.batch {
				pieces[id] = append(pieces[id], in)
			}
		}
	}
	for _, id := range pub.order {
		for _, in := range pieces[id] {
			if err := names.check(in.Table, in.Columns); err != nil && pub.refused[id] == "" {
				pub.refused[id], pub.mixed[in.batch] = err.Error(), true
			}
		}
		for _, in := range pieces[id] {
			if pub.refused[id] == "" {
				names.add(in.Table, in.Columns)
			}
		}
	}
	return pub.replaceRefused(pieces)
}

// replaceRefused leaves of each refused run its log, and a row that says why.
func (pub *publication) replaceRefused(pieces map[string][]incomingPiece) error {
	columns := layout.ColumnsOfRuns(pub.current.Sweep)
	kept := append([]record.Column{columnar.Key}, columns[:len(columns)-len(pub.current.Sweep.StandardMetrics)]...)
	failures := incomingPiece{Piece: &batch.Piece{Table: layout.RunsTable, Path: pub.lease.Path("refused")}}
	told := map[string]bool{}
	err := disk.WriteFile(failures.Path, func(out io.Writer) error {
		writer := columnar.NewWriter(out, record.Schema{Name: layout.RunsTable, Columns: kept[1:]})
		for _, in := range pub.tables[layout.RunsTable] {
			if err := columnar.ScanFile(in.Path, func(schema record.Schema, rows record.Batch) error {
				rows = combine.Conform(schema.Columns, rows, kept, func(id string) bool { return pub.refused[id] != "" && pub.incoming[id].batch == in.batch })
				for row, id := range rows.Vectors[layout.IDColumn].Strings {
					if reason := pub.refused[id]; !told[reason] {
						told[reason] = true
						pub.notes.add(layout.DescribeRun(pub.current.Sweep, record.Schema{Columns: kept}, rows, row) + RunFailed + reason)
					}
					rows.Vectors[layout.StatusColumn].Strings[row] = layout.StatusFailed
					rows.Vectors[layout.ErrorColumn].Strings[row], rows.Vectors[layout.ErrorColumn].Null[row] = pub.refused[id], false
					rows.Vectors[layout.FingerprintColumn].Null[row] = true
				}
				return writer.Copy(rows)
			}); err != nil {
				return err
			}
		}
		return writer.Close()
	})
	wanted := map[*batch.Piece]bool{}
	for id, own := range pieces {
		for _, in := range own {
			wanted[in.Piece] = wanted[in.Piece] || pub.refused[id] == "" || in.Table == layout.LogTable
		}
	}
	for table, list := range pub.tables {
		if table == layout.CaptureTable || slices.Contains(pub.current.Sweep.StandardTables, table) || len(list) == 0 {
			continue
		}
		pub.tables[table] = slices.DeleteFunc(list, func(in incomingPiece) bool { return !wanted[in.Piece] })
		if len(pub.tables[table]) == 0 {
			delete(pub.tables, table)
		}
	}
	pub.tables[layout.RunsTable] = append(pub.tables[layout.RunsTable], failures)
	return err
}
