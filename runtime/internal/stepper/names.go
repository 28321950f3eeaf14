package stepper

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/term"
	"poly/internal/base/tree/typed"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file writes variables. A local one is replaced by its value, and a top-level
// one stays a name until it is evaluated. A local recursive function can be neither.
// It stays a name, and its definition moves to the front of the whole term.

// bindingOf returns what a variable means, or nil if the typed tree does not have it.
// In a functor's body it has a meaning for each application. The environment tells
// which is running: its variables belong to that definition, or it has the one meant.
func (w *writer) bindingOf(e *ast.Var) *typed.Binding {
	_, name := token.CutPath(e.Name)
	uses := slices.DeleteFunc(slices.Clone(w.uses[e.Span]), func(u use) bool { return u.binding.Name != name })
	if len(uses) == 0 {
		return nil
	}
	meant := uses[0].binding
	for env := w.env; env != nil && len(uses) > 1; env = env.Outer {
		for _, u := range uses {
			if slices.Contains(w.Binders[env.Var], u.binding.Span) {
				return u.binding
			} else if w.owners[env.Var] == u.in {
				meant = u.binding
			}
		}
	}
	return meant
}

func (w *writer) isGlobal(e *ast.Var) bool {
	b := w.bindingOf(e)
	return b == nil || b.Item != nil || b.Con != nil || b.Op != nil || b.Primitive != ""
}

// ruleFor returns the name of a library function, by which its call is one step, or
// else "".
func (w *writer) ruleFor(f *ast.Var) string {
	if b := w.bindingOf(f); w.isGlobal(f) && (b == nil || b.InLibrary() || b.File == nil || b.Con != nil) {
		return w.global(b, f).Rule
	}
	if named := w.variable(f); !w.isGlobal(f) && len(named.Parts) == 1 { // a variable that holds such a function
		return named.Rule
	}
	return ""
}

// entryOf returns the place in an environment of the variable that is bound at a span, or nil.
func (s *stepper) entryOf(binder source.Span, env *monadic.Env) *monadic.Env {
	for env != nil && !slices.Contains(s.Binders[env.Var], binder) {
		env = env.Outer
	}
	return env
}

func (w *writer) variable(e *ast.Var) *term.Term {
	b := w.bindingOf(e)
	if w.isGlobal(e) && (b != nil || binderOf(e.Name, w.scope) == nil) {
		return w.global(b, e)
	}
	if binder := binderOf(e.Name, w.scope); binder != nil {
		return term.Bound(binder)
	}
	entry := w.entryOf(b.Span, w.env)
	if entry == nil { // it is in a local module that has yet to be evaluated
		return term.Free(token.Standalone(e.Name))
	}
	switch v := entry.Value; {
	case w.recursive[b.Span] != nil:
		return w.member(w.recursive[b.Span], b, w.env)
	case v.Kind() == value.PlaceholderKind: // the parameter that `fix` gives itself
		return w.hoisted(v, b.Name)
	default:
		return w.value(v)
	}
}

func (w *writer) global(b *typed.Binding, e *ast.Var) *term.Term {
	name := e.Name
	if b != nil && (b.Item != nil || b.Con != nil) {
		name = w.Name(b, e.Name)
	}
	if name == "" { // a later definition has taken its name, or its module hides it
		for def, other := range w.globals {
			if v, ok := w.in.ValueOf(def); ok && other == b && v.Kind() == value.FunctionKind {
				return w.hoisted(v, b.Name+"'")
			} else if ok && other == b {
				return w.value(v)
			}
		}
		name = e.Name
	}
	path, short := token.CutPath(name)
	return ruled(term.Free(path+token.StandaloneIn(short, w.Dialect)), name, e)
}

// member returns the name of a member of a local let rec that has been entered.
func (s *stepper) member(g *ast.Group, b *typed.Binding, env *monadic.Env) *term.Term {
	entry := s.entryOf(b.Span, env)
	for _, member := range g.Bindings {
		switch bare(member.Value).(type) {
		case *ast.Lambda, *ast.Function:
		default: // it has been computed, so its text is no longer what it stands for
			return s.hoisted(entry.Value, b.Name)
		}
	}
	// Each member has an entry of its own, so the first stands for this evaluation of the group.
	first := s.entryOf(ast.BoundNames(nil, g.Bindings[0].Pattern)[0].Span, env)
	if s.groups[first] == nil {
		var group *term.Group
		var binders []*term.Binder
		for _, member := range g.Bindings {
			binders = append(binders, bindersOf(member.Pattern)...)
		}
		for _, binder := range binders {
			binder.Definition = func() *term.Group {
				if group == nil {
					group = (&writer{stepper: s, env: env}).group(g, binders)
				}
				return group
			}
		}
		s.groups[first] = binders
	}
	return term.Bound(binderOf(b.Name, s.groups[first]))
}

// hoisted returns a name for a value that may mention itself. While that is being
// defined it is a placeholder, whose name goes to the value that fills it.
func (s *stepper) hoisted(v Value, name string) *term.Term {
	if b := s.binderOf(v); b != nil {
		return term.Bound(b)
	}
	b := &term.Binder{Name: token.Standalone(name)}
	if s.binders[value.Follow(v)] = b; value.Follow(v).Kind() == value.PlaceholderKind {
		s.placeholders = append(s.placeholders, v)
	}
	var group *term.Group
	b.Definition = func() *term.Group {
		if v = value.Follow(v); group == nil && v.Kind() != value.PlaceholderKind {
			group = &term.Group{Binders: []*term.Binder{b}}
			group.Members = []*term.Term{term.New(term.Sequence, term.Binding(b), term.Text(" = "), term.Inside(s.contents(v)))}
		}
		return group
	}
	return term.Bound(b)
}

// binderOf returns the name that hoisted has given to a value, or nil.
func (s *stepper) binderOf(v Value) *term.Binder {
	s.placeholders = slices.DeleteFunc(s.placeholders, func(p Value) bool {
		filled := value.Follow(p)
		s.binders[filled] = s.binders[p]
		return filled.Kind() != value.PlaceholderKind
	})
	return s.binders[value.Follow(v)]
}

// qualified returns a constructor or a field of a type, with the type's module if that
// is needed. A step may bring it out of the module in which it was written.
func (s *stepper) qualified(written, typePath string) string {
	module, last := token.CutPath(typePath)
	isInline := strings.Contains(last, ".") // the type of C's record is called t.C
	if path, _ := token.CutPath(written); path != "" || module == "" || isInline || s.in.InScope == nil || s.in.InScope(written, typePath) {
		return written
	}
	return module + written
}
