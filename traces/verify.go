package traces

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// ErrRepairable marks damage to a sweep's folder that resuming the sweep repairs.
var ErrRepairable = errors.New("Restore what is named from a copy, or resume the sweep, which repairs it") //nolint:revive,staticcheck // it ends a message

// Verify names the parts of a result folder that are missing, truncated or damaged. A
// folder that holds no result passes.
func Verify(dir string) error {
	if m, fault, err := recoverManifest(dir); fault != nil {
		return fmt.Errorf("%w\n%w", fault, ErrRepairable)
	} else if err == nil {
		v, err := JoinStore(dir, m).Survey(nil)
		if err == nil && v.Faults != nil {
			err = fmt.Errorf("%v\n%w", v, ErrRepairable)
		}
		return err
	}
	if !HoldsSweep(dir) {
		return nil
	}
	if _, err := readManifest(dir); err != nil {
		return err
	}
	if err := verifyRun(dir); err != nil {
		return fmt.Errorf("%w. Restore it from a copy, or run again into a new folder", err)
	}
	return nil
}

// filesNote, in the table runs of a single run, lists the folder's files.
const filesNote = "airtime.files"

func verifyRun(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if record.CheckName(entry.Name()) != nil {
			continue
		}
		files, err := tableFiles(dir, entry.Name()) // it may be a user's file, and no table
		if err == nil && files == nil && witnesses[entry.Name()] != "" && entry.Name() != captureTable {
			return fmt.Errorf("%s is missing", filepath.Join(dir, entry.Name(), partFile))
		}
		for _, file := range files {
			if err := checkFile(file); err != nil {
				return err
			}
		}
	}
	runs, err := columnar.Open(filepath.Join(dir, runsPath))
	if err != nil {
		return err
	}
	defer runs.Close()
	for _, name := range strings.Fields(runs.Note(filesNote)) {
		if file := filepath.Join(dir, name); gone(file) {
			return fmt.Errorf("%s is missing", file)
		}
	}
	return nil
}

// checkFile reads all of a Parquet file.
func checkFile(path string) error {
	r, err := columnar.Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	return r.Check()
}

// columnsIn returns a file's columns, less run_id.
func columnsIn(path string) ([]record.Column, error) {
	r, err := columnar.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r.Columns[min(1, len(r.Columns)):], nil
}
