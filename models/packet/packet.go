// Package packet is the payload that flows create and the queue in which it
// waits for a MAC. It imports the engine and units.
package packet

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Packet is one unit of payload. It is reused once it has left its queue, so no
// MAC may keep it longer.
type Packet struct {
	ID      int64
	Flow    int
	Size    units.Size
	Created engine.Time
	// To is the node that the MAC must reach, or channel.Broadcast.
	To int
	// Source created it for Destination, and it has come Hops on the way.
	Source, Destination, Hops int
	// Data is for the receiver.
	Data any
	// Endless says that the flow always has more to send.
	Endless bool

	// Tries belongs to the MAC.
	Tries Tries

	// Fate belongs to the queue's owner.
	Fate Fate

	previous, next          *Packet
	flights                 int    // frames on the air that carry it
	left                    *Queue // while it was in flight
	reason                  Reason // why it left
	expires                 engine.Time
	loaded                  bool   // part of it is in a frame under way
	redirected              bool   // to nextTo, once it is no longer loaded
	doom                    Reason // for which it is dropped once it is no longer loaded
	nextTo, nextDestination int
	confirmed               units.Size // bytes that the sender is done with
	arrivals                []arrival
}

// Unconfirmed returns the bytes that the sender has yet to get across.
func (p *Packet) Unconfirmed() units.Size { return p.Size - p.confirmed }

// Launch notes that a frame with the packet has gone on the air.
func (p *Packet) Launch() {
	p.Tries.Sent++
	p.flights++
}

// Land notes that the frame is over everywhere. A packet that has left its queue is
// released only then, since it may yet be received.
func (p *Packet) Land() {
	if p.flights--; p.flights == 0 && p.left != nil {
		p.left.owner.Released(p, p.reason)
	}
}

// Tries is the history of the attempts to send something.
type Tries struct {
	// Sent counts the frames that have carried it.
	Sent int
	// Failures counts failed attempts in a row, and Short and Long divide them as
	// 802.11 does.
	Failures, Short, Long int
	// Repeat says that the next frame with this Sequence is a retransmission.
	Repeat   bool
	Sequence uint64
}

// Fate is what has become of a packet so far.
type Fate struct {
	Measured   bool
	Receptions int
	Delivered  engine.Time
	Distance   units.Length
	// Relayed says that the next hop has taken it on, as a packet of its own.
	Relayed bool
	// Replaced says that its flow no longer counts it as waiting.
	Replaced bool
	// EarlierFrames carried it over earlier hops.
	EarlierFrames int
	// Rate is that of the fastest frame that has carried it on this hop.
	Rate units.Rate
}

// Reason says why a packet was dropped.
type Reason string

// The reasons that the standard models give.
const (
	QueueFull  Reason = "queue_full"
	RetryLimit Reason = "retry_limit"
	Expired    Reason = "expired"
	// Unheard is a packet that its sender is done with but nobody received, such
	// as a broadcast.
	Unheard  Reason = "unheard"
	NoRoute  Reason = "no_route"
	HopLimit Reason = "hop_limit"
	NodeOff  Reason = "node_off"
	// Unreachable is a packet for a peer that has long stopped answering.
	Unreachable Reason = "unreachable"
)

// Piece is the bytes [From, To) of a packet, as a frame carries them.
type Piece struct {
	Packet   *Packet
	From, To units.Size
}

// arrival is how much of a packet, from its start and without a gap, a node has.
type arrival struct {
	node  int
	bytes units.Size
}

// Completes notes that a node received the piece, and reports whether that gave
// it the whole packet for the first time. It is both reassembly and the filter
// for duplicates, which a lost acknowledgement causes (IEEE 802.11-2016,
// 10.3.2.11).
func (piece Piece) Completes(node int) bool {
	p := piece.Packet
	// A first frame finds no receiver in the list, which a broadcast makes long.
	i := 0
	if p.Tries.Sent == 1 && p.To != node {
		i = len(p.arrivals)
	}
	for i < len(p.arrivals) && p.arrivals[i].node != node {
		i++
	}
	if i == len(p.arrivals) {
		p.arrivals = append(p.arrivals, arrival{node: node})
	}
	has := &p.arrivals[i].bytes
	if piece.From > *has || piece.To <= *has {
		return false
	}
	*has = piece.To
	return *has == p.Size
}

// Pool recycles packets. The zero value is ready to use.
type Pool struct{ free *Packet }

// Get returns a blank packet.
func (pool *Pool) Get() *Packet {
	p := pool.free
	if p == nil {
		return &Packet{}
	}
	pool.free = p.next
	*p = Packet{arrivals: p.arrivals[:0]}
	return p
}

// Put takes back a packet that is in no queue.
func (pool *Pool) Put(p *Packet) { p.next, pool.free = pool.free, p }
