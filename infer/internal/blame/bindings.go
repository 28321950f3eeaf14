package blame

import (
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file recognises `let* p = a in e`. The parser makes of it the call
// (let*) a (\p -> e), but a message should not speak of a call or of a function
// that nobody wrote.

// bindingOperator returns the let* or the and* that n is a call of, or nil.
func bindingOperator(n ast.Node) *ast.Var {
	app, _ := n.(*ast.App)
	if app == nil {
		return nil
	}
	head, args := spine(app)
	if op, ok := head.(*ast.Var); ok && len(args) <= 2 && token.IsBindingOperator(op.Source()) {
		return op
	}
	return nil
}

// continuation returns the \p -> e of a let*, or nil if n is anything else.
func continuation(n ast.Node) ast.Expr {
	if op := bindingOperator(n); op != nil && strings.HasPrefix(op.Name, "let") && n.(*ast.App).Fun != op {
		return n.(*ast.App).Arg
	}
	return nil
}

// isContinuation reports whether s is the \p -> e of a let*.
func (s *suspect) isContinuation() bool {
	return s.parent != nil && continuation(s.parent.expr) == s.expr
}

// resultOf returns the let* whose body ends in s, or nil.
func (s *suspect) resultOf() *ast.Var {
	if s.parent == nil {
		return nil
	}
	switch parent := s.parent.expr.(type) {
	case *ast.Lambda:
		if s.parent.isContinuation() {
			return bindingOperator(s.parent.parent.expr)
		}
	case *ast.Let:
		if parent.Body == s.expr {
			return s.parent.resultOf()
		}
	case *ast.Seq:
		if parent.Then == s.expr {
			return s.parent.resultOf()
		}
	}
	return nil
}

// continuationSides takes the type of a continuation and the one that its let*
// needs, and returns the parts that differ: what is found, and what is wanted.
func continuationSides(written, needed types.Type) (actual, expected types.Type) {
	own, isFunction := types.Resolve(written).(*types.Arrow)
	taken, takesFunction := types.Resolve(needed).(*types.Arrow)
	switch {
	case !isFunction || !takesFunction:
		return written, needed
	case differ(own.Param, taken.Param):
		return taken.Param, own.Param
	}
	return own.Result, taken.Result
}
