package value

import (
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/limits"
)

// This file prints values, in the notation of a dialect, or in MIL's while plain
// MIL runs. It keeps a stack of tasks and does not recurse, so a value may be of
// any depth.

// briefSize is how much of a value an error message shows.
const briefSize = 100

// Print returns a value as a result shows it. Its type says which parts are
// abstract, and may be nil. If limit is not 0, the text is cut with … after about
// that many bytes. A cycle is always cut, and so is a graph; see print_graphs.go.
func (rt *Runtime) Print(v Value, t ir.Type, limit int) string {
	return rt.print(task{value: v, typ: t, step: writeValue}, limit, rt.Dialect)
}

// PrintArgument is Print, with the brackets that an argument needs: (Some 1).
func (rt *Runtime) PrintArgument(v Value, t ir.Type, limit int) string {
	return rt.print(task{value: v, typ: t, step: writeArgument}, limit, rt.Dialect)
}

// Brief returns as much of a value as an error message shows.
func (rt *Runtime) Brief(v Value) string { return rt.Print(v, nil, briefSize) }

// Show is Poly's function show. It always uses Poly's notation, because what a
// program computes must not depend on how the shell prints.
func (rt *Runtime) Show(v Value, t ir.Type) string {
	return rt.print(task{value: v, typ: t, step: writeValue}, exact, dialect.Poly)
}

// exact is the limit for a text that the program can see, which only a cycle may cut.
const exact = -1

// A task is something that is left to print: a text, or else a value.
type task struct {
	text  string
	value Value
	typ   ir.Type // nil if it is not known
	index int
	step  printStep
}

type printStep uint8

const (
	writeText printStep = iota
	writeValue
	writeArgument // a value that may need brackets
	writeContents // of a mutable field
	writeTail     // of a list whose [ is written
	writeElements // of an array, from the index on
	leaveCycle    // the value is no longer being printed
)

type printer struct {
	*Runtime
	out      strings.Builder
	limit    int
	notation *dialect.Dialect
	tasks    []task
	inside   map[Value]bool // the references, arrays and placeholders being printed
	sharing  sharing
}

