package page

import (
	"strings"

	"poly/internal/app/teach/rules"
	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/trace"
)

// This file turns a trace into the data that the page's script shows.

// A pageData is all that the page shows. Time is counted in steps of the trace,
// and whatever changes is tagged with the step that changes it. So the script can
// draw any frame without going through those before it, and the brief form and the
// full form differ only in their lists of frames.
type pageData struct {
	Source       string                `json:"source"`
	Brief        []frame               `json:"brief"`
	Full         []frame               `json:"full"`
	Rules        map[string]rules.Rule `json:"rules"` // those that some frame uses
	Constraints  []constraint          `json:"constraints,omitempty"`
	Substitution []solution            `json:"substitution,omitempty"` // in order of solving
	Parts        []part                `json:"parts"`
	proof
}

// A frame is what one press of a key shows.
type frame struct {
	Now        int     `json:"now"` // the last step that it shows the outcome of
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
	showingError phase = "error"
)

var phases = map[trace.Kind]phase{
	trace.Enter: generating, trace.Binder: generating, trace.Instantiate: generating, trace.Constrain: generating,
	trace.Leave: generating, trace.Solve: solving, trace.Unify: solving, trace.Fail: failing,
	trace.Generalize: generalizing, trace.Conclude: concluding,
}

// An extent is a part of the source in UTF-16 code units, as JavaScript counts.
type extent struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// A history is the texts that a type has had, oldest first.
type history = []trace.Revision

// A constraint is a numbered constraint, and the steps that solve it.
type constraint struct {
	From   int        `json:"from"`
	Text   string     `json:"text"`
	Rule   string     `json:"rule"`
	Solved int        `json:"solved,omitempty"` // the step that finishes it, if any does
	Steps  []equation `json:"steps,omitempty"`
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

// A part is a stretch of the source that can be pointed at.
type part struct {
	extent
	Text string  `json:"text"`
	Type history `json:"type"`
}

// A pageBuilder makes the data of a page from a trace.
type pageBuilder struct {
	*pageData
	trace        *trace.Trace
	proofBuilder *proofBuilder
}

func newPageData(t *trace.Trace) *pageData {
	f := &pageData{Source: t.Source.Source(), Rules: map[string]rules.Rule{}, Parts: []part{}}
	d := &pageBuilder{f, t, newProofBuilder(t, &f.proof)}
	f.Brief, f.Full = d.withEnds(d.brief()), d.withEnds(d.full())
	d.noteConstraints()
	for _, s := range t.Substitution {
		f.Substitution = append(f.Substitution, solution{s.Variable, s.Type.History})
	}
	for _, root := range t.Roots {
		root.Walk(func(j *trace.Judgement) { d.notePart(j.Span, j.Term, j.Type) })
	}
	for _, p := range t.Parts {
		d.notePart(p.Span, p.Text, p.Type)
	}
	return f
}

// full returns a frame for each step. A leaf is entered and left in one.
func (d *pageBuilder) full() (frames []frame) {
	steps := d.trace.Steps
	for i, step := range steps {
		j := step.Judgement
		entersLeaf := step.Kind == trace.Enter && i+1 < len(steps) && (steps[i+1].Kind == trace.Leave || j.Rule == "T-Inst")
		if !entersLeaf && (step.Kind != trace.Leave || j.Rule != "T-Inst") {
			frames = append(frames, d.frameOf(i))
		}
	}
	return frames
}

// brief returns a frame for each constraint that has something to solve, for each
// T-Gen, and for each use of a polymorphic name, though not of an operator. What
// else is generated in between takes one frame.
func (d *pageBuilder) brief() (frames []frame) {
	steps, start := d.trace.Steps, 0
	for i, step := range steps {
		next := d.frameOf(i)
		if step.Kind == trace.Instantiate && !strings.HasPrefix(step.Name, "(") {
			frames = append(frames, next)
		}
		if next.Phase == generating {
			if d.trace.Eager || i+1 < len(steps) && phases[steps[i+1].Kind] == generating {
				continue
			}
			if next.Caption = generationCaption(steps[start : i+1]); next.Caption != nil {
				next.Rule, next.Lit, next.Constraint = "", nil, 0
				frames = append(frames, next)
			}
			continue
		}
		start = i + 1
		if c := step.Constraint; c != nil && c.Last == i && !c.Trivial() {
			next.Rule, next.Caption = c.Rule, constraintCaption(c)
			frames = append(frames, next)
		} else if c == nil {
			frames = append(frames, next)
		}
	}
	return frames
}

// frameOf returns the frame of a step.
func (d *pageBuilder) frameOf(index int) frame {
	step := d.trace.Steps[index]
	next := frame{
		Now:       index,
		Phase:     phases[step.Kind],
		Rule:      step.Rule,
		Caption:   stepCaption(d.trace, index),
		Lit:       extentOf(step.Span, d.trace.Source),
		Judgement: d.proofBuilder.ids[step.Judgement],
	}
	if step.Constraint != nil {
		next.Constraint = step.Constraint.Number
	}
	if step.Kind == trace.Binder && step.Judgement != nil {
		next.Rule = step.Judgement.Rule
	} else if step.Kind == trace.Conclude {
		next.Lit = nil
	}
	return next
}

// withEnds adds the opening frame to some frames. If inference failed it also adds
// a last frame for the error, in which the failing step stays highlighted.
func (d *pageBuilder) withEnds(middle []frame) []frame {
	frames := append([]frame{{Now: -1, Phase: starting, Caption: openingCaption(d.trace)}}, middle...)
	for _, next := range frames {
		if r, ok := rules.Find(next.Rule, d.trace.Dialect.OrPoly()); ok {
			d.Rules[r.Name] = r
		}
	}
	if len(d.trace.Results) > 0 {
		return frames
	}
	end := frame{Now: len(d.trace.Steps), Phase: showingError, Caption: say("Inference stops here, and poly reports this error.")}
	if last := frames[len(frames)-1]; last.Phase == failing {
		end.Lit, end.Constraint, end.Rule = last.Lit, last.Constraint, last.Rule
	}
	return append(frames, end)
}

func (d *pageBuilder) noteConstraints() {
	for i, step := range d.trace.Steps {
		switch c := step.Constraint; {
		case step.Kind == trace.Constrain:
			shown := constraint{From: i, Text: c.Generated, Rule: c.Rule}
			if c.Failure == "" {
				shown.Solved = c.Last
			}
			d.Constraints = append(d.Constraints, shown)
		case c != nil && step.Kind == trace.Unify:
			d.Constraints[c.Number-1].add(equation{i, step.Depth, step.Equation, step.Rule, false})
		case c != nil && step.Kind == trace.Fail:
			d.Constraints[c.Number-1].add(equation{i, step.Depth, step.Equation, "fails", true})
		}
	}
}

func (c *constraint) add(e equation) { c.Steps = append(c.Steps, e) }

func (d *pageBuilder) notePart(at source.Span, text string, t *trace.Type) {
	if where := extentOf(at, d.trace.Source); where != nil && t.History != nil {
		d.Parts = append(d.Parts, part{*where, trace.Abridge(text, maxTermWidth), t.History})
	}
}

// extentOf returns where part lies in whole, or nil if it lies elsewhere.
func extentOf(part, whole source.Span) *extent {
	if part.File == nil || !whole.Contains(part) {
		return nil
	}
	start := text.Units(whole.File.Text[whole.Start:part.Start])
	return &extent{start, start + text.Units(part.Source())}
}
