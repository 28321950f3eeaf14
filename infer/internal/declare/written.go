package declare

import (
	"slices"
	"strings"
	"unicode"

	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file reads the types that users write.

// A reader turns written types into types. In a declaration the variables are
// given and every arrow has the row Any; in an annotation both are inferred.
type reader struct {
	*Declarer
	declared map[string]*types.Var // nil in an annotation
	rows     *rowSet               // nil but in the declaration of a type
	// unresolved holds the aliases of this declaration that are not read yet.
	unresolved map[*types.Def]func()
	// standIn, if set, replaces each occurrence of a variable.
	standIn func(occurrence *ast.TypeName) types.Type
	// inQuestion is set in a context or an equation; see questions.go.
	inQuestion bool
}

// annotations holds the variables that annotations have named. As in OCaml,
// each name means one type throughout a definition.
type annotations struct {
	named map[string]*types.Var
	level int32 // of that definition's right side
	rigid bool  // they stand for every type, as in a signature, and are not to be inferred
}

func (a *annotations) name(name string, v *types.Var) {
	if a.named == nil {
		a.named = map[string]*types.Var{}
	}
	a.named[name] = v
}

// NewDefinition starts a definition, in whose annotations 'a is a new variable,
// until its result is called.
func (d *Declarer) NewDefinition() (done func()) {
	outer := d.annotations
	d.annotations = annotations{level: d.in.Level() + 1}
	return func() { d.annotations = outer }
}

// Specified reads the type of a signature's val, whose variables are rigid.
func (d *Declarer) Specified(written ast.Type) types.Type {
	defer func(outer annotations) { d.annotations = outer }(d.annotations)
	d.annotations = annotations{level: d.in.Level(), rigid: true}
	if forall, ok := written.(*ast.ForallType); ok {
		d.rigidVariables(forall.Vars, false)
		written = forall.Body
	}
	return d.Annotation(written)
}

// Annotation reads the type of an annotation.
func (d *Declarer) Annotation(written ast.Type) types.Type {
	return d.in.Observer.Origin((&reader{Declarer: d}).read(written), written)
}

func (r *reader) read(written ast.Type) (t types.Type) {
	switch written := written.(type) {
	case *ast.TypeName:
		t = r.applied([]ast.Type{written})
	case *ast.TypeApp:
		t = r.applied(written.Parts)
	case *ast.TupleType:
		t = types.Tuple.Of(r.readAll(written.Elems)...)
	case *ast.SumType:
		t = types.Sum.Of(r.read(written.Left), r.read(written.Right))
	case *ast.ArrowType:
		arrow := &types.Arrow{Param: r.read(written.Param), Row: r.row(written.Effects), Mode: types.ByValue, Label: written.Label}
		if written.Mode != ast.ByValue {
			arrow.Mode = DelayedMode(written.Mode, r.row(ast.Effects{}))
		}
		if arrow.IsOptional() {
			arrow.Param = r.names.OptionOf(arrow.Param, written.Span)
		}
		arrow.Result = r.read(written.Result)
		t = arrow
	case *ast.ForallType:
		if r.inQuestion {
			panic(misplacedForall(written))
		} else if r.declared == nil {
			r.names.Warn(written.Span, "this cannot be polymorphic, so its variables stand for types to be inferred").
				Note("only a definition or an expression can have a `forall`: a parameter, or a part of a type, has just one")
		}
		t = r.read(written.Body)
	}
	return t
}

func (r *reader) readAll(written []ast.Type) []types.Type {
	all := make([]types.Type, len(written))
	for i, t := range written {
		all[i] = r.read(t)
	}
	return all
}

// applied reads `List a`, `'a list list` or `(a, b) pair`: a type, which may
// take arguments after it, and then types that take it as their argument.
func (r *reader) applied(parts []ast.Type) types.Type {
	var t types.Type
	rest := parts[1:]
	first, isName := parts[0].(*ast.TypeName)
	listed, isList := parts[0].(*ast.TupleType)
	switch {
	case isName && !r.isVariable(first):
		def, n := r.named(first), 0
		if first.Dialect().PrefixTypes {
			n = min(def.Arity(), len(rest))
		} else if def.Arity() > 0 {
			panic(argumentsComeFirst(first, def, rest))
		}
		t, rest = r.construct(first, def, r.readAll(rest[:n])), rest[n:]
	case isName && r.standIn != nil:
		t = r.standIn(first)
	case isName:
		t = r.variable(first, types.TypeKind)
	case isList && !listed.Starred && (r.postfix(parts[1], parts[0]).Arity() > 1 || !listed.Dialect().PrefixTypes):
		t, rest = r.construct(parts[1].(*ast.TypeName), r.postfix(parts[1], parts[0]), r.readAll(listed.Elems)), rest[1:]
	default:
		t = r.read(parts[0])
	}
	for _, part := range rest {
		def := r.postfix(part, parts[0])
		args := []types.Type{t}
		for isName && first.Name == "_" && part == parts[1] && len(args) < def.Arity() { // one _ stands for them all
			args = append(args, r.read(first))
		}
		t = r.construct(part.(*ast.TypeName), def, args)
	}
	return t
}

// argumentsComeFirst returns the error for `list int`, and for `list` alone.
func argumentsComeFirst(name *ast.TypeName, def *types.Def, after []ast.Type) hm.Error {
	args := make([]string, def.Arity())
	for i := range args {
		if args[i] = "'" + types.Letters(i); len(after) == len(args) {
			args[i] = after[i].Where().Source()
		}
	}
	written := strings.Join(args, ", ")
	if len(args) > 1 || strings.ContainsAny(written, "*>") {
		written = "(" + written + ")"
	}
	failure := hm.Errorf(name.Span, "the type `%s` takes %s, but has 0 here", name.Name, text.Count(def.Arity(), "argument"))
	failure.Hint("a type's arguments come before its name, as in `%s %s`", text.Excerpt(written, 60), name.Name)
	return failure
}

// postfix returns the type that a part names, which must take an argument.
func (r *reader) postfix(part, first ast.Type) *types.Def {
	if name, ok := part.(*ast.TypeName); ok && !r.isVariable(name) {
		if def := r.named(name); def.Arity() > 0 || !name.Dialect().PrefixTypes {
			return def
		}
	}
	panic(hm.Errorf(part.Where(), "the type `%s` is given too many arguments", text.Excerpt(first.Where().Source(), 30)))
}

func (r *reader) named(written *ast.TypeName) *types.Def {
	if written.In != nil {
		return r.modules.AppliedType(written)
	}
	return r.names.Resolve(typed.TypeSpace, ast.Name{Span: written.Span, Text: written.Name}).Def
}

// construct applies a named type, expanding it if it is an alias.
func (r *reader) construct(name *ast.TypeName, def *types.Def, args []types.Type) types.Type {
	if len(args) != def.Arity() {
		panic(hm.Errorf(name.Span, "the type `%s` takes %s, but has %d here", name.Name, text.Count(def.Arity(), "argument"), len(args)))
	}
	if resolve, ok := r.unresolved[def]; ok {
		if resolve == nil {
			failure := hm.Errorf(name.Span, "the alias `%s` is defined in terms of itself; give it a constructor", name.Name)
			if s := r.names.Newest(typed.TypeSpace, name.Name); s != nil && s.Shadowed != nil {
				failure.Hint("to mean the older `%s`, write `type nonrec`", name.Name)
			}
			panic(failure)
		}
		resolve()
	}
	if def.Alias != nil {
		t := r.in.Substitute(def.Params, args, r.withRows(def.Alias))
		if def.Remembered && name.Name != "" && !r.hidesVariable(def, args) {
			t = types.Abbreviated(t, def.Of(args...))
		}
		return r.throughModule(name, t)
	}
	for _, hidden := range def.Params[len(args):] {
		if hidden.Kind == types.TypeKind || r.rows != nil && slices.Contains(r.rows.defs, def) {
			args = append(args, hidden)
		} else {
			args = append(args, r.row(ast.Effects{}))
		}
	}
	return r.throughModule(name, def.Of(args...))
}

// throughModule spells a type that is written N.t as that, even if N has it from elsewhere.
func (r *reader) throughModule(name *ast.TypeName, t types.Type) types.Type {
	if r.in.KeepsAliases {
		if rename := r.names.PathsThrough(ast.Name{Span: name.Span, Text: name.Name}); rename != nil {
			return types.Renamed(t, rename)
		}
	}
	return t
}

// hidesVariable reports whether an annotation gives a variable to a parameter that
// an alias does not use, as with `type 'a id = int`. Inference would not see that
// variable, and could solve it as the very type that it is an argument of.
func (r *reader) hidesVariable(alias *types.Def, args []types.Type) bool {
	mentions := func(t types.Type, wanted func(*types.Var) bool) (found bool) {
		types.Walk(t, func(part types.Type) {
			r.in.Step(1)
			v, ok := part.(*types.Var)
			found = found || ok && wanted(v)
		})
		return found
	}
	for i, arg := range args {
		if r.declared == nil && mentions(arg, func(v *types.Var) bool { return v.Rigid == "" }) &&
			!mentions(alias.Alias, func(v *types.Var) bool { return v == alias.Params[i] }) {
			return true
		}
	}
	return false
}

// nameOf returns the name for a variable to keep, or nil in the library.
func nameOf(text string, at ast.Node) *types.Name {
	if span := at.Where(); !span.InLibrary() {
		return &types.Name{Text: text, Offset: span.Start}
	}
	return nil
}

// Expand applies a named type to some arguments, and expands it if it is an alias.
func (d *Declarer) Expand(def *types.Def, args []types.Type) types.Type {
	return d.declaration(nil).construct(&ast.TypeName{}, def, slices.Clip(args[:def.Arity()]))
}

// withRows gives the arrows of an alias the rows that they would have if they
// were written out here.
func (r *reader) withRows(t types.Type) types.Type {
	r.in.Step(hm.CopyCost)
	if types.Is(t, types.Any.Def) {
		return r.row(ast.Effects{})
	}
	return types.Map(t, r.withRows)
}

// isVariable tells a type variable from the name of a type. Without a quote,
// only a short name is a variable, so that a misspelt type is an error.
func (r *reader) isVariable(name *ast.TypeName) bool {
	switch {
	case name.Name[0] == '\'' || name.Name == "_":
		return true
	case r.inQuestion && name.In == nil:
		return r.isQuestionVariable(name)
	case r.declared == nil && r.names.Given.Find(name.Name) != nil:
		return true
	case !name.Dialect().PrefixTypes || name.In != nil:
		return false
	case r.declared[name.Name] != nil, r.declared == nil && r.annotations.named[name.Name] != nil:
		return true
	}
	letters := []rune(strings.TrimRight(name.Name, "0123456789'"))
	return len(letters) <= 2 && !unicode.IsUpper(letters[0]) && !r.names.Has(typed.TypeSpace, ast.Name{Span: name.Span, Text: name.Name})
}

func (r *reader) variable(name *ast.TypeName, kind types.Kind) *types.Var {
	if r.declared != nil {
		v := r.declared[name.Name]
		if v == nil {
			panic(hm.Errorf(name.Span, "Not in scope: type variable `%s`; a declaration must list its variables", name.Name))
		}
		return v
	}
	a := &r.annotations
	if name.Name == "_" && !a.rigid {
		return r.in.Fresh()
	}
	v := a.named[name.Name]
	if v == nil && !a.rigid {
		v = r.names.Given.Find(name.Name)
	}
	if v == nil || name.Name == "_" {
		v = &types.Var{Kind: kind, Level: a.level, Imperative: strings.HasPrefix(name.Name, "'_")}
		if kind == types.TypeKind && name.Name != "_" {
			v.Name = nameOf(name.Name, name)
		}
		r.in.Observer.Created(v)
		if a.rigid && kind == types.TypeKind && !v.Imperative {
			v.Rigid = name.Name
		}
		a.name(name.Name, v)
	}
	return v
}

// DelayedMode returns the mode of a parameter that is passed by name or by need.
// The row is the effects of its argument.
func DelayedMode(mode ast.Mode, row types.Type) *types.Con {
	if mode == ast.ByName {
		return types.ByName.Of(row)
	}
	return types.ByNeed.Of(row)
}

var builtinEffects = []*types.Label{types.Error, types.Cont, types.State, types.NonDet, types.IO}

// row reads the effects of an arrow. It has at least those that are written.
func (r *reader) row(written ast.Effects) types.Type {
	var labels []*types.Label
	tail, anything := tailOf(written), r.declared != nil
	for _, name := range written.Labels {
		i := slices.IndexFunc(builtinEffects, func(l *types.Label) bool { return l.Name == name.Text })
		switch {
		case i >= 0:
			labels = append(labels, builtinEffects[i])
		case name.Text == "Any":
			anything = true
		case name.Text != tail:
			labels = append(labels, r.names.Resolve(typed.OpSpace, name).Binding.Op)
		}
	}
	switch {
	case r.rows != nil && slices.Contains(r.rows.names, tail):
		return types.Extend(labels, r.rows.vars[slices.Index(r.rows.names, tail)])
	case anything:
		return types.Any
	case tail != "":
		return types.Extend(labels, r.variable(&ast.TypeName{Name: "<" + tail}, types.RowKind))
	}
	return types.Extend(labels, r.in.FreshRow())
}

// tailOf returns the variable of a row. Alone in it, that is one of e, e1, e2
// and so on, as :effects prints them.
func tailOf(written ast.Effects) string {
	if written.Tail == "" && len(written.Labels) == 1 && strings.TrimRight(written.Labels[0].Text, "0123456789") == "e" {
		return written.Labels[0].Text
	}
	return written.Tail
}
