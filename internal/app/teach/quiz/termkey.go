package quiz

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/inhabit"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/types"
)

// This file finds the key of a question of the kind `term`, and makes up such questions.
// Package inhabit decides whether a type has a term at all. But the term that it finds
// is often too general: for (a -> a) -> a -> a, `\f -> f` will do. So the key is the
// first of the candidates (candidates.go) whose principal type is exactly right.

// How many candidates are inferred for a key, and for a question that is being made up.
const maxCandidates, maxCandidatesToPropose = 400, 12

func (x *Examiner) inNotation(text string) source.Span {
	return (&source.File{Name: "<exercise>", Text: text, Dialect: x.Dialect}).Whole()
}

func (p *termProblem) Key(ctx context.Context) (string, error) {
	empty, undecided := p.isEmpty(ctx)
	if empty {
		return "none", nil
	}
	found := p.search(ctx, maxCandidates)
	if found.exact != "" {
		return found.exact, nil
	}
	proof, _ := p.prove(ctx, p.question) // if it fails, a candidate may still serve
	for _, term := range []string{proof.Term, found.some} {
		for _, key := range []string{term, p.pinned(term)} {
			if term != "" && p.accepts(ctx, key) {
				return key, nil
			}
		}
	}
	if undecided != nil {
		return "", undecided
	}
	return "", diag.Errorf(p.question, "no term with exactly this type can be found for the key")
}

func (p *termProblem) accepts(ctx context.Context, term string) bool {
	verdict, err := p.judgeTerm(ctx, p.inNotation(term))
	return err == nil && verdict.Grade == Right
}

func (p *termProblem) prove(ctx context.Context, question source.Span) (inhabit.Answer, error) {
	written, err := p.typeInEitherNotation(ctx, question)
	if err != nil {
		return inhabit.Answer{}, err
	}
	return (&inhabit.Finder{Env: p.Env, Parser: p.Parser, Inference: p.Inference, Dialect: p.Dialect}).Find(ctx, written)
}

var (
	listName   = regexp.MustCompile(`\b[Ll]ist\b`)
	groundName = regexp.MustCompile(`\b([Ii]nt|[Bb]ool|[Ss]tring|[Ff]loat|[Cc]har)\b`)
)

// isEmpty reports whether the type has no term. As to what can be built from it, a list
// is as good as an option, and Int is as good as Unit.
func (p *termProblem) isEmpty(ctx context.Context) (bool, error) {
	logical := listName.ReplaceAllStringFunc(p.question.Source(), func(name string) string {
		return map[string]string{"List": "Option", "list": "option"}[name]
	})
	answer, err := p.prove(ctx, rewritten(p.question, groundName.ReplaceAllString(logical, "unit")))
	return err == nil && answer.Term == "", err
}

// A keySearch is the first candidate of all, and the first that is exactly right.
type keySearch struct{ some, exact string }

func (p *termProblem) search(ctx context.Context, most int) (found keySearch) {
	for term, promising := range candidatesFor(p.wanted, p.Dialect) {
		if found.some == "" {
			found.some = term
		}
		if !promising {
			continue
		}
		if p.accepts(ctx, term) {
			found.exact = term
		}
		if most--; found.exact != "" || most == 0 || ctx.Err() != nil {
			break
		}
	}
	return found
}

