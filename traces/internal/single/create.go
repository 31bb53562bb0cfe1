package single

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

// Create takes dir, which must be absent or empty, for a new result. Of
// several processes that try at once, one succeeds and the rest get ErrExists.
func Create(dir string) (*Folder, error) {
	if dir == "" {
		return nil, errors.New("the result folder needs a name")
	}
	f := &Folder{dir: dir, create: createOnDisk}
	err := f.lock()
	// A run that is discarded removes the directories it made, perhaps between
	// our seeing one and using it.
	for retries := 10; retries > 0 && errors.Is(err, fs.ErrNotExist); retries-- {
		err = f.lock()
	}
	if err == nil {
		return f, nil
	}
	f.removeDirs()
	if errors.Is(err, disk.ErrExists) {
		return nil, err
	}
	return nil, fmt.Errorf("cannot create the result folder %s: %w", dir, disk.Cause(err))
}

// CreateIn takes the folder parent/name-001, or the next number after the
// highest that is there. Processes that try at once get different folders.
func CreateIn(parent, name string) (*Folder, error) {
	if strings.ContainsAny(name, `/\`) {
		return nil, fmt.Errorf("the name of a result folder cannot have a slash, as %q does", name)
	}
	for n := highestNumber(parent, name) + 1; ; n++ {
		f, err := Create(filepath.Join(parent, fmt.Sprintf("%s-%03d", name, n)))
		if !errors.Is(err, disk.ErrExists) {
			return f, err
		}
	}
}

func highestNumber(parent, name string) (highest uint64) {
	// The parent may be absent; Create reports any other trouble with it.
	entries, _ := os.ReadDir(filepath.Clean(parent))
	for _, entry := range entries {
		if digits, ok := strings.CutPrefix(entry.Name(), name+"-"); ok {
			if n, err := strconv.ParseUint(digits, 10, 63); err == nil {
				highest = max(highest, n)
			}
		}
	}
	return highest
}

// lock makes DIR/.incomplete. That serves as a lock because making a
// directory is atomic on every file system, NFS included.
func (f *Folder) lock() error {
	if err := f.makeDirs(filepath.Clean(f.dir)); err != nil {
		return err
	}
	if info, err := os.Stat(f.dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s %w and is not a folder; choose another name", f.dir, disk.ErrExists)
	}
	if err := f.checkEmpty(false); err != nil {
		return err
	}
	if err := os.Mkdir(f.path(layout.IncompleteDir), 0o777); errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s %w and another run is writing to it; choose another folder", f.dir, disk.ErrExists)
	} else if err != nil {
		return err
	}
	// Another run may have come and finished since the first look.
	err := f.checkEmpty(true)
	if err != nil {
		_ = os.Remove(f.path(layout.IncompleteDir))
	}
	return err
}

// makeDirs is os.MkdirAll that notes which directories are ours.
func (f *Folder) makeDirs(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if parent := filepath.Dir(dir); parent != dir {
		if err := f.makeDirs(parent); err != nil {
			return err
		}
	}
	err := os.Mkdir(dir, 0o777)
	if err == nil {
		f.madeDirs = append(f.madeDirs, dir)
	} else if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}

func (f *Folder) checkEmpty(locked bool) error {
	entries, err := os.ReadDir(f.dir)
	if err != nil {
		return err
	}
	var names []string
	for _, entry := range entries {
		if !locked || entry.Name() != layout.IncompleteDir {
			names = append(names, entry.Name())
		}
	}
	var state string
	switch {
	case len(names) == 0:
		return nil
	case slices.Contains(names, layout.ManifestFile):
		state = "holds a result; choose another folder, or delete this one"
	case len(names) == 1 && names[0] == layout.IncompleteDir:
		state = "holds only the leftovers of a run that was killed, or is still running; " +
			"if none is running, delete " + f.path(layout.IncompleteDir)
	case slices.Contains(names, layout.IncompleteDir):
		state = "holds, among other files, the leftovers of a run that was killed, or is still running; choose another folder"
	default:
		state = fmt.Sprintf("is not empty (it holds %q); choose a new or empty folder", names[0])
	}
	return fmt.Errorf("%s %w and %s", f.dir, disk.ErrExists, state)
}
