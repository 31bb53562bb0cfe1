package bindings

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

// function is the type of a setting that takes a Lua function.
type function interface{ callback() callback }

// callback is a Lua function, and the run that it belongs to.
type callback struct {
	run *Run
	fn  *lua.LFunction
}

func (c callback) callback() callback { return c }
func (callback) String() string       { return "a function" }

// ask returns the function's first result. After an error, which ends the run, that
// is nil.
func (c callback) ask(args ...lua.LValue) lua.LValue {
	results, err := c.run.script.Lua.Call(c.fn, args...)
	if err != nil {
		c.run.fail(err)
	}
	if len(results) == 0 {
		return lua.LNil
	}
	return results[0]
}

// reject ends the run for what the function returned.
func (c callback) reject(model string, err error) {
	if c.fn.Proto != nil {
		model = fmt.Sprintf("%s:%d: %s", c.fn.Proto.SourceName, c.fn.Proto.LineDefined, model)
	}
	c.run.fail(fmt.Errorf("%s: %w", model, err))
}

// handle calls a Lua function from an event. An error in it ends the run.
func (r *Run) handle(fn *lua.LFunction, args ...lua.LValue) {
	r.lastHandler = fn
	if _, err := r.script.Lua.Call(fn, args...); err != nil {
		r.fail(err)
	}
}
