package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/interpreter"
)

// call is a script's call of a Go function, and the run that it belongs to.
type call struct {
	interpreter.Call
	run *Run
}

func (r *Run) bind(body func(call) int) func(interpreter.Call) int {
	return func(c interpreter.Call) int { return body(call{c, r}) }
}

// function makes a Lua function that is no global.
func (r *Run) function(name string, body func(call) int) *lua.LFunction {
	return r.script.Function(name, r.bind(body))
}

// self returns the Go value behind the object that a method was called on.
func self[T any](c call) T {
	v, ok := c.run.script.Behind(c.L.Get(1)).(T)
	if !ok {
		c.Failf("call it with a colon, as in %s(...)", c.Name)
	}
	return v
}

// numbers returns a table that gives each key a value.
func (r *Run) numbers(keys []string, values ...float64) *lua.LTable {
	t := r.script.NewTable(len(keys))
	for i, key := range keys {
		t.RawSetString(key, lua.LNumber(values[i]))
	}
	return t
}
