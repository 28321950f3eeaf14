package lower

import (
	"cmp"
	"slices"

	"poly/internal/base/match"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers the test of one pattern's outermost form, such as the :: of
// `x :: rest`. That takes three things: the expression that a case looks at
// (tested), the alternative for the form (alternative), and the parts of the value
// once it is known to fit (open).

// A scrutinee is a value that is being matched. The tuple of `match (a, b) with …`
// is only taken apart, so it is never built: it has parts and no expr.
type scrutinee struct {
	expr  ir.Expr
	parts []scrutinee
}

// build returns an expression for the value.
func (o scrutinee) build(at source.Span) ir.Expr {
	if o.expr != nil {
		return o.expr
	}
	tuple := &ir.Tuple{Span: at}
	for _, part := range o.parts {
		tuple.Elems = append(tuple.Elems, part.build(at))
	}
	return tuple
}

// subject lowers the value to be matched. Like is one of the patterns for it, and
// new variables are named after that pattern's. With inOrder, the parts of a tuple
// are evaluated from left to right in every dialect.
func (l *lowering) subject(e typed.Expr, like *typed.Pattern, inOrder bool) scrutinee {
	tuple, ok := e.(*typed.Tuple)
	if !ok {
		return scrutinee{expr: l.atom(l.value(e), nameOf(like), l.deferredType(e.Info().Type))}
	}
	o := scrutinee{parts: make([]scrutinee, len(tuple.Elems))}
	for i, elem := range evaluated(tuple.Elems, tuple.Dialect().RightToLeft && !inOrder) {
		if like.Form == typed.TupleForm {
			o.parts[i] = l.subject(elem, like.Parts[i], false)
		} else {
			o.parts[i] = l.subject(elem, &typed.Pattern{}, false)
		}
	}
	return o
}

func nameOf(p *typed.Pattern) string {
	if len(p.Binds) > 0 {
		return p.Binds[0].Name
	}
	return "v"
}

func occurrenceName(occurrence *match.Occurrence) string { return cmp.Or(occurrence.Name, "v") }

// bind makes a pattern's variable stand for a scrutinee.
func (l *lowering) bind(b *typed.Binding, o scrutinee) {
	e := l.atom(o.build(b.Span), b.Name, l.deferredType(b.Scheme.Type))
	if r, ok := e.(*ir.Ref); ok {
		l.alias(b, r.Var)
	} else {
		l.locals[b] = func(source.Span) ir.Expr { return e }
	}
}

// isContents recognises {contents = p}, the pattern for a reference.
func isContents(p *typed.Pattern) bool { return p.Form == typed.ConForm && p.Con.Def == types.Ref }

// needsCase reports whether it takes a case to reach the parts of o. It does not
// for an unbuilt tuple, a lazy value or a reference.
func needsCase(o scrutinee, p *typed.Pattern) bool {
	return o.expr != nil && p.Form != typed.LazyForm && !isContents(p)
}

// tested returns the expression that a case must look at to tell some forms apart.
// For arrays that is the length.
func (l *lowering) tested(o scrutinee, forms ...*typed.Pattern) ir.Expr {
	if p := forms[0]; p.Form == typed.ArrayForm {
		return ir.Apply(p.Span, primitive(p.Span, "array_length", l.named(p.Type).Args...), o.expr)
	}
	return l.checkStamps(o.expr, forms)
}

// alternative returns the flat pattern for the outermost form of p. Its variables
// are named after the occurrences of p's parts.
func (l *lowering) alternative(p *typed.Pattern, occurrences []*match.Occurrence) *ir.Alt {
	alt := &ir.Alt{Span: p.Span, Form: ir.TupleForm}
	switch {
	case p.Form == typed.ArrayForm:
		return &ir.Alt{Span: p.Span, Form: ir.LitForm, Lit: integer(p.Span, len(p.Parts))}
	case p.Form == typed.ConForm && len(p.Con.Fields) > wideRecord:
		first := max(0, slices.IndexFunc(occurrences, func(o *match.Occurrence) bool { return o.Used }))
		last := len(occurrences) - 1
		for last > first && !occurrences[last].Used {
			last--
		}
		return unpack(p.Span, l.named(p.Type), first, last)
	case p.Form == typed.ConForm:
		if alt.Form, alt.Con = ir.ConForm, l.constructor(p.Con); alt.Con.Shown.Local {
			alt.Vars = []*ir.Var{{Name: "stamp", Type: ir.Int}}
		}
		if l.hasCell(alt.Con) {
			alt.Vars = append(alt.Vars, &ir.Var{Name: "deliver", Type: delivery})
			return alt
		}
	case p.Form == typed.LitForm && p.Value.Kind == ast.BoolLit:
		alt.Form, alt.Con = ir.ConForm, ir.Boolean(p.Value.Bool)
	case p.Form == typed.LitForm:
		alt.Form, alt.Lit = ir.LitForm, constant(p.Span, p.Value).(*ir.Lit)
	}
	for i, part := range p.Parts {
		switch t := l.typ(part.Type); {
		case p.Form == typed.ConForm && p.Con.Tupled:
			for j, elem := range ir.Unfold(t).(*ir.TupleType).Elems {
				name := "v"
				if part.Form == typed.TupleForm {
					name = nameOf(part.Parts[j])
				}
				alt.Vars = append(alt.Vars, &ir.Var{Name: name, Type: elem})
			}
		case p.Form == typed.ConForm && isMutable(alt.Con, i):
			alt.Vars = append(alt.Vars, &ir.Var{Name: "cell", Type: ir.Cell.Of(t)})
		default:
			alt.Vars = append(alt.Vars, &ir.Var{Name: occurrenceName(occurrences[i]), Type: t})
		}
	}
	return alt
}

// open returns the parts of a value that has the outermost form of p. Alt is the
// alternative that has matched it, or nil if none was needed. A mutable part is
// read only if some pattern uses it.
func (l *lowering) open(o scrutinee, p *typed.Pattern, occurrences []*match.Occurrence, alt *ir.Alt) []scrutinee {
	if o.expr == nil {
		return o.parts
	}
	var fields []*ir.Var
	if alt != nil {
		fields = alt.Vars
		if l.hasCell(alt.Con) {
			fields = l.receive(alt)
		} else if alt.Con != nil {
			fields = fields[alt.Con.Shown.Hidden():]
		}
	}
	parts := make([]scrutinee, len(occurrences))
	for i, occurrence := range occurrences {
		var part term
		switch t := l.deferredType(occurrence.Type); {
		case p.Form == typed.LazyForm:
			part = l.force(o.expr, p)
		case !occurrence.Used:
			continue
		case p.Form == typed.ArrayForm:
			part = l.callEffectful(stateful, primitive(p.Span, "peek_array", t()), o.expr, integer(p.Span, i))
		case isContents(p):
			part = l.read(o.expr, t())
		case p.Form == typed.ConForm && p.Con.Tupled:
			for _, v := range fields {
				parts[i].parts = append(parts[i].parts, scrutinee{expr: ref(p.Span, v)})
			}
			continue
		case p.Form == typed.ConForm && isMutable(alt.Con, i):
			part = l.read(ref(p.Span, fields[i-alt.First]), t())
		default:
			parts[i].expr = ref(p.Span, fields[i-alt.First])
			continue
		}
		parts[i].expr = l.letBind(&ir.Var{Name: occurrenceName(occurrence), Type: l.typ(occurrence.Type)}, part)
	}
	return parts
}

func (l *lowering) force(value ir.Expr, p *typed.Pattern) term {
	arrow := types.Resolve(p.Force.Info().Type).(*types.Arrow)
	return l.term(&typed.App{Node: p.Parts[0].Node, Fun: p.Force, Arg: &lowered{p.Node, value}, Arrow: arrow})
}

// isProduct reports whether p only takes its value apart, as `(x, {y})` does, and
// so cannot fail.
func isProduct(p *typed.Pattern) bool {
	return (p.Form == typed.AnyForm || p.Form != typed.OrForm && match.Variants(p) == 1) &&
		!slices.ContainsFunc(p.Parts, func(part *typed.Pattern) bool { return !isProduct(part) })
}

// destructure binds the variables of such a pattern for the rest of the block.
func (l *lowering) destructure(o scrutinee, p *typed.Pattern) {
	l.meter.Step()
	for _, b := range p.Binds {
		l.bind(b, o)
	}
	if p.Form == typed.AnyForm {
		return
	}
	var alt *ir.Alt
	occurrences := match.Occurrences(p)
	if needsCase(o, p) {
		alt = l.alternative(p, occurrences)
		l.emit(&ir.Case{Span: p.Span, Subject: o.expr, Alts: []*ir.Alt{alt}})
	}
	for i, part := range l.open(o, p, occurrences, alt) {
		l.destructure(part, p.Parts[i])
	}
}

// tuplePattern returns the pattern that names the parts of a tuple.
func tuplePattern(at source.Span, t *ir.TupleType) *ir.Alt {
	alt := &ir.Alt{Span: at, Form: ir.TupleForm}
	for _, elem := range t.Elems {
		alt.Vars = append(alt.Vars, &ir.Var{Name: "part", Type: elem})
	}
	return alt
}
