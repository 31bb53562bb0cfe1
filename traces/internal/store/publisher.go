package store

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/lease"
)

// publisher holds the lease, and so may change what readers see. Each of its changes is
// a rename to or from the lease's directory, or from a batch.
type publisher struct {
	dir     string
	lease   *lease.Lease
	notes   *notes
	current layout.Manifest // as on the disk, where another command may have replaced the store's
}

// work names a file in the sweep's layout.WorkDir.
func (p *publisher) work(name string) string {
	return filepath.Join(layout.WorkDir(p.dir, p.current), name)
}

// randomName can be part of a file's name on any file system.
func randomName() string { return strings.ToLower(rand.Text()[:12]) }

// replace puts a whole file at path, in one step.
func (p *publisher) replace(path string, fill func(io.Writer) error) error {
	temp := p.lease.Path("staged")
	if err := disk.WriteFile(temp, fill); err != nil {
		return err
	}
	return p.place(temp, path)
}

// place moves a file, and makes the directory that it goes into.
func (p *publisher) place(from, to string) error {
	if dir := filepath.Dir(to); disk.Missing(dir) {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
		if err := disk.SyncDir(filepath.Dir(dir)); err != nil {
			return err
		}
	}
	return disk.Move(from, to)
}

// remove takes a file or directory away in one step, if the lease is still held.
func (p *publisher) remove(path string) error {
	if disk.Missing(path) {
		return nil
	}
	aside := p.lease.Path(rand.Text())
	return errors.Join(os.Rename(path, aside), os.RemoveAll(aside))
}

// writeManifest writes the spare copy first, so that it is never the older of the two.
func (p *publisher) writeManifest() error {
	if err := p.replace(filepath.Join(p.dir, layout.SpareManifest), layout.SweepManifest(p.current)); err != nil {
		return err
	}
	return p.replace(filepath.Join(p.dir, layout.ManifestFile), layout.SweepManifest(p.current))
}

// withModules returns a sweep's manifest with other modules, and leaves its copies alone.
func withModules(m layout.Manifest, modules map[string]string) layout.Manifest {
	d := *m.Sweep
	d.Modules, m.Sweep = modules, &d
	if len(modules) == 0 {
		d.Modules = nil
	}
	return m
}

// removeLeftovers deletes what dead processes were writing.
func (p *publisher) removeLeftovers() {
	for _, dir := range []string{filepath.Join(p.dir, layout.SweepDir), p.work("")} {
		entries, _ := os.ReadDir(dir)
		for _, entry := range slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !lease.Dead(e.Name()) }) {
			_ = os.RemoveAll(filepath.Join(dir, entry.Name()))
		}
	}
}
