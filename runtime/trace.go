package runtime

import (
	"cmp"
	"slices"
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
)

// This file records the calls of a user's functions. It lowers the limit so that
// every call needs attention, and so it costs nothing when it is not in use. A
// recorded call runs the function's twin: the same MIL, compiled so that no call
// is inlined or turned into a loop.

// A Call is one line of a trace.
type Call struct {
	Depth   int    // how many calls it is inside
	Text    string // the function and its arguments
	Tail    bool   // it took the place of the call before it at this depth
	Resumed bool   // it is the rest of a call that was suspended
	Ending  Ending
	Value   string // the result, or the exception
}

// An Ending is what became of a call.
type Ending uint8

// The endings.
const (
	Unfinished Ending = iota // the run ended first
	Returned
	Raised
	Suspended // it became part of a continuation
	Abandoned // by a jump, a handler or a failed branch
)

// A Trace is the calls that have started, in order.
type Trace struct {
	Calls []*Call
	Cut   bool // there were more
}

type tracer struct {
	*Trace
	room  int // for more calls
	names map[*proc]string
	twins map[*proc]Value
	// The innermost call that is running, and its frame.
	current *Call
	frame   frame
}

// argumentSize is how much of a value a trace shows.
const argumentSize = 40

// StartTrace makes later runs record up to so many calls, until stop is called.
func (m *Machine) StartTrace(calls int) (trace *Trace, stop func()) {
	t := &tracer{Trace: &Trace{}, room: calls, names: map[*proc]string{}, twins: map[*proc]Value{}}
	for def, g := range m.globals { // a closure that a definition has computed
		if g.state == ready && g.value.kind() == functionKind && !def.InLibrary() && def.Kind != ir.ShowDef {
			if p := m.procOf(g.value); t.names[p] == "" || def.Var.Name < t.names[p] {
				t.names[p] = def.Var.Name
			}
		}
	}
	m.tracer = t
	return t.Trace, func() { m.tracer = nil }
}

func (t *tracer) isOn() bool { return t != nil && !t.Cut }

// nameOf returns the name of a function that the user wrote, or else "".
func (t *tracer) nameOf(p *proc) string {
	switch fn := p.source; {
	case fn == nil || fn.isTwin || len(fn.params) == 0 || fn.whole.Where().InLibrary():
		return ""
	case p.name() != "":
		return p.name()
	}
	return t.names[p]
}

func (t *tracer) wants(s *step) bool { return t.isOn() && s == &s.in.start && t.nameOf(s.in) != "" }

// traceCall runs a function whose frame has been filled.
func (m *Machine) traceCall(f frame, p *proc) Value {
	t, fn, twin := m.tracer, p.source, m.twinOf(p)
	words := []string{token.Standalone(t.nameOf(p))}
	for i, param := range fn.params {
		words = append(words, m.traceText(*f.slot(i), param.Type, writeArgument))
	}
	filled := make([]Value, p.arity+p.captures)
	for i := range filled {
		filled[i] = *f.slot(i)
	}
	call := Call{Text: strings.Join(words, " "), Tail: t.current != nil && f == t.frame}
	return m.record(f, call, resultType(fn), func(f frame) Value {
		for i, v := range filled {
			*f.slot(i) = v
		}
		if p.captures > 0 {
			return tailCall(m.procOf(twin))
		}
		return m.apply(f, twin, fn.shape, nil)
	})
}

// twinOf goes back to a definition's MIL from before the optimiser, which passed
// the checker too. Any other function has to keep the variables that it captures.
func (m *Machine) twinOf(p *proc) Value {
	t := m.tracer
	if t.twins[p].isSmall() {
		twin := new(*p.source)
		if name := twin.name; name != nil && name.Def != nil && isFunction(name.Def.Value) {
			twin = (*analysis)(nil).functionOf(name.Def.Value)
		}
		twin.self, twin.traced, twin.isTwin = nil, true, true
		t.twins[p] = m.newClosure(twin)
	}
	return t.twins[p]
}

// record runs a call, or the rest of one, and notes how it ends.
func (m *Machine) record(f frame, call Call, result ir.Type, run code) Value {
	t := m.tracer
	if t != nil && t.room == 0 {
		t.Cut = true
	}
	if !t.isOn() {
		return run(f)
	}
	outer, outerFrame, line := t.current, t.frame, new(call)
	if line.Tail {
		line.Depth = outer.Depth
	} else if outer != nil {
		line.Depth = outer.Depth + 1
	}
	t.Calls, t.room = append(t.Calls, line), t.room-1
	t.current, t.frame = line, f.from(1)
	v := m.inside(f, run)
	t.current, t.frame = outer, outerFrame
	switch u := &m.unwinding; {
	case !isUnwinding(v):
		line.Ending, line.Value = Returned, m.traceText(v, result, writeValue)
	case u.target == nil:
		line.Ending, line.Value = Raised, m.traceText(u.payload, nil, writeValue)
	case !u.capturing:
		line.Ending = Abandoned
	default:
		line.Ending = Suspended
		m.enclose(func(f frame, inside code) Value {
			return m.record(f, Call{Text: call.Text, Resumed: true}, result, inside)
		})
	}
	return v
}

// traceText shows a function by its name, if it has one.
func (m *Machine) traceText(v Value, t ir.Type, how formatStep) string {
	if v.kind() != functionKind || isAbstract(ir.Shown(t)) {
		return m.formatTask(task{value: v, typ: t, step: how}, argumentSize, m.OCaml)
	}
	if name := cmp.Or(m.procOf(v).name(), wrappedName(m.procOf(v).source)); name != "" {
		return token.Standalone(name)
	}
	return "<fun>"
}

// wrappedName returns f for `\x -> return (f x)`, which lowering writes where
// the source passes f itself.
func wrappedName(fn *function) string {
	if fn == nil {
		return ""
	}
	body := unlifted(fn.body)
	if ret, ok := body.(*ir.Return); ok {
		body = ret.Value
	}
	head, args := ir.Spine(body)
	if ref, ok := head.(*ir.Ref); ok && (ref.Var.Written || ref.Var.Def != nil) && slices.EqualFunc(args, fn.params, isRefTo) {
		return ref.Var.Name
	}
	return ""
}

// resultType returns the type of a named function's result, or nil.
func resultType(fn *function) (t ir.Type) {
	if fn.name != nil {
		t = fn.name.Type
	}
	for range fn.shape.length() {
		switch whole := ir.Unfold(ir.Unquantified(t)).(type) {
		case *ir.Fun:
			t = whole.Result
		case *ir.Comp:
			t = whole.Result
		default:
			return nil
		}
	}
	return t
}
