// Package silence notices that a peer is gone, by nothing but its silence. It imports
// the engine and optional.
package silence

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/internal/optional"
)

const (
	defaultTimeout = 2 * engine.Second
	// leastMisses keeps a few failed attempts, far apart, from counting as a silence.
	leastMisses = 32
)

// Watch follows the peers whose last frame or answer did not come.
type Watch struct {
	sim     *engine.Sim
	timeout engine.Time
	// A sender mostly keeps to one peer, which it then finds without the map.
	latestID int
	latest   peer
	others   map[int]peer
	gone     int // of all
}

type peer struct {
	since  engine.Time // the first miss, or the last time that it was found gone
	misses int
	gone   bool
}

// NewWatch returns a watch with the setting peer_timeout.
func NewWatch(sim *engine.Sim, timeout *engine.Time) Watch {
	return Watch{sim: sim, timeout: optional.Or(timeout, defaultTimeout)}
}

// of returns a peer, for changing.
func (w *Watch) of(node int) *peer {
	if node != w.latestID {
		if w.latest.misses > 0 {
			if w.others == nil {
				w.others = map[int]peer{}
			}
			w.others[w.latestID] = w.latest
		}
		w.latestID, w.latest = node, w.others[node]
		delete(w.others, node)
	}
	return &w.latest
}

func (w *Watch) read(node int) peer {
	if node == w.latestID {
		return w.latest
	}
	return w.others[node]
}

// Heard ends a peer's silence, and reports whether it had been gone.
func (w *Watch) Heard(node int) (wasGone bool) {
	if w.read(node).misses == 0 {
		return false
	}
	p := w.of(node)
	wasGone = p.gone
	if wasGone {
		w.gone--
	}
	*p = peer{}
	return wasGone
}

// Missed notes a silence, and reports whether the peer is found gone by it. That
// happens once in each timeout.
func (w *Watch) Missed(node int) (gone bool) {
	p, now := w.of(node), w.sim.Now()
	if p.misses == 0 {
		p.since = now
	}
	p.misses++
	if p.misses < leastMisses || now-p.since < w.timeout {
		return false
	}
	if !p.gone {
		w.gone++
	}
	p.since, p.gone = now, true
	return true
}

// Gone reports whether a peer has been found gone, and not been heard since.
func (w *Watch) Gone(node int) bool { return w.gone > 0 && w.read(node).gone }

// Due reports whether a peer that is gone should be tried again, as it may be back.
func (w *Watch) Due(node int) bool { return w.sim.Now()-w.read(node).since >= w.timeout }
