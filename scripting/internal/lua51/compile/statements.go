package compile

import (
	"slices"

	"github.com/yuin/gopher-lua/ast"
)

func (r *rewriter) block(body []ast.Stmt, names ...string) []ast.Stmt {
	outer := len(r.locals)
	r.declare(names)
	r.statements(body)
	r.locals = r.locals[:outer]
	return body
}

func (r *rewriter) statements(body []ast.Stmt) {
	for i, s := range body {
		r.descend(s)
		body[i] = r.statement(s)
		r.depth--
	}
}

func (r *rewriter) statement(s ast.Stmt) ast.Stmt {
	switch s := s.(type) {
	case *ast.AssignStmt:
		return r.assign(s)
	case *ast.LocalAssignStmt:
		r.localAssign(s)
	case *ast.FuncDefStmt:
		return r.assign(definition(s))
	case *ast.FuncCallStmt:
		s.Expr = r.expr(s.Expr)
	case *ast.ReturnStmt:
		r.exprs(s.Exprs)
	case *ast.DoBlockStmt:
		r.block(s.Stmts)
	case *ast.IfStmt:
		s.Condition = r.condition(s.Condition)
		r.block(s.Then)
		r.block(s.Else)
	case *ast.BreakStmt:
		r.breaks++
		// The local keeps a loop from starting with a jump; see condition.
		return scoped(s.Line(), local(s.Line(), []string{temporary(0)}), s)
	default:
		return r.loop(s)
	}
	return s
}

// condition hides a constant condition from the compiler, which would emit a bare
// jump. It follows a backward jump that lands on a jump to the wrong place.
func (r *rewriter) condition(e ast.Expr) ast.Expr {
	line := e.Line()
	e = r.expr(e)
	truth, ok := literal(e)
	if !ok {
		return e
	}
	comparison := &ast.RelationalOpExpr{Operator: "~=", Lhs: integer(line, 0), Rhs: integer(line, 0)}
	if truth {
		comparison.Operator = "=="
	}
	return at(line, comparison)
}

// definition spells "function a.b:c() end" as the assignment that it stands for.
func definition(s *ast.FuncDefStmt) *ast.AssignStmt {
	target := s.Name.Func
	if target == nil {
		key := at(s.Line(), &ast.StringExpr{Value: s.Name.Method})
		target = at(s.Line(), &ast.AttrGetExpr{Object: s.Name.Receiver, Key: key})
		s.Func.ParList.Names = slices.Insert(s.Func.ParList.Names, 0, "self")
	}
	return at(s.Line(), &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{s.Func}})
}

func (r *rewriter) localAssign(s *ast.LocalAssignStmt) {
	if s.LastLine() != 0 { // The parser sets this for "local function" alone.
		r.declare(s.Names)
		r.exprs(s.Exprs)
		return
	}
	r.exprs(s.Exprs)
	r.declare(s.Names)
	// The compiler takes "local f = function" for "local function f", so the body
	// would see the new f and not the outer one. A spare value stops it.
	if len(s.Exprs) == 1 {
		if _, ok := s.Exprs[0].(*ast.FunctionExpr); ok {
			s.Exprs = append(s.Exprs, at(s.Line(), &ast.NilExpr{}))
		}
	}
}

