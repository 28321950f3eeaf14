package ide

import (
	"context"
	"reflect"

	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Hover says what a name, an expression or a pattern is.
type Hover struct {
	Span      source.Span
	Signature string   // as source text
	Notes     []string // as prose
	HasType   bool     // so Why can be asked about it; a module or a type has none
}

const maxQuoted = 40 // columns of an expression that a hover repeats

// Hover describes the smallest phrase that covers the text between two offsets.
func (d *Document) Hover(ctx context.Context, start, end int) (hover Hover, ok bool) {
	if d.is(".mil") {
		name, ok := d.nameInMIL(ctx, start)
		return name.Hover, ok
	}
	span, p := d.span(start, end), d.partBefore(start)
	if p == nil {
		return hover, false
	}
	define := p.defineAt(span)
	if name, ok := p.nameAt(span); ok {
		return d.hoverOverName(name, define), name.Member != nil && !name.Member.Faulty()
	}
	at, ok := phraseAt(p.written, span)
	if !ok || define == nil {
		return hover, false
	}
	node := typedAt(define, at.Node)
	if node == nil {
		return hover, false
	}
	hover.Span, hover.HasType = at.Where(), true
	hover.Signature = text.Excerpt(hover.Span.Source(), maxQuoted) + " : " + d.printerIn(define).Type(node.Info().Type)
	if effects := d.effects(ctx, p, at); effects != "" {
		hover.Notes = []string{"Effects: " + effects}
	}
	return hover, true
}

// printerIn returns a printer that calls variables what a definition's own
// type calls them.
func (d *Document) printerIn(define *typed.Define) *types.Printer {
	p := d.printer()
	if define != nil {
		for _, b := range define.Group.Bindings() {
			p.Principal(b.Scheme.Type)
		}
	}
	return p
}

func (d *Document) hoverOverName(name typed.Reference, define *typed.Define) Hover {
	hover, m := Hover{Span: name.Use}, name.Member
	if m == nil || m.Faulty() {
		return hover
	}
	p := d.printer()
	if m.Binding != nil && m.Binding.Item == nil && m.Binding.Con == nil {
		p = d.printerIn(define)
	}
	hover.Signature, hover.HasType = declaration(m, p), m.Binding != nil && !hasNoType(m.Binding)
	if m.Binding != nil && hasNoType(m.Binding) {
		hover.Notes = append(hover.Notes, "Its definition has an error.")
	} else if here := d.instance(name, define); here != "" {
		hover.Notes = append(hover.Notes, "Here: "+here)
	}
	if comment := d.description(m); comment != "" {
		hover.Notes = append(hover.Notes, comment)
	}
	return hover
}

// instance returns the type at which a polymorphic name is used, if that says
// more than its own type does.
func (d *Document) instance(name typed.Reference, define *typed.Define) string {
	if define == nil {
		return ""
	}
	for node := range typed.Nodes(define.Group) {
		if v, ok := node.(*typed.Var); ok && v.Binding == name.Member.Binding && v.Contains(name.Use) {
			plain, other := d.printer(), d.printer()
			plain.NoRows, other.NoRows = true, true
			if plain.Type(v.Type) == other.Type(v.Binding.Scheme.Type) {
				return ""
			}
			p := d.printerIn(define)
			p.NoRows = true // the rows of a use hold the effects of its neighbours too
			return p.Type(v.Type)
		}
	}
	return ""
}

// effects returns the effects of evaluating an expression e. The typed tree cannot
// say, because there e shares one row with all the code around it. So the item is
// inferred again with ((\_ -> e); e) in place of e. That function has a row of its
// own, with just the effects of e.
func (d *Document) effects(ctx context.Context, p *part, at phrase) (row string) {
	e, ok := at.Node.(ast.Expr)
	if !ok || !d.dialect().ShowsEffects {
		return ""
	}
	mark := d.span(int(e.Where().Start), 0)
	alone := &ast.Lambda{Span: mark, Param: &ast.AnyPat{Span: mark}, Body: e}
	at.slot.Set(reflect.ValueOf(&ast.Seq{Span: e.Where(), First: alone, Then: e}))
	defer at.slot.Set(reflect.ValueOf(e))

	trial := &part{written: p.written}
	if d.within(ctx, p.before.Scope(), func(ctx context.Context) error { return d.check(ctx, trial, nil, true) }) != nil {
		return ""
	}
	if define := trial.defineAt(mark); define != nil {
		if function, ok := typedAt(define, alone).(*typed.Lambda); ok {
			return d.printer().Row(function.Type.(*types.Arrow).Row)
		}
	}
	return ""
}
