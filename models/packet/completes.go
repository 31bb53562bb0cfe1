package packet

import (
	"slices"

	"github.com/airtime/airtime/models/units"
)

// arrival is how much of a packet, from its start and without a gap, a node has.
type arrival struct {
	node  int
	bytes units.Size
}

// Completes notes in the packet that a node received the piece, and reports whether
// that gave the node the whole packet for the first time.
//
// Deprecated: Hand pieces to mac.Host.Deliver, which reassembles them at the receiver.
func (piece Piece) Completes(node int) bool {
	p := piece.Packet
	i := slices.IndexFunc(p.arrivals, func(a arrival) bool { return a.node == node })
	if i < 0 {
		i, p.arrivals = len(p.arrivals), append(p.arrivals, arrival{node: node})
	}
	has := &p.arrivals[i].bytes
	if piece.From > *has || piece.To <= *has {
		return false
	}
	*has = piece.To
	return *has == p.Size
}
