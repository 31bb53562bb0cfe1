package results

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/layout"
)

// Result is a finished result folder.
type Result struct {
	dir      string
	manifest layout.StoredManifest
	tables   []string
}

// Open reads a result's manifest and finds its tables.
func Open(dir string) (*Result, error) {
	manifest, err := layout.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	r := &Result{dir: dir, manifest: manifest}
	for _, entry := range entries {
		if record.CheckName(entry.Name()) != nil {
			continue
		}
		// Stat follows links, as to a large table that was moved to another disk.
		if info, err := os.Stat(filepath.Join(dir, entry.Name())); err == nil && !info.IsDir() {
			continue
		}
		files, err := layout.TableFiles(r.dir, entry.Name())
		if err != nil {
			return nil, err
		}
		if len(files) > 0 {
			r.tables = append(r.tables, entry.Name())
		}
	}
	if !slices.Contains(r.tables, layout.RunsTable) {
		return nil, fmt.Errorf("%s is incomplete: it has no %s table", dir, layout.RunsTable)
	}
	return r, nil
}

// Manifest returns what produced the result.
func (r *Result) Manifest() layout.Manifest { return r.manifest.Manifest }

// Modules returns the text of each input that is Lua, by its path.
func (r *Result) Modules() map[string]string { return r.manifest.Modules }

// Tables returns the names of the tables, runs included, in sorted order.
func (r *Result) Tables() []string { return slices.Clone(r.tables) }

// Scan passes a table's rows to fn in order, run_id included, and stops at fn's
// first error. fn must not keep the batch. A table with no rows gives one empty
// batch, so fn always sees the schema.
func (r *Result) Scan(table string, fn func(record.Schema, record.Batch) error) error {
	if !slices.Contains(r.tables, table) {
		return fmt.Errorf("%s has no table %q; it has %s", r.dir, table, strings.Join(r.tables, ", "))
	}
	files, err := layout.TableFiles(r.dir, table)
	if err != nil {
		return err
	}
	if len(files) == 0 {
		return fmt.Errorf("the files of table %q are gone from %s", table, r.dir)
	}
	s := scan{schema: record.Schema{Name: table}, fn: fn}
	for _, path := range files {
		if err := s.read(path); err != nil {
			return err
		}
	}
	if !s.sawRows {
		return fn(s.schema, record.Batch{Vectors: make([]record.Vector, len(s.schema.Columns))})
	}
	return nil
}

// scan is one pass over the files of a table.
type scan struct {
	schema  record.Schema
	fn      func(record.Schema, record.Batch) error
	sawRows bool
}

func (s *scan) read(path string) error {
	reader, err := columnar.Open(path)
	if err != nil {
		return err
	}
	defer reader.Close()
	if s.schema.Columns == nil {
		s.schema.Columns = reader.Columns
	} else if !slices.Equal(s.schema.Columns, reader.Columns) {
		return fmt.Errorf("%s has other columns than the files before it", path)
	}
	return reader.Scan(func(batch record.Batch) error {
		s.sawRows = true
		return s.fn(s.schema, batch)
	})
}
