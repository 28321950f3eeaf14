package print

import (
	"cmp"
	"slices"

	"poly/internal/base/tree/ir"
)

// How tightly a type or an expression binds.
const (
	loose = iota
	applied
	atomic
)

// Type returns the text of a type, cut after about limit bytes unless that
// is 0.
func Type(t ir.Type, limit int) string {
	p := newPrinter(nil, false)
	p.flat, p.stopAt = limit > 0, limit
	p.typ(t, loose)
	if p.overflowed() {
		return string(p.out) + "…"
	}
	return string(p.out)
}

func (p *printer) bracket(needed bool, inside func()) {
	if needed {
		p.write("(")
	}
	inside()
	if needed {
		p.write(")")
	}
}

func (p *printer) typ(t ir.Type, least int) {
	if p.overflowed() {
		return
	}
	switch t := ir.Shown(t).(type) {
	case *ir.TypeVar:
		p.write(p.typeVars.of(t, t.Name))
	case *ir.Named:
		p.bracket(least > applied && len(t.Args) > 0, func() {
			p.write(p.types.of(t.Data, t.Data.Name))
			p.typeArgs(t.Args)
		})
	case *ir.TupleType:
		p.write("{")
		separated(p, t.Elems, ", ", func(elem ir.Type) { p.typ(elem, loose) })
		p.write("}")
	case *ir.Fun:
		p.bracket(least > loose, func() {
			p.typ(t.Param, applied)
			p.write(" -> ")
			p.typ(t.Result, loose)
		})
	case *ir.Forall:
		defer p.typeVars.leave(len(p.typeVars.scope))
		p.bracket(least > loose, func() {
			p.write("forall ", p.typeParam(t.Var), " . ")
			p.typ(t.Body, loose)
		})
	case *ir.Comp:
		p.bracket(least > applied, func() {
			p.stack(t.Monad, applied)
			p.typeArgs([]ir.Type{t.Result})
		})
	case *ir.Stack:
		p.stack(t, least)
	}
}

func (p *printer) typeArgs(args []ir.Type) {
	for _, arg := range args {
		p.write(" ")
		p.typ(arg, atomic)
	}
}

func (p *printer) typeParam(v *ir.TypeVar) string {
	name := p.typeVars.bind(v, v.Name)
	if v.Monad {
		return "(" + name + " : Monad)"
	}
	return name
}

// stack prints a monad. A set comes in the program's order: operations, the
// layers that can be reordered, IO, and then the variable.
func (p *printer) stack(m *ir.Stack, least int) {
	layers := m.Layers
	if m.IsSet {
		rank := func(l ir.Layer) int { return slices.Index(append(slices.Clip(p.stackOrder), ir.IO), l.Effect) }
		layers = slices.SortedStableFunc(slices.Values(layers), func(a, b ir.Layer) int {
			return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Effect.Name, b.Effect.Name))
		})
	}
	p.layers(layers, m.Tail, least)
}

func (p *printer) layers(layers []ir.Layer, tail *ir.TypeVar, least int) {
	switch {
	case len(layers) == 0 && tail == nil:
		p.write(ir.Identity.Name)
	case len(layers) == 0:
		p.write(p.typeVars.of(tail, tail.Name))
	case len(layers) == 1 && tail == nil:
		p.bracket(least > applied && layers[0].Arg != nil, func() { p.layer(layers[0]) })
	default:
		p.bracket(least > loose, func() {
			p.layers(layers[:1], nil, applied)
			p.write(" ::: ")
			if p.order == nil { // the thesis's grammar needs the brackets
				p.layers(layers[1:], tail, applied)
			} else {
				p.layers(layers[1:], tail, loose)
			}
		})
	}
}

func (p *printer) layer(layer ir.Layer) {
	if layer.Effect.IsOperation() {
		p.write(p.ops.of(layer.Effect, layer.Effect.Name))
	} else {
		p.write(layer.Effect.Name)
	}
	if layer.Arg != nil {
		p.typeArgs([]ir.Type{layer.Arg})
	}
}

func separated[T any](p *printer, items []T, separator string, print func(T)) {
	for i, item := range items {
		if p.overflowed() {
			return
		}
		if i > 0 {
			p.write(separator)
		}
		print(item)
	}
}
