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
		{"getmetatable", func(L *lua.LState) int { return push(L, L.GetMetatable(s.checkAny(L, 1))) }},
		{"ipairs", func(L *lua.LState) int { return push(L, step, s.checkTable(L, 1), lua.LNumber(0)) }},
		{"load", s.baseLoad},
		{"loadstring", s.baseLoad},
		{"pairs", func(L *lua.LState) int { return push(L, next, s.checkTable(L, 1), lua.LNil) }},
		{"pcall", s.pcall},
		{"print", s.print},
		{"rawequal", func(L *lua.LState) int { return push(L, lua.LBool(s.checkAny(L, 1) == s.checkAny(L, 2))) }},
		{"rawget", func(L *lua.LState) int { return push(L, s.checkTable(L, 1).RawGet(s.checkAny(L, 2))) }},
		{"rawset", s.rawset},
		{"require", s.require},
		{"select", s.baseSelect},
		{"setfenv", s.setfenv},
		{"setmetatable", s.setMetatable},
		{"tonumber", s.tonumber},
		{"tostring", func(L *lua.LState) int { return push(L, s.tostring(L, s.checkAny(L, 1))) }},
		{"type", func(L *lua.LState) int { return push(L, lua.LString(s.checkAny(L, 1).Type().String())) }},
		{"unpack", s.unpack},
		{"xpcall", s.xpcall},
	})
}

// ToString is what tostring gives. It raises any error of a __tostring
// metamethod, so it is for use in a Go function that Lua called.
func (s *State) ToString(L *lua.LState, v lua.LValue) string {
	text, ok := vm.ToText(s.tostring(L, v))
	if !ok {
		L.RaiseError("'__tostring' must return a string")
	}
	return text
}

func (s *State) tostring(L *lua.LState, v lua.LValue) lua.LValue {
	if handler := L.GetMetaField(v, "__tostring"); handler != lua.LNil {
		return call(L, handler, v)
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
func call(L *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	L.Push(fn)
	L.Call(push(L, args...), 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}

func (s *State) print(L *lua.LState) int {
	words := make([]string, L.GetTop())
	for i := range words {
		words[i] = s.ToString(L, L.Get(i+1))
	}
	if s.options.Print != nil {
		if _, err := io.WriteString(s.options.Print, strings.Join(words, "\t")+"\n"); err != nil {
			s.Raise(L, fmt.Errorf("print: %w", err))
		}
	}
	return 0
}

func (s *State) assert(L *lua.LState) int {
	if lua.LVIsFalse(s.checkAny(L, 1)) {
		s.throw(s.place(1) + s.optText(L, 2, "assertion failed!"))
	}
	return L.GetTop()
}

func (s *State) baseError(L *lua.LState) int {
	value, level := L.Get(1), s.optInt(L, 2, 1)
	if text, ok := vm.ToText(value); ok && level > 0 {
		value = lua.LString(s.place(level) + text)
	}
	panic(&thrown{value: value})
}

// catch gives a script the error's value, unless it may not have it.
func (t *thrown) catch() lua.LValue {
	if t.fatal {
		panic(t)
	}
	return t.value
}

// outcome pushes what pcall returns.
func outcome(L *lua.LState, results []lua.LValue, failure *thrown) int {
	if failure != nil {
		return push(L, lua.LFalse, failure.catch())
	}
	return push(L, lua.LTrue) + push(L, results...)
}

func (s *State) pcall(L *lua.LState) int {
	results, failure := s.protect(s.current.coroutine, s.checkAny(L, 1), arguments(L, 2))
	return outcome(L, results, failure)
}

// xpcall runs the handler after unwinding. Without the debug library, only an
// error's level can tell the difference.
func (s *State) xpcall(L *lua.LState) int {
	handler := s.checkAny(L, 2)
	results, failure := s.protect(s.current.coroutine, L.Get(1), arguments(L, 3))
	if failure == nil {
		return outcome(L, results, nil)
	}
	results, failure = s.protect(s.current.coroutine, handler, []lua.LValue{failure.catch()})
	if failure != nil {
		failure.catch()
		return push(L, lua.LFalse, lua.LString("error in error handling"))
	}
	return push(L, lua.LFalse, append(results, lua.LNil)[0])
}

// collectGarbage does nothing: real figures would differ from run to run.
func (s *State) collectGarbage(L *lua.LState) int {
	switch option := s.optText(L, 1, "collect"); option {
	case "step":
		return push(L, lua.LTrue)
	case "collect", "count", "stop", "restart", "setpause", "setstepmul":
	default:
		s.badArgument(1, "invalid option '"+option+"'")
	}
	return push(L, lua.LNumber(0))
}

// functionAt is the function that the first argument is, or whose level it is.
func (s *State) functionAt(L *lua.LState) *lua.LFunction {
	if fn, ok := L.Get(1).(*lua.LFunction); ok {
		return fn
	}
	frame, ok := s.level(s.optInt(L, 1, 1))
	if !ok {
		s.badArgument(1, "invalid level")
	}
	return frame.Function
}

func (s *State) getfenv(L *lua.LState) int {
	if fn := s.functionAt(L); !fn.IsG {
		return push(L, fn.Env)
	}
	return push(L, L.G.Global)
}

func (s *State) setfenv(L *lua.LState) int {
	env, fn := s.checkTable(L, 2), s.functionAt(L)
	if fn.IsG {
		L.RaiseError("'setfenv' cannot change environment of given object")
	}
	fn.Env = env
	return push(L, fn)
}

func (s *State) next(L *lua.LState) int {
	key, value := s.checkTable(L, 1).Next(L.Get(2))
	if key == lua.LNil {
		return push(L, lua.LNil)
	}
	return push(L, key, value)
}

func (s *State) ipairsStep(L *lua.LState) int {
	i := s.checkInt(L, 2) + 1
	if value := vm.Item(s.checkTable(L, 1), i); value != lua.LNil {
		return push(L, lua.LNumber(i), value)
	}
	return 0
}

func (s *State) rawset(L *lua.LState) int {
	L.RawSet(s.checkTable(L, 1), s.checkAny(L, 2), s.checkAny(L, 3))
	return push(L, L.Get(1))
}

func (s *State) baseSelect(L *lua.LState) int {
	count := L.GetTop() - 1
	if text, ok := L.Get(1).(lua.LString); ok && strings.HasPrefix(string(text), "#") {
		return push(L, lua.LNumber(count))
	}
	i := s.checkInt(L, 1)
	if i < 0 {
		i += count + 1
	}
	if i < 1 {
		s.badArgument(1, "index out of range")
	}
	return max(count-i+1, 0)
}

func (s *State) setMetatable(L *lua.LState) int {
	t, meta := s.checkTable(L, 1), L.Get(2)
	if L.GetTop() < 2 || meta != lua.LNil && meta.Type() != lua.LTTable {
		s.badArgument(2, "nil or table expected")
	}
	if L.GetMetaField(t, "__metatable") != lua.LNil {
		L.RaiseError("cannot change a protected metatable")
	}
	t.Metatable = meta
	return push(L, t)
}

func (s *State) tonumber(L *lua.LState) int {
	f, ok := vm.ToNumber(s.checkAny(L, 1))
	if base := s.optInt(L, 2, 10); base < 2 || base > 36 {
		s.badArgument(2, "base out of range")
	} else if base != 10 {
		f, ok = number.ParseBase(s.checkText(L, 1), base)
	}
	if !ok {
		return push(L, lua.LNil)
	}
	return push(L, lua.LNumber(f))
}
