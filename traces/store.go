package traces

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/airtime/airtime/traces/internal/lease"
)

var sweepID = regexp.MustCompile(`^[a-z0-9]+$`)

// Store adds runs to a sweep's folder. Any number of processes may do so at once.
//
// Runs gather in a batch, which Commit makes durable with one rename and without
// a lock. Publish, under a lease, moves committed batches into the tables.
type Store struct {
	dir      string
	manifest Manifest

	mu     sync.Mutex
	open   *batch
	inputs map[string]Input
	err    error // why nothing more can be added
	notes  []string
}

// HoldsSweep reports whether a sweep has been started in dir.
func HoldsSweep(dir string) bool { return !gone(filepath.Join(dir, manifestFile)) }

// JoinStore opens the sweep that m, with its ID, describes. It changes nothing.
func JoinStore(dir string, m Manifest) *Store {
	s := &Store{dir: dir, manifest: m, inputs: map[string]Input{}}
	for _, input := range m.Inputs {
		s.inputs[input.Path] = input
	}
	return s
}

// OpenStore starts a sweep in dir, or gives the sweep there a new design. Decide
// gets the manifest that is there, or nil, and returns the one to put in its
// place. The ID, the inputs and the spelling of values are carried over. Unless
// decide refuses, runs that lack a part are removed, as Notes then tells.
func OpenStore(ctx context.Context, dir string, decide func(old *Manifest) (Manifest, error)) (*Store, error) {
	s := &Store{dir: dir}
	if err := s.makeFolder(); err != nil {
		return nil, err
	}
	l, err := lease.Acquire(ctx, filepath.Join(dir, sweepDir, publishLease), true)
	if err != nil {
		return nil, s.failure(err)
	}
	defer l.Release()
	p := &publisher{Store: s, lease: l}
	old, fault, err := s.readOld()
	if err != nil {
		return nil, err
	}
	m, err := decide(old)
	if err != nil {
		return nil, err
	}
	if m.Sweep.ID = strings.ToLower(rand.Text()[:12]); old != nil {
		if err := p.reopen(fault, m.Sweep); err != nil {
			return nil, s.failure(err)
		}
		m.Sweep.ID, m.Inputs, m.Sweep.Modules = old.Sweep.ID, p.current.Inputs, p.current.Sweep.Modules
	}
	opened := JoinStore(dir, m)
	opened.notes = s.notes
	return opened, s.failure((&publisher{opened, l, m}).begin(old))
}

// Notes returns what the store has repaired or refused since the last call, for the user.
func (s *Store) Notes() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	notes := s.notes
	s.notes = nil
	return notes
}

func (s *Store) note(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

func (s *Store) makeFolder() error {
	entries, err := os.ReadDir(s.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot use the folder %s: %w", s.dir, cause(err))
	}
	if _, _, err := recoverManifest(s.dir); err != nil && HoldsSweep(s.dir) {
		return err
	} else if err != nil && len(entries) > 0 && gone(filepath.Join(s.dir, sweepDir)) {
		return fmt.Errorf("%s %w and is not empty (it holds %q); choose a new or empty folder", s.dir, ErrExists, entries[0].Name())
	}
	return s.failure(os.MkdirAll(filepath.Join(s.dir, sweepDir), 0o777))
}

// Manifest returns the manifest that the store was opened with.
func (s *Store) Manifest() Manifest { return s.manifest }

// Settled reports whether every committed run is published and summarized.
func (s *Store) Settled() bool {
	names, _ := s.committed()
	return len(names) == 0 && !gone(filepath.Join(s.dir, summaryFile))
}

// Read returns the sweep's runs, with those that are committed but not published.
func (s *Store) Read() (*Sweep, error) {
	pending, err := s.pendingRuns()
	if err != nil {
		return nil, err
	}
	return readSweep(s.dir, s.manifest, pending)
}

// pendingRuns returns the files of runs in committed batches.
func (s *Store) pendingRuns() (pending []string, err error) {
	names, err := s.committed()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, name := range names {
		index, err := readIndex(s.work(name))
		if err != nil && !gone(s.work(name)) {
			return nil, err
		}
		for _, p := range index.Pieces {
			if p.Table == runsTable {
				pending = append(pending, p.path)
			}
		}
	}
	return pending, nil
}

func (s *Store) committed() ([]string, error) {
	entries, err := os.ReadDir(s.work(""))
	var names []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), batchPrefix) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// Commit makes the runs that have finished so far durable.
func (s *Store) Commit() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.commit()
}

func (s *Store) commit() error {
	if s.open != nil {
		s.stop(s.open.commit())
		s.open = nil
	}
	return s.err
}

// stop refuses further runs unless err is nil. The caller holds s.mu.
func (s *Store) stop(err error) {
	if s.err == nil {
		s.err = s.failure(err)
	}
}

// removeLitter deletes what dead processes were writing.
func (s *Store) removeLitter() {
	for _, dir := range []string{filepath.Join(s.dir, sweepDir), s.work("")} {
		entries, _ := os.ReadDir(dir)
		for _, entry := range slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !lease.Dead(e.Name()) }) {
			_ = os.RemoveAll(filepath.Join(dir, entry.Name()))
		}
	}
}

// work names a file of the store's own. The path has the ID in it, so that a
// process that outlives its folder cannot write into the next one.
func (s *Store) work(name string) string {
	return filepath.Join(s.dir, sweepDir, s.manifest.Sweep.ID, name)
}

// WriteError is a failure to store results, as on a full disk.
type WriteError struct {
	Dir string
	Err error
}

func (e *WriteError) Error() string {
	return fmt.Sprintf("cannot write results to %s: %v", e.Dir, e.Err)
}
func (e *WriteError) Unwrap() error { return e.Err }

func (s *Store) failure(err error) error {
	if err == nil {
		return nil
	}
	return &WriteError{s.dir, cause(err)}
}

func gone(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
