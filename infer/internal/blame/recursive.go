package blame

import (
	"slices"
	"strings"

	"poly/infer/internal/lint"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
)

// This file proposes repairs for the calls that a function makes of itself.

// repeatedMiscount returns the error for several such calls that have the same
// slip in their arguments, or nil. Mending just one of them cures nothing, so
// none would be a suspect.
func (q *diagnosis) repeatedMiscount() *diag.Diagnostic {
	var wrong []*proposer
	for _, s := range q.all {
		c := q.callOf(s)
		if c == nil || c.own == nil || !c.own.group.Rec || len(c.args) == 0 || len(c.args) == c.takes {
			continue
		}
		p := &proposer{diagnosis: q, suspect: s}
		p.tuples(c)
		p.recounted(c)
		if wrong == nil || q.callOf(wrong[0].suspect).own == c.own && len(p.repairs) == len(wrong[0].repairs) {
			wrong = append(wrong, p)
		}
	}
	if len(wrong) < 2 {
		return nil
	}
	if _, edits := q.matchForFunction(); edits != nil { // the calls are right, and the definition is not
		return nil
	}
	first := wrong[0]
	for i, r := range first.repairs {
		for _, other := range wrong[1:] {
			r.edits = append(r.edits, other.repairs[i].edits...)
		}
	}
	all := &suspect{repairs: q.sound(slices.DeleteFunc(first.repairs, func(r *repair) bool { return r.trust == guess }))}
	if all.repairs == nil {
		return nil
	}
	d := diag.Errorf(first.expr.Where(), "%s", q.callOf(first.suspect).miscount())
	for _, other := range wrong[1:min(len(wrong), maxSuspects)] {
		d.Also(other.expr.Where(), "and here")
		d.Suspects = append(d.Suspects, other.expr.Where())
	}
	if r := all.repair(); r != nil {
		d.Hint("%s", r.hint).Offer("Mend each call", r.edits...)
	}
	return d
}

// successors returns what a recursive call may have meant to pass for the
// parameter that it lacks. If the function stops on that one, or if no other
// changes, passing it on as it is would type-check but never end.
func (p *proposer) successors(c *call, index int) []string {
	param, isNamed := c.parameter(index).(*ast.VarPat)
	if !isNamed {
		return nil
	}
	isParam := func(e ast.Expr) bool { return p.refersTo(e, param) }
	for outer := p.parent; outer != nil; outer = outer.parent {
		switch e := outer.expr.(type) {
		case *ast.If:
			if test, ok := e.Cond.(*ast.Binary); ok && isParam(test.Left) && isConstant(test.Right) {
				return []string{"_"}
			}
		case *ast.Match:
			if tuple, ok := e.Subject.(*ast.Tuple); ok && slices.ContainsFunc(tuple.Elems, isParam) {
				return []string{"_"}
			} else if isParam(e.Subject) {
				return p.partsInScope(e)
			}
		}
	}
	if slices.EqualFunc(c.args, slices.Delete(slices.Clone(c.own.params), index, index+1), p.refersTo) {
		return []string{"_"}
	}
	return []string{param.Name}
}

// refersTo reports whether e is just the variable that a pattern is.
func (p *proposer) refersTo(e ast.Expr, variable ast.Pattern) bool {
	use, _ := e.(*ast.Var)
	b := p.traced.bindings[use]
	return b != nil && b.Span == variable.Where()
}

func isConstant(e ast.Expr) bool {
	_, isLiteral := e.(*ast.Lit)
	return isLiteral || e.Where().Source() == "[]"
}

// partsInScope returns the first few names that the suspect's case gives to
// parts of the subject, or a hole if it gives none.
func (p *proposer) partsInScope(m *ast.Match) (names []string) {
	for _, c := range m.Cases {
		if !c.Body.Where().Contains(p.expr.Where()) {
			continue
		}
		for parts := slices.Clone(ast.Subpatterns(c.Pattern)); len(parts) > 0 && len(names) < maxArguments; parts = append(parts[1:], ast.Subpatterns(parts[0])...) {
			if v, ok := parts[0].(*ast.VarPat); ok {
				names = append(names, v.Name)
			}
		}
	}
	if names == nil {
		return []string{"_"}
	}
	return names
}

// parameter returns one of those of a recursive call's function, or else nil.
func (c *call) parameter(i int) ast.Pattern {
	if c.own == nil {
		return nil
	}
	return c.own.params[i]
}

// displaced counts the arguments that would not come from the parameter that
// they are for, if another were put at some index.
func (p *proposer) displaced(c *call, index int) (n int) {
	for i, arg := range c.args {
		if i >= index {
			i++
		}
		use, _ := arg.(*ast.Var)
		match := p.matchOf(use)
		if m, ok := match.(*ast.Match); ok {
			arg = m.Subject
		}
		param, isNamed := c.parameter(i).(*ast.VarPat)
		if isNamed && !mentions(arg, param.Name) || !isNamed && (match == nil || match.Where() != c.parameter(i).Where()) {
			n++
		}
	}
	return n
}

// recursion covers a `let rec` that never calls itself: the suspect may be the
// last argument of the call that is missing, or all of its arguments.
func (p *proposer) recursion() {
	use, isName := p.expr.(*ast.Var)
	head, args := spine(p.expr)
	if _, ofName := head.(*ast.Var); !ofName || p.isFunction() || p.parent == nil || !isInOrder(p.expr) {
		return
	}
	for _, f := range p.functions {
		if !f.group.Rec || !f.value.Where().Contains(p.expr.Where()) || mentions(f.value, f.name.Name) {
			continue
		}
		words := []string{f.name.Name}
		for _, param := range f.params[:len(f.params)-1] {
			words = append(words, p.text.whole(param).Source())
		}
		if isName && p.matchOf(use) != nil {
			p.offer(p.replaced(strings.Join(words, " ")+" "+p.expr.Where().Source()), "the recursive call seems to be missing:")
		} else if !isName && len(args)+1 == len(f.params) {
			p.offer(p.replaced(f.name.Name+" "+p.expr.Where().Source()), "the recursive call seems to be missing:")
		}
	}
}

// matchOf returns the match or the function, around the suspect, in whose cases
// a variable is bound, or else nil.
func (p *proposer) matchOf(use *ast.Var) ast.Expr {
	b := p.traced.bindings[use]
	for outer := p.parent; outer != nil && b != nil; outer = outer.parent {
		_, isMatch := outer.expr.(*ast.Match)
		_, isCases := outer.expr.(*ast.Function)
		if (isMatch || isCases) && slices.ContainsFunc(lint.PatternsOf(outer.expr), func(part ast.Pattern) bool { return part.Where() == b.Span }) {
			return outer.expr
		}
	}
	return nil
}
