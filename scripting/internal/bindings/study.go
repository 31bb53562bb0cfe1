package bindings

import (
	"fmt"
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/design"
	"github.com/airtime/airtime/scripting/internal/interpreter"
	"github.com/airtime/airtime/scripting/internal/param"
)

func init() {
	addFunctions([]Function{
		{"sim.study", "", "Makes the script a study for airtime sweep, and returns it. Points that are added twice are run once.", reflect.TypeFor[design.Settings](), simStudy},
		{"study:grid", "values", `Adds every combination of some parameters' values. Each has one value, a range such as "10..50:10", or a list of those.`, nil, studyGrid},
		{"study:point", "values", "Adds one point, from a table of parameter values.", nil, studyPoint},
		{"study:latin", "", "Adds the points of a Latin hypercube sample.", reflect.TypeFor[design.Latin](), studyLatin},
		{"study:filter", "fn", "Keeps only the points, added before or after, for which fn(p) is true. The table p holds all the scenario's parameters.", nil, studyFilter},
		{"study:figure", "", "Declares a figure for airtime report. Changing it repeats no run.", reflect.TypeFor[design.Figure](), studyFigure},
	})
}

// luaStudy is the object that sim.study returns.
type luaStudy struct {
	design    *design.Study
	filters   []*lua.LFunction
	filtering bool
}

func simStudy(c call) int {
	options := c.run.options
	if options.Study == nil {
		c.reach(ToParams)
		err := fmt.Errorf("%s is a study, which describes many runs; use airtime sweep", options.Name)
		c.run.fail(err)
		c.Fail(err)
	}
	if options.Study.Started() {
		c.Failf("a script calls it only once")
	}
	var settings design.Settings
	c.Decode(&settings)
	c.Check(options.Study.Start(settings, options.Dir))
	st := stateOf[luaStudy](c.run)
	st.design = options.Study
	return c.Give(c.run.script.Userdata("study", st))
}

// String names the object in messages.
func (*luaStudy) String() string { return "study" }

// study returns the study that a method was called on, and leaves only the other arguments.
func (c call) study() *luaStudy {
	st := self[*luaStudy](c)
	if st.filtering {
		c.Failf("a filter cannot change the study")
	}
	c.L.Remove(1)
	return st
}

func studyGrid(c call) int {
	st := c.study()
	c.Check(st.design.AddGrid(c.Settings()))
	return 0
}

func studyPoint(c call) int {
	st := c.study()
	c.Check(st.design.AddPoint(c.Settings()))
	return 0
}

func studyLatin(c call) int {
	st := c.study()
	var settings design.Latin
	c.Decode(&settings)
	c.Check(st.design.AddLatin(settings))
	return 0
}

func studyFigure(c call) int {
	st := c.study()
	var settings design.Figure
	c.Decode(&settings)
	c.Check(st.design.AddFigure(settings, c.run.script.Decode))
	return 0
}

func studyFilter(c call) int {
	st := c.study()
	st.filters = append(st.filters, c.Callback(1))
	return 0
}

// completeStudy follows the script, so that filters see every point.
func (r *Run) completeStudy() error {
	study := r.options.Study
	if !study.Started() {
		return fmt.Errorf("%s never calls sim.study", r.options.File)
	}
	if err := study.Complete(r.paramNames()); err != nil {
		return err
	}
	st := stateOf[luaStudy](r)
	st.filtering = true
	for _, filter := range st.filters {
		err := study.Filter(func(point []param.Param) (bool, error) {
			results, err := r.script.Lua.Call(filter, r.pointTable(point))
			return len(results) > 0 && lua.LVAsBool(results[0]), err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) pointTable(point []param.Param) *lua.LTable {
	t := r.script.NewTable(len(point))
	for _, p := range point {
		t.RawSetString(p.Name, interpreter.ToLua(p.Value))
	}
	r.script.StrictTemporary(t, "study:filter", "parameter", func() []string { return param.Names(point) })
	return t
}
