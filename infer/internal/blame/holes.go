package blame

import (
	"fmt"
	"slices"
	"strings"

	"poly/infer/internal/bytype"
	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file reports the holes of an item that is otherwise well typed. Package bytype
// proposes terms for each. One is offered only if the item type-checks with that text
// in place of the hole.

const (
	maxHoles      = 10 // that one error describes
	maxFits       = 8  // that are offered for a hole
	maxTried      = 40 // that are checked for it
	maxLocalsSeen = 12
)

// A holeReport is what there is to say about one hole.
type holeReport struct {
	Hole
	typ      string
	locals   []string // each with its type
	proposed []bytype.Term
	lines    []string // that show the proposed terms
	solved   int      // how many type variables of an open term's context the item solves
}

// DescribeHoles returns the error for the holes of an item that has just been
// inferred. It reads their types, and then calls undo, which must take the item back.
func (b *Blamer) DescribeHoles(item ast.Item, holes []Hole, undo func()) *diag.Diagnostic {
	holes = slices.SortedStableFunc(slices.Values(holes), func(a, b Hole) int { return int(a.Start - b.Start) })
	holes = slices.CompactFunc(holes, func(a, b Hole) bool { return a.Span == b.Span }) // a functor's body is checked at each use
	reports := b.survey(item, holes[:min(len(holes), maxHoles)])
	undo()

	d := diag.Errorf(holes[0].Span, "found a hole of type %s", reports[0].typ)
	for i, r := range reports {
		name := "the hole"
		if len(reports) > 1 {
			name = fmt.Sprintf("hole %d", i+1)
			if i == 0 {
				d.Label = name
			} else {
				d.Also(r.Span, "%s, of type %s", name, r.typ)
			}
		}
		switch {
		case len(r.locals) == 0:
		case i > 0 && slices.Equal(r.locals, reports[i-1].locals):
			d.Note("%s has the same local names", name)
		default:
			d.Note("the local names at %s:\n%s", name, strings.Join(r.locals, "\n"))
		}
		b.offerFits(d, item, r, name)
	}
	if more := len(holes) - len(reports); more > 0 {
		d.Note("only the first %d of %d holes are shown", len(reports), len(holes))
	}
	return d
}

// survey prints the types at some holes, and looks for terms. One printer serves them
// all, so a variable has one name throughout, which is the program's own if it has one.
func (b *Blamer) survey(item ast.Item, holes []Hole) []holeReport {
	p := b.Printer(item)
	p.AsWritten = true
	var shown []types.Type
	for _, h := range holes {
		shown = append(shown, h.Type)
		for _, local := range innermost(h.Scope.Locals()) {
			shown = append(shown, local.Scheme.Type)
		}
	}
	p.Distinguish(shown...)

	reports := make([]holeReport, len(holes))
	for i, h := range holes {
		r, locals := holeReport{Hole: h, solved: len(b.Printer(h).Solved())}, h.Scope.Locals()
		if len(locals) > maxLocalsSeen {
			r.locals = []string{"…"}
		}
		for _, local := range innermost(locals) {
			r.locals = append(r.locals, token.StandaloneIn(local.Name, h.Dialect())+" : "+localType(p, local, h))
		}
		r.typ = p.Type(h.Type)
		if b.probeSteps > 0 {
			r.proposed = bytype.Terms(bytype.Index(b.names, h.Scope, h.Dialect(), false), h.Type, p.Given, h.Dialect(), loops(item, h))
		}
		r.proposed = r.proposed[:min(len(r.proposed), maxTried)]
		for _, term := range r.proposed {
			line := term.String()
			if len(term.Args) == 0 && term.Head.Origin != bytype.Local { // the type of a local is shown already
				line += " : " + b.Printer(h).Principal(term.Head.Binding.Scheme.Type)
			}
			r.lines = append(r.lines, line)
		}
		reports[i] = r
	}
	return reports
}

func innermost(locals []*typed.Binding) []*typed.Binding {
	return locals[max(0, len(locals)-maxLocalsSeen):]
}

// localType prints the type of a local name, with a quantifier if it is polymorphic at
// the hole. A recursive function is not, inside its own body, although it is by now.
func localType(p *types.Printer, local *typed.Binding, h Hole) string {
	body, fixed := p.Type(local.Scheme.Type), bytype.Variables(h.Type)
	for _, other := range h.Scope.Locals() {
		if len(other.Scheme.Vars) == 0 {
			fixed = append(fixed, bytype.Variables(other.Scheme.Type)...)
		}
	}
	var quantified []string
	for _, v := range bytype.Variables(local.Scheme.Type) {
		if slices.Contains(fixed, v) && slices.Contains(local.Scheme.Vars, v) {
			return body
		} else if slices.Contains(local.Scheme.Vars, v) {
			quantified = append(quantified, p.Name(v))
		}
	}
	return p.Notation().Scheme(quantified, body)
}

// offerFits adds the proposed terms that type-check, each with the edit that writes it.
func (b *Blamer) offerFits(d *diag.Diagnostic, item ast.Item, r holeReport, name string) {
	var fits []string
	parent, stop := parentOf(item, r.Hole), max(0, b.probeSteps-errorProbeSteps)
	for i, term := range r.proposed {
		if len(fits) == maxFits || b.probeSteps <= stop {
			break
		}
		edit := diag.Replace(r.Span, term.String())
		if needsBrackets(term, parent) {
			edit.Text = "(" + edit.Text + ")"
		}
		if b.checksAfter(item, edit, r.solved) {
			fits = append(fits, r.lines[i])
			d.Offer(fmt.Sprintf("Fill %s with `%s`", name, term), edit)
		}
	}
	if len(fits) > 0 {
		d.Note("these fit %s, best first:\n%s", name, strings.Join(fits, "\n"))
	} else if b.probeSteps > stop {
		d.Note("no name or short application was found to fit %s", name)
	}
}

// checksAfter reports whether an edited item passes every check of the inferencer.
// It may still have other holes, but it may solve no more variables of its context
// than it did. So in `x : a |- (_ : Int)`, x is not offered.
func (b *Blamer) checksAfter(item ast.Item, edit diag.Edit, solved int) bool {
	if item = b.edited(item, []diag.Edit{edit}); item == nil {
		return false
	}
	narrows := false
	finished := func() { narrows = len(b.Printer(item).Solved()) > solved }
	passes, steps := b.checker.Retry(item, Trial{Observer: func(*hm.Inferencer) hm.Observer { return hm.Quiet{} }, Finished: finished})
	b.probeSteps -= steps
	return passes && !narrows
}

// parentOf returns the expression directly around a hole. It returns nil if there is
// none, or if the hole has brackets of its own.
func parentOf(item ast.Item, h Hole) ast.Expr {
	if textOf(item).whole(h) != h.Span {
		return nil
	}
	for _, e := range expressionsOf(item) {
		if slices.ContainsFunc(ast.Children(e), func(child ast.Expr) bool { return child.Where() == h.Span }) {
			return e
		}
	}
	return nil
}

func needsBrackets(term bytype.Term, parent ast.Expr) bool {
	switch parent := parent.(type) {
	case *ast.App, *ast.Field, *ast.Assert, *ast.Record:
		return term.IsCall()
	case *ast.Binary:
		return term.IsInfix() || term.IsCall() && (parent.IsIndexing() || strings.HasPrefix(term.String(), "!"))
	}
	return false
}

// loops returns a test for the call that would never end: that of a recursive
// function around the hole, on its own parameters.
func loops(item ast.Item, h Hole) func(bytype.Term) bool {
	var around []*ast.Binding
	enter := func(g *ast.Group) {
		for _, binding := range g.Bindings {
			if g.Rec && binding.Value.Where().Contains(h.Span) {
				around = append(around, binding)
			}
		}
	}
	if decl, ok := item.(*ast.LetDecl); ok {
		enter(decl.Group)
	}
	for _, e := range expressionsOf(item) {
		if let, ok := e.(*ast.Let); ok {
			enter(let.Group)
		}
	}
	var test func(bytype.Term) bool
	test = func(t bytype.Term) bool {
		return slices.ContainsFunc(t.Args, test) || slices.ContainsFunc(around, func(f *ast.Binding) bool { return repeats(t, f) })
	}
	return test
}

// repeats reports whether a term is `f x y`, given the definition `f x y = …`.
func repeats(t bytype.Term, f *ast.Binding) bool {
	isBoundBy := func(t bytype.Term, p ast.Pattern) bool {
		return t.Head.Binding != nil && p.Where().Contains(t.Head.Binding.Span)
	}
	if !t.IsCall() || !isBoundBy(t, f.Pattern) {
		return false
	}
	rest := bare(f.Value)
	for _, arg := range t.Args {
		lambda, ok := rest.(*ast.Lambda)
		if !ok || len(arg.Args) > 0 || !isBoundBy(arg, lambda.Param) {
			return false
		}
		rest = bare(lambda.Body)
	}
	return !isFunction(rest)
}

// bare returns e without the annotations around it.
func bare(e ast.Expr) ast.Expr {
	if annotated, ok := e.(*ast.Annot); ok {
		return bare(annotated.Expr)
	}
	return e
}
