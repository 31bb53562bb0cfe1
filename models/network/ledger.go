package network

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// The ledger follows each packet from create to settle, where it gets exactly one
// of three fates.
const (
	delivered = "delivered"
	dropped   = "dropped"
	queued    = "queued"
)

// tally is the account of one flow, or of all that are measured.
type tally struct {
	// Packets created after the warm-up, by fate.
	offered, delivered, dropped, queued int64
	// Packets delivered after the warm-up, whenever they were created.
	arrivals                int64
	bits, delay             float64
	bitMetres, bitMetresSqd float64
}

func (f *Flow) create(size units.Size) {
	n := f.from.network
	n.created++
	p := n.pool.Get()
	p.ID, p.Flow, p.To, p.Size, p.Created = n.created, f.id, f.to, size, n.sim.Now()
	p.Endless, p.Fate.Measured = f.source.Backlog > 0, f.from.inArea()
	if p.Created >= n.window.start {
		if f.tally.offered++; p.Fate.Measured {
			n.totals.offered++
		}
	}
	if f.waiting++; f.from.Queue.Push(p) {
		f.from.MAC.Queued()
	}
}

// More implements packet.Owner.
func (m *member) More(p *packet.Packet) {
	if f := m.network.flows[p.Flow-1]; f.active() && !m.Queue.Full() {
		f.create(p.Size)
	}
}

// Released implements packet.Owner.
func (m *member) Released(p *packet.Packet, reason packet.Reason) {
	n := m.network
	n.flows[p.Flow-1].waiting--
	n.settle(p, dropped, reason)
	n.pool.Put(p)
	m.topUp()
}

// deliver takes a piece that the member's MAC received. A broadcast is delivered
// by its first reception, over the distance of its farthest.
func (m *member) deliver(piece packet.Piece) {
	if !piece.Completes(m.ID) {
		return
	}
	n, p := m.network, piece.Packet
	if p.Fate.Receptions++; p.Fate.Receptions == 1 {
		p.Fate.Delivered = n.sim.Now()
	}
	p.Fate.Distance = max(p.Fate.Distance, n.flows[p.Flow-1].from.distanceTo(m.ID))
}

func (m *member) distanceTo(id int) units.Length {
	if id == radio.Broadcast {
		return units.Length(math.NaN())
	}
	return units.Length(m.Position().Distance(m.network.member(id).Position()))
}

// settle books a packet that has left its queue, or is still in it at the end.
// One that was received counts as delivered, whatever its sender believes.
func (n *Network) settle(p *packet.Packet, fate string, reason packet.Reason) {
	if p.Fate.Receptions > 0 {
		fate, reason = delivered, ""
	}
	n.flows[p.Flow-1].tally.book(p, fate, n.window.start)
	if p.Fate.Measured && n.totals.book(p, fate, n.window.start) {
		n.delays.add(p.Fate.Delivered - p.Created)
	}
	if n.packets != nil {
		n.packets.Add(n.packetRow(p, fate, reason))
	}
}

// book reports whether the packet was delivered after the warm-up.
func (t *tally) book(p *packet.Packet, fate string, warmup engine.Time) bool {
	if p.Created >= warmup {
		switch fate {
		case delivered:
			t.delivered++
		case dropped:
			t.dropped++
		default:
			t.queued++
		}
	}
	if fate != delivered || p.Fate.Delivered < warmup {
		return false
	}
	bits, metres := p.Size.Bits(), float64(p.Fate.Distance)
	t.arrivals++
	t.bits += bits
	t.delay += (p.Fate.Delivered - p.Created).Seconds()
	t.bitMetres += bits * metres
	t.bitMetresSqd += bits * metres * metres
	return true
}
