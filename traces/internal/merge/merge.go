// Package merge joins the runs of several sweeps in a new folder. It reads each by a
// survey, and writes through a store. It may import store and the packages below it.
package merge

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/combine"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/store"
	"github.com/airtime/airtime/traces/internal/survey"
)

// Sweeps copies the runs of some sweeps into a new one in out, which m describes, and
// returns how many runs it met more than once and kept once. It refuses sweeps that are
// damaged, or that disagree about an input or a run. If it fails, it leaves nothing.
func Sweeps(ctx context.Context, out string, m layout.Manifest, dirs []string) (shared int, err error) {
	out = filepath.Clean(out)
	if entries, err := os.ReadDir(out); len(entries) > 0 || err != nil && !disk.Missing(out) {
		return 0, fmt.Errorf("%s %w; choose a new or empty folder", out, disk.ErrExists)
	}
	mg := &merger{design: m.Sweep, spellings: layout.NewSpellings(m.Sweep.Params), runs: map[string]*keptRun{}, inputs: map[string]layout.Input{}, readBy: map[string]string{}}
	mg.spellings.Respell(m.Sweep)
	for _, dir := range dirs {
		if err := mg.add(ctx, dir); err != nil {
			return 0, err
		}
	}
	// The folder gets its name only when it is whole.
	temp := filepath.Join(filepath.Dir(out), "."+filepath.Base(out)+".merging-"+rand.Text()[:6])
	defer os.RemoveAll(temp)
	to, err := store.Open(ctx, temp, func(*layout.Manifest) (layout.Manifest, error) { return m, nil })
	if err != nil {
		return 0, err
	}
	for _, from := range mg.sweeps {
		if err := mg.copy(ctx, from, to, temp); err != nil {
			return 0, err
		}
		if notes := to.Notes(); notes != nil {
			return 0, fmt.Errorf("%s cannot join the others: %s", from.dir, strings.Replace(notes[0], store.RunFailed, ": ", 1))
		}
	}
	if err := to.Summarize(ctx); err != nil {
		return 0, err
	}
	_ = os.Remove(out) // if it is there, it is empty
	return mg.shared, disk.Failure(out, disk.Move(temp, out))
}

// sweep is a folder that is being merged.
type sweep struct {
	dir      string
	manifest layout.Manifest
	found    *survey.Findings
}

// merger chooses the runs to keep, and copies them.
type merger struct {
	design    *layout.Design
	spellings *layout.Spellings
	sweeps    []*sweep
	runs      map[string]*keptRun // by point and seed
	inputs    map[string]layout.Input
	readBy    map[string]string // the first folder that has each input
	shared    int
}

// keptRun is the copy of a run that is kept.
type keptRun struct {
	from   *sweep
	id     string
	ok     bool
	result [sha256.Size]byte
}

// add checks a sweep against those before it, and chooses among the runs that they share.
func (mg *merger) add(ctx context.Context, dir string) error {
	m, err := layout.ReadSweepManifest(dir)
	if err != nil {
		return err
	}
	s := store.Join(dir, m)
	if s.Claimed() {
		return fmt.Errorf("a sweep is running in %s; wait for it to end", dir)
	}
	found, err := survey.Take(dir, m, nil)
	if names, _ := batch.Committed(layout.WorkDir(dir, m)); err == nil && found.Faults == nil && len(names) > 0 {
		if err := s.Publish(ctx); err != nil {
			return err
		}
		return mg.add(ctx, dir)
	}
	if err != nil {
		return err
	}
	if found.Faults != nil {
		return fmt.Errorf("%v\nResume that sweep first, which repairs it", found)
	}
	for _, input := range m.Inputs {
		if other, known := mg.inputs[input.Path]; !known {
			mg.inputs[input.Path], mg.readBy[input.Path] = input, dir
		} else if other != input {
			return fmt.Errorf("%s and %s read different versions of %s; resume the older with --redo-changed first", mg.readBy[input.Path], dir, input.Path)
		}
	}
	from := &sweep{dir, m, found}
	mg.sweeps = append(mg.sweeps, from)
	return layout.ScanRuns(dir, func(schema record.Schema, rows record.Batch) error {
		for row, key := range mg.spellings.RunKeys(schema, rows) {
			id := rows.Vectors[layout.IDColumn].Strings[row]
			ok := rows.Vectors[layout.StatusColumn].Strings[row] == layout.StatusOK
			run, first := &keptRun{from, id, ok, digest(m.Sweep, schema, rows, row)}, mg.runs[key]
			if first == nil || run.ok && !first.ok {
				mg.runs[key] = run
			} else if run.ok && run.result != first.result {
				return fmt.Errorf("%s and %s have different results for one run (%s)", first.from.dir, dir, layout.DescribeRun(mg.design, schema, rows, row))
			}
			if first != nil {
				mg.shared++
			}
		}
		return nil
	})
}

// digest covers a run's fingerprint and its metrics.
func digest(d *layout.Design, schema record.Schema, rows record.Batch, row int) [sha256.Size]byte {
	var cells []string
	for c := layout.FingerprintColumn; c < len(schema.Columns); c++ {
		column := schema.Columns[c]
		if !rows.Vectors[c].Null[row] && layout.ParamNamed(d, column.Name).Name == "" {
			cell := rows.Vectors[c].At(column.Type, row)
			if x, ok := cell.(float64); ok {
				cell = fmt.Sprintf("%.12g", x) // spellings of a value may differ in the last bit
			}
			cells = append(cells, fmt.Sprint(column.Name, "=", cell))
		}
	}
	slices.Sort(cells)
	return sha256.Sum256([]byte(strings.Join(cells, "\n")))
}

// copy publishes the runs that are kept of one sweep, as a single batch.
func (mg *merger) copy(ctx context.Context, from *sweep, to *store.Store, toDir string) error {
	b := batch.NewWriter(layout.WorkDir(toDir, to.Manifest()))
	defer b.Discard()
	kept, m := map[string]bool{}, from.manifest
	for _, run := range mg.runs {
		if run.from == from {
			kept[run.id], b.Reads[run.id] = true, from.found.ReadBy(run.id)
		}
	}
	if len(kept) == 0 {
		return nil
	}
	b.Inputs, b.Modules = layout.InputsOf(m), m.Sweep.Modules
	for _, file := range append(from.found.TableFiles(), layout.RunsPath) {
		p, s := batch.Piece{Table: path.Dir(file)}, combine.Source{Path: filepath.Join(from.dir, file), Keep: func(id string) bool { return kept[id] }}
		var fill func(io.Writer) error
		var err error
		switch p.Table {
		case layout.CaptureTable:
			p.RunID, fill = strings.TrimSuffix(path.Base(file), ".pcap"), disk.CopyOf(s.Path)
		case layout.RunsTable:
			s.Edit = mg.spellings.RespellRows
			fallthrough
		default:
			p.Columns, err = columnar.ColumnsIn(s.Path)
			fill = combine.Files(p.Table, p.Columns, []combine.Source{s})
		}
		if disk.Missing(s.Path) || p.RunID != "" && !kept[p.RunID] {
			continue
		}
		if err := errors.Join(err, context.Cause(ctx)); err != nil {
			return err
		}
		if err := b.Add(p, fill); err != nil {
			return disk.Failure(toDir, err)
		}
	}
	if err := b.Commit(); err != nil {
		return disk.Failure(toDir, err)
	}
	return to.Publish(ctx)
}
