package traces

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// readOld returns the folder's manifest, with the inputs of the runs that a killed sweep
// committed, or nil if it has none. Fault says why the spare copy was read.
func (s *Store) readOld() (old *Manifest, fault, err error) {
	if s.manifest, fault, err = recoverManifest(s.dir); err != nil && HoldsSweep(s.dir) {
		return nil, nil, err
	} else if err != nil {
		// A sweep that was killed as it began has only an empty table runs.
		if sizes, _ := sizesIn(filepath.Join(s.dir, runsPath)); len(sizes) > 0 {
			return nil, nil, fmt.Errorf("%s has runs but no %s; restore that from a copy, or choose another folder", s.dir, manifestFile)
		}
		return nil, nil, nil
	}
	m, inputs := s.manifest, JoinStore(s.dir, s.manifest).inputs
	names, _ := s.committed()
	for _, name := range names {
		index, _ := readIndex(s.work(name))
		_ = mergeInputs(inputs, index.Inputs) // publishing drops such a batch
	}
	m.Inputs = byPath(inputs)
	return &m, fault, nil
}

// reopen readies a folder for more runs, and has a new design spell values as it does.
func (p *publisher) reopen(fault error, next *Design) error {
	p.current = p.manifest
	if err := os.MkdirAll(p.work(""), 0o777); err != nil {
		return err
	}
	p.removeLitter()
	if fault != nil {
		p.note(fmt.Sprintf("%v\nIt is restored from its spare copy.", fault))
		if err := errors.Join(p.setAside(manifestFile), p.writeManifest()); err != nil {
			return err
		}
	}
	if err := p.repair(); err != nil {
		return err
	}
	spelt, old := newSpellings(next.Params), *p.current.Sweep
	if err := scanRuns(p.dir, spelt.respellRows); err != nil {
		return err
	}
	if slices.Equal(paramNames(old.Params), paramNames(next.Params)) {
		spelt.respell(&old) // runs of it may be under way elsewhere
	}
	spelt.respell(next)
	return nil
}
