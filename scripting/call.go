package scripting

import (
	"fmt"
	"math"
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// call is a script's call of a Go function. Its methods raise a Lua error, which
// names the function and the script's line, in place of returning one.
type call struct {
	r    *run
	L    *lua.LState
	name string
}

func (r *run) function(name string, body func(*run, call) int) *lua.LFunction {
	return r.lua.L.NewFunction(func(L *lua.LState) int { return body(r, call{r, L, name}) })
}

func (c call) fail(err error) { c.r.lua.Raise(c.L, fmt.Errorf("%s: %w", c.name, err)) }

func (c call) failf(format string, args ...any) { c.fail(fmt.Errorf(format, args...)) }

func (c call) check(err error) {
	if err != nil {
		c.fail(err)
	}
}

func (c call) give(results ...lua.LValue) int {
	for _, v := range results {
		c.L.Push(v)
	}
	return len(results)
}

// settings returns the one argument of a function that takes a table of settings.
func (c call) settings() any {
	if n := c.L.GetTop(); n > 1 {
		c.failf("it takes one table, as in %s { ... }, and not %d arguments", c.name, n)
	}
	v, err := c.r.fromLua(c.L.Get(1), 0)
	c.check(err)
	return v
}

func (c call) decode(target any) { c.check(c.r.decoder.Decode(target, c.settings())) }

// argument decodes argument i as a setting of target's type.
func (c call) argument(i int, what string, target any) {
	v, err := c.r.fromLua(c.L.Get(i), 0)
	if err == nil {
		err = c.r.decoder.Decode(target, v)
	}
	if err != nil {
		c.failf("%s: %w", what, err)
	}
}

func (c call) wrong(i int, what, expected string) {
	c.failf("%s: expected %s; got %s", what, expected, c.L.Get(i).Type())
}

func (c call) text(i int, what string) string {
	s, ok := c.L.Get(i).(lua.LString)
	if !ok {
		c.wrong(i, what, "text")
	}
	return string(s)
}

func (c call) number(i int, what string) float64 {
	if n, ok := c.L.Get(i).(lua.LNumber); ok && !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) {
		return float64(n)
	}
	var x float64
	c.argument(i, what, &x)
	return x
}

func (c call) callback(i int) *lua.LFunction {
	fn, ok := c.L.Get(i).(*lua.LFunction)
	if !ok {
		c.wrong(i, fmt.Sprintf("argument %d", i), "a function")
	}
	return fn
}

func (c call) table(i int, what string) *lua.LTable {
	t, ok := c.L.Get(i).(*lua.LTable)
	if !ok {
		c.wrong(i, what, "a table")
	}
	return t
}

// time reads a time that is not negative. Unlike a setting, it may be so small
// that it rounds to 0, as a random delay now and then is.
func (c call) time(i int, what string) engine.Time {
	var seconds float64
	switch v := c.L.Get(i).(type) {
	case lua.LNumber:
		seconds = float64(v)
	case lua.LString:
		var err error
		if seconds, err = units.DimensionOf(reflect.TypeFor[engine.Time]()).Parse(string(v)); err != nil {
			c.failf("%s: %w", what, err)
		}
	default:
		c.wrong(i, what, `seconds, or a time such as "10ms"`)
	}
	if !(seconds >= 0) {
		c.failf("%s: %v is not allowed; it must be 0 or more", what, seconds)
	}
	return engine.Seconds(seconds)
}

// self returns the Go value behind the object that a method was called on.
func self[T any](c call) T {
	v, ok := c.r.objects.behind(c.L.Get(1)).(T)
	if !ok {
		c.failf("call it with a colon, as in %s(...)", c.name)
	}
	return v
}

// strict makes reading a key that a table lacks an error, which suggests one of
// the valid keys. A misspelt name would otherwise be nil, and nil silently means
// "use the default".
func (r *run) strict(t *lua.LTable, owner, what string, valid func() []string) {
	meta := r.smallTable()
	meta.RawSetString("__index", r.function(owner, func(_ *run, c call) int {
		key, names := r.lua.ToString(c.L, c.L.Get(2)), valid()
		for _, name := range names {
			if name == key {
				return c.give(lua.LNil)
			}
		}
		c.fail(setting.Unknown(what, key, names))
		return 0
	}))
	t.Metatable = meta
	r.objects.strict[t] = true
}
