package layout

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// Places of the fixed columns in a file of runs.
const (
	IDColumn = iota
	SeedColumn
	StatusColumn
	ErrorColumn
	FingerprintColumn
)

// CheckRuns refuses a file that does not start with the fixed columns of runs.
func CheckRuns(schema record.Schema) error {
	want := []record.Column{{Name: "run_id", Type: record.String}, {Name: "seed", Type: record.Int},
		{Name: "status", Type: record.String}, {Name: "error", Type: record.String}}
	if len(schema.Columns) < len(want) || !slices.Equal(schema.Columns[:len(want)], want) {
		return errors.New("the table runs was not written by airtime")
	}
	return nil
}

// ScanRuns passes the table runs of a sweep to fn.
func ScanRuns(dir string, fn func(record.Schema, record.Batch) error) error {
	// Listing the directory makes an NFS client notice that the file was replaced.
	_, _ = TableFiles(dir, RunsTable)
	err := columnar.ScanFile(filepath.Join(dir, RunsTable, PartFile), fn)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is damaged: its table %s is gone", dir, RunsTable)
	}
	return err
}

// EachRun returns a function for scanning a file of runs, which tells fn of each run
// and whether it succeeded.
func EachRun(fn func(id string, ok bool)) func(record.Schema, record.Batch) error {
	return func(schema record.Schema, batch record.Batch) error {
		if err := CheckRuns(schema); err != nil {
			return err
		}
		for row := range batch.Rows {
			fn(batch.Vectors[IDColumn].Strings[row], batch.Vectors[StatusColumn].Strings[row] == StatusOK)
		}
		return nil
	}
}

// DescribeRun names a row of runs by its seed and the parameters that are varied or not at
// their defaults. The row need not be of a point of the design.
func DescribeRun(d *Design, schema record.Schema, batch record.Batch, row int) string {
	var words []string
	for _, p := range d.Params {
		if c := columnar.ColumnIndex(schema.Columns, p.Name); c >= 0 && (slices.Contains(d.Varied, p.Name) || p.Value != p.Default) {
			words = append(words, fmt.Sprint(p.Name, "=", batch.Vectors[c].At(schema.Columns[c].Type, row)))
		}
	}
	return strings.TrimPrefix(fmt.Sprint(strings.Join(words, " "), ", seed ", batch.Vectors[SeedColumn].Ints[row]), ", ")
}
