package declare

import (
	"strings"
	"unicode"

	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file reads the types of a question: those of a context, and the sides of
// an equation. A free variable there means one type throughout the question.

// Assume puts the x of an assumption `x : T` in scope, as a local variable.
//
// Its scheme quantifies what T quantifies, and its rows, so that a function has just
// the effects that are written. The free variables of T get level 0. No let
// generalises such a variable, and its solution is undone if the term fails.
func (d *Declarer) Assume(a ast.Assumption, free *types.Given) {
	b := &typed.Binding{Span: a.Name.Span, Name: a.Name.Text, Assumed: true}
	d.in.Deeper(func() {
		d.annotations = annotations{level: d.in.Level()}
		bound, body := map[string]*types.Var{}, a.Type
		for forall, ok := body.(*ast.ForallType); ok; forall, ok = body.(*ast.ForallType) {
			distinct("type variable", forall.Vars)
			for _, name := range forall.Vars {
				bound[strings.TrimPrefix(name.Text, "'")] = d.in.Fresh()
			}
			body = forall.Body
		}
		b.Scheme.Type = d.readInQuestion(body, bound, free, 0)
	})
	d.in.Quantify([]*typed.Def{{Bindings: []*typed.Binding{b}}})
	d.names.Bind(b)
}

// Side reads one side of an equation.
func (d *Declarer) Side(written ast.Type, free *types.Given) types.Type {
	return d.readInQuestion(written, nil, free, 1)
}

// readInQuestion reads a type, and adds its new free variables, at some level, to free.
func (d *Declarer) readInQuestion(written ast.Type, bound map[string]*types.Var, free *types.Given, level int32) types.Type {
	r := &reader{Declarer: d, inQuestion: true}
	for name, v := range bound { // so that a long name is a variable too
		d.annotations.name(name, v)
	}
	r.standIn = func(name *ast.TypeName) types.Type {
		if v := bound[strings.TrimPrefix(name.Name, "'")]; v != nil {
			return v
		}
		v := free.Find(name.Name)
		if v == nil {
			if v = (&types.Var{Level: level}); name.Name != "_" {
				free.Add(name.Name, v)
			}
		}
		return v
	}
	return r.read(written)
}

// isQuestionVariable reports whether a name with no quote is a variable in a
// question. In either notation that allows a, t1, t_f and α, and a lone capital such as X.
func (r *reader) isQuestionVariable(name *ast.TypeName) bool {
	letters := []rune(strings.TrimRight(name.Name, "0123456789'₀₁₂₃₄₅₆₇₈₉"))
	if len(letters) > 2 && letters[1] == '_' { // the rest is a subscript
		letters = letters[:1]
	}
	short := len(letters) == 1 || len(letters) == 2 && !unicode.IsUpper(letters[0])
	return r.annotations.named[name.Name] != nil || short && !r.names.Has(typed.TypeSpace, ast.Name{Span: name.Span, Text: name.Name})
}

func misplacedForall(written *ast.ForallType) hm.Error {
	failure := hm.Errorf(written.Span, "a quantifier cannot stand here")
	failure.Note("only the whole type of a variable in a context can be a scheme; unification is between plain types")
	return failure
}
