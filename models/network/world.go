package network

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
)

// world is the mac.World of the nodes with one kind of radio.
type world struct {
	network *Network
	phy     radio.PHY
	draw    energy.Model
}

// deployment is a group of nodes that a MAC has asked for.
type deployment struct {
	world
	group    string
	protocol mac.Model
	sites    func() ([]geo.Point, error)
}

func (w world) Shared(key any, create func() any) any {
	if w.network.shared[key] == nil {
		w.network.shared[key] = create()
	}
	return w.network.shared[key]
}

func (w world) Deploy(group string, protocol mac.Model, sites func() ([]geo.Point, error)) {
	w.network.deployments = append(w.network.deployments, deployment{w, group, protocol, sites})
}

// deploy leaves the nodes out of the directory, so that no script takes one for
// a neighbour.
func (n *Network) deploy(d deployment) error {
	if n.groups[d.group] {
		return fmt.Errorf("the MAC needs the group name %q for its own nodes", d.group)
	}
	sites, err := d.sites()
	if err != nil {
		return err
	}
	n.deployed += len(sites)
	for i, site := range sites {
		path, err := mobility.Static{}.Path(site, nil)
		if err != nil {
			return err
		}
		m := n.enrol(d.group, i, mobility.Track{Name: d.group + " " + strconv.Itoa(i+1), Path: path})
		if err := m.equip(d.phy, d.draw, d.protocol); err != nil {
			return err
		}
	}
	return nil
}

func (w world) Locate(node int) (geo.Point, bool) {
	now := w.network.sim.Now()
	leg := w.network.member(node).Path.Leg(now)
	return leg.At(now), leg.Velocity != geo.Point{}
}

func (w world) Propagation() (loss.Propagation, error) {
	medium, ok := w.network.medium.(interface {
		Propagation(*engine.Sim, int) (loss.Propagation, error)
	})
	if !ok {
		return nil, errors.New("this medium does not tell its gains")
	}
	return medium.Propagation(w.network.sim, len(w.network.members))
}

func (w world) Delayed() bool {
	medium, ok := w.network.medium.(channel.Settings)
	return ok && medium.PropagationDelay
}

func (w world) Recorder() *record.Recorder { return w.network.recorder }
