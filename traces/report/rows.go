package report

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces"
)

// row is one row of a table, good only while it is being visited. A column that
// the table lacks reads as NULL.
type row struct {
	schema  record.Schema
	batch   record.Batch
	columns map[string]int
	index   int
}

// eachRow visits a table, which may be absent.
func eachRow(r *traces.Result, table string, visit func(*row)) error {
	if !slices.Contains(r.Tables(), table) {
		return nil
	}
	return r.Scan(table, func(schema record.Schema, batch record.Batch) error {
		at := &row{schema: schema, batch: batch, columns: map[string]int{}}
		for i, column := range schema.Columns {
			at.columns[column.Name] = i
		}
		for at.index = range batch.Rows {
			visit(at)
		}
		return nil
	})
}

func (r *row) cell(column string) (*record.Vector, record.Type) {
	i, found := r.columns[column]
	if !found || r.batch.Vectors[i].Null[r.index] {
		return nil, 0
	}
	return &r.batch.Vectors[i], r.schema.Columns[i].Type
}

// number is NaN for NULL.
func (r *row) number(column string) float64 {
	switch v, t := r.cell(column); t {
	case record.Float:
		return v.Floats[r.index]
	case record.Int:
		return float64(v.Ints[r.index])
	}
	return math.NaN()
}

// integer is 0 for NULL, which no id is.
func (r *row) integer(column string) int64 {
	if v, t := r.cell(column); t == record.Int {
		return v.Ints[r.index]
	}
	return 0
}

func (r *row) text(column string) string {
	if v, t := r.cell(column); t == record.String {
		return v.Strings[r.index]
	}
	return ""
}

func (r *row) flag(column string) (value, defined bool) {
	if v, t := r.cell(column); t == record.Bool {
		return v.Bools[r.index], true
	}
	return false, false
}

// measured is true for every row of a table without that column.
func (r *row) measured() bool {
	i, has := r.columns["measured"]
	value, _ := r.flag("measured")
	return value || !has || r.schema.Columns[i].Type != record.Bool
}
