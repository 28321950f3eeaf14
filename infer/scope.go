package infer

import (
	"strings"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
)

// This file extends the context Γ, and looks names up in it.

// add puts a member in scope.
func (in *inferencer) add(m typed.Member) *typed.Scope {
	s := in.env.add(m)
	s.Item, s.Local = in.outermost, in.local
	return s
}

// addValue puts a variable in scope, and a constructor or an operation in its
// own space too.
func (in *inferencer) addValue(b *typed.Binding) {
	m := typed.Member{Span: b.Span, Name: b.Name, Binding: b}
	switch in.add(m); {
	case b.Con != nil:
		m.Space = typed.ConSpace
		in.add(m)
	case b.Op != nil:
		m.Space = typed.OpSpace
		in.add(m)
	}
}

// enter puts variables in scope, and returns the scope to go back to.
func (in *inferencer) enter(bindings []*typed.Binding) (outer *typed.Scope) {
	outer = in.env.top
	for _, b := range bindings {
		in.addValue(b)
	}
	return outer
}

// under infers e with some variables in scope.
func (in *inferencer) under(bindings []*typed.Binding, e ast.Expr) typed.Expr {
	outer := in.enter(bindings)
	result := in.expr(e)
	in.env.moveTo(outer)
	return result
}

// lookup returns what a variable means here, or nil.
func (in *inferencer) lookup(e *ast.Var) *typed.Binding {
	if m := in.env.Find(typed.ValueSpace, e.Name, e.InOCaml()); m != nil {
		return m.Binding
	}
	return nil
}

// has reports whether a name is in scope.
func (in *inferencer) has(space typed.Space, name ast.Name) bool {
	return in.env.Find(space, name.Text, name.InOCaml()) != nil
}

// find returns the meaning of a constructor, an operation, a field or a type.
func (in *inferencer) find(space typed.Space, name ast.Name) *typed.Member {
	m := in.env.Find(space, name.Text, name.InOCaml())
	switch {
	case m == nil:
		panic(observe.Refusal{Diagnostic: blame.NotInScope(space, name, in.env.Visible(in.env.top, name.InOCaml()))})
	case m.Faulty():
		panic(observe.Aftermath{})
	}
	return m
}

// notInScope is called for a variable that is not. `P.x` may yet be a field of
// the variable P.
func (in *inferencer) notInScope(e *ast.Var) typed.Expr {
	if name, field, ok := strings.Cut(e.Name, "."); ok {
		if owner := (&ast.Var{Span: e.Span, Name: name}); in.lookup(owner) != nil && in.lookup(owner).Con == nil {
			return in.field(&ast.Field{Span: e.Span, Record: owner, Name: ast.Name{Span: e.Span, Text: field}})
		}
	}
	in.fail(observe.Unbound{Name: e, Scope: in.env.top, Defining: in.defining})
	return &typed.Lit{Node: node(e, in.Fresh())}
}
