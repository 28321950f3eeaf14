package ide

import (
	"iter"
	"reflect"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file finds the nodes at a span.

// slots yields every field of a syntax tree that holds a node, parents first. Each
// can be set. It uses reflection so that it cannot miss a field, and it keeps its
// own stack because a tree may be too deep for a browser's.
func slots(tree ast.Node) iter.Seq[reflect.Value] {
	return func(yield func(reflect.Value) bool) {
		seen := map[uintptr]bool{} // the two readings of a phrase share their parts
		for stack := []reflect.Value{reflect.ValueOf(tree)}; len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			switch kind := v.Kind(); {
			case kind == reflect.Interface && !v.IsNil():
				stack = append(stack, v.Elem())
				if !yield(v) {
					return
				}
			case kind == reflect.Pointer && !v.IsNil() && !seen[v.Pointer()]:
				seen[v.Pointer()], stack = true, append(stack, v.Elem())
			case kind == reflect.Slice:
				for i := range v.Len() {
					stack = append(stack, v.Index(i))
				}
			case kind == reflect.Struct && v.Type() != reflect.TypeFor[ast.Constant]() && v.Type() != reflect.TypeFor[source.Span]():
				for i := range v.NumField() {
					stack = append(stack, v.Field(i))
				}
			}
		}
	}
}

func length(s source.Span) int32 { return s.End - s.Start }

// nearer reports whether a node that covers a span is a better answer than
// the best so far. A cursor between two nodes belongs to the second.
func nearer(node, best, span source.Span) bool {
	endsThere := func(s source.Span) bool { return length(span) == 0 && s.End == span.End }
	switch {
	case !node.Contains(span):
		return false
	case best.File == nil:
		return true
	case endsThere(node) != endsThere(best) && (node.Start == span.Start || best.Start == span.Start):
		return endsThere(best)
	}
	return length(node) < length(best)
}

// A phrase is an expression or a pattern, and the slot that holds it.
type phrase struct {
	ast.Node
	slot reflect.Value
}

// phraseAt returns the smallest phrase that covers a span.
func phraseAt(tree ast.Node, span source.Span) (found phrase, ok bool) {
	var best source.Span
	for slot := range slots(tree) {
		if slot.Type() == reflect.TypeFor[ast.Expr]() || slot.Type() == reflect.TypeFor[ast.Pattern]() {
			if node := slot.Interface().(ast.Node); nearer(node.Where(), best, span) {
				found, best = phrase{node, slot}, node.Where()
			}
		}
	}
	return found, best.File != nil
}

// defineAt returns the definition that covers a span, or nil.
func (p *part) defineAt(span source.Span) (found *typed.Define) {
	var best source.Span
	for define := range typed.AllDefines(p.typed...) {
		if nearer(define.Span, best, span) {
			found, best = define, define.Span
		}
	}
	return found
}

// typedAt returns the outermost typed node that stands for a phrase, or nil.
func typedAt(define *typed.Define, written ast.Node) typed.Expr {
	_, wantPattern := written.(ast.Pattern)
	for node := range typed.Nodes(define.Group) {
		if _, isPattern := node.(*typed.Pattern); isPattern == wantPattern && node.Info().Span == written.Where() {
			return node
		}
	}
	switch written := written.(type) { // these leave no node of their own
	case *ast.Annot:
		return typedAt(define, written.Expr)
	case *ast.AnnotPat:
		return typedAt(define, written.Pattern)
	case *ast.LetItem:
		return typedAt(define, written.Body)
	case *ast.LocalTypes:
		return typedAt(define, written.Body)
	}
	return nil
}
