// Package record is how results leave the models: as rows of named tables,
// handed in batches to a sink. A table's columns derive from the struct of its
// rows. The package imports no model.
package record

import (
	"fmt"
	"reflect"
)

// Type is the type of a column.
type Type uint8

// The column types.
const (
	Int Type = iota + 1
	Float
	Bool
	String
)

func (t Type) String() string {
	return [...]string{Int: "integer", Float: "number", Bool: "boolean", String: "text"}[t]
}

// Column describes one column. Its name carries its unit.
type Column struct {
	Name string
	Type Type
	Help string
}

// Schema describes a table.
type Schema struct {
	Name    string
	Help    string
	Columns []Column
}

// Vector holds one column of a batch, in the slice that suits its type.
type Vector struct {
	Ints    []int64
	Floats  []float64
	Bools   []bool
	Strings []string
	// Null marks the rows whose value is undefined. It covers every row, and a
	// NaN is always marked.
	Null []bool
}

// Batch is some rows of a table, column by column.
type Batch struct {
	Rows    int
	Vectors []Vector
}

// Sink stores rows.
type Sink interface {
	// Write appends a batch to a table, and must not keep the batch. A batch of
	// no rows declares the table. Successive schemas of one table may gain
	// columns at the end, where earlier rows are null; no column changes.
	Write(table Schema, rows Batch) error
}

// Maybe is a field of a row that may be undefined. Floats need no such wrapper:
// NaN is their undefined value. An empty string is undefined too.
type Maybe[T ~int | ~int64 | ~bool] struct {
	Value T
	Valid bool
}

// Some returns a defined value.
func Some[T ~int | ~int64 | ~bool](v T) Maybe[T] { return Maybe[T]{v, true} }

// Table declares a table whose rows are of the struct type T. Each field of T is
// a column, with the tags `column:"time_ns" help:"..."`.
type Table[T any] struct{ Name, Help string }

// Schema returns the table's description.
func (t Table[T]) Schema() Schema {
	schema := Schema{Name: t.Name, Help: t.Help}
	for field := range reflect.TypeFor[T]().Fields() {
		schema.Columns = append(schema.Columns, Column{field.Tag.Get("column"), typeOf(field.Type), field.Tag.Get("help")})
	}
	return schema
}

func typeOf(t reflect.Type) Type {
	switch t.Kind() {
	case reflect.Int, reflect.Int64:
		return Int
	case reflect.Float64:
		return Float
	case reflect.Bool:
		return Bool
	case reflect.String:
		return String
	case reflect.Struct:
		return typeOf(t.Field(0).Type)
	}
	panic(fmt.Sprintf("record: no column can hold a %v", t))
}
