// Package mac is the contract between a node and its medium access protocol.
// The protocols are in the packages below it. It imports the engine, packet,
// radio and units.
package mac

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// Model is the settings of a protocol.
type Model interface {
	// QueueLimits is supplied by embedding packet.Limits.
	QueueLimits() packet.Limits
	// New returns the protocol's state for one node. The radio cannot be used
	// before Start.
	New(host Host) (MAC, error)
}

// MAC is one node's protocol.
type MAC interface {
	radio.Listener
	// Start is called at time zero.
	Start()
	// Queued says that a packet has joined the queue. It may be called from within
	// the queue's methods.
	Queued()
	// MaxPacket returns the size of the largest packet that it can carry.
	MaxPacket() units.Size
}

// Host is all that a MAC has of its node and of the world.
type Host struct {
	Sim    *engine.Sim
	Radio  *radio.Radio
	Queue  *packet.Queue
	Random *engine.Stream
	// Deliver hands up a piece of a frame that was for this node, or for all. It
	// reassembles packets and discards duplicates.
	Deliver func(packet.Piece)
	// Counter returns a count that all nodes share. What is added to it after the
	// warm-up becomes the metric of that name.
	Counter func(name string) *int64
}
