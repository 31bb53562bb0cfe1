package traces

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

const (
	// The loss of either of these files would cost every run, so each has a copy.
	spareRuns     = inventoryDir + "/runs.copy"
	spareManifest = inventoryDir + "/manifest.copy"
	// damagedDir gets the files that a repair takes out of the tables.
	damagedDir = ".damaged"
	// replacedDir gets the table runs and the manifest as they were before an edit.
	replacedDir = ".replaced"
)

// Expire removes the runs that read an outdated input, so that they are missing again,
// and returns their number. Later runs may read another version of that input.
func (s *Store) Expire(ctx context.Context, outdated func(Input) bool) (runs int, err error) {
	err = s.withLease(ctx, func(p *publisher) error {
		v, err := p.mend(outdated)
		if err != nil {
			return err
		}
		runs = v.Outdated
		modules := maps.Clone(p.current.Sweep.Modules)
		for _, input := range p.current.Inputs {
			if outdated(input) {
				delete(modules, input.Path)
			}
		}
		p.current = p.current.withModules(modules)
		p.current.Inputs = slices.DeleteFunc(p.current.Inputs, outdated)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.manifest.Inputs, s.inputs = p.current.Inputs, JoinStore(s.dir, p.current).inputs
		return p.writeManifest()
	})
	return runs, err
}

// repair publishes, and leaves only runs that are whole.
func (p *publisher) repair() error {
	interrupted := !gone(p.work(journalFile))
	if _, err := p.mend(nil); err != nil {
		return err
	}
	err := p.publish()
	if isDamage(err) && !gone(p.work(journalFile)) {
		// What the publication has written so far is taken out again below.
		p.note(fmt.Sprintf("%v\nThe runs that were on their way into the tables are done again.", err))
		var j journal
		_ = readJSON(p.work(journalFile), &j)
		for _, name := range append(j.Batches, journalFile) {
			if err := p.remove(p.work(name)); err != nil {
				return err
			}
		}
		if _, err = p.mend(nil); err == nil {
			err = p.publish()
		}
	}
	if err == nil && interrupted {
		_, err = p.mend(nil)
	}
	return err
}

func isDamage(err error) bool {
	return errors.Is(err, columnar.ErrDamaged) || errors.Is(err, fs.ErrNotExist)
}

