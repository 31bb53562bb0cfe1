package layout

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/models/record"
)

// The values of Run.Status.
const (
	StatusOK     = "ok"
	StatusFailed = "failed"
)

// Run is a row of the runs table.
type Run struct {
	ID string
	// Seed is stored as an int64, so it must be below 2^63.
	Seed uint64
	// Status is "ok" or "failed".
	Status string
	// Error and Fingerprint are NULL if empty.
	Error       string
	Fingerprint string
	// Values are the parameters, metrics and other facts: a column each, in
	// order, after the fields above. NaN is NULL.
	Values []record.Value
}

// RunRow returns the run as a table of one row, less its run_id.
func RunRow(r Run) (record.Schema, record.Batch, error) {
	schema, batch := record.Schema{Name: RunsTable}, record.Batch{Rows: 1}
	if r.Status != StatusOK && r.Status != StatusFailed {
		return schema, batch, fmt.Errorf("a run's status is %q or %q, not %q", StatusOK, StatusFailed, r.Status)
	}
	if r.Seed > math.MaxInt64 {
		return schema, batch, fmt.Errorf("the seed %d is above %d, the largest that can be stored", r.Seed, int64(math.MaxInt64))
	}
	add := func(name string, t record.Type, cell any) {
		var vector record.Vector
		vector.Append(t, cell)
		schema.Columns = append(schema.Columns, record.Column{Name: name, Type: t})
		batch.Vectors = append(batch.Vectors, vector)
	}
	add("seed", record.Int, int64(r.Seed))
	add("status", record.String, r.Status)
	add("error", record.String, nullIfEmpty(r.Error))
	add("fingerprint", record.String, nullIfEmpty(r.Fingerprint))
	for _, v := range r.Values {
		add(v.Name, v.Type(), v.Value)
	}
	return schema, batch, CheckColumns(schema)
}

func nullIfEmpty(s string) any {
	if s == "" {
		return nil
	}
	return s
}
