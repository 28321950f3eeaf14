package blame

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/infer/internal/reasons"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file words a type error.

const (
	maxSuspects = 5
	plausible   = 2.5 // a suspect this far below the first is not worth a mention
)

func (q *diagnosis) describe() *diag.Diagnostic {
	if d := q.repeatedMiscount(); d != nil {
		return d
	}
	suspects := formatsLast(q.suspects())
	repaired := bestRepair(suspects)
	suspects = q.lead(suspects, repaired)
	if repaired == nil {
		repaired = bestRepair(suspects[:min(1, len(suspects))])
	}
	c := q.conflict
	d := &diag.Diagnostic{Span: c.Cause.Where()}
	p := q.Printer(q.item)
	var first *suspect
	if len(suspects) > 0 && (repaired != nil || !q.blamesPattern(suspects[0])) {
		first = suspects[0]
		d.Span = first.expr.Where()
	}
	var miscount string
	if first != nil {
		miscount = q.miscount(first)
	}
	if first != nil && q.lacksBrackets(first) {
		miscount, d.Span = q.callOf(first).miscount(), q.callOf(first).head.Where()
	}
	if first != nil && first.cut != nil && c.Reason == hm.Different && isConstructed(c.Clash.Left) && isConstructed(c.Clash.Right) && (types.Unknown(first.cut.actual) != nil || types.Unknown(first.cut.expected) != nil) {
		first.cut = nil // a let has generalised the type, so it would show no clash
	}
	actual, expected := c.sides()
	if first != nil && first.cut != nil {
		actual, expected = first.cut.actual, first.cut.expected
	}
	others := p
	if first != nil && first.cut != nil { // the conflict is from another run, with other variables
		others = q.Printer(q.item)
		others.Unnamed = true
		others.Distinguish(c.Clash.Left, c.Clash.Right)
	}
	c.distinguish(p, actual, expected, others == p)
	d.Message = c.headline(p, actual, expected)
	isPart := first != nil && first.isMet && first.expr != c.Cause && c.Reason == hm.Different && differ(actual, expected) // its type is one side of the conflict
	switch {
	case miscount != "":
		d.Label = miscount
	case first != nil && c.Reason == hm.Infinite:
		d.Label = q.knotAt(first, p)
	case first != nil && first.cut != nil, isPart:
		d.Label = first.complaint(p.Type(actual), p.Type(expected))
	case !d.Span.Contains(c.Cause.Where()):
		d.Label = q.partOf(first)
	default:
		d.Label = c.complaint(p, d.Span)
	}
	switch {
	case miscount != "":
	case first != nil && first.cut != nil:
		if d.Contrast = contrast(p, actual, expected); d.Contrast == nil {
			d.Contrast = c.contrastAround(others, actual, expected)
		}
	case d.Span.Contains(c.Cause.Where()), isPart:
		d.Contrast = contrast(p, actual, expected)
	}
	q.showOrigins(d)
	q.explainWeakness(d)
	if miscount == "" {
		c.explain(d, others)
	}
	q.explainHidden(d)
	q.explainRecords(d)
	q.explainDirectives(d, first)
	q.advise(d, suspects, repaired)
	q.explainLoops(d)
	q.explainOptions(d, actual, expected)
	return d
}

// blamesPattern reports whether the conflict was met at a pattern that is likelier wrong
// than the first suspect. Only expressions are suspects, so such a pattern shows as its
// whole match. It is also at fault if it contradicts an annotation, and no other pattern does.
func (q *diagnosis) blamesPattern(first *suspect) bool {
	pattern, ok := q.conflict.Cause.(ast.Pattern)
	isAlone := !slices.ContainsFunc(q.traced.conflicts, func(c conflict) bool {
		_, isPattern := c.Cause.(ast.Pattern)
		return isPattern && c.Cause != q.conflict.Cause
	})
	return ok && (first.expr.Where().Contains(pattern.Where()) || q.chain.AtAnnotation && isAlone)
}

// knotAt labels the suspect for an infinite type with the two types that it would tie.
func (q *diagnosis) knotAt(s *suspect, p *types.Printer) string {
	if s.cut != nil && types.Unknown(s.cut.actual) == nil != (types.Unknown(s.cut.expected) == nil) {
		own := q.Printer(q.item) // the variables are those of another run
		return s.complaint(own.Type(s.cut.actual), own.Type(s.cut.expected))
	}
	return fmt.Sprintf("%s makes %s the same type as %s, which contains it", s.noun(), p.Type(q.conflict.Clash.Left), p.Type(q.conflict.Clash.Right))
}

