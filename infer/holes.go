package infer

import (
	"math"
	"slices"
	"strings"

	"poly/internal/text/diag"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// A hole is a _ in an expression, with the local variables around it.
type hole struct {
	typed.Node
	locals []*typed.Binding
}

const (
	maxHoles = 5
	maxFits  = 8
)

// hole is T-Hole: _ has whatever type its place needs. An item with a hole is
// reported once its types are known.
func (in *inferencer) hole(e *ast.Hole) typed.Expr {
	n := node(e, in.fresh())
	if len(in.holes) < maxHoles {
		in.holes = append(in.holes, hole{n, in.locals.visible()})
	}
	return &typed.Lit{Node: n}
}

func (in *inferencer) describeHoles() *diag.Diagnostic {
	p, first := &types.Printer{Limit: 200}, in.holes[0]
	d := diag.Errorf(first.Span, "found a hole of type %s", p.Type(first.Type))
	for _, other := range in.holes[1:] {
		d.Also(other.Span, "another hole, of type %s", p.Type(other.Type))
	}
	var fits []string
	slices.Reverse(first.locals)
	for _, b := range first.locals {
		if in.fits(b, first.Type) {
			fits = append(fits, b.Name+" : "+p.Type(b.Scheme.Type))
		}
	}
	_, anything := types.Resolve(first.Type).(*types.Var)
	for b := range in.env.Values() {
		if len(fits) > maxFits || anything && b.InLibrary() {
			break
		}
		shadowed := slices.ContainsFunc(first.locals, func(l *typed.Binding) bool { return l.Name == b.Name })
		if !shadowed && !b.Faulty && !(b.InLibrary() && unhelpful(b)) && in.fits(b, first.Type) {
			fits = append(fits, token.Standalone(b.Name)+" : "+(&types.Printer{Limit: 200}).Principal(b.Scheme.Type))
		}
	}
	if len(fits) == 0 {
		return d.Note("no name in scope has this type")
	}
	if len(fits) > maxFits {
		fits = append(fits[:maxFits], "…")
	}
	return d.Note("these names in scope fit:\n%s", strings.Join(fits, "\n"))
}

// unhelpful picks out the prelude's second names, its prefix operators, and its
// functions like failwith, whose result is a bare variable and so fits anywhere.
func unhelpful(b *typed.Binding) bool {
	if strings.ContainsAny(b.Name, ".~") {
		return true
	}
	t := b.Scheme.Type
	for types.IsFunction(t) {
		t = resultOf(t)
	}
	_, isVar := types.Resolve(t).(*types.Var)
	return isVar
}

// fits reports whether b could have the type t. It unifies copies, so that
// nothing is solved.
func (in *inferencer) fits(b *typed.Binding, t types.Type) (fits bool) {
	in = in.start(&ast.Eval{Span: in.at}) // one that records nothing
	in.level = math.MaxInt16              // deep enough for the variables of any clause
	catch(func() {
		instance := in.substitute(b.Scheme.Vars, in.freshFor(b.Scheme.Vars), b.Scheme.Type)
		pair := types.Tuple.Of(instance, t)
		var vars varSet
		types.Walk(pair, func(part types.Type) {
			in.step(1)
			if v, ok := part.(*types.Var); ok {
				vars.add(v)
			}
		})
		copies := in.freshFor(vars.list)
		pair = in.substitute(vars.list, copies, pair).(*types.Con)
		fits = in.unify(pair.Args[0], pair.Args[1], 0) == nil
	})
	return fits
}
