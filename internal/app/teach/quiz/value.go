package quiz

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/quiz/alpha"
	"poly/internal/app/teach/quiz/programs"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the kind `value`, which asks what a program evaluates to. The key is
// the stepper's last line. valuejudge.go compares an answer with it.

var valueKind = &Kind{
	Name: "value", Task: "Give the value of this program, or the exception that it raises.", Form: "VALUE, or raise EXCEPTION",
	propose: proposeValue, read: readValue,
}

const maxValueSteps = 2000

func proposeValue(ctx context.Context, x *Examiner, random *rand.Rand, level int, _ bool) (string, error) {
	question := programs.ForValue(random, level, x.Dialect)
	if trace, err := x.tryOut(ctx, question); trace == nil {
		return "", err
	}
	return question, nil
}

type valueProblem struct {
	*Examiner
	key     string
	want    outcome
	last    *alpha.Term // the last step, in which a function is its source
	hints   []string
	ordered bool // the question gives an order of the layers
}

func readValue(ctx context.Context, x *Examiner, question source.Span) (Problem, error) {
	program, err := x.readProgram(ctx, question)
	if err != nil {
		return nil, err
	}
	return x.valueOf(ctx, program)
}

func (x *Examiner) valueOf(ctx context.Context, program *program) (Problem, error) {
	trace, err := x.run(ctx, program, maxValueSteps)
	if err != nil {
		return nil, err
	}
	last := trace.Steps[len(trace.Steps)-1]
	p, w := &valueProblem{Examiner: x, ordered: program.order != nil}, &valueWriter{Examiner: x, question: program.Span, store: last.Store}
	types.Walk(program.result.Pattern.Type, func(t types.Type) { w.hasFunctions = w.hasFunctions || types.IsFunction(t) })
	if p.last, err = x.stepTerm(ctx, last.Term); err != nil {
		return nil, w.unwritable()
	}
	if p.key, err = w.write(ctx, p.last, trace.Failure != nil, 0); err != nil {
		return nil, err
	}
	key := (&source.File{Name: "<key>", Text: p.key, Dialect: x.Dialect}).Whole()
	if p.want, _, err = x.readOutcome(ctx, key, func(outcome) bool { return true }); err != nil {
		return nil, w.unwritable()
	}
	p.hints = x.milestones(ctx, trace, p.last)
	return p, nil
}

// A valueWriter writes a value as the shell would. The stepper has `ℓ1` for a reference,
// and a function's source for a function.
type valueWriter struct {
	*Examiner
	question     source.Span
	store        []steps.Cell
	hasFunctions bool // its type says so
}

func (w *valueWriter) unwritable() error {
	return diag.Errorf(w.question, "the value of this cannot be written down: it is abstract, too large, or holds itself")
}

func (w *valueWriter) write(ctx context.Context, whole *alpha.Term, raises bool, depth int) (_ string, err error) {
	var out strings.Builder
	done := bodyStart(whole)
	var visit func(t *alpha.Term, isArgument bool)
	visit = func(t *alpha.Term, isArgument bool) {
		written := w.Dialect.Closure
		switch cell := slices.IndexFunc(w.store, func(c steps.Cell) bool { return t.Is(alpha.Variable, c.Name) }); {
		case err != nil:
			return
		case t.IsData():
			inOrder := slices.Clone(t.Parts)
			if t.Form == alpha.Record {
				slices.SortFunc(inOrder, func(a, b *alpha.Term) int { return int(a.Start - b.Start) })
			}
			for _, part := range inOrder {
				visit(part, t.Form == alpha.Constructor && t.Text != "::")
			}
			return
		case cell >= 0:
			written, err = w.location(ctx, w.store[cell].Value, isArgument, depth+1)
		case t.Form != alpha.Function && !w.hasFunctions:
			err = w.unwritable()
		}
		out.WriteString(whole.File.Text[done:t.Start] + written)
		done = int(t.End)
	}
	if raises {
		visit(whole.Body().Raised(), true)
	} else {
		visit(whole.Body(), false)
	}
	if out.Len() > maxWritten {
		return "", w.unwritable()
	}
	return out.String() + whole.File.Text[done:], err
}

// location writes a reference, an array or a mutable record, given its text in the store.
func (w *valueWriter) location(ctx context.Context, held string, isArgument bool, depth int) (string, error) {
	t, err := w.stepTerm(ctx, held)
	if err != nil || depth > len(w.store) {
		return "", w.unwritable()
	}
	written, err := w.write(ctx, t, false, depth)
	switch {
	case t.Form == alpha.Array && t.Parts != nil, t.Form == alpha.Record && w.isMutable(t):
		return written, err
	case w.Dialect.RefIsRecord:
		return "{contents = " + written + "}", err
	case !isAtom.MatchString(written):
		written = "(" + written + ")"
	}
	if isArgument {
		return "(ref " + written + ")", err
	}
	return "ref " + written, err
}

var isAtom = regexp.MustCompile(`^([\[({"'<]|[\w.]+$)`)

func (w *valueWriter) isMutable(record *alpha.Term) bool {
	field, _, _ := strings.Cut(record.Text, " ")
	m := w.Env.FindIn(typed.FieldSpace, field, w.Dialect)
	return m != nil && m.Record != nil && m.Record.Mutable != nil
}

// milestones returns a few of the steps on the way to the last, as hints.
func (x *Examiner) milestones(ctx context.Context, trace *steps.Trace, last *alpha.Term) []string {
	const most = 4
	hints := []string{"A function sees the variables of the place where it is written. Arguments are evaluated before the call, " + x.direction() + "."}
	taken := len(trace.Steps) - 1
	stride := max(1, (taken+most-1)/most)
	for i := stride; i < taken; i += stride {
		step := trace.Steps[i]
		t, err := x.stepTerm(ctx, step.Term)
		if err != nil || new(alpha.Comparer).Same(last, t) {
			continue
		}
		hint := fmt.Sprintf("After %s it is `%s`", text.Count(i, "step"), text.Shorten(step.Term[bodyStart(t):], 300))
		for _, cell := range step.Store[:min(len(step.Store), most)] {
			hint += fmt.Sprintf(", and %s holds `%s`", cell.Name, text.Shorten(cell.Value, 60))
		}
		hints = append(hints, hint+".")
	}
	return hints
}

func (x *Examiner) direction() string {
	if x.Dialect.RightToLeft {
		return "from right to left"
	}
	return "from left to right"
}

func (p *valueProblem) Key(context.Context) (string, error) { return p.key, nil }

func (p *valueProblem) Hints(context.Context, string) ([]string, error) {
	if p.ordered {
		return append([]string{"When a layer jumps back, as `try` does, the layers above it go back to the state that they had then. The first is the top one."}, p.hints[1:]...), nil
	}
	return p.hints, nil
}
