package runtime

import (
	"context"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
)

// This file prints values: in Poly's notation or OCaml's, or in MIL's while
// plain MIL runs. It keeps its own stack, so any depth will do.

// briefSize is how much of a value an error message shows.
const briefSize = 100

// Format returns the text of the value of a definition that has run. If limit
// is not 0, it is cut with … after about that many bytes; a cycle always is.
// The error is as for Run.
func (m *Machine) Format(ctx context.Context, def *ir.Def, limit int) (s string, err error) {
	err = m.guard(ctx, def.Span, m.order, func(frame) { s = m.formatAs(m.global(def).value, def.Var.Type, limit, m.OCaml) })
	return s, err
}

// Text is Format for a result, while its Report is being called.
func (m *Machine) Text(result Value, limit int) string {
	return m.formatAs(result, m.shown, limit, m.OCaml)
}

func (m *Machine) brief(v Value) string { return m.formatAs(v, nil, briefSize, m.OCaml) }

// A task is something that is left to print: a text, or else a value.
type task struct {
	text  string
	value Value
	typ   ir.Type // nil if it is not known
	index int
	step  formatStep
}

type formatStep uint8

const (
	writeText formatStep = iota
	writeValue
	writeArgument // a value that may need brackets
	writeContents // of a mutable field
	writeTail     // of a list whose [ is written
	writeElements // of an array, from the index on
	leaveCycle    // the value is no longer being printed
)

type formatter struct {
	*Machine
	out    strings.Builder
	limit  int
	ocaml  bool
	tasks  []task
	inside map[Value]bool // the references, arrays and promises being printed
}

func (m *Machine) formatAs(v Value, shown ir.Type, limit int, ocaml bool) string {
	return m.formatTask(task{value: v, typ: shown, step: writeValue}, limit, ocaml)
}

func (m *Machine) formatTask(first task, limit int, ocaml bool) string {
	p := &formatter{Machine: m, limit: limit, ocaml: ocaml, tasks: []task{first}, inside: map[Value]bool{}}
	cut := false
	for len(p.tasks) > 0 {
		m.tick()
		if int64(p.out.Len()) > m.maxMemory/32 {
			panic(halt{diag.Errorf(m.running, "this value is too large to print: the limit is %d MiB of text", m.maxMemory/32>>20)})
		}
		t := p.tasks[len(p.tasks)-1]
		p.tasks = p.tasks[:len(p.tasks)-1]
		switch full := limit > 0 && p.out.Len() > limit; {
		case t.step == leaveCycle:
			delete(p.inside, t.value)
		case t.step == writeText && (!cut || strings.ContainsAny(t.text, ")]}")):
			p.out.WriteString(t.text)
		case cut:
		case t.step == writeTail:
			p.tail(t)
		case t.step == writeElements:
			p.element(t)
		case full:
			p.out.WriteString("…")
			cut = true
		default:
			p.value(t)
		}
	}
	return p.out.String()
}

// then adds tasks, to be done in the order given and before all others.
func (p *formatter) then(tasks ...task) {
	for i := len(tasks) - 1; i >= 0; i-- {
		p.tasks = append(p.tasks, tasks[i])
	}
}

// enter notes that a reference, an array or a promise is being printed. It reports
// false if it already was, or if it has no value yet.
func (p *formatter) enter(v Value) bool {
	if p.inside[v] || v.kind() == pendingKind && !unboxed[promise](v).kept {
		return false
	}
	p.inside[v] = true
	p.then(task{value: v, step: leaveCycle})
	return true
}

func (p *formatter) value(t task) {
	v, argument := t.value, t.step == writeArgument
	if t.typ = ir.Shown(ir.Unquantified(t.typ)); isAbstract(t.typ) || v.kind() == constructorKind && p.constructorOf(v).Data.Abstract {
		p.out.WriteString("<abstr>")
		return
	}
	if k := v.kind(); (k == refKind || k == arrayKind || k == pendingKind) && !p.enter(v) {
		p.out.WriteString("…")
		return
	}
	switch v.kind() {
	case pendingKind:
		t.value = unboxed[promise](v).value
		p.value(t)
	case refKind:
		p.reference(t)
	case arrayKind:
		p.then(task{text: "[|"}, task{value: v, typ: partOf(t.typ, 0), step: writeElements}, task{text: "|]"})
	case tupleKind:
		parts := make([]task, v.detail())
		for i := range parts {
			parts[i] = task{value: *v.field(i), typ: partOf(t.typ, i), step: writeValue}
		}
		if p.order == nil {
			p.then(listed(parts, "{", ", ", "}", nil)...)
		} else {
			p.then(listed(parts, "(", ", ", ")", nil)...)
		}
	case constructorKind:
		p.constructed(t)
	default:
		s := p.scalar(v)
		if argument && s[0] == '-' {
			s = "(" + s + ")"
		}
		p.out.WriteString(s)
	}
}

