package survey

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
)

// checkedBytes is how much of a folder is always compared with its checksums. Beyond
// that, only files that have been touched since they were written are.
const checkedBytes = 1 << 30

// paths lists the files that the tables have or should have, less that of runs. Other
// folders may be the user's.
func (f *Findings) paths(unlisted bool) ([]string, error) {
	dir, paths := f.dir, map[string]bool{}
	tables := append([]string{layout.LogTable, layout.CaptureTable, layout.RunsTable}, f.manifest.Sweep.StandardTables...)
	for file := range f.files {
		if layout.IsTableFile(file) {
			tables, paths[file] = append(tables, path.Dir(file)), true
		}
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		table := e.Name()
		_, lacksPart := os.Stat(filepath.Join(dir, table, layout.PartFile))
		if !slices.Contains(tables, table) && (!unlisted && f.runsFile != "" || record.CheckName(table) != nil || lacksPart != nil) {
			continue
		}
		files, err := os.ReadDir(filepath.Join(dir, table))
		if err != nil && !e.Type().IsRegular() { // as of a link to a disk that is not mounted
			return nil, err
		}
		extension := ".parquet"
		if table == layout.CaptureTable {
			extension = ".pcap"
		}
		for _, file := range files {
			if name := file.Name(); strings.HasSuffix(name, extension) && !strings.HasPrefix(name, ".") {
				paths[table+"/"+name] = true
			}
		}
	}
	delete(paths, layout.RunsPath)
	return slices.Sorted(maps.Keys(paths)), nil
}

// compare checks a file against the inventory, and reports whether it has rows of no run.
func (f *Findings) compare(path string, old *unlisted) (strays bool, err error) {
	l := f.files[path]
	if id, isCapture := strings.CutSuffix(filepath.Base(path), ".pcap"); l == nil && isCapture && f.runs[id] == nil {
		return false, nil // the user's, as from a filter
	} else if l == nil {
		l = new(listing)
	}
	sizes, asListed, err := f.measure(path, l)
	if err != nil {
		if errors.Is(err, fs.ErrNotExist) && len(l.runs) == 0 {
			return false, nil
		}
		for _, r := range l.runs {
			r.lost = true
		}
		old.noteUnreadable(path)
		return false, f.noteDamage(path, err)
	}
	if asListed {
		return false, nil
	}
	wrong := false
	for i, r := range l.runs {
		if sizes[r.id] != l.sizes[i] {
			r.lost, wrong = true, true
		}
		delete(sizes, r.id)
	}
	if f.files[path] == nil && f.isForeign(path, sizes) {
		f.fault(path, "is no part of the sweep, and repeats or adds rows")
		f.Unreadable = append(f.Unreadable, path)
		return false, nil
	}
	for id, size := range sizes {
		switch r := f.runs[id]; {
		case r == nil:
			strays = true
		case r.listings == 0:
			old.add(r, path, size, l.modified)
		default:
			r.lost, wrong = true, true
		}
	}
	if wrong {
		f.fault(path, "does not hold what was written to it")
	}
	f.files[path] = l
	return strays, nil
}

// isForeign reports whether a file that is not listed is a copy, or a file of the user's.
func (f *Findings) isForeign(file string, sizes map[string]int64) bool {
	if path.Dir(file) == layout.RunsTable {
		return true
	}
	for id := range sizes {
		if r := f.runs[id]; r != nil && r.listings > 0 && path.Base(file) != layout.PartFile {
			return true
		}
	}
	return path.Dir(file) != layout.CaptureTable && !layout.IsPartName(path.Base(file))
}

// measure checks a file, and returns each run's share of it unless the total is as listed.
func (f *Findings) measure(path string, l *listing) (sizes map[string]int64, asListed bool, err error) {
	file := filepath.Join(f.dir, path)
	info, err := os.Stat(file)
	if err != nil {
		return nil, false, err
	}
	if strings.HasSuffix(path, ".pcap") {
		sizes, err = inventory.SizesIn(file)
		return sizes, false, err
	}
	reader, err := columnar.Open(file)
	if err != nil {
		return nil, false, err
	}
	defer reader.Close()
	touched := info.ModTime().UnixNano() != l.modified
	if touched || f.checked+info.Size() <= checkedBytes {
		f.checked += info.Size()
		if err := reader.Check(); err != nil {
			return nil, false, err
		}
	}
	l.modified = info.ModTime().UnixNano()
	var total int64
	for _, size := range l.sizes {
		total += size
	}
	if !touched && total == reader.Rows() {
		return nil, true, nil
	}
	sizes, err = reader.CountKeys()
	return sizes, false, err
}
