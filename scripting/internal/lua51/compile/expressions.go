package compile

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/airtime/airtime/scripting/internal/lua51/number"
)

func (r *rewriter) exprs(list []ast.Expr) {
	for i, e := range list {
		list[i] = r.expr(e)
	}
}

func (r *rewriter) expr(e ast.Expr) ast.Expr {
	r.descend(e)
	defer func() { r.depth-- }()
	switch e := e.(type) {
	case *ast.IdentExpr:
		e.Value = restoreGoto(e.Value)
	case *ast.StringExpr:
		if strings.HasPrefix(e.Value, operatorPrefix) {
			fail(e.Line(), "a string may not start with %q", operatorPrefix)
		}
		e.Value = restoreGoto(e.Value)
	case *ast.AttrGetExpr:
		e.Object, e.Key = r.expr(e.Object), r.expr(e.Key)
		r.mark(e, r.describe(e.Object))
	case *ast.FuncCallExpr:
		r.call(e)
	case *ast.FunctionExpr:
		outer := r.ownLocals
		r.ownLocals = len(r.locals)
		r.closures++
		nodes := r.nodes
		r.block(e.Stmts, e.ParList.Names...)
		r.ownLocals, r.nodes = outer, nodes
	case *ast.TableExpr:
		return r.table(e)
	case *ast.LogicalOpExpr:
		return r.logical(e)
	case *ast.RelationalOpExpr:
		e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
	case *ast.ArithmeticOpExpr:
		e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
		if e.Operator == "%" || e.Operator == "^" {
			return r.operation(e.Line(), e.Operator, e.Lhs, e.Rhs)
		}
		r.mark(e, r.describe(e.Lhs), r.describe(e.Rhs))
	case *ast.StringConcatOpExpr:
		return r.concat(e)
	case *ast.UnaryLenOpExpr:
		return r.operation(e.Line(), "#", r.expr(e.Expr))
	case *ast.UnaryMinusOpExpr:
		e.Expr = r.expr(e.Expr)
		r.mark(e, r.describe(e.Expr))
	case *ast.UnaryNotOpExpr:
		e.Expr = r.expr(e.Expr)
		if truth, ok := literal(e.Expr); ok && truth {
			return at(e.Line(), &ast.FalseExpr{})
		} else if ok {
			return at(e.Line(), &ast.TrueExpr{})
		}
	}
	return e
}

func (r *rewriter) call(e *ast.FuncCallExpr) {
	if e.Func != nil {
		e.Func = r.expr(e.Func)
		r.mark(e, r.describe(e.Func))
	} else {
		e.Receiver, e.Method = r.expr(e.Receiver), restoreGoto(e.Method)
		r.mark(e, "method '"+e.Method+"'", r.describe(e.Receiver))
	}
	r.exprs(e.Args)
}

// logical settles a constant left side, for which the compiler would emit a bare jump.
func (r *rewriter) logical(e *ast.LogicalOpExpr) ast.Expr {
	e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
	truth, ok := literal(e.Lhs)
	switch {
	case !ok:
		return e
	case truth == (e.Operator == "or"):
		return e.Lhs
	}
	return parenthesize(e.Rhs, true)
}

// operation calls an operator on operands that are already rewritten.
func (r *rewriter) operation(line int, name string, operands ...ast.Expr) ast.Expr {
	names := make([]string, len(operands))
	for i, operand := range operands {
		names[i] = r.describe(parenthesize(operand, true))
	}
	call := operator(line, name, operands...)
	r.mark(call, names...)
	return call
}

func (r *rewriter) concat(e *ast.StringConcatOpExpr) ast.Expr {
	line := e.Line()
	var operands []ast.Expr
	for {
		operands = append(operands, e.Lhs)
		next, ok := e.Rhs.(*ast.StringConcatOpExpr)
		if !ok {
			operands = append(operands, e.Rhs)
			r.exprs(operands)
			return r.operation(line, "..", operands...)
		}
		e = next
	}
}

// table avoids the compiler's faults in storing list items, which it does in
// batches: after a full batch, a keyed field stores it again and a final call
// overwrites it, and batches past number 511 are lost.
func (r *rewriter) table(e *ast.TableExpr) ast.Expr {
	const batch, batches = 50, 511
	line, keyed := e.Line(), false
	var items []ast.Expr
	var tail ast.Expr
	for i, field := range e.Fields {
		if field.Key != nil {
			field.Key, keyed = r.expr(field.Key), true
		}
		field.Value = r.expr(field.Value)
		switch {
		case field.Key != nil:
			parenthesize(field.Value, true)
		case i == len(e.Fields)-1 && isMultiple(field.Value):
			tail, e.Fields = field.Value, e.Fields[:i]
		default:
			items = append(items, parenthesize(field.Value, true))
		}
	}
	if tail != nil && !keyed && len(items) < batch {
		return operator(line, "pack", append(items, tail)...)
	}
	safe := batch*batches - 1
	if keyed {
		safe = batch - 1
	}
	index := 0
	for _, field := range e.Fields {
		if field.Key == nil {
			index++
			if index > safe {
				field.Key = integer(line, index)
			} else {
				field.Value = r.deferNumber(field.Value)
			}
		}
	}
	if tail != nil {
		return operator(line, "extend", e, integer(line, len(items)), tail)
	}
	return e
}

// deferNumber leaves a number in a list for link to fill in. The compiler searches
// all earlier constants for each new one, which takes seconds for a table of data.
func (r *rewriter) deferNumber(item ast.Expr) ast.Expr {
	magnitude, sign := item, ""
	if minus, ok := item.(*ast.UnaryMinusOpExpr); ok {
		magnitude, sign = minus.Expr, "-"
	}
	digits, ok := magnitude.(*ast.NumberExpr)
	if !ok {
		return item
	}
	f, _ := number.Parse(sign + digits.Value) // The scanner wrote it.
	r.sites = append(r.sites, site{line: digits.Line(), number: lua.LNumber(f)})
	return integer(-len(r.sites), 0)
}
