// Package node is one participant in a network: a name and a path, and usually a
// radio, a queue and a MAC. It imports the engine, energy, geo, mac, mobility, packet
// and radio.
package node

import (
	"fmt"
	"hash/fnv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
)

// Identity is who a node is.
type Identity struct {
	// ID counts from 1 in order of creation, and is the node's address.
	ID int
	// Name is the node's id in an input file, or else its ID, as text.
	Name string
	// Group and Member name the node's random streams. Unlike the ID, they stay the
	// same when another group grows.
	Group, Member string
}

// Stream returns the node's random stream for one purpose.
func (id Identity) Stream(sim *engine.Sim, purpose string) *engine.Stream {
	return sim.Stream(id.owner(), purpose)
}

func (id Identity) owner() string { return "node\x00" + id.Group + "\x00" + id.Member }

// Node is made by a network.
type Node struct {
	Identity
	Path *mobility.Cursor
	// Radio, Queue and MAC are all nil for a node that only moves.
	Radio *radio.Radio
	Queue *packet.Queue
	MAC   mac.MAC
	// Battery is nil for a node on mains power.
	Battery *energy.Battery

	// OnReceive, if set, is given each packet that is delivered to the node, and
	// OnDrop each that is dropped there. They are called from within the MAC, so they
	// must not keep the packet, and should do any more in an event of their own.
	OnReceive func(*packet.Packet)
	OnDrop    func(*packet.Packet, packet.Reason)

	sim   *engine.Sim
	key   uint64
	picks uint64
}

// New returns a node without a radio.
func New(sim *engine.Sim, id Identity, path mobility.Path) *Node {
	h := fnv.New64a()
	h.Write([]byte(id.owner()))
	return &Node{Identity: id, Path: mobility.Follow(path), sim: sim, key: h.Sum64()}
}

// Position returns where the node is now.
func (n *Node) Position() geo.Point { return n.Path.At(n.sim.Now()) }

// StandsStill reports whether the node will never move again.
func (n *Node) StandsStill() bool {
	leg := n.Path.Leg(n.sim.Now())
	return leg.End == engine.Never && leg.Velocity == geo.Point{}
}

// Address returns the node's ID.
func (n *Node) Address() int { return n.ID }

func (n *Node) String() string { return fmt.Sprintf("node %d", n.ID) }

// Pick returns one of the candidates at random, or nil if there is none. Each
// candidate draws its own lot, so a newcomer changes the choice only by winning.
func (n *Node) Pick(candidates []*Node) *Node {
	lots := n.Stream(n.sim, "pick")
	n.picks++
	var winner *Node
	least := 1.0
	for _, c := range candidates {
		if lot := lots.Keyed(n.picks, c.key); lot < least {
			winner, least = c, lot
		}
	}
	return winner
}
