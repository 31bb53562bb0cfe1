package columnar

import (
	"fmt"
	"reflect"

	"github.com/parquet-go/parquet-go"

	"github.com/airtime/airtime/models/record"
)

// Key is the first column of every file, and the only one that is never null.
var Key = record.Column{Name: "run_id", Type: record.String}

// orderedGroup keeps its fields in order, where parquet.Group sorts them.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

type field struct {
	parquet.Node
	name string
}

func (f field) Name() string { return f.name }

// Value serves only the writing of Go structs, which this package does not do.
func (f field) Value(reflect.Value) reflect.Value { return reflect.Value{} }

func parquetSchema(table record.Schema) *parquet.Schema {
	root := orderedGroup{Group: parquet.Group{}}
	add := func(name string, node parquet.Node) {
		root.Group[name] = node
		root.fields = append(root.fields, field{node, name})
	}
	add(Key.Name, leaf(Key.Type))
	for _, column := range table.Columns {
		add(column.Name, parquet.Optional(leaf(column.Type)))
	}
	return parquet.NewSchema(table.Name, root)
}

// leaf keeps to the plain and dictionary encodings, which every reader has.
func leaf(t record.Type) parquet.Node {
	switch t {
	case record.Int:
		return parquet.Int(64)
	case record.Float:
		return parquet.Leaf(parquet.DoubleType)
	case record.Bool:
		return parquet.Leaf(parquet.BooleanType)
	}
	return parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
}

var typeOfKind = map[parquet.Kind]record.Type{
	parquet.Int64:     record.Int,
	parquet.Double:    record.Float,
	parquet.Boolean:   record.Bool,
	parquet.ByteArray: record.String,
}

func columnsOf(schema *parquet.Schema) ([]record.Column, error) {
	var columns []record.Column
	for _, f := range schema.Fields() {
		if !f.Leaf() || f.Repeated() || typeOfKind[f.Type().Kind()] == 0 {
			return nil, fmt.Errorf("column %q has a type that airtime does not write", f.Name())
		}
		columns = append(columns, record.Column{Name: f.Name(), Type: typeOfKind[f.Type().Kind()]})
	}
	return columns, nil
}
