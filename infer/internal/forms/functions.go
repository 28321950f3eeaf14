package forms

import (
	"slices"
	"strings"

	"poly/infer/internal/declare"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the functions whose parameter is more than a name.

// lambda is T-Lam for those. It returns nil for a plain `\x -> e`. A pattern becomes
// a match in the body:
//
//	\(a, b) -> e   ⇒   \x -> match x with (a, b) -> e
func (f *Forms) lambda(e *ast.Lambda) typed.Expr {
	if _, isName := e.Param.(*ast.VarPat); isName && e.Label == "" && e.Mode == ast.ByValue {
		return nil
	}
	f.in.Applying(rule.Lam)
	var mode types.Type = types.ByValue
	lambda := f.in.Function(e, func() (*typed.Binding, typed.Expr) {
		if e.Default != nil {
			return f.defaulted(e)
		}
		p := f.pattern(e.Param)
		if strings.HasPrefix(e.Label, "?") {
			f.in.Equate(p.Type, f.names.OptionOf(f.in.Fresh(), e.Span), rule.Label, e.Param)
		}
		if e.Mode != ast.ByValue {
			delayed := declare.DelayedMode(e.Mode, f.in.FreshRow())
			if mode = delayed; p.Variable() != nil {
				p.Variable().Delayed = delayed
			}
		}
		return f.destructure(p, e.Param, f.in.Under(p.Variables(nil), e.Body))
	})
	arrow := lambda.Type.(*types.Arrow)
	arrow.Mode, arrow.Label = mode, e.Label
	return lambda
}

// defaulted infers a parameter that has a default, and the body after it.
//
//	\?(p = default) -> e   ⇒   \?o -> let p = match o with Some v -> v | None -> default in e
func (f *Forms) defaulted(e *ast.Lambda) (*typed.Binding, typed.Expr) {
	var p *typed.Pattern
	var fallback typed.Expr
	defaultRow := f.in.FreshRow()
	f.in.Within(defaultRow, func() {
		p = f.pattern(e.Param)
		fallback = f.in.Expect(e.Default, p.Type, rule.Label)
	})
	body := f.in.Under(p.Variables(nil), e.Body)

	option, given := typed.NewTemporary(hm.Node(e.Param, f.names.OptionOf(p.Type, e.Span))), typed.NewTemporary(p.Node)
	cons := types.DefOf(option.Type).Cons // None, then Some
	none := &typed.Pattern{Node: option.Node, Form: typed.ConForm, Con: cons[0]}
	some := &typed.Pattern{Node: option.Node, Form: typed.ConForm, Con: cons[1], Parts: []*typed.Pattern{typed.NewVariablePattern(given.Binding)}}
	value := &typed.Match{Node: p.Node, Subject: option, Cases: []*typed.Case{{Pattern: some, Body: given}, {Pattern: none, Body: fallback}}}
	// As in OCaml, the default is evaluated once the last parameter has been given.
	f.in.Unify(defaultRow, f.matchInside(&body, value, p, e.Param, f.canWait(e)))
	return option.Binding, body
}

// destructure turns a parameter's pattern into a variable, and a body that
// matches on it.
func (f *Forms) destructure(p *typed.Pattern, written ast.Pattern, body typed.Expr) (*typed.Binding, typed.Expr) {
	x := typed.NewTemporary(p.Node)
	switch isWildcard := p.Form == typed.AnyForm && len(p.Binds) == 0; {
	case p.Variable() != nil:
		x.Binding = p.Variable()
		x.Binding.Scheme.Type = p.Type // the same type, as the observer has seen it
	case isWildcard:
		x.Binding.Name = "u"
	default:
		f.matchInside(&body, x, p, written, f.isInert(written))
	}
	return x.Binding, body
}

// matchInside puts a match around a function's body, and returns the row there.
//
// If it is movable, the match goes inside any further lambdas. `\(a, b) c -> e` then
// stays a function of two parameters, which is called in one step.
func (f *Forms) matchInside(body *typed.Expr, subject typed.Expr, p *typed.Pattern, written ast.Pattern, movable bool) (row types.Type) {
	row = f.in.Row()
	for movable {
		lambda, ok := (*body).(*typed.Lambda)
		if !ok {
			break
		}
		body, row = &lambda.Body, types.Resolve(lambda.Type).(*types.Arrow).Row
	}
	cases := []*typed.Case{{Pattern: p, Body: *body}}
	*body = &typed.Match{Node: typed.Node{Span: p.Span, Type: hm.TypeOf(*body)}, Subject: subject, Cases: cases}
	f.in.Within(row, func() { f.cover(cases, rule.Pat, written) })
	return row
}

// canWait reports whether the parameter of e is matched only once the parameters
// after it have arrived.
func (f *Forms) canWait(e *ast.Lambda) bool {
	return e.Default != nil && isIrrefutable(e.Param) || f.isInert(e.Param)
}

// isInert reports whether no program can tell when p is matched. It can tell if p may
// fail, or reads a mutable field, which may have been changed by the next parameter.
func (f *Forms) isInert(p ast.Pattern) bool { return isIrrefutable(p) && !f.readsField(p) }

func (f *Forms) readsField(p ast.Pattern) bool {
	if record, ok := p.(*ast.RecordPat); ok {
		for _, field := range record.Fields {
			if _, ignored := field.Pattern.(*ast.AnyPat); !ignored && f.elab.IsMutableField(field.Name) {
				return true
			}
		}
	}
	return slices.ContainsFunc(ast.Subpatterns(p), f.readsField)
}

// isIrrefutable reports whether p matches every value, by its syntax alone.
func isIrrefutable(p ast.Pattern) bool {
	switch p := p.(type) {
	case *ast.LitPat:
		return p.Kind == ast.UnitLit
	case *ast.ConPat, *ast.ListPat, *ast.OrPat, *ast.ArrayPat, *ast.LazyPat:
		return false
	}
	return !slices.ContainsFunc(ast.Subpatterns(p), func(part ast.Pattern) bool { return !isIrrefutable(part) })
}
