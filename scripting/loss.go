package scripting

import (
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/units"
)

type customLoss struct {
	Loss function `name:"loss" positional:"true" required:"true" help:"function(from, to) of two nodes; returns the loss in dB as a number, or nil for no signal"`
}

// customGain is an answer of the function, and where the link's ends were then.
type customGain struct {
	gain     units.Ratio
	from, to geo.Point
	// placed says that the function looked at positions. One that did not is never asked
	// again, so that a loss which it drew at random stands.
	placed bool
}

// lossInputs is what a loss function has read that changes with time.
type lossInputs struct {
	positions []*node.Node
	clock     bool
}

// position returns where a node is, for a script.
func (r *run) position(n *node.Node) geo.Point {
	if r.lossInputs != nil {
		r.lossInputs.positions = append(r.lossInputs.positions, n)
	}
	return n.Position()
}

func (m customLoss) New(*engine.Sim, int) (loss.Propagation, error) {
	c := m.Loss.callback()
	// The medium, routing and coordinators must all see the same gains.
	gains := c.r.customGains[c.fn]
	if gains == nil {
		gains = map[[2]int]customGain{}
		c.r.customGains[c.fn] = gains
	}
	return loss.Pairwise(func(from, to loss.Site) units.Ratio {
		if from.Node == to.Node || from.Node == 0 || to.Node == 0 {
			return 0
		}
		// The function sees the nodes where they are now, which the sites may lag behind.
		link, a, b := [2]int{from.Node, to.Node}, c.r.network.Node(from.Node), c.r.network.Node(to.Node)
		last, known := gains[link]
		if !known || last.placed && (last.from != a.Position() || last.to != b.Position()) {
			last = c.askLoss(a, b)
			gains[link] = last
		}
		return last.gain
	}), nil
}

func (c callback) askLoss(from, to *node.Node) customGain {
	r, read := c.r, lossInputs{}
	r.lossInputs = &read
	answer := c.ask(r.nodeObject(from), r.nodeObject(to))
	r.lossInputs = nil

	g := customGain{from: from.Position(), to: to.Position(), placed: len(read.positions) > 0}
	if db, ok := answer.(lua.LNumber); ok && !math.IsNaN(float64(db)) && db >= 0 {
		g.gain = units.DB(-float64(db))
	} else if answer != lua.LNil {
		c.reject("loss.custom", fmt.Errorf("the loss from node %d to %d is the %s %s; expected a plain number of decibels, 0 or more, or nil",
			from.ID, to.ID, answer.Type(), r.lua.ToString(nil, answer)))
	}

	const topic = "loss.custom"
	switch other := slices.IndexFunc(read.positions, func(n *node.Node) bool { return n != from && n != to && !n.StandsStill() }); {
	case read.clock:
		r.sim.Warn(topic, "loss.custom reads sim.now, but is asked again only when an end of a link has moved, and not as time passes")
	case other >= 0:
		r.sim.Warn(topic, "loss.custom looks at %v, which moves, but is asked again only when an end of the link has moved", read.positions[other])
	case !g.placed && (!from.StandsStill() || !to.StandsStill()):
		r.sim.Warn(topic, "loss.custom calls neither node:position nor node:distance for the link from %v to %v, so its loss stands however they move", from, to)
	}
	return g
}
