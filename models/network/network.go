// Package network puts the models together: it makes nodes and flows, runs them,
// accounts for every packet and computes the metrics. It may import any other
// package under models.
package network

import (
	"errors"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/routing"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Network is one run. Set the channel and add nodes, add flows, and call Run.
// Flows can also be added while it runs.
type Network struct {
	sim      *engine.Sim
	recorder *record.Recorder
	medium   channel.Model
	air      *radio.Air

	members   []*member // by ID - 1
	directory directory
	groups    map[string]bool
	unnamed   int // groups without a name

	shared      map[any]any
	deployments []deployment
	deployed    int // nodes, which are the last members
	batteries   bool
	deaths      deaths

	protocols    []*mac.Protocol // each once
	broadcasting []*mac.Protocol // that warnOfSleepers has looked at
	routing      Routing
	router       routing.Router

	flows            []*Flow // by ID - 1
	pool             packet.Pool
	created, settled int64
	packets          *record.Rows[packetRow]

	stage    stage
	window   window
	counters []*counter
	totals   tally
	delays   distribution

	positionInterval *engine.Time // nil for the default
	warnedAtStart    int
	edgeGain         *units.Ratio // over near_radius, once needed
}

type stage uint8

const (
	building stage = iota
	running
	over
)

// New returns an empty network. Its tables go to the recorder, which may be nil,
// and which the caller flushes after the run.
func New(sim *engine.Sim, recorder *record.Recorder) *Network {
	if recorder == nil {
		recorder = record.NewRecorder(nil, nil)
	}
	nodesTable.Enable(recorder)
	flowsTable.Enable(recorder)
	return &Network{sim: sim, recorder: recorder, air: radio.NewAir(sim), groups: map[string]bool{}, shared: map[any]any{}}
}

var errStarted = errors.New("this must be done before the run starts")

// SetChannel chooses the medium, once. Without it, the medium is channel.Settings
// with its defaults.
func (n *Network) SetChannel(medium channel.Model) error {
	if n.stage != building {
		return errStarted
	}
	if n.medium != nil {
		return errors.New("the channel is set already, and all nodes share one")
	}
	if err := setting.Check(medium); err != nil {
		return err
	}
	n.medium = medium
	return nil
}

// Node returns the node with an ID.
func (n *Network) Node(id int) *node.Node { return n.member(id).Node }

// Flow returns the flow with an ID.
func (n *Network) Flow(id int) *Flow { return n.flows[id-1] }

// Neighbors returns the other nodes within a distance of a node now, by ID. It leaves
// out those that their movement file has absent.
func (n *Network) Neighbors(of *node.Node, within units.Length) []*node.Node {
	return slices.DeleteFunc(n.directory.near(n.sim.Now(), of, within), func(near *node.Node) bool { return n.member(near.ID).outages&absent != 0 })
}
