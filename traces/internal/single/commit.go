package single

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

// TableSize is how many rows a table has.
type TableSize struct {
	Name string
	Rows int64
}

// Tables lists, after Commit, the tables in the order they were first written.
// The last is runs. A capture is listed as pcap, with a row for each frame.
func (f *Folder) Tables() []TableSize { return slices.Clone(f.sizes) }

// KeepModules has Commit store the texts of the inputs that are Lua, by their paths.
func (f *Folder) KeepModules(texts map[string]string) { f.modules = texts }

// Commit finishes every file, makes it durable and moves it into place; the runs table
// and then the manifest come last. If it fails, it discards the folder.
func (f *Folder) Commit(m layout.Manifest, r layout.Run) error {
	if err := f.commit(m, r); err != nil {
		if !f.ended {
			err = f.fail(err)
			f.Discard()
		}
		return err
	}
	for _, t := range f.tables {
		f.sizes = append(f.sizes, TableSize{t.schema.Name, t.rows})
	}
	f.listCaptures()
	f.err, f.ended = errCommitted, true
	// The result is whole, and readers ignore the lock if it stays.
	_ = os.Remove(f.path(layout.IncompleteDir))
	return nil
}

func (f *Folder) commit(m layout.Manifest, r layout.Run) error {
	if f.err != nil {
		return f.err
	}
	// A table that lacks rows must not pass for a good one.
	if f.refusal != nil && r.Status == layout.StatusOK {
		return f.refusal
	}
	if err := f.writeRun(r); err != nil {
		return err
	}
	// All the data is on disk before any of it shows.
	for _, t := range f.tables {
		if err := t.finish(); err != nil {
			return err
		}
	}
	for _, c := range f.captures {
		if err := c.file.finish(true); err != nil {
			return err
		}
	}
	manifest, err := f.newTempFile()
	if err != nil {
		return err
	}
	if err := (layout.StoredManifest{Manifest: m, Modules: f.modules}).Encode(manifest); err != nil {
		return err
	}
	if err := manifest.finish(true); err != nil {
		return err
	}
	return f.placeAll(manifest)
}

func (f *Folder) files() (paths []string) {
	for _, t := range f.tables {
		paths = append(paths, t.schema.Name+"/"+layout.PartFile)
	}
	for _, c := range f.captures {
		paths = append(paths, layout.CaptureTable+"/"+c.name)
	}
	return paths
}

func (f *Folder) writeRun(r layout.Run) error {
	schema, batch, err := layout.RunRow(r)
	if err != nil {
		return err
	}
	runs := &table{folder: f}
	f.tables = append(f.tables, runs)
	if err := runs.write(r.ID, schema, batch); err != nil {
		return err
	}
	runs.writer.Note(layout.FilesNote, strings.Join(f.files(), " "))
	return nil
}

func (f *Folder) placeAll(manifest *tempFile) error {
	if err := f.placeCaptures(); err != nil {
		return err
	}
	for _, t := range f.tables {
		if err := f.placeTable(t); err != nil {
			return err
		}
	}
	// After a power cut, the manifest must not be there without the rest.
	if err := disk.SyncDir(f.dir); err != nil {
		return err
	}
	if err := f.place(manifest, f.path(layout.ManifestFile)); err != nil {
		return err
	}
	for _, made := range f.madeDirs {
		if err := disk.SyncDir(filepath.Dir(made)); err != nil {
			return err
		}
	}
	return disk.SyncDir(f.dir)
}

func (f *Folder) placeTable(t *table) error {
	dir := f.path(t.schema.Name)
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	f.placed = append(f.placed, dir)
	if err := f.place(t.file, filepath.Join(dir, layout.PartFile)); err != nil {
		return err
	}
	return disk.SyncDir(dir)
}

func (f *Folder) place(s *tempFile, path string) error {
	// Rename would replace a file that was put here during the run.
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s %w", path, disk.ErrExists)
	}
	if err := os.Rename(s.path, path); err != nil {
		return err
	}
	f.placed = append(f.placed, path)
	return nil
}
