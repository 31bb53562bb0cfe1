package network

import (
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
)

// How saturated flows keep a queue filled.

// topUp lets a node's saturated flows refill the queue, in turn, so that they
// share it also when it is too short for them all.
func (m *member) topUp() {
	for content := 0; content < len(m.saturated) && m.Queue.Admits(radio.Broadcast) && m.on(); {
		f := m.saturated[m.turn%len(m.saturated)]
		m.turn++
		if content++; f.waiting < f.source.Backlog && f.ready() && m.Queue.Admits(f.hop) {
			f.create(f.source.Largest)
			content = 0
		}
	}
}

// More implements packet.Owner.
func (m *member) More(p *packet.Packet) {
	if f := m.flowOf(p); f.ready() && m.Queue.Admits(p.To) {
		f.create(p.Size)
	}
}

// Refill implements packet.Supplier.
func (m *member) Refill() { m.topUp() }

// Replaces implements packet.Supplier. With routing, the next packet may go another way.
func (m *member) Replaces(p *packet.Packet) bool {
	return p.Endless && m.network.router == nil && m.network.sim.Now() < m.flowOf(p).stop
}

// Left implements packet.Supplier. With propagation delay a flow does not wait for
// Released, or the farthest radio would set its pace.
func (m *member) Left(p *packet.Packet) {
	if p.Endless && (world{network: m.network}).Delayed() {
		m.flowOf(p).waiting--
		p.Fate.Replaced = true
		m.topUp()
	}
}
