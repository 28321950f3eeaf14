package quiz

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"poly/internal/app/teach/evaluate"
	"poly/internal/app/teach/quiz/alpha"
	"poly/internal/app/teach/quiz/programs"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file has the kind `steps`, which asks for each reduction of a program. Evaluation
// is deterministic, so a line follows from a right one exactly if it is the stepper's
// next line. stepslines.go cuts an answer into lines, and stepsplay.go has the moves.

var stepsKind = &Kind{
	Name: "steps", Task: "Evaluate this program, one reduction to a line.", Form: "STEP -> STEP -> …",
	propose: proposeSteps, read: readSteps,
}

const maxReductions = 100

// reductionsAt has the fewest and the most steps of a generated question.
var reductionsAt = [Levels + 1][2]int{1: {3, 6}, 2: {4, 10}, 3: {6, 16}}

func proposeSteps(ctx context.Context, x *Examiner, random *rand.Rand, level int, _ bool) (string, error) {
	question := programs.ForSteps(random, level, x.Dialect)
	trace, err := x.tryOut(ctx, question)
	if trace == nil || len(trace.Steps)-1 < reductionsAt[level][0] || len(trace.Steps)-1 > reductionsAt[level][1] {
		return "", err
	}
	return question, nil
}

// A stage is a term that the evaluation passes through.
type stage struct {
	term, redex *alpha.Term // the last has no redex
	from        int         // where the part of its text that is shown starts
	rule, store string      // of the reduction that gave it
	// detours are the terms that a textbook may have between this and the next, and
	// smaller has the redexes that it would pick.
	detours, smaller []*alpha.Term
	postponed        *alpha.Term // what it would be if a call had waited for all its arguments
	optional         bool        // a call has taken only some of its arguments
	repeats          bool        // it may be written twice, as `1 :: [2]` and then `[1, 2]`
}

func (s *stage) text() string { return s.term.File.Text[s.from:] }

type stepsProblem struct {
	*Examiner
	stages []*stage // the first is the question
}

func readSteps(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	program, err := x.readProgram(ctx, question)
	if err != nil {
		return nil, err
	}
	trace, err := x.run(ctx, program, maxReductions)
	if err != nil {
		return nil, err
	}
	p := &stepsProblem{Examiner: x}
	for i, step := range trace.Steps {
		s := &stage{rule: step.Rule, store: evaluate.Store(trace, i), repeats: i == 0}
		if s.term, err = x.stepTerm(ctx, step.Term); err != nil || len(step.Term) > maxWritten {
			return nil, diag.Errorf(program.Span, "step %d of this cannot be written down", i).Hint("`:step` shows it")
		}
		if i < len(trace.Steps)-1 {
			s.redex = s.term.Around(step.Redex[0], step.Redex[1])
		}
		p.add(s)
	}
	if len(p.stages) == 1 {
		return nil, diag.Errorf(program.Span, "this takes no step")
	}
	for i, s := range p.stages[:len(p.stages)-1] {
		p.findDetours(s, p.stages[i+1:])
	}
	return p, nil
}

// add appends a stage. One that only respells the last takes its place.
func (p *stepsProblem) add(s *stage) {
	if len(p.stages) == 0 {
		p.stages = []*stage{s}
		return
	}
	if definitions := s.term.File.Text[:bodyStart(s.term)]; strings.HasPrefix(p.stages[0].text(), definitions) && (s.redex == nil || s.term.Body().Has(s.redex)) {
		s.from = len(definitions) // the question shows them
	}
	last := p.stages[len(p.stages)-1]
	if s.store != "" || s.rule == "β" || !new(alpha.Comparer).Same(last.term, s.term) {
		p.stages = append(p.stages, s)
		return
	}
	if last.term, last.redex, last.repeats = s.term, s.redex, true; len(p.stages) > 1 {
		last.from = s.from
	}
}

