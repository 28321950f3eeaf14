package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
)

// This file lowers records and arrays. A mutable field is a reference inside
// its record, and a reference is itself the record {mutable contents}.

var stateful = ir.Pure.With(ir.Layer{Effect: ir.State})

func isMutable(con *ir.Constructor, field int) bool {
	return con.Shown.Mutable != nil && con.Shown.Mutable[field]
}

// contentType returns the T of Ref T.
func contentType(cell ir.Type) ir.Type { return cell.(*ir.Named).Args[0] }

func (l *lowering) allocate(at source.Span, value ir.Expr, t ir.Type) term {
	return l.callEffectful(stateful, primitive(at, "new_ref", t), value)
}

func (l *lowering) read(cell ir.Expr, t ir.Type) term {
	return l.callEffectful(stateful, primitive(cell.Where(), "read_ref", t), cell)
}

// wideRecord is the most fields that a pattern names when it needs only some. Naming
// them all lets the optimiser remove a second case on the same record.
const wideRecord = 32

// unpack returns a pattern that names the fields of a record, at least from first to last.
func unpack(at source.Span, record *ir.Named, first, last int) *ir.Alt {
	alt := &ir.Alt{Span: at, Form: ir.ConForm, Con: record.Data.Cons[0]}
	count := len(alt.Con.Fields)
	if count > wideRecord {
		alt.Record, alt.First, count = record, first, last-first+1
	}
	for i, field := range alt.Con.FieldRange(record.Args, alt.First, count) {
		alt.Vars = append(alt.Vars, &ir.Var{Name: alt.Con.Shown.Labels[alt.First+i], Type: field})
	}
	return alt
}

// stored returns what a record keeps for a field: its value, or its reference.
func stored(at source.Span, record ir.Expr, t *ir.Named, field int) ir.Expr {
	if t.Data == ir.Cell {
		return record
	}
	alt := unpack(at, t, field, field)
	alt.Body = ref(at, alt.Vars[field-alt.First])
	return &ir.Case{Span: at, Subject: record, Alts: []*ir.Alt{alt}}
}

func (l *lowering) field(e *typed.Field) term {
	t := l.named(e.Record.Info().Type)
	field := stored(e.Span, l.value(e.Record), t, e.Index)
	if t.Data == ir.Cell || isMutable(t.Data.Cons[0], e.Index) {
		return l.read(field, l.typ(e.Type))
	}
	return pure(field)
}

func (l *lowering) setField(e *typed.SetField) term {
	values := l.values(e.Span, e.Record, e.Value)
	cell := stored(e.Span, values[0], l.named(e.Record.Info().Type), e.Index)
	return l.callEffectful(stateful, primitive(e.Span, "write_ref", l.typ(e.Value.Info().Type)), cell, values[1])
}

// record lowers {x = 1} or {base with x = 1}. It evaluates the base, and then the
// fields. Each mutable field gets a new reference, even if its value comes from
// the base, so that writing to the copy does not change the original.
func (l *lowering) record(e *typed.Record) term {
	t := l.named(e.Type)
	if t.Data == ir.Cell {
		if e.Base != nil {
			l.discard(l.term(e.Base), e.Base.Info().Type)
		}
		return l.allocate(e.Span, l.value(e.Values[0]), contentType(t))
	}
	con := t.Data.Cons[0]
	fields := make([]ir.Expr, len(con.Fields))
	if e.Base != nil {
		base, alt := l.value(e.Base), unpack(e.Span, l.named(e.Base.Info().Type), 0, len(fields)-1)
		l.emit(&ir.Case{Span: e.Span, Subject: base, Alts: []*ir.Alt{alt}})
		for i, v := range alt.Vars {
			fields[i] = ref(e.Span, v)
		}
	}
	fieldTypes := con.FieldsAt(t.Args)
	l.fillFields(e, con, fieldTypes, fields)
	for i, value := range fields {
		if isMutable(con, i) {
			fields[i] = l.letBind(&ir.Var{Name: con.Shown.Labels[i], Type: fieldTypes[i]}, l.allocate(e.Span, value, contentType(fieldTypes[i])))
		}
	}
	return pure(ir.Apply(e.Span, ir.Instantiate(&ir.Con{Span: e.Span, Constructor: con}, t.Args...), fields...))
}

// fillFields evaluates the fields that are written, and reads from the base the
// mutable ones that are not. Poly evaluates fields in the order in which they are
// written. OCaml goes by the type's declaration, from its last field to its first.
func (l *lowering) fillFields(e *typed.Record, con *ir.Constructor, fieldTypes []ir.Type, fields []ir.Expr) {
	written, order := make([]typed.Expr, len(fields)), slices.Clone(e.Indexes)
	for i, field := range e.Indexes {
		written[field] = e.Values[i]
	}
	for field := range fields {
		if written[field] == nil && isMutable(con, field) {
			order = append(order, field)
		}
	}
	if e.Dialect().RightToLeft {
		slices.SortFunc(order, func(a, b int) int { return b - a })
	}
	values := l.operands()
	for _, field := range order {
		if written[field] != nil {
			values.addValue(written[field])
		} else {
			t := contentType(fieldTypes[field])
			values.add(l.letBind(&ir.Var{Name: "v", Type: t}, l.read(fields[field], t)), nil)
		}
	}
	// The constructor takes the fields in the order of their declaration. If they
	// are written in another, the pure ones too must be evaluated beforehand.
	if !e.Dialect().RightToLeft && !slices.IsSorted(order) {
		values.bindAll()
	}
	for i, value := range values.done() {
		fields[order[i]] = value
	}
}

// array lowers [|a, b|]. The empty array has nothing to change, so making it has
// no effect.
func (l *lowering) array(e *typed.Array) term {
	elem := l.named(e.Type).Args[0]
	if len(e.Elems) == 0 {
		return pure(ir.Apply(e.Span, primitive(e.Span, "empty_array", elem), unit(e.Span)))
	}
	return l.callEffectful(stateful, primitive(e.Span, "list_to_array", elem), list(e.Span, elem, l.values(e.Span, e.Elems...)))
}
