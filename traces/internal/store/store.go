package store

import (
	"context"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/lease"
	"github.com/airtime/airtime/traces/internal/results"
	"github.com/airtime/airtime/traces/internal/survey"
)

// Store is one process's way to add runs to a sweep's folder.
type Store struct {
	dir      string
	manifest layout.Manifest
	notes    *notes

	mu     sync.Mutex
	open   *batch.Writer // the runs that finished since the last commit, or nil
	inputs layout.InputSet
	err    error // why nothing more can be added
}

// Join opens the sweep that m, with its ID, describes. It changes nothing.
func Join(dir string, m layout.Manifest) *Store {
	return &Store{dir: dir, manifest: m, notes: new(notes), inputs: layout.InputsOf(m)}
}

func (s *Store) workDir() string { return layout.WorkDir(s.dir, s.manifest) }

// Manifest returns the manifest that the store was opened with.
func (s *Store) Manifest() layout.Manifest { return s.manifest }

// Notes returns what the store has repaired or refused since the last call, for the user.
func (s *Store) Notes() []string { return s.notes.take() }

// Settled reports whether every committed run is published and summarized.
func (s *Store) Settled() bool {
	names, _ := batch.Committed(s.workDir())
	return len(names) == 0 && !disk.Missing(filepath.Join(s.dir, layout.SummaryFile))
}

// Read returns the sweep's runs, with those that are committed but not published.
func (s *Store) Read() (*results.Sweep, error) {
	unpublished, err := batch.RunFiles(s.workDir())
	if err != nil {
		return nil, err
	}
	return results.ReadSweep(s.dir, s.manifest, unpublished)
}

// Survey looks for damage, and for runs that read an input for which outdated, unless
// it is nil, is true. It changes nothing, and can be done while a sweep goes on.
func (s *Store) Survey(outdated func(layout.Input) bool) (*survey.Survey, error) {
	found, err := survey.Take(s.dir, s.manifest, outdated)
	if err != nil {
		return nil, err
	}
	return &found.Survey, nil
}

// Commit makes the runs that have finished so far durable.
func (s *Store) Commit() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.commit()
}

func (s *Store) commit() error {
	if s.open != nil {
		s.stop(s.open.Commit())
		s.open = nil
	}
	return s.err
}

// stop refuses further runs unless err is nil. The caller holds s.mu.
func (s *Store) stop(err error) {
	if s.err == nil {
		s.err = disk.Failure(s.dir, err)
	}
}

// Publish moves all committed runs into the tables, whoever committed them.
func (s *Store) Publish(ctx context.Context) error {
	return s.withLease(ctx, func(*publisher) error { return nil })
}

// Forget publishes, and then removes failed runs, so that they are missing again.
func (s *Store) Forget(ctx context.Context, runIDs []string) error {
	return s.withLease(ctx, func(p *publisher) error {
		pub, err := p.newPublication("")
		if err != nil {
			return err
		}
		for _, id := range runIDs {
			if ok, present := pub.published[id]; present && !ok {
				pub.drop(id)
			}
		}
		return pub.write()
	})
}

// Summarize publishes, and then writes summary.parquet.
func (s *Store) Summarize(ctx context.Context) error {
	return s.withLease(ctx, func(p *publisher) error {
		sweep, err := results.ReadSweep(s.dir, p.current, nil)
		if err != nil {
			return err
		}
		if err := p.replace(filepath.Join(s.dir, layout.SpareRuns), disk.CopyOf(filepath.Join(s.dir, layout.RunsPath))); err != nil {
			return err
		}
		return p.replace(filepath.Join(s.dir, layout.SummaryFile), func(out io.Writer) error { return results.WriteSummary(out, sweep) })
	})
}

// Expire removes the runs that read an outdated input, so that they are missing again,
// and returns their number. Later runs may read another version of that input.
func (s *Store) Expire(ctx context.Context, outdated func(layout.Input) bool) (runs int, err error) {
	err = s.withLease(ctx, func(p *publisher) error {
		found, err := p.removeRuns(outdated)
		if err != nil {
			return err
		}
		runs = found.Outdated
		modules := maps.Clone(p.current.Sweep.Modules)
		for _, input := range p.current.Inputs {
			if outdated(input) {
				delete(modules, input.Path)
			}
		}
		p.current = withModules(p.current, modules)
		p.current.Inputs = slices.DeleteFunc(p.current.Inputs, outdated)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.manifest.Inputs, s.inputs = p.current.Inputs, layout.InputsOf(p.current)
		return p.writeManifest()
	})
	return runs, err
}

// withLease becomes the publisher, publishes, and then calls a function.
func (s *Store) withLease(ctx context.Context, then func(*publisher) error) error {
	l, err := lease.Acquire(ctx, layout.PublishLease(s.dir), true)
	if err != nil {
		return disk.Failure(s.dir, err)
	}
	defer l.Release()
	p := &publisher{dir: s.dir, lease: l, notes: s.notes}
	if p.current, err = layout.ReadSweepManifest(s.dir); err != nil {
		return disk.Failure(s.dir, err)
	}
	if p.current.Sweep.ID != s.manifest.Sweep.ID {
		return disk.Failure(s.dir, errors.New("another sweep has taken its place"))
	}
	p.removeLeftovers()
	if err := p.publish(); err != nil {
		return disk.Failure(s.dir, err)
	}
	return disk.Failure(s.dir, then(p))
}
