package single

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

var (
	errCommitted = errors.New("the result is already committed")
	errDiscarded = errors.New("the result was discarded")
)

// Folder is a result being written. End it with Commit or Discard. A folder,
// with its sinks, is for one goroutine at a time.
type Folder struct {
	dir    string
	create func(path string) (diskFile, error)

	tables   []*table
	captures []*capture
	sizes    []TableSize
	renamed  map[string]string // run ids
	modules  map[string]string

	// What Discard must undo, each in the order it was made.
	madeDirs []string
	temps    []*tempFile
	placed   []string

	err     error // why nothing more can be written
	refusal error // the first batch that a sink turned away
	ended   bool
}

// Dir returns the folder's path.
func (f *Folder) Dir() string { return f.dir }

// Discard removes all that the folder wrote, and the directories it made. It
// does nothing after a successful Commit, so it can be deferred.
func (f *Folder) Discard() {
	if f.ended {
		return
	}
	f.ended = true
	if f.err == nil {
		f.err = errDiscarded
	}
	// The manifest goes first and the lock last, so that whatever cannot be
	// removed is seen to be unfinished.
	for _, path := range slices.Backward(f.placed) {
		_ = os.Remove(path)
	}
	for _, s := range f.temps {
		// Windows cannot remove an open file.
		if s.file != nil {
			_ = s.file.Close()
		}
		_ = os.Remove(s.path)
	}
	_ = os.Remove(f.path(layout.IncompleteDir))
	f.removeDirs()
}

// removeDirs spares a directory that someone else has put something in.
func (f *Folder) removeDirs() {
	for _, dir := range slices.Backward(f.madeDirs) {
		_ = os.Remove(dir)
	}
}

// fail stops the folder unless err is nil, and returns the first such error.
func (f *Folder) fail(err error) error {
	if err == nil {
		return nil
	}
	if f.err == nil {
		f.err = fmt.Errorf("cannot write results to %s: %w", f.dir, disk.Cause(err))
	}
	return f.err
}

func (f *Folder) path(names ...string) string {
	return filepath.Join(f.dir, filepath.Join(names...))
}
