package network

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/packet"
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
