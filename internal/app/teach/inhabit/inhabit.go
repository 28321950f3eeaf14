// Package inhabit finds a total term of a given type, or shows that there is none.
//
// Read a function type as "implies", a tuple as "and", and Result as "or". Then a
// term of a type is a proof of it in intuitionistic logic, which is the
// Curry-Howard correspondence. So the package turns the type into a formula
// (formula.go), searches for a proof of that (prove.go), and writes the proof out
// as a program (term.go and print.go). The inferencer then checks the program, as it
// would a student's.
package inhabit

import (
	"context"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// The search always ends, but it can take exponential time, and so has limits.
const (
	maxParts = 1000      // of a type
	maxSteps = 2_000_000 // of a search
	maxTerm  = 5000      // the parts of a term
)

// A Finder looks for terms in one scope, which it leaves as it is.
type Finder struct {
	Env       *infer.Env
	Parser    *syntax.Parser
	Inference infer.Options
	Dialect   *dialect.Dialect
}

// An Answer is a term, or else the reason why there is none.
type Answer struct {
	Term, Reason string
	// Caveat is a warning, if the term was found by treating a part of the type,
	// such as Int, as a variable.
	Caveat *diag.Diagnostic
}

// Find decides whether a type has a total term. It returns an error if the type is
// malformed, if the answer depends on a type that it knows nothing of, such as
// List, or if it reaches a limit.
func (f *Finder) Find(ctx context.Context, written ast.Type) (Answer, error) {
	at := written.Where()
	if scheme, ok := written.(*ast.ForallType); ok {
		written = scheme.Body
	}
	wanted, err := f.read(ctx, written)
	if err != nil {
		return Answer{}, err
	}
	table := &formulas{constructor: f.constructor}
	goal := table.of(wanted)
	if table.parts > maxParts {
		return Answer{}, diag.Errorf(at, "this type is too large to search: the limit is %d parts", maxParts)
	}
	printer := f.Env.PrinterIn(f.Dialect)
	printer.Distinguish(wanted)

	var proof *term
	empty, refuted := table.counterexample(goal)
	if !refuted {
		if proof, err = (&search{ctx: ctx, formulas: table, at: at}).run(goal); err != nil {
			return Answer{}, err
		}
	}
	var answer Answer
	if i := slices.IndexFunc(table.atoms, (*formula).isOpaque); i >= 0 {
		outside := "`" + printer.Type(table.atoms[i].source) + "` is outside what can be decided"
		if proof == nil {
			return answer, diag.Errorf(at, "%s", outside).Note("%s", f.fragment()).
				Note("no term works for every type in its place, but one may use its values or functions")
		}
		answer.Caveat = diag.Warnf(at, "%s, so it is treated as a type variable", outside).Note("%s", f.fragment())
	}
	if proof == nil {
		answer.Reason = f.reason(table, empty, refuted, printer)
		return answer, nil
	}
	answer.Term = write(proof, f.Dialect)
	return answer, f.confirm(ctx, answer.Term, written, wanted)
}

// read has the inferencer work out a written type T, from `\(x : (T, a, b)) -> x`.
// The other parts of that tuple tell which variable was written as a, and which as b,
// so that a reason can use the same names.
func (f *Finder) read(ctx context.Context, written ast.Type) (types.Type, error) {
	at := written.Where()
	parts, err := f.addVariables([]ast.Type{written}, written)
	if err != nil {
		return nil, err
	}
	all := &ast.TupleType{Span: at, Elems: append(parts, &ast.TypeName{Span: at, Name: "'a"})} // a tuple needs two parts
	param := &ast.AnnotPat{Span: at, Pattern: &ast.VarPat{Span: at, Name: "x"}, Type: all}
	identity, err := f.typeOf(ctx, &ast.Lambda{Span: at, Param: param, Body: &ast.Var{Span: at, Name: "x"}})
	if err != nil {
		return nil, err
	}
	read := types.Resolve(types.ResultOf(identity)).(*types.Con).Args
	for i := 1; i < len(parts); i++ {
		if v, ok := types.Resolve(read[i]).(*types.Var); ok {
			v.Rigid = strings.TrimPrefix(parts[i].(*ast.TypeName).Name, "'")
		}
	}
	return read[0], nil
}

// addVariables appends each use of a variable in some written types.
func (f *Finder) addVariables(found []ast.Type, written ...ast.Type) (_ []ast.Type, err error) {
	for _, t := range written {
		switch t := t.(type) {
		case *ast.TypeName:
			if t.Name != "_" && f.Env.FindIn(typed.TypeSpace, t.Name, t.Dialect()) == nil {
				found = append(found, t)
			}
		case *ast.TypeApp:
			found, err = f.addVariables(found, t.Parts...)
		case *ast.TupleType:
			found, err = f.addVariables(found, t.Elems...)
		case *ast.SumType:
			found, err = f.addVariables(found, t.Left, t.Right)
		case *ast.ArrowType:
			found, err = f.addVariables(found, t.Param, t.Result)
		case *ast.ForallType:
			err = diag.Errorf(t.Span, "a quantifier inside a type is outside what can be decided")
		}
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}

func (f *Finder) fragment() string {
	if f.Dialect.LowercaseTypes {
		return "the search decides types made of variables, pure functions, tuples, `unit`, `option` and `result`"
	}
	return "the search decides types made of variables, pure functions, tuples, sums, `Unit`, `Option` and `Result`"
}

// reason says why there is no term. If the formula is refuted, it is false when
// just the atoms in empty are false.
func (f *Finder) reason(table *formulas, empty []*formula, refuted bool, printer *types.Printer) string {
	switch {
	case len(table.atoms) > maxAtoms:
		return "every way to build a term was tried, and each needs a value that nothing gives"
	case !refuted:
		return "as a formula it is true in classical logic, but it has no constructive proof, and a total term would be one"
	}
	var choices []string
	for _, atom := range table.atoms {
		choice := "`" + printer.Type(types.Unit) + "`"
		if slices.Contains(empty, atom) {
			choice = "an empty type"
		}
		choices = append(choices, choice+" for `"+printer.Type(atom.source)+"`")
	}
	listed := choices[len(choices)-1]
	if len(choices) > 1 {
		listed = strings.Join(choices[:len(choices)-1], ", ") + " and " + listed
	}
	return "a term must work for every type, but with " + listed + ", this type has no values"
}

// constructor returns how to write a constructor. That is with its module, as in
// Result.Ok, if the program has given the name to one of its own.
func (f *Finder) constructor(con *types.Constructor) string {
	m := f.Env.FindIn(typed.ConSpace, con.Name, f.Dialect)
	if con.Def == types.Sum || m != nil && m.Binding != nil && m.Binding.Con.Def == con.Def {
		return con.Name
	}
	return con.Def.Name + "." + con.Name
}

// confirm has the inferencer check the text of a term. An annotation alone would
// let `\x -> x` pass for `a -> b`, so it also checks that no variable was solved.
func (f *Finder) confirm(ctx context.Context, text string, written ast.Type, wanted types.Type) error {
	items, err := f.Parser.Parse(ctx, &source.File{Name: "<term>", Text: text, Dialect: f.Dialect}, 0)
	if err != nil {
		return err
	}
	var got types.Type
	if eval, ok := items[0].(*ast.Eval); ok && len(items) == 1 {
		got, _ = f.typeOf(ctx, &ast.Annot{Span: eval.Span, Expr: eval.Expr, Type: written})
	}
	if err := work.Check(ctx); err != nil {
		return err
	}
	if got == nil || shape(got) != shape(wanted) {
		return diag.Errorf(written.Where(), "the search found `%s`, but that does not have this type here", text).
			Note("a definition of yours may be hiding a constructor that it uses")
	}
	return nil
}

// shape returns the size of a type and the number of its variables. An instance of
// a type has the same shape only if it is a renaming.
func shape(t types.Type) [2]int {
	parts, variables := 0, map[*types.Var]bool{}
	types.WalkVariance(t, func(part types.Type, _ bool) {
		parts++
		if v, ok := part.(*types.Var); ok && v.Kind == types.TypeKind {
			variables[v] = true
		}
	})
	return [2]int{parts, len(variables)}
}

func (f *Finder) typeOf(ctx context.Context, e ast.Expr) (types.Type, error) {
	defer f.Env.Restore(f.Env.Snapshot())
	options := f.Inference
	options.Quick = true
	items, found, err := infer.Check(ctx, f.Env, []ast.Item{&ast.Eval{Span: e.Where(), Expr: e}}, options)
	if err != nil {
		return nil, err
	}
	if i := diag.FirstError(found); i >= 0 {
		return nil, found[i]
	}
	if len(items) > 0 {
		if define, ok := items[len(items)-1].(*typed.Define); ok {
			return define.Group.Bindings()[0].Scheme.Type, nil
		}
	}
	return nil, diag.Errorf(e.Where(), "this needs a declaration that has an error")
}
