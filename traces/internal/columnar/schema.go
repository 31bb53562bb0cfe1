package columnar

import (
	"fmt"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/airtime/airtime/models/record"
)

// Key is the first column of every file but a keyless one, and the only one that is never null.
var Key = record.Column{Name: "run_id", Type: record.String}

var (
	physicalType = map[record.Type]format.Type{
		record.Int:    format.Int64,
		record.Float:  format.Double,
		record.Bool:   format.Boolean,
		record.String: format.ByteArray,
	}
	typeOfKind = map[parquet.Kind]record.Type{
		parquet.Int64:     record.Int,
		parquet.Double:    record.Float,
		parquet.Boolean:   record.Bool,
		parquet.ByteArray: record.String,
	}
)

// emptyFooter describes a file that has no rows yet.
func emptyFooter(table string, columns []*column) format.FileMetaData {
	// The format asks for version 1 whatever features a file uses.
	footer := format.FileMetaData{Version: 1, CreatedBy: "airtime", RowGroups: []format.RowGroup{}}
	footer.Schema = append(footer.Schema, format.SchemaElement{Name: table, NumChildren: thrift.New(int32(len(columns)))})
	for _, c := range columns {
		element := format.SchemaElement{
			Name:           c.Name,
			Type:           thrift.New(physicalType[c.Type]),
			RepetitionType: thrift.New(format.Optional),
		}
		if c.required {
			element.RepetitionType = thrift.New(format.Required)
		}
		if c.Type == record.String {
			element.LogicalType = *parquet.String().Type().LogicalType()
			element.ConvertedType = thrift.New(deprecated.UTF8)
		}
		footer.Schema = append(footer.Schema, element)
		// Readers ignore a column's bounds unless it names their order.
		footer.ColumnOrders = append(footer.ColumnOrders, format.ColumnOrder{Value: &format.TypeDefinedOrder{}})
	}
	return footer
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
