package blame

import (
	"fmt"
	"slices"

	"poly/infer/internal/reasons"
	"poly/internal/base/tree/ast"
)

// This file words what a suspect is to the expression around it.

// role names what a suspect is to its parent, and says what wants another
// type of it.
func (s *suspect) role() (noun, wants string) {
	noun, wants = "expression", "here it must have type"
	if s.parent == nil {
		return noun, wants
	}
	if op := s.resultOf(); op != nil {
		return "result", "`" + op.Name + "` needs"
	}
	switch parent := s.parent.expr.(type) {
	case *ast.App:
		if op := bindingOperator(parent); op != nil && parent.Arg == s.expr {
			return "expression", "`" + op.Name + "` needs"
		} else if head, _ := spine(parent); parent.Arg == s.expr {
			if _, name := reasons.ArgumentName(parent, s.parent.isFunction()); name != "argument" {
				return "argument", "as the " + name + " of `" + quote(head) + "` it must have type"
			}
			return "argument", "`" + quote(head) + "` needs"
		}
		return "expression", "it is used as a function of type"
	case *ast.Binary:
		if parent.IsIndexing() && parent.Right == s.expr {
			return "index", "it must be"
		} else if parent.IsIndexing() {
			return "expression", "`" + quote(parent.Op) + "` needs"
		}
		return "operand", "`" + parent.Op.Name + "` needs"
	case *ast.If:
		if parent.Cond == s.expr {
			return "condition", "`if` needs"
		} else if parent.Else == nil {
			return "branch", "with no `else` it must be"
		}
		return "branch", "the `if` must give"
	case *ast.Match:
		if parent.Subject == s.expr {
			return "expression", "the cases match"
		}
		return caseRole(s.expr, parent.Cases, "match")
	case *ast.Function:
		return caseRole(s.expr, parent.Cases, "function")
	case *ast.Try:
		return caseRole(s.expr, parent.Cases, "try")
	case *ast.Handle:
		return "part of the handler", "it must give"
	case *ast.List:
		return "element", "the list must hold"
	case *ast.Array:
		return "element", "the array must hold"
	case *ast.Assign:
		return "expression", "`<-` needs"
	case *ast.Field:
		return "expression", "`." + parent.Name.Text + "` needs"
	case *ast.For:
		return "bound", "`for` needs"
	case *ast.While:
		return "condition", "`while` needs"
	case *ast.Assert:
		return "condition", "`assert` needs"
	case *ast.Tuple:
		return "component", "here it must have type"
	case *ast.Record:
		return "field", "here it must have type"
	case *ast.Annot:
		return "expression", "the annotation says"
	case *ast.Lambda:
		return "result", "the function must return"
	}
	return noun, wants
}

func caseRole(e ast.Expr, cases []*ast.Case, keyword string) (noun, wants string) {
	if slices.ContainsFunc(cases, func(c *ast.Case) bool { return c.Guard == e }) {
		return "guard", "`when` needs"
	}
	return "branch", "the `" + keyword + "` must give"
}

func (s *suspect) noun() string {
	noun, _ := s.role()
	return "this " + noun
}

func (s *suspect) complaint(actual, expected string) string {
	_, wants := s.role()
	return fmt.Sprintf("%s has type %s, but %s %s", s.noun(), actual, wants, expected)
}
