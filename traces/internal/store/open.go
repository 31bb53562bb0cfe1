package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/combine"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/lease"
)

// Open starts a sweep in dir, or gives the sweep there a new design. Decide gets the
// manifest that is there, or nil, and returns the one to put in its place. The ID, the
// inputs and the spelling of values are carried over. Unless decide refuses, runs that
// lack a part are removed, as Notes then tells.
func Open(ctx context.Context, dir string, decide func(old *layout.Manifest) (layout.Manifest, error)) (*Store, error) {
	if err := makeFolder(dir); err != nil {
		return nil, err
	}
	l, err := lease.Acquire(ctx, layout.PublishLease(dir), true)
	if err != nil {
		return nil, disk.Failure(dir, err)
	}
	defer l.Release()
	p := &publisher{dir: dir, lease: l, notes: new(notes)}
	old, fault, err := p.readOld()
	if err != nil {
		return nil, err
	}
	m, err := decide(old)
	if err != nil {
		return nil, err
	}
	if old == nil {
		m.Sweep.ID = randomName()
	} else {
		if err := p.reopen(fault, m.Sweep); err != nil {
			return nil, disk.Failure(dir, err)
		}
		m.Sweep.ID, m.Inputs, m.Sweep.Modules = old.Sweep.ID, p.current.Inputs, p.current.Sweep.Modules
	}
	s := Join(dir, m)
	s.notes, p.current = p.notes, m
	return s, disk.Failure(dir, p.begin(old))
}

func makeFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot use the folder %s: %w", dir, disk.Cause(err))
	}
	if _, _, err := layout.RecoverManifest(dir); err != nil && layout.HasManifest(dir) {
		return err
	} else if err != nil && len(entries) > 0 && disk.Missing(filepath.Join(dir, layout.SweepDir)) {
		return fmt.Errorf("%s %w and is not empty (it holds %q); choose a new or empty folder", dir, disk.ErrExists, entries[0].Name())
	}
	return disk.Failure(dir, os.MkdirAll(filepath.Join(dir, layout.SweepDir), 0o777))
}

// readOld reads the folder's manifest into p.current. It returns a copy that also has the
// inputs of the runs that a killed sweep committed, or nil if the folder has no manifest.
// Fault says why the spare copy was read.
func (p *publisher) readOld() (old *layout.Manifest, fault, err error) {
	p.current, fault, err = layout.RecoverManifest(p.dir)
	if err != nil && layout.HasManifest(p.dir) {
		return nil, nil, err
	} else if err != nil {
		// A sweep that was killed as it began has only an empty table runs.
		if sizes, _ := inventory.SizesIn(filepath.Join(p.dir, layout.RunsPath)); len(sizes) > 0 {
			return nil, nil, fmt.Errorf("%s has runs but no %s; restore that from a copy, or choose another folder", p.dir, layout.ManifestFile)
		}
		return nil, nil, nil
	}
	m, inputs := p.current, layout.InputsOf(p.current)
	names, _ := batch.Committed(p.work(""))
	for _, name := range names {
		index, _ := batch.ReadIndex(p.work(name))
		_ = inputs.Add(index.Inputs) // publishing drops such a batch
	}
	m.Inputs = inputs.Sorted()
	return &m, fault, nil
}

// reopen readies a folder for more runs, and respells the next design's values as the
// folder's runs spell them.
func (p *publisher) reopen(fault error, next *layout.Design) error {
	if err := os.MkdirAll(p.work(""), 0o777); err != nil {
		return err
	}
	p.removeLeftovers()
	if fault != nil {
		p.notes.add(fmt.Sprintf("%v\nIt is restored from its spare copy.", fault))
		if err := errors.Join(p.setAside(layout.ManifestFile), p.writeManifest()); err != nil {
			return err
		}
	}
	if err := p.repair(); err != nil {
		return err
	}
	spellings, old := layout.NewSpellings(next.Params), *p.current.Sweep
	if err := layout.ScanRuns(p.dir, spellings.RespellRows); err != nil {
		return err
	}
	if layout.SameParams(&old, next) {
		spellings.Respell(&old) // runs of it may be under way elsewhere
	}
	spellings.Respell(next)
	return nil
}

// begin writes the manifest of a new design. A new folder first gets an empty
// table runs, so that queries work from the start.
func (p *publisher) begin(old *layout.Manifest) error {
	if err := os.MkdirAll(p.work(""), 0o777); err != nil {
		return err
	}
	if old == nil {
		if err := p.replace(filepath.Join(p.dir, layout.RunsTable, layout.PartFile), combine.Files(layout.RunsTable, layout.ColumnsOfRuns(p.current.Sweep), nil)); err != nil {
			return err
		}
	} else if reflect.DeepEqual(old.Sweep, p.current.Sweep) {
		return nil
	}
	if err := p.remove(filepath.Join(p.dir, layout.SummaryFile)); err != nil {
		return err
	}
	return p.writeManifest()
}
