package compile

import (
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// operatorPrefix starts a string constant that link replaces with a function.
// A constant, unlike a global, is out of reach of scripts and of setfenv.
const operatorPrefix = "\x00\xffoperator "

// rewriter turns a syntax tree into one that lua.Compile gets right.
type rewriter struct {
	locals    []string // In scope, outermost first.
	ownLocals int      // Where those of the innermost function start.
	sites     []site
	// Running counts, which a loop compares before and after its body.
	nodes, closures, breaks int
	depth                   int
}

// site is an operation with named operands. Its node gets a negative line, which
// lua.Compile copies to the instruction, where link finds it.
type site struct {
	line     int
	operands []string
	number   lua.LValue // If set, the constant that the instruction is to load.
}

func (r *rewriter) mark(node ast.PositionHolder, operands ...string) {
	if slices.ContainsFunc(operands, func(name string) bool { return name != "" }) {
		r.sites = append(r.sites, site{line: r.line(node.Line()), operands: operands})
		node.SetLine(-len(r.sites))
	}
}

func (r *rewriter) line(marked int) int {
	if marked < 0 {
		return r.sites[-marked-1].line
	}
	return marked
}

// describe names an expression as Lua 5.1's messages do, or is "".
func (r *rewriter) describe(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.IdentExpr:
		kind := "global"
		if slices.Contains(r.locals[r.ownLocals:], e.Value) {
			kind = "local"
		} else if slices.Contains(r.locals, e.Value) {
			kind = "upvalue"
		}
		return kind + " '" + e.Value + "'"
	case *ast.AttrGetExpr:
		if key, ok := e.Key.(*ast.StringExpr); ok {
			return "field '" + key.Value + "'"
		}
		return "field '?'"
	}
	return ""
}

func (r *rewriter) declare(names []string) {
	for i := range names {
		names[i] = restoreGoto(names[i])
	}
	r.locals = append(r.locals, names...)
}

func restoreGoto(name string) string { return strings.Replace(name, gotoName, "goto", 1) }

// descend bounds the recursion, here and in lua.Compile. Its caller lowers depth again.
func (r *rewriter) descend(node ast.PositionHolder) {
	const maxDepth = 2000
	r.nodes++
	r.depth++
	if r.depth > maxDepth {
		fail(r.line(node.Line()), "chunk has too many syntax levels")
	}
}

func at[Node ast.PositionHolder](line int, node Node) Node {
	node.SetLine(line)
	node.SetLastLine(line)
	return node
}

func integer(line, n int) ast.Expr { return at(line, &ast.NumberExpr{Value: strconv.Itoa(n)}) }

// temporary names a local that no script can spell.
func temporary(i int) string { return "(temporary " + strconv.Itoa(i) + ")" }

func variable(line int, name string) ast.Expr { return at(line, &ast.IdentExpr{Value: name}) }

func local(line int, names []string, values ...ast.Expr) ast.Stmt {
	return at(line, &ast.LocalAssignStmt{Names: names, Exprs: values})
}

func scoped(line int, body ...ast.Stmt) ast.Stmt { return at(line, &ast.DoBlockStmt{Stmts: body}) }

// operator calls one of package vm's functions.
func operator(line int, name string, args ...ast.Expr) *ast.FuncCallExpr {
	function := at(line, &ast.StringExpr{Value: operatorPrefix + name})
	return at(line, &ast.FuncCallExpr{Func: function, Args: args, AdjustRet: true})
}

// isMultiple reports whether e gives all its values when it ends a list.
func isMultiple(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// parenthesize puts e in parentheses, or takes them off.
func parenthesize(e ast.Expr, on bool) ast.Expr {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		e.AdjustRet = on
	case *ast.Comma3Expr:
		e.AdjustRet = on
	}
	return e
}

// literal reports whether e is a literal, and if so whether it counts as true.
func literal(e ast.Expr) (truth, ok bool) {
	switch e.(type) {
	case *ast.NilExpr, *ast.FalseExpr:
		return false, true
	case *ast.TrueExpr, *ast.NumberExpr, *ast.StringExpr:
		return true, true
	}
	return false, false
}
