package traces

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/lease"
)

// ClaimSweep keeps others from doing the same part of a sweep in dir until release
// is called. That only saves work: runs that are done twice are stored once.
func ClaimSweep(ctx context.Context, dir, part string) (release func(), err error) {
	s := &Store{dir: dir}
	if err := s.makeFolder(); err != nil {
		return nil, err
	}
	l, err := lease.Acquire(ctx, filepath.Join(dir, sweepDir, "claim-"+part), false)
	if errors.Is(err, lease.ErrHeld) {
		return nil, fmt.Errorf("another sweep is running in %s; wait for it, or share the work with --shard", dir)
	} else if err != nil {
		return nil, s.failure(err)
	}
	return l.Release, nil
}

// CheckIdle returns an error if a sweep, or a shard of one, is running in dir. Unlike
// Claimed it trusts no clock, and so may take a while.
func CheckIdle(ctx context.Context, dir string) error {
	entries, _ := os.ReadDir(filepath.Join(dir, sweepDir))
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), "claim-") {
			continue
		}
		l, err := lease.Acquire(ctx, filepath.Join(dir, sweepDir, e.Name()), false)
		if errors.Is(err, lease.ErrHeld) {
			return fmt.Errorf("another sweep is running in %s (part: %s); stop it, or wait for it", dir, strings.TrimPrefix(e.Name(), "claim-"))
		} else if err != nil {
			return (&Store{dir: dir}).failure(err)
		}
		l.Release()
	}
	return nil
}

// Claimed reports whether a process seems to be at work, by this machine's clock.
func (s *Store) Claimed() bool {
	entries, _ := os.ReadDir(filepath.Join(s.dir, sweepDir))
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return strings.HasPrefix(e.Name(), "claim-") && lease.Held(filepath.Join(s.dir, sweepDir, e.Name()))
	})
}
