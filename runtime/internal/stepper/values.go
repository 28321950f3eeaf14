package stepper

import (
	"slices"
	"strconv"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/term"
	"poly/runtime/internal/limits"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file writes values as terms. A function is its source, with its environment
// substituted. Whatever can be changed is a location, and the store says what it holds.

// A memory is what a stepper keeps from one state to the next.
type memory struct {
	// made has the term that gave a value which has no other text, such as `add 1`
	// or `Map.empty`.
	made map[Value]*term.Term
	// asked has the expression of a frame as it was last seen, before it was reduced.
	asked        map[monadic.Frame]*term.Term
	binders      map[Value]*term.Binder
	groups       map[*monadic.Env][]*term.Binder
	branches     map[*monadic.Choice][]*term.Term
	users        map[Value]bool // what isUsers has found
	placeholders []Value        // those that have a binder, and were empty when last seen

	locations []*location
	located   map[Value]*location
	numbered  int // how many of them have no name
	depth     int // of the value that is being written
	written   int // its parts so far
}

// A location is a reference, an array, or a record that has a mutable field.
type location struct {
	name  string
	value Value
	text  string // of what it held at the last step
}

func newMemory() memory {
	return memory{
		made: map[Value]*term.Term{}, asked: map[monadic.Frame]*term.Term{}, binders: map[Value]*term.Binder{},
		groups: map[*monadic.Env][]*term.Binder{}, branches: map[*monadic.Choice][]*term.Term{}, located: map[Value]*location{},
		users: map[Value]bool{},
	}
}

// finished returns the value that an expression has come to. If that has no text of
// its own, the expression is kept as its text.
func (s *stepper) finished(m *mark, frame monadic.Frame, v Value) *term.Term {
	asked := s.asked[frame]
	_, isName := m.expr.(*ast.Var)
	isGlobal := isName && s.writer(nil).isGlobal(m.expr.(*ast.Var))
	switch v = value.Follow(v); {
	case asked == nil:
	case isLiteral(m.expr): // it may be a format
		if v.Kind() == value.ConstructorKind {
			s.made[v] = asked
		}
		return asked
	case s.isLocation(v) && !isLazy(m.expr) && s.made[v] == nil:
		if isGlobal && s.located[v] == nil {
			s.locate(v, asked.String())
		}
	case s.made[v] != nil && !(isGlobal && v.Kind() == value.FunctionKind):
	case v.Kind() == value.FunctionKind && (isName && len(asked.Parts) == 1 || s.function(v) == nil), s.isOpaque(v):
		s.made[v] = asked
	}
	return s.value(v)
}

func (s *stepper) value(v Value) *term.Term {
	v = value.Follow(v)
	switch {
	case s.binderOf(v) != nil && v.Kind() != value.IntKind && (s.made[v] == nil || s.isOpaque(v)):
		return term.Bound(s.binders[v])
	case s.made[v] != nil:
		return new(*s.made[v]) // a copy, since a redex is told by its address
	case s.isLocation(v):
		return term.Free(s.locate(v, "").name)
	}
	return s.contents(v)
}

// contents is value, but looks inside a location or a value that has a name.
func (s *stepper) contents(v Value) *term.Term {
	if s.depth == 0 {
		s.written = 0
	}
	if s.written++; s.written > maxTerm {
		panic(limits.Halt{Err: errTooLarge})
	}
	if s.depth++; s.depth > 2000 { // it has a cycle
		s.depth--
		return term.Constant("…")
	}
	defer func() { s.depth-- }()
	switch v.Kind() {
	case value.FunctionKind:
		if t := s.function(v); t != nil {
			return t
		}
		return term.Constant("<fun>")
	case value.RefKind:
		return s.value(*v.Contents())
	case value.ArrayKind:
		return term.Listed("[|", s.Dialect.ListSeparator, "|]", s.values(v.Elements())...)
	case value.TupleKind:
		return term.Listed("(", ", ", ")", s.values(fieldsOf(v, int(v.Detail())))...)
	case value.ConstructorKind:
		return s.constructed(v)
	}
	return term.Constant(s.in.Print(v, nil, 0))
}

func fieldsOf(v Value, n int) []Value {
	all := make([]Value, n)
	for i := range all {
		all[i] = *v.Field(i)
	}
	return all
}

func (s *stepper) values(all []Value) []*term.Term {
	terms := make([]*term.Term, len(all))
	for i, v := range all {
		terms[i] = s.value(v)
	}
	return terms
}

// elements returns those of a list that ends.
func (s *stepper) elements(list Value) (all []*term.Term) {
	for ; list.Is(value.ConsWord); list = *list.Field(1) {
		all = append(all, s.value(*list.Field(0)))
	}
	return all
}

func (s *stepper) constructed(v Value) *term.Term {
	con := s.in.ConstructorOf(v)
	if con == ir.Nil || con == ir.Cons {
		return s.listOf(v)
	}
	if s.isOpaque(v) && s.made[v] != nil {
		return s.made[v]
	} else if s.isOpaque(v) {
		return term.Constant(s.in.Print(v, nil, 200))
	}
	var parts []*term.Term
	for i, field := range fieldsOf(v, len(con.Fields))[con.Shown.Hidden():] {
		if con.Shown.Mutable != nil && con.Shown.Mutable[i] {
			field = *field.Contents()
		}
		parts = append(parts, s.value(field))
	}
	name := s.qualified(con.Shown.Name, con.Data.Name)
	switch {
	case con.Shown.Labels != nil:
		return s.braced(con.Data.Name, con.Shown.Labels, parts)
	case con.Shown.Tupled:
		return term.Apply(term.Constant(name), term.Listed("(", ", ", ")", parts...))
	case name == "::" && len(parts) == 2:
		return term.Infix(parts[0], name, parts[1])
	}
	return term.Apply(term.Constant(token.Standalone(name)), parts...)
}

// listOf writes `[1, 2]`, or `1 :: 2 :: ones` if the list goes on in a recursive value.
func (s *stepper) listOf(list Value) *term.Term {
	var elems []*term.Term
	for ; list.Is(value.ConsWord) && (elems == nil || s.binderOf(list) == nil); list = *list.Field(1) {
		if elems = append(elems, s.value(*list.Field(0))); len(elems) > maxTerm {
			panic(limits.Halt{Err: errTooLarge})
		}
	}
	if list.Is(value.NilWord) {
		return s.list(elems)
	}
	t := s.hoisted(list, "rest")
	for _, elem := range slices.Backward(elems) {
		t = term.Infix(elem, "::", t)
	}
	return t
}

// isOpaque reports whether v is of a type of the library whose constructors are hidden.
func (s *stepper) isOpaque(v Value) bool {
	if v.Kind() != value.ConstructorKind {
		return false
	}
	con := s.in.ConstructorOf(v)
	return con.Data.Abstract || con.Shown.Name == ir.ShownLazy || con.Shown.Name == ir.ShownForced || con.Shown.Name == ir.ShownBytes || con.Data.Name == "Tree_.t"
}

// function returns the text of a function, or nil if it has none.
func (s *stepper) function(v Value) *term.Term {
	switch f := monadic.FunctionOf(v).(type) {
	case monadic.Closure:
		if e := s.exprs[f.Lambda.Span]; s.Lambdas[f.Lambda] && isFunction(e) && s.isInView(&mark{expr: e}, f.Env) {
			return s.source(e, &monadic.Env{Var: f.Lambda.Param, Outer: f.Env}) // see bindingOf
		}
	case monadic.Suspended: // an argument that is passed by name
		return s.delayed(f.Computation)
	case monadic.Partial:
		return s.partial(f)
	}
	return nil
}

func isFunction(e ast.Expr) bool {
	switch e.(type) {
	case *ast.Lambda, *ast.Function:
		return true
	}
	return false
}

// delayed returns the expression that a computation will evaluate.
func (s *stepper) delayed(c monadic.Computation) (t *term.Term) {
	switch c := c.(type) {
	case monadic.Bind:
		return s.delayed(c.First)
	case monadic.Eval:
		ir.Walk(c.Expr, func(e ir.Expr) {
			var m *mark
			switch e := e.(type) {
			case *ir.Let:
				m = s.shownAs(s.Expressions[e.Var])
			case *ir.Bind:
				m = s.shownAs(s.Expressions[e.Var])
			}
			if m != nil && t == nil {
				t = s.source(m.expr, c.Env)
			}
		})
	}
	return t
}

// partial writes the functions that the interpreter makes. A continuation is
// `\v -> E[v]`, where E is the context that was captured.
func (s *stepper) partial(f monadic.Partial) *term.Term {
	v := &term.Binder{Name: "v"}
	function := func(body *term.Term) *term.Term {
		return term.Function(s.Dialect.Lambda, term.New(term.Atom, term.Binding(v)), []*term.Binder{v}, body)
	}
	switch f.Name {
	case "resume":
		frames := append(framesOf(*value.Unboxed[monadic.Captured](f.Args[1])), *value.Unboxed[monadic.Handler](f.Args[0]))
		return function(s.into(frames, term.Bound(v)))
	case "jump": // unlike a function, it does not come back
		target := value.Unboxed[monadic.Target](f.Args[0])
		return function(term.Apply(term.Free("abort"), s.into(framesOf(target.Continuation), term.Bound(v))))
	case "force": // an argument that is passed by need. All its uses get its value at once
		if result := *f.Args[1].Contents(); result.Kind() != value.HiddenKind {
			return s.value(result)
		}
		return s.value(f.Args[0])
	}
	return nil
}

func (s *stepper) isLocation(v Value) bool {
	switch v.Kind() {
	case value.RefKind:
		return true
	case value.ArrayKind:
		return v.Detail() > 0
	case value.ConstructorKind:
		con := s.in.ConstructorOf(v)
		return con.Shown.Mutable != nil || s.isOpaque(v) && slices.ContainsFunc(fieldsOf(v, len(con.Fields)), func(field Value) bool {
			return field.Kind() == value.RefKind || field.Kind() == value.ArrayKind
		})
	}
	return false
}

// locate returns the location that v is. A new one gets a name, or else a number.
func (s *stepper) locate(v Value, name string) *location {
	if s.located[v] == nil {
		if name == "" {
			s.numbered++
			name = "ℓ" + strconv.Itoa(s.numbered)
		}
		s.located[v] = &location{name: name, value: v}
		s.locations = append(s.locations, s.located[v])
	}
	return s.located[v]
}

// store returns each location that has been shown, with what it holds now.
func (s *stepper) store() (cells []steps.Cell) {
	for i := 0; i < len(s.locations); i++ { // one may hold another that is new
		l := s.locations[i]
		text := s.contents(l.value).String()
		cells = append(cells, steps.Cell{Name: l.name, Value: text, Changed: text != l.text && (l.text != "" || l.name[0] >= 0x80)})
		l.text = text
	}
	return cells
}