// assign goes through temporaries wherever the compiler would store into a local
// before it has read every value, or would not store at all, as in x = t.a and b.
func (r *rewriter) assign(s *ast.AssignStmt) ast.Stmt {
	r.exprs(s.Lhs)
	r.exprs(s.Rhs)
	if len(s.Lhs) == 1 && len(s.Rhs) == 1 && isDirect(s.Lhs[0], s.Rhs[0]) {
		// With parentheses, a call or ... would run in the target's own register.
		parenthesize(s.Rhs[0], false)
		return s
	}
	line := s.Line()
	var body []ast.Stmt
	hold := func(e ast.Expr) ast.Expr {
		name := temporary(len(s.Lhs) + len(body))
		body = append(body, local(line, []string{name}, e))
		return variable(line, name)
	}
	names := make([]string, len(s.Lhs))
	for i, target := range s.Lhs {
		names[i] = temporary(i)
		if field, ok := target.(*ast.AttrGetExpr); ok {
			field.Object = hold(field.Object)
			if _, constant := literal(field.Key); !constant {
				field.Key = hold(field.Key)
			}
		}
	}
	body = append(body, local(line, names, s.Rhs...))
	for i, target := range slices.Backward(s.Lhs) { // The order in which Lua 5.1 stores.
		body = append(body, at(line, &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{variable(line, names[i])}}))
	}
	return scoped(line, body...)
}

func isDirect(target, value ast.Expr) bool {
	if field, ok := target.(*ast.AttrGetExpr); ok {
		switch field.Object.(type) {
		case *ast.IdentExpr, *ast.AttrGetExpr, *ast.FuncCallExpr:
			return true
		}
		return false // A constant here would be taken for a register.
	}
	_, logical := value.(*ast.LogicalOpExpr)
	return !logical
}

func (r *rewriter) loop(s ast.Stmt) ast.Stmt {
	// The compiler does not check that a backward jump fits in its instruction.
	const maxNodes = 40_000
	line, nodes, closures, breaks := s.Line(), r.nodes, r.closures, r.breaks
	switch loop := s.(type) {
	case *ast.WhileStmt:
		loop.Condition = r.condition(loop.Condition)
		r.block(loop.Stmts)
	case *ast.RepeatStmt:
		outer := len(r.locals)
		r.statements(loop.Stmts)
		loop.Condition = r.condition(loop.Condition)
		r.locals = r.locals[:outer]
	case *ast.NumberForStmt:
		loop.Init, loop.Limit = r.bound(loop.Init), r.bound(loop.Limit)
		if loop.Step != nil {
			loop.Step = r.bound(loop.Step)
		}
		loop.Name = restoreGoto(loop.Name)
		r.block(loop.Stmts, loop.Name)
	case *ast.GenericForStmt:
		// The compiler fits the values to the loop's names, and not to three.
		r.exprs(loop.Exprs)
		r.block(loop.Stmts, loop.Names...)
		names := []string{temporary(0), temporary(1), temporary(2)}
		s = scoped(line, local(line, names, loop.Exprs...), loop)
		loop.Exprs = []ast.Expr{variable(line, names[0]), variable(line, names[1]), variable(line, names[2])}
	default:
		fail(line, "this is Lua 5.1, which has no 'goto': %s", noGoto)
	}
	if r.nodes-nodes > maxNodes {
		fail(line, "control structure too long: move part of this loop into a function or a table outside it")
	}
	if r.closures > closures && r.breaks > breaks {
		s = closeUpvalues(line, s)
	}
	r.breaks = breaks
	return s
}

// closeUpvalues puts a loop in a block that has a captured local, so that the compiler
// closes every upvalue after it. A break leaves those of inner blocks open.
func closeUpvalues(line int, loop ast.Stmt) ast.Stmt {
	name := temporary(0)
	capture := at(line, &ast.FunctionExpr{
		ParList: &ast.ParList{},
		Stmts:   []ast.Stmt{at(line, &ast.ReturnStmt{Exprs: []ast.Expr{variable(line, name)}})},
	})
	return scoped(line, local(line, []string{name}, capture), loop)
}

// bound lets a numeric for take a string that holds a number.
func (r *rewriter) bound(e ast.Expr) ast.Expr {
	line := e.Line()
	switch e.(type) {
	case *ast.NumberExpr, *ast.ArithmeticOpExpr, *ast.UnaryMinusOpExpr, *ast.UnaryLenOpExpr:
		return r.expr(e)
	}
	return operator(line, "for", parenthesize(r.expr(e), true))
}