func isAbstract(t ir.Type) bool {
	named, ok := t.(*ir.Named)
	return ok && named.Data.Abstract
}

// partOf returns an argument of a type or a part of a tuple's, if it is known.
func partOf(t ir.Type, i int) ir.Type {
	var parts []ir.Type
	switch t := t.(type) {
	case *ir.Named:
		parts = t.Args
	case *ir.TupleType:
		parts = t.Elems
	}
	if i < len(parts) {
		return parts[i]
	}
	return nil
}

// fieldsOf returns a task for each field of a constructor's value.
func fieldsOf(con *ir.Constructor, t task, step formatStep) []task {
	types := con.Fields
	if named, ok := t.typ.(*ir.Named); ok && named.Data == con.Data && len(named.Args) > 0 {
		types = con.FieldsAt(named.Args)
	}
	fields := make([]task, len(con.Fields))
	for i := range fields {
		fields[i] = task{value: *t.value.field(i), typ: types[i], step: step}
		if i < len(con.Shown.Mutable) && con.Shown.Mutable[i] {
			fields[i].step = writeContents
		}
	}
	return fields[con.Shown.Hidden():]
}

func listed(parts []task, open, separator, close string, labels []string) []task {
	tasks := []task{{text: open}}
	for i, part := range parts {
		if i > 0 {
			tasks = append(tasks, task{text: separator})
		}
		if labels != nil {
			tasks = append(tasks, task{text: text.Visible(labels[i]) + " = "})
		}
		tasks = append(tasks, part)
	}
	return append(tasks, task{text: close})
}

// applied writes a name and what follows it, in brackets if t needs them.
func (p *formatter) applied(name string, t task, args ...task) {
	if t.step == writeArgument && len(args) > 0 {
		p.out.WriteString("(")
		p.then(task{text: ")"})
	}
	p.out.WriteString(text.Visible(name))
	p.then(args...)
}

func (p *formatter) reference(t task) {
	contents := task{value: unboxed[cell](t.value).value, typ: partOf(t.typ, 0), step: writeValue}
	switch {
	case t.step == writeContents:
		p.then(contents)
	case p.ocaml:
		p.then(task{text: "{contents = "}, contents, task{text: "}"})
	default:
		contents.step = writeArgument
		p.applied("ref", t, task{text: " "}, contents)
	}
}

func (p *formatter) constructed(t task) {
	switch con := p.constructorOf(t.value); {
	case con == ir.Nil:
		p.out.WriteString("[]")
	case con == ir.Cons:
		element := partOf(t.typ, 0)
		p.then(task{text: "["}, task{value: *t.value.field(0), typ: element, step: writeValue},
			task{value: *t.value.field(1), typ: element, step: writeTail}, task{text: "]"})
	case con.Shown.Name == ir.ShownLazy || con.Shown.Name == ir.ShownBytes:
		p.special(con, t)
	case con.Shown.Labels != nil:
		p.then(listed(fieldsOf(con, t, writeValue), "{", "; ", "}", con.Shown.Labels)...)
	case con.Shown.Tupled:
		p.applied(con.Shown.Name, t, listed(fieldsOf(con, t, writeValue), " (", ", ", ")", nil)...)
	default:
		var args []task
		for _, field := range fieldsOf(con, t, writeArgument) {
			args = append(args, task{text: " "}, field)
		}
		p.applied(con.Shown.Name, t, args...)
	}
}

// special prints a value of the library's that does not show its constructor.
func (p *formatter) special(con *ir.Constructor, t task) {
	var first Value
	if len(con.Fields) > 0 {
		first = *t.value.field(0)
	}
	switch name := con.Shown.Name; {
	case name == ir.ShownBytes && first.kind() == arrayKind:
		p.applied("Bytes.of_string", t, task{text: " "}, task{value: stringOf(p.charsText(first.elements(), nil)), step: writeValue})
	case name == ir.ShownLazy && first.kind() == refKind && p.enter(first):
		t.value = unboxed[cell](first).value
		p.then(t)
	default:
		p.out.WriteString(name)
	}
}

func (p *formatter) separator() string {
	if p.ocaml {
		return "; "
	}
	return ", "
}

func (p *formatter) tail(t task) {
	switch list := t.value; {
	case list.is(nilWord):
	case list.is(consWord):
		p.out.WriteString(p.separator())
		p.then(task{value: *list.field(0), typ: t.typ, step: writeValue}, task{value: *list.field(1), typ: t.typ, step: writeTail})
	case list.kind() == pendingKind && p.enter(list):
		t.value = unboxed[promise](list).value
		p.tail(t)
	default:
		p.out.WriteString(p.separator() + "…")
	}
}

func (p *formatter) element(t task) {
	if t.index == len(t.value.elements()) {
		return
	}
	if t.index > 0 {
		p.out.WriteString(p.separator())
	}
	element := task{value: *t.value.field(t.index), typ: t.typ, step: writeValue}
	t.index++
	p.then(element, t)
}
