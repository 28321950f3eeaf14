package quiz

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the kind `term`, which asks for a term with a given principal type.
// The answer's own principal type is unified with the one that is wanted. The unified
// type is then a renaming of both, of one, or of neither, and that is the grade.

var termKind = &Kind{
	Name: "term",
	Task: "Give a term whose most general type is this one, with no annotation, exception or endless recursion.",
	Form: "TERM, or none", propose: proposeInhabited, read: readWanted,
}

// The most parts that the type of a question, and that of an answer, may have.
const maxWantedParts, maxAnswerParts = 200, 2000

type termProblem struct {
	*Examiner
	question source.Span
	wanted   types.Type
	identity ast.Expr     // on the wanted type
	names    *types.Given // of its variables
}

func readWanted(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	return x.wanting(ctx, question)
}

func (x *Examiner) wanting(ctx context.Context, question source.Span) (*termProblem, error) {
	written, err := x.typeInEitherNotation(ctx, question)
	if err != nil {
		return nil, err
	}
	c := &annotator{Examiner: x}
	p := &termProblem{Examiner: x, question: question, identity: c.identity(c.rigid(written)), names: &types.Given{}}
	arrow, problem, err := x.typeOf(ctx, evaluation(p.identity))
	switch {
	case err != nil:
		return nil, err
	case problem != nil:
		return nil, problem
	case arrow == nil:
		return nil, diag.Errorf(question, "this needs a declaration that has an error")
	case hasMoreParts(arrow, 2*maxWantedParts):
		return nil, diag.Errorf(question, "this type is too large for a question")
	}
	p.wanted = types.ResultOf(arrow)
	for i, v := range typeVariablesOf(p.wanted) {
		if i < len(c.variables) {
			p.names.Add(c.variables[i].Text, v)
		}
	}
	return p, nil
}

// hasMoreParts reports whether a type is larger than a limit. It stops counting there,
// since a short term can have a type with billions of parts.
func hasMoreParts(t types.Type, limit int) bool {
	for todo := []types.Type{t}; len(todo) > 0; todo = todo[1:] {
		if limit--; limit < 0 {
			return true
		}
		todo = append(todo, operandsOf(todo[0])...)
	}
	return false
}

// operandsOf returns the types directly inside t, without its effects.
func operandsOf(t types.Type) []types.Type {
	switch t := types.Resolve(t).(type) {
	case *types.Arrow:
		return []types.Type{t.Param, t.Result}
	case *types.Con:
		return slices.DeleteFunc(slices.Clone(t.Args), types.IsRow)
	}
	return nil
}

// show prints a part of the wanted type, with the question's names.
func (p *termProblem) show(t types.Type) string { return p.printerNaming(p.names).Type(t) }

// printerNaming returns a printer that gives no other variable a name from the question.
func (p *termProblem) printerNaming(given *types.Given) *types.Printer {
	printer := p.Env.PrinterIn(p.Dialect)
	taken := printer.Taken
	printer.NoRows, printer.Limit, printer.Given = true, 120, given
	printer.Taken = func(name string) bool { return p.names.Find(name) != nil || taken(name) }
	return printer
}

func (p *termProblem) Judge(ctx context.Context, answer source.Span) (Verdict, error) {
	if strings.EqualFold(answer.Source(), "none") && !(answer.Source() == "None" && isOption(p.wanted)) {
		return p.judgeNone(ctx)
	}
	verdict, err := p.judgeTerm(ctx, answer)
	if err != nil && ctx.Err() == nil {
		other := *answer.File
		other.Dialect = dialect.Of(answer.Dialect() != dialect.OCaml)
		if verdict, err := p.judgeTerm(ctx, other.Span(int(answer.Start), int(answer.End))); err == nil {
			return verdict, nil
		}
	}
	return verdict, err
}

func (p *termProblem) judgeNone(ctx context.Context) (Verdict, error) {
	switch empty, err := p.isEmpty(ctx); {
	case empty:
		return Verdict{Right, "no term that always returns has this type"}, nil
	case err != nil && p.search(ctx, maxCandidates).some == "":
		return Verdict{}, err
	}
	return Verdict{Wrong, "a value of this type can be built from what its parameters give"}, nil
}

func (p *termProblem) judgeTerm(ctx context.Context, answer source.Span) (Verdict, error) {
	item, err := p.soleItem(ctx, answer)
	if err != nil {
		return Verdict{}, err
	}
	term, _, err := TermOf(item, "")
	if err != nil {
		return Verdict{}, err
	}
	define, problem, err := p.checkTerm(ctx, term)
	switch {
	case err != nil:
		return Verdict{}, err
	case define == nil:
		if err := p.admit(ctx, term); err != nil {
			return Verdict{}, err
		}
		return Verdict{Wrong, "your term has no type, because of " + backquoted(problem.Span) + ": " + text.Excerpt(problem.Message, 160)}, nil
	}
	if reason := unearned(define); reason != "" {
		return Verdict{Wrong, reason}, nil
	}
	return p.compare(ctx, term, define.Group.Defs[0].Pattern.Type)
}

// checkTerm returns the typed tree of a term, or else its error.
func (x *Examiner) checkTerm(ctx context.Context, term ast.Expr) (*typed.Define, *diag.Diagnostic, error) {
	defer x.Env.Restore(x.Env.Snapshot())
	checked, found, err := infer.Check(ctx, x.Env, []ast.Item{evaluation(term)}, x.quickly())
	if i := diag.FirstError(found); i >= 0 || err != nil {
		if err != nil {
			return nil, nil, err
		}
		return nil, found[i], nil
	}
	if len(checked) == 0 {
		return nil, nil, diag.Errorf(term.Where(), "this needs a declaration that has an error")
	}
	return checked[len(checked)-1].(*typed.Define), nil, nil
}

