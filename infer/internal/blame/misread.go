package blame

import (
	"fmt"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file explains the forms whose meaning a beginner mistakes: `function`, a
// loop, and an option.

// casesAfterParameter returns the parameter and the `function` of
// `let f l = function …`, if the cases never use that parameter.
func casesAfterParameter(e ast.Expr) (*ast.VarPat, *ast.Function) {
	lambda, ok := e.(*ast.Lambda)
	if !ok {
		return nil, nil
	}
	cases, isLast := lambda.Body.(*ast.Function)
	if !isLast {
		return casesAfterParameter(lambda.Body)
	}
	var param *ast.VarPat
	for _, p := range append([]ast.Pattern{lambda.Param}, ast.Subpatterns(lambda.Param)...) {
		if name, ok := p.(*ast.VarPat); ok && len(ast.Subpatterns(lambda.Param)) < 2 {
			param = name
		}
	}
	if param == nil || lambda.Label != "" || mentions(cases, param.Name) || !strings.HasPrefix(cases.Source(), "function") {
		return nil, nil
	}
	return param, cases
}

func functionAddsParameter(last string) string {
	return fmt.Sprintf("`function` adds a parameter of its own after `%s`; to look into `%[1]s`, write `match %[1]s with`", last)
}

// matchForFunction returns the repair of such a function of the item, or nil.
func (q *diagnosis) matchForFunction() (param string, edits []diag.Edit) {
	for _, f := range q.functions {
		if param, cases := casesAfterParameter(f.value); cases != nil && q.hasTime() {
			keyword := cases.File.Span(int(cases.Start), int(cases.Start)+len("function"))
			if edits := one(diag.Replace(keyword, "match "+param.Name+" with")); q.try(q.item, edits, len(q.traced.unbound)) != nil {
				return param.Name, edits
			}
		}
	}
	return "", nil
}

// extraParameter covers such a function, of this item or of an earlier one that a
// suspect calls with one argument too few.
func (q *diagnosis) extraParameter(d *diag.Diagnostic, suspects []*suspect) bool {
	if param, edits := q.matchForFunction(); edits != nil {
		d.Hint("%s", functionAddsParameter(param)).Offer("Write `match`", edits...)
		return true
	}
	for _, s := range suspects[:min(len(suspects), maxSuspects)] {
		c := q.callOf(s)
		if c == nil || len(c.args) == 0 || len(c.args) != c.takes-1 {
			continue
		}
		b := q.traced.bindings[c.head.(*ast.Var)]
		define, ok := b.Item.(*typed.Define)
		if !ok || b.InLibrary() {
			continue
		}
		decl, _ := asker{q.Blamer}.Written(define).(*ast.LetDecl)
		for i := 0; decl != nil && i < len(decl.Group.Bindings); i++ {
			binding := decl.Group.Bindings[i]
			if param, cases := casesAfterParameter(binding.Value); cases != nil && binding.Pattern.Where() == b.Span {
				d.Hint("in `%s`, %s", b.Name, functionAddsParameter(param.Name))
				return true
			}
		}
	}
	return false
}

// endsLoopBody reports whether the value of s would be that of a loop's body, or is
// thrown away inside one.
func (s *suspect) endsLoopBody() bool {
	if s.parent == nil {
		return false
	}
	switch parent := s.parent.expr.(type) {
	case *ast.For:
		return parent.Body == s.expr
	case *ast.While:
		return parent.Body == s.expr
	case *ast.If:
		return parent.Cond != s.expr && s.parent.endsLoopBody()
	case *ast.Match:
		return parent.Subject != s.expr && s.parent.endsLoopBody()
	case *ast.Let:
		return parent.Body == s.expr && s.parent.endsLoopBody()
	case *ast.Seq:
		return s.parent.endsLoopBody()
	}
	return false
}

func isLoop(e ast.Expr) bool {
	_, isFor := e.(*ast.For)
	_, isWhile := e.(*ast.While)
	return isFor || isWhile
}

func explainLoop(d *diag.Diagnostic) *diag.Diagnostic {
	return d.Note("a loop cannot return a value: its body is run only for its effects, and its own result is ()").
		Hint("keep the answer in a `ref` and read it after `done`, or write a recursive function")
}

// explainLoops covers a value that was meant to come out of a loop.
func (q *diagnosis) explainLoops(d *diag.Diagnostic) {
	other, unit := q.conflict.Clash.Left, q.conflict.Clash.Right
	if types.Is(other, types.Unit.Def) {
		other, unit = unit, other
	}
	if d.Hints != nil || !types.Is(unit, types.Unit.Def) || !isData(other) {
		return
	}
	if slices.ContainsFunc(q.all, func(s *suspect) bool {
		isMarked := s.expr.Where() == d.Span
		isBranch := s.expr == q.conflict.Cause && q.conflict.Rule != rule.App && q.conflict.Rule != rule.BinOp
		return isMarked && isLoop(s.expr) || (isMarked && s.cut != nil || isBranch) && s.endsLoopBody()
	}) {
		explainLoop(d)
	}
}

func (b *Blamer) isOption(t types.Type) bool {
	return t != nil && isData(t) && types.DefOf(t).Name == "Option" && types.DefOf(t).At.InLibrary()
}

// holds reports whether the first type is an option of what may be the second.
func (q *diagnosis) holds(option, contents types.Type) bool {
	if !q.isOption(option) || q.isOption(contents) {
		return false
	}
	inside := types.Resolve(option).(*types.Con).Args[0]
	return sameHead(inside, contents) || types.Unknown(inside) != nil || types.Unknown(contents) != nil
}

// explainOptions covers an option that stands where its contents are wanted.
func (q *diagnosis) explainOptions(d *diag.Diagnostic, actual, expected types.Type) {
	clash := q.conflict.Clash
	isKnot := q.conflict.Reason == hm.Infinite && q.isOption(clash.Right)
	if d.Hints != nil || !isKnot && !q.holds(clash.Left, clash.Right) && !q.holds(clash.Right, clash.Left) || !q.holds(actual, expected) {
		return
	}
	if written := d.Span.Source(); written != "None" && !strings.HasPrefix(written, "Some") {
		d.Hint("an option is not the value that it may hold: take it apart with `match … with Some x -> … | None -> …`")
	}
}
