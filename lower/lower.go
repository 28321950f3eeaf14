// Package lower turns the typed tree into explicitly typed MIL. Start at form in
// expr.go, which has one case for each form of expression.
//
// What inference left implicit is written out. Generalisation becomes a type
// abstraction, /\A, and instantiation a type application, [T]. A row of effects
// becomes a monad, and a generalised row variable becomes a monad variable. A
// variable that inference left unsolved and unquantified can be anything, so it
// becomes Unit, or no effect.
//
// Pure code stays in direct style: bind, return and lift appear only around
// effects. So `!r + 1` becomes
//
//	let (v : Int) <- read_ref [Int] r in return [State] (add_int v 1)
//
// An arrow of a defined function is called closed if it has exactly the effects
// that the function's body needs, and open if its row ends in a variable that the
// caller chooses. In MIL a closed arrow with no effects is a plain function:
// `let inc n = n + 1` has the type Int -> Int, with no monad.
//
// The rest of the language adds no form to MIL. A mutable field is a reference, a
// loop is a local function, a module is its definitions, and a sealed type is
// another name for its representation. The order in which operands are evaluated
// depends on the dialect (order.go).
package lower

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Lowerer lowers the inputs of one session, and remembers the MIL that each
// top-level name became. It lowers the library's definitions, and others that are
// marked OnDemand, only when they are first used.
type Lowerer struct {
	globals    map[*typed.Binding]*ir.Var
	data       map[*types.Def]*ir.Data
	cons       map[*types.Constructor]*ir.Constructor
	operations map[*types.Label]*ir.Effect
	weak       map[*types.Var]*ir.Data
	stale      *ir.Constructor // an exception that no pattern names; see checkStamps
	marks      *steps.Marks    // nil unless it lowers for the stepper; see marks.go
}

// New returns a Lowerer for a new session.
func New() *Lowerer {
	return &Lowerer{
		map[*typed.Binding]*ir.Var{}, builtinData(), builtinConstructors(),
		map[*types.Label]*ir.Effect{}, map[*types.Var]*ir.Data{},
		&ir.Constructor{Name: "Stale", Data: ir.Exn.Data, Shown: ir.Notation{Name: "Stale"}}, nil,
	}
}

// A lowering holds the state that is needed while one top-level definition is
// lowered.
type lowering struct {
	*Lowerer
	meter    *work.Meter
	at       source.Span
	complete bool // this is a whole program, so no later input can solve a weak variable

	typeScope
	locals       map[*typed.Binding]func(source.Span) ir.Expr // makes the MIL for a use of each local variable
	defining     map[*typed.Binding]bool                      // the variables whose let rec is being lowered
	monomorphic  map[*typed.Binding]bool                      // the variables of a tuple that is not generalised yet
	placeholders map[*typed.Binding]*ir.Var                   // stands for such a variable where it is used at another type
	monad        *ir.Stack                                    // the monad of the code at this point
	statements   []ir.Expr                                    // those of the blocks that are open; see block.go

	exceptions      map[*ir.Constructor]*localException // the local ones; see stamps.go
	operationStamps map[*types.Label]*ir.Var

	mark         *steps.Mark   // the innermost around this point, in the same function
	function     *typed.Lambda // and that function
	marksLibrary bool          // the item is one of the library's that the stepper goes into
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

// canWait reports whether lowering a definition may be put off until a later input
// uses it. It may not if its type has a weak variable. That later input could
// solve the variable and then fail, and the MIL would keep a solution that has
// been undone.
func canWait(define *typed.Define) bool {
	return define.OnDemand && !slices.ContainsFunc(define.Group.Bindings(), func(b *typed.Binding) bool { return len(b.WeakVariables()) > 0 })
}

// Def returns the definition of a top-level variable, or nil if the name is a
// constructor, an operation or a primitive.
func (l *Lowerer) Def(b *typed.Binding) *ir.Def { return l.demand(b, unmetered(), false) }

// demand is Def with a meter. It lowers the definition if that has not been done.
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
		monomorphic: map[*typed.Binding]bool{}, placeholders: map[*typed.Binding]*ir.Var{},
		exceptions: map[*ir.Constructor]*localException{}, operationStamps: map[*types.Label]*ir.Var{},
	}
}

// item lowers a top-level definition. If that is interrupted, it forgets the
// variables that it has declared, so that a later input starts afresh.
func (l *lowering) item(define *typed.Define) (defs []*ir.Def) {
	defer func() {
		if defs == nil {
			for _, b := range define.Group.Bindings() {
				delete(l.globals, b)
			}
		}
	}()
	top := &topDestination{lowering: l}
	l.marksLibrary = l.marks != nil && define.InLibrary() && l.marks.StepsInto(define)
	if define.IsExpr {
		top.expression(define.Group.Defs[0])
	} else {
		l.group(define.Group, top)
	}
	l.noteDefinition(define, top.defs)
	return top.defs
}

// expression lowers a top-level expression, as a definition of `it`. The
// definition also prints its results, unless it is part of a script in a dialect
// whose scripts do not.
func (s *topDestination) expression(def *typed.Def) {
	it := def.Bindings[0]
	value := s.generalise(it.Scheme.Vars, def, s, func() term { return term{s.monadic(s.rightSide(def)), true} })
	s.define(s.declare(it.Name, s.schemeType(&it.Scheme), it), value)
	if !s.complete || s.at.Dialect().ScriptsShowResults {
		s.defs[0].Kind, s.defs[0].Label = ir.ShowDef, (&types.Printer{Dialect: s.at.Dialect()}).Principal(it.Scheme.Type)
	}
}

// A topDestination makes each variable a top-level definition of the MIL program.
type topDestination struct {
	*lowering
	defs []*ir.Def
}

func (s *topDestination) declare(name string, t ir.Type, b *typed.Binding) *ir.Var {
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

// libraryName returns the name of one of the library's definitions as MIL shows
// it: with its module, and without the underscores that hide it from users.
func libraryName(b *typed.Binding) string {
	name := strings.Trim(b.Name, "_")
	if b.File.Module == "" {
		return name
	}
	return b.File.Module + "." + name
}

func (s *topDestination) define(v *ir.Var, value term) {
	v.Def.Value = value.expr
	if value.effectful {
		v.Def.Kind = ir.BindDef
	}
	s.defs = append(s.defs, v.Def)
}

func (s *topDestination) recursive(vars []*ir.Var, values []ir.Expr) {
	for i, v := range vars {
		s.define(v, pure(values[i]))
	}
}

func (s *topDestination) monad(def *typed.Def) *ir.Stack { return s.stack(def.Row) }