// partOf labels a suspect that is away from the conflict with its part in it, or returns "".
func (q *diagnosis) partOf(s *suspect) string {
	for _, end := range q.chain.Ends {
		if s.expr.Where().Contains(end.Span) {
			return end.Type + " comes from " + s.noun()
		}
	}
	if q.chain.Path[s.expr] {
		return s.noun() + " would need to have both types"
	}
	return ""
}

// lead moves to the front the suspect that a hint will be about, or else a
// call with too many arguments or a recursive one with too few, or else an
// argument that does not fit its format, or else the likeliest on the path.
func (q *diagnosis) lead(suspects []*suspect, repaired *suspect) []*suspect {
	i := slices.Index(suspects, repaired)
	if i > 0 && repaired.expr.Where().Contains(suspects[0].expr.Where()) && suspects[0].cured > 0 && q.miscount(repaired) == "" {
		return suspects // the hint is about that place already
	}
	if i < 0 {
		i = slices.IndexFunc(suspects, func(s *suspect) bool {
			return q.lacksBrackets(s) || q.miscount(s) != "" && (q.callOf(s).own != nil || len(q.callOf(s).args) > q.callOf(s).takes)
		})
	}
	if arg := q.misformatted(); i < 0 && arg != nil {
		return append([]*suspect{arg}, slices.DeleteFunc(suspects, func(s *suspect) bool { return s == arg })...)
	}
	if i < 0 {
		i = slices.IndexFunc(suspects, q.isOnPath)
	}
	if i <= 0 {
		return suspects
	}
	return slices.Concat(suspects[i:i+1], suspects[:i], suspects[i+1:])
}

// lacksBrackets reports whether s is a call such as `print_int length l`, which has too
// many arguments because a function among them was meant to take the rest. No one
// argument is wrong and the call may be long, so the caret goes on the function called.
func (q *diagnosis) lacksBrackets(s *suspect) bool {
	c := q.callOf(s)
	if c == nil || c.own != nil || len(c.args) <= c.takes {
		return false
	}
	_, isName := c.args[0].(*ast.Var)
	return isName && c.args[0] == q.conflict.place() && types.IsFunction(q.traced.typesOf[c.args[0]])
}

// sides returns what a constraint found and what it wanted. For a call, that
// is the argument and the parameter rather than two whole function types. For
// the rest of a let*, it is the value and the pattern, or else the two results.
func (c conflict) sides() (actual, expected types.Type) {
	actual, expected = c.Constraint.Left, c.Constraint.Right
	if c.Rule == rule.App || c.atElse {
		actual, expected = expected, actual
	}
	for c.Rule == rule.App || c.Rule == rule.BinOp {
		given, isCall := types.Resolve(actual).(*types.Arrow)
		taken, isFunction := types.Resolve(expected).(*types.Arrow)
		switch {
		case !isCall || !isFunction:
			return actual, expected
		case c.Rule == rule.App && continuation(c.Cause) != nil:
			return continuationSides(given.Param, taken.Param)
		case c.Rule == rule.App || differ(given.Param, taken.Param):
			return given.Param, taken.Param
		}
		actual, expected = given.Result, taken.Result
	}
	return actual, expected
}

func differ(a, b types.Type) bool {
	_, marks := (&types.Printer{Limit: 1000}).Against(a, b)
	return len(marks) > 0
}

func (c conflict) headline(p *types.Printer, actual, expected types.Type) string {
	switch c.Reason {
	case hm.Infinite:
		return fmt.Sprintf("Cannot construct the infinite type: %s = %s", p.Type(c.Clash.Left), p.Type(c.Clash.Right))
	case hm.Escaping:
		if isRigid(c.Clash.Right) {
			return fmt.Sprintf("the type variable %s would escape from the definition that quantifies it", p.Type(c.Clash.Right))
		}
		return fmt.Sprintf("the type variable %s would escape from its handler clause", p.Type(c.Clash.Right))
	}
	if isRigid(c.Clash.Left) && isData(c.Clash.Right) {
		actual, expected = c.Clash.Right, c.Clash.Left
	} else if isRigid(c.Clash.Right) && isData(c.Clash.Left) {
		actual, expected = c.Clash.Left, c.Clash.Right
	}
	if p.Type(actual) == p.Type(expected) { // they are so long that the difference was cut off
		actual, expected = c.Clash.Left, c.Clash.Right
	}
	return fmt.Sprintf("Cannot unify types: %s with %s", p.Type(actual), p.Type(expected))
}

