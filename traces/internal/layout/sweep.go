package layout

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
)

var sweepID = regexp.MustCompile(`^[a-z0-9]+$`)

// HasManifest reports whether dir has a manifest, sound or not.
func HasManifest(dir string) bool { return !disk.Missing(filepath.Join(dir, ManifestFile)) }

// SweepManifest returns a function, for disk.WriteFile, that writes a sweep's manifest.
func SweepManifest(m Manifest) func(io.Writer) error {
	return StoredManifest{m, m.Sweep.Modules}.Encode
}

// ReadSweepManifest reads only the manifest of a sweep's folder.
func ReadSweepManifest(dir string) (Manifest, error) {
	m, err := ReadManifest(dir)
	if err != nil {
		return m.Manifest, err
	}
	return m.Manifest, checkDesign(dir, m.Manifest)
}

func checkDesign(dir string, m Manifest) error {
	switch {
	case m.Sweep == nil:
		return fmt.Errorf("%s holds the result of a single run, and no sweep", dir)
	case !sweepID.MatchString(m.Sweep.ID) || len(m.Sweep.Points) == 0 || m.Sweep.Runs < 1 || m.Sweep.MaxRuns < m.Sweep.Runs ||
		slices.ContainsFunc(m.Sweep.Points, func(p []string) bool { return len(p) != len(m.Sweep.Varied) }):
		return fmt.Errorf("the design in %s of %s is damaged", ManifestFile, dir)
	}
	return nil
}

// RecoverManifest reads a sweep's manifest or, if that is missing or damaged, its spare
// copy, and then also says what is wrong.
func RecoverManifest(dir string) (m Manifest, fault, err error) {
	m, err = ReadSweepManifest(dir)
	if err == nil || !errors.Is(err, columnar.ErrDamaged) && HasManifest(dir) {
		return m, nil, err
	}
	spare, spareErr := readManifestFile(dir, SpareManifest)
	if spareErr != nil || checkDesign(dir, spare.Manifest) != nil {
		return m, nil, err
	}
	if !HasManifest(dir) {
		err = errors.New(filepath.Join(dir, ManifestFile) + " is missing")
	}
	return spare.Manifest, err, nil
}
