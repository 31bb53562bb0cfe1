package scripting

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/span"
)

type studySettings struct {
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

type latinSettings struct {
	Samples int `name:"samples" required:"true" range:"1..1000000" help:"number of points"`
	Vary    any `name:"vary" required:"true" help:"a table that gives parameters a list of values, or a range such as \"1..5\", \"1Mbps..9Mbps:log\" or \"10..99:int\""`
	Grid    any `name:"grid" auto:"none" help:"a table as study:grid takes, at each of whose points the same samples are run"`
	Seed    int `name:"seed" default:"1" range:"0.." help:"chooses the samples"`
}

// study is a plan in the making.
type study struct {
	*design
	request             Request
	set                 map[string]string
	plan                Plan
	baseline, precision map[string]string
	filters             []*lua.LFunction
	closed              bool
}

func (*study) String() string { return "study" }

func orZero[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}

func (r *run) simStudy(c call) int {
	st := r.options.study
	if st == nil {
		c.reach(toParams)
		err := fmt.Errorf("%s is a study, which describes many runs; use airtime sweep", r.scenario.Name)
		r.fail(err)
		c.fail(err)
	}
	if st.design != nil {
		c.failf("a script calls it only once")
	}
	var s studySettings
	c.decode(&s)
	st.plan.Scenario = r.scenario.locate(s.Scenario)
	params, err := st.request.Params(st.plan.Scenario)
	c.check(err)
	st.design = newDesign(params)
	for _, a := range c.axes(st, s.Set, false) {
		st.base[a.param] = a.values[0]
	}
	c.axes(st, s.Baseline, false)
	st.baseline, st.precision = c.texts(s.Baseline), c.texts(s.Precision)
	d := &st.plan.Design
	d.Runs, d.MaxRuns, d.Show, d.Trace = orZero(s.Runs), orZero(s.MaxRuns), s.Show, slices.Concat(d.Trace, s.Trace)
	d.TimeoutS = cmp.Or(d.TimeoutS, orZero(s.Timeout).Seconds())
	d.MemoryBytes = cmp.Or(d.MemoryBytes, int64(orZero(s.Memory)))
	return c.give(r.userdata("study", st))
}

// named returns the entries of a table of name = value, which may be nil.
func (c call) named(given any) []setting.Pair {
	table, ok := given.(setting.Table)
	if given != nil && !ok || len(table.Items) > 0 {
		c.failf("expected a table of name = value")
	}
	return table.Pairs
}

func (c call) valueText(name string, value any) string {
	switch value.(type) {
	case float64, string, bool:
	default:
		c.failf("%s: expected a number, text or a boolean", name)
	}
	return Param{}.Format(value)
}

func (c call) texts(given any) map[string]string {
	texts := map[string]string{}
	for _, pair := range c.named(given) {
		texts[pair.Key] = c.valueText(pair.Key, pair.Value)
	}
	return texts
}

// axes reads a table of parameters, each with one value or, if many is set, with
// a list or a range.
func (c call) axes(st *study, given any, many bool) []axis {
	var axes []axis
	for _, pair := range c.named(given) {
		items := []any{pair.Value}
		if list, ok := pair.Value.(setting.Table); ok && many && len(list.Pairs) == 0 {
			items = list.Items
		}
		var texts []string
		for _, item := range items {
			texts = append(texts, c.valueText(pair.Key, item))
		}
		a, err := st.axis(pair.Key, many, texts...)
		c.check(err)
		axes = append(axes, a)
	}
	return axes
}

// study returns the study that a method was called on, and leaves its arguments.
func (c call) study() *study {
	st := self[*study](c)
	if st.closed {
		c.failf("a filter cannot change the study")
	}
	c.L.Remove(1)
	return st
}

func (r *run) studyGrid(c call) int {
	st := c.study()
	c.check(st.addGrid(c.axes(st, c.settings(), true)...))
	return 0
}

func (r *run) studyPoint(c call) int {
	st := c.study()
	c.check(st.addGrid(c.axes(st, c.settings(), false)...))
	return 0
}

func (r *run) studyFilter(c call) int {
	st := c.study()
	st.filters = append(st.filters, c.callback(1))
	return 0
}

func (r *run) studyLatin(c call) int {
	st := c.study()
	var s latinSettings
	c.decode(&s)
	vary, grid := c.named(s.Vary), c.axes(st, s.Grid, true)
	if len(vary) == 0 {
		c.failf("vary names no parameter")
	}
	samples := make([][]axis, s.Samples)
	for _, pair := range vary {
		if slices.ContainsFunc(grid, func(a axis) bool { return st.params[a.param].Name == pair.Key }) {
			c.failf("%s is in both vary and grid", pair.Key)
		}
		// With a stream for each parameter, adding one moves no other's samples.
		source := engine.NewStream(uint64(s.Seed), "study", "latin "+pair.Key)
		quantile, fractions := c.quantile(st, pair), make([]float64, s.Samples)
		sampleuv.LatinHypercube{Q: distuv.UnitUniform, Src: source}.Sample(fractions)
		for i, u := range fractions {
			a, err := st.axis(pair.Key, false, quantile(u))
			c.check(err)
			samples[i] = append(samples[i], a)
		}
	}
	for _, axes := range samples {
		c.check(st.addGrid(append(axes, grid...)...))
	}
	return 0
}

func (c call) quantile(st *study, pair setting.Pair) func(float64) string {
	if _, isList := pair.Value.(setting.Table); isList {
		values := c.axes(st, setting.Table{Pairs: []setting.Pair{pair}}, true)[0].values
		return func(u float64) string { return values[min(int(u*float64(len(values))), len(values)-1)] }
	}
	var quantile func(float64) string
	s, err := span.Parse(c.valueText(pair.Key, pair.Value))
	if err == nil && s == nil {
		err = errors.New(`expected a list, or a range such as "1..5"`)
	} else if err == nil {
		quantile, err = s.Quantile()
	}
	if err != nil {
		c.failf("%s: %w", pair.Key, err)
	}
	return quantile
}

// closeStudy follows the script, so that filters see every point.
func (r *run) closeStudy(st *study) error {
	if st.design == nil {
		return fmt.Errorf("%s never calls sim.study", r.scenario.file())
	}
	st.closed = true
	for _, p := range r.outcome.Params {
		delete(st.set, p.Name)
	}
	err := st.complete()
	if err != nil && len(r.outcome.Params) > 0 {
		return fmt.Errorf("%w; the study itself takes --set for %v", err, r.paramNames())
	}
	for _, filter := range st.filters {
		st.points = slices.DeleteFunc(st.points, func(point []string) bool {
			if err != nil {
				return false
			}
			var results []lua.LValue
			results, err = r.lua.Call(filter, r.pointTable(st, point))
			return len(results) == 0 || lua.LVIsFalse(results[0])
		})
	}
	return err
}

func (r *run) pointTable(st *study, point []string) *lua.LTable {
	t := r.lua.L.CreateTable(0, len(point))
	for i, p := range st.params {
		value, _ := p.Parse(point[i]) // it was checked on its way in
		t.RawSetString(p.Name, toLua(value))
	}
	r.strict(t, "study:filter", "parameter", st.names)
	delete(r.objects.strict, t) // or every point's table would be kept
	return t
}
