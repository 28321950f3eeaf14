package infer

import (
	"slices"

	"poly/internal/text"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
)

// A scope is the local part of the typing context: a stack of bindings, with
// an index by name.
type scope struct {
	stack  []local
	newest map[string]int // position in stack, plus 1
}

type local struct {
	binding  *typed.Binding
	shadowed int
}

// enter adds bindings, and returns the depth to leave to.
func (s *scope) enter(bindings ...*typed.Binding) (depth int) {
	depth = len(s.stack)
	if s.newest == nil {
		s.newest = map[string]int{}
	}
	for _, b := range bindings {
		s.stack = append(s.stack, local{b, s.newest[b.Name]})
		s.newest[b.Name] = len(s.stack)
	}
	return depth
}

func (s *scope) leave(depth int) {
	for _, l := range slices.Backward(s.stack[depth:]) {
		s.newest[l.binding.Name] = l.shadowed
	}
	s.stack = s.stack[:depth]
}

// visible returns the bindings that are not shadowed, outermost first.
func (s *scope) visible() []*typed.Binding {
	var all []*typed.Binding
	for i, l := range s.stack {
		if s.newest[l.binding.Name] == i+1 {
			all = append(all, l.binding)
		}
	}
	return all
}

// lookup returns what a name means here, or nil.
func (in *inferencer) lookup(name string) *typed.Binding {
	if position := in.locals.newest[name]; position > 0 {
		return in.locals.stack[position-1].binding
	}
	return in.env.Value(name)
}

// under infers e with some bindings in scope.
func (in *inferencer) under(bindings []*typed.Binding, e ast.Expr) typed.Expr {
	depth := in.locals.enter(bindings...)
	result := in.expr(e)
	in.locals.leave(depth)
	return result
}

var spaceNouns = map[space]string{conSpace: "constructor", opSpace: "operation", fieldSpace: "field", typeSpace: "type"}

// find returns the entry of a constructor, an operation, a field or a type.
func (in *inferencer) find(s space, name ast.Name) *entry {
	e := in.env.table[key{s, name.Text}]
	switch {
	case e == nil:
		r := refuse(name.Span, "Not in scope: %s `%s`", spaceNouns[s], name.Text)
		if similar := text.Similar(name.Text, in.env.names(s)); len(similar) > 0 {
			r.Note("the nearest %s in scope is `%s`", spaceNouns[s], similar[0])
		} else if s == conSpace {
			r.Note("in a pattern, a name with a capital is a constructor")
		}
		panic(r)
	case e.binding == nil && e.record == nil && e.def == nil:
		panic(aftermath{})
	}
	return e
}
