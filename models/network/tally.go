package network

import (
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/units"
)

// tally is the account of one flow, or of all that are measured.
type tally struct {
	// Packets created after the warm-up, by fate.
	offered, delivered, dropped, queued int64
	// Packets delivered after the warm-up, whenever they were created.
	arrivals                int64
	bits, delay             float64
	bitMetres, bitMetresSqd float64
	fastest                 units.Rate // of the frames that delivered them
}

// book reports whether the packet was delivered after the warm-up.
func (t *tally) book(p *packet.Packet, fate string, w *window) bool {
	if w.holdsBeginning(p.Created) {
		t.offered++
		switch fate {
		case delivered:
			t.delivered++
		case dropped:
			t.dropped++
		default:
			t.queued++
		}
	}
	if fate != delivered || !w.holdsEnding(p.Fate.Delivered) {
		return false
	}
	bits, metres := p.Size.Bits(), float64(p.Fate.Distance)
	t.arrivals++
	t.bits, t.fastest = t.bits+bits, max(t.fastest, p.Fate.Rate)
	t.delay += (p.Fate.Delivered - p.Created).Seconds()
	t.bitMetres += bits * metres
	t.bitMetresSqd += bits * metres * metres
	return true
}

// trimToRates keeps what each node delivers within its bit rate. A packet counts whole
// when its last bit arrives, which is fair on average. But a very short window can be
// credited with more than it had time for, the rest having crossed during the warm-up.
func (n *Network) trimToRates() {
	for _, m := range n.members {
		if share := m.excess(); share > 0 {
			n.sim.Warn("duration", "the duration is too short for the packets of %v, which were partly sent during the warm-up; its throughput is cut to its bit rate, and still too high", m)
			n.totals.deduct(&m.deliveries.measured, share)
		}
	}
	for _, f := range n.flows {
		if whole := f.tally; f.lastHop != nil {
			f.tally.deduct(&whole, f.lastHop.excess())
		}
	}
}

// deliveries is the account of the packets whose last hop began at one node.
type deliveries struct{ all, measured tally }

func (m *member) bookDelivery(p *packet.Packet) {
	n := m.network
	if m.deliveries == nil {
		m.deliveries = &deliveries{}
	}
	if m.deliveries.all.book(p, delivered, &n.window) && p.Flow != noFlow {
		n.flows[p.Flow-1].lastHop = m
	}
	if p.Fate.Measured {
		m.deliveries.measured.book(p, delivered, &n.window)
	}
}

// excess returns the share of a node's deliveries for which there was no time.
func (m *member) excess() float64 {
	if m.deliveries == nil {
		return 0
	}
	t := &m.deliveries.all
	if most := float64(t.fastest) * m.network.seconds(); most > 0 && t.bits > most*(1+1e-9) {
		return 1 - most/t.bits
	}
	return 0
}

func (t *tally) deduct(part *tally, share float64) {
	t.bits = max(t.bits-share*part.bits, 0)
	t.bitMetres = max(t.bitMetres-share*part.bitMetres, 0)
	t.bitMetresSqd = max(t.bitMetresSqd-share*part.bitMetresSqd, 0)
}
