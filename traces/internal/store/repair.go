package store

import (
	"crypto/rand"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/airtime/airtime/traces/internal/combine"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/inventory"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/survey"
)

// repair publishes, and leaves only runs that are whole.
func (p *publisher) repair() error {
	interrupted := !disk.Missing(p.work(layout.JournalFile))
	if _, err := p.removeRuns(nil); err != nil {
		return err
	}
	err := p.publish()
	if disk.IsDamage(err) && !disk.Missing(p.work(layout.JournalFile)) {
		// What the publication has written so far is taken out again below.
		p.notes.add(fmt.Sprintf("%v\nThe runs that were on their way into the tables are done again.", err))
		var j journal
		_ = disk.ReadJSON(p.work(layout.JournalFile), &j)
		for _, name := range append(j.Batches, layout.JournalFile) {
			if err := p.remove(p.work(name)); err != nil {
				return err
			}
		}
		if _, err = p.removeRuns(nil); err == nil {
			err = p.publish()
		}
	}
	if err == nil && interrupted {
		_, err = p.removeRuns(nil)
	}
	return err
}

// removeRuns removes the runs that are lost or outdated. They leave the table runs first, so
// if it is cut short, the next survey finds their other rows as strays.
func (p *publisher) removeRuns(outdated func(layout.Input) bool) (*survey.Findings, error) {
	found, err := survey.TakeUnderLease(p.dir, p.current, outdated)
	if err != nil {
		return nil, err
	}
	if found.Faults != nil {
		p.notes.add(found.String())
	}
	if found.Unlisted != nil {
		if err := p.replace(inventory.ListPath(p.dir, randomName()), inventory.List(found.Unlisted)); err != nil {
			return nil, err
		}
	}
	if found.Faults == nil && found.Outdated == 0 && !found.Strays {
		return found, nil
	}
	if err := p.restoreRuns(found); err != nil {
		return nil, err
	}
	for _, file := range found.Unreadable {
		if err := p.setAside(file); err != nil {
			return nil, err
		}
	}
	var files []string
	for _, file := range found.TableFiles() {
		// A file of which no run is known may be all that is left of them.
		if found.Strays && found.OnlyStrays(file) {
			if err := p.setAside(file); err != nil {
				return nil, err
			}
		}
		files = append(files, filepath.Join(p.dir, file))
	}
	for _, file := range append(files, inventory.Lists(p.dir)...) {
		if err := p.purge(file, found.Keeps); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// restoreRuns leaves a sound table runs with the runs to keep, and no summary or spare
// copy that has others.
func (p *publisher) restoreRuns(found *survey.Findings) error {
	file, leading := filepath.Join(p.dir, layout.RunsPath), layout.ColumnsOfRuns(p.current.Sweep)
	if i := slices.Index(found.Unreadable, layout.RunsPath); i >= 0 {
		if err := p.setAside(layout.RunsPath); err != nil {
			return err
		}
		found.Unreadable = slices.Delete(found.Unreadable, i, i+1)
	}
	// The metrics of lost runs are sound, and doing those again may take weeks, or never happen.
	if found.Lost > 0 && found.RunsFile() != "" {
		if err := p.replace(p.aside(layout.RunsPath), disk.CopyOf(found.RunsFile())); err != nil {
			return err
		}
	}
	if found.Outdated > 0 && found.RunsFile() != "" {
		if err := p.keepReplaced(found.RunsFile()); err != nil {
			return err
		}
	}
	fill := combine.Files(layout.RunsTable, leading, nil)
	if found.RunsFile() != "" {
		unused, err := unusedColumns(found.RunsFile(), found.Keeps)
		if err != nil {
			return err
		}
		fill = combine.Files(layout.RunsTable, leading, []combine.Source{{Path: found.RunsFile(), Keep: found.Keeps, Without: unused}})
	}
	if err := p.remove(filepath.Join(p.dir, layout.SummaryFile)); err != nil {
		return err
	}
	if err := p.replace(file, fill); err != nil {
		return err
	}
	return p.replace(filepath.Join(p.dir, layout.SpareRuns), disk.CopyOf(file))
}

// keepReplaced keeps the metrics of outdated runs and the modules that gave them, since
// the edit may turn out to be for the worse.
func (p *publisher) keepReplaced(runsFile string) error {
	var dir string
	for n := 1; dir == "" || !disk.Missing(dir); n++ {
		dir = filepath.Join(p.dir, layout.ReplacedDir, strconv.Itoa(n))
	}
	if err := p.replace(filepath.Join(dir, "runs.parquet"), disk.CopyOf(runsFile)); err != nil {
		return err
	}
	return p.replace(filepath.Join(dir, "manifest.old.json"), layout.SweepManifest(p.current))
}

func (p *publisher) setAside(file string) error {
	if from := filepath.Join(p.dir, file); !disk.Missing(from) {
		return p.place(from, p.aside(file))
	}
	return nil
}

// aside returns a new path for a file of the folder, which no reader's pattern matches.
func (p *publisher) aside(file string) string {
	return filepath.Join(p.dir, layout.DamagedDir, file+"."+rand.Text()[:6])
}
