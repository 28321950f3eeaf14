package page

import (
	_ "embed"
	"io"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/tree/steps"
)

// This file is the page of an evaluation.

var (
	//go:embed steps.html
	stepsHTML string
	//go:embed steps.css
	stepsCSS string
	//go:embed steps.js
	stepsJS string
)

// stepsData is what steps.js reads. A sentence is cut at its backquotes, so its odd
// parts are code.
type stepsData struct {
	Steps  []step     `json:"steps"`
	Start  int        `json:"start"`
	Ending [][]string `json:"ending"`
	Error  string     `json:"error,omitempty"`
}

type step struct {
	Term    marked   `json:"term"`
	MIL     marked   `json:"mil,omitzero"`
	Rule    string   `json:"rule,omitempty"`
	Note    []string `json:"note,omitempty"`
	Output  string   `json:"output,omitempty"`
	Store   []cell   `json:"store,omitzero"` // nil if it is as it was
	Returns int      `json:"returns,omitempty"`
}

// A marked term is the text before its redex, the redex, and the text after.
type marked [3]string

type cell struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	News  string `json:"news,omitempty"` // such as "new" or "was 0"
}

// WriteSteps writes the page of an evaluation, which opens at the step with an index.
// The sentences of the ending are shown with the last step.
func WriteSteps(w io.Writer, t *steps.Trace, start int, ending []string) error {
	data, controls := stepsData{Start: start, Ending: [][]string{}}, ""
	var before []steps.Cell
	for _, s := range t.Steps {
		shown := step{Term: mark(s.Folded), MIL: mark(s.MIL), Rule: text.Visible(s.Rule), Output: visibleLines(s.Output), Returns: s.Returns}
		if s.Note != "" {
			shown.Note = strings.Split(text.Visible(s.Note), "`")
		}
		if !slices.EqualFunc(before, s.Store, func(old, c steps.Cell) bool { return !c.Changed && old.Value == c.Value }) {
			shown.Store = cells(before, s.Store)
		}
		data.Steps, before = append(data.Steps, shown), s.Store
	}
	for _, sentence := range ending {
		data.Ending = append(data.Ending, strings.Split(text.Visible(sentence), "`"))
	}
	if t.Failure != nil {
		data.Error = visibleLines(t.Failure.Message)
	}
	if slices.ContainsFunc(t.Steps, func(s steps.Step) bool { return s.Returns > 0 }) {
		controls += `<button id="skip" title="S goes to the result of the marked call, and Shift-S goes back over a call">Skip call</button>`
	}
	if slices.ContainsFunc(t.Steps, func(s steps.Step) bool { return s.MIL.Term != "" }) {
		controls += `<label title="M"><input id="mil" type="checkbox" checked> MIL</label>`
	}
	title := strings.Join(strings.Fields(t.Steps[0].Term), " ")
	return write(w, layout{title: text.Visible(title), main: stepsHTML, controls: controls, style: stepsCSS, script: stepsJS}, data)
}

func mark(t steps.Text) marked {
	return marked{visibleLines(t.Term[:t.Redex[0]]), visibleLines(t.Term[t.Redex[0]:t.Redex[1]]), visibleLines(t.Term[t.Redex[1]:])}
}

func visibleLines(s string) string {
	lines := strings.Split(s, "\n")
	for i := range lines {
		lines[i] = text.Visible(lines[i])
	}
	return strings.Join(lines, "\n")
}

func cells(before, store []steps.Cell) []cell {
	all := []cell{}
	for i, c := range store {
		shown := cell{Name: c.Name, Value: text.Visible(text.Shorten(c.Value, 200))}
		if c.Changed && i < len(before) {
			shown.News = "was " + text.Visible(text.Shorten(before[i].Value, 60))
		} else if c.Changed {
			shown.News = "new"
		}
		all = append(all, shown)
	}
	return all
}
