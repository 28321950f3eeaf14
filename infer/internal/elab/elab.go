// Package elab has the forms whose meaning depends on a type: a constructor or a
// field that several types share, a call with labels, a string that may be a
// format, and a coercion.
//
// They all work in one way. The form gets a fresh variable, and the rest of its
// rule waits until the type that it needs is known (hm/wait.go). If that never
// comes, it takes a default: the newest declaration, the labels as they are
// written, a plain string. Then it elaborates, which means that it writes itself
// in the core language, so that no later phase knows of labels or formats.
//
//	survey.go    which forms of a definition need to wait at all
//	names.go     shared constructors and fields
//	calls.go     labelled and optional arguments
//	formats.go   formats, whose directives directives.go reads
//	coercion.go  (e :> T)
//	lazy.go      lazy e, which needs no type but elaborates too
package elab

import (
	"poly/infer/internal/declare"
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// An Elaborator elaborates the forms of one item.
type Elaborator struct {
	in      *hm.Inferencer
	names   *env.Context
	declare *declare.Declarer

	// Settled lists the forms to which a type gave another meaning than their default.
	Settled []ast.Node

	mentions  mentions
	plainCall ast.Expr // the function part of a call that has been found to be plain
	hasSlots  bool
}

// New returns the Elaborator for a run of inference.
func New(in *hm.Inferencer, names *env.Context, declare *declare.Declarer) Elaborator {
	return Elaborator{in: in, names: names, declare: declare}
}

// Definition runs infer on the definitions of a top-level let. Every waiting
// constraint has resumed by the time that returns, so it then removes the slots.
func (el *Elaborator) Definition(g *ast.Group, infer func(*ast.Group) *typed.Group) *typed.Group {
	el.survey(g)
	result := infer(g)
	if el.hasSlots {
		typed.RemoveSlots(result)
	}
	return result
}

// settledIf adds a form to Settled, if it did not take its default.
func (el *Elaborator) settledIf(byType bool, form ast.Node) {
	if byType {
		el.Settled = append(el.Settled, form)
	}
}

// slot returns a slot that has a fresh type, and holds the default reading for now.
func (el *Elaborator) slot(at ast.Node, provisional typed.Expr) *typed.Slot {
	el.hasSlots = true
	return &typed.Slot{Node: hm.Node(at, el.in.Fresh()), Expr: provisional, Opaque: true}
}

// fill puts the final expression into a slot.
func (el *Elaborator) fill(slot *typed.Slot, e typed.Expr, by rule.Name, cause ast.Node) {
	slot.Expr, slot.Opaque = e, false
	el.in.Equate(hm.TypeOf(e), slot.Type, by, cause)
}

// The rest of this file builds core terms. They are well typed by construction, so
// their types are unified at once. Callers keep them out of explanations.

// Library returns a use of one of the library's values.
func (el *Elaborator) Library(name string, at source.Span) typed.Expr {
	return el.in.Instance(el.names.FromLibrary(typed.ValueSpace, name, at).Binding, &ast.Var{Span: at, Name: name})
}

// apply returns `fun arg₁ … argₙ`.
func (el *Elaborator) apply(at ast.Node, fun typed.Expr, args ...typed.Expr) typed.Expr {
	for _, arg := range args {
		arrow := &types.Arrow{Param: hm.TypeOf(arg), Result: el.in.Fresh(), Row: el.in.Row(), Mode: types.ByValue}
		if known, ok := types.Resolve(hm.TypeOf(fun)).(*types.Arrow); ok {
			arrow.Label = known.Label
		}
		el.in.Unify(arrow, hm.TypeOf(fun))
		fun = &typed.App{Node: hm.Node(at, arrow.Result), Fun: fun, Arg: arg, Arrow: arrow}
	}
	return fun
}

// lambda returns `\x -> body`, where x has the type param.
func (el *Elaborator) lambda(at ast.Node, param types.Type, body func(x *typed.Var) typed.Expr) *typed.Lambda {
	x := typed.NewTemporary(hm.Node(at, param))
	return el.in.Function(at, func() (*typed.Binding, typed.Expr) { return x.Binding, body(x) })
}

// let returns `let x = value in body`.
func (el *Elaborator) let(value typed.Expr, body func(x *typed.Var) typed.Expr) typed.Expr {
	x := typed.NewTemporary(*value.Info())
	def := typed.NewDef(x.Binding, value, el.in.Row())
	result := body(x)
	return &typed.Let{Node: *result.Info(), Group: &typed.Group{Defs: []*typed.Def{def}}, Body: result}
}
