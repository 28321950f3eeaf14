package quiz

import (
	"context"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/quiz/programs"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/types"
)

// This file has the kind `effects`. It asks for the effects of a function, which the
// inferencer knows. If the question starts with an order of the layers, it asks for the
// program's result instead, and is then judged as a `value` is.

var effectsKind = &Kind{
	Name: "effects", Task: "Give this function's effects, or this program's result under its layers (top first).",
	Form:    "EFFECT, EFFECT, …, or none, or VALUE",
	propose: proposeEffects, read: readEffects,
}

func proposeEffects(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error) {
	if !noAnswer && random.IntN(3) == 0 {
		return x.proposeLayers(ctx, random, level)
	}
	question := programs.ForEffects(random, level, x.Dialect)
	problem, err := readEffects(ctx, x, (&source.File{Name: "<exercise>", Text: question, Dialect: x.Dialect}).Whole())
	if err != nil || (problem.(*effectsProblem).effects == nil) != noAnswer {
		return "", err
	}
	return question, nil
}

// proposeLayers returns a program under some order, if the opposite order would give
// another result.
func (x *Examiner) proposeLayers(ctx context.Context, random *rand.Rand, level int) (string, error) {
	program, order := programs.ForLayers(random, level, x.Dialect), ir.DefaultOrder()
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	var question, result string
	for range 2 {
		slices.Reverse(order)
		question = "under " + order.String() + ": " + program
		trace, err := x.tryOut(ctx, question)
		if trace == nil || trace.Steps[len(trace.Steps)-1].Term == result {
			return "", err
		}
		result = trace.Steps[len(trace.Steps)-1].Term
	}
	return question, nil
}

// An effectRule says where an effect comes from, and why a function may not have it.
type effectRule struct {
	name, reason string
	sources      string // the words and signs that may cause it
}

var effectRules = []effectRule{
	{"Error", "whatever can fail in it is never called, or is inside a `try` that catches everything", "raise failwith invalid_arg assert match function / % mod head tail List.hd List.tl"},
	{"Cont", "no `callcc` is called", "callcc"},
	{"State", "nothing that it calls builds, reads or writes anything mutable", "ref ! := incr decr <-"},
	{"NonDet", "no `amb` or `choose` is called outside a `solutions`", "amb choose"},
	{"IO", "nothing that it calls prints or reads", "print print_int print_string print_endline read_line trace"},
	{"Any", "it calls no function that was stored", ""},
}

type effectsProblem struct {
	effects []string // in the order in which types show them
	words   []string // of the question, each once
}

func readEffects(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	program, err := x.readProgram(ctx, question)
	if err != nil {
		return nil, err
	} else if program.order != nil {
		return x.valueOf(ctx, program)
	} else if !types.IsFunction(program.result.Pattern.Type) {
		return nil, diag.Errorf(question, "this is not a function").Hint("to ask for its result, start with an order of the layers, as in `under %s:`", ir.DefaultOrder())
	}
	p := &effectsProblem{effects: effectsOfCalling(program.result.Pattern.Type)}
	lexer := token.Lexer{Text: program.Source(), Dialect: x.Dialect}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		if !slices.Contains(p.words, t.Text) {
			p.words = append(p.words, t.Text)
		}
	}
	return p, nil
}

// effectsOfCalling returns the effects of giving a function all of its arguments.
func effectsOfCalling(t types.Type) (names []string) {
	var all []*types.Label
	for ; types.IsFunction(t); t = types.ResultOf(t) {
		labels, tail := types.Flatten(types.Resolve(t).(*types.Arrow).Row)
		if tail == nil {
			return []string{"Any"}
		}
		all = append(all, types.Without(labels, all)...)
	}
	slices.SortStableFunc(all, func(a, b *types.Label) int { return a.Rank - b.Rank })
	for _, label := range all {
		names = append(names, label.Name)
	}
	return names
}

func (p *effectsProblem) Key(context.Context) (string, error) {
	if p.effects == nil {
		return "none", nil
	}
	return strings.Join(p.effects, ", "), nil
}