// compare grades a term by its principal type.
func (p *termProblem) compare(ctx context.Context, term ast.Expr, principal types.Type) (Verdict, error) {
	if hasMoreParts(principal, maxAnswerParts) {
		return Verdict{Wrong, "your term's type is far larger than this one"}, nil
	}
	difference := p.difference(term, principal)
	if difference == "" {
		if slices.ContainsFunc(typeVariablesOf(principal), (*types.Var).Weak) {
			return Verdict{TooSpecific, "the shape is right, but the term is not a value, so its type is not generalised"}, nil
		}
		return Verdict{Right, "that is its principal type"}, nil
	}
	unified, _, err := p.typeOf(ctx, evaluation(&ast.App{Span: term.Where(), Fun: p.identity, Arg: term}))
	switch {
	case unified == nil || hasMoreParts(unified, maxAnswerParts):
	case renames(unified, p.wanted):
		return Verdict{TooGeneral, difference}, nil
	case renames(unified, principal):
		return Verdict{TooSpecific, difference}, nil
	}
	return Verdict{Wrong, difference}, err
}

// difference names the first parameter of a term, or else its body, whose type is not
// the wanted one. It returns "" if there is none.
func (p *termProblem) difference(term ast.Expr, principal types.Type) string {
	r := &renaming{wanted: p.names}
	got, wanted, part := principal, p.wanted, ast.Node(term)
	for {
		lambda, _ := part.(*ast.Lambda)
		gotArrow, _ := types.Resolve(got).(*types.Arrow)
		wantedArrow, _ := types.Resolve(wanted).(*types.Arrow)
		if lambda == nil || gotArrow == nil || wantedArrow == nil || gotArrow.Label != wantedArrow.Label {
			if r.extend(got, wanted) {
				return ""
			}
			break
		}
		if !r.extend(gotArrow.Param, wantedArrow.Param) {
			got, wanted, part = gotArrow.Param, wantedArrow.Param, lambda.Param
			break
		}
		got, wanted, part = gotArrow.Result, wantedArrow.Result, lambda.Body
	}
	printer := p.printerNaming(&r.Given)
	reason := "your term has the type `" + printer.Type(principal) + "`"
	if part != term {
		reason += fmt.Sprintf(", in which %s has `%s` and not `%s`", backquoted(part.Where()), printer.Type(got), p.show(wanted))
	}
	return reason
}

// A renaming gives the variables of an answer's type the names that the question has in
// the same places, for as long as the two types agree.
type renaming struct {
	types.Given
	wanted *types.Given
}

func (r *renaming) extend(got, wanted types.Type) bool {
	switch got := types.Resolve(got).(type) {
	case *types.Var:
		v, _ := types.Resolve(wanted).(*types.Var)
		i := slices.Index(r.wanted.Vars, v)
		if i < 0 {
			return false
		}
		name := r.wanted.Names[i]
		if r.Find(name) == nil && !slices.Contains(r.Vars, got) {
			r.Add(name, got)
		}
		return r.Find(name) == got
	case *types.Arrow:
		if arrow, ok := types.Resolve(wanted).(*types.Arrow); !ok || arrow.Label != got.Label {
			return false
		}
	case *types.Con:
		if !types.Is(wanted, got.Def) {
			return false
		}
	}
	return slices.EqualFunc(operandsOf(got), operandsOf(wanted), r.extend)
}

// Hints are worded alike whether or not the type has a term.
func (p *termProblem) Hints(context.Context, string) (hints []string, err error) {
	params, result := parametersOf(p.wanted)
	var scope []candidateVar
	var patterns, typings []string
	for _, param := range params {
		var pattern string
		pattern, scope = bindParameter(scope, param)
		patterns = append(patterns, pattern)
	}
	for _, v := range scope {
		typings = append(typings, "`"+v.name+" : "+p.show(v.typ)+"`")
	}
	if params != nil {
		hints = append(hints, "Each outer arrow is a parameter, so a term would start with `"+p.Dialect.Function(strings.Join(patterns, " "), "…")+"`.")
	}
	if typings != nil {
		hints = append(hints, "The body can then use "+strings.Join(typings, ", ")+", and it must have the type `"+p.show(result)+"`.")
	}
	switch def := types.DefOf(result); {
	case def == types.Tuple:
		hints = append(hints, "The result is a tuple, so build each of its components in turn.")
	case def == types.List:
		hints = append(hints, "`[]` is a list of any type. To fix the type of the elements, put one in, or take another list apart.")
	case def == nil:
		hints = append(hints, "Only a parameter can give a value of the type `"+p.show(result)+"`. Work back from it: which one gives it, and what does that one need?")
	}
	for _, v := range scope {
		if needs, gives := parametersOf(v.typ); needs != nil {
			hints = append(hints, fmt.Sprintf("`%s` needs an argument of the type `%s`, and in the end gives `%s`. Unless it is used, nothing makes it a function.",
				v.name, p.show(needs[0]), p.show(gives)))
		}
	}
	return append(hints, "Two parts get the same type if one function is applied to both, or if they are the branches of an `if`."), nil
}
