package channel

import (
	"cmp"
	"slices"

	"github.com/airtime/airtime/engine"
)

// edge is a moment of a signal that is still to come.
type edge struct {
	at    engine.Time
	order uint64 // its kind, then the signal's number, then an antenna's index
	tx    *transmission
}

// The kinds of edge, in their order within an instant. Without propagation delay only the
// first is used.
type edgeKind uint64

const (
	ends edgeKind = iota // at the sender
	endsAtAntenna
	reachesAntenna // only after a long flight
	isDetected     // at the sender's place
	isDetectedAtAntenna
	startsAtAntenna
	hasStartedEverywhere
	hasEndedEverywhere
)

const (
	kindShift = 61
	indexBits = 24
)

func newEdge(at engine.Time, kind edgeKind, tx *transmission, index int) edge {
	return edge{at, uint64(kind)<<kindShift | tx.number<<indexBits&(1<<kindShift-1) | uint64(index), tx}
}

func (e *edge) kind() edgeKind { return edgeKind(e.order >> kindShift) }
func (e *edge) index() int     { return int(e.order & (1<<indexBits - 1)) }

func (e *edge) before(o *edge) bool { return e.at < o.at || e.at == o.at && e.order < o.order }

// edges is a binary heap. It does the work of container/heap without allocating.
type edges []edge

func (h *edges) push(e edge) {
	*h = append(*h, e)
	h.raise(len(*h)-1, e)
}

// raise puts e in place of the entry at i, which is not before it.
func (h edges) raise(i int, e edge) {
	for ; i > 0 && e.before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = e
}

// due reports whether the first edge is at an instant, and of a kind or an earlier one.
func (h edges) due(now engine.Time, kind edgeKind) bool {
	return len(h) > 0 && h[0].at == now && h[0].kind() <= kind
}

func (h *edges) pop() edge {
	s, n := *h, len(*h)-1
	first := s[0]
	// The gap sinks to the bottom, where the last entry nearly always belongs.
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		a, b := &s[child], &s[child+1]
		child += int(bit(b.at < a.at) | bit(b.at == a.at)&bit(b.order < a.order))
		if child == n {
			break
		}
		s[i], i = s[child], child
	}
	s.raise(i, s[n])
	*h = s[:n]
	return first
}

// sort puts the edges in order, in which they are still a heap.
func (h edges) sort() {
	slices.SortFunc(h, func(a, b edge) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.order, b.order)) })
}
