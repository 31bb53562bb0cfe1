package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/lease"
)

const claimPrefix = "claim-"

// Claim keeps others from doing the same part of a sweep in dir until release
// is called. That only saves work: runs that are done twice are stored once.
func Claim(ctx context.Context, dir, part string) (release func(), err error) {
	if err := makeFolder(dir); err != nil {
		return nil, err
	}
	l, err := lease.Acquire(ctx, filepath.Join(dir, layout.SweepDir, claimPrefix+part), false)
	if errors.Is(err, lease.ErrHeld) {
		return nil, fmt.Errorf("another sweep is running in %s; wait for it, or share the work with --shard", dir)
	} else if err != nil {
		return nil, disk.Failure(dir, err)
	}
	return l.Release, nil
}

// CheckIdle returns an error if a sweep, or a shard of one, is running in dir. Unlike
// Claimed it trusts no clock, and so may take a while.
func CheckIdle(ctx context.Context, dir string) error {
	entries, _ := os.ReadDir(filepath.Join(dir, layout.SweepDir))
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), claimPrefix) {
			continue
		}
		l, err := lease.Acquire(ctx, filepath.Join(dir, layout.SweepDir, e.Name()), false)
		if errors.Is(err, lease.ErrHeld) {
			return fmt.Errorf("another sweep is running in %s (part: %s); stop it, or wait for it", dir, strings.TrimPrefix(e.Name(), claimPrefix))
		} else if err != nil {
			return disk.Failure(dir, err)
		}
		l.Release()
	}
	return nil
}

// Claimed reports whether a process seems to be at work, by this machine's clock.
func (s *Store) Claimed() bool {
	entries, _ := os.ReadDir(filepath.Join(s.dir, layout.SweepDir))
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return strings.HasPrefix(e.Name(), claimPrefix) && lease.Held(filepath.Join(s.dir, layout.SweepDir, e.Name()))
	})
}
