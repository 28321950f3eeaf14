package lower

import (
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/types"
)

// This file translates types.

// A type that shares its parts can be exponentially large when it is written out.
// The MIL checker walks each type in full, so sizes are limited here.
const (
	maxTypeSize  = 2_000_000
	maxTypesSize = 100_000_000 // for all the types of one item
)

// A typeScope holds the quantified variables around a point.
type typeScope struct {
	quantified   map[*types.Var]*ir.TypeVar
	rigid        map[*types.Def]*ir.TypeVar // the variables of handler clauses
	typeVarCount int                        // how many type variables have been named
	large        map[types.Type]sized       // remembers the translations of large types
	total        int                        // the sum of the sizes of the types translated so far
}

type sized struct {
	t    ir.Type
	size int
}

func newTypeScope() typeScope {
	return typeScope{quantified: map[*types.Var]*ir.TypeVar{}, rigid: map[*types.Def]*ir.TypeVar{}}
}

func (l *lowering) newTypeVar() *ir.TypeVar {
	l.typeVarCount++
	return &ir.TypeVar{Name: strings.ToUpper(types.Letters(l.typeVarCount - 1))}
}

func (l *lowering) newVarLike(v *types.Var) *ir.TypeVar {
	if v.Kind == types.TypeKind {
		return l.newTypeVar()
	}
	return &ir.TypeVar{Name: "M", Monad: true}
}

// quantify runs f with some type variables in scope, and returns the MIL variables
// that stand for them.
func (l *lowering) quantify(vars []*types.Var, f func()) []*ir.TypeVar {
	if len(vars) == 0 {
		f()
		return nil
	}
	typeVarCount, large := l.typeVarCount, l.large
	params, outer := make([]*ir.TypeVar, len(vars)), make([]*ir.TypeVar, len(vars))
	for i, v := range vars {
		params[i] = l.newVarLike(v)
		outer[i], l.quantified[v] = l.quantified[v], params[i]
	}
	l.large = nil
	f()
	for i, v := range vars {
		l.quantified[v] = outer[i]
	}
	l.typeVarCount, l.large = typeVarCount, large
	return params
}

// typ translates a type.
func (l *lowering) typ(t types.Type) ir.Type {
	result := l.translate(t)
	if l.total += result.size; l.total > maxTypesSize {
		panic(l.tooLarge())
	}
	return result.t
}

func (l *lowering) tooLarge() *diag.Diagnostic {
	return diag.Errorf(l.at, "a type here is too large to work with").Note("written out, it would have more than %d parts", maxTypeSize)
}

func (l *lowering) translate(t types.Type) sized {
	l.meter.Step()
	t = types.Resolve(t)
	if known, ok := l.large[t]; ok {
		return known
	}
	result := sized{size: 1}
	part := func(t types.Type) ir.Type {
		translated := l.translate(t)
		if result.size += translated.size; result.size > maxTypeSize {
			panic(l.tooLarge())
		}
		return translated.t
	}
	switch t := t.(type) {
	case *types.Var:
		result.t = l.variableType(t)
	case *types.Arrow:
		result.t = &ir.Fun{Param: l.parameterType(part(t.Param), t.Mode), Result: &ir.Comp{Monad: l.stack(t.Row), Result: part(t.Result)}}
	case *types.Con:
		args := make([]ir.Type, len(t.Args))
		for i, arg := range t.Args {
			if i < len(t.Def.Params) && t.Def.Params[i].Kind == types.RowKind {
				args[i] = l.stack(arg)
			} else {
				args[i] = part(arg)
			}
		}
		result.t = l.namedType(t.Def, args)
	}
	if result.size > 32 {
		if l.large == nil {
			l.large = map[types.Type]sized{}
		}
		l.large[t] = result
	}
	return result
}

// variableType translates a type variable. A weak one may be solved by a later
// input, so it becomes an abstract type, which defineWeak will then define.
func (l *lowering) variableType(v *types.Var) ir.Type {
	switch {
	case l.quantified[v] != nil:
		return l.quantified[v]
	case !v.Weak() || l.complete:
		return ir.Unit
	case l.weak[v] == nil:
		l.weak[v] = &ir.Data{Name: "Weak"}
	}
	return l.weak[v].Of()
}

// defineWeak updates the abstract type of each weak variable. An input may have
// solved the variable since last time, or a failed input's solution may have been
// undone.
func (l *lowering) defineWeak() {
	for v, abstract := range l.weak {
		abstract.Defined = nil
		if v.Link != nil {
			abstract.Defined = l.typ(v)
		}
	}
}