// pinned makes a term's principal type the wanted one, of which it is an instance. That
// can always be done (Hindley's converse principal type theorem), though not prettily.
// The term is put in a list beside a sample of the type, in a function that is never
// called. The sample is built from one parameter for each type variable.
func (p *termProblem) pinned(term string) string {
	names, fresh := []string{"_"}, 0
	for i := range p.names.Vars {
		names = append(names[:i], fmt.Sprint("v", i+1))
	}
	var sample func(types.Type) string
	sample = func(t types.Type) string {
		var parts []string
		for _, operand := range operandsOf(t) {
			parts = append(parts, sample(operand))
		}
		v, _ := types.Resolve(t).(*types.Var)
		switch def := types.DefOf(t); {
		case slices.Contains(p.names.Vars, v):
			return names[slices.Index(p.names.Vars, v)]
		case types.IsFunction(t):
			fresh++
			param := fmt.Sprint("u", fresh)
			return "(" + p.Dialect.Function(param, "let _ = "+p.Dialect.List(param, parts[0])+" in "+parts[1]) + ")"
		case def == types.Tuple:
			return "(" + strings.Join(parts, ", ") + ")"
		case def == types.List:
			return p.Dialect.List(parts...)
		case def == types.Ref:
			return "(ref " + parts[0] + ")"
		case isOption(t):
			return "(Some " + parts[0] + ")"
		case def != nil && len(def.Cons) == 2 && len(parts) == 2: // Result, or a sum
			return fmt.Sprintf("(if %s then %s %s else %s %s)", p.Dialect.True, def.Cons[0].Name, parts[0], def.Cons[1].Name, parts[1])
		}
		return literalOf(t, p.Dialect)
	}
	pin := p.Dialect.Function(strings.Join(names, " "), p.Dialect.List("t", sample(p.wanted)))
	pinned := "(" + p.Dialect.Function("t", "let _ = ("+pin+") in t") + ") (" + term + ")"
	if types.IsFunction(p.wanted) { // so that it is a value
		return p.Dialect.Function("x", pinned+" x")
	}
	return pinned
}

// The longest type that is asked for at each level, in bytes of Poly.
var maxWanted = [Levels + 1]int{1: 56, 2: 60, 3: 66}

// proposeInhabited takes the type of a random term, and shuffles its parameters. For a
// type with no term, it also leaves one out.
func proposeInhabited(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error) {
	term := generate(rand.New(rand.NewPCG(random.Uint64(), 0)), level, x.Dialect)
	if term == "" {
		return "", nil
	}
	item, err := x.soleItem(ctx, x.inNotation(term))
	if err != nil {
		return "", err
	}
	t, _, err := x.typeOf(ctx, item)
	if t == nil {
		return "", err
	}
	params, result := parametersOf(t)
	if random.IntN(2) == 0 || noAnswer {
		random.Shuffle(len(params), func(i, j int) { params[i], params[j] = params[j], params[i] })
	}
	if noAnswer && len(params) > 0 {
		params = params[1:]
	}
	for _, param := range slices.Backward(params) {
		result = &types.Arrow{Param: param, Result: result, Row: types.ClosedTail(), Mode: types.ByValue}
	}
	inPoly := (&types.Printer{NoRows: true}).Type(result)
	if !suitsLevel(inPoly, level) || params == nil || len(typeVariablesOf(result)) == 0 || strings.Contains(inPoly, "_") {
		return "", nil
	}
	printer := x.Env.PrinterIn(x.Dialect)
	printer.NoRows = true
	question := printer.Type(result)
	p, err := x.wanting(ctx, x.inNotation(question))
	if err != nil {
		return "", err
	}
	empty, err := p.isEmpty(ctx)
	if empty != noAnswer || !empty && p.search(ctx, maxCandidatesToPropose).exact == "" {
		return "", err
	}
	return question, err
}

// suitsLevel reports whether a type has what its level adds, and is not too long.
func suitsLevel(inPoly string, level int) bool {
	needs := [Levels + 1]string{1: ">", 2: ",IB", 3: "L"}[level] // an arrow; a tuple, Int or Bool; a List
	return len(inPoly) <= maxWanted[level] && strings.ContainsAny(inPoly, needs) && strings.Count(inPoly, "->") > 1
}

// literalOf returns a constant of a type such as Int, or "".
func literalOf(t types.Type, d *dialect.Dialect) string {
	return map[*types.Def]string{types.Int.Def: "1", types.Bool.Def: d.True, types.Unit.Def: "()",
		types.String.Def: `"s"`, types.Float.Def: "1.0", types.Char.Def: "'c'"}[types.DefOf(t)]
}

func isOption(t types.Type) bool {
	def := types.DefOf(t)
	return def != nil && def.At.InLibrary() && def.Name == "Option"
}

// parametersOf takes A -> B -> C apart into A and B, and C.
func parametersOf(t types.Type) (params []types.Type, result types.Type) {
	for arrow, ok := types.Resolve(t).(*types.Arrow); ok; arrow, ok = types.Resolve(t).(*types.Arrow) {
		params, t = append(params, arrow.Param), arrow.Result
	}
	return params, t
}
