package infer

import (
	"iter"
	"slices"
	"strings"

	"poly/internal/text/source"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// An Env is the top-level scope of a session. Check adds to it, and a Mark
// takes it back to an earlier state.
type Env struct {
	table      map[key]*entry
	history    []*entry // every definition, oldest first
	solvedWeak []weakFix
	primitives map[string]*typed.Binding
}

// A space is a family of names that do not shadow those of other families.
type space uint8

const (
	valueSpace space = iota // all that an expression can name
	conSpace
	opSpace
	fieldSpace
	typeSpace
)

type key struct {
	space space
	name  string
}

// An entry defines one name. One that defines nothing stands for a name whose
// declaration had an error.
type entry struct {
	key
	at       source.Span
	binding  *typed.Binding     // of a value, a constructor or an operation
	record   *types.Constructor // of a field
	def      *types.Def         // of a type
	shadowed *entry
}

// A weakFix records where a weak variable was solved.
type weakFix struct {
	v  *types.Var
	at source.Span
}

// NewEnv returns a scope with the built-in types and their constructors.
func NewEnv() *Env {
	env := &Env{table: map[key]*entry{}, primitives: map[string]*typed.Binding{}}
	for _, def := range []*types.Def{
		types.Int.Def, types.Float.Def, types.Char.Def, types.String.Def, types.Bool.Def,
		types.Unit.Def, types.Exn.Def, types.List, types.Ref,
	} {
		env.add(&entry{key: key{typeSpace, def.Name}, def: def})
		env.add(&entry{key: key{typeSpace, strings.ToLower(def.Name)}, def: def})
	}
	for _, con := range slices.Concat(types.List.Cons[1:], types.Sum.Cons) {
		env.addConstructor(con, source.Span{}, nil)
	}
	return env
}

func (env *Env) add(e *entry) {
	e.shadowed = env.table[e.key]
	env.table[e.key] = e
	env.history = append(env.history, e)
}

func (env *Env) addValue(b *typed.Binding, alsoIn ...space) {
	env.add(&entry{key: key{valueSpace, b.Name}, at: b.Span, binding: b})
	for _, space := range alsoIn {
		env.add(&entry{key: key{space, b.Name}, at: b.Span, binding: b})
	}
}

// addConstructor defines a constructor as a pure function of its arguments.
func (env *Env) addConstructor(con *types.Constructor, at source.Span, item typed.Item) {
	scheme := types.Scheme{Vars: con.Def.Params, Type: con.Def.Self()}
	for _, arg := range slices.Backward(con.Args) {
		scheme.Type = &types.Arrow{Param: arg, Result: scheme.Type, Row: closedTail(), Mode: types.ByValue}
		scheme.Closed = append(scheme.Closed, true)
	}
	env.addValue(&typed.Binding{Span: at, Name: con.Name, Scheme: scheme, Con: con, Item: item}, conSpace)
}

// closedTail ends the row of a closed arrow. Every use replaces it.
func closedTail() *types.Var { return &types.Var{Level: 1, Kind: types.RowKind} }

// A Mark is a state of an Env.
type Mark struct {
	history []*entry
	weak    int
}

// Mark returns the present state.
func (env *Env) Mark() Mark { return Mark{env.history, len(env.solvedWeak)} }

// Undo goes back to a state altogether.
func (env *Env) Undo(m Mark) {
	env.unsolveWeak(m.weak)
	env.Forget(m)
}

// Forget goes back to the definitions of a state, but leaves weak variables
// solved: code that has run may have stored values of those types.
func (env *Env) Forget(m Mark) { env.rebuild(m.history) }

// Drop removes the definitions that stand within a span, uncovering any that
// they shadowed.
func (env *Env) Drop(within source.Span) {
	env.rebuild(slices.DeleteFunc(slices.Clone(env.history), func(e *entry) bool { return within.Contains(e.at) }))
}

// Rewind goes back to the scope in which an item was checked.
func (env *Env) Rewind(item typed.Item) {
	if i := slices.IndexFunc(env.history, func(e *entry) bool { return e.binding != nil && e.binding.Item == item }); i >= 0 {
		env.rebuild(slices.Clone(env.history[:i]))
	}
}

func (env *Env) rebuild(history []*entry) {
	clear(env.table)
	for _, e := range history {
		e.shadowed, env.table[e.key] = env.table[e.key], e
	}
	env.history = history
}

func (env *Env) unsolveWeak(keep int) {
	for _, fix := range env.solvedWeak[keep:] {
		fix.v.Link = nil
	}
	env.solvedWeak = env.solvedWeak[:keep]
}

// Value returns what a name means in an expression, or nil.
func (env *Env) Value(name string) *typed.Binding {
	if e := env.table[key{valueSpace, name}]; e != nil {
		return e.binding
	}
	return nil
}

// Type returns the type that a name means or that has such a field, or nil. It
// also returns where the name was declared.
func (env *Env) Type(name string) (*types.Def, source.Span) {
	if e := env.table[key{typeSpace, name}]; e != nil {
		return e.def, e.at
	}
	if e := env.table[key{fieldSpace, name}]; e != nil && e.record != nil {
		return e.record.Def, source.Span{}
	}
	return nil, source.Span{}
}

// Values yields the variables, constructors and operations in scope, newest
// first. It leaves out the prelude's own helpers, whose names start with _.
func (env *Env) Values() iter.Seq[*typed.Binding] {
	return func(yield func(*typed.Binding) bool) {
		for _, e := range slices.Backward(env.history) {
			hidden := e.at.InLibrary() && e.name[0] == '_'
			if e.space == valueSpace && env.table[e.key] == e && !hidden && !yield(e.binding) {
				return
			}
		}
	}
}

func (env *Env) names(s space) iter.Seq[string] {
	return func(yield func(string) bool) {
		for k := range env.table {
			if k.space == s && !yield(k.name) {
				return
			}
		}
	}
}
