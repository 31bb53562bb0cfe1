package network

import (
	"errors"
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/routing"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Routing has packets forwarded. Without it, each is sent straight to its
// destination.
type Routing struct {
	Rule     routing.Model `name:"rule" positional:"true" auto:"routing.shortest_path {}" help:"chooses each next hop"`
	HopLimit int           `name:"hop_limit" default:"64" range:"1..1000000" help:"a packet that has come this many hops without arriving is dropped"`
}

// SetRouting chooses how packets are forwarded, once.
func (n *Network) SetRouting(r Routing) error {
	if n.stage != building {
		return errStarted
	}
	if n.routing.Rule != nil {
		return errors.New("routing is set already")
	}
	if err := setting.Check(r); err != nil {
		return err
	}
	if n.routing = r; r.Rule == nil {
		n.routing.Rule = setting.Defaults[routing.ShortestPath]()
	}
	return nil
}

func (n *Network) startRouting() error {
	if n.routing.Rule == nil {
		return nil
	}
	propagation, err := world{network: n}.Propagation()
	if err == nil {
		n.router, err = n.routing.Rule.New(&topology{n: n, propagation: propagation, nodes: len(n.members) - n.deployed})
	}
	if err != nil {
		return fmt.Errorf("routing: %w", err)
	}
	return nil
}

// nextHop returns where a member sends a packet, or else why it does not.
func (m *member) nextHop(p *packet.Packet) (int, packet.Reason) {
	n := m.network
	switch {
	case !m.on():
		return 0, packet.NodeOff
	case n.router == nil || p.Destination == radio.Broadcast:
		return p.Destination, ""
	case p.Hops >= n.routing.HopLimit:
		return 0, packet.HopLimit
	}
	hop := n.router(m.ID, p)
	if hop == routing.None {
		return 0, packet.NoRoute
	}
	if err := m.canCarry(p, hop); err != nil {
		n.sim.Fail(fmt.Errorf("routing: %w", err))
		return 0, packet.NoRoute
	}
	return hop, ""
}

// topology is the routing.Topology of a network. It leaves out the nodes that a
// MAC has deployed.
type topology struct {
	n           *Network
	propagation loss.Propagation
	nodes       int
}

func (t *topology) Now() engine.Time            { return t.n.sim.Now() }
func (t *topology) Nodes() int                  { return t.nodes }
func (t *topology) Position(node int) geo.Point { return t.n.member(node).Position() }

func (t *topology) Neighbors(id int, within *units.Length) []int {
	m := t.n.member(id)
	if m.Radio == nil || !m.on() {
		return nil
	}
	reach := units.Length(4 * geo.Extent)
	if within != nil {
		reach = *within
	} else if short, ok := m.MAC.(shortRanged); ok {
		reach = short.MaxLink()
	}
	var ids []int
	for _, near := range t.n.directory.near(t.n.sim.Now(), m.Node, reach) {
		peer := t.n.member(near.ID)
		if peer.on() && m.understands(peer) && (within != nil || t.audible(m, peer) && t.audible(peer, m)) {
			ids = append(ids, peer.ID)
		}
	}
	return ids
}

// Suits implements routing.Mixed.
func (t *topology) Suits(from, to int) bool { return t.n.member(from).suits(t.n.member(to)) }

func (t *topology) audible(from, to *member) bool {
	gain := [1]units.Ratio{1}
	t.propagation.Attenuate(loss.Site{Node: from.ID, Point: from.Position()}, []loss.Site{{Node: to.ID, Point: to.Position()}}, gain[:])
	return to.hears(from.Radio.Power().Times(gain[0]))
}
