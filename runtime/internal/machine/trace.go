package machine

import (
	"cmp"
	"slices"

	"poly/internal/base/tree/ir"
	"poly/runtime/internal/calls"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file records the calls of a user's functions. It lowers the threshold so
// that every call is checked, and so it costs nothing when it is not in use.
//
// While it is on, a call of any function of the user's runs a traced copy. That is
// the same MIL, compiled so that no call is inlined or turned into a loop. The call
// is recorded if the function has a name.

type tracer struct {
	*calls.Recorder
	computed []*global // the closures that are the values of definitions, by name
	copies   map[*proc]Value
	// The innermost call that is running, and its frame.
	current *calls.Call
	frame   frame
}

// Trace makes later runs record their calls, or stop doing so if r is nil.
func (m *Machine) Trace(r *calls.Recorder) {
	if m.tracer = nil; r == nil {
		return
	}
	t := &tracer{Recorder: r, copies: map[*proc]Value{}}
	for def, g := range m.globals {
		if g.state == ready && g.value.Kind() == value.FunctionKind && m.procOf(g.value).name() == "" && !def.InLibrary() && def.Kind != ir.ShowDef {
			t.computed = append(t.computed, g)
		}
	}
	slices.SortFunc(t.computed, func(a, b *global) int { return cmp.Compare(a.def.Var.Name, b.def.Var.Name) })
	m.tracer, r.NameOf = t, m.functionName
}

func (t *tracer) isOn() bool { return t != nil && !t.Trace.Cut }

// nameOf returns the name of the function that is being called in a frame, or ""
// if it has none. The closures of `let tick = counter ()` and `let tock = counter
// ()` have one proc, so what they have captured tells them apart.
func (t *tracer) nameOf(f frame, p *proc) string {
	if fn := p.source; fn.isCopy || len(fn.params) == 0 {
		return ""
	}
	if name := p.name(); name != "" {
		return name
	}
	for _, g := range t.computed {
		same := g.value.Word == p.word
		for i := 0; same && i < p.captures; i++ {
			same = *g.value.Field(i) == *f.slot(p.arity + i)
		}
		if same {
			return g.def.Var.Name
		}
	}
	return ""
}

// wants reports whether step s starts a call that needs traceCall.
func (t *tracer) wants(f frame, s *step) bool {
	if !t.isOn() || s != &s.in.start || s.in.source == nil || s.in.inLibrary() {
		return false
	}
	return !s.in.source.traced || t.nameOf(f, s.in) != ""
}

// traceCall runs a function whose frame has been filled.
func (m *Machine) traceCall(f frame, p *proc) Value {
	t, fn, traced := m.tracer, p.source, m.tracedCopy(p)
	filled := make([]Value, p.arity+p.captures)
	for i := range filled {
		filled[i] = *f.slot(i)
	}
	run := func(f frame) Value {
		for i, v := range filled {
			*f.slot(i) = v
		}
		if p.captures > 0 {
			return tailCall(m.procOf(traced))
		}
		return m.apply(f, traced, fn.shape, nil)
	}
	name := t.nameOf(f, p)
	if name == "" {
		return run(f)
	}
	call := calls.Call{Text: t.CallText(name, fn.params, filled), Tail: t.current != nil && f == t.frame}
	return m.record(f, call, calls.ResultType(fn.name, fn.shape.length()), run)
}

// tracedCopy returns the closure of a function's traced copy. For a top-level
// function, that is its MIL from before the optimiser, which passed the checker
// too. A local function keeps its MIL, since it must capture the same variables.
func (m *Machine) tracedCopy(p *proc) Value {
	t := m.tracer
	if _, made := t.copies[p]; !made {
		fn := new(*p.source)
		if name := fn.name; name != nil && name.Def != nil && form.IsFunction(name.Def.Value) {
			fn = (*analysis)(nil).functionOf(name.Def.Value)
		}
		fn.self, fn.traced, fn.isCopy = nil, true, true
		t.copies[p] = m.newClosure(fn)
	}
	return t.copies[p]
}

// record runs a call, or the rest of one, and notes how it ends.
func (m *Machine) record(f frame, call calls.Call, result ir.Type, run code) Value {
	t := m.tracer
	if !t.isOn() {
		return run(f)
	}
	outer, outerFrame, line := t.current, t.frame, t.Begin(call, t.current)
	if line == nil {
		return run(f)
	}
	t.current, t.frame = line, f.from(1)
	v := m.inside(f, run)
	t.current, t.frame = outer, outerFrame
	switch u := &m.unwinding; {
	case !isUnwinding(v):
		t.End(line, calls.Returned, v, result)
	case u.target == nil:
		t.End(line, calls.Raised, u.payload, nil)
	case !u.capturing:
		line.Ending = calls.Abandoned
	default:
		line.Ending = calls.Suspended
		m.enclose(func(f frame, inside code) Value {
			return m.record(f, calls.Call{Text: call.Text, Resumed: true}, result, inside)
		})
	}
	return v
}

// functionName returns the name by which a trace shows a function value.
func (m *Machine) functionName(v Value) string {
	p := m.procOf(v)
	if p.source == nil {
		return ""
	}
	return cmp.Or(p.name(), calls.WrappedName(p.source.params, p.source.body))
}
