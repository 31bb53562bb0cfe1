package store

import (
	"errors"
	"fmt"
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

// A piece of this size is worth a file of its own, and is moved and not copied.
const largePiece = 256 << 10

// write changes the tables, then the inventory, and last the table runs.
func (pub *publication) write() error {
	// Batches with nothing new were published before, by someone who then died.
	if len(pub.incoming) == 0 && pub.name != "" {
		return nil
	}
	// A summary must never describe other runs than the table has.
	if err := pub.remove(filepath.Join(pub.dir, layout.SummaryFile)); err != nil {
		return err
	}
	if err := pub.failClashes(); err != nil {
		return err
	}
	for _, table := range slices.Sorted(maps.Keys(pub.tables)) {
		var err error
		switch {
		case table == layout.RunsTable:
		case table == layout.CaptureTable:
			err = pub.addCaptures()
		case slices.Contains(pub.current.Sweep.StandardTables, table):
			err = pub.addFiles(table)
		default:
			err = pub.rewrite(table, nil)
			if len(pub.tables[table]) > 0 {
				pub.written = append(pub.written, filepath.Join(pub.dir, table, layout.PartFile))
			}
		}
		if err != nil {
			return err
		}
	}
	if err := pub.addToInventory(); err != nil {
		return err
	}
	return pub.rewrite(layout.RunsTable, layout.ColumnsOfRuns(pub.current.Sweep))
}

// rewrite replaces the one file of a table that is not standard.
func (pub *publication) rewrite(table string, leading []record.Column) error {
	var sources []combine.Source
	path := filepath.Join(pub.dir, table, layout.PartFile)
	if files, _ := layout.TableFiles(pub.dir, table); slices.Contains(files, path) || !disk.Missing(path) {
		sources = append(sources, combine.Source{Path: path, Keep: func(id string) bool { _, stays := pub.published[id]; return stays }, Replaced: true})
	}
	for _, in := range pub.tables[table] {
		sources = append(sources, pub.source(in))
	}
	if table == layout.LogTable {
		leading = layout.LogSchema.Columns
	}
	return pub.replace(path, combine.Files(table, leading, sources))
}

// widen returns the columns of a standard table. If another release gives it more, its
// files get them too: the first one last, since its columns are taken for those of all.
func (pub *publication) widen(table string) (columns []record.Column, err error) {
	files, _ := layout.TableFiles(pub.dir, table)
	if len(files) > 0 {
		if columns, err = columnar.ColumnsIn(files[0]); err != nil {
			return nil, err
		}
	}
	had := len(columns)
	for _, in := range pub.tables[table] {
		for _, c := range in.Columns {
			if i := columnar.ColumnIndex(columns, c.Name); i < 0 {
				columns = append(columns, record.Column{Name: c.Name, Type: c.Type})
			} else if columns[i].Type != c.Type {
				return nil, fmt.Errorf("this airtime gives the column %s of %s another type; start again with --restart", c.Name, table)
			}
		}
	}
	for i := len(files) - 1; i >= 0 && len(columns) > had && err == nil; i-- {
		err = pub.replace(files[i], combine.Files(table, columns, []combine.Source{{Path: files[i], Keep: func(string) bool { return true }}}))
	}
	return columns, err
}

// addFiles gives a standard table a file for each large piece, and one for all the small.
func (pub *publication) addFiles(table string) error {
	columns, err := pub.widen(table)
	if err != nil {
		return err
	}
	part := func(name string) string { return filepath.Join(pub.dir, table, "part-"+name+".parquet") }
	var small []combine.Source
	for i, in := range pub.tables[table] {
		fits := slices.EqualFunc(in.Columns, columns, func(x, y record.Column) bool { return x.Name == y.Name })
		if in.Bytes < largePiece || (pub.mixed[in.batch] || !fits) && !disk.Missing(in.Path) {
			small = append(small, pub.source(in))
		} else if err := pub.movePiece(in, part(fmt.Sprint(pub.name, "-", i))); err != nil {
			return err
		}
	}
	if small == nil {
		return nil
	}
	pub.written = append(pub.written, part(pub.name))
	return pub.replace(part(pub.name), combine.Files(table, columns, small))
}

func (pub *publication) addCaptures() error {
	for _, in := range pub.tables[layout.CaptureTable] {
		if !pub.wants(in, in.RunID) {
			continue
		}
		if err := pub.movePiece(in, filepath.Join(pub.dir, layout.CaptureTable, in.RunID+".pcap")); err != nil {
			return err
		}
	}
	return nil
}

// movePiece moves a piece into a table, unless an earlier attempt did.
func (pub *publication) movePiece(in incomingPiece, path string) error {
	pub.written = append(pub.written, path)
	if err := pub.place(in.Path, path); err != nil && (disk.Missing(path) || !disk.Missing(in.Path)) {
		return err
	}
	return nil
}

// addToInventory adds the incoming runs to the inventory, in place of those that they replace.
func (pub *publication) addToInventory() error {
	if len(pub.dropped) > 0 {
		for _, path := range inventory.Lists(pub.dir) {
			if err := pub.purge(path, func(id string) bool { return !pub.dropped[id] }); err != nil {
				return err
			}
		}
	}
	if len(pub.incoming) == 0 {
		return nil
	}
	var entries []inventory.Entry
	ids := slices.Sorted(maps.Keys(pub.incoming))
	for _, id := range ids {
		entries = append(entries, inventory.RunEntries(id, pub.indexes[pub.incoming[id].batch].ReadBy(id))...)
	}
	for _, path := range pub.written {
		sizes, err := inventory.SizesIn(path)
		info, statErr := os.Stat(path)
		if err := errors.Join(err, statErr); err != nil {
			return err
		}
		if len(sizes) == 0 {
			sizes[ids[0]] = 0 // so that a file without rows is missed too
		}
		relative := filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
		for _, id := range slices.Sorted(maps.Keys(sizes)) {
			if _, isNew := pub.incoming[id]; isNew {
				entries = append(entries, inventory.Entry{RunID: id, Path: relative, Size: sizes[id], Modified: info.ModTime().UnixNano()})
			}
		}
	}
	return pub.replace(inventory.ListPath(pub.dir, pub.name), inventory.List(entries))
}
