package single

import (
	"fmt"
	"os"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/layout"
)

// table is a table being written. A Parquet file has one schema, so new columns
// start a new segment, and finish joins the segments: however often the table
// grows, a row is rewritten once.
type table struct {
	folder  *Folder
	schema  record.Schema
	rows    int64
	file    *tempFile
	writer  *columnar.Writer
	earlier []string // paths of the closed segments
}

// checkNextSchema refuses a schema that does anything but add columns at the end.
func (t *table) checkNextSchema(next record.Schema) error {
	for c, old := range t.schema.Columns {
		if c == len(next.Columns) || next.Columns[c].Name != old.Name || next.Columns[c].Type != old.Type {
			return fmt.Errorf("column %q of table %q was dropped, moved or given another type", old.Name, next.Name)
		}
	}
	if len(next.Columns) == len(t.schema.Columns) {
		return nil
	}
	return layout.CheckColumns(next)
}

func (t *table) write(runID string, schema record.Schema, batch record.Batch) error {
	if t.writer == nil || len(schema.Columns) > len(t.schema.Columns) {
		t.schema = record.Schema{Name: schema.Name, Columns: slices.Clone(schema.Columns)}
		if err := t.startSegment(); err != nil {
			return err
		}
	}
	t.rows += int64(batch.Rows)
	return t.writer.Write(runID, batch)
}

func (t *table) startSegment() (err error) {
	if t.writer != nil {
		if err := t.closeSegment(false); err != nil {
			return err
		}
		t.earlier = append(t.earlier, t.file.path)
	}
	if t.file, err = t.folder.newTempFile(); err != nil {
		return err
	}
	t.writer = columnar.NewWriter(t.file, t.schema)
	return nil
}

func (t *table) closeSegment(durable bool) error {
	if err := t.writer.Close(); err != nil {
		return err
	}
	t.writer = nil
	return t.file.finish(durable)
}

// finish leaves all the rows in t.file, closed and durable.
func (t *table) finish() error {
	if len(t.earlier) > 0 || t.folder.renamed != nil && t.schema.Name != layout.RunsTable {
		if err := t.startSegment(); err != nil {
			return err
		}
		for _, path := range t.earlier {
			if err := t.copySegment(path); err != nil {
				return err
			}
			if err := os.Remove(path); err != nil {
				return err
			}
		}
	}
	return t.closeSegment(true)
}

func (t *table) copySegment(path string) error {
	reader, err := columnar.Open(path)
	if err != nil {
		return err
	}
	defer reader.Close()
	return reader.Scan(func(batch record.Batch) error {
		t.folder.renameRows(batch)
		return t.writer.Copy(batch)
	})
}
