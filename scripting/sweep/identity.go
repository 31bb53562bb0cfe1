package sweep

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/airtime/airtime/traces"
)

var firstSeen = sync.OnceValues(func() (os.FileInfo, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Stat(path)
})

// executable returns a path to the very program that is running, which a build
// may since have replaced.
func executable() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil && runtime.GOOS == "linux" {
		return self, nil
	}
	first, err := firstSeen()
	if err != nil {
		return "", err
	}
	path, _ := os.Executable() // firstSeen has met any error
	if now, err := os.Stat(path); err != nil || !os.SameFile(first, now) || !now.ModTime().Equal(first.ModTime()) {
		return "", fmt.Errorf("%s changed while the sweep ran", path)
	}
	return path, nil
}

func copyExecutable(to io.Writer) error {
	path, err := executable()
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(to, file)
	return err
}

var executableHash = sync.OnceValues(func() (string, error) {
	h := sha256.New()
	err := copyExecutable(h)
	return fmt.Sprintf("%x", h.Sum(nil)), err
})

// succeed returns the sweep's manifest as the successor of an old one, which may
// be nil, or says why their results must not be mixed.
func (s *Sweep) succeed(old *traces.Manifest) (traces.Manifest, error) {
	m, design := s.manifest, *s.manifest.Sweep
	if m.Sweep = &design; old == nil {
		return m, nil
	}
	design.ID, m.Inputs = old.Sweep.ID, old.Inputs
	var changes []string
	if old.ScenarioText != m.ScenarioText {
		changes = append(changes, fmt.Sprintf("the scenario %s has changed (manifest.json has its old text)", m.Scenario))
	}
	for _, input := range old.Inputs {
		if now, err := s.scenario.Input(input.Path); err != nil {
			changes = append(changes, fmt.Sprintf("an input has changed: %v", err))
		} else if now != input {
			changes = append(changes, fmt.Sprintf("the input %s has changed", input.Path))
		}
	}
	if !slices.Equal(old.Sweep.Trace, design.Trace) {
		changes = append(changes, fmt.Sprintf("--trace has changed from %q to %q", strings.Join(old.Sweep.Trace, ","), strings.Join(design.Trace, ",")))
	}
	if old.AirtimeVersion != m.AirtimeVersion {
		changes = append(changes, fmt.Sprintf("airtime has changed from version %s to %s", old.AirtimeVersion, m.AirtimeVersion))
	}
	ways := "Undo that to resume, choose another --out, or add --restart to set the old results aside."
	binary := design.Binaries[0]
	if design.Binaries = old.Sweep.Binaries; !slices.Contains(design.Binaries, binary) {
		design.Binaries = append(slices.Clone(design.Binaries), binary)
		if !s.options.AcceptBinary {
			if changes == nil {
				ways += "\nIf you know that the new binary gives the same results, add --accept-binary."
			}
			changes = append(changes, "the airtime binary has changed")
		}
	}
	if changes != nil {
		return m, fmt.Errorf("since the results in %s were made, %s.\n%s", s.options.Dir, strings.Join(changes, ", and "), ways)
	}
	return m, nil
}

// setAside renames a sweep's folder, so that a new one can take its place.
func setAside(dir string) (string, error) {
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s.old-%d", dir, n)
		if _, err := os.Lstat(aside); errors.Is(err, os.ErrNotExist) {
			return aside, os.Rename(dir, aside)
		} else if err != nil {
			return "", err
		}
	}
}
