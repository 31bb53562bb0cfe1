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
type Buffer struct {
	partials []partial
	// index has each packet's latest place in partials, while they are too many to search.
	index map[*packet.Packet]int
}

// searchUpTo is the most partials that are searched one by one. Without the index, a
// frame of many packets would cost their square.
const searchUpTo = 16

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
	if b.index == nil {
		for i := range b.partials {
			if r := &b.partials[i]; r.packet == p && r.current() {
				return r
			}
		}
	} else if i, known := b.index[p]; known && b.partials[i].current() {
		return &b.partials[i]
	}
	if len(b.partials) == cap(b.partials) {
		b.makeRoom()
	}
	if b.index != nil {
		b.index[p] = len(b.partials)
	}
	b.partials = append(b.partials, partial{packet: p, id: p.ID, hops: p.Hops})
	return &b.partials[len(b.partials)-1]
}

// makeRoom forgets the packets that no sender has any more. It leaves half of a large
// buffer free, so that the index is seldom built again.
func (b *Buffer) makeRoom() {
	b.partials = slices.DeleteFunc(b.partials, func(r partial) bool { return !r.current() })
	if cap(b.partials) <= searchUpTo {
		return
	}
	b.partials = slices.Grow(b.partials, len(b.partials))
	if b.index == nil {
		b.index = map[*packet.Packet]int{}
	}
	clear(b.index)
	for i, r := range b.partials {
		b.index[r.packet] = i
	}
}
