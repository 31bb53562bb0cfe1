package vm

import (
	"iter"
	"reflect"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// gopher-lua does not export a frame's position or its count of tail calls,
// without which its own GetStack returns the wrong frame. They are only read.
var (
	frameField     = fieldIndex(reflect.TypeFor[lua.Debug](), "frame")
	frameType      = reflect.TypeFor[lua.Debug]().Field(frameField).Type.Elem()
	pcField        = fieldIndex(frameType, "Pc")
	tailCallsField = fieldIndex(frameType, "TailCall")
)

func fieldIndex(t reflect.Type, name string) int {
	field, ok := t.FieldByName(name)
	if !ok {
		panic("this version of gopher-lua has no field " + t.Name() + "." + name)
	}
	return field.Index[0]
}

// Frame is one active call.
type Frame struct {
	Function  *lua.LFunction
	TailCalls int // How many callers this frame has replaced.
	pc        int
}

// Frames lists the calls on ls, innermost first, without those to operators.
func Frames(ls *lua.LState) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for level := 0; ; level++ {
			debug, ok := ls.GetStack(level)
			if !ok {
				return
			}
			value, _ := ls.GetInfo("f", debug, lua.LNil) // "f" cannot fail on a frame.
			raw := reflect.ValueOf(debug).Elem().Field(frameField).Elem()
			frame := Frame{
				Function:  value.(*lua.LFunction),
				TailCalls: int(raw.Field(tailCallsField).Int()),
				pc:        max(int(raw.Field(pcField).Int())-1, 0),
			}
			if isOperator := frame.Function.IsG && frame.Function.Env == nil; !isOperator && !yield(frame) {
				return
			}
			level += frame.TailCalls
		}
	}
}

// Place is where the frame has got to, or "" and 0 for a Go function.
func (f Frame) Place() (file string, line int) {
	if f.Function.IsG {
		return "", 0
	}
	return f.Function.Proto.SourceName, f.Function.Proto.DbgSourcePositions[f.pc]
}

// NameOperands records what the operands of an instruction are called, such as
// "global 'x'". Negative positions keep the entries apart from gopher-lua's own.
func NameOperands(proto *lua.FunctionProto, pc int, names []string) {
	proto.DbgCalls = append(proto.DbgCalls, lua.DbgCall{Pc: -pc - 1, Name: strings.Join(names, "\x00")})
}

// Operand names operand i of the current instruction, or is "". Operand 0 of a
// call is the function, and operand 1 is a method's receiver.
func (f Frame) Operand(i int) string {
	if f.Function == nil || f.Function.IsG {
		return ""
	}
	for _, call := range f.Function.Proto.DbgCalls {
		if call.Pc == -f.pc-1 {
			if names := strings.Split(call.Name, "\x00"); i < len(names) {
				return names[i]
			}
		}
	}
	return ""
}

// innermost is the first of Frames, or has no Function.
func innermost(ls *lua.LState) Frame {
	for frame := range Frames(ls) {
		return frame
	}
	return Frame{}
}