func (p *stepsProblem) findDetours(s *stage, later []*stage) {
	next := later[0]
	if next.rule == "raise" {
		s.detours, s.smaller = s.term.Unwinding(s.redex, next.term, p.Dialect.RightToLeft)
		return
	}
	var first *alpha.Term
	if s.detours, first = s.term.Curried(s.redex); first != nil && (s.redex.Has(first) || !p.Dialect.RightToLeft) {
		s.smaller = []*alpha.Term{first}
	} else {
		s.detours = nil
	}
	if next.redex == nil || s.detours == nil || !new(alpha.Comparer).Same(s.detours[0], next.term) {
		return
	}
	for i, after := range later {
		line, argument := s.term.Postponed(first, after.term)
		if line == nil {
			break
		}
		if after.postponed = line; !argument.Has(after.redex) {
			next.optional = i == 0
			break
		}
	}
}

func (p *stepsProblem) Key(context.Context) (string, error) {
	return p.linesUpTo(len(p.stages) - 1), nil
}

// linesUpTo returns the steps after the question, as far as a stage.
func (p *stepsProblem) linesUpTo(last int) string {
	var lines []string
	for _, s := range p.stages[1 : last+1] {
		lines = append(lines, s.text())
	}
	return strings.Join(lines, "\n")
}

// A progress is how far a student's lines have got.
type progress struct {
	alpha.Comparer
	stage   int
	detours int  // how many of that stage's are behind them
	waiting bool // the last line was its postponed form
}

// advance reports whether a term may come next, and if so moves on to it.
func (p *stepsProblem) advance(at *progress, t *alpha.Term) bool {
	among := func(detours []*alpha.Term) int {
		return slices.IndexFunc(detours, func(detour *alpha.Term) bool { return at.Same(detour, t) })
	}
	if p.postpones(at, t) {
		return true
	}
	for i := at.stage + 1; i < len(p.stages); i++ {
		if at.Same(p.stages[i].term, t) {
			at.stage, at.detours, at.waiting = i, 0, false
			return true
		}
		// A call that has taken some arguments early stays ahead while the next is evaluated.
		if n := among(p.stages[i].detours[:min(at.detours, len(p.stages[i].detours))]); n >= 0 {
			at.stage, at.detours = i, n+1
			return true
		}
		if !p.stages[i].optional {
			break
		}
	}
	s := p.stages[at.stage]
	if n := among(s.detours[at.detours:]); n >= 0 {
		at.detours += n + 1
		return true
	}
	return s.repeats && at.detours == 0 && at.Same(s.term, t)
}

// postpones is advance for a student who evaluates all the arguments of a call first, where
// the stepper has passed them one at a time.
func (p *stepsProblem) postpones(at *progress, t *alpha.Term) bool {
	if at.waiting && at.Same(p.stages[at.stage].term, t) {
		at.waiting = false
		return true
	}
	next := at.stage + 1
	if !at.waiting { // they are before the step that passes an argument
		if next++; p.stages[at.stage].postponed != nil {
			return false
		}
	}
	if next >= len(p.stages) || p.stages[next].postponed == nil || !at.Same(p.stages[next].postponed, t) {
		return false
	}
	at.stage, at.detours, at.waiting = next, 0, true
	return true
}

// follow goes through an answer as far as it is right. It returns what is wrong with the
// line after that, or "" if there is no such line.
func (p *stepsProblem) follow(ctx context.Context, answer source.Span) (at *progress, mistake string, err error) {
	at = &progress{}
	lines, err := cutSteps(answer)
	if err != nil {
		return at, "", err
	}
	for i, line := range lines {
		t, ok, err := p.readStep(ctx, line, func(t *alpha.Term) bool { return p.advance(at, t) })
		if err != nil {
			return at, "", err
		} else if !ok {
			return at, fmt.Sprintf("%s, %s, %s", nameOfStep(answer, lines, i), quotedTerm(t, t), p.mistake(at, t)), nil
		}
	}
	return at, "", nil
}

