package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

// sumoReader gathers the positions in SUMO's floating car data, whatever form that has.
type sumoReader struct {
	File
	options map[string]string // that SUMO ran with, as far as the file tells
	ids     *idSet            // nil for XML, whose ids are taken as they are
	steps   timeline
	nodes   []*sumoNode
	known   map[sumoID]*sumoNode
	fixes   int

	// These tell degrees from metres.
	spread        tabular.Spread
	offGlobe      bool
	moved, driven float64 // by the coordinates, and by the speeds
}

// sumoID includes the kind, since a vehicle and a person may share an id.
type sumoID struct{ kind, id string }

type sumoNode struct {
	sumoID
	path  route
	ranks []int32 // of its fixes among all in the file
}

func newSUMOReader(f File) *sumoReader {
	return &sumoReader{File: f, options: map[string]string{}, known: map[sumoID]*sumoNode{}}
}

func (f *sumoReader) ranWith(option string) bool {
	return slices.Contains([]string{"true", "1", "yes", "on", "x", "t"}, strings.ToLower(f.options[option]))
}

// begin starts a timestep.
func (f *sumoReader) begin(time engine.Time, line int) error {
	if len(f.steps) == maxFixes {
		return errTooManyFixes
	}
	f.steps = append(f.steps, timestep{time: time, line: line})
	return nil
}

var errTwice = errors.New("is in this timestep twice")

// addSample notes a node in the current timestep, from its attributes.
func (f *sumoReader) addSample(id sumoID, attribute func(name string) string) error {
	if id.id == "" || attribute("x") == "" || attribute("y") == "" {
		return fmt.Errorf("a <%s> needs an id, x and y; check --fcd-output.attributes", id.kind)
	}
	var values [4]float64
	for i, name := range [...]string{"x", "y", "z", "speed"} {
		var err error
		if values[i], err = parseNumber(name, cmp.Or(attribute(name), "0"), -geo.Extent, geo.Extent); err != nil {
			return err
		}
	}
	now, at, speed := f.steps[len(f.steps)-1].time, geo.Point{X: values[0], Y: values[1], Z: values[2]}, values[3]
	n := f.known[id]
	if n == nil {
		if len(f.nodes) == limit.Nodes {
			return errTooManyNodes
		}
		n = &sumoNode{sumoID: id}
		f.known[n.sumoID], f.nodes = n, append(f.nodes, n)
	} else if last := n.path[len(n.path)-1]; now == last.time {
		return fmt.Errorf("%s %.40q %w", id.kind, id.id, errTwice)
	} else if now > last.time && last.time == f.steps[len(f.steps)-2].time {
		f.moved += math.Hypot(at.X-last.at.X, at.Y-last.at.Y)
		f.driven += math.Abs(speed) * (now - last.time).Seconds()
	} else if now < last.time {
		return fmt.Errorf("the time of %s %.40q goes back from %v to %v; sort the rows by time", id.kind, id.id, last.time, now)
	}
	n.path, n.ranks = append(n.path, fix{now, at}), append(n.ranks, int32(f.fixes))
	f.spread.Add(at)
	f.offGlobe = f.offGlobe || math.Abs(at.X) > 180 || math.Abs(at.Y) > 90
	f.fixes++
	if f.fixes > maxFixes {
		return errTooManyFixes
	}
	return nil
}

// inDegrees trusts the speeds if there are any: they are in m/s either way, and a
// degree is tens of kilometres. SUMO's option comes second, since it does nothing in a
// network that has no projection.
func (f *sumoReader) inDegrees(line int) (bool, error) {
	switch {
	case f.Degrees != nil:
		return *f.Degrees, nil
	case f.offGlobe:
		return false, nil
	case f.driven > 0 && f.moved > 0:
		return f.moved < f.driven/1000, nil
	case f.ranWith("fcd-output.geo") && f.spread.Within(1):
		return true, nil
	case f.ranWith("fcd-output.geo"):
		return false, errors.New("SUMO was asked for longitude and latitude, but these look like the metres that a network without a projection gives; set degrees = true or false")
	}
	return false, f.spread.CheckNotDegrees(f.File.File, line)
}

// toMetres projects the paths, if they are in degrees.
func (f *sumoReader) toMetres() (line int, err error) {
	line = f.steps[f.steps.find(f.nodes[0].path[0].time, 0)].line
	if degrees, err := f.inDegrees(line); !degrees {
		return line, err
	}
	projection := tabular.NewProjection(f.File.File)
	for _, n := range f.nodes {
		step := -1
		for i, p := range n.path {
			step = f.steps.find(p.time, step+1)
			if n.path[i].at, err = projection.Project(p.at, f.steps[step].line); err != nil {
				return f.steps[step].line, err
			}
		}
	}
	return 0, nil
}

// shift counts all times from time_zero. Empty timesteps at the start are no part of
// the file's span, since only some forms have them.
func (f *sumoReader) shift() error {
	f.steps = f.steps[slices.IndexFunc(f.steps, func(s timestep) bool { return s.nodeCount > 0 }):]
	first, last := f.steps[0], f.steps[len(f.steps)-1]
	span := tabular.Span{Earliest: tabular.Stamp{At: first.time}, Latest: tabular.Stamp{At: last.time}, Line: first.line}
	zero, err := span.Zero(f.TimeZero)
	if err == nil && f.TimeZero == "" && span.IsLate() {
		f.File.File.Warn(first.line, `no node is present until %v after the start; set time_zero = "first" to count from then, or time_zero = "0" if that is meant`, span.Earliest)
	}
	for i := range f.steps {
		f.steps[i].time -= zero
	}
	for _, n := range f.nodes {
		for i := range n.path {
			n.path[i].time -= zero
		}
	}
	return err
}

// tracks ends the reading.
func (f *sumoReader) tracks() ([]Track, error) {
	if len(f.nodes) == 0 {
		form := "XML"
		if f.ids != nil {
			form = "table"
		}
		return nil, fmt.Errorf("%s: the %s has no vehicle, person or container in any timestep", f.File.File.Name, form)
	}
	f.steps = f.steps.sorted()
	if line, err := f.toMetres(); err != nil {
		return nil, tabular.AtLine(f.File.File.Name, line, err)
	}
	step, over := f.findSkips()
	if err := f.shift(); err != nil {
		return nil, tabular.AtLine(f.File.File.Name, f.steps[0].line, err)
	}
	return f.visits(step, over)
}
