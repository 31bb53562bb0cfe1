package traces

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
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

// Commit finishes every file, makes it durable and publishes it; the runs table
// and then the manifest come last. If it fails, it discards the folder.
func (f *Folder) Commit(m Manifest, r Run) error {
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
	// The result is whole, and readers ignore the claim if it stays.
	_ = os.Remove(f.path(stagingDir))
	return nil
}

func (f *Folder) commit(m Manifest, r Run) error {
	if f.err != nil {
		return f.err
	}
	// A table that lacks rows must not pass for a good one.
	if f.refusal != nil && r.Status == statusOK {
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
	manifest, err := f.stage()
	if err != nil {
		return err
	}
	if err := (manifestJSON{m, f.modules}).encode(manifest); err != nil {
		return err
	}
	if err := manifest.finish(true); err != nil {
		return err
	}
	return f.publishAll(manifest)
}

func (f *Folder) files() (paths []string) {
	for _, t := range f.tables {
		paths = append(paths, t.schema.Name+"/"+partFile)
	}
	for _, c := range f.captures {
		paths = append(paths, captureTable+"/"+c.name)
	}
	return paths
}

func (f *Folder) writeRun(r Run) error {
	schema, batch, err := r.row()
	if err != nil {
		return err
	}
	runs := &table{folder: f}
	f.tables = append(f.tables, runs)
	if err := runs.write(r.ID, schema, batch); err != nil {
		return err
	}
	runs.writer.Note(filesNote, strings.Join(f.files(), " "))
	return nil
}

func (f *Folder) publishAll(manifest *stagedFile) error {
	if err := f.publishCaptures(); err != nil {
		return err
	}
	for _, t := range f.tables {
		if err := f.publishTable(t); err != nil {
			return err
		}
	}
	// After a power cut, the manifest must not be there without the rest.
	if err := syncDir(f.dir); err != nil {
		return err
	}
	if err := f.publish(manifest, f.path(manifestFile)); err != nil {
		return err
	}
	for _, made := range f.madeDirs {
		if err := syncDir(filepath.Dir(made)); err != nil {
			return err
		}
	}
	return syncDir(f.dir)
}

func (f *Folder) publishTable(t *table) error {
	dir := f.path(t.schema.Name)
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	f.published = append(f.published, dir)
	if err := f.publish(t.file, filepath.Join(dir, partFile)); err != nil {
		return err
	}
	return syncDir(dir)
}

func (f *Folder) publish(s *stagedFile, path string) error {
	// Rename would replace a file that was put here during the run.
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s %w", path, ErrExists)
	}
	if err := os.Rename(s.path, path); err != nil {
		return err
	}
	f.published = append(f.published, path)
	return nil
}
