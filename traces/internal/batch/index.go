package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

const (
	committedPrefix = "batch-"
	indexFile       = "index.json"
)

// Index lists what a committed batch holds.
type Index struct {
	Pieces []*Piece
	Inputs []layout.Input
	// Reads has the inputs of each run, failed or not. The first release left it out.
	Reads   map[string][]layout.Input
	Modules map[string]string `json:",omitempty"`
}

// Piece is a file of a batch: the rows of one table that have the same columns, or one
// run's capture.
type Piece struct {
	Table   string
	Columns []record.Column
	RunID   string `json:",omitempty"` // of a capture
	Bytes   int64
	// Path is set by ReadIndex.
	Path string `json:"-"`
}

// piecePath matches no reader's pattern, not even **/*.parquet.
func piecePath(dir string, n int) string { return filepath.Join(dir, fmt.Sprint(n, ".piece")) }

// Committed names the committed batches in a sweep's layout.WorkDir.
func Committed(workDir string) ([]string, error) {
	entries, err := os.ReadDir(workDir)
	var names []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), committedPrefix) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// RunFiles returns the committed batches' pieces of the table runs.
func RunFiles(workDir string) (paths []string, err error) {
	names, err := Committed(workDir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, name := range names {
		dir := filepath.Join(workDir, name)
		index, err := ReadIndex(dir)
		if err != nil && !disk.Missing(dir) {
			return nil, err
		}
		for _, p := range index.Pieces {
			if p.Table == layout.RunsTable {
				paths = append(paths, p.Path)
			}
		}
	}
	return paths, nil
}

// ReadIndex reads the index of the batch in dir.
func ReadIndex(dir string) (Index, error) {
	var x Index
	if err := disk.ReadJSON(filepath.Join(dir, indexFile), &x); err != nil {
		return Index{}, err
	}
	for i, p := range x.Pieces {
		p.Path = piecePath(dir, i)
	}
	return x, nil
}

// ReadBy returns the inputs that a run read.
func (x Index) ReadBy(runID string) []layout.Input {
	if x.Reads == nil {
		return x.Inputs
	}
	return x.Reads[runID]
}

// Check reads all of a batch, and returns any damage.
func (x Index) Check() error {
	for _, p := range x.Pieces {
		info, err := os.Stat(p.Path)
		if err == nil && info.Size() != p.Bytes {
			err = fmt.Errorf("%s is %w", p.Path, columnar.ErrDamaged)
		} else if err == nil && p.Table != layout.CaptureTable {
			err = columnar.CheckFile(p.Path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