func (l *lowering) namedType(def *types.Def, args []ir.Type) ir.Type {
	switch {
	case def == types.Tuple:
		return &ir.TupleType{Elems: args}
	case def.Level > 0:
		return l.rigid[def]
	}
	named := l.dataType(def).Of(args...)
	if def.Rep != nil || def.Alias != nil {
		return ir.Printed(named)
	}
	return named
}

// named translates a type whose values have constructors or elements.
func (l *lowering) named(t types.Type) *ir.Named { return ir.Unfold(l.typ(t)).(*ir.Named) }

// parameterType makes a parameter passed by name a computation, and one passed
// by need a function that remembers its result.
func (l *lowering) parameterType(t ir.Type, mode types.Type) ir.Type {
	delayed := types.Delayed(mode)
	if delayed == nil {
		return t
	}
	comp := &ir.Comp{Monad: l.stack(delayed.Args[0]), Result: t}
	if delayed.Def == types.ByName {
		return comp
	}
	return &ir.Fun{Param: ir.Unit, Result: comp}
}

// stack translates a row of effects to a stack of monads.
func (l *lowering) stack(row types.Type) *ir.Stack {
	labels, tail := types.Flatten(row)
	switch {
	case tail == nil:
		return ir.Pure.With(ir.Layer{Effect: ir.Any})
	case l.quantified[tail] == nil:
		return l.withLabels(ir.Pure, labels)
	}
	return l.withLabels(&ir.Stack{Tail: l.quantified[tail], IsSet: true}, labels)
}

var builtinLayers = map[*types.Label]ir.Layer{
	types.Error: ir.Failing, types.Cont: {Effect: ir.Cont}, types.State: {Effect: ir.State},
	types.NonDet: {Effect: ir.NonDet}, types.IO: {Effect: ir.IO},
}

func (l *lowering) withLabels(m *ir.Stack, labels []*types.Label) *ir.Stack {
	layers := make([]ir.Layer, len(labels))
	for i, label := range labels {
		if layers[i] = builtinLayers[label]; layers[i].Effect == nil {
			layers[i].Effect = l.operation(label)
		}
	}
	return m.With(layers...)
}

// closedStack returns the monad of a closed arrow, which has the effects that its
// row lists and no monad variable.
func (l *lowering) closedStack(arrow *types.Arrow) *ir.Stack {
	labels, _ := types.Flatten(arrow.Row)
	return l.withLabels(ir.Pure, labels)
}

// ownType translates the type of a definition, some of whose arrows are
// closed. A closed arrow with no effect returns a plain value.
func (l *lowering) ownType(t types.Type, closed []bool) ir.Type {
	if len(closed) == 0 {
		return l.typ(t)
	}
	arrow := types.Resolve(t).(*types.Arrow)
	result := l.ownType(arrow.Result, closed[1:])
	if monad := l.arrowMonad(arrow, closed); monad != nil {
		result = &ir.Comp{Monad: monad, Result: result}
	}
	return &ir.Fun{Param: l.parameterType(l.typ(arrow.Param), arrow.Mode), Result: result}
}

// arrowMonad returns the monad of an arrow, given whether it is closed in
// closed[0]. It returns nil for a closed arrow with no effects.
func (l *lowering) arrowMonad(arrow *types.Arrow, closed []bool) *ir.Stack {
	if len(closed) == 0 || !closed[0] {
		return l.stack(arrow.Row)
	}
	if monad := l.closedStack(arrow); !monad.IsPure() {
		return monad
	}
	return nil
}

func (l *lowering) schemeType(s *types.Scheme) ir.Type {
	var body ir.Type
	params := l.quantify(s.Vars, func() { body = l.ownType(s.Type, s.Closed) })
	return ir.Quantify(params, body)
}

// arguments translates the types that instantiate some variables. A variable
// that is given none stands for itself.
func (l *lowering) arguments(vars []*types.Var, args []types.Type) []ir.Type {
	all := make([]ir.Type, len(vars))
	for i, v := range vars {
		arg := types.Type(v)
		if i < len(args) && args[i] != nil {
			arg = args[i]
		}
		if v.Kind == types.RowKind {
			all[i] = l.stack(arg)
		} else {
			all[i] = l.typ(arg)
		}
	}
	return all
}
