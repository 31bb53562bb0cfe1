package survey

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

// ErrRepairable marks damage to a sweep's folder that resuming the sweep repairs.
var ErrRepairable = errors.New("Restore what is named from a copy, or resume the sweep, which repairs it") //nolint:revive,staticcheck // it ends a message

// Verify names the parts of a result folder that are missing, truncated or damaged. A
// folder that holds no result passes.
func Verify(dir string) error {
	if m, fault, err := layout.RecoverManifest(dir); fault != nil {
		return fmt.Errorf("%w\n%w", fault, ErrRepairable)
	} else if err == nil {
		f, err := Take(dir, m, nil)
		if err == nil && f.Faults != nil {
			err = fmt.Errorf("%v\n%w", f, ErrRepairable)
		}
		return err
	}
	if !layout.HasManifest(dir) {
		return nil
	}
	if _, err := layout.ReadManifest(dir); err != nil {
		return err
	}
	if err := verifyRun(dir); err != nil {
		return fmt.Errorf("%w. Restore it from a copy, or run again into a new folder", err)
	}
	return nil
}

func verifyRun(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if record.CheckName(entry.Name()) != nil {
			continue
		}
		files, err := layout.TableFiles(dir, entry.Name()) // it may be a user's file, and no table
		if err == nil && files == nil && provingMetrics[entry.Name()] != "" && entry.Name() != layout.CaptureTable {
			return fmt.Errorf("%s is missing", filepath.Join(dir, entry.Name(), layout.PartFile))
		}
		for _, file := range files {
			if err := columnar.CheckFile(file); err != nil {
				return err
			}
		}
	}
	runs, err := columnar.Open(filepath.Join(dir, layout.RunsPath))
	if err != nil {
		return err
	}
	defer runs.Close()
	for _, name := range strings.Fields(runs.Note(layout.FilesNote)) {
		if file := filepath.Join(dir, name); disk.Missing(file) {
			return fmt.Errorf("%s is missing", file)
		}
	}
	return nil
}