// mend removes the runs that are lost or outdated. They leave the table runs first, so
// if it is cut short, the next survey finds their other rows astray.
func (p *publisher) mend(outdated func(Input) bool) (*Survey, error) {
	v, err := JoinStore(p.dir, p.current).survey(outdated, func() bool { return !gone(p.work(journalFile)) })
	if err != nil {
		return nil, err
	}
	if v.Faults != nil {
		p.note(v.String())
	}
	if v.unlisted != nil {
		if err := p.writeList("", v.unlisted); err != nil {
			return nil, err
		}
	}
	if v.Faults == nil && v.Outdated == 0 && !v.strays {
		return v, nil
	}
	keep := func(id string) bool {
		r := v.runs[id]
		return r == nil && !v.strays || r != nil && !r.lost && !r.outdated && (r.published || !v.strays)
	}
	if err := p.restoreRuns(v, keep); err != nil {
		return nil, err
	}
	for _, file := range v.unreadable {
		if err := p.setAside(file); err != nil {
			return nil, err
		}
	}
	var files []string
	for file := range v.files {
		if !isTableFile(file) {
			continue
		}
		// A file of which no run is known may be all that is left of them.
		if v.strays && v.knowsNoRun(file) {
			if err := p.setAside(file); err != nil {
				return nil, err
			}
		}
		files = append(files, filepath.Join(p.dir, file))
	}
	for _, file := range append(files, listFiles(p.dir)...) {
		if err := p.purge(file, keep); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func (v *Survey) knowsNoRun(file string) bool {
	sizes, _ := sizesIn(filepath.Join(v.store.dir, file))
	return len(sizes) > 0 && !slices.ContainsFunc(slices.Collect(maps.Keys(sizes)), func(id string) bool { return v.runs[id] != nil })
}

// restoreRuns leaves a sound table runs with the runs to keep, and no older account of them.
func (p *publisher) restoreRuns(v *Survey, keep func(string) bool) error {
	file, leading := filepath.Join(p.dir, runsPath), p.current.Sweep.runsColumns()
	if i := slices.Index(v.unreadable, runsPath); i >= 0 {
		if err := p.setAside(runsPath); err != nil {
			return err
		}
		v.unreadable = slices.Delete(v.unreadable, i, i+1)
	}
	// The metrics of lost runs are sound, and doing those again may take weeks, or never happen.
	if v.Lost > 0 && v.runsFile != "" {
		if err := p.replace(p.aside(runsPath), copying(v.runsFile)); err != nil {
			return err
		}
	}
	if v.Outdated > 0 && v.runsFile != "" {
		if err := p.keepReplaced(v.runsFile); err != nil {
			return err
		}
	}
	fill := merging(runsTable, leading, nil)
	if v.runsFile != "" {
		unused, err := unusedColumns(v.runsFile, keep)
		if err != nil {
			return err
		}
		fill = merging(runsTable, leading, []source{{path: v.runsFile, keep: keep, without: unused}})
	}
	if err := p.remove(filepath.Join(p.dir, summaryFile)); err != nil {
		return err
	}
	if err := p.replace(file, fill); err != nil {
		return err
	}
	return p.replace(filepath.Join(p.dir, spareRuns), copying(file))
}

// keepReplaced keeps the metrics of outdated runs and the modules that gave them, since
// the edit may turn out to be for the worse.
func (p *publisher) keepReplaced(runsFile string) error {
	var dir string
	for n := 1; dir == "" || !gone(dir); n++ {
		dir = filepath.Join(p.dir, replacedDir, strconv.Itoa(n))
	}
	if err := p.replace(filepath.Join(dir, "runs.parquet"), copying(runsFile)); err != nil {
		return err
	}
	return p.replace(filepath.Join(dir, "manifest.old.json"), p.current.encode)
}

func (p *publisher) setAside(file string) error {
	if from := filepath.Join(p.dir, file); !gone(from) {
		return p.place(from, p.aside(file))
	}
	return nil
}

// aside returns a new path for a file of the folder, which no reader's pattern matches.
func (p *publisher) aside(file string) string {
	return filepath.Join(p.dir, damagedDir, file+"."+rand.Text()[:6])
}

// purge takes the rows of other runs out of a file, and removes one that is then empty.
func (p *publisher) purge(file string, keep func(string) bool) error {
	sizes, err := sizesIn(file)
	if isDamage(err) {
		return nil // a survey names it
	} else if err != nil {
		return err
	}
	before := len(sizes)
	switch maps.DeleteFunc(sizes, func(id string, _ int64) bool { return !keep(id) }); len(sizes) {
	case before:
		return nil
	case 0:
		err := p.remove(file)
		_ = os.Remove(filepath.Dir(file)) // if that was its last file
		return err
	}
	table, s := filepath.Base(filepath.Dir(file)), source{path: file, keep: keep}
	var columns []record.Column
	if filepath.Base(file) == partFile && table != LogTable {
		s.without, err = unusedColumns(file, keep)
	} else {
		columns, err = columnsIn(file)
	}
	if err != nil {
		return err
	}
	return p.replace(file, merging(table, columns, []source{s}))
}

// unusedColumns names those that have values, but none in the runs to keep.
func unusedColumns(file string, keep func(string) bool) (names []string, err error) {
	kept := map[string]bool{}
	err = scanFile(file, func(schema record.Schema, batch record.Batch) error {
		for row, id := range batch.Vectors[idColumn].Strings {
			stays := keep(id)
			for c, column := range schema.Columns {
				if !batch.Vectors[c].Null[row] && !kept[column.Name] {
					kept[column.Name] = stays
				}
			}
		}
		return nil
	})
	maps.DeleteFunc(kept, func(_ string, used bool) bool { return used })
	return slices.Collect(maps.Keys(kept)), err
}

// writeManifest writes the spare copy first, which is so never the older.
func (p *publisher) writeManifest() error {
	if err := p.replace(filepath.Join(p.dir, spareManifest), p.current.encode); err != nil {
		return err
	}
	return p.replace(filepath.Join(p.dir, manifestFile), p.current.encode)
}

// recoverManifest reads a sweep's manifest or, if that is missing or damaged, its spare
// copy, and then also says what is wrong.
func recoverManifest(dir string) (m Manifest, fault, err error) {
	m, err = ReadSweepManifest(dir)
	if err == nil || !errors.Is(err, columnar.ErrDamaged) && HoldsSweep(dir) {
		return m, nil, err
	}
	spare, spareErr := readManifestFile(dir, spareManifest)
	if spareErr != nil || checkDesign(dir, spare.Manifest) != nil {
		return m, nil, err
	}
	if !HoldsSweep(dir) {
		err = errors.New(filepath.Join(dir, manifestFile) + " is missing")
	}
	return spare.Manifest, err, nil
}

func copying(path string) func(io.Writer) error {
	return func(out io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		_, err = io.Copy(out, file)
		return err
	}
}
