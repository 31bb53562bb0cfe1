package interpreter

import (
	"fmt"
	"math"
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Call is a script's call of a Go function. Its methods raise a Lua error, which
// names the function and the script's line, in place of returning one.
type Call struct {
	L *lua.LState
	// Name is the function's, such as "sim.at".
	Name string

	in *Interpreter
}

// Function makes a Go function callable from Lua.
func (in *Interpreter) Function(name string, body func(Call) int) *lua.LFunction {
	return in.Lua.L.NewFunction(func(L *lua.LState) int { return body(Call{L, name, in}) })
}

// Warnf logs a warning that begins with the script's file and line.
func (c Call) Warnf(format string, args ...any) {
	file, line := c.in.Lua.Where(c.L)
	c.in.log.Warn().Msgf("%s:%d: %s", file, line, fmt.Sprintf(format, args...))
}

// Fail raises an error.
func (c Call) Fail(err error) { c.in.Lua.Raise(c.L, fmt.Errorf("%s: %w", c.Name, err)) }

// Failf raises an error with a formatted message.
func (c Call) Failf(format string, args ...any) { c.Fail(fmt.Errorf(format, args...)) }

// Check raises an error unless it is nil.
func (c Call) Check(err error) {
	if err != nil {
		c.Fail(err)
	}
}

// Give is how a function returns results.
func (c Call) Give(results ...lua.LValue) int {
	for _, v := range results {
		c.L.Push(v)
	}
	return len(results)
}

// Settings returns the one argument of a function that takes a table of settings.
func (c Call) Settings() any {
	if n := c.L.GetTop(); n > 1 {
		c.Failf("it takes one table, as in %s { ... }, and not %d arguments", c.Name, n)
	}
	v, err := c.in.FromLua(c.L.Get(1), 0)
	c.Check(err)
	return v
}

// Decode decodes the one table of settings into target.
func (c Call) Decode(target any) { c.Check(c.in.Decode(target, c.Settings())) }

// Argument decodes argument i as a setting of target's type.
func (c Call) Argument(i int, what string, target any) {
	v, err := c.in.FromLua(c.L.Get(i), 0)
	if err == nil {
		err = c.in.Decode(target, v)
	}
	if err != nil {
		c.Failf("%s: %w", what, err)
	}
}

// Wrong raises the error that argument i is of the wrong type.
func (c Call) Wrong(i int, what, expected string) {
	c.Failf("%s: expected %s; got %s", what, expected, c.L.Get(i).Type())
}

// Text reads argument i as text.
func (c Call) Text(i int, what string) string {
	s, ok := c.L.Get(i).(lua.LString)
	if !ok {
		c.Wrong(i, what, "text")
	}
	return string(s)
}

// Number reads argument i as a finite number.
func (c Call) Number(i int, what string) float64 {
	if n, ok := c.L.Get(i).(lua.LNumber); ok && !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) {
		return float64(n)
	}
	var x float64
	c.Argument(i, what, &x)
	return x
}

// Callback reads argument i as a function.
func (c Call) Callback(i int) *lua.LFunction {
	fn, ok := c.L.Get(i).(*lua.LFunction)
	if !ok {
		c.Wrong(i, fmt.Sprintf("argument %d", i), "a function")
	}
	return fn
}

// Table reads argument i as a table.
func (c Call) Table(i int, what string) *lua.LTable {
	t, ok := c.L.Get(i).(*lua.LTable)
	if !ok {
		c.Wrong(i, what, "a table")
	}
	return t
}

// Time reads a time that is not negative. Unlike a setting, it may be so small
// that it rounds to 0, as a random delay now and then is.
func (c Call) Time(i int, what string) engine.Time {
	var seconds float64
	switch v := c.L.Get(i).(type) {
	case lua.LNumber:
		seconds = float64(v)
	case lua.LString:
		var err error
		if seconds, err = units.DimensionOf(reflect.TypeFor[engine.Time]()).Parse(string(v)); err != nil {
			c.Failf("%s: %w", what, err)
		}
	default:
		c.Wrong(i, what, `seconds, or a time such as "10ms"`)
	}
	if !(seconds >= 0) {
		c.Failf("%s: %v is not allowed; it must be 0 or more", what, seconds)
	}
	return engine.Seconds(seconds)
}
