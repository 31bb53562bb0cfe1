package store

import (
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/combine"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
)

// purge takes the rows of other runs out of a file, and removes one that is then empty.
func (p *publisher) purge(file string, keep func(string) bool) error {
	sizes, err := inventory.SizesIn(file)
	if disk.IsDamage(err) {
		return nil // a survey names it
	} else if err != nil {
		return err
	}
	before := len(sizes)
	maps.DeleteFunc(sizes, func(id string, _ int64) bool { return !keep(id) })
	switch len(sizes) {
	case before:
		return nil
	case 0:
		err := p.remove(file)
		_ = os.Remove(filepath.Dir(file)) // if that was its last file
		return err
	}
	table, s := filepath.Base(filepath.Dir(file)), combine.Source{Path: file, Keep: keep}
	var columns []record.Column
	if filepath.Base(file) == layout.PartFile && table != layout.LogTable {
		s.Without, err = unusedColumns(file, keep)
	} else {
		columns, err = columnar.ColumnsIn(file)
	}
	if err != nil {
		return err
	}
	return p.replace(file, combine.Files(table, columns, []combine.Source{s}))
}

// unusedColumns names those that have values, but none in the runs to keep.
func unusedColumns(file string, keep func(string) bool) (names []string, err error) {
	kept := map[string]bool{}
	err = columnar.ScanFile(file, func(schema record.Schema, rows record.Batch) error {
		for row, id := range rows.Vectors[layout.IDColumn].Strings {
			stays := keep(id)
			for c, column := range schema.Columns {
				if !rows.Vectors[c].Null[row] && !kept[column.Name] {
					kept[column.Name] = stays
				}
			}
		}
		return nil
	})
	maps.DeleteFunc(kept, func(_ string, used bool) bool { return used })
	return slices.Collect(maps.Keys(kept)), err
}
