// Package combine writes chosen runs of several Parquet files as one file that has all
// their columns. It may import columnar, layout and models/record.
package combine

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/layout"
)

// Source is a file of which the rows of some runs are wanted.
type Source struct {
	Path string
	Keep func(runID string) bool
	// Replaced marks the file whose place the combined one will take. It comes first.
	Replaced bool
	// Without names columns of the file that are left out.
	Without []string
	// Edit, unless it is nil, may change the rows.
	Edit func(record.Schema, record.Batch) error
}

// Past these, a file is written afresh, or its dead space would grow without end.
const (
	maxGroups    = 64
	maxDeadBytes = 4 << 20
)

// Files returns a function that writes the sources as one file with all their
// columns.
func Files(table string, leading []record.Column, sources []Source) func(io.Writer) error {
	return func(out io.Writer) error {
		columns, err := union(leading, sources)
		if err != nil {
			return err
		}
		writer := columnar.NewWriter(out, record.Schema{Name: table, Columns: columns})
		columns = slices.Insert(columns, 0, columnar.Key)
		for _, s := range sources {
			if s.Replaced {
				if adopted, err := startWithOld(writer, columns, s); err != nil {
					return err
				} else if adopted {
					continue
				}
			}
			if err := columnar.ScanFile(s.Path, func(schema record.Schema, batch record.Batch) error {
				if s.Edit != nil {
					if err := s.Edit(schema, batch); err != nil {
						return err
					}
				}
				return writer.Copy(Conform(schema.Columns, batch, columns, s.Keep))
			}); err != nil {
				return err
			}
		}
		return writer.Close()
	}
}

// startWithOld makes the old file the start of the new one, if that wastes little, and
// reports whether its rows came with it. DuckDB and polars take a file's size or
// footer at one moment and open it again at another. If it is replaced in between,
// they then still find the old table, whole.
func startWithOld(writer *columnar.Writer, columns []record.Column, s Source) (adopted bool, err error) {
	info, err := os.Stat(s.Path)
	if err != nil {
		return false, err
	}
	old, err := columnar.Open(s.Path)
	if err != nil {
		return false, err
	}
	defer old.Close()
	adopted = slices.Equal(old.Columns, columns) && old.Groups() < maxGroups
	for more := adopted; more; {
		batch, err := old.Next()
		if err != nil {
			return false, err
		}
		adopted = !slices.ContainsFunc(batch.Vectors[layout.IDColumn].Strings, func(id string) bool { return !s.Keep(id) })
		more = adopted && batch.Rows > 0
	}
	if !adopted && info.Size() > maxDeadBytes {
		return false, nil
	}
	return adopted, writer.StartWith(old, adopted)
}

// union returns the leading columns, and then the others by name. Neither their
// order nor their types depend on which run came first.
func union(leading []record.Column, sources []Source) ([]record.Column, error) {
	columns := slices.Clone(leading)
	for _, s := range sources {
		own, err := columnar.ColumnsIn(s.Path)
		if err != nil {
			return nil, err
		}
		for _, c := range slices.DeleteFunc(own, func(c record.Column) bool { return slices.Contains(s.Without, c.Name) }) {
			if i := columnar.ColumnIndex(columns, c.Name); i < 0 {
				columns = append(columns, c)
			} else {
				columns[i].Type = wider(columns[i].Type, c.Type)
			}
		}
	}
	slices.SortFunc(columns[len(leading):], func(a, b record.Column) int { return strings.Compare(a.Name, b.Name) })
	return columns, nil
}

// wider returns a type that can hold the values of two.
func wider(a, b record.Type) record.Type {
	switch {
	case a == b:
		return a
	case min(a, b) == record.Int && max(a, b) == record.Float:
		return record.Float
	}
	return record.String
}

// Conform returns the rows to keep, with the wanted columns in place of their own.
func Conform(have []record.Column, batch record.Batch, want []record.Column, keep func(string) bool) record.Batch {
	var rows []int
	ids, kept := batch.Vectors[layout.IDColumn].Strings, false
	for row, id := range ids {
		if row == 0 || id != ids[row-1] {
			kept = keep(id)
		}
		if kept {
			rows = append(rows, row)
		}
	}
	out := record.Batch{Rows: len(rows), Vectors: make([]record.Vector, len(want))}
	for to, column := range want {
		from := columnar.ColumnIndex(have, column.Name)
		if from >= 0 && have[from].Type == column.Type && len(rows) == batch.Rows {
			out.Vectors[to] = batch.Vectors[from]
			continue
		}
		for _, row := range rows {
			var value any
			if from >= 0 {
				value = widen(batch.Vectors[from].At(have[from].Type, row), column.Type)
			}
			out.Vectors[to].Append(column.Type, value)
		}
	}
	return out
}

func widen(value any, t record.Type) any {
	if n, ok := value.(int64); ok && t == record.Float {
		return float64(n)
	}
	if value == nil || t != record.String {
		return value
	}
	if x, ok := value.(float64); ok {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}
