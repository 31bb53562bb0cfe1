package lua51

import (
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// These replace LState's Check methods, whose conversions are not Lua 5.1's.

func push(ls *lua.LState, values ...lua.LValue) int {
	for _, v := range values {
		ls.Push(v)
	}
	return len(values)
}

// arguments copies the stack from position first upwards.
func arguments(ls *lua.LState, first int) []lua.LValue {
	if ls.GetTop() < first {
		return nil
	}
	values := make([]lua.LValue, ls.GetTop()-first+1)
	for i := range values {
		values[i] = ls.Get(first + i)
	}
	return values
}

// reserve grows the stack for n results in one step.
func reserve(ls *lua.LState, n int) {
	if n > maxRegisters/2 {
		ls.RaiseError("too many results: at most %d values can be passed at once", maxRegisters/2)
	}
	top := ls.GetTop()
	ls.SetTop(top + n)
	ls.SetTop(top)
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

func (s *State) badType(ls *lua.LState, n int, want string) {
	got := ls.Get(n).Type().String()
	if n > ls.GetTop() {
		got = "no value"
	}
	s.badArgument(n, want+" expected, got "+got)
}

func (s *State) checkAny(ls *lua.LState, n int) lua.LValue {
	if n > ls.GetTop() {
		s.badArgument(n, "value expected")
	}
	return ls.Get(n)
}

func (s *State) checkType(ls *lua.LState, n int, want lua.LValueType) lua.LValue {
	if ls.Get(n).Type() != want {
		s.badType(ls, n, want.String())
	}
	return ls.Get(n)
}

func (s *State) checkTable(ls *lua.LState, n int) *lua.LTable {
	return s.checkType(ls, n, lua.LTTable).(*lua.LTable)
}

func (s *State) checkNumber(ls *lua.LState, n int) float64 {
	f, ok := vm.ToNumber(ls.Get(n))
	if !ok {
		s.badType(ls, n, "number")
	}
	return f
}

// checkInt truncates. It saturates where C and Go leave the result to the processor.
func (s *State) checkInt(ls *lua.LState, n int) int {
	const limit = min(1<<53, math.MaxInt/4)
	f := s.checkNumber(ls, n)
	if math.IsNaN(f) {
		s.badArgument(n, "number expected, got nan")
	}
	return int(max(-limit, min(f, limit)))
}

func (s *State) optInt(ls *lua.LState, n, fallback int) int {
	if ls.Get(n) == lua.LNil {
		return fallback
	}
	return s.checkInt(ls, n)
}

func (s *State) checkText(ls *lua.LState, n int) string {
	text, ok := vm.ToText(ls.Get(n))
	if !ok {
		s.badType(ls, n, "string")
	}
	return text
}

func (s *State) optText(ls *lua.LState, n int, fallback string) string {
	if ls.Get(n) == lua.LNil {
		return fallback
	}
	return s.checkText(ls, n)
}
