package packet

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// entry is a packet's place in its queue, from Push until it is Released.
type entry struct {
	previous, next *Packet
	expires        engine.Time
	confirmed      units.Size // bytes that the sender is done with

	// While part of it is loaded in a frame, a drop or a redirection waits.
	loaded                  bool
	pendingDrop             Reason
	redirected              bool
	nextTo, nextDestination int

	// While frames with it are on the air, its release waits.
	flights int
	left    *Queue // if it has left that meanwhile
	reason  Reason // why it left
}

// Unconfirmed returns the bytes that the sender has yet to get across.
func (p *Packet) Unconfirmed() units.Size { return p.Size - p.confirmed }

// Launch notes that a frame with the packet has gone on the air.
//
// Deprecated: It serves Airtime's own radio, which calls it for every frame.
func (p *Packet) Launch() {
	p.Tries.Sent++
	p.flights++
}

// Land notes that the frame is over everywhere. A packet that has left its queue is
// released only then, since it may yet be received.
//
// Deprecated: It serves Airtime's own radio, which calls it for every frame.
func (p *Packet) Land() {
	p.flights--
	if p.flights == 0 && p.left != nil {
		p.left.owner.Released(p, p.reason)
	}
}
