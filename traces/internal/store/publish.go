package store

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"

	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

// journal names the batches that are being published. If the publisher dies, the
// next one repeats its work with exactly these, and so reaches the same files.
type journal struct {
	Name    string
	Batches []string
}

// publish finishes a publication that was cut short, and then publishes all committed batches.
func (p *publisher) publish() error {
	// Listing first also makes an NFS client notice a new journal.
	if _, err := batch.Committed(p.work("")); err != nil {
		return err
	}
	var j journal
	if err := disk.ReadJSON(p.work(layout.JournalFile), &j); err == nil {
		if err := p.apply(j); err != nil {
			return err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	names, err := p.checkBatches()
	if err != nil || len(names) == 0 {
		return err
	}
	j = journal{randomName(), names}
	if err := p.replace(p.work(layout.JournalFile), disk.AsJSON(j)); err != nil {
		return err
	}
	return p.apply(j)
}

// checkBatches returns the committed batches, and adds their inputs to the manifest. It
// deletes a batch that is damaged or saw another version of an input; its runs are then missing.
func (p *publisher) checkBatches() (sound []string, err error) {
	names, err := batch.Committed(p.work(""))
	if err != nil {
		return nil, err
	}
	inputs, modules := layout.InputsOf(p.current), map[string]string{}
	maps.Copy(modules, p.current.Sweep.Modules)
	for _, name := range names {
		index, err := batch.ReadIndex(p.work(name))
		if err == nil {
			err = index.Check()
		}
		if err == nil {
			err = inputs.Add(index.Inputs)
		}
		switch {
		case err == nil:
			sound = append(sound, name)
			maps.Copy(modules, index.Modules)
			continue
		case disk.IsDamage(err):
			p.notes.add(fmt.Sprintf("%v\nThe runs that it held are done again.", err))
		case errors.Is(err, layout.ErrInputChanged):
			p.notes.add(fmt.Sprintf("%v\nRuns that read another version than the folder's are left out.", err))
		default:
			return nil, err
		}
		if err := p.remove(p.work(name)); err != nil {
			return nil, err
		}
	}
	if len(inputs) == len(p.current.Inputs) && len(modules) == len(p.current.Sweep.Modules) {
		return sound, nil
	}
	p.current = withModules(p.current, modules)
	p.current.Inputs = inputs.Sorted()
	return sound, p.writeManifest()
}

// apply carries out the publication that a journal describes.
func (p *publisher) apply(j journal) error {
	pub, err := p.newPublication(j.Name)
	if err != nil {
		return err
	}
	for _, name := range j.Batches {
		// Batches go only after all their runs are published.
		if disk.Missing(p.work(name)) {
			continue
		}
		if err := pub.addBatch(name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if err := pub.write(); err != nil {
		return err
	}
	for _, name := range append(j.Batches, layout.JournalFile) {
		if err := p.remove(p.work(name)); err != nil {
			return err
		}
	}
	return disk.SyncDir(p.work(""))
}
