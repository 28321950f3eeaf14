package explain

import (
	"strings"
	"unicode/utf16"

	"poly/internal/text/source"
	"poly/internal/tree/trace"
)

// This file turns a trace into the data that page.js plays.

// A film is all that the page shows. Whatever changes is tagged with the frame
// that it appears in, so any frame can be drawn without those before it.
type film struct {
	Source       string        `json:"source"`
	Frames       []frame       `json:"frames"`
	Constraints  []*constraint `json:"constraints,omitempty"`
	Substitution []*solution   `json:"substitution,omitempty"` // in order of solving
	proof
}

// A frame is what one press of a key shows.
type frame struct {
	Phase      phase   `json:"phase"`
	Rule       string  `json:"rule,omitempty"`
	Caption    caption `json:"caption"`
	Lit        *extent `json:"lit,omitempty"`
	Constraint int     `json:"constraint,omitempty"` // the number of the current one
	Judgement  int     `json:"judgement,omitempty"`  // the ID of the current one
}

// A phase is a stage of the inference. The style sheet lays each one out.
type phase string

const (
	starting     phase = "start"
	generating   phase = "generate"
	solving      phase = "solve"
	generalizing phase = "generalise"
	failing      phase = "fail"
	concluding   phase = "type"
	showingMIL   phase = "mil"
	showingError phase = "error"
)

// An extent is a part of the source in UTF-16 code units, as JavaScript counts.
type extent struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// A history is the texts that something has had, oldest first.
type history []revision

type revision struct {
	From int    `json:"from"`
	Text string `json:"text"`
}

// with returns the history in which the text is as given from a frame on.
func (h history) with(from int, text string) history {
	if len(h) > 0 && h[len(h)-1].Text == text {
		return h
	}
	return append(h, revision{from, text})
}

// A constraint is a numbered constraint, and the steps that solve it.
type constraint struct {
	From   int        `json:"from"`
	Text   string     `json:"text"`
	Rule   string     `json:"rule"`
	Solved int        `json:"solved,omitempty"` // the frame that finishes it, if any does
	Steps  []equation `json:"steps,omitempty"`

	judgement int // that generated it
}

// An equation is one step of unification.
type equation struct {
	From   int    `json:"from"`
	Depth  int    `json:"depth"`
	Text   string `json:"text"`
	Rule   string `json:"rule"`
	Failed bool   `json:"failed,omitempty"`
}

// A solution is one entry of the substitution.
type solution struct {
	Variable string  `json:"variable"`
	Type     history `json:"type"`
}

// A director makes a film from the steps of a trace.
type director struct {
	*film
	trace     *trace.Trace
	prover    *prover
	solutions map[string]*solution
}

func newFilm(t *trace.Trace, failed bool) *film {
	f := &film{Source: t.Source.Source()}
	d := &director{f, t, newProver(t, &f.proof), map[string]*solution{}}
	f.Frames = []frame{{Phase: starting, Caption: openingCaption(t)}}
	for i, step := range t.Steps {
		d.prover.follow(step, len(f.Frames))
		// A leaf is entered and left in one frame.
		if step.Kind != trace.Enter || i+1 == len(t.Steps) || t.Steps[i+1].Kind != trace.Leave {
			f.Frames = append(f.Frames, d.shoot(step, len(f.Frames)))
		}
	}
	f.Frames = append(f.Frames, d.ending(failed))
	return f
}

// shoot adds what a step does to the film, and returns its frame.
func (d *director) shoot(step trace.Step, now int) frame {
	shot := frame{
		Phase:      generating,
		Rule:       step.Rule,
		Caption:    stepCaption(d.trace, step),
		Lit:        extentOf(step.Span, d.trace.Source),
		Constraint: step.Number,
		Judgement:  d.prover.subject(step),
	}
	d.substitute(step.Substitution, now)
	switch step.Kind {
	case trace.Constrain:
		d.Constraints = append(d.Constraints, &constraint{From: now, Text: step.Text, Rule: step.Rule, judgement: shot.Judgement})
	case trace.Solve, trace.Unify, trace.Fail:
		c := d.Constraints[step.Number-1]
		shot.Phase, shot.Judgement, c.Solved = solving, c.judgement, now
		if step.Kind == trace.Fail {
			shot.Phase, shot.Rule, c.Solved = failing, "fails", 0
		}
		if step.Kind != trace.Solve {
			c.Steps = append(c.Steps, equation{now, step.Depth, step.Text, shot.Rule, step.Kind == trace.Fail})
		}
	case trace.Generalize:
		shot.Phase = generalizing
	case trace.Conclude:
		shot.Phase = concluding
	}
	return shot
}

func (d *director) substitute(entries []string, now int) {
	for _, entry := range entries {
		variable, typ, _ := strings.Cut(entry, " := ")
		s := d.solutions[variable]
		if s == nil {
			s = &solution{Variable: variable}
			d.solutions[variable], d.Substitution = s, append(d.Substitution, s)
		}
		s.Type = s.Type.with(now, typ)
	}
}

// ending returns the last frame. An error keeps the failing step in view.
func (d *director) ending(failed bool) frame {
	if !failed {
		return frame{Phase: showingMIL, Caption: say("With its type known to be %s, the term is lowered to MIL.", d.trace.Principal)}
	}
	end := frame{Phase: showingError, Caption: say("Inference stops here, and poly reports this error.")}
	if last := d.Frames[len(d.Frames)-1]; last.Phase == failing {
		end.Lit, end.Constraint = last.Lit, last.Constraint
	}
	return end
}

// extentOf returns where part lies in whole, or nil if it lies elsewhere.
func extentOf(part, whole source.Span) *extent {
	if part.File == nil || !whole.Contains(part) {
		return nil
	}
	units := func(s string) int { return len(utf16.Encode([]rune(s))) }
	start := units(whole.File.Text[whole.Start:part.Start])
	return &extent{start, start + units(part.Source())}
}
