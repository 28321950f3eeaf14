package quiz

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file has the kind `unify`, which asks for the most general unifier of some
// equations. Every unifier is an instance of that one. So an answer is right if it
// makes the sides equal, and differs from the solver's only in its variables' names.

var unifyKind = &Kind{
	Name: "unify", Task: "Give the most general unifier of the equations, or say that they have none.",
	Form:    "VARIABLE := TYPE, …, or none",
	propose: proposeEquations, read: readUnifyProblem,
}

type unifyProblem struct {
	*Examiner
	at        source.Span
	equations []equality
	unknowns  *types.Given
	images    []types.Type // of the unknowns, under the solver's unifier
	solvable  bool
}

func readUnifyProblem(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	p := &unifyProblem{Examiner: x, at: question, unknowns: &types.Given{}}
	entries, err := entriesOf(question)
	if err != nil {
		return nil, err
	} else if entries == nil {
		return nil, diag.Errorf(question, "expected an equation, such as `'a list ~ 'b`")
	}
	written, err := x.parseSides(ctx, entries)
	if err != nil {
		return nil, err
	}
	sides, err := x.readPlainTypes(ctx, written, question, p.unknowns)
	if err != nil {
		return nil, err
	}
	p.equations = pairSides(sides)
	var unknowns []types.Type
	for _, v := range p.unknowns.Vars {
		unknowns = append(unknowns, v)
	}
	for i, e := range p.equations {
		if _, n := measure(types.Tuple.Of(slices.Concat(unknowns, e[:])...)); n > len(unknowns) {
			return nil, diag.Errorf(entries[i], "an answer could not mention `_`: give each variable a name")
		}
	}
	solved, err := x.solvedCopy(ctx, types.Tuple.Of(unknowns...), p.equations, question)
	if p.solvable = solved != nil; p.solvable {
		p.images = argumentsOf(solved)
	}
	return p, err
}

func (p *unifyProblem) Key(ctx context.Context) (string, error) {
	s := p.start()
	for !s.done() {
		if err := s.apply(ctx, 0, s.ruleFor(0)); err != nil {
			return "", err
		}
	}
	return s.answer(), nil
}

// A replacement is one entry of a student's substitution, such as a := Int.
type replacement struct {
	at              source.Span
	variable, image types.Type
}

var (
	unifierTitle    = regexp.MustCompile(`^\s*((?i:unifier|mgu)\s*[:=]|[\pL']+\d*\s*=\s*[\[{])`)
	emptyUnifier    = regexp.MustCompile(`(?i)^(∅|ε|id|(the )?(empty|identity)( substitution)?)$`)
	replacementSign = regexp.MustCompile(`:=|\|->|-+>|=>|<-|[=↦⟼←~/:]`)
)

// readReplacements reads a substitution as courses write one: `a := Int`, `a = Int`,
// `{a ↦ Int}`, `{a -> Int}` or `[Int/a]`.
func (p *unifyProblem) readReplacements(ctx context.Context, answer source.Span, names *types.Given) ([]replacement, error) {
	whole := answer.File.Text[answer.Start:]
	answer.Start += int32(len(unifierTitle.FindString(whole)))
	entries, err := entriesOf(answer)
	if err != nil || len(entries) == 1 && emptyUnifier.MatchString(entries[0].Source()) {
		return nil, err
	} else if entries == nil && !strings.ContainsAny(whole, "[{") {
		return nil, diag.Errorf(answer, "expected a substitution, or `none`").Hint("the empty substitution is written `{}`")
	}
	var written []ast.Type
	slashes := true
	for _, entry := range entries {
		signs := replacementSign.FindAllStringIndex(entry.Source(), -1)
		if signs == nil {
			return nil, diag.Errorf(entry, "expected a variable and its type, as in `%sa := …`", p.Dialect.Quote)
		}
		// An arrow is the sign only if there is no other, since types have arrows too.
		sign := signs[max(0, slices.IndexFunc(signs, func(s []int) bool { return entry.Source()[s[0]] != '-' }))]
		slashes = slashes && entry.Source()[sign[0]] == '/'
		start := int(entry.Start)
		for _, side := range []source.Span{entry.File.Span(start, start+sign[0]), entry.File.Span(start+sign[1], int(entry.End))} {
			t, err := parseEntry(ctx, side, p.Parser.ParseType)
			if err != nil {
				return nil, err
			}
			written = append(written, t)
		}
	}
	sides, err := p.readPlainTypes(ctx, written, answer, names)
	if err != nil {
		return nil, err
	}
	all, turned := make([]replacement, len(entries)), make([]replacement, len(entries))
	for i, entry := range entries {
		all[i], turned[i] = replacement{entry, sides[2*i], sides[2*i+1]}, replacement{entry, sides[2*i+1], sides[2*i]}
	}
	// Most courses write [Int/a], and a few write [a/Int].
	replacesType := func(r replacement) bool { return types.Unknown(r.variable) == nil }
	if slashes && (!slices.ContainsFunc(turned, replacesType) || slices.ContainsFunc(all, replacesType)) {
		return turned, nil
	}
	return all, nil
}

