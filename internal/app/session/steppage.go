package session

import (
	"cmp"
	"context"
	"strings"

	"poly/internal/app/teach/evaluate"
	"poly/internal/app/teach/page"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/steps"
)

// This file presents the steps of an evaluation to people: at the prompt, for a
// handout, and as a web page.

// presentSteps shows a trace in the form that a request's flags choose.
func (s *Session) presentSteps(r *request, trace *steps.Trace) error {
	switch {
	case r.has("html"):
		html, err := stepsPage(trace, 0, evaluate.Ending(trace))
		if err != nil {
			return err
		}
		return s.save(r.flags["html"], html)
	case r.has("latex"):
		s.draw(func(*style.Palette, int) string { return evaluate.LaTeX(trace, s.stepsMIL(r)) })
	default:
		s.draw(func(palette *style.Palette, columns int) string { return evaluate.Text(trace, palette, columns) })
	}
	return nil
}

func stepsPage(trace *steps.Trace, start int, ending []string) (string, error) {
	if trace.Finished && trace.Failure == nil {
		ending = append(ending, "The evaluation is over.")
	}
	var html strings.Builder
	err := page.WriteSteps(&html, trace, start, ending)
	return html.String(), err
}

// StepOptions say how StepsPage steps. The zero value is what :step does with no flags.
type StepOptions struct {
	Limit    int
	Calls    bool
	Strategy string // if set, the term need have no type
	Start    int    // the step at which the page opens
}

// A StepsPage is the web page of an evaluation.
type StepsPage struct {
	HTML string
	// StoppedAt is the index of the last step, if a higher limit would give more. Otherwise it is 0.
	StoppedAt int
}

// StepsPage returns the page for the expression that ends a file, from the start of a
// span on. That is in the present scope of Env, whose definitions need not have been
// run. It shows nothing, and leaves the session as it was.
func (s *Session) StepsPage(ctx context.Context, at source.Span, how StepOptions) (made StepsPage, err error) {
	defer func(host Host) { s.host = host }(s.host)
	quiet := &FirstError{}
	s.host = quiet
	err = s.Guard(ctx, at.Source(), func(ctx context.Context) (err error) {
		var trace *steps.Trace
		options := steps.Options{Limit: min(cmp.Or(how.Limit, steps.DefaultLimit), steps.MaxLimit), Calls: how.Calls, Dialect: s.Dialect()}
		if how.Strategy != "" {
			options.Calls = false
			trace, err = s.untypedSteps(ctx, &request{Span: at, flags: map[string]string{"strategy": how.Strategy}}, options)
		} else {
			options.WithMIL = true
			trace, err = s.steps(ctx, at, options)
		}
		if err != nil {
			return err
		}
		ending := evaluate.Ending(trace)
		if !trace.Finished && !trace.TooLarge { // there is no flag to speak of here
			made.StoppedAt = len(trace.Steps) - 1
			ending = append(trace.Remarks, "Stopped after "+text.Count(made.StoppedAt, "step")+".")
		}
		made.HTML, err = stepsPage(trace, how.Start, ending)
		return err
	})
	if err == errReported {
		err = quiet.Found
	}
	return made, err
}

// FirstError is a host that keeps the first error that it is shown, and shows nothing.
type FirstError struct {
	Transcript
	Found *diag.Diagnostic
}

// Show keeps o if it is the first error.
func (f *FirstError) Show(o Output) {
	if found, ok := o.(*diag.Diagnostic); ok && !found.Warning {
		f.Found = cmp.Or(f.Found, found)
	}
}
