package bindings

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

func init() {
	addModel("loss.custom", customLoss{}, "A loss that a Lua function gives each link: once, and if it looks at positions, again whenever an end has moved.")
}

type customLoss struct {
	Loss function `name:"loss" positional:"true" required:"true" help:"function(from, to) of two nodes; returns the loss in dB as a number, or nil for no signal"`
}

// customGain is an answer of the function, and where the link's ends were then.
type customGain struct {
	gain     units.Ratio
	from, to geo.Point
	// positional says that the function looked at positions. One that did not is never asked
	// again, so that a loss which it drew at random stands.
	positional bool
}

// lossInputs is what a loss function has read that changes with time.
type lossInputs struct {
	positions []*node.Node
	clock     bool
}

// customLosses is the state of loss.custom.
type customLosses struct {
	// gains is by function, since the medium, routing and coordinators must all see the same.
	gains   map[*lua.LFunction]map[[2]int]customGain
	reading *lossInputs // while a loss function runs
}

func (l *customLosses) gainsOf(fn *lua.LFunction) map[[2]int]customGain {
	if l.gains == nil {
		l.gains = map[*lua.LFunction]map[[2]int]customGain{}
	}
	if l.gains[fn] == nil {
		l.gains[fn] = map[[2]int]customGain{}
	}
	return l.gains[fn]
}

// position returns where a node is, and notes it if a loss function is asking.
func (r *Run) position(n *node.Node) geo.Point {
	if read := stateOf[customLosses](r).reading; read != nil {
		read.positions = append(read.positions, n)
	}
	return n.Position()
}

// noteClockRead notes that the time was asked for, if that was by a loss function.
func (r *Run) noteClockRead() {
	if read := stateOf[customLosses](r).reading; read != nil {
		read.clock = true
	}
}

func (m customLoss) New(*engine.Sim, int) (loss.Propagation, error) {
	c := m.Loss.callback()
	gains := stateOf[customLosses](c.run).gainsOf(c.fn)
	return loss.Pairwise(func(from, to loss.Site) units.Ratio {
		if from.Node == to.Node || from.Node == 0 || to.Node == 0 {
			return 0
		}
		// The function sees the nodes where they are now, which the sites may lag behind.
		link, a, b := [2]int{from.Node, to.Node}, c.run.network.Node(from.Node), c.run.network.Node(to.Node)
		last, known := gains[link]
		if !known || last.positional && (last.from != a.Position() || last.to != b.Position()) {
			last = c.askLoss(a, b)
			gains[link] = last
		}
		return last.gain
	}), nil
}

func (c callback) askLoss(from, to *node.Node) customGain {
	r, state, read := c.run, stateOf[customLosses](c.run), lossInputs{}
	state.reading = &read
	answer := c.ask(r.nodeObject(from), r.nodeObject(to))
	state.reading = nil

	g := customGain{from: from.Position(), to: to.Position(), positional: len(read.positions) > 0}
	if db, ok := answer.(lua.LNumber); ok && !math.IsNaN(float64(db)) && db >= 0 {
		g.gain = units.DB(-float64(db))
	} else if answer != lua.LNil {
		c.reject("loss.custom", fmt.Errorf("the loss from node %d to %d is the %s %s; expected a plain number of decibels, 0 or more, or nil",
			from.ID, to.ID, answer.Type(), r.script.Lua.ToString(nil, answer)))
	}

	const topic = "loss.custom"
	switch other := slices.IndexFunc(read.positions, func(n *node.Node) bool { return n != from && n != to && !n.StandsStill() }); {
	case read.clock:
		r.sim.Warn(topic, "loss.custom reads sim.now, but is asked again only when an end of a link has moved, and not as time passes")
	case other >= 0:
		r.sim.Warn(topic, "loss.custom looks at %v, which moves, but is asked again only when an end of the link has moved", read.positions[other])
	case !g.positional && (!from.StandsStill() || !to.StandsStill()):
		r.sim.Warn(topic, "loss.custom calls neither node:position nor node:distance for the link from %v to %v, so its loss stands however they move", from, to)
	}
	return g
}
