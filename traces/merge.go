package traces

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
)

// Merge copies the runs of some sweeps into a new one in out, which m describes, and
// returns how many runs it met more than once and kept once. It refuses sweeps that are
// damaged, or that disagree about an input or a run. If it fails, it leaves nothing.
func Merge(ctx context.Context, out string, m Manifest, dirs []string) (shared int, err error) {
	out = filepath.Clean(out)
	if entries, err := os.ReadDir(out); len(entries) > 0 || err != nil && !gone(out) {
		return 0, fmt.Errorf("%s %w; choose a new or empty folder", out, ErrExists)
	}
	j := &joining{design: m.Sweep, spelt: newSpellings(m.Sweep.Params), runs: map[string]*joined{}, inputs: map[string]Input{}, readBy: map[string]string{}}
	j.spelt.respell(m.Sweep)
	for _, dir := range dirs {
		if err := j.add(ctx, dir); err != nil {
			return 0, err
		}
	}
	// The folder gets its name only when it is whole.
	draft := filepath.Join(filepath.Dir(out), "."+filepath.Base(out)+".merging-"+rand.Text()[:6])
	defer os.RemoveAll(draft)
	store, err := OpenStore(ctx, draft, func(*Manifest) (Manifest, error) { return m, nil })
	if err != nil {
		return 0, err
	}
	for _, v := range j.sweeps {
		if err := j.copy(ctx, v, store); err != nil {
			return 0, err
		}
		if notes := store.Notes(); notes != nil {
			return 0, fmt.Errorf("%s cannot join the others: %s", v.store.dir, strings.Replace(notes[0], runFailed, ": ", 1))
		}
	}
	if err := store.Summarize(ctx); err != nil {
		return 0, err
	}
	_ = os.Remove(out) // if it is there, it is empty
	return j.shared, (&Store{dir: out}).failure(move(draft, out))
}

type joining struct {
	design *Design
	spelt  *spellings
	sweeps []*Survey
	runs   map[string]*joined // by point and seed
	inputs map[string]Input
	readBy map[string]string // the first folder that has each input
	shared int
}

// joined is the copy of a run that is kept.
type joined struct {
	from   *Survey
	id     string
	ok     bool
	result [sha256.Size]byte
}

func (j *joining) add(ctx context.Context, dir string) error {
	m, err := ReadSweepManifest(dir)
	if err != nil {
		return err
	}
	s := JoinStore(dir, m)
	if s.Claimed() {
		return fmt.Errorf("a sweep is running in %s; wait for it to end", dir)
	}
	v, err := s.Survey(nil)
	if names, _ := s.committed(); err == nil && v.Faults == nil && len(names) > 0 {
		if err := s.Publish(ctx); err != nil {
			return err
		}
		return j.add(ctx, dir)
	}
	if err != nil {
		return err
	}
	if v.Faults != nil {
		return fmt.Errorf("%v\nResume that sweep first, which repairs it", v)
	}
	for _, input := range m.Inputs {
		if other, known := j.inputs[input.Path]; !known {
			j.inputs[input.Path], j.readBy[input.Path] = input, dir
		} else if other != input {
			return fmt.Errorf("%s and %s read different versions of %s; resume the older with --redo-changed first", j.readBy[input.Path], dir, input.Path)
		}
	}
	j.sweeps = append(j.sweeps, v)
	return scanRuns(dir, func(schema record.Schema, batch record.Batch) error {
		for row, key := range j.spelt.runKeys(schema, batch) {
			id := batch.Vectors[idColumn].Strings[row]
			run, first := &joined{v, id, v.runs[id].ok, digest(m.Sweep, schema, batch, row)}, j.runs[key]
			if first == nil || run.ok && !first.ok {
				j.runs[key] = run
			} else if run.ok && run.result != first.result {
				return fmt.Errorf("%s and %s have different results for one run (%s)", first.from.store.dir, dir, describeRun(j.design, schema, batch, row))
			}
			if first != nil {
				j.shared++
			}
		}
		return nil
	})
}

// digest covers a run's fingerprint and its metrics.
func digest(d *Design, schema record.Schema, batch record.Batch, row int) [sha256.Size]byte {
	var cells []string
	for c := fingerprintColumn; c < len(schema.Columns); c++ {
		column := schema.Columns[c]
		if !batch.Vectors[c].Null[row] && d.param(column.Name).Name == "" {
			cell := batch.Vectors[c].At(column.Type, row)
			if x, ok := cell.(float64); ok {
				cell = fmt.Sprintf("%.12g", x) // spellings of a value may differ in the last bit
			}
			cells = append(cells, fmt.Sprint(column.Name, "=", cell))
		}
	}
	slices.Sort(cells)
	return sha256.Sum256([]byte(strings.Join(cells, "\n")))
}

func describeRun(d *Design, schema record.Schema, batch record.Batch, row int) string {
	var words []string
	for _, p := range d.Params {
		if c := columnIndex(schema.Columns, p.Name); c >= 0 && (slices.Contains(d.Varied, p.Name) || p.Value != p.Default) {
			words = append(words, fmt.Sprint(p.Name, "=", batch.Vectors[c].At(schema.Columns[c].Type, row)))
		}
	}
	return strings.TrimPrefix(fmt.Sprint(strings.Join(words, " "), ", seed ", batch.Vectors[seedColumn].Ints[row]), ", ")
}

// copy publishes the runs that are kept of one sweep, as a single batch.
func (j *joining) copy(ctx context.Context, from *Survey, to *Store) error {
	b := to.newBatch()
	defer b.discard()
	kept, m := map[string]bool{}, from.store.manifest
	for _, run := range j.runs {
		if run.from == from {
			kept[run.id], b.reads[run.id] = true, from.runs[run.id].inputs
		}
	}
	if len(kept) == 0 {
		return nil
	}
	b.inputs, b.modules = from.store.inputs, m.Sweep.Modules
	for _, file := range append(slices.Sorted(maps.Keys(from.files)), runsPath) {
		p, s := &piece{Table: path.Dir(file)}, source{path: filepath.Join(from.store.dir, file), keep: func(id string) bool { return kept[id] }}
		var fill func(io.Writer) error
		var err error
		switch p.Table {
		case captureTable:
			p.RunID, fill = strings.TrimSuffix(path.Base(file), ".pcap"), copying(s.path)
		case runsTable:
			s.edit = j.spelt.respellRows
			fallthrough
		default:
			p.Columns, err = columnsIn(s.path)
			fill = merging(p.Table, p.Columns, []source{s})
		}
		if !isTableFile(file) || gone(s.path) || p.RunID != "" && !kept[p.RunID] {
			continue
		}
		if err := errors.Join(err, context.Cause(ctx)); err != nil {
			return err
		}
		if err := b.add(p, fill); err != nil {
			return to.failure(err)
		}
	}
	if err := b.commit(); err != nil {
		return to.failure(err)
	}
	return to.Publish(ctx)
}
