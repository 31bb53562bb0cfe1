package lua51

import (
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// These replace LState's Check methods, whose conversions are not Lua 5.1's.

func push(L *lua.LState, values ...lua.LValue) int {
	for _, v := range values {
		L.Push(v)
	}
	return len(values)
}

// arguments copies the stack from position first upwards.
func arguments(L *lua.LState, first int) []lua.LValue {
	if L.GetTop() < first {
		return nil
	}
	values := make([]lua.LValue, L.GetTop()-first+1)
	for i := range values {
		values[i] = L.Get(first + i)
	}
	return values
}

// reserve grows the stack for n results in one step.
func reserve(L *lua.LState, n int) {
	if n > maxRegisters/2 {
		L.RaiseError("too many results: at most %d values can be passed at once", maxRegisters/2)
	}
	top := L.GetTop()
	L.SetTop(top + n)
	L.SetTop(top)
}

func (s *State) badArgument(n int, problem string) {
	kind, name := "", "'?'"
	if caller, ok := s.level(1); ok && caller.Operand(0) != "" {
		kind, name, _ = strings.Cut(caller.Operand(0), " ")
	}
	if kind == "method" {
		n--
	}
	s.throw(position(s.current.where()) + fmt.Sprintf("bad argument #%d to %s (%s)", n, name, problem))
}

func (s *State) badType(L *lua.LState, n int, want string) {
	got := L.Get(n).Type().String()
	if n > L.GetTop() {
		got = "no value"
	}
	s.badArgument(n, want+" expected, got "+got)
}

func (s *State) checkAny(L *lua.LState, n int) lua.LValue {
	if n > L.GetTop() {
		s.badArgument(n, "value expected")
	}
	return L.Get(n)
}

func (s *State) checkType(L *lua.LState, n int, want lua.LValueType) lua.LValue {
	if L.Get(n).Type() != want {
		s.badType(L, n, want.String())
	}
	return L.Get(n)
}

func (s *State) checkTable(L *lua.LState, n int) *lua.LTable {
	return s.checkType(L, n, lua.LTTable).(*lua.LTable)
}

func (s *State) checkNumber(L *lua.LState, n int) float64 {
	f, ok := vm.ToNumber(L.Get(n))
	if !ok {
		s.badType(L, n, "number")
	}
	return f
}

// checkInt truncates. It saturates where C and Go leave the result to the processor.
func (s *State) checkInt(L *lua.LState, n int) int {
	const limit = min(1<<53, math.MaxInt/4)
	f := s.checkNumber(L, n)
	if math.IsNaN(f) {
		s.badArgument(n, "number expected, got nan")
	}
	return int(max(-limit, min(f, limit)))
}

func (s *State) optInt(L *lua.LState, n, fallback int) int {
	if L.Get(n) == lua.LNil {
		return fallback
	}
	return s.checkInt(L, n)
}

func (s *State) checkText(L *lua.LState, n int) string {
	text, ok := vm.ToText(L.Get(n))
	if !ok {
		s.badType(L, n, "string")
	}
	return text
}

func (s *State) optText(L *lua.LState, n int, fallback string) string {
	if L.Get(n) == lua.LNil {
		return fallback
	}
	return s.checkText(L, n)
}
