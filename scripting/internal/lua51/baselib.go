package lua51

import (
	"fmt"
	"io"
	"strings"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/number"
	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

func (s *State) openBase() {
	globals := s.L.G.Global
	next, step := s.L.NewFunction(s.next), s.L.NewFunction(s.ipairsStep)
	globals.RawSetString("_G", globals)
	globals.RawSetString("_VERSION", lua.LString("Lua 5.1"))
	globals.RawSetString("next", next)
	s.modules["_G"] = globals
	s.fill(globals, library{
		{"assert", s.assert},
		{"collectgarbage", s.collectGarbage},
		{"error", s.baseError},
		{"getfenv", s.getfenv},
		{"getmetatable", func(ls *lua.LState) int { return push(ls, ls.GetMetatable(s.checkAny(ls, 1))) }},
		{"ipairs", func(ls *lua.LState) int { return push(ls, step, s.checkTable(ls, 1), lua.LNumber(0)) }},
		{"load", s.baseLoad},
		{"loadstring", s.baseLoad},
		{"pairs", func(ls *lua.LState) int { return push(ls, next, s.checkTable(ls, 1), lua.LNil) }},
		{"pcall", s.pcall},
		{"print", s.print},
		{"rawequal", func(ls *lua.LState) int { return push(ls, lua.LBool(s.checkAny(ls, 1) == s.checkAny(ls, 2))) }},
		{"rawget", func(ls *lua.LState) int { return push(ls, s.checkTable(ls, 1).RawGet(s.checkAny(ls, 2))) }},
		{"rawset", s.rawset},
		{"require", s.require},
		{"select", s.baseSelect},
		{"setfenv", s.setfenv},
		{"setmetatable", s.setMetatable},
		{"tonumber", s.tonumber},
		{"tostring", func(ls *lua.LState) int { return push(ls, s.tostring(ls, s.checkAny(ls, 1))) }},
		{"type", func(ls *lua.LState) int { return push(ls, lua.LString(s.checkAny(ls, 1).Type().String())) }},
		{"unpack", s.unpack},
		{"xpcall", s.xpcall},
	})
}

// ToString is what tostring gives. An error in a __tostring metamethod is raised
// if a script is running, and otherwise its message is the result.
func (s *State) ToString(_ *lua.LState, v lua.LValue) (text string) {
	if s.current.L != s.L {
		return s.toText(s.current.L, v)
	}
	if _, err := s.Call(s.L.NewFunction(func(ls *lua.LState) int {
		text = s.toText(ls, v)
		return 0
	})); err != nil {
		return err.Error()
	}
	return text
}

func (s *State) toText(ls *lua.LState, v lua.LValue) string {
	text, ok := vm.ToText(s.tostring(ls, v))
	if !ok {
		ls.RaiseError("'__tostring' must return a string")
	}
	return text
}

func (s *State) tostring(ls *lua.LState, v lua.LValue) lua.LValue {
	if handler := ls.GetMetaField(v, "__tostring"); handler != lua.LNil {
		return call(ls, handler, v)
	}
	var identity any // Weak, so that printing an object does not keep it alive.
	switch v := v.(type) {
	case lua.LNumber:
		return lua.LString(number.Format(float64(v)))
	case *lua.LTable:
		identity = weak.Make(v)
	case *lua.LFunction:
		identity = weak.Make(v)
	case *lua.LUserData:
		identity = weak.Make(v)
	case *lua.LState:
		identity = weak.Make(v)
	default:
		return lua.LString(v.String())
	}
	if s.serials[identity] == 0 {
		serial := len(s.serials) + 1
		s.serials[identity] = serial
	}
	return lua.LString(fmt.Sprintf("%s: 0x%08x", v.Type(), s.serials[identity]))
}

// call returns the first result of fn, and lets its errors pass.
func call(ls *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	ls.Push(fn)
	ls.Call(push(ls, args...), 1)
	result := ls.Get(-1)
	ls.Pop(1)
	return result
}

func (s *State) print(ls *lua.LState) int {
	words := make([]string, ls.GetTop())
	for i := range words {
		words[i] = s.toText(ls, ls.Get(i+1))
	}
	if s.options.Print != nil {
		if _, err := io.WriteString(s.options.Print, strings.Join(words, "\t")+"\n"); err != nil {
			s.Raise(ls, fmt.Errorf("print: %w", err))
		}
	}
	return 0
}

func (s *State) assert(ls *lua.LState) int {
	if lua.LVIsFalse(s.checkAny(ls, 1)) {
		s.throw(s.place(1) + s.optText(ls, 2, "assertion failed!"))
	}
	return ls.GetTop()
}

func (s *State) baseError(ls *lua.LState) int {
	value, level := ls.Get(1), s.optInt(ls, 2, 1)
	if text, ok := vm.ToText(value); ok && level > 0 {
		value = lua.LString(s.place(level) + text)
	}
	panic(&thrown{value: value})
}

// catch returns the error's value for a script, or raises it again if it is fatal.
func (t *thrown) catch() lua.LValue {
	if t.fatal {
		panic(t)
	}
	return t.value
}

// pushOutcome pushes what pcall returns.
func pushOutcome(ls *lua.LState, results []lua.LValue, failure *thrown) int {
	if failure != nil {
		return push(ls, lua.LFalse, failure.catch())
	}
	return push(ls, lua.LTrue) + push(ls, results...)
}

func (s *State) pcall(ls *lua.LState) int {
	results, failure := s.protect(s.current.coroutine, s.checkAny(ls, 1), arguments(ls, 2))
	return pushOutcome(ls, results, failure)
}

// xpcall runs the handler after unwinding. Without the debug library, only an
// error's level can tell the difference.
func (s *State) xpcall(ls *lua.LState) int {
	handler := s.checkAny(ls, 2)
	results, failure := s.protect(s.current.coroutine, ls.Get(1), arguments(ls, 3))
	if failure == nil {
		return pushOutcome(ls, results, nil)
	}
	results, failure = s.protect(s.current.coroutine, handler, []lua.LValue{failure.catch()})
	if failure != nil {
		failure.catch()
		return push(ls, lua.LFalse, lua.LString("error in error handling"))
	}
	return push(ls, lua.LFalse, append(results, lua.LNil)[0])
}

// collectGarbage does nothing: real figures would differ from run to run.
func (s *State) collectGarbage(ls *lua.LState) int {
	switch option := s.optText(ls, 1, "collect"); option {
	case "step":
		return push(ls, lua.LTrue)
	case "collect", "count", "stop", "restart", "setpause", "setstepmul":
	default:
		s.badArgument(1, "invalid option '"+option+"'")
	}
	return push(ls, lua.LNumber(0))
}

// functionAt is the function that the first argument is, or whose level it is.
func (s *State) functionAt(ls *lua.LState) *lua.LFunction {
	if fn, ok := ls.Get(1).(*lua.LFunction); ok {
		return fn
	}
	frame, ok := s.level(s.optInt(ls, 1, 1))
	if !ok {
		s.badArgument(1, "invalid level")
	}
	return frame.Function
}

func (s *State) getfenv(ls *lua.LState) int {
	if fn := s.functionAt(ls); !fn.IsG {
		return push(ls, fn.Env)
	}
	return push(ls, s.L.Env)
}

func (s *State) setfenv(ls *lua.LState) int {
	if ls.Get(1) == lua.LNumber(0) {
		s.L.Env = s.checkTable(ls, 2) // of the chunks that are loaded from now on
		return 0
	}
	env, fn := s.checkTable(ls, 2), s.functionAt(ls)
	if fn.IsG {
		ls.RaiseError("'setfenv' cannot change environment of given object")
	}
	fn.Env = env
	return push(ls, fn)
}

func (s *State) next(ls *lua.LState) int {
	key, value := s.checkTable(ls, 1).Next(ls.Get(2))
	if key == lua.LNil {
		return push(ls, lua.LNil)
	}
	return push(ls, key, value)
}

func (s *State) ipairsStep(ls *lua.LState) int {
	i := s.checkInt(ls, 2) + 1
	if value := vm.Item(s.checkTable(ls, 1), i); value != lua.LNil {
		return push(ls, lua.LNumber(i), value)
	}
	return 0
}

func (s *State) rawset(ls *lua.LState) int {
	ls.RawSet(s.checkTable(ls, 1), s.checkAny(ls, 2), s.checkAny(ls, 3))
	return push(ls, ls.Get(1))
}

func (s *State) baseSelect(ls *lua.LState) int {
	count := ls.GetTop() - 1
	if text, ok := ls.Get(1).(lua.LString); ok && strings.HasPrefix(string(text), "#") {
		return push(ls, lua.LNumber(count))
	}
	i := s.checkInt(ls, 1)
	if i < 0 {
		i += count + 1
	}
	if i < 1 {
		s.badArgument(1, "index out of range")
	}
	return max(count-i+1, 0)
}

func (s *State) setMetatable(ls *lua.LState) int {
	t, meta := s.checkTable(ls, 1), ls.Get(2)
	if ls.GetTop() < 2 || meta != lua.LNil && meta.Type() != lua.LTTable {
		s.badArgument(2, "nil or table expected")
	}
	if ls.GetMetaField(t, "__metatable") != lua.LNil {
		ls.RaiseError("cannot change a protected metatable")
	}
	t.Metatable = meta
	return push(ls, t)
}

func (s *State) tonumber(ls *lua.LState) int {
	f, ok := vm.ToNumber(s.checkAny(ls, 1))
	if base := s.optInt(ls, 2, 10); base < 2 || base > 36 {
		s.badArgument(2, "base out of range")
	} else if base != 10 {
		f, ok = number.ParseBase(s.checkText(ls, 1), base)
	}
	if !ok {
		return push(ls, lua.LNil)
	}
	return push(ls, lua.LNumber(f))
}
