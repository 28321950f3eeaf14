package quiz

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"unicode/utf8"

	"poly/internal/app/teach/quiz/proof"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/trace"
)

// This file has the kind `proof`, which asks for a typing derivation. The package
// proof checks it.

var proofKind = &Kind{
	Name:    "proof",
	Task:    "Give a typing derivation, or say that there is none. If no type is given, derive the principal one.",
	Form:    "CONTEXT |- TERM : TYPE by RULE, with its premises indented below, or none",
	propose: proposeProof, read: readProof,
}

// mostJudgements is the size of the largest derivation of each level.
var mostJudgements = [Levels + 1]int{1: 12, 2: 18, 3: 26}

func (x *Examiner) proofScope() proof.Scope {
	return proof.Scope{Env: x.Env, Parser: x.Parser, Inference: x.Inference, Dialect: x.Dialect}
}

// proposeProof asks of a term in one of the ways that exams do: alone, with its
// type, or with some of its parameters moved into a context.
func proposeProof(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error) {
	exercise, err := x.exercise(ctx, random, level, !noAnswer, map[string]bool{})
	if err != nil || exercise.Type == nil {
		return exercise.Term, err
	}
	q, err := x.proofScope().Pose(ctx, (&source.File{Name: "<exercise>", Text: exercise.Term, Dialect: x.Dialect}).Whole())
	if err != nil {
		return "", err
	}
	root, size := q.Key, 0
	for range random.IntN(3) {
		if root.Rule == string(rule.Lam) {
			root = root.Premises[0]
		}
	}
	root.Walk(func(*trace.Judgement) { size++ })
	term := strings.ReplaceAll(root.Term, " -> "+x.Dialect.Lambda, " ") // \x y -> e, as it was written
	switch {
	case size > mostJudgements[level]:
		return "", nil
	case random.IntN(2) == 0:
		return proof.Judgement(proof.Context(root), term, root.Type.Final), nil
	case root != q.Key:
		return proof.Judgement(proof.Context(root), term, ""), nil
	}
	return exercise.Term, nil
}

type proofProblem struct{ *proof.Question }

func readProof(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	q, err := x.proofScope().Pose(ctx, question)
	if err != nil {
		return nil, err
	}
	return proofProblem{q}, nil
}

func (p proofProblem) Key(context.Context) (string, error) {
	if p.Question.Key == nil {
		return proof.None, nil
	}
	return proof.Write(p.Question.Key), nil
}

func (p proofProblem) Judge(ctx context.Context, answer source.Span) (Verdict, error) {
	return p.verdict(p.Check(ctx, answer.File.Span(int(answer.Start), len(answer.File.Text))), "every line follows by its rule")
}

// verdict grades what the checker has returned.
func (p proofProblem) verdict(err error, praise string) (Verdict, error) {
	var objection *proof.Objection
	switch {
	case err == nil && p.Question.Key == nil:
		return Verdict{Right, "no derivation has that conclusion"}, nil
	case err == nil:
		return Verdict{Right, praise}, nil
	case !errors.As(err, &objection):
		return Verdict{}, err
	case objection.TooSpecific:
		return Verdict{TooSpecific, objection.Reason}, nil
	}
	return Verdict{Wrong, objection.Reason}, nil
}

func (p proofProblem) Play(ctx context.Context, moves []Move) (Position, error) {
	tree, err := p.Start(ctx)
	if err != nil {
		return Position{}, err
	}
	var position Position
	for _, move := range moves {
		open := tree.Open()
		verdict := Verdict{Wrong, "that is not an open goal"}
		if 0 <= move.Choice && move.Choice < len(open) {
			verdict, err = p.verdict(tree.Apply(open[move.Choice], move.Rule, move.Filled), "that step is valid")
		}
		if unreadable := (*diag.Diagnostic)(nil); errors.As(err, &unreadable) {
			verdict = Verdict{Unreadable, unreadable.Message}
		} else if err != nil {
			return Position{}, err
		}
		if position.Verdict = &verdict; verdict.Grade != Right {
			break
		}
		position.Made++
	}
	describeTree(tree, &position)
	return position, nil
}

func describeTree(tree *proof.Tree, position *Position) {
	for _, n := range tree.Nodes {
		position.Lines = append(position.Lines, Line{n.Text, n.Depth, string(n.Rule)})
	}
	for _, i := range tree.Open() {
		position.Choices = append(position.Choices, Choice{Line: i, To: utf8.RuneCountInString(tree.Nodes[i].Text)})
	}
	position.Answer, position.Done = tree.String(), position.Choices == nil
	switch {
	case position.Done:
		position.Prompt = "No goal is left."
		return
	case tree.NeedsClaim():
		position.Prompt = "Claim the principal type of the term, or pick none if it has no type."
		position.Rules = []Rule{{proof.Claim, []string{"the type of the whole term"}}}
	default:
		position.Prompt = "Pick an open goal and the rule that concludes it, and fill in the types that the rule leaves open."
		for _, name := range tree.Rules() {
			position.Rules = append(position.Rules, Rule{string(name), proof.Blanks(name)})
		}
	}
	if position.Made == 0 {
		position.Rules = append(position.Rules, Rule{Name: proof.None})
	}
}
