package survey

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/lease"
)

// Take looks for damage, and for runs that read an input for which outdated, unless
// it is nil, is true. It can be done while a sweep goes on.
func Take(dir string, m layout.Manifest, outdated func(layout.Input) bool) (*Findings, error) {
	for tries := 1; ; tries++ {
		before, _ := os.Stat(filepath.Join(dir, layout.RunsPath))
		busy := func() bool {
			now, _ := os.Stat(filepath.Join(dir, layout.RunsPath))
			return before != nil && now != nil && (before.Size() != now.Size() || !before.ModTime().Equal(now.ModTime()))
		}
		// Rows arrive before their run, so strays mean nothing while some are on their way.
		f, err := take(dir, m, outdated, func() bool {
			return hasJournal(dir, m) || lease.Held(layout.PublishLease(dir)) || busy()
		})
		if err == nil && f.Faults == nil || !busy() || tries == 3 {
			return f, err
		}
	}
}

// TakeUnderLease is Take for the holder of the lease, whose folder no one else can change.
func TakeUnderLease(dir string, m layout.Manifest, outdated func(layout.Input) bool) (*Findings, error) {
	return take(dir, m, outdated, func() bool { return hasJournal(dir, m) })
}

func hasJournal(dir string, m layout.Manifest) bool {
	return !disk.Missing(filepath.Join(layout.WorkDir(dir, m), layout.JournalFile))
}

func take(dir string, m layout.Manifest, outdated func(layout.Input) bool, publishing func() bool) (*Findings, error) {
	f := &Findings{Survey: Survey{dir: dir, manifest: m, runs: map[string]*run{}}, files: map[string]*listing{}}
	if err := f.readRuns(); err != nil {
		return nil, err
	}
	unknown, err := f.readInventory()
	if err != nil {
		return nil, err
	}
	old := f.newUnlisted()
	paths, err := f.paths(old != nil)
	if err != nil {
		return nil, err
	}
	var strays []string
	for _, path := range paths {
		if found, err := f.compare(path, old); err != nil {
			return nil, err
		} else if found {
			strays = append(strays, path)
		}
	}
	if err := old.finish(); err != nil {
		return nil, err
	}
	f.Strays = (unknown > 0 || strays != nil) && !publishing()
	if f.Strays {
		f.Runs, f.Lost = unknown, unknown
	}
	if f.Strays && f.runsFile == filepath.Join(dir, layout.RunsPath) {
		f.fault(layout.RunsPath, "lacks runs that %s has", filepath.Join(dir, append(strays, layout.InventoryDir)[0]))
	}
	if err := columnar.CheckFile(filepath.Join(dir, layout.SummaryFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		if err := f.noteDamage(layout.SummaryFile, err); err != nil {
			return nil, err
		}
	}
	f.count(outdated)
	return f, nil
}

func (f *Findings) fault(path, format string, args ...any) {
	f.Faults = append(f.Faults, filepath.Join(f.dir, path)+" "+fmt.Sprintf(format, args...))
}

// noteDamage notes a file that is missing or damaged. It returns any other error, such as a
// lack of permission, which doing runs again would not cure.
func (f *Findings) noteDamage(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		f.fault(path, "is missing")
	case errors.Is(err, columnar.ErrDamaged):
		f.Faults, f.Unreadable = append(f.Faults, err.Error()), append(f.Unreadable, path)
	default:
		return err
	}
	return nil
}

func (f *Findings) readRuns() error {
	// Listing the directory makes an NFS client notice that the file was replaced.
	_, _ = layout.TableFiles(f.dir, layout.RunsTable)
	for _, path := range []string{layout.RunsPath, layout.SpareRuns} {
		file := filepath.Join(f.dir, path)
		err := columnar.CheckFile(file)
		if err == nil {
			err = columnar.ScanFile(file, layout.EachRun(func(id string, ok bool) { f.runs[id] = &run{id: id, ok: ok, published: true} }))
		}
		if err == nil {
			f.runsFile = file
			return nil
		}
		clear(f.runs)
		if path == layout.RunsPath {
			if err := f.noteDamage(path, err); err != nil {
				return err
			}
		}
	}
	return nil
}

// readInventory notes the files and inputs of each run, and counts the listed runs that the
// table runs lacks.
func (f *Findings) readInventory() (unknown int, err error) {
	for _, file := range inventory.Lists(f.dir) {
		err := inventory.ReadList(file, func(e inventory.Entry) {
			r := f.runs[e.RunID]
			if e.SHA256 == "" && e.Path != layout.RunsPath && f.files[e.Path] == nil {
				f.files[e.Path] = new(listing)
			}
			switch {
			case r == nil && e.Path == layout.RunsPath:
				unknown++
			case r == nil:
			case e.SHA256 != "":
				r.inputs = append(r.inputs, layout.Input{Path: e.Path, SHA256: e.SHA256, Bytes: e.Size})
			case e.Path == layout.RunsPath:
				r.listings++
				if r.listings > 1 {
					f.fault(layout.InventoryDir, "lists the run %s twice", r.id)
					r.lost = true
				}
			default:
				l := f.files[e.Path]
				l.runs, l.sizes, l.modified = append(l.runs, r), append(l.sizes, e.Size), max(l.modified, e.Modified)
			}
		})
		if err != nil && !disk.Missing(file) {
			if err := f.noteDamage(path.Join(layout.InventoryDir, filepath.Base(file)), err); err != nil {
				return 0, err
			}
		}
	}
	return unknown, nil
}

func (f *Findings) count(outdated func(layout.Input) bool) {
	isOutdated := func(inputs []layout.Input) bool { return outdated != nil && slices.ContainsFunc(inputs, outdated) }
	names, _ := batch.Committed(f.work(""))
	for _, name := range names {
		index, err := batch.ReadIndex(f.work(name))
		for _, p := range index.Pieces {
			if p.Table == layout.RunsTable && err == nil {
				err = columnar.ScanFile(p.Path, layout.EachRun(func(id string, ok bool) {
					if f.runs[id] == nil {
						f.runs[id] = &run{id: id, ok: ok, inputs: index.ReadBy(id)}
					}
				}))
			}
		}
		if err != nil && !disk.Missing(f.work(name)) {
			f.Faults = append(f.Faults, err.Error())
		}
	}
	for _, r := range f.runs {
		f.Runs++
		if r.lost {
			f.Lost++
		}
		r.outdated = isOutdated(r.inputs)
		if r.outdated {
			f.Outdated++
		}
	}
}