var (
	saysPure = regexp.MustCompile(`(?i)^\s*(?:(?:it is|it's|it has)\s+)?(?:none|nothing|pure|no effects?|∅|<\s*>|\{\s*\}|\[\s*\])\.?$`)
	// effectRow matches `<State, IO | e>`, or `<e>`, in a type.
	effectRow  = regexp.MustCompile(`<(?:\s*e\d*\s*|([^<>|]*)(?:\|[^<>]*)?)>`)
	effectName = regexp.MustCompile(`(?i)\bnon-det\b|\bI/O\b|[^\s,;+&{}\[\]().]+`)
)

// namesIn returns the effects that an answer lists. It may be the function's whole type.
func namesIn(answer source.Span) (names []source.Span) {
	written := answer.Source()
	if saysPure.MatchString(written) {
		return nil
	}
	rows := effectRow.FindAllStringSubmatchIndex(written, -1)
	if rows == nil {
		rows = [][]int{{0, 0, 0, len(written)}}
	}
	for _, row := range rows {
		if row[2] < 0 {
			continue
		}
		start := int(answer.Start) + row[2]
		for _, at := range effectName.FindAllStringIndex(written[row[2]:row[3]], -1) {
			if name := answer.File.Span(start+at[0], start+at[1]); name.Source() != "and" {
				names = append(names, name)
			}
		}
	}
	return names
}

func (p *effectsProblem) Judge(_ context.Context, answer source.Span) (Verdict, error) {
	names, listed, mistake := namesIn(answer), map[string]bool{}, ""
	if names == nil && !saysPure.MatchString(answer.Source()) && !effectRow.MatchString(answer.Source()) {
		return Verdict{}, diag.Errorf(answer, "expected some effects, or `none`")
	}
	for _, at := range names {
		written := at.Source()
		means := func(name string) bool {
			return strings.EqualFold(name, strings.NewReplacer("-", "", "/", "").Replace(written))
		}
		reason := "an operation is an effect only if it is called outside its handler"
		if i := slices.IndexFunc(p.effects, means); i >= 0 {
			listed[p.effects[i]] = true
			continue
		} else if i := slices.IndexFunc(effectRules, func(r effectRule) bool { return means(r.name) }); i >= 0 {
			reason = effectRules[i].reason
		} else if i := slices.Index(p.words, written); i < 0 || !slices.Contains(p.words, "handle") && !slices.Contains(p.words, "effect") {
			return Verdict{}, diag.Errorf(at, "`%s` is not an effect; they are Error, Cont, State, NonDet, IO, and the operations that are declared", text.Excerpt(written, 30))
		}
		if mistake == "" {
			mistake = "it does not have `" + written + "`: " + reason
		}
	}
	switch {
	case mistake != "":
		return Verdict{Wrong, mistake}, nil
	case len(listed) < len(p.effects) && names == nil:
		return Verdict{Wrong, "calling it can have an effect"}, nil
	case len(listed) < len(p.effects):
		return Verdict{Wrong, "it has what you list, but that is not all"}, nil
	case names == nil:
		return Verdict{Right, "calling it has no effect"}, nil
	}
	return Verdict{Right, "those are exactly its effects"}, nil
}

func (p *effectsProblem) Hints(context.Context, string) ([]string, error) {
	var found []string
	for _, word := range p.words {
		if slices.ContainsFunc(effectRules, func(r effectRule) bool { return slices.Contains(strings.Fields(r.sources), word) }) {
			found = append(found, "`"+word+"`")
		}
	}
	hints := []string{"The effects are Error, Cont, State, NonDet, IO, and the operations that are declared. Every branch counts, whether or not it is taken."}
	if found != nil {
		hints = append(hints, "Ask of each of these whether it can have an effect, and which: "+strings.Join(found, ", ")+".")
	}
	return append(hints, "Then drop what is in a function that is never called, and what a `try … with _`, a `solutions` or a handler removes."), nil
}
