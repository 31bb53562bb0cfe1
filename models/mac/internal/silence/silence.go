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
	peers   map[int]peer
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

// Heard ends a peer's silence, and reports whether it had been gone.
func (w *Watch) Heard(node int) (wasGone bool) {
	if len(w.peers) == 0 {
		return false
	}
	wasGone = w.peers[node].gone
	delete(w.peers, node)
	return wasGone
}

// Missed notes a silence, and reports whether the peer is found gone by it. That
// happens once in each timeout.
func (w *Watch) Missed(node int) (gone bool) {
	if w.peers == nil {
		w.peers = map[int]peer{}
	}
	p, now := w.peers[node], w.sim.Now()
	p.misses++
	if p.misses == 1 {
		p.since = now
	}
	gone = p.misses >= leastMisses && now-p.since >= w.timeout
	if gone {
		p.since, p.gone = now, true
	}
	w.peers[node] = p
	return gone
}

// Gone reports whether a peer has been found gone, and not been heard since.
func (w *Watch) Gone(node int) bool { return len(w.peers) > 0 && w.peers[node].gone }

// Due reports whether a peer that is gone should be tried again, as it may be back.
func (w *Watch) Due(node int) bool { return w.sim.Now()-w.peers[node].since >= w.timeout }
