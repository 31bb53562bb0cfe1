package single

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

// wantTree compares everything below dir with a list of paths.
func wantTree(t *testing.T, dir string, want ...string) {
	t.Helper()
	var got []string
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		got = append(got, path)
		return err
	}))
	if !slices.Equal(got[1:], want) {
		t.Errorf("found %q, want %q", got[1:], want)
	}
}

func TestCreateRefusesWhatIsThere(t *testing.T) {
	for file, want := range map[string]string{
		"out":                   "is not a folder",
		"out/notes.txt":         `not empty (it holds "notes.txt")`,
		"out/manifest.json":     "holds a result",
		"out/.incomplete/a.tmp": "only the leftovers of a run that was killed",
	} {
		root := t.TempDir()
		path, dir := filepath.Join(root, file), filepath.Join(root, "out")
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, nil, 0o666))
		_, err := Create(dir)
		wantError(t, err, dir, want)
		if _, statErr := os.Stat(path); !errors.Is(err, disk.ErrExists) || statErr != nil {
			t.Error(file, err, statErr)
		}
	}
}

func TestCreateInUnderAFileFails(t *testing.T) {
	parent := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(parent, nil, 0o666))
	_, err := CreateIn(parent, "x")
	wantError(t, err, "cannot create", parent)
}

func TestOneRacerGetsTheFolder(t *testing.T) {
	for range 30 {
		dir := filepath.Join(t.TempDir(), "a", "out")
		errs := make([]error, 8)
		var racers sync.WaitGroup
		for i := range errs {
			racers.Go(func() {
				f, err := Create(dir)
				if err == nil {
					err = f.Commit(layout.Manifest{}, okRun)
				}
				errs[i] = err
			})
		}
		racers.Wait()
		rest := slices.DeleteFunc(errs, func(err error) bool { return errors.Is(err, disk.ErrExists) })
		if len(rest) != 1 || rest[0] != nil {
			t.Fatal(rest)
		}
		wantTree(t, dir, "manifest.json", "runs", "runs/"+layout.PartFile)
	}
}

func TestCreateInCountsOnFromTheHighest(t *testing.T) {
	parent := t.TempDir()
	for _, name := range []string{"cell-002", "cell-997", "cell-big-5000", "other-2000"} {
		check(t, os.Mkdir(filepath.Join(parent, name), 0o777))
	}
	names := make([]string, 4)
	var racers sync.WaitGroup
	for i := range names {
		racers.Go(func() {
			if f, err := CreateIn(parent, "cell"); err != nil {
				t.Error(err)
			} else {
				names[i] = filepath.Base(f.Dir())
			}
		})
	}
	racers.Wait()
	slices.Sort(names)
	if !slices.Equal(names, []string{"cell-1000", "cell-1001", "cell-998", "cell-999"}) {
		t.Error(names)
	}
	f, err := CreateIn(filepath.Join(parent, "new"), "cell")
	check(t, err)
	if f.Dir() != filepath.Join(parent, "new", "cell-001") {
		t.Error(f.Dir())
	}
}

func TestDiscardRemovesOnlyWhatItMade(t *testing.T) {
	for _, below := range []string{".", "a/b/c"} {
		root := t.TempDir()
		f, err := Create(filepath.Join(root, below))
		check(t, err)
		check(t, writeSample(f))
		f.Discard()
		wantError(t, writeSample(f), "discarded")
		wantError(t, f.Commit(layout.Manifest{}, okRun), "discarded")
		wantTree(t, root)
	}
}

func TestARunWhoseFolderWasDeletedSparesTheNextRun(t *testing.T) {
	first := newFolder(t)
	check(t, writeSample(first))
	if err := os.RemoveAll(first.Dir()); err != nil {
		t.Skip("this system cannot delete open files")
	}
	second, err := Create(first.Dir())
	check(t, err)
	check(t, writeSample(second))
	wantError(t, first.Commit(layout.Manifest{}, okRun), "cannot write results")
	check(t, second.Commit(layout.Manifest{}, okRun))
	readGeneric(t, second.Dir(), "log").mustEqual(t, sampleLog)
}
