// Package lease is a lock for processes that share only a folder, perhaps over
// NFS. It needs an atomic rename and close-to-open consistency, but no lock
// daemon and no agreement between clocks. It imports nothing of Airtime.
//
// A lease is a directory with one entry, the holder's private directory. A holder
// that falls silent is evicted by removing that. So long as holders make their
// changes by renaming to or from Path, one that was only asleep can do no harm.
package lease

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

const (
	beatFile     = "beat"
	beatInterval = 500 * time.Millisecond
)

// maxSilence is how long a holder may be silent.
var maxSilence = 20 * time.Second

// ErrHeld says that a living process has the lease.
var ErrHeld = errors.New("another process holds it")

// Lease is a lock that is held.
type Lease struct {
	path, owner   string
	stop, stopped chan struct{}
}

// Acquire takes the lease at path, and evicts a holder that has died. If the
// holder lives, it waits or else returns ErrHeld.
func Acquire(ctx context.Context, path string, wait bool) (*Lease, error) {
	l := &Lease{path, NewOwner(), make(chan struct{}), make(chan struct{})}
	offer := filepath.Join(filepath.Dir(path), l.owner)
	defer os.RemoveAll(offer)
	for _, dir := range []string{offer, filepath.Join(offer, l.owner)} {
		if err := os.Mkdir(dir, 0o777); err != nil {
			return nil, err
		}
	}
	// NFS remembers for a long time that a file was not there, so the beat must be there
	// from the start. If it cannot be written, a later one may be.
	_ = os.WriteFile(filepath.Join(offer, l.owner, beatFile), []byte("start"), 0o666)
	var lastHolder, lastBeat string
	var since time.Time
	for pause := 5 * time.Millisecond; ; pause = min(2*pause, beatInterval) {
		err := os.Rename(offer, path)
		// NFS may report a failure for a rename that it repeated.
		if _, absent := os.Stat(l.Path("")); err == nil || absent == nil {
			go l.beat()
			return l, nil
		}
		holder, beat := readHolder(path)
		switch {
		case since.IsZero() || holder != lastHolder || beat != lastBeat:
			if !wait && holder != "" && holder == lastHolder {
				return nil, ErrHeld
			}
			lastHolder, lastBeat, since = holder, beat, time.Now()
		case holder == "" && (time.Since(since) > maxSilence || errors.Is(err, fs.ErrNotExist)):
			return nil, err
		case time.Since(since) > maxSilence:
			evict(path, holder)
		}
		if holder == "" || Dead(holder) {
			evict(path, holder)
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// Held guesses whether a lease is held. Unlike Acquire, it trusts the clocks.
func Held(path string) bool {
	holder, _ := readHolder(path)
	info, err := os.Stat(filepath.Join(path, holder, beatFile))
	if err != nil {
		info, err = os.Stat(filepath.Join(path, holder))
	}
	return holder != "" && !Dead(holder) && err == nil && time.Since(info.ModTime()) < maxSilence
}

func readHolder(path string) (holder, beat string) {
	entries, _ := os.ReadDir(path)
	if len(entries) == 0 {
		return "", ""
	}
	text, _ := os.ReadFile(filepath.Join(path, entries[0].Name(), beatFile))
	return entries[0].Name(), string(text)
}

// evict cannot hurt a later holder, whose directory has another name and keeps
// the lease's own from being removed. What fails here is tried again by whoever
// wants the lease next.
func evict(path, holder string) {
	if holder != "" {
		aside := filepath.Join(filepath.Dir(path), NewOwner())
		_ = os.Rename(filepath.Join(path, holder), aside)
		_ = os.RemoveAll(aside)
	}
	_ = os.Remove(path)
}

func (l *Lease) beat() {
	defer close(l.stopped)
	for n := 0; ; n++ {
		select {
		case <-l.stop:
			return
		case <-time.After(beatInterval):
			// If this fails, the lease is lost, and the holder's next rename says so.
			_ = os.WriteFile(l.Path(beatFile), []byte(strconv.Itoa(n)), 0o666)
		}
	}
}

// Path names a file in the holder's directory, which exists only while the lease
// is held.
func (l *Lease) Path(name string) string { return filepath.Join(l.path, l.owner, name) }

// Release gives the lease up, and removes whatever is under Path.
func (l *Lease) Release() {
	close(l.stop)
	<-l.stopped
	// Deleting first makes room for the rename on a full disk.
	_ = os.RemoveAll(l.Path(""))
	evict(l.path, l.owner)
}
