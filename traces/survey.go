package traces

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/lease"
)

// checkedBytes is how much of a folder is always compared with its checksums. Beyond
// that, only files that have been touched since they were written are.
const checkedBytes = 1 << 30

// Survey is a comparison of a sweep's folder with its inventory.
type Survey struct {
	// Faults names each part that is missing or damaged.
	Faults []string
	// Runs counts all that the folder has. Lost are those that lack a part, and
	// Outdated those that read an outdated input.
	Runs, Lost, Outdated int

	store      *Store
	runsFile   string // the table runs or its spare copy; empty if neither is sound
	runs       map[string]*surveyed
	files      map[string]*listed // by path within the folder
	unreadable []string
	strays     bool    // some rows belong to no run
	unlisted   []entry // what the inventory lacks
	checked    int64
}

type surveyed struct {
	id             string
	ok, published  bool
	lost, outdated bool
	listings       int
	inputs         []Input
}

// listed is what the inventory says of a file.
type listed struct {
	runs     []*surveyed
	sizes    []int64
	modified int64
}

// Survey looks for damage, and for runs that read an input for which outdated, unless
// it is nil, is true. It changes nothing, and can be done while a sweep goes on.
func (s *Store) Survey(outdated func(Input) bool) (*Survey, error) {
	for tries := 1; ; tries++ {
		before, _ := os.Stat(filepath.Join(s.dir, runsPath))
		busy := func() bool {
			now, _ := os.Stat(filepath.Join(s.dir, runsPath))
			return before != nil && now != nil && (before.Size() != now.Size() || !before.ModTime().Equal(now.ModTime()))
		}
		// Rows arrive before their run, so strays mean nothing while some are on their way.
		v, err := s.survey(outdated, func() bool {
			return !gone(s.work(journalFile)) || lease.Held(filepath.Join(s.dir, sweepDir, publishLease)) || busy()
		})
		if err == nil && v.Faults == nil || !busy() || tries == 3 {
			return v, err
		}
	}
}

func (s *Store) survey(outdated func(Input) bool, publishing func() bool) (*Survey, error) {
	v := &Survey{store: s, runs: map[string]*surveyed{}, files: map[string]*listed{}}
	if err := v.readRuns(); err != nil {
		return nil, err
	}
	forgotten, err := v.readInventory()
	if err != nil {
		return nil, err
	}
	old := v.newUnlisted()
	paths, err := v.paths(old != nil)
	if err != nil {
		return nil, err
	}
	var strays []string
	for _, path := range paths {
		if found, err := v.compare(path, old); err != nil {
			return nil, err
		} else if found {
			strays = append(strays, path)
		}
	}
	if err := old.finish(); err != nil {
		return nil, err
	}
	if v.strays = (forgotten > 0 || strays != nil) && !publishing(); v.strays {
		v.Runs, v.Lost = forgotten, forgotten
	}
	if v.strays && v.runsFile == filepath.Join(s.dir, runsPath) {
		v.fault(runsPath, "lacks runs that %s has", filepath.Join(s.dir, append(strays, inventoryDir)[0]))
	}
	if err := checkFile(filepath.Join(s.dir, summaryFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		if err := v.blame(summaryFile, err); err != nil {
			return nil, err
		}
	}
	v.count(outdated)
	return v, nil
}

func (v *Survey) fault(path, format string, args ...any) {
	v.Faults = append(v.Faults, filepath.Join(v.store.dir, path)+" "+fmt.Sprintf(format, args...))
}

// blame notes a file that is missing or damaged. It returns any other error, such as a
// lack of permission, which doing runs again would not cure.
func (v *Survey) blame(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		v.fault(path, "is missing")
	case errors.Is(err, columnar.ErrDamaged):
		v.Faults, v.unreadable = append(v.Faults, err.Error()), append(v.unreadable, path)
	default:
		return err
	}
	return nil
}