func (rt *Runtime) print(first task, limit int, notation *dialect.Dialect) string {
	p := &printer{Runtime: rt, limit: limit, notation: notation, tasks: []task{first}, inside: map[Value]bool{}}
	cut := false
	for len(p.tasks) > 0 {
		rt.Tick()
		if int64(p.out.Len()) > rt.MaxMemory/32 {
			panic(limits.Halt{Err: diag.Errorf(rt.Running, "this value is too large to print: the limit is %d MiB of text", rt.MaxMemory/32>>20)})
		}
		if limit <= 0 && p.sharing.isExcessive(limit == exact) {
			return rt.print(first, graphSize, notation)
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
func (p *printer) then(tasks ...task) {
	for i := len(tasks) - 1; i >= 0; i-- {
		p.tasks = append(p.tasks, tasks[i])
	}
}

// enter notes that a reference, an array or a placeholder is being printed. It
// reports false if that one is being printed already, which means a cycle, or if
// it has no value yet.
func (p *printer) enter(v Value) bool {
	if p.inside[v] || v.Kind() == PlaceholderKind && !Unboxed[placeholder](v).patched {
		p.sharing.cyclic = true
		return false
	}
	p.inside[v] = true
	p.then(task{value: v, step: leaveCycle})
	return true
}

func (p *printer) value(t task) {
	v, argument := t.value, t.step == writeArgument
	if t.typ = ir.Printed(ir.Unquantified(t.typ)); IsAbstract(t.typ) || v.Kind() == ConstructorKind && p.ConstructorOf(v).Data.Abstract {
		p.out.WriteString("<abstr>")
		return
	}
	if k := v.Kind(); (k == RefKind || k == ArrayKind || k == PlaceholderKind) && !p.enter(v) {
		p.out.WriteString("…")
		return
	}
	p.sharing.meet(v, p.out.Len())
	switch v.Kind() {
	case PlaceholderKind:
		t.value = Unboxed[placeholder](v).value
		p.value(t)
	case RefKind:
		p.reference(t)
	case ArrayKind:
		p.then(task{text: "[|"}, task{value: v, typ: partOf(t.typ, 0), step: writeElements}, task{text: "|]"})
	case TupleKind:
		parts := make([]task, v.Detail())
		for i := range parts {
			parts[i] = task{value: *v.Field(i), typ: partOf(t.typ, i), step: writeValue}
		}
		if p.Order == nil {
			p.then(listed(parts, "{", ", ", "}", nil)...)
		} else {
			p.then(listed(parts, "(", ", ", ")", nil)...)
		}
	case ConstructorKind:
		p.constructed(t)
	default:
		s := p.scalar(v)
		if argument && s[0] == '-' {
			s = "(" + s + ")"
		}
		p.out.WriteString(s)
	}
}

// IsAbstract reports whether the values of a type print as <abstr>.
func IsAbstract(t ir.Type) bool {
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
func fieldsOf(con *ir.Constructor, t task, step printStep) []task {
	types := con.Fields
	if named, ok := t.typ.(*ir.Named); ok && named.Data == con.Data && len(named.Args) > 0 {
		types = con.FieldsAt(named.Args)
	}
	fields := make([]task, len(con.Fields))
	for i := range fields {
		fields[i] = task{value: *t.value.Field(i), typ: types[i], step: step}
		if i < len(con.Shown.Mutable) && con.Shown.Mutable[i] {
			fields[i].step = writeContents
		}
	}
	return fields[con.Shown.Hidden():]
}

// listed returns the tasks that print some parts between brackets, with their
// labels if there are any.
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
func (p *printer) applied(name string, t task, args ...task) {
	if t.step == writeArgument && len(args) > 0 {
		p.out.WriteString("(")
		p.then(task{text: ")"})
	}
	p.out.WriteString(text.Visible(name))
	p.then(args...)
}

func (p *printer) reference(t task) {
	contents := task{value: *t.value.Contents(), typ: partOf(t.typ, 0), step: writeValue}
	switch {
	case t.step == writeContents:
		p.then(contents)
	case p.notation.RefIsRecord:
		p.then(task{text: "{contents = "}, contents, task{text: "}"})
	default:
		contents.step = writeArgument
		p.applied("ref", t, task{text: " "}, contents)
	}
}

func (p *printer) constructed(t task) {
	switch con := asSealed(p.ConstructorOf(t.value), t.typ); {
	case con == ir.Nil:
		p.out.WriteString("[]")
	case con == ir.Cons:
		element := partOf(t.typ, 0)
		p.then(task{text: "["}, task{value: *t.value.Field(0), typ: element, step: writeValue},
			task{value: *t.value.Field(1), typ: element, step: writeTail}, task{text: "]"})
	case con.Shown.Name == ir.ShownLazy || con.Shown.Name == ir.ShownBytes:
		p.special(con, t)
	case con.Shown.Labels != nil:
		p.then(listed(fieldsOf(con, t, writeValue), "{", "; ", "}", p.labels(con))...)
	case con.Shown.Tupled:
		p.applied(p.qualified(con.Shown.Name, con), t, listed(fieldsOf(con, t, writeValue), " (", ", ", ")", nil)...)
	default:
		var args []task
		for _, field := range fieldsOf(con, t, writeArgument) {
			args = append(args, task{text: " "}, field)
		}
		p.applied(p.qualified(con.Shown.Name, con), t, args...)
	}
}

// asSealed returns a constructor as the signature of its type lists it, if one does.
func asSealed(con *ir.Constructor, t ir.Type) *ir.Constructor {
	if con.Sealed != nil && len(con.Sealed.Fields) == len(con.Fields) {
		return con.Sealed
	}
	if named, ok := t.(*ir.Named); ok && len(named.Data.Sealed) == len(con.Data.Cons) {
		if i := slices.Index(con.Data.Cons, con); i >= 0 {
			return named.Data.Sealed[i]
		}
	}
	return con
}

// qualified returns the name of a constructor or of a field, after the module of its
// type if the notation wants that.
func (p *printer) qualified(name string, con *ir.Constructor) string {
	module, last := token.CutPath(con.Data.Name)
	isInline := strings.Contains(last, ".") // its type is called t.C
	if module == "" || isInline || !p.notation.QualifiesNames || p.InScope == nil || p.InScope(name, con.Data.Name) {
		return name
	}
	return module + name
}

// labels returns the names of a record's fields. The first is enough to show the module.
func (p *printer) labels(record *ir.Constructor) []string {
	labels := slices.Clone(record.Shown.Labels)
	if len(labels) > 0 {
		labels[0] = p.qualified(labels[0], record)
	}
	return labels
}

// special prints a value of the library's that does not show its constructor.
func (p *printer) special(con *ir.Constructor, t task) {
	var first Value
	if len(con.Fields) > 0 {
		first = *t.value.Field(0)
	}
	switch name := con.Shown.Name; {
	case name == ir.ShownBytes && first.Kind() == ArrayKind:
		p.applied("Bytes.of_string", t, task{text: " "}, task{value: String(p.charsText(first.Elements(), nil)), step: writeValue})
	case name == ir.ShownLazy && first.Kind() == RefKind && p.enter(first):
		t.value = *first.Contents()
		p.then(t)
	default:
		p.out.WriteString(name)
	}
}

func (p *printer) tail(t task) {
	switch list := t.value; {
	case list.Is(NilWord):
	case list.Is(ConsWord):
		p.out.WriteString(p.notation.ListSeparator)
		p.then(task{value: *list.Field(0), typ: t.typ, step: writeValue}, task{value: *list.Field(1), typ: t.typ, step: writeTail})
	case list.Kind() == PlaceholderKind && p.enter(list):
		t.value = Unboxed[placeholder](list).value
		p.tail(t)
	default:
		p.out.WriteString(p.notation.ListSeparator + "…")
	}
}

func (p *printer) element(t task) {
	if t.index == len(t.value.Elements()) {
		return
	}
	if t.index > 0 {
		p.out.WriteString(p.notation.ListSeparator)
	}
	element := task{value: *t.value.Field(t.index), typ: t.typ, step: writeValue}
	t.index++
	p.then(element, t)
}
