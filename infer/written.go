package infer

import (
	"slices"
	"strings"
	"unicode"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/internal/text"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file reads the types that users write.

// A reader turns written types into types. In a declaration the variables are
// given and every arrow has the row Any; in an annotation both are inferred.
type reader struct {
	*inferencer
	declared map[string]*types.Var // nil in an annotation
	// unresolved holds the aliases of this declaration that are not read yet.
	unresolved map[*types.Def]func()
	// standIn, if set, replaces each occurrence of a variable.
	standIn func(occurrence *ast.TypeName) types.Type
}

// annotated reads an annotation. As in OCaml, its variables stand for types to
// be inferred, and each name means one type throughout the definition.
func (in *inferencer) annotated(t ast.Type) types.Type {
	return in.observer.Origin((&reader{inferencer: in}).read(t), t)
}

func (r *reader) read(written ast.Type) (t types.Type) {
	switch written := written.(type) {
	case *ast.TypeName:
		t = r.applied([]ast.Type{written})
	case *ast.TypeApp:
		t = r.applied(written.Parts)
	case *ast.TupleType:
		t = types.Tuple.Of(r.readAll(written.Elems)...)
	case *ast.ForallType:
		t = r.read(written.Body)
	case *ast.SumType:
		t = types.Sum.Of(r.read(written.Left), r.read(written.Right))
	case *ast.ArrowType:
		arrow := &types.Arrow{Param: r.read(written.Param), Row: r.row(written.Effects), Mode: types.ByValue}
		if written.Mode != ast.ByValue {
			arrow.Mode = delayedMode(written.Mode, r.row(ast.Effects{}))
		}
		arrow.Result = r.read(written.Result)
		t = arrow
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
		n := min(len(r.named(first).Params), len(rest))
		t, rest = r.construct(first, r.readAll(rest[:n])), rest[n:]
	case isName && r.standIn != nil:
		t = r.standIn(first)
	case isName:
		t = r.variable(first, types.TypeKind)
	case isList && !listed.Starred && len(r.postfix(parts[1], parts[0]).Params) > 1:
		t, rest = r.construct(parts[1].(*ast.TypeName), r.readAll(listed.Elems)), rest[1:]
	default:
		t = r.read(parts[0])
	}
	for _, part := range rest {
		r.postfix(part, parts[0])
		t = r.construct(part.(*ast.TypeName), []types.Type{t})
	}
	return t
}

// postfix returns the type that a part names, which must take an argument.
func (r *reader) postfix(part, first ast.Type) *types.Def {
	name, ok := part.(*ast.TypeName)
	if !ok || r.isVariable(name) || len(r.named(name).Params) == 0 {
		panic(refuse(part.Where(), "the type `%s` is given too many arguments", text.Excerpt(first.Where().Source(), 30)))
	}
	return r.named(name)
}

func (r *reader) named(name *ast.TypeName) *types.Def {
	if feature := token.Foreign(name.Name); feature != "" && !r.has(typed.TypeSpace, ast.Name{Span: name.Span, Text: name.Name}) {
		panic(observe.Refusal{Diagnostic: blame.Foreign(name.Span, feature)})
	}
	return r.find(typed.TypeSpace, ast.Name{Span: name.Span, Text: name.Name}).Def
}

// construct applies a named type, expanding it if it is an alias.
func (r *reader) construct(name *ast.TypeName, args []types.Type) types.Type {
	def := r.named(name)
	if len(args) != len(def.Params) {
		panic(refuse(name.Span, "the type `%s` takes %s, but has %d here", name.Name, text.Count(len(def.Params), "argument"), len(args)))
	}
	if resolve, ok := r.unresolved[def]; ok {
		if resolve == nil {
			panic(refuse(name.Span, "the alias `%s` is defined in terms of itself; give it a constructor", name.Name))
		}
		resolve()
	}
	if def.Alias == nil {
		return def.Of(args...)
	}
	return r.substitute(def.Params, args, r.withRows(def.Alias))
}

// withRows gives the arrows of an alias the rows that they would have if they
// were written out here.
func (r *reader) withRows(t types.Type) types.Type {
	r.Step(observe.CopyCost)
	if types.Is(t, types.Any.Def) {
		return r.row(ast.Effects{})
	}
	return types.Map(t, r.withRows)
}

// isVariable tells a type variable from the name of a type. Without a quote,
// only a short name is a variable, so that a misspelt type is an error.
func (r *reader) isVariable(name *ast.TypeName) bool {
	if name.Name[0] == '\'' || name.Name == "_" || r.declared[name.Name] != nil {
		return true
	}
	letters := []rune(strings.TrimRight(name.Name, "0123456789'"))
	return len(letters) <= 2 && !unicode.IsUpper(letters[0]) && !r.has(typed.TypeSpace, ast.Name{Span: name.Span, Text: name.Name})
}

func (r *reader) variable(name *ast.TypeName, kind types.Kind) *types.Var {
	if r.declared != nil {
		v := r.declared[name.Name]
		if v == nil {
			panic(refuse(name.Span, "Not in scope: type variable `%s`; a declaration must list its variables", name.Name))
		}
		return v
	}
	if name.Name == "_" {
		return r.Fresh()
	}
	v := r.typeVars[name.Name]
	if v == nil {
		v = r.freshOf(kind)
		v.Level, v.Imperative = 1, strings.HasPrefix(name.Name, "'_")
		if r.typeVars == nil {
			r.typeVars = map[string]*types.Var{}
		}
		r.typeVars[name.Name] = v
	}
	return v
}

var builtinEffects = []*types.Label{types.Error, types.Cont, types.State, types.NonDet, types.IO}

// row reads the effects of an arrow. It has at least those that are written.
func (r *reader) row(written ast.Effects) types.Type {
	var labels []*types.Label
	anything := r.declared != nil
	for _, name := range written.Labels {
		i := slices.IndexFunc(builtinEffects, func(l *types.Label) bool { return l.Name == name.Text })
		switch {
		case i >= 0:
			labels = append(labels, builtinEffects[i])
		case name.Text == "Any":
			anything = true
		case len(written.Labels) == 1 && written.Tail == "" && isRowName(name.Text):
			written.Tail = name.Text
		default:
			labels = append(labels, r.find(typed.OpSpace, name).Binding.Op)
		}
	}
	switch {
	case anything:
		return types.Any
	case written.Tail != "":
		return types.Extend(labels, r.variable(&ast.TypeName{Name: "<" + written.Tail}, types.RowKind))
	}
	return types.Extend(labels, r.freshOf(types.RowKind))
}

// isRowName recognises e, e1, e2 and so on, as :effects prints them.
func isRowName(name string) bool { return strings.TrimRight(name, "0123456789") == "e" }
