package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/number"
)

// MaxString bounds the bytes in a string, because Go cannot recover from a failed allocation.
const MaxString = 1 << 28

// Operator returns the function that compiled code calls in place of an
// instruction. It has no environment, which is how Frames knows it.
func Operator(name string) *lua.LFunction {
	return &lua.LFunction{IsG: true, GFunction: operators[name]}
}

var operators = map[string]lua.LGFunction{
	"..":     concat,
	"#":      length,
	"%":      arithmetic("__mod", number.Mod),
	"^":      arithmetic("__pow", number.Pow),
	"for":    loopBound,
	"pack":   pack,
	"extend": extend,
}

// StringArithmetic holds metamethods for strings. gopher-lua tries them before
// its own conversion, which reads "010" as octal.
var StringArithmetic = []struct {
	Event    string
	Function lua.LGFunction
}{
	{"__add", arithmetic("__add", func(a, b float64) float64 { return a + b })},
	{"__sub", arithmetic("__sub", func(a, b float64) float64 { return a - b })},
	{"__mul", arithmetic("__mul", func(a, b float64) float64 { return a * b })},
	{"__div", arithmetic("__div", func(a, b float64) float64 { return a / b })},
	{"__unm", negate},
}

// ToNumber is Lua's implicit conversion to a number.
func ToNumber(v lua.LValue) (float64, bool) {
	switch v := v.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		return number.Parse(string(v))
	}
	return 0, false
}

// ToText is Lua's implicit conversion to a string.
func ToText(v lua.LValue) (string, bool) {
	switch v := v.(type) {
	case lua.LString:
		return string(v), true
	case lua.LNumber:
		return number.Format(float64(v)), true
	}
	return "", false
}

// CheckSize raises an error if a string of that many bytes is too long.
func CheckSize(ls *lua.LState, bytes float64) {
	if bytes > MaxString {
		ls.RaiseError("not enough memory: a string may hold at most %d MiB", MaxString>>20)
	}
}

// metamethod calls the handler of a or else of b. The handlers that strings
// carry stand for the built-in conversion, so they do not count.
func metamethod(ls *lua.LState, event string, a, b lua.LValue) (lua.LValue, bool) {
	for _, operand := range [...]lua.LValue{a, b} {
		handler := ls.GetMetaField(operand, event)
		if f, ok := handler.(*lua.LFunction); handler == lua.LNil || ok && f.IsG && f.Env == nil {
			continue
		}
		ls.Push(handler)
		ls.Push(a)
		ls.Push(b)
		ls.Call(2, 1)
		result := ls.Get(-1)
		ls.Pop(1)
		return result, true
	}
	return nil, false
}

func arithmetic(event string, apply func(a, b float64) float64) lua.LGFunction {
	return func(ls *lua.LState) int {
		a, aOK := ToNumber(ls.Get(1))
		b, bOK := ToNumber(ls.Get(2))
		if aOK && bOK {
			ls.Push(lua.LNumber(apply(a, b)))
			return 1
		}
		result, ok := metamethod(ls, event, ls.Get(1), ls.Get(2))
		if !ok && aOK {
			refuse(ls, "perform arithmetic on", 1, ls.Get(2))
		} else if !ok {
			refuse(ls, "perform arithmetic on", 0, ls.Get(1))
		}
		ls.Push(result)
		return 1
	}
}

func negate(ls *lua.LState) int {
	a, ok := ToNumber(ls.Get(1))
	if !ok {
		refuse(ls, "perform arithmetic on", 0, ls.Get(1))
	}
	ls.Push(lua.LNumber(-a))
	return 1
}

// concat joins its arguments from the right, which is the order that __concat sees.
func concat(ls *lua.LState) int {
	right := ls.Get(-1)
	for i := ls.GetTop() - 1; i >= 1; {
		first := i + 1
		for lua.LVCanConvToString(right) && first > 1 && lua.LVCanConvToString(ls.Get(first-1)) {
			first--
		}
		if first <= i {
			ls.Replace(i+1, right)
			right, i = join(ls, first, i+1), first-1
			continue
		}
		left := ls.Get(i)
		result, ok := metamethod(ls, "__concat", left, right)
		if !ok && lua.LVCanConvToString(left) {
			refuse(ls, "concatenate", i, right)
		} else if !ok {
			refuse(ls, "concatenate", i-1, left)
		}
		right, i = result, i-1
	}
	ls.Push(right)
	return 1
}

func join(ls *lua.LState, first, last int) lua.LString {
	parts, size := make([]string, 0, 8), 0.0
	for i := first; i <= last; i++ {
		text, _ := ToText(ls.Get(i))
		parts, size = append(parts, text), size+float64(len(text))
	}
	CheckSize(ls, size)
	return lua.LString(strings.Join(parts, ""))
}

func length(ls *lua.LState) int {
	switch v := ls.Get(1).(type) {
	case lua.LString:
		ls.Push(lua.LNumber(len(v)))
	case *lua.LTable:
		ls.Push(lua.LNumber(Length(v)))
	default:
		result, ok := metamethod(ls, "__len", v, lua.LNil)
		if !ok {
			refuse(ls, "get length of", 0, v)
		}
		ls.Push(result)
	}
	return 1
}

// loopBound converts a numeric string, and leaves the loop to refuse anything else.
func loopBound(ls *lua.LState) int {
	if text, ok := ls.Get(1).(lua.LString); ok {
		if f, ok := number.Parse(string(text)); ok {
			ls.Push(lua.LNumber(f))
		}
	}
	return 1
}
