// Package loss says how much of a transmitter's power reaches each receiver. It
// imports the engine, geo and units.
package loss

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// Site is a node and where it is.
type Site struct {
	// Node is 0 for a mere place, to which only the loss by distance applies.
	Node int
	geo.Point
}

// Model is the settings of a propagation model.
type Model interface {
	// New returns the model for a run whose node ids go up to nodes.
	New(sim *engine.Sim, nodes int) (Propagation, error)
}

// Propagation computes gains. They may depend on the sites only, because the
// medium keeps them until a node moves.
type Propagation interface {
	// Attenuate multiplies gains[i] by the gain from one site to sites[i].
	Attenuate(from Site, sites []Site, gains []units.Ratio)
}

// Pairwise is a Propagation made from the gain of one link.
type Pairwise func(from, to Site) units.Ratio

// Attenuate implements Propagation.
func (gain Pairwise) Attenuate(from Site, sites []Site, gains []units.Ratio) {
	for i, to := range sites {
		gains[i] *= gain(from, to)
	}
}

// Fixed is the same loss on every link.
type Fixed struct {
	Loss units.Ratio `name:"loss" positional:"true" default:"70dB" range:"0dB..500dB" help:"loss between any two nodes"`
}

// New implements Model.
func (f Fixed) New(*engine.Sim, int) (Propagation, error) {
	return Pairwise(func(_, _ Site) units.Ratio { return 1 / f.Loss }), nil
}
