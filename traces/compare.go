package traces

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
)

// paths lists the files that the tables have or should have, less that of runs. Other
// folders may be the user's.
func (v *Survey) paths(unlisted bool) ([]string, error) {
	dir, paths := v.store.dir, map[string]bool{}
	tables := append([]string{LogTable, captureTable, runsTable}, v.store.manifest.Sweep.StandardTables...)
	for file := range v.files {
		if isTableFile(file) {
			tables, paths[file] = append(tables, path.Dir(file)), true
		}
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		table := e.Name()
		_, lacksPart := os.Stat(filepath.Join(dir, table, partFile))
		if !slices.Contains(tables, table) && (!unlisted && v.runsFile != "" || record.CheckName(table) != nil || lacksPart != nil) {
			continue
		}
		files, err := os.ReadDir(filepath.Join(dir, table))
		if err != nil && !e.Type().IsRegular() { // as of a link to a disk that is not mounted
			return nil, err
		}
		extension := ".parquet"
		if table == captureTable {
			extension = ".pcap"
		}
		for _, file := range files {
			if name := file.Name(); strings.HasSuffix(name, extension) && !strings.HasPrefix(name, ".") {
				paths[table+"/"+name] = true
			}
		}
	}
	delete(paths, runsPath)
	return slices.Sorted(maps.Keys(paths)), nil
}

// compare holds a file to the inventory, and reports whether it has rows of no run.
func (v *Survey) compare(path string, old *unlisted) (strays bool, err error) {
	l := v.files[path]
	if id, isCapture := strings.CutSuffix(filepath.Base(path), ".pcap"); l == nil && isCapture && v.runs[id] == nil {
		return false, nil // the user's, as from a filter
	} else if l == nil {
		l = new(listed)
	}
	sizes, asListed, err := v.measure(path, l)
	if err != nil {
		if errors.Is(err, fs.ErrNotExist) && len(l.runs) == 0 {
			return false, nil
		}
		for _, r := range l.runs {
			r.lost = true
		}
		old.suspect(path)
		return false, v.blame(path, err)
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
	if v.files[path] == nil && v.isForeign(path, sizes) {
		v.fault(path, "is no part of the sweep, and repeats or adds rows")
		v.unreadable = append(v.unreadable, path)
		return false, nil
	}
	for id, size := range sizes {
		switch r := v.runs[id]; {
		case r == nil:
			strays = true
		case r.listings == 0:
			old.add(r, path, size, l.modified)
		default:
			r.lost, wrong = true, true
		}
	}
	if wrong {
		v.fault(path, "does not hold what was written to it")
	}
	v.files[path] = l
	return strays, nil
}

// isForeign reports whether a file that is not listed is a copy, or a file of the user's.
func (v *Survey) isForeign(file string, sizes map[string]int64) bool {
	if path.Dir(file) == runsTable {
		return true
	}
	for id := range sizes {
		if r := v.runs[id]; r != nil && r.listings > 0 && path.Base(file) != partFile {
			return true
		}
	}
	return path.Dir(file) != captureTable && !partName.MatchString(path.Base(file))
}

// measure checks a file, and returns each run's share of it unless the total is as listed.
func (v *Survey) measure(path string, l *listed) (sizes map[string]int64, asListed bool, err error) {
	file := filepath.Join(v.store.dir, path)
	info, err := os.Stat(file)
	if err != nil {
		return nil, false, err
	}
	if strings.HasSuffix(path, ".pcap") {
		sizes, err = sizesIn(file)
		return sizes, false, err
	}
	reader, err := columnar.Open(file)
	if err != nil {
		return nil, false, err
	}
	defer reader.Close()
	touched := info.ModTime().UnixNano() != l.modified
	if touched || v.checked+info.Size() <= checkedBytes {
		v.checked += info.Size()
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