// complaint describes a conflict, for a label on the place where it was met or
// on one around that.
func (c conflict) complaint(p *types.Printer, labelled source.Span) string {
	actual, expected := c.sides()
	_, isPattern := c.Cause.(ast.Pattern)
	called := func(here string) string {
		if labelled == c.Cause.Where() || c.Rule == rule.App && labelled.Start == c.Cause.Where().Start {
			return here
		}
		return "`" + quote(c.Cause) + "`"
	}
	binary, isBinary := c.Cause.(*ast.Binary)
	switch {
	case c.Reason != hm.Different:
		return called("this") + " needs " + p.Type(c.Clash.Left) + " to be the same type as " + p.Type(c.Clash.Right)
	case isPattern:
		return called("this pattern") + " has type " + p.Type(actual) + ", but it must match " + p.Type(expected)
	case c.Rule == rule.App && bindingOperator(c.Cause) != nil && !types.IsFunction(c.Constraint.Left):
		return "`" + bindingOperator(c.Cause).Name + "` must be a function of two arguments"
	case c.Rule == rule.App && bindingOperator(c.Cause) != nil:
		return "`" + bindingOperator(c.Cause).Name + "` has " + p.Type(actual) + " where " + p.Type(expected) + " is needed"
	case c.Rule == rule.App && !types.IsFunction(c.Constraint.Left):
		return called("this") + " applies a value of type " + p.Type(c.Constraint.Left) + ", which is not a function"
	case c.Rule == rule.App:
		call, _ := c.Cause.(*ast.App)
		if call == nil {
			break
		}
		function, argument := reasons.ArgumentName(call, labelled.End > call.End && labelled.Start == call.Start)
		return "the " + argument + " of `" + quote(function) + "` has type " + p.Type(actual) + ", but it must have type " + p.Type(expected)
	case c.Rule == rule.BinOp && isBinary:
		return "`" + quote(binary.Op) + "` is given " + p.Type(actual) + " where it takes " + p.Type(expected)
	}
	return called("this") + " has type " + p.Type(actual) + " where " + p.Type(expected) + " is needed"
}

// contrast sets two types one above the other, if only parts of them differ.
func contrast(p *types.Printer, actual, expected types.Type) []diag.Marked {
	found, foundMarks := p.Against(actual, expected)
	wanted, wantedMarks := p.Against(expected, actual)
	if len(foundMarks) == 0 || len(wantedMarks) == 0 || foundMarks[0] == [2]int{0, len(found)} {
		return nil
	}
	return []diag.Marked{{Title: "found", Text: found, Marks: foundMarks}, {Title: "expected", Text: wanted, Marks: wantedMarks}}
}

// contrastAround is contrast for the two sides of a conflict, which may hold
// the types of a suspect and of its place. The side that holds the suspect's is
// what was found. If neither does, showing them would contradict the caret.
func (c conflict) contrastAround(p *types.Printer, actual, expected types.Type) []diag.Marked {
	shows := func(side diag.Marked, t types.Type) bool {
		return strings.Trim(side.Text[side.Marks[0][0]:side.Marks[0][1]], "()") == strings.Trim(p.Type(t), "()")
	}
	left, right := c.sides()
	for _, both := range [][]diag.Marked{contrast(p, left, right), contrast(p, right, left)} {
		if both != nil && shows(both[0], actual) && shows(both[1], expected) {
			return both
		}
	}
	return nil
}

// showOrigins adds the chain of reasons. If that has one step, it only underlines
// where the two clashing types came from, and where they met.
func (q *diagnosis) showOrigins(d *diag.Diagnostic) {
	if d.Reasons = q.chain.Reasons(d.Span); len(d.Reasons) > 1 {
		return
	}
	shown := []source.Span{d.Span}
	also := func(at source.Span, label string) {
		if !slices.Contains(shown, at) {
			shown = append(shown, at)
			d.Also(at, "%s", label)
		}
	}
	for _, end := range q.chain.Ends {
		also(end.Span, end.Text)
	}
	for _, s := range slices.Backward(q.all) {
		e, ok := s.expr.(*ast.Annot)
		if ok && (isRigid(q.conflict.Clash.Left) || isRigid(q.conflict.Clash.Right)) && e.Contains(d.Span) {
			if forall, ok := e.Type.(*ast.ForallType); ok {
				also(forall.Span, "this says every type")
				break
			}
		}
	}
	if met := q.conflict.Cause.Where(); !met.Contains(d.Span) && !d.Span.Contains(met) {
		also(met, "the two types meet here")
	}
}

