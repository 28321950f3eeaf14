package infer

import (
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file extends the context Γ.

// add puts a member in scope.
func (in *inferencer) add(m typed.Member) *typed.Scope {
	s := in.env.add(m)
	s.Item, s.Local = in.outermost, in.local
	return s
}

// bindMember is add for the place where a name is bound.
func (in *inferencer) bindMember(m typed.Member) {
	s := in.add(m)
	in.refer(m.Space, ast.Name{Span: m.Span, Text: m.Name}, &s.Member, nil)
}

// bindValue is addValue for the place where a name is bound.
func (in *inferencer) bindValue(b *typed.Binding) {
	in.addValue(b)
	in.refer(in.env.top.Space, ast.Name{Span: b.Span, Text: b.Name}, &in.env.top.Member, nil)
}

func (in *inferencer) addValue(b *typed.Binding) {
	in.addNamed(ast.Name{Span: b.Span, Text: b.Name}, b)
}

// addNamed puts a variable in scope under a name, and a constructor or an
// operation in its own space too.
func (in *inferencer) addNamed(name ast.Name, b *typed.Binding) {
	m := typed.Member{Span: name.Span, Name: name.Text, Binding: b}
	in.add(m)
	switch {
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
		in.bindValue(b)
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
