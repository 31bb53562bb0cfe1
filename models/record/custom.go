package record

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// Limits on the tables that a script defines.
const (
	maxTables  = 100
	maxColumns = 1000
)

// Value is a named cell: an int64, float64, bool or string. NaN is undefined.
type Value struct {
	Name  string
	Value any
}

// Type returns the type of column that holds v, or 0 if none does.
func (v Value) Type() Type {
	switch v.Value.(type) {
	case int64:
		return Int
	case float64:
		return Float
	case bool:
		return Bool
	case string:
		return String
	}
	return 0
}

var validName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]{0,63}$`)

// CheckName refuses a name of a table or column that would be unsafe in a path
// or a query.
func CheckName(name string) error {
	if !validName.MatchString(name) {
		return fmt.Errorf("%q is not a valid name: use up to 64 letters, digits and underscores, and no digit first", name)
	}
	return nil
}

// custom is a table whose columns are learnt from its rows.
type custom struct {
	recorder *Recorder
	schema   Schema
	batch    Batch
}

// Add appends a row to a table that was not declared. A column begins with the
// first row that has it and keeps that type; rows that lack it are null there.
// The names in a row must differ.
func (r *Recorder) Add(table string, row []Value) error {
	t, err := r.custom(table)
	if err != nil {
		return err
	}
	for _, v := range row {
		if err := t.admit(v); err != nil {
			return err
		}
	}
	for c, column := range t.schema.Columns {
		var cell any
		if i := slices.IndexFunc(row, func(v Value) bool { return v.Name == column.Name }); i >= 0 {
			cell = row[i].Value
		}
		t.batch.Vectors[c].Append(column.Type, cell)
	}
	t.batch.Rows++
	if t.batch.Rows == batchRows {
		t.flush()
	}
	return nil
}

func (r *Recorder) custom(name string) (*custom, error) {
	if known := r.byName[name]; known != nil {
		if t, ok := known.(*custom); ok {
			return t, nil
		}
		return nil, fmt.Errorf("%q is a built-in table; choose another name", name)
	}
	if err := CheckName(name); err != nil {
		return nil, err
	}
	if len(r.inOrder) >= maxTables {
		return nil, fmt.Errorf("a run can have at most %d tables", maxTables)
	}
	for other := range r.byName {
		if err := CheckDistinct(name, other); err != nil {
			return nil, err
		}
	}
	t := &custom{recorder: r, schema: Schema{Name: name}}
	r.add(name, t)
	return t, nil
}

func (t *custom) admit(v Value) error {
	columns := t.schema.Columns
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == v.Name }); i >= 0 {
		if columns[i].Type != v.Type() {
			return fmt.Errorf("column %q of table %q has type %v, so it cannot take the %v %#v",
				v.Name, t.schema.Name, columns[i].Type, v.Type(), v.Value)
		}
		return nil
	}
	if err := CheckName(v.Name); err != nil {
		return err
	}
	if len(columns) == maxColumns {
		return fmt.Errorf("table %q can have at most %d columns", t.schema.Name, maxColumns)
	}
	for _, other := range append([]Column{{Name: "run_id"}}, columns...) {
		if err := CheckDistinct(v.Name, other.Name); err != nil {
			return err
		}
	}
	var vector Vector
	for range t.batch.Rows {
		vector.Append(v.Type(), nil)
	}
	t.schema.Columns = append(t.schema.Columns, Column{Name: v.Name, Type: v.Type()})
	t.batch.Vectors = append(t.batch.Vectors, vector)
	return nil
}

func (t *custom) flush() {
	t.recorder.write(t.schema, t.batch)
	t.batch.Rows = 0
	for c := range t.batch.Vectors {
		t.batch.Vectors[c].clear()
	}
}

// CheckDistinct refuses a name that equals one in use, also apart from letter
// case, which SQL and many file systems ignore.
//
// Deprecated: It serves Airtime's own checks of names. Recorder.Add makes this one itself.
func CheckDistinct(name, inUse string) error {
	switch {
	case name == inUse:
		return fmt.Errorf("the name %q is already in use", name)
	case strings.EqualFold(name, inUse):
		return fmt.Errorf("%q differs from %q only in letter case, which queries ignore", name, inUse)
	}
	return nil
}

// Append adds a cell to a vector of type t. A cell of another type, such as
// nil, is null.
func (v *Vector) Append(t Type, cell any) {
	var ok bool
	switch t {
	case Int:
		v.Ints, ok = appendAs(v.Ints, cell)
	case Float:
		v.Floats, ok = appendAs(v.Floats, cell)
		ok = ok && !math.IsNaN(v.Floats[len(v.Floats)-1])
	case Bool:
		v.Bools, ok = appendAs(v.Bools, cell)
	case String:
		v.Strings, ok = appendAs(v.Strings, cell)
	}
	v.Null = append(v.Null, !ok)
}

func appendAs[T any](list []T, cell any) ([]T, bool) {
	v, ok := cell.(T)
	return append(list, v), ok
}
