// Package inventory writes and reads the lists in a sweep's DIR/.inventory, which say
// which files hold each run's rows, and which inputs the run read. Each publication adds
// one list, before its runs are visible.
//
// It may import layout, columnar and models/record.
package inventory

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/layout"
)

const listExtension = ".list" // Parquet, under a name that no reader's pattern matches

// Entry ties a run to a file of the folder or, if it has a hash, to an input.
type Entry struct {
	RunID string
	Path  string // with slashes
	// Size is the run's rows in a table's file, and otherwise bytes.
	Size int64
	// Modified is the file's time, in nanoseconds since 1970.
	Modified int64
	SHA256   string
}

// RunEntries returns the entries of a run's row in the table runs, and of its inputs.
func RunEntries(runID string, inputs []layout.Input) []Entry {
	entries := []Entry{{RunID: runID, Path: layout.RunsPath, Size: 1}}
	for _, input := range inputs {
		entries = append(entries, Entry{RunID: runID, Path: input.Path, Size: input.Bytes, SHA256: input.SHA256})
	}
	return entries
}

var listSchema = record.Schema{Name: "inventory", Columns: []record.Column{
	{Name: "path", Type: record.String}, {Name: "size", Type: record.Int},
	{Name: "modified_ns", Type: record.Int}, {Name: "sha256", Type: record.String},
}}

// Lists returns the paths of the inventory's lists.
func Lists(dir string) (paths []string) {
	files, _ := os.ReadDir(filepath.Join(dir, layout.InventoryDir)) // the first release kept none
	for _, file := range files {
		if name := file.Name(); strings.HasSuffix(name, listExtension) && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(dir, layout.InventoryDir, name))
		}
	}
	return paths
}

// ListPath returns the path of the list of that name.
func ListPath(dir, name string) string {
	return filepath.Join(dir, layout.InventoryDir, name+listExtension)
}

// List returns a function, for disk.WriteFile, that writes the entries as a list.
func List(entries []Entry) func(io.Writer) error {
	return func(out io.Writer) error {
		writer := columnar.NewWriter(out, listSchema)
		for some := range slices.Chunk(entries, 4096) {
			v, none := make([]record.Vector, 5), make([]bool, len(some))
			for _, e := range some {
				v[0].Strings, v[1].Strings, v[4].Strings = append(v[0].Strings, e.RunID), append(v[1].Strings, e.Path), append(v[4].Strings, e.SHA256)
				v[2].Ints, v[3].Ints = append(v[2].Ints, e.Size), append(v[3].Ints, e.Modified)
			}
			for c := range v {
				v[c].Null = none
			}
			if err := writer.Copy(record.Batch{Rows: len(some), Vectors: v}); err != nil {
				return err
			}
		}
		return writer.Close()
	}
}

// ReadList checks a list, and passes its entries to fn.
func ReadList(path string, fn func(Entry)) error {
	if err := columnar.CheckFile(path); err != nil {
		return err
	}
	return columnar.ScanFile(path, func(schema record.Schema, batch record.Batch) error {
		if !slices.Equal(schema.Columns[1:], listSchema.Columns) {
			return errors.New(path + " was not written by this airtime")
		}
		for v, row := batch.Vectors, 0; row < batch.Rows; row++ {
			fn(Entry{v[0].Strings[row], v[1].Strings[row], v[2].Ints[row], v[3].Ints[row], v[4].Strings[row]})
		}
		return nil
	})
}

// SizesIn returns what each run has in a file of a table, or in a capture.
func SizesIn(path string) (map[string]int64, error) {
	if id, isCapture := strings.CutSuffix(filepath.Base(path), ".pcap"); isCapture {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		return map[string]int64{id: info.Size()}, nil
	}
	reader, err := columnar.Open(path)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return reader.CountKeys()
}
