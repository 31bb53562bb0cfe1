package traces

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// Verify reads the footer of every table's files in a result folder, and reports the
// first that is truncated or damaged. A folder without a manifest passes.
func Verify(dir string) error {
	if _, err := os.Stat(filepath.Join(dir, manifestFile)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if _, err := readManifest(dir); err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if record.CheckName(entry.Name()) != nil {
			continue
		}
		files, _ := tableFiles(dir, entry.Name()) // it may be a user's file, and no table
		for _, file := range files {
			if err := verifyFile(file); err != nil {
				return fmt.Errorf("%w. Restore it from a copy, or run again into a new folder; deleting it would lose rows unnoticed", err)
			}
		}
	}
	if err := verifyFile(filepath.Join(dir, summaryTable+".parquet")); err != nil {
		return fmt.Errorf("%w. Delete it and repeat the sweep's command, which writes it anew", err)
	}
	return nil
}

// verifyFile accepts a file that is gone, since a sweep under way merges its files.
func verifyFile(path string) error {
	r, err := columnar.Open(path)
	if err == nil {
		r.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
