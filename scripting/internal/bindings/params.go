package bindings

import (
	"fmt"
	"maps"
	"slices"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/interpreter"
	"github.com/airtime/airtime/scripting/internal/param"
)

func init() {
	addFunctions([]Function{
		{"sim.params", "defaults", `Declares what --set and --vary may change, and returns the values. A default is a number, text or boolean, or { default, choices = {...}, help = "..." }.`, nil, simParams},
		{"sim.quantity", "text", `Returns text such as "200kbps" as a number in seconds, metres, bit/s, bytes, watts, hertz, joules or radians, or a dB ratio as a factor.`, nil, simQuantity},
	})
}

// declaredParams is the state of sim.params.
type declaredParams struct {
	called bool
	list   []param.Param
}

// Params lists the parameters that the script has declared so far.
func (r *Run) Params() []param.Param { return stateOf[declaredParams](r).list }

func (r *Run) paramNames() []string { return param.Names(r.Params()) }

func simParams(c call) int {
	declared := stateOf[declaredParams](c.run)
	if declared.called || len(stateOf[ownTables](c.run).names) > 0 || c.run.stage != settingUp {
		c.Failf("a script calls it once, before sim.run and sim.record")
	}
	given, ok := c.Settings().(setting.Table)
	if !ok || len(given.Items) > 0 {
		c.Failf("expected a table of name = default")
	}
	declared.called = true
	values := c.run.script.Lua.L.NewTable()
	for _, pair := range given.Pairs {
		p, err := c.run.declare(pair.Key, pair.Value)
		if err != nil {
			c.Failf("%s: %w", pair.Key, err)
		}
		if text, ok := c.run.options.Set[p.Name]; ok {
			if p.Value, err = p.Parse(text); err != nil {
				c.run.fail(fmt.Errorf("--set %s: %w", p.Name, err))
				c.Fail(err)
			}
		}
		for _, column := range param.Columns(p) {
			c.Check(c.run.checkColumn(column.Name))
		}
		declared.list = append(declared.list, p)
		values.RawSetString(p.Name, interpreter.ToLua(p.Value))
	}
	if err := c.run.requireParams(); err != nil {
		c.run.fail(err)
		c.Fail(err)
	}
	c.reach(ToParams)
	c.run.script.Strict(values, "sim.params", "parameter", c.run.paramNames)
	return c.Give(values)
}

func (r *Run) declare(name string, given any) (param.Param, error) {
	var long struct {
		Default any    `name:"default" positional:"true" required:"true" help:"the value unless another is set"`
		Choices []any  `name:"choices"`
		Help    string `name:"help"`
	}
	if err := r.script.Decode(&long, given); err != nil {
		return param.Param{}, err
	}
	return param.New(name, long.Default, long.Choices, long.Help)
}

// requireParams refuses to go on while a value was set for a parameter that the
// script has not declared.
func (r *Run) requireParams() error {
	if r.options.Study != nil {
		return nil // the other names are its scenario's
	}
	names := r.paramNames()
	for _, name := range slices.Sorted(maps.Keys(r.options.Set)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("--set: %w", setting.Unknown("parameter", name, names))
		}
	}
	return nil
}

func simQuantity(c call) int {
	text := c.run.script.Lua.ToString(c.L, c.L.Get(1))
	dimension := units.Recognize(text)
	if dimension == nil {
		return c.Give(interpreter.ToLua(c.Number(1, "quantity")))
	}
	x, err := dimension.Parse(text)
	c.Check(err)
	return c.Give(interpreter.ToLua(x))
}
