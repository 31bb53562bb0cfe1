package loss

import (
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Matrix gives the loss of each link by the ids of its nodes.
type Matrix struct {
	Links     []Link       `name:"links" positional:"true" help:"each is { from, to, loss }, with node ids"`
	Default   *units.Ratio `name:"default" auto:"no signal at all" range:"0dB.." help:"loss of the links not listed"`
	Symmetric bool         `name:"symmetric" default:"true" help:"whether a link that is listed in one direction only holds for both"`
}

// Link is one entry of a Matrix.
type Link struct {
	From int         `name:"from" positional:"true" required:"true" range:"1.." help:"the sender's id"`
	To   int         `name:"to" positional:"true" required:"true" range:"1.." help:"the receiver's id"`
	Loss units.Ratio `name:"loss" positional:"true" required:"true" range:"0dB.." help:"the link's loss"`
}

// New implements Model.
func (m Matrix) New(_ *engine.Sim, nodes int) (Propagation, error) {
	gains := map[[2]int]units.Ratio{}
	for _, l := range m.Links {
		if max(l.From, l.To) > nodes {
			return nil, fmt.Errorf("loss.matrix has a link from %d to %d, but the last node with a radio is %d", l.From, l.To, nodes)
		}
		if _, twice := gains[[2]int{l.From, l.To}]; twice {
			return nil, fmt.Errorf("loss.matrix has the link from %d to %d twice", l.From, l.To)
		}
		gains[[2]int{l.From, l.To}] = 1 / l.Loss
	}
	var otherwise units.Ratio
	if m.Default != nil {
		otherwise = 1 / *m.Default
	}
	return listed{func(from, to Site) units.Ratio {
		if gain, ok := gains[[2]int{from.Node, to.Node}]; ok {
			return gain
		}
		if gain, ok := gains[[2]int{to.Node, from.Node}]; ok && m.Symmetric {
			return gain
		}
		return otherwise
	}}, nil
}
