package forwarding

import (
	"fmt"
	"slices"

	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/routing"
	"github.com/airtime/airtime/models/units"
)

// agent is a routing protocol at one node, with the packets that wait for it.
type agent struct {
	routing.Agent
	held      []*packet.Packet // oldest first
	holdLimit int
}

// SetProtocol has packets forwarded by a protocol's agents, over so many hops at most.
func (l *Layer) SetProtocol(protocol routing.Protocol, hopLimit int) error {
	l.hopLimit = hopLimit
	for f := range l.all() {
		if !l.nodes.TakesPackets(f.node.ID) {
			continue
		}
		own, err := protocol.NewAgent(routing.Host{
			Sim: l.sim, Node: f.node.ID, Random: f.node.Stream(l.sim, "routing"), Position: f.node.Position, Send: f.sendControl,
			Release: func(destination int) { l.sim.After(0, func() { f.releaseHeld(destination) }) },
			Discard: func(destination int) { l.sim.After(0, func() { f.dropHeld(f.takeHeld(destination), packet.NoRoute) }) },
		})
		if err != nil {
			return err
		}
		f.agent = &agent{Agent: own, holdLimit: protocol.HoldLimit()}
		f.Serve(packet.RoutingControl, controlClient{own})
	}
	l.router = func(at int, p *packet.Packet) int { return l.forwarders[at-1].agent.NextHop(p) }
	return nil
}

// StartAgents starts the protocol, if there is one.
func (l *Layer) StartAgents() {
	for f := range l.all() {
		if f.agent != nil {
			f.agent.Start()
		}
	}
}

func (f *Forwarder) sendControl(to int, size units.Size, message any) {
	err := f.node.CheckSize(size)
	if size < 1 {
		err = fmt.Errorf("a control packet cannot have %d bytes", size)
	} else if to != radio.Broadcast {
		err = f.checkHop(size, to)
	}
	if err != nil {
		f.layer.sim.Fail(fmt.Errorf("routing: %w", err))
		return
	}
	p := f.Create(packet.RoutingControl, to, size)
	p.Data = message
	if f.Route(p) {
		f.Enqueue(p)
	}
}

// controlClient hands control packets to an agent.
type controlClient struct{ agent routing.Agent }

func (c controlClient) Receive(p *packet.Packet)            { c.agent.Receive(p.Source, p.Data) }
func (controlClient) Dropped(*packet.Packet, packet.Reason) {}

// takeHeld removes the packets that are held for a destination.
func (f *Forwarder) takeHeld(destination int) (taken []*packet.Packet) {
	f.agent.held = slices.DeleteFunc(f.agent.held, func(p *packet.Packet) bool {
		if p.Destination == destination {
			taken = append(taken, p)
		}
		return p.Destination == destination
	})
	return taken
}

func (f *Forwarder) releaseHeld(destination int) {
	for _, p := range f.takeHeld(destination) {
		if reason := f.route(p); reason != "" {
			f.Released(p, reason)
		} else {
			f.Enqueue(p)
		}
	}
}

// redirectHeld has a flow's held packets routed again, to another destination.
func (f *Forwarder) redirectHeld(flow, destination int) {
	if f.agent == nil {
		return
	}
	for _, p := range f.agent.held {
		if p.Flow == flow {
			p.Destination = destination
		}
	}
	f.layer.sim.After(0, func() { f.releaseHeld(destination) })
}

func (f *Forwarder) dropHeld(packets []*packet.Packet, reason packet.Reason) {
	for _, p := range packets {
		f.Released(p, reason)
	}
}

// switched follows the node's going off or on.
func (f *Forwarder) switched() {
	if f.agent != nil && !f.node.Switch.On() {
		held := f.agent.held
		f.agent.held = nil
		f.dropHeld(held, packet.NodeOff)
	}
	f.Refill()
}
