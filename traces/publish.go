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
	"reflect"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/lease"
)

const (
	publishLease = "publish"
	journalFile  = "journal.json"
)

// publisher changes the visible part of a sweep's folder. It holds the lease.
type publisher struct {
	*Store
	lease   *lease.Lease
	current Manifest // as on the disk, where another command may have replaced ours
}

// journal names the batches that are being published. If the publisher dies, the
// next one repeats its work with exactly these, and so reaches the same files.
type journal struct {
	Name    string
	Batches []string
}

// Publish moves all committed runs into the tables, whoever committed them.
func (s *Store) Publish(ctx context.Context) error {
	return s.withLease(ctx, func(*publisher) error { return nil })
}

// Forget publishes, and then removes failed runs, so that they are missing again.
func (s *Store) Forget(ctx context.Context, runIDs []string) error {
	return s.withLease(ctx, func(p *publisher) error {
		e, err := p.newEdition("")
		if err != nil {
			return err
		}
		for _, id := range runIDs {
			if ok, present := e.staying[id]; present && !ok {
				e.drop(id)
			}
		}
		return e.write()
	})
}

// Summarize publishes, and then writes summary.parquet.
func (s *Store) Summarize(ctx context.Context) error {
	return s.withLease(ctx, func(p *publisher) error {
		sweep, err := readSweep(s.dir, p.current, nil)
		if err != nil {
			return err
		}
		if err := p.replace(filepath.Join(s.dir, spareRuns), copying(filepath.Join(s.dir, runsPath))); err != nil {
			return err
		}
		return p.replace(filepath.Join(s.dir, summaryFile), sweep.writeSummary)
	})
}

func (s *Store) withLease(ctx context.Context, then func(*publisher) error) error {
	l, err := lease.Acquire(ctx, filepath.Join(s.dir, sweepDir, publishLease), true)
	if err != nil {
		return s.failure(err)
	}
	defer l.Release()
	p := &publisher{Store: s, lease: l}
	if p.current, err = ReadSweepManifest(s.dir); err != nil {
		return s.failure(err)
	}
	if p.current.Sweep.ID != s.manifest.Sweep.ID {
		return s.failure(errors.New("another sweep has taken its place"))
	}
	s.removeLitter()
	if err := p.publish(); err != nil {
		return s.failure(err)
	}
	return s.failure(then(p))
}

// replace puts a whole file at path, in one step.
func (p *publisher) replace(path string, fill func(io.Writer) error) error {
	staged := p.lease.Path("staged")
	if err := writeFile(staged, fill); err != nil {
		return err
	}
	return p.place(staged, path)
}

func (p *publisher) place(from, to string) error {
	if dir := filepath.Dir(to); gone(dir) {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
		if err := syncDir(filepath.Dir(dir)); err != nil {
			return err
		}
	}
	return move(from, to)
}

// remove takes a file or directory away in one step, if the lease is still held.
func (p *publisher) remove(path string) error {
	if gone(path) {
		return nil
	}
	aside := p.lease.Path(rand.Text())
	return errors.Join(os.Rename(path, aside), os.RemoveAll(aside))
}

// begin writes the manifest of a new design. A new folder first gets an empty
// table runs, so that queries work from the start.
func (p *publisher) begin(old *Manifest) error {
	if err := os.MkdirAll(p.work(""), 0o777); err != nil {
		return err
	}
	if old == nil {
		if err := p.replace(filepath.Join(p.dir, runsTable, partFile), merging(runsTable, p.current.Sweep.runsColumns(), nil)); err != nil {
			return err
		}
	} else if reflect.DeepEqual(old.Sweep, p.current.Sweep) {
		return nil
	}
	if err := p.remove(filepath.Join(p.dir, summaryFile)); err != nil {
		return err
	}
	return p.writeManifest()
}

func (p *publisher) publish() error {
	// Listing first also makes an NFS client notice a new journal.
	if _, err := p.committed(); err != nil {
		return err
	}
	var j journal
	if err := readJSON(p.work(journalFile), &j); err == nil {
		if err := p.apply(j); err != nil {
			return err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	names, err := p.admit()
	if err != nil || len(names) == 0 {
		return err
	}
	j = journal{strings.ToLower(rand.Text()[:12]), names}
	if err := p.replace(p.work(journalFile), asJSON(j)); err != nil {
		return err
	}
	return p.apply(j)
}

// admit returns the committed batches, and adds their inputs to the manifest. It
// deletes a batch that is damaged or saw another version of an input; its runs are then missing.
func (p *publisher) admit() (admitted []string, err error) {
	names, err := p.committed()
	if err != nil {
		return nil, err
	}
	inputs, modules := JoinStore(p.dir, p.current).inputs, map[string]string{}
	maps.Copy(modules, p.current.Sweep.Modules)
	for _, name := range names {
		index, err := readIndex(p.work(name))
		if err == nil {
			err = index.check()
		}
		if err == nil {
			err = mergeInputs(inputs, index.Inputs)
		}
		switch {
		case err == nil:
			admitted = append(admitted, name)
			maps.Copy(modules, index.Modules)
			continue
		case isDamage(err):
			p.note(fmt.Sprintf("%v\nThe runs that it held are done again.", err))
		case errors.Is(err, errInputChanged):
			p.note(fmt.Sprintf("%v\nRuns that read another version than the folder's are left out.", err))
		default:
			return nil, err
		}
		if err := p.remove(p.work(name)); err != nil {
			return nil, err
		}
	}
	if len(inputs) == len(p.current.Inputs) && len(modules) == len(p.current.Sweep.Modules) {
		return admitted, nil
	}
	p.current = p.current.withModules(modules)
	p.current.Inputs = byPath(inputs)
	return admitted, p.writeManifest()
}

func byPath(inputs map[string]Input) []Input {
	return slices.SortedFunc(maps.Values(inputs), func(a, b Input) int { return strings.Compare(a.Path, b.Path) })
}

func (p *publisher) apply(j journal) error {
	e, err := p.newEdition(j.Name)
	if err != nil {
		return err
	}
	for _, name := range j.Batches {
		// Batches go only after all their runs are published.
		if gone(p.work(name)) {
			continue
		}
		if err := e.include(name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if err := e.write(); err != nil {
		return err
	}
	for _, name := range append(j.Batches, journalFile) {
		if err := p.remove(p.work(name)); err != nil {
			return err
		}
	}
	return syncDir(p.work(""))
}
