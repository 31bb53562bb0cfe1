package compile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// Error is a fault in the source.
type Error struct {
	Line    int
	Message string
}

// fail abandons the compilation.
func fail(line int, format string, args ...any) {
	panic(&Error{line, fmt.Sprintf(format, args...)})
}

// Chunk compiles source. The result is never written to, so runs may share it.
func Chunk(name, source string) (proto *lua.FunctionProto, fault *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			proto, fault = nil, r
		default:
			proto, fault = nil, &Error{1, fmt.Sprint("internal error in the compiler: ", r)}
		}
	}()
	tokens := scan(source)
	tree, err := parse.Parse(strings.NewReader(tokens.clean.String()), name)
	if err != nil {
		var syntax *parse.Error
		if !errors.As(err, &syntax) {
			panic(err)
		}
		return nil, tokens.explain(syntax)
	}
	r := &rewriter{}
	proto, err = lua.Compile(r.block(tree), name)
	if err != nil {
		var limit *lua.CompileError
		if !errors.As(err, &limit) {
			panic(err)
		}
		return nil, &Error{max(r.line(limit.Line), 1), limit.Message}
	}
	r.link(proto)
	proto.IsVarArg &^= lua.VarArgNeedsArg // A chunk has no "arg" to build.
	return proto, nil
}

// link replaces the stand-ins that the rewriter passed through lua.Compile.
func (r *rewriter) link(proto *lua.FunctionProto) {
	const (
		maxUpvalues  = 255       // The count is stored in a byte, unchecked.
		constantMask = 1<<18 - 1 // The bits of an instruction that choose a constant.
	)
	if len(proto.DbgUpvalues) > maxUpvalues {
		fail(proto.LineDefined, "function uses more than %d variables of the functions around it", maxUpvalues)
	}
	for i, constant := range proto.Constants {
		if text, ok := constant.(lua.LString); ok {
			if name, ok := strings.CutPrefix(string(text), operatorPrefix); ok {
				proto.Constants[i] = vm.Operator(name)
			}
		} else if constant == lua.LNumber(0) {
			proto.Constants[i] = lua.LNumber(0) // A folded -0 would stand for every 0 in the function.
		}
	}
	for pc, line := range proto.DbgSourcePositions {
		if line >= 0 {
			continue
		}
		site := r.sites[-line-1]
		proto.DbgSourcePositions[pc] = site.line
		if site.number == nil {
			vm.NameOperands(proto, pc, site.operands)
		} else if int(proto.Code[pc]>>26) == lua.OP_LOADK { // The list's store may have this line too.
			if len(proto.Constants) > constantMask {
				fail(site.line, "too many constants in one function: read data from a file instead")
			}
			proto.Code[pc] = proto.Code[pc]&^constantMask | uint32(len(proto.Constants))
			proto.Constants = append(proto.Constants, site.number)
		}
	}
	// A tail call drops the callee's last register, which may hold "arg".
	proto.NumUsedRegisters++
	// The compiler leaves 12 KB of spare room in each function.
	proto.Code, proto.DbgSourcePositions = slices.Clone(proto.Code), slices.Clone(proto.DbgSourcePositions)
	for _, inner := range proto.FunctionPrototypes {
		r.link(inner)
	}
}
