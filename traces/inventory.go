package traces

import (
	"crypto/rand"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// The inventory of a sweep says which files hold each run's rows, and which inputs the
// run read. Each publication adds one list to it, before the runs show.
const (
	inventoryDir  = ".inventory"
	listExtension = ".list" // Parquet, under a name that no reader's pattern matches
	runsPath      = runsTable + "/" + partFile
)

var listSchema = record.Schema{Name: "inventory", Columns: []record.Column{
	{Name: "path", Type: record.String}, {Name: "size", Type: record.Int},
	{Name: "modified_ns", Type: record.Int}, {Name: "sha256", Type: record.String},
}}

// entry ties a run to a file of the folder or, if it has a hash, to an input.
type entry struct {
	run  string
	path string // with slashes
	// size is the run's rows in a table's file, and otherwise bytes.
	size     int64
	modified int64
	sha256   string
}

func inputEntries(run string, inputs []Input) (entries []entry) {
	for _, input := range inputs {
		entries = append(entries, entry{run: run, path: input.Path, size: input.Bytes, sha256: input.SHA256})
	}
	return entries
}

// listFiles returns the inventory's lists.
func listFiles(dir string) (paths []string) {
	files, _ := os.ReadDir(filepath.Join(dir, inventoryDir)) // the first release kept none
	for _, file := range files {
		if name := file.Name(); strings.HasSuffix(name, listExtension) && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(dir, inventoryDir, name))
		}
	}
	return paths
}

func (p *publisher) writeList(name string, entries []entry) error {
	if name == "" {
		name = strings.ToLower(rand.Text()[:12])
	}
	return p.replace(filepath.Join(p.dir, inventoryDir, name+listExtension), func(out io.Writer) error {
		writer := columnar.NewWriter(out, listSchema)
		for some := range slices.Chunk(entries, 4096) {
			v, none := make([]record.Vector, 5), make([]bool, len(some))
			for _, e := range some {
				v[0].Strings, v[1].Strings, v[4].Strings = append(v[0].Strings, e.run), append(v[1].Strings, e.path), append(v[4].Strings, e.sha256)
				v[2].Ints, v[3].Ints = append(v[2].Ints, e.size), append(v[3].Ints, e.modified)
			}
			for c := range v {
				v[c].Null = none
			}
			if err := writer.Copy(record.Batch{Rows: len(some), Vectors: v}); err != nil {
				return err
			}
		}
		return writer.Close()
	})
}

func readList(path string, fn func(entry)) error {
	if err := checkFile(path); err != nil {
		return err
	}
	return scanFile(path, func(schema record.Schema, batch record.Batch) error {
		if !slices.Equal(schema.Columns[1:], listSchema.Columns) {
			return errors.New(path + " was not written by this airtime")
		}
		for v, row := batch.Vectors, 0; row < batch.Rows; row++ {
			fn(entry{v[0].Strings[row], v[1].Strings[row], v[2].Ints[row], v[3].Ints[row], v[4].Strings[row]})
		}
		return nil
	})
}

// sizesIn returns what each run has in a file of a table, or in a capture.
func sizesIn(path string) (map[string]int64, error) {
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

// list adds the edition's runs to the inventory, in place of those that they replace.
func (e *edition) list() error {
	if len(e.dropped) > 0 {
		for _, path := range listFiles(e.dir) {
			if err := e.purge(path, func(id string) bool { return !e.dropped[id] }); err != nil {
				return err
			}
		}
	}
	if len(e.coming) == 0 {
		return nil
	}
	var entries []entry
	ids := slices.Sorted(maps.Keys(e.coming))
	for _, id := range ids {
		entries = append(append(entries, entry{run: id, path: runsPath, size: 1}), inputEntries(id, e.indexes[e.coming[id].batch].readBy(id))...)
	}
	for _, path := range e.written {
		sizes, err := sizesIn(path)
		info, statErr := os.Stat(path)
		if err := errors.Join(err, statErr); err != nil {
			return err
		}
		if len(sizes) == 0 {
			sizes[ids[0]] = 0 // so that a file without rows is missed too
		}
		relative := filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
		for _, id := range slices.Sorted(maps.Keys(sizes)) {
			if _, isNew := e.coming[id]; isNew {
				entries = append(entries, entry{run: id, path: relative, size: sizes[id], modified: info.ModTime().UnixNano()})
			}
		}
	}
	return e.writeList(e.name, entries)
}
