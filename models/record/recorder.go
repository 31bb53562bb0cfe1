package record

import (
	"math"
	"reflect"
)

// batchRows bounds the memory that a table takes before it reaches the sink.
const batchRows = 2048

// Recorder collects the rows of one run.
type Recorder struct {
	sink    Sink
	fail    func(error)
	err     error
	byName  map[string]flusher
	inOrder []flusher
	kept    map[string]Memory
}

type flusher interface{ flush() }

// NewRecorder returns a recorder that writes to sink, or discards its rows if
// sink is nil. It calls fail with the sink's first error and writes no more.
func NewRecorder(sink Sink, fail func(error)) *Recorder {
	return &Recorder{sink: sink, fail: fail, byName: map[string]flusher{}}
}

// Flush hands all rows to the sink, and returns the sink's first error.
func (r *Recorder) Flush() error {
	for _, table := range r.inOrder {
		table.flush()
	}
	return r.err
}

func (r *Recorder) add(name string, table flusher) {
	r.byName[name] = table
	r.inOrder = append(r.inOrder, table)
}

func (r *Recorder) write(schema Schema, batch Batch) {
	if kept := r.kept[schema.Name]; kept != nil {
		_ = kept.Write(schema, batch) // memory does not fail
	}
	if r.sink == nil || r.err != nil {
		return
	}
	r.err = r.sink.Write(schema, batch)
	if r.err != nil {
		r.fail(r.err)
	}
}

// Declaration is any Table, whatever the type of its rows.
type Declaration interface {
	Schema() Schema
	// Enable has the table recorded.
	Enable(*Recorder)
}

// Enable has the table recorded, even if it gets no rows.
func (t Table[T]) Enable(r *Recorder) {
	if r.byName[t.Name] == nil && (r.sink != nil || r.kept[t.Name] != nil) {
		r.add(t.Name, &Rows[T]{recorder: r, schema: t.Schema()})
	}
}

// Rows returns where to put the table's rows, or nil if it is not enabled.
func (t Table[T]) Rows(r *Recorder) *Rows[T] {
	rows, _ := r.byName[t.Name].(*Rows[T])
	return rows
}

// Rows takes the rows of one table.
type Rows[T any] struct {
	recorder *Recorder
	schema   Schema
	rows     []T
	vectors  []Vector
}

// Add appends a row. It does nothing on a nil *Rows.
func (w *Rows[T]) Add(row T) {
	if w == nil {
		return
	}
	w.rows = append(w.rows, row)
	if len(w.rows) == batchRows {
		w.flush()
	}
}

func (w *Rows[T]) flush() {
	if w.vectors == nil {
		w.vectors = make([]Vector, len(w.schema.Columns))
	}
	for c := range w.vectors {
		w.vectors[c].clear()
	}
	for i := range w.rows {
		row := reflect.ValueOf(&w.rows[i]).Elem()
		for c := range w.vectors {
			w.vectors[c].appendField(row.Field(c))
		}
	}
	w.recorder.write(w.schema, Batch{len(w.rows), w.vectors})
	w.rows = w.rows[:0]
}

func (v *Vector) clear() {
	*v = Vector{v.Ints[:0], v.Floats[:0], v.Bools[:0], v.Strings[:0], v.Null[:0]}
}

func (v *Vector) appendField(field reflect.Value) {
	null := false
	if field.Kind() == reflect.Struct {
		field, null = field.Field(0), !field.Field(1).Bool()
	}
	switch field.Kind() {
	case reflect.Float64:
		v.Floats, null = append(v.Floats, field.Float()), math.IsNaN(field.Float())
	case reflect.String:
		v.Strings, null = append(v.Strings, field.String()), field.Len() == 0
	case reflect.Bool:
		v.Bools = append(v.Bools, field.Bool())
	default:
		v.Ints = append(v.Ints, field.Int())
	}
	v.Null = append(v.Null, null)
}
