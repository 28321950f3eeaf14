// Package lower turns the typed tree into explicitly typed MIL.
//
// Generalisation becomes /\A and instantiation [T]. A row becomes a monad, and
// a generalised row variable a monad variable. Pure code stays in direct
// style: bind, return and lift appear only around effects. The variables that
// inference leaves unsolved and unquantified stand for Unit, or for no effect.
//
// The rest of the language adds no form to MIL. A mutable field is a reference,
// a loop is a local function, a module is its definitions, and a sealed type is
// another name for its representation. Operands are evaluated from left to
// right, except in text that is read as OCaml.
package lower

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Lowerer lowers the inputs of one session, and remembers what their names
// became. It lowers the library's definitions, and those that are OnDemand,
// when they are first used.
type Lowerer struct {
	globals    map[*typed.Binding]*ir.Var
	data       map[*types.Def]*ir.Data
	cons       map[*types.Constructor]*ir.Constructor
	operations map[*types.Label]*ir.Effect
	weak       map[*types.Var]*ir.Data
	stale      *ir.Constructor // an exception that no pattern names
}

// New returns a Lowerer for a new session.
func New() *Lowerer {
	return &Lowerer{
		map[*typed.Binding]*ir.Var{}, builtinData(), builtinConstructors(),
		map[*types.Label]*ir.Effect{}, map[*types.Var]*ir.Data{},
		&ir.Constructor{Name: "Stale", Data: ir.Exn.Data, Shown: ir.Notation{Name: "Stale"}},
	}
}

// A lowering is the work on one item.
type lowering struct {
	*Lowerer
	meter    *work.Meter
	at       source.Span
	complete bool // no later input can solve a weak variable

	typeScope
	locals     map[*typed.Binding]func(source.Span) ir.Expr
	defining   map[*typed.Binding]bool     // are being defined by a let rec
	unfinished map[*typed.Binding]bool     // are not polymorphic yet
	promised   map[*typed.Binding]*ir.Var  // what those will be, once they are
	stamps     map[*ir.Constructor]*ir.Var // of the local exceptions
	monad      *ir.Stack                   // of the code at this point
	statements []ir.Expr
}

// Lower returns the definitions for each item. With complete, the items are a
// whole program, and any weak variable that is left becomes Unit. The error is
// the end of ctx, or a *diag.Diagnostic for a type that is too large.
func (l *Lowerer) Lower(ctx context.Context, items []typed.Item, complete bool) (defs [][]*ir.Def, err error) {
	defer work.Recover(&err)
	meter := work.NewMeter(ctx)
	if problem := diag.Catch(func() {
		l.start(&meter, source.Span{}, complete).defineWeak()
		for _, item := range items {
			var own []*ir.Def
			for define := range typed.Defines(item) {
				if !canWait(define) {
					own = append(own, l.start(&meter, define.Span, complete).item(define)...)
				}
			}
			defs = append(defs, own)
		}
	}); problem != nil {
		return nil, problem
	}
	return defs, nil
}

// canWait reports whether a definition may be lowered by a later input. One
// with a weak variable may not, since that input may solve it and then fail.
func canWait(define *typed.Define) bool {
	return define.OnDemand && !slices.ContainsFunc(define.Group.Bindings(), func(b *typed.Binding) bool { return len(b.WeakVariables()) > 0 })
}

// Def returns the definition of a top-level variable, or nil if the name is a
// constructor, an operation or a primitive.
func (l *Lowerer) Def(b *typed.Binding) *ir.Def { return l.demand(b, unmetered(), false) }

func (l *Lowerer) demand(b *typed.Binding, meter *work.Meter, complete bool) *ir.Def {
	define, ok := b.Item.(*typed.Define)
	if !ok {
		return nil
	}
	if l.globals[b] == nil {
		l.start(meter, define.Span, complete).item(define)
	}
	return l.globals[b].Def
}

func unmetered() *work.Meter { return new(work.NewMeter(context.Background())) }

func (l *Lowerer) start(meter *work.Meter, at source.Span, complete bool) *lowering {
	return &lowering{
		Lowerer: l, meter: meter, at: at, complete: complete, typeScope: newTypeScope(),
		locals: map[*typed.Binding]func(source.Span) ir.Expr{}, defining: map[*typed.Binding]bool{},
		unfinished: map[*typed.Binding]bool{}, promised: map[*typed.Binding]*ir.Var{}, stamps: map[*ir.Constructor]*ir.Var{},
	}
}

// item lowers a definition. If that is interrupted, nothing of it is remembered.
func (l *lowering) item(define *typed.Define) (defs []*ir.Def) {
	defer func() {
		if defs == nil {
			for _, b := range define.Group.Bindings() {
				delete(l.globals, b)
			}
		}
	}()
	top := &topSite{lowering: l}
	if define.IsExpr {
		top.expression(define.Group.Defs[0])
	} else {
		l.group(define.Group, top)
	}
	return top.defs
}

// expression defines `it`, and shows its results unless it is in a whole
// program of OCaml, which prints only its own output.
func (s *topSite) expression(def *typed.Def) {
	it := def.Bindings[0]
	value := s.generalise(it.Scheme.Vars, def, s, func() term { return term{s.monadic(s.rightSide(def)), true} })
	s.define(s.declare(it.Name, s.schemeType(&it.Scheme), it), value)
	if !s.complete || s.at.Dialect().ScriptsShowResults {
		s.defs[0].Kind, s.defs[0].Label = ir.ShowDef, (&types.Printer{Dialect: s.at.Dialect()}).Principal(it.Scheme.Type)
	}
}

// A topSite makes each variable a definition of the program.
type topSite struct {
	*lowering
	defs []*ir.Def
}

func (s *topSite) declare(name string, t ir.Type, b *typed.Binding) *ir.Var {
	if b != nil && b.InLibrary() {
		name = libraryName(b)
	}
	def := &ir.Def{Span: s.at, InOrder: true}
	def.Var = &ir.Var{Name: name, Type: t, Def: def}
	if b != nil {
		s.globals[b] = def.Var
	}
	return def.Var
}

// libraryName returns a name with its module, and without the marks that hide it.
func libraryName(b *typed.Binding) string {
	name := strings.Trim(b.Name, "_")
	if b.File.Module == "" {
		return name
	}
	return b.File.Module + "." + name
}

func (s *topSite) define(v *ir.Var, value term) {
	v.Def.Value = value.expr
	if value.effectful {
		v.Def.Kind = ir.BindDef
	}
	s.defs = append(s.defs, v.Def)
}

func (s *topSite) recursive(vars []*ir.Var, values []ir.Expr) {
	for i, v := range vars {
		s.define(v, pure(values[i]))
	}
}

func (s *topSite) monad(def *typed.Def) *ir.Stack { return s.stack(def.Row) }
