package traces

import (
	"fmt"

	"github.com/airtime/airtime/models/record"
)

// Sink returns a sink that streams each table to DIR/<table>, with runID in a
// first column named run_id. Bytes of a text that are not UTF-8 become \xNN.
// The table pcap becomes the capture DIR/pcap/<runID>.pcap, which Result ignores.
//
// After the sink refuses a batch, such as one with a reserved table name, the
// run can be committed only as failed. After the disk fails, not at all.
func (f *Folder) Sink(runID string) record.Sink { return sink{f, runID} }

type sink struct {
	folder *Folder
	runID  string
}

func (s sink) Write(schema record.Schema, batch record.Batch) error {
	f := s.folder
	if f.err != nil {
		return f.err
	}
	if schema.Name == captureTable {
		err := f.writeCapture(s.runID, schema, batch)
		// A staged file reports the disk's failures to the folder itself.
		if f.err != nil {
			return f.err
		}
		return f.refuse(err)
	}
	t, err := f.admit(schema, batch)
	if err != nil {
		return f.refuse(err)
	}
	return f.fail(t.write(s.runID, schema, batch))
}

// refuse returns err, and remembers the first that is not nil.
func (f *Folder) refuse(err error) error {
	if f.refusal == nil {
		f.refusal = err
	}
	return err
}

// admit returns the table that a batch belongs to, or why it fits none.
func (f *Folder) admit(schema record.Schema, batch record.Batch) (*table, error) {
	if err := checkBatch(schema, batch); err != nil {
		return nil, err
	}
	for _, t := range f.tables {
		if t.schema.Name == schema.Name {
			return t, t.checkSuccessor(schema)
		}
		if err := record.CheckDistinct(schema.Name, t.schema.Name); err != nil {
			return nil, err
		}
	}
	if err := CheckTableName(schema.Name); err != nil {
		return nil, err
	}
	if err := checkColumns(schema); err != nil {
		return nil, err
	}
	t := &table{folder: f}
	f.tables = append(f.tables, t)
	return t, nil
}

func checkBatch(schema record.Schema, batch record.Batch) error {
	if batch.Rows == 0 {
		return nil
	}
	if batch.Rows < 0 || len(batch.Vectors) != len(schema.Columns) {
		return fmt.Errorf("table %q has %d columns, but got %d rows of %d",
			schema.Name, len(schema.Columns), batch.Rows, len(batch.Vectors))
	}
	for c, column := range schema.Columns {
		v := &batch.Vectors[c]
		if cells := min(len(v.Null), length(v, column.Type)); cells < batch.Rows {
			return fmt.Errorf("column %q of table %q has %d cells for %d rows", column.Name, schema.Name, cells, batch.Rows)
		}
	}
	return nil
}

func length(v *record.Vector, t record.Type) int {
	switch t {
	case record.Int:
		return len(v.Ints)
	case record.Float:
		return len(v.Floats)
	case record.Bool:
		return len(v.Bools)
	}
	return len(v.Strings)
}
