package network

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// The ledger follows each packet from create to settle, where it gets exactly one
// of three fates. On each hop a copy takes the place of the packet before.
const (
	delivered = "delivered"
	dropped   = "dropped"
	queued    = "queued"
)

// noFlow is the flow of a packet that was sent by itself.
const noFlow = 0

// Message is a single packet.
type Message struct {
	To   Node       `name:"to" required:"true" help:"the destination, or \"broadcast\""`
	Size units.Size `name:"size" default:"1000" range:"1..1GB" help:"payload"`
	Data any        `name:"data" help:"any value, for the receiver; it takes no airtime"`
}

// Send creates one packet at a node. It counts in the metrics, but in no flow. A
// node that its movement file has absent creates none.
func (n *Network) Send(from *node.Node, message Message) error {
	if n.stage != running {
		return errors.New("packets can be sent only while the simulation runs; use sim.at(0, ...)")
	}
	if err := setting.Check(message); err != nil {
		return err
	}
	if err := n.checkEnds(from, message.To); err != nil {
		return err
	}
	m := n.member(from.ID)
	if err := m.checkSize(message.Size); err != nil {
		return err
	}
	if !m.present() {
		return nil
	}
	p := m.create(message.To.Address(), message.Size)
	p.Data = message.Data
	m.offer(p)
	return nil
}

func (m *member) checkSize(size units.Size) error {
	if limit := m.MAC.MaxPacket(); size > limit {
		return fmt.Errorf("a packet of %d bytes is more than the %d that the MAC of %v can carry", size, limit, m)
	}
	return nil
}

func (m *member) canCarry(p *packet.Packet, to int) error {
	if to < 1 || to > len(m.network.members)-m.network.deployed {
		return fmt.Errorf("there is no node %d", to)
	}
	return errors.Join(m.canReach(to), m.checkSize(p.Size))
}

func (m *member) create(destination int, size units.Size) *packet.Packet {
	n := m.network
	n.created++
	p := n.pool.Get()
	p.ID, p.Source, p.Destination, p.Size, p.Created, p.Fate.Measured = n.created, m.ID, destination, size, n.sim.Now(), m.inArea()
	return p
}

// offer queues a packet for its next hop, and reports whether it has one.
func (m *member) offer(p *packet.Packet) bool {
	var reason packet.Reason
	if p.To, reason = m.nextHop(p); reason != "" {
		m.network.settle(p, m, reason)
		m.network.pool.Put(p)
		return false
	}
	m.warnOfHop(p.To)
	if f := m.flowOf(p); f != nil {
		f.waiting, f.hop = f.waiting+1, p.To
	}
	if m.Queue.Push(p) && m.started {
		m.MAC.Queued()
	}
	return true
}

// flowOf returns the flow of a packet that is still at its source, or nil.
func (m *member) flowOf(p *packet.Packet) *Flow {
	if p.Flow == noFlow || p.Hops > 0 {
		return nil
	}
	return m.network.flows[p.Flow-1]
}

// Released implements packet.Owner.
func (m *member) Released(p *packet.Packet, reason packet.Reason) {
	if f := m.flowOf(p); f != nil && !p.Fate.Replaced {
		f.waiting--
	}
	m.network.settle(p, m, reason)
	m.network.pool.Put(p)
	m.topUp()
}

// deliver takes a piece that the member's MAC received. A broadcast is delivered
// by its first reception, over the distance of its farthest.
func (m *member) deliver(piece packet.Piece) {
	if !piece.Completes(m.ID) || m.ID > len(m.network.members)-m.network.deployed {
		return
	}
	n, p := m.network, piece.Packet
	if p.Destination == radio.Broadcast && len(n.protocols) > 1 && !m.understands(n.member(p.Source)) {
		return
	}
	if p.Destination != m.ID && p.Destination != radio.Broadcast {
		m.relay(p)
		return
	}
	if p.Fate.Receptions++; p.Fate.Receptions == 1 {
		p.Fate.Delivered = n.sim.Now()
	}
	p.Fate.Distance = max(p.Fate.Distance, m.distanceTo(p.Source))
	if m.OnReceive != nil {
		m.OnReceive(p)
	}
}

func (m *member) relay(in *packet.Packet) {
	if in.Fate.Relayed {
		return
	}
	in.Fate.Relayed = true
	p := m.network.pool.Get()
	p.ID, p.Flow, p.Size, p.Created, p.Data = in.ID, in.Flow, in.Size, in.Created, in.Data
	p.Source, p.Destination, p.Hops = in.Source, in.Destination, in.Hops+1
	p.Fate = packet.Fate{Measured: in.Fate.Measured, EarlierFrames: in.Fate.EarlierFrames + in.Tries.Sent}
	m.offer(p)
}

func (m *member) distanceTo(id int) units.Length {
	if id == radio.Broadcast {
		return units.Length(math.NaN())
	}
	return units.Length(m.Position().Distance(m.network.member(id).Position()))
}

// settle books a packet that has left a member's queue, or is still in it at the
// end. One that was received counts as such, whatever its sender believes.
func (n *Network) settle(p *packet.Packet, at *member, reason packet.Reason) {
	if p.Fate.Relayed {
		return
	}
	fate := dropped
	if p.Fate.Receptions > 0 {
		fate, reason = delivered, ""
	} else if n.stage == over {
		fate, reason = queued, ""
	}
	// A packet created as the run ends has had no time to go anywhere.
	if n.settled++; p.Created < n.window.end {
		if p.Flow != noFlow {
			n.flows[p.Flow-1].tally.book(p, fate, &n.window)
		}
		if p.Fate.Measured && n.totals.book(p, fate, &n.window) {
			n.delays.add(p.Fate.Delivered - p.Created)
		}
		if fate == delivered {
			at.bookDelivery(p)
		}
		if n.packets != nil {
			n.packets.Add(n.packetRow(p, at.ID, fate, reason))
		}
	}
	if fate == dropped && at.OnDrop != nil {
		at.OnDrop(p, reason)
	}
}
