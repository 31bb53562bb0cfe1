package mobility

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

// fleet joins the sightings in SUMO's timesteps into tracks.
type fleet struct {
	gaps   string
	steps  []engine.Time
	nodes  []*sumoNode
	latest map[sumoID]*sumoNode
	fixes  int

	// These expose degrees in a file that has lost its opening comment.
	spread        tabular.Spread
	offGlobe      bool
	moved, driven float64 // by the coordinates, and by the speeds
}

// sumoID includes the kind, since a vehicle and a person may share an id.
type sumoID struct{ kind, id string }

type sumoNode struct {
	sumoID
	visit    int // from 1
	lastStep int
	path     route
}

// sight notes a position in the current timestep.
func (f *fleet) sight(id sumoID, at geo.Point, speed float64) error {
	step := len(f.steps) - 1
	now, n := f.steps[step], f.latest[id]
	switch {
	case n == nil:
		n = f.enter(id, 1)
	case n.lastStep == step:
		return fmt.Errorf("%s %.40q is in this timestep twice", id.kind, id.id)
	case n.lastStep == step-1:
		last := n.path[len(n.path)-1]
		f.moved += math.Hypot(at.X-last.at.X, at.Y-last.at.Y)
		f.driven += math.Abs(speed) * (now - last.time).Seconds()
	case f.gaps == "split":
		n = f.enter(id, n.visit+1)
	case f.gaps != "bridge":
		return fmt.Errorf(`%s %.40q vanished at %v and is back at %v, as after a teleport; set gaps = "split" to make it a new node, or gaps = "bridge" to keep it present and move it straight across`,
			id.kind, id.id, f.steps[n.lastStep+1], now)
	}
	n.lastStep, n.path = step, append(n.path, fix{now, at})
	f.spread.Add(at)
	f.offGlobe = f.offGlobe || math.Abs(at.X) > 180 || math.Abs(at.Y) > 90
	if f.fixes++; f.fixes > maxFixes {
		return errTooManyFixes
	}
	if len(f.nodes) > limit.Nodes {
		return errTooManyNodes
	}
	return nil
}

func (f *fleet) enter(id sumoID, visit int) *sumoNode {
	n := &sumoNode{sumoID: id, visit: visit}
	f.latest[id], f.nodes = n, append(f.nodes, n)
	return n
}

// inDegrees trusts the speeds if there are any: they are in m/s either way, and a
// degree is tens of kilometres.
func (f *fleet) inDegrees() bool {
	switch {
	case f.offGlobe:
		return false
	case f.driven > 0 && f.moved > 0:
		return f.moved < f.driven/1000
	}
	return f.spread.LikeDegrees()
}

func (f *fleet) tracks() ([]Track, error) {
	if len(f.nodes) == 0 {
		return nil, errors.New("the XML has no vehicle, person or container in any timestep")
	}
	if f.inDegrees() {
		return nil, errors.New("the positions hardly change, like longitude and latitude; " + sumoInMetres)
	}
	if err := tabular.RefuseEpoch(f.steps[0]); err != nil {
		return nil, err
	}
	tracks, taken := make([]Track, len(f.nodes)), map[string]bool{}
	for i, n := range f.nodes {
		name := f.name(n)
		if taken[name] {
			return nil, fmt.Errorf("two nodes would be called %.40q; rename one", name)
		}
		taken[name] = true
		tracks[i] = Track{Name: name, Path: n.path, Enter: n.path[0].time}
		if next := n.lastStep + 1; next < len(f.steps) {
			tracks[i].Leave = f.steps[next]
		}
	}
	return tracks, nil
}

// name is the id, unless that would not be unique. Names key the random streams.
func (f *fleet) name(n *sumoNode) string {
	name := n.id
	if n.kind != "vehicle" && f.latest[sumoID{"vehicle", n.id}] != nil || n.kind == "container" && f.latest[sumoID{"person", n.id}] != nil {
		name = n.kind + " " + name
	}
	if n.visit > 1 {
		name = fmt.Sprintf("%s (%d)", name, n.visit)
	}
	return name
}