// explain adds the reason behind the less obvious conflicts.
func (c conflict) explain(d *diag.Diagnostic, p *types.Printer) {
	left, leftNamed := c.Clash.Left.(*types.Con)
	right, rightNamed := c.Clash.Right.(*types.Con)
	switch {
	case c.Reason == hm.Infinite:
		d.Note("no finite type solves this equation, so the occurs check refuses it")
	case isRigid(c.Clash.Left), isRigid(c.Clash.Right):
		d.Note("the annotation says that this works for every type, so its variable can be neither assumed to be one type nor stored outside")
	case types.IsFunction(c.Clash.Left) && types.IsFunction(c.Clash.Right) && c.Clash.Left.(*types.Arrow).Label != c.Clash.Right.(*types.Arrow).Label:
		d.Note("two function types are the same only if they have the same labels, in the same order")
	case c.Reason == hm.Escaping, leftNamed && left.Def.Level > 0, rightNamed && right.Def.Level > 0:
		d.Note("each call of the operation chooses its type variables, so a clause can neither assume what they are nor let them escape")
	case types.IsFunction(c.Clash.Left) && types.IsFunction(c.Clash.Right):
		d.Note("the two functions take their parameter in different ways (by value, by name or by need); `%s` takes it by value", d.Span.Dialect().Function("x", "f x"))
	case leftNamed && rightNamed && p.SameName(left.Def, right.Def):
		explainHomonyms(d, p, left.Def, right.Def)
	}
}

// advise gives the repair of a suspect, which may be nil, and lists the others.
func (q *diagnosis) advise(d *diag.Diagnostic, suspects []*suspect, repaired *suspect) {
	if !q.missingRec(d) && !q.extraParameter(d, suspects) && repaired != nil {
		r := repaired.repair()
		d.Hint("%s", r.hint).Offer(r.title, r.edits...)
	}
	if len(suspects) > 0 && suspects[0].cut != nil && d.Hints == nil {
		if cut := suspects[0].cut; missingLabel(cut.actual) != "" && isData(cut.expected) {
			d.Hint("this is still a function: it needs the argument `~%s`", missingLabel(cut.actual))
		} else if types.Is(cut.actual, types.String.Def) && isFormat(cut.expected) {
			d.Note("a format is a literal, written where it is used; any other string is printed by `\"%%s\"`")
		}
	}
	if e, ok := q.conflict.Cause.(*ast.Binary); ok && d.Hints == nil && e.Op.Name == ":=" && !types.Is(q.traced.typesOf[e.Left], types.Ref) {
		d.Note("only a reference can be assigned to, and one is made with `ref`: `let x = ref 0`")
	}
	var others []string
	top := math.Inf(-1)
	for _, s := range suspects {
		top = max(top, s.score)
	}
	for _, s := range suspects {
		at := s.expr.Where()
		if len(d.Suspects) == maxSuspects-1 || at == d.Span || slices.Contains(d.Suspects, at) {
			continue
		}
		d.Suspects = append(d.Suspects, at)
		if len(others) < 2 && s.cured == 1 && s.score > top-plausible && !isImplicit(s.expr) && !at.Contains(d.Span) && !d.Span.Contains(at) {
			others = append(others, fmt.Sprintf("`%s` at %s", quote(s.expr), position(at)))
		}
	}
	if len(others) > 0 {
		d.Note("the mistake could instead be %s", strings.Join(others, ", or "))
	}
}

func isImplicit(e ast.Expr) bool {
	lambda, ok := e.(*ast.Lambda)
	return ok && lambda.Implicit
}

func position(at source.Span) string {
	line, column := at.File.Position(at.Start)
	return fmt.Sprintf("%d:%d", line, column)
}

// missingRec covers a definition that meant to call itself, but reached an
// older one of the same name.
func (q *diagnosis) missingRec(d *diag.Diagnostic) bool {
	for _, f := range q.functions {
		if !f.group.Rec && q.hasTime() && mentions(f.value, f.name.Name) && q.try(q.item, addRec(f.group), len(q.traced.unbound)) != nil {
			d.Hint("this uses an older definition of `%s`; to call itself it needs `let rec`", f.name.Name).Offer("Add `rec`", addRec(f.group)...)
			return true
		}
	}
	return false
}

func addRec(g *ast.Group) []diag.Edit {
	return one(diag.After(g.File.Span(int(g.Start), int(g.Start)+len("let")), " rec"))
}

func isConstructed(t types.Type) bool {
	return types.IsFunction(t) || isData(t) && types.DefOf(t).Level == 0
}

func isRigid(t types.Type) bool {
	v, ok := t.(*types.Var)
	return ok && v.Rigid != ""
}
