package columnar

import (
	"slices"

	"github.com/airtime/airtime/models/record"
)

// ScanFile passes a file's rows to fn in order, and stops at fn's first error.
func ScanFile(path string, fn func(record.Schema, record.Batch) error) error {
	r, err := Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	return r.Scan(func(batch record.Batch) error { return fn(record.Schema{Columns: r.Columns}, batch) })
}

// CheckFile reads all of a Parquet file.
func CheckFile(path string) error {
	r, err := Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	return r.Check()
}

// ColumnsIn returns a file's columns, less run_id.
func ColumnsIn(path string) ([]record.Column, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r.Columns[min(1, len(r.Columns)):], nil
}

// ColumnIndex returns the place of the column of that name, or -1.
func ColumnIndex(columns []record.Column, name string) int {
	return slices.IndexFunc(columns, func(c record.Column) bool { return c.Name == name })
}
