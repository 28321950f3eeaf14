package quiz

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file says what every kind of exercise can do. A question and an answer are
// both text, so the shell, a sheet, the playground and `poly mark` share one judge.

// A Kind is a kind of exercise, such as "give the type".
type Kind struct {
	Name string
	// Task tells the student what to do, and Form how to write the answer.
	Task, Form string
	// propose makes up a question of a level. It returns "" if this attempt gave none
	// that is worth asking. With noAnswer, it tries for one whose key is `none`.
	propose func(ctx context.Context, x *Examiner, random *rand.Rand, level int, noAnswer bool) (string, error)
	// read takes the question that ends a file, from the start of a span on.
	read func(ctx context.Context, x *Examiner, question source.Span) (Problem, error)
}

// HasLines reports whether an answer normally takes several lines.
func (k *Kind) HasLines() bool { return k.Name == "proof" || k.Name == "steps" }

// Kinds lists them in the order of the manual.
func Kinds() []*Kind {
	return []*Kind{
		typeKind,
		termKind,
		unifyKind,
		constraintsKind,
		proofKind,
		valueKind,
		stepsKind,
		effectsKind,
	}
}

// KindNamed returns a kind, or nil.
func KindNamed(name string) *Kind {
	for _, kind := range Kinds() {
		if kind.Name == name {
			return kind
		}
	}
	return nil
}

// FindKind is KindNamed, with an error at a span if there is no such kind.
func FindKind(name string, at source.Span) (*Kind, error) {
	if kind := KindNamed(strings.ToLower(name)); kind != nil {
		return kind, nil
	}
	var names []string
	for _, kind := range Kinds() {
		names = append(names, kind.Name)
	}
	return nil, diag.Errorf(at, "there is no kind `%s`; the kinds are %s", text.Excerpt(name, 30), strings.Join(names, ", "))
}

// Read returns the problem that a question sets, or the reason that it cannot be asked.
func (x *Examiner) Read(ctx context.Context, kind *Kind, question source.Span) (Problem, error) {
	defer x.Env.Restore(x.Env.Snapshot())
	return kind.read(ctx, x, Plain(question))
}

// Judge grades an answer as it was typed.
func Judge(ctx context.Context, problem Problem, answer source.Span) (Verdict, error) {
	if answer = cleanAnswer(answer); answer.Source() == "" {
		return Verdict{}, diag.Errorf(answer, "the answer is empty")
	}
	return problem.Judge(ctx, answer)
}

// Hints returns the hints that follow an attempt as it was typed.
func Hints(ctx context.Context, problem Problem, attempt string) ([]string, error) {
	return problem.Hints(ctx, plain(attempt))
}

// Play makes moves whose blanks are filled in as they were typed.
func Play(ctx context.Context, problem Guided, moves []Move) (Position, error) {
	moves = slices.Clone(moves)
	for i, move := range moves {
		moves[i].Filled = nil
		for _, filled := range move.Filled {
			moves[i].Filled = append(moves[i].Filled, plain(filled))
		}
	}
	return problem.Play(ctx, moves)
}

// A Problem is a question that has been read. Its methods must be called in the scope
// in which it was read. They change neither that scope nor the problem, so that no
// answer can affect another.
type Problem interface {
	// Key returns an answer that Judge finds right.
	Key(ctx context.Context) (string, error)
	// Judge grades the answer that ends a file, from the start of a span on. An answer
	// that cannot be read is an error.
	Judge(ctx context.Context, answer source.Span) (Verdict, error)
	// Hints returns the steps towards the answer, in order. None of them is the answer.
	// A kind whose answer has several lines starts after what is right in the
	// student's last attempt, which may be "".
	Hints(ctx context.Context, attempt string) ([]string, error)
}

// A Guided problem can also be solved one move at a time.
type Guided interface {
	Problem
	// Play makes some moves from the start. It stops at one that is wrong. So the moves
	// are all that must be stored to keep a student's progress.
	Play(ctx context.Context, moves []Move) (Position, error)
}

// A Move picks a part of a position, and says what to do with it.
type Move struct {
	Choice int      `json:"choice"`           // an index into the position's Choices
	Rule   string   `json:"rule,omitempty"`   // the name of one of its Rules, if it has any
	Filled []string `json:"filled,omitempty"` // a text for each of that rule's Blanks
}

// A Position is what some moves have led to.
type Position struct {
	Lines   []Line   `json:"lines"`
	Prompt  string   `json:"prompt"` // what to do next, as a sentence
	Choices []Choice `json:"choices"`
	Rules   []Rule   `json:"rules"`
	Made    int      `json:"made"`    // how many of the moves were right
	Verdict *Verdict `json:"verdict"` // on the last move that was tried, or nil
	Done    bool     `json:"done"`
	Answer  string   `json:"answer"` // what the moves amount to, as Judge reads it
}

// A Line is an equation, a judgement or a step of an evaluation.
type Line struct {
	Text  string `json:"text"`
	Depth int    `json:"depth"` // of its indentation
	Rule  string `json:"rule"`  // that gave it or was used on it, or ""
}

// A Choice is a part of a line that can be picked. Choices may be nested.
type Choice struct {
	Line int `json:"line"`
	From int `json:"from"` // in characters, from 0
	To   int `json:"to"`
}

// A Rule is a rule that a move can use.
type Rule struct {
	Name   string   `json:"name"`
	Blanks []string `json:"blanks"` // a label for each type that the student must fill in
}
