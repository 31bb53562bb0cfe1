package network

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mac/dcf"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Nodes describes a group of nodes of one kind.
type Nodes struct {
	Positions layout.Model   `name:"positions" short:"layout.points" auto:"the nodes of a movement file" help:"where the nodes start, and how many there are"`
	Mobility  mobility.Model `name:"mobility" auto:"mobility.static {}" help:"how they move"`
	Radio     radio.Model    `name:"radio" auto:"none, or radio.wifi {} if there is a mac" help:"their radio"`
	MAC       mac.Model      `name:"mac" auto:"mac.dcf {} if there is a radio" help:"their medium access protocol"`
	Energy    energy.Model   `name:"energy" auto:"energy.by_state {}" help:"what their radio draws"`
	Battery   energy.Source  `name:"battery" short:"energy.battery" auto:"mains power" help:"what each radio draws on, or just its capacity"`
	Group     string         `name:"group" auto:"1, 2, ... in order" help:"names the group in the results and in its random streams, so that adding another group does not move it"`
}

// Validate checks that the nodes come from exactly one place.
func (g Nodes) Validate() error {
	_, recorded := g.Mobility.(mobility.Recording)
	switch {
	case recorded && g.Positions != nil:
		return errors.New("the movement file supplies the nodes and their positions, so leave out positions")
	case !recorded && g.Positions == nil:
		return errors.New("positions is required, such as layout.uniform { count = 10 }, unless mobility is a file")
	case (g.Energy != nil || g.Battery != nil) && g.Radio == nil && g.MAC == nil:
		return errors.New("energy and battery are for a radio, and these nodes have none")
	}
	return nil
}

// member is a node and the network's books on it.
type member struct {
	*node.Node
	network *Network
	origin  geo.Point

	protocol       *mac.Protocol
	broadcastPower units.Power // that was last checked against near_radius
	started        bool        // its MAC
	capacity       int         // of its queue
	flows          int
	saturated      []*Flow
	turn           int // the saturated flow that is served next

	outages        outage
	radioOff       bool
	depletedAt     engine.Time // first
	enters, leaves engine.Time // as in its mobility.Track

	measuring  bool
	measured   bool // at any time
	mark, used energy.Usage
	account    *counter
	counts     []*count
	deliveries *deliveries
}

// AddNodes creates a group of nodes.
func (n *Network) AddNodes(g Nodes) ([]*node.Node, error) {
	if n.stage != building {
		return nil, errStarted
	}
	if err := setting.Check(g); err != nil {
		return nil, err
	}
	if g.Group == "" {
		n.unnamed++
		g.Group = strconv.Itoa(n.unnamed)
	}
	if n.groups[g.Group] {
		return nil, fmt.Errorf("there is a group %q already", g.Group)
	}
	tracks, err := n.tracks(g)
	if err != nil {
		return nil, err
	}
	if len(n.members)+len(tracks) > limit.Nodes {
		return nil, fmt.Errorf("a network can have at most %d nodes", limit.Nodes)
	}
	phy, err := g.complete()
	if err != nil {
		return nil, err
	}

	first := len(n.members)
	nodes := make([]*node.Node, len(tracks))
	for i, track := range tracks {
		m := n.enrol(g.Group, i, track)
		nodes[i] = m.Node
		if phy == nil {
			continue
		}
		own := phy
		if varied, ok := phy.(radio.Varied); ok {
			own = varied.Vary(func() *engine.Stream { return m.Stream(n.sim, "radio") })
		}
		if err := m.equip(own, g.Energy, g.MAC); err != nil {
			n.members = n.members[:first]
			return nil, fmt.Errorf("mac: %w", err)
		}
	}
	n.groups[g.Group] = true
	n.warnOfCut(g.Group, tracks)
	for i, m := range n.members[first:] {
		n.directory.add(m.Node)
		if m.attend(tracks[i]); g.Battery != nil {
			n.batteries = true
			m.fitBattery(g.Battery)
		}
	}
	return nodes, nil
}

// complete fills in the models that were left out, and returns the PHY, or nil
// for nodes without a radio.
func (g *Nodes) complete() (radio.PHY, error) {
	if g.Radio == nil && g.MAC == nil {
		return nil, nil
	}
	if g.Radio == nil {
		g.Radio = setting.Defaults[radio.WiFi]()
	}
	if g.MAC == nil {
		g.MAC = setting.Defaults[dcf.Settings]()
	}
	if g.Energy == nil {
		g.Energy = setting.Defaults[energy.ByState]()
	}
	return g.Radio.PHY()
}

func (n *Network) tracks(g Nodes) ([]mobility.Track, error) {
	if file, ok := g.Mobility.(mobility.File); ok {
		file.File = n.share(file.File)
		g.Mobility = file
	}
	if file, ok := g.Positions.(layout.File); ok {
		file.File = n.share(file.File)
		g.Positions = file
	}
	if recording, ok := g.Mobility.(mobility.Recording); ok {
		return recording.Tracks()
	}
	if g.Mobility == nil {
		g.Mobility = mobility.Static{}
	}
	stream := func(i int, purpose string) *engine.Stream {
		return identity(0, g.Group, i, "").Stream(n.sim, purpose)
	}
	places, err := g.Positions.Places(func(i int) *engine.Stream { return stream(i, "layout") })
	if err != nil {
		return nil, err
	}
	tracks := make([]mobility.Track, len(places))
	for i, place := range places {
		path, err := g.Mobility.Path(place.At, stream(i, "mobility"))
		if err != nil {
			return nil, fmt.Errorf("mobility of node %d: %w", len(n.members)+i+1, err)
		}
		tracks[i] = mobility.Track{Name: place.Name, Path: path}
	}
	return tracks, nil
}

func identity(id int, group string, index int, name string) node.Identity {
	if name == "" {
		return node.Identity{ID: id, Name: strconv.Itoa(id), Group: group, Member: "#" + strconv.Itoa(index+1)}
	}
	return node.Identity{ID: id, Name: name, Group: group, Member: name}
}

func (n *Network) enrol(group string, index int, track mobility.Track) *member {
	id := identity(len(n.members)+1, group, index, track.Name)
	m := &member{Node: node.New(n.sim, id, track.Path), network: n}
	m.origin = m.Position()
	n.members = append(n.members, m)
	return m
}

func (m *member) equip(phy radio.PHY, draw energy.Model, protocol mac.Model) (err error) {
	n := m.network
	m.Radio = n.air.NewRadio(m.ID, m.Path, phy, draw)
	limits := protocol.QueueLimits()
	m.Queue, m.capacity = packet.NewQueue(n.sim, limits, m), limits.Capacity
	m.MAC, err = protocol.New(mac.Host{
		Sim: n.sim, Radio: m.Radio, Queue: m.Queue, Random: m.Stream(n.sim, "mac"),
		Deliver: m.deliver, Counter: m.newCount, Account: m.newAccount, Energy: draw, World: world{n, phy, draw},
	})
	if err == nil {
		m.Radio.Attach(m.MAC)
		m.protocol = n.protocolOf(m.MAC)
	}
	return err
}
