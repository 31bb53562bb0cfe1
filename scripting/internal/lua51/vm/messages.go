package vm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

const (
	useFiles   = "use sim.read(path) or sim.read_table(path) to read data, and sim.record to write results"
	useRequire = "use require for modules"
	useMath    = "this is Lua 5.1; use arithmetic, such as math.floor(x / 2^n) % 2 for bit n"
	noIntegers = "this is Lua 5.1, where every number is a float; x % 1 == 0 tests for a whole one, exact up to 2^53"
)

// absent says what to use in place of a name that other Luas have.
var absent = map[string]string{
	"global 'os'":        "use sim.now() for time; " + useFiles,
	"global 'io'":        "use print for text; " + useFiles,
	"global 'dofile'":    useRequire,
	"global 'loadfile'":  useRequire,
	"global 'package'":   useRequire,
	"global 'module'":    useRequire + ", and return a table from the module's file",
	"global 'debug'":     "an uncaught error prints a traceback",
	"global 'newproxy'":  "use a table with a metatable",
	"global 'bit'":       useMath,
	"global 'bit32'":     useMath,
	"global 'utf8'":      "this is Lua 5.1, where a string is a row of bytes",
	"global '_ENV'":      "this is Lua 5.1; use _G, getfenv or setfenv",
	"field 'maxinteger'": noIntegers,
	"field 'mininteger'": noIntegers,
}

// Unavailable explains why a global is missing, or is "" for an unknown name.
func Unavailable(global string) string {
	return unavailable("global '" + global + "'")
}

func unavailable(operand string) string {
	advice, ok := absent[operand]
	if !ok {
		return ""
	}
	_, name, _ := strings.Cut(operand, " ")
	return name + " is not available: " + advice
}

func attempt(verb, operand string, v lua.LValue) string {
	if operand == "" {
		return fmt.Sprintf("attempt to %s a %s value", verb, v.Type())
	}
	if why := unavailable(operand); why != "" && v == lua.LNil {
		return why
	}
	return fmt.Sprintf("attempt to %s %s (a %s value)", verb, operand, v.Type())
}

func refuse(ls *lua.LState, verb string, operand int, v lua.LValue) {
	ls.RaiseError("%s", attempt(verb, innermost(ls).Operand(operand), v))
}

// Reword turns a message that gopher-lua is raising on ls into Lua 5.1's.
func Reword(ls *lua.LState, message string) string {
	frame := innermost(ls)
	if frame.Function == nil || frame.Function.IsG {
		if strings.HasSuffix(message, " attempt to call a non-function object") {
			return strings.TrimSuffix(message, "non-function object") + "value that is not a function"
		}
		return message
	}
	file, line := frame.Place()
	place := fmt.Sprintf("%s:%d: ", file, line)
	text, ok := strings.CutPrefix(message, place)
	if !ok {
		return message
	}
	return place + frame.reword(ls, text)
}

func (f Frame) reword(ls *lua.LState, text string) string {
	const constantBit = 1 << 8
	instruction := f.Function.Proto.Code[f.pc]
	opcode, a, b, c := int(instruction>>26), int(instruction>>18&0xff), int(instruction&0x1ff), int(instruction>>9&0x1ff)
	value := func(operand int) lua.LValue {
		if operand&constantBit != 0 {
			return f.Function.Proto.Constants[operand&^constantBit]
		}
		return ls.Get(operand + 1)
	}
	switch {
	case text == "registry overflow":
		return "stack overflow"
	case text == "attempt to call a non-function object":
		return attempt("call", f.Operand(0), value(a))
	case strings.HasPrefix(text, "attempt to index a non-table object"):
		object, name := b, f.Operand(0)
		switch opcode {
		case lua.OP_SETTABLE, lua.OP_SETTABLEKS:
			object = a
		case lua.OP_SELF:
			name = f.Operand(1)
		case lua.OP_GETGLOBAL, lua.OP_SETGLOBAL:
			return text
		}
		if value(object).Type() != lua.LTTable { // A table's __index is the culprit otherwise.
			return attempt("index", name, value(object))
		}
	case text == "__unm undefined":
		return attempt("perform arithmetic on", f.Operand(0), value(b))
	case strings.HasPrefix(text, "cannot perform "):
		if _, ok := ToNumber(value(b)); ok {
			return attempt("perform arithmetic on", f.Operand(1), value(c))
		}
		return attempt("perform arithmetic on", f.Operand(0), value(b))
	case strings.HasPrefix(text, "attempt to compare "):
		if words := strings.Fields(text); words[3] == words[5] {
			return "attempt to compare two " + words[3] + " values"
		}
	case strings.HasPrefix(text, "for statement "):
		return "'for' " + strings.Replace(strings.TrimPrefix(text, "for statement "), "init", "initial value", 1)
	}
	return text
}
