package routing

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// Protocol is a Model that runs an Agent at each node with a radio. Agents learn only from
// the packets that they exchange, so its method New is not used.
type Protocol interface {
	Model
	// NewAgent is called when the run starts. The host cannot send before Start.
	NewAgent(host Host) (Agent, error)
	// HoldLimit returns how many packets a node can hold for want of a route. More are
	// dropped as packet.QueueFull.
	HoldLimit() int
}

// Hold is the next hop of a packet that is to wait for a route.
const Hold = -2

// Agent is one node's part of a Protocol. Its methods are called from within the node's
// MAC and queue, and must not keep a packet.
type Agent interface {
	// Start is called at time zero, after that of every MAC.
	Start()
	// NextHop returns where a unicast packet goes from this node: a neighbour, None or Hold.
	// When a flow is redirected, it is asked once for all the queued packets, with one whose
	// ID is 0.
	NextHop(p *packet.Packet) int
	// Receive takes a message that a neighbour's agent has sent to this node, or to all.
	// Others may have the same message, so it must not be changed.
	Receive(from int, message any)
	// LinkFailed says that the MAC has given up a packet for a neighbour. It may be that
	// only the acknowledgements were lost. It comes for each such packet, and never for a
	// broadcast.
	LinkFailed(neighbor int)
}

// Host is all that an Agent has of its node.
type Host struct {
	Sim    *engine.Sim
	Node   int
	Random *engine.Stream
	// Position returns where the node is now.
	Position func() geo.Point
	// Send queues a control packet for a neighbour, or for radio.Broadcast. It takes the
	// airtime of its size, and is never throughput. It waits behind the data, and is lost
	// if the queue is full. A node that is off sends nothing.
	Send func(to int, size units.Size, message any)
	// Release has the packets that are held for a destination routed again, and Discard
	// drops them as packet.NoRoute. Both act after the current event. A node that goes off
	// drops all that it holds.
	Release, Discard func(destination int)
}
