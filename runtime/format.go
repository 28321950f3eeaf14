package runtime

import (
	"context"
	"math/big"
	"strconv"
	"strings"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/tree/ir"
)

// This file prints values: in Poly's notation, or in MIL's while plain MIL
// runs. It keeps its own stack, so any depth will do.

// briefSize is how much of a value an error message shows.
const briefSize = 100

// Format returns the text of the value of a definition that has run. If limit
// is not 0, it is cut with … after about that many bytes; a cycle always is.
// The error is as for Run.
func (m *Machine) Format(ctx context.Context, def *ir.Def, limit int) (s string, err error) {
	err = m.guard(ctx, def.Span, m.order, func(frame) { s = m.format(m.global(def).value, limit) })
	return s, err
}

// Text is Format for a result, while its Report is being called.
func (m *Machine) Text(result Value, limit int) string { return m.format(result, limit) }

func (m *Machine) brief(v Value) string { return m.format(v, briefSize) }

// A task is something that is left to print: a text, or else a value.
type task struct {
	text  string
	value Value
	step  formatStep
}

type formatStep uint8

const (
	writeText formatStep = iota
	writeValue
	writeArgument // a value that may need brackets
	writeTail     // of a list whose [ is written
	leaveCycle    // the value is no longer being printed
)

type formatter struct {
	*Machine
	out    strings.Builder
	limit  int
	tasks  []task
	inside map[Value]bool // the references and promises being printed
}

func (m *Machine) format(v Value, limit int) string {
	p := &formatter{Machine: m, limit: limit, tasks: []task{{value: v, step: writeValue}}, inside: map[Value]bool{}}
	cut := false
	for len(p.tasks) > 0 {
		if m.tick(); int64(p.out.Len()) > m.maxMemory/32 {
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
			p.tail(t.value)
		case full:
			p.out.WriteString("…")
			cut = true
		default:
			p.value(t.value, t.step == writeArgument)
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

// enter notes that a reference or a promise is being printed. It reports
// false if it already was, or if it has no value yet.
func (p *formatter) enter(v Value) bool {
	if p.inside[v] || v.kind() == pendingKind && !unboxed[promise](v).kept {
		return false
	}
	p.inside[v] = true
	p.then(task{value: v, step: leaveCycle})
	return true
}

func (p *formatter) value(v Value, argument bool) {
	if k := v.kind(); (k == refKind || k == pendingKind) && !p.enter(v) {
		p.out.WriteString("…")
		return
	}
	switch v.kind() {
	case pendingKind:
		p.value(unboxed[promise](v).value, argument)
	case refKind:
		p.applied("ref", argument, task{text: " "}, task{value: unboxed[cell](v).value, step: writeArgument})
	case tupleKind:
		if p.order == nil {
			p.then(fields(v, int(v.detail()), "{", ", ", "}", nil)...)
		} else {
			p.then(fields(v, int(v.detail()), "(", ", ", ")", nil)...)
		}
	case constructorKind:
		p.constructed(v, argument)
	default:
		s := p.scalar(v)
		if argument && s[0] == '-' {
			s = "(" + s + ")"
		}
		p.out.WriteString(s)
	}
}

func (p *formatter) scalar(v Value) string {
	switch v.kind() {
	case intKind:
		return strconv.FormatInt(v.word, 10)
	case bigKind:
		return p.bigText(unboxed[big.Int](v))
	case floatKind:
		return text.Float(v.float())
	case boolKind:
		return ir.Bool.Data.Cons[v.detail()].Name
	case charKind:
		return text.Quote(string(rune(v.detail())), '\'')
	case stringKind:
		s := unboxed[str](v).text
		if p.limit > 0 {
			s = text.Shorten(s, p.limit)
		}
		p.requireMemory(max(1, 2*len(s)))
		return text.Quote(s, '"')
	case unitKind:
		if p.order == nil {
			return "unit"
		}
		return "()"
	}
	return "<<closure>>"
}

func (p *formatter) bigText(n *big.Int) (digits string) {
	if n.BitLen() < 1<<16 {
		digits = n.String()
	} else {
		p.await(func() { digits = n.String() })
	}
	if p.limit > 0 && len(digits) > p.limit {
		return digits[:p.limit] + "… (" + strconv.Itoa(len(strings.TrimPrefix(digits, "-"))) + " digits)"
	}
	return digits
}

func fields(v Value, n int, open, separator, close string, labels []string) []task {
	tasks := []task{{text: open}}
	for i := range n {
		if i > 0 {
			tasks = append(tasks, task{text: separator})
		}
		if labels != nil {
			tasks = append(tasks, task{text: text.Visible(labels[i]) + " = "})
		}
		tasks = append(tasks, task{value: *v.field(i), step: writeValue})
	}
	return append(tasks, task{text: close})
}

func (p *formatter) applied(name string, argument bool, args ...task) {
	if argument && len(args) > 0 {
		p.out.WriteString("(")
		p.then(task{text: ")"})
	}
	p.out.WriteString(text.Visible(name))
	p.then(args...)
}

func (p *formatter) constructed(v Value, argument bool) {
	con := p.constructorOf(v)
	switch n := len(con.Fields); {
	case con == ir.Nil:
		p.out.WriteString("[]")
	case con == ir.Cons:
		p.then(task{text: "["}, task{value: *v.field(0), step: writeValue}, task{value: *v.field(1), step: writeTail}, task{text: "]"})
	case con.Shown.Labels != nil:
		p.then(fields(v, n, "{", "; ", "}", con.Shown.Labels)...)
	case con.Shown.Tupled:
		p.applied(con.Shown.Name, argument, fields(v, n, " (", ", ", ")", nil)...)
	default:
		var args []task
		for i := range n {
			args = append(args, task{text: " "}, task{value: *v.field(i), step: writeArgument})
		}
		p.applied(con.Shown.Name, argument, args...)
	}
}

func (p *formatter) tail(list Value) {
	switch {
	case list.is(nilWord):
	case list.is(consWord):
		p.out.WriteString(", ")
		p.then(task{value: *list.field(0), step: writeValue}, task{value: *list.field(1), step: writeTail})
	case list.kind() == pendingKind && p.enter(list):
		p.tail(unboxed[promise](list).value)
	default:
		p.out.WriteString(", …")
	}
}