// nameOfStep returns "line 2", or "step 2" if a line has several.
func nameOfStep(answer source.Span, lines []source.Span, index int) string {
	lineOf := func(i int) int {
		return 1 + strings.Count(strings.TrimLeft(answer.File.Text[answer.Start:lines[i].Start], " \n"), "\n")
	}
	if line := lineOf(index); (index == 0 || lineOf(index-1) != line) && (index == len(lines)-1 || lineOf(index+1) != line) {
		return fmt.Sprint("line ", line)
	}
	return fmt.Sprint("step ", index+1)
}

func (p *stepsProblem) Judge(ctx context.Context, answer source.Span) (Verdict, error) {
	switch at, mistake, err := p.follow(ctx, answer); {
	case err != nil:
		return Verdict{}, err
	case mistake != "":
		return Verdict{Wrong, mistake}, nil
	case at.stage == 0 && at.detours == 0:
		return Verdict{Wrong, "no step is taken"}, nil
	case at.stage < len(p.stages)-1:
		return Verdict{Wrong, "each step follows, but the last can still be reduced"}, nil
	}
	return Verdict{Right, "each step follows from the last"}, nil
}

// mistake says why a term does not come next.
func (p *stepsProblem) mistake(at *progress, t *alpha.Term) string {
	s := p.stages[at.stage]
	changed := at.Changed(s.term, t)
	switch {
	case changed == nil:
		return "is the same term as before"
	case s.redex == nil:
		return "comes after the evaluation has ended"
	case slices.ContainsFunc(p.stages[at.stage+1:], func(later *stage) bool { return at.Changed(later.term, t) == nil }):
		return "is reached later, but it takes more than one step"
	case at.detours == 0 && !changed.Has(s.redex) && !changed.IsValue():
		return "does not follow: " + p.whyNot(s, changed)
	}
	_, given := at.Difference(p.stages[at.stage+1].term, t)
	reason := "does not follow"
	if changed == s.redex && changed != s.term.Body() {
		reason = "has the right redex, but not what that reduces to"
	}
	if given != t.Body() && given != t {
		reason += ": look at " + quotedTerm(t, given)
	}
	return reason
}

// whyNot says why a part of a stage is not its redex.
func (p *stepsProblem) whyNot(s *stage, part *alpha.Term) string {
	quoted, path := quotedTerm(s.term, part), s.term.PathTo(part)
	if part.IsValue() {
		return quoted + " is a value already"
	}
	for i, around := range path[:len(path)-1] {
		switch inner := path[i+1]; {
		case inner.Has(s.redex):
		case around.Form == alpha.Function:
			return quoted + " is inside a function, whose body waits until it is called"
		case around.Form == alpha.Case, around.Is(alpha.Keyword, "if") && inner != around.Parts[0]:
			return quoted + " is in a branch that has not been chosen yet"
		case around.Is(alpha.Keyword, "let") && !slices.Contains(around.Evaluated(), inner):
			return quoted + " is in the body of a `let`, which waits until the `let` itself has been reduced"
		case !slices.Contains(around.Evaluated(), inner):
			return quoted + " waits for what is on its left"
		}
	}
	if part.Has(s.redex) {
		return "a part of " + quoted + " must be reduced first"
	}
	return "something else is reduced before " + quoted + ", since evaluation goes " + p.direction()
}

func (p *stepsProblem) Hints(ctx context.Context, attempt string) (hints []string, err error) {
	// The right lines count even if a later one cannot be read.
	at, _, _ := p.follow(ctx, (&source.File{Name: "<answer>", Text: attempt, Dialect: p.Dialect}).Whole())
	for i := at.stage; i < len(p.stages)-1; i++ {
		s := p.stages[i]
		hints = append(hints, "The next redex is "+quotedTerm(s.term, s.redex)+".")
		if i < len(p.stages)-2 {
			hints = append(hints, "That step gives `"+p.stages[i+1].text()+"`.")
		}
	}
	if hints == nil {
		hints = []string{"The evaluation has ended, so write no more steps."}
	}
	return hints, context.Cause(ctx)
}
