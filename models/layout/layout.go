// Package layout places nodes at the start of a run. It imports the engine, geo,
// gpx, input, limit, setting, tabular and units.
package layout

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

// Place is where one node starts.
type Place struct {
	// Name is the node's id in an input file, or empty.
	Name string
	At   geo.Point
}

// Model is a way to place nodes.
type Model interface {
	// Places lists the nodes. Node i, counted from 0, draws only from random(i),
	// so that adding a node moves no other.
	Places(random func(i int) *engine.Stream) ([]Place, error)
}