func (v *Survey) readRuns() error {
	// Listing the directory makes an NFS client notice that the file was replaced.
	_, _ = tableFiles(v.store.dir, runsTable)
	for _, path := range []string{runsPath, spareRuns} {
		file := filepath.Join(v.store.dir, path)
		err := checkFile(file)
		if err == nil {
			err = scanFile(file, eachRun(func(id string, ok bool) { v.runs[id] = &surveyed{id: id, ok: ok, published: true} }))
		}
		if err == nil {
			v.runsFile = file
			return nil
		}
		if clear(v.runs); path == runsPath {
			if err := v.blame(path, err); err != nil {
				return err
			}
		}
	}
	return nil
}

// readInventory counts the runs that it lists and that the table runs lacks.
func (v *Survey) readInventory() (forgotten int, err error) {
	for _, file := range listFiles(v.store.dir) {
		err := readList(file, func(e entry) {
			r := v.runs[e.run]
			if e.sha256 == "" && e.path != runsPath && v.files[e.path] == nil {
				v.files[e.path] = new(listed)
			}
			switch {
			case r == nil && e.path == runsPath:
				forgotten++
			case r == nil:
			case e.sha256 != "":
				r.inputs = append(r.inputs, Input{e.path, e.sha256, e.size})
			case e.path == runsPath:
				if r.listings++; r.listings > 1 {
					v.fault(inventoryDir, "lists the run %s twice", r.id)
					r.lost = true
				}
			default:
				l := v.files[e.path]
				l.runs, l.sizes, l.modified = append(l.runs, r), append(l.sizes, e.size), max(l.modified, e.modified)
			}
		})
		if err != nil && !gone(file) {
			if err := v.blame(path.Join(inventoryDir, filepath.Base(file)), err); err != nil {
				return 0, err
			}
		}
	}
	return forgotten, nil
}

func (v *Survey) count(outdated func(Input) bool) {
	isOutdated := func(inputs []Input) bool { return outdated != nil && slices.ContainsFunc(inputs, outdated) }
	names, _ := v.store.committed()
	for _, name := range names {
		index, err := readIndex(v.store.work(name))
		for _, p := range index.Pieces {
			if p.Table == runsTable && err == nil {
				err = scanFile(p.path, eachRun(func(id string, ok bool) {
					if v.runs[id] == nil {
						v.runs[id] = &surveyed{id: id, ok: ok, inputs: index.readBy(id)}
					}
				}))
			}
		}
		if err != nil && !gone(v.store.work(name)) {
			v.Faults = append(v.Faults, err.Error())
		}
	}
	for _, r := range v.runs {
		if v.Runs++; r.lost {
			v.Lost++
		}
		if r.outdated = isOutdated(r.inputs); r.outdated {
			v.Outdated++
		}
	}
}

// Remaining returns the sweep without the runs that are lost or outdated.
func (v *Survey) Remaining() (*Sweep, error) {
	a := arrange(v.store.manifest)
	a.omit = func(id string) bool { r := v.runs[id]; return r != nil && (r.lost || r.outdated) }
	pending, _ := v.store.pendingRuns()
	for _, file := range pending {
		_ = scanFile(file, a.add) // damage is among the faults
	}
	if v.runsFile != "" {
		if err := scanFile(v.runsFile, a.add); err != nil {
			return nil, err
		}
	}
	a.settle()
	return a.Sweep, nil
}

// String names the faults, and says how many runs they cost.
func (v *Survey) String() string {
	const most = 10
	lines := slices.Clone(v.Faults[:min(len(v.Faults), most)])
	if len(v.Faults) > most {
		lines = append(lines, fmt.Sprintf("and %d more parts", len(v.Faults)-most))
	}
	cost := fmt.Sprintf("Runs that must be done again: %d of %d.", v.Lost, v.Runs)
	if v.runsFile == "" {
		cost = "Without the table runs, all runs must be done again."
	}
	return strings.Join(append(lines, cost), "\n")
}
