package forwarding

import (
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
)

// Deliver takes a piece that the node's MAC has received.
func (f *Forwarder) Deliver(piece packet.Piece) {
	if !f.layer.nodes.TakesPackets(f.node.ID) || !f.received.Add(piece) {
		return
	}
	switch p := piece.Packet; p.Destination {
	case f.node.ID:
		f.handUp(p)
	case radio.Broadcast:
		if f.node.TakesBroadcastsOf(p.Source) {
			f.handUp(p)
		}
	default:
		f.relay(p)
	}
}

func (f *Forwarder) handUp(p *packet.Packet) {
	f.layer.observer.Delivered(p, f.node.ID)
	if client := f.clients[p.Class]; client != nil {
		client.Receive(p)
	}
}

// relay sends on a copy, since the sender keeps its own until it is acknowledged.
func (f *Forwarder) relay(in *packet.Packet) {
	if in.Fate.Relayed {
		return
	}
	out := f.layer.pool.Get()
	out.ID, out.Flow, out.Created, out.Data = in.ID, in.Flow, in.Created, in.Data
	out.Class, out.Size, out.Header = in.Class, in.Size, in.Header
	out.Source, out.Destination, out.Hops = in.Source, in.Destination, in.Hops+1
	f.layer.observer.Relayed(in, out)
	if f.Route(out) {
		f.Enqueue(out)
	}
}
