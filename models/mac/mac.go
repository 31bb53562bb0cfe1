// Package mac is the contract between a node and its medium access protocol.
// The protocols are in the packages below it. It imports the engine and
// the models that a MAC meets, but not node or network.
package mac

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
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

// MAC is one node's protocol. One that cannot serve long links says so to routing
// with a method MaxLink() units.Length.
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

// OutageListener is a MAC that is told when its node goes off and on. While it is off
// the medium is busy, the queue is empty, and the MAC must send nothing.
type OutageListener interface {
	// SwitchedOff also follows Start, if the node begins the run off. A frame that the
	// outage has cut short still ends with Sent.
	SwitchedOff()
	SwitchedOn()
}

// Speaker is a MAC that names its protocol. Any other has one of its own, which is
// not Closed.
type Speaker interface{ Protocol() Protocol }

// Protocol is what the two ends of a link should have in common.
type Protocol struct {
	Name string
	// Closed says that no packet can pass to or from a MAC with another Name.
	Closed bool
	// Period and Awake, unless they are 0, say that the node may sleep for all but the
	// start of each period, which a sender must know.
	Period, Awake engine.Time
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
	// Counter returns a count of this node's. What all nodes add to theirs, after the
	// warm-up and within the measured area, becomes the metric of that name.
	Counter func(name string) *int64
	// Account returns a function that books the radio's energy, from when it is
	// called, to the metric of that name as well as to energy_j.
	Account func(name string) (open func())
	// Energy is what the radio draws.
	Energy energy.Model
	// World is for idealisations, which a protocol must name as such.
	World World
}

// World is what lies beyond a MAC's radio.
type World interface {
	// Shared returns the one value of this run under a key, which create makes the
	// first time.
	Shared(key any, create func() any) any
	// Deploy has more nodes created when the run starts, after all others, as a
	// group of that name. They stand at the sites returned, have this node's kind
	// of radio, and run the given protocol.
	Deploy(group string, protocol Model, sites func() ([]geo.Point, error))
	// Locate returns where a node is now, and whether it is moving.
	Locate(node int) (at geo.Point, moving bool)
	// Propagation returns the channel's gains, without any fading. It can be called
	// from Start on.
	Propagation() (loss.Propagation, error)
	// Delayed reports whether signals take time to arrive.
	Delayed() bool
	// Recorder takes the protocol's own tables.
	Recorder() *record.Recorder
}
