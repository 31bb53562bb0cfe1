// Package reassembly puts packets together at a receiver, and discards the duplicates
// that a lost acknowledgement causes (IEEE 802.11-2016, 10.3.2.11). It imports packet and
// units.
package reassembly

import (
	"slices"

	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// Buffer is one receiver's. The zero value is ready to use.
type Buffer struct{ partials []partial }

// partial is how much of a packet has come, from its start and without a gap.
type partial struct {
	packet *packet.Packet
	id     int64
	hops   int
	bytes  units.Size
}

// current reports whether the sender still has the packet, and so may repeat it. A real
// receiver infers that from sequence numbers.
func (r *partial) current() bool { return r.packet.ID == r.id && r.packet.Hops == r.hops }

// Add takes a piece, and reports whether that has made its packet whole for the first
// time. Packets must have IDs other than 0.
func (b *Buffer) Add(piece packet.Piece) bool {
	r := b.find(piece.Packet)
	if piece.From > r.bytes || piece.To <= r.bytes {
		return false
	}
	r.bytes = piece.To
	return r.bytes == piece.Packet.Size
}

func (b *Buffer) find(p *packet.Packet) *partial {
	for i := len(b.partials) - 1; i >= 0; i-- {
		if r := &b.partials[i]; r.packet == p && r.current() {
			return r
		}
		// Of a packet's first frame only the latest piece can be here. Looking no further
		// keeps a frame of many packets from costing their square.
		if p.Tries.Sent == 1 {
			break
		}
	}
	if len(b.partials) == cap(b.partials) {
		b.partials = slices.DeleteFunc(b.partials, func(r partial) bool { return !r.current() })
	}
	b.partials = append(b.partials, partial{packet: p, id: p.ID, hops: p.Hops})
	return &b.partials[len(b.partials)-1]
}