func (p *unifyProblem) Judge(ctx context.Context, answer source.Span) (Verdict, error) {
	if denies := deniesSolution(answer); denies && p.solvable {
		return Verdict{Wrong, "no step of unification fails, so there is a unifier"}, nil
	} else if denies {
		return Verdict{Right, "the equations have no unifier"}, nil
	}
	names := &types.Given{Vars: slices.Clone(p.unknowns.Vars), Names: slices.Clone(p.unknowns.Names)}
	entries, err := p.readReplacements(ctx, answer, names)
	if err != nil {
		return Verdict{}, err
	}
	atOnce := substitution{}
	for _, r := range entries {
		switch v := types.Unknown(r.variable); {
		case v == nil:
			return Verdict{Wrong, quoteEntry(r.at) + " replaces a type, but a substitution replaces only variables"}, nil
		case atOnce[v] != nil && !types.Same(atOnce[v], r.image):
			return Verdict{Wrong, quoteEntry(r.at) + " gives `" + p.printerOf(names).Type(v) + "` a second type"}, nil
		default:
			atOnce[v] = r.image
		}
	}
	// `a := List b, b := Int` may be meant one entry after another, so the answer gets
	// the better of its two readings.
	verdict, err := p.judgeSubstitution(atOnce, entries, names, answer)
	if inTurn := atOnce.fullyApplied(); err == nil && verdict.Grade != Right && inTurn != nil {
		if second, err := p.judgeSubstitution(inTurn, entries, names, answer); second.Grade != Wrong || verdict.Grade == Wrong {
			return second, err
		}
	}
	return verdict, err
}

// fullyApplied applies a triangular substitution to its own types until nothing
// changes. It returns nil if that would never end, as with `a := b, b := a`.
func (s substitution) fullyApplied() substitution {
	applied, started, cyclic := substitution{}, map[*types.Var]bool{}, false
	var expand func(*types.Var) types.Type
	expand = func(v *types.Var) types.Type {
		switch {
		case s[v] == nil || s[v] == v:
			return v
		case !started[v]:
			started[v] = true
			applied[v] = replaceVariables(s[v], expand)
		case applied[v] == nil:
			cyclic = true
			return v
		}
		return applied[v]
	}
	for v := range s {
		expand(v)
	}
	if cyclic {
		return nil
	}
	return applied
}

func (p *unifyProblem) judgeSubstitution(s substitution, entries []replacement, names *types.Given, at source.Span) (Verdict, error) {
	for _, e := range p.equations {
		left, right := s.apply(e[0]), s.apply(e[1])
		if err := requireSmall(types.Tuple.Of(left, right), at); err != nil {
			return Verdict{}, err
		}
		if !types.Same(left, right) {
			printer := p.printerOf(names)
			show := func(e equality) string { return text.Excerpt(showEquality(printer, e), 2*maxQuoted) }
			if types.Same(left, e[0]) && types.Same(right, e[1]) {
				return Verdict{Wrong, fmt.Sprintf("your substitution leaves `%s` as it is, and its sides differ", show(e))}, nil
			}
			return Verdict{Wrong, fmt.Sprintf("your substitution turns `%s` into `%s`, whose sides differ", show(e), show(equality{left, right}))}, nil
		}
	}
	// The variables that the student leaves alone come first, and then one entry after
	// another, until they say more than the solver's unifier does.
	var mine, general []types.Type
	saysMore := func(v *types.Var) bool {
		if i := slices.Index(p.unknowns.Vars, v); i >= 0 {
			mine, general = append(mine, s.apply(v)), append(general, p.images[i])
		}
		return !renames(types.Tuple.Of(mine...), types.Tuple.Of(general...))
	}
	for _, v := range p.unknowns.Vars {
		if !slices.ContainsFunc(entries, func(r replacement) bool { return r.variable == v }) {
			saysMore(v)
		}
	}
	for _, r := range entries {
		if saysMore(types.Unknown(r.variable)) {
			return Verdict{TooSpecific, "it is a unifier, but " + quoteEntry(r.at) + " says more than the equations do"}, nil
		}
	}
	return Verdict{Right, "that is a most general unifier"}, nil
}
