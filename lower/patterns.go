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

// This file lowers the outermost form of one pattern: a case of what is tested
// has an alternative for it, under which the value is opened to its parts.

// An operand is a value being matched. A tuple that is only taken apart is
// never built: it is just its parts.
type operand struct {
	expr  ir.Expr
	parts []operand
}

// build returns an expression for the value.
func (o operand) build(at source.Span) ir.Expr {
	if o.expr != nil {
		return o.expr
	}
	tuple := &ir.Tuple{Span: at}
	for _, part := range o.parts {
		tuple.Elems = append(tuple.Elems, part.build(at))
	}
	return tuple
}

// subject lowers the value to be matched. Like is a pattern for it, whose
// variables may lend their names. With inOrder, the parts of a tuple are
// evaluated from left to right in OCaml too.
func (l *lowering) subject(e typed.Expr, like *typed.Pattern, inOrder bool) operand {
	tuple, ok := e.(*typed.Tuple)
	if !ok {
		return operand{expr: l.atom(l.value(e), nameOf(like), l.lazily(e.Info().Type))}
	}
	o := operand{parts: make([]operand, len(tuple.Elems))}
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

func placeName(place *match.Place) string { return cmp.Or(place.Name, "v") }

// bind makes a pattern's variable stand for an operand.
func (l *lowering) bind(b *typed.Binding, o operand) {
	e := l.atom(o.build(b.Span), b.Name, l.lazily(b.Scheme.Type))
	if r, ok := e.(*ir.Ref); ok {
		l.alias(b, r.Var)
	} else {
		l.locals[b] = func(source.Span) ir.Expr { return e }
	}
}

func isContents(p *typed.Pattern) bool { return p.Form == typed.ConForm && p.Con.Def == types.Ref }

// needsCase is false if o can be opened at once.
func needsCase(o operand, p *typed.Pattern) bool {
	return o.expr != nil && p.Form != typed.LazyForm && !isContents(p)
}

// tested returns the subject of the case that tells some forms apart.
func (l *lowering) tested(o operand, forms ...*typed.Pattern) ir.Expr {
	if p := forms[0]; p.Form == typed.ArrayForm {
		return ir.Apply(p.Span, primitive(p.Span, "array_length", l.named(p.Type).Args...), o.expr)
	}
	return l.current(o.expr, forms)
}

// alternative returns the flat pattern for the outermost form of p, whose parts
// are at some places.
func (l *lowering) alternative(p *typed.Pattern, places []*match.Place) *ir.Alt {
	alt := &ir.Alt{Span: p.Span, Form: ir.TupleForm}
	switch {
	case p.Form == typed.ArrayForm:
		return &ir.Alt{Span: p.Span, Form: ir.LitForm, Lit: integer(p.Span, len(p.Parts))}
	case p.Form == typed.ConForm:
		if alt.Form, alt.Con = ir.ConForm, l.constructor(p.Con); alt.Con.Shown.Local {
			alt.Vars = []*ir.Var{{Name: "stamp", Type: ir.Int}}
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
			alt.Vars = append(alt.Vars, &ir.Var{Name: placeName(places[i]), Type: t})
		}
	}
	return alt
}

// open returns the parts of a value that has the outermost form of p, under
// its alternative if it needs one. It reads only the cells that are used.
func (l *lowering) open(o operand, p *typed.Pattern, places []*match.Place, alt *ir.Alt) []operand {
	if o.expr == nil {
		return o.parts
	}
	var fields []*ir.Var
	if alt != nil {
		fields = alt.Vars
		if alt.Con != nil {
			fields = fields[alt.Con.Shown.Hidden():]
		}
	}
	parts := make([]operand, len(places))
	for i, place := range places {
		var part term
		switch t := l.lazily(place.Type); {
		case p.Form == typed.LazyForm:
			part = l.force(o.expr, p)
		case !place.Used:
			continue
		case p.Form == typed.ArrayForm:
			part = l.run(stateful, primitive(p.Span, "peek_array", t()), o.expr, integer(p.Span, i))
		case isContents(p):
			part = l.read(o.expr, t())
		case p.Form == typed.ConForm && p.Con.Tupled:
			for _, v := range fields {
				parts[i].parts = append(parts[i].parts, operand{expr: ref(p.Span, v)})
			}
			continue
		case p.Form == typed.ConForm && isMutable(alt.Con, i):
			part = l.read(ref(p.Span, fields[i]), t())
		default:
			parts[i].expr = ref(p.Span, fields[i])
			continue
		}
		parts[i].expr = l.name(&ir.Var{Name: placeName(place), Type: l.typ(place.Type)}, part)
	}
	return parts
}

func (l *lowering) force(value ir.Expr, p *typed.Pattern) term {
	arrow := types.Resolve(p.Force.Info().Type).(*types.Arrow)
	return l.term(&typed.App{Node: p.Parts[0].Node, Fun: p.Force, Arg: &lowered{p.Node, value}, Arrow: arrow})
}

// isProduct reports whether p only takes its value apart.
func isProduct(p *typed.Pattern) bool {
	return (p.Form == typed.AnyForm || p.Form != typed.OrForm && match.Variants(p) == 1) &&
		!slices.ContainsFunc(p.Parts, func(part *typed.Pattern) bool { return !isProduct(part) })
}

// destructure binds the variables of such a pattern for the rest of the block.
func (l *lowering) destructure(o operand, p *typed.Pattern) {
	l.meter.Step()
	for _, b := range p.Binds {
		l.bind(b, o)
	}
	if p.Form == typed.AnyForm {
		return
	}
	var alt *ir.Alt
	places := match.Places(p)
	if needsCase(o, p) {
		alt = l.alternative(p, places)
		l.emit(&ir.Case{Span: p.Span, Subject: o.expr, Alts: []*ir.Alt{alt}})
	}
	for i, part := range l.open(o, p, places, alt) {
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
