package design

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/param"
	"github.com/airtime/airtime/traces"
)

// Settings is what a study states first.
type Settings struct {
	Scenario  string       `name:"scenario" required:"true" positional:"true" help:"a built-in name, or a path from the study's file"`
	Runs      *int         `name:"runs" auto:"1, or 5 with precision" range:"1.." help:"replications of each point; the kth has seed k"`
	Set       any          `name:"set" auto:"none" help:"a table of the parameter values that all points start from"`
	Baseline  any          `name:"baseline" auto:"none" help:"a table of the values that turn a point into the one it is compared with"`
	Precision any          `name:"precision" auto:"none" help:"a table that gives metrics a half-width, such as 0.01 or \"5%\", to replicate until"`
	MaxRuns   *int         `name:"max_runs" auto:"100" range:"1.." help:"the most replications that precision may ask for"`
	Show      []string     `name:"show" auto:"the main ones" help:"metrics for the table in the terminal"`
	Trace     []string     `name:"trace" auto:"none" help:"tables to write besides those that the scenario asks for"`
	Timeout   *engine.Time `name:"timeout" auto:"no limit" range:"1ms.." help:"wall-clock time that a run may take"`
	Memory    *units.Size  `name:"memory" auto:"no limit" range:"10MB.." help:"memory that a run may hold; without it, the workers share what the machine has"`
}

// Study is a plan in the making. A script's is begun with Start, added to, completed and
// perhaps filtered. A sweep that has no script needs only Sweep. Both end with Plan.
type Study struct {
	request             Request
	set                 map[string]string
	plan                Plan
	space               *pointSet // nil until the scenario is known
	baseline, precision map[string]string
}

// New returns an empty study. Set is the values that --set gives, and initial what the
// design has from the command line's other flags.
func New(request Request, set map[string]string, initial traces.Design) *Study {
	return &Study{request: request, set: maps.Clone(set), plan: Plan{Design: initial}}
}

// Started reports whether the study has a scenario.
func (st *Study) Started() bool { return st.space != nil }

func (st *Study) choose(scenario string) error {
	params, err := st.request.Params(scenario)
	if err != nil {
		return err
	}
	st.plan.Scenario, st.space = scenario, newPointSet(params)
	return nil
}

// Sweep takes all the points of a scenario from the request.
func (st *Study) Sweep(scenario string) error {
	if err := st.choose(scenario); err != nil {
		return err
	}
	if st.request.Earlier != nil {
		st.startFrom(st.request.Earlier)
	}
	return st.Complete(nil)
}

// Start begins the study of a script, whose paths start from dir.
func (st *Study) Start(s Settings, dir string) error {
	if err := st.choose(locate(s.Scenario, dir)); err != nil {
		return err
	}
	set, err := st.space.axes(s.Set, false)
	if err != nil {
		return err
	}
	for _, a := range set {
		st.space.base[a.param] = a.values[0]
	}
	if _, err := st.space.axes(s.Baseline, false); err != nil {
		return err
	}
	if st.baseline, err = textsOf(s.Baseline); err != nil {
		return err
	}
	if st.precision, err = textsOf(s.Precision); err != nil {
		return err
	}
	d := &st.plan.Design
	d.Runs, d.MaxRuns, d.Show, d.Trace = orZero(s.Runs), orZero(s.MaxRuns), s.Show, slices.Concat(d.Trace, s.Trace)
	d.TimeoutS = cmp.Or(d.TimeoutS, orZero(s.Timeout).Seconds())
	d.MemoryBytes = cmp.Or(d.MemoryBytes, int64(orZero(s.Memory)))
	return nil
}

// locate finds the scenario that a study names.
func locate(name, dir string) string {
	path := name
	if !filepath.IsAbs(name) {
		path = filepath.Join(dir, name)
	}
	if info, err := os.Stat(path); err == nil && !info.IsDir() || strings.ContainsAny(name, `./\`) {
		return path
	}
	return name
}

// AddGrid adds every combination of the values in a table of parameters.
func (st *Study) AddGrid(given any) error { return st.add(given, true) }

// AddPoint adds the point that a table of parameters gives.
func (st *Study) AddPoint(given any) error { return st.add(given, false) }

func (st *Study) add(given any, many bool) error {
	axes, err := st.space.axes(given, many)
	if err != nil {
		return err
	}
	return st.space.addGrid(axes...)
}

// Complete applies --set and --vary to the points. Own names the parameters of the study's
// script, whose values are not for its scenario.
func (st *Study) Complete(own []string) error {
	for _, name := range own {
		delete(st.set, name)
	}
	if st.space.points == nil {
		st.space.points = [][]string{st.space.base}
	}
	err := st.space.override(st.set, st.request.Vary)
	if err != nil && len(own) > 0 {
		return fmt.Errorf("%w; the study itself takes --set for %v", err, own)
	}
	return err
}

// Filter removes the points that keep refuses. It gives keep a point as all the scenario's
// parameters, with their values there.
func (st *Study) Filter(keep func(point []param.Param) (bool, error)) error {
	var kept [][]string
	for _, texts := range st.space.points {
		point := slices.Clone(st.space.params)
		for i, p := range point {
			point[i].Value, _ = p.Parse(texts[i]) // it was checked on its way in
		}
		ok, err := keep(point)
		if err != nil {
			return err
		}
		if ok {
			kept = append(kept, texts)
		}
	}
	st.space.points = kept
	return nil
}
