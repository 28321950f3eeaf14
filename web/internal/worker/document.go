package worker

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf16"

	"poly/internal/app/ide"
	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/steps"
)

// This file is the requests about the text in the editor. None of them runs it,
// though stepping evaluates one expression.

// More than these would only slow the page down.
const (
	maxProblems    = 200
	maxSuggestions = 200
)

// A document is the current file, as far as it has been checked.
type document struct {
	*ide.Document
	name    string
	dialect *dialect.Dialect
	fresh   bool // it has been checked since the workspace last changed
	found   []*diag.Diagnostic
}

// document returns the current file, checked.
func (w *Worker) document(ctx context.Context) (d *document, err error) {
	name, chosen := w.workspace.Current, dialect.Of(w.workspace.OCaml)
	if w.open == nil || w.open.name != name || w.open.dialect != chosen {
		w.open = w.newDocument(name)
	}
	if d = w.open; !d.fresh {
		d.found, err = d.Update(ctx, w.workspace.text())
		d.fresh = err == nil
	}
	return d, err
}

func (w *Worker) newDocument(name string) *document {
	chosen := dialect.Of(w.workspace.OCaml)
	options := ide.Options{Name: name, Dialect: chosen, Dialects: w.dialects, Files: w.files, MaxMemory: maxMemory}
	return &document{Document: ide.NewDocument(options), name: name, dialect: chosen}
}

// offset converts an offset in UTF-16 code units to one in bytes.
func (d *document) offset(units int) int {
	for at, r := range d.File().Text {
		if units -= utf16.RuneLen(r); units < 0 {
			return at
		}
	}
	return len(d.File().Text)
}

func (d *document) holds(s source.Span) bool { return s.File != nil && s.File.Name == d.name }

// textRange converts a span for the page. For a span in another file it returns
// the start of the text.
func (d *document) textRange(s source.Span) textRange {
	if !d.holds(s) {
		return textRange{}
	}
	from := text.Units(s.File.Text[:s.Start])
	return textRange{from, from + text.Units(s.Source())}
}

// check returns the problems of the current file, or of another if one is named.
func (w *Worker) check(ctx context.Context, g arguments) (problems []problem, err error) {
	var d *document
	if g.File == "" {
		d, err = w.document(ctx)
	} else {
		d = w.newDocument(g.File)
		d.found, err = d.Update(ctx, w.workspace.Files[g.File])
	}
	problems = []problem{}
	for _, found := range d.found[:min(len(d.found), maxProblems)] {
		problems = append(problems, d.problem(found, w.files))
	}
	return problems, err
}

func (d *document) problem(found *diag.Diagnostic, among files) problem {
	lines := strings.Split(found.JSON().Message, "\n")
	p := problem{d.textRange(found.Span), found.Warning, lines[0], lines[1:], among.steps(found.Places()), []fix{}}
	for _, offered := range found.Fixes {
		if slices.ContainsFunc(offered.Edits, func(e diag.Edit) bool { return !d.holds(e.Span) }) {
			continue
		}
		f := fix{Title: offered.Title}
		for _, e := range offered.Edits {
			f.Edits = append(f.Edits, edit{d.textRange(e.Span), e.Text})
		}
		p.Fixes = append(p.Fixes, f)
	}
	return p
}

func (w *Worker) hover(ctx context.Context, g arguments) (*hover, error) {
	d, err := w.document(ctx)
	if err != nil {
		return nil, err
	}
	found, ok := d.Hover(ctx, d.offset(g.From), d.offset(g.To))
	if !ok {
		return nil, nil
	}
	return &hover{d.textRange(found.Span), found.Signature, append([]string{}, found.Notes...), found.HasType}, nil
}

func (w *Worker) why(ctx context.Context, g arguments) (*why, error) {
	d, err := w.document(ctx)
	if err != nil {
		return nil, err
	}
	found, err := d.Why(ctx, d.offset(g.From), d.offset(g.To))
	if err != nil {
		return nil, err
	}
	all := &why{text.Excerpt(found.Subject.Source(), 40) + " : " + found.Type, []chain{}, found.Remark()}
	for _, answer := range found.Answers {
		all.Chains = append(all.Chains, chain{answer.Title(), w.files.steps(diag.Numbered(answer.Reasons))})
	}
	return all, nil
}

func (w *Worker) complete(ctx context.Context, g arguments) (completions, error) {
	d, err := w.document(ctx)
	if err != nil {
		return completions{}, err
	}
	found, err := d.Complete(ctx, d.offset(g.From))
	all := completions{d.textRange(found.Span), []suggestion{}}
	for _, c := range found.Items[:min(len(found.Items), maxSuggestions)] {
		all.Items = append(all.Items, suggestion{c.Name, c.Type, c.Doc, c.Kind.String()})
	}
	return all, err
}

// explain returns the page for the selection, or the definition at the cursor.
func (w *Worker) explain(ctx context.Context, g arguments) (string, error) {
	d, err := w.document(ctx)
	if err != nil {
		return "", err
	}
	page, _, err := d.Explain(ctx, d.offset(g.From), d.offset(g.To))
	return page, err
}

// stepTime bounds the definitions that a stepped expression needs, which the limit on
// steps does not. Until they end or the text is edited, no other question is answered.
// It is for the usual limit, and someone who asks for more steps waits longer.
const stepTime = 20 * time.Second

// steps returns the page for a typed expression or, with none, for the one at the cursor.
func (w *Worker) steps(ctx context.Context, g arguments) (stepsPage, error) {
	d, err := w.document(ctx)
	if err != nil {
		return stepsPage{}, err
	}
	if order, err := session.ParseOrder(w.workspace.Order); err == nil {
		d.SetOrder(order)
	}
	patience := stepTime * time.Duration(max(1, g.Limit/steps.DefaultLimit))
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("this was stopped after %v; a definition that it uses may never end", patience))
	defer cancel()
	var page session.StepsPage
	how := session.StepOptions{Limit: g.Limit, Calls: g.Calls, Strategy: g.Strategy, Start: g.Start}
	if strings.TrimSpace(g.Term) != "" {
		page, err = d.StepsOf(ctx, g.Term, how)
	} else {
		page, err = d.Steps(ctx, d.offset(g.From), d.offset(g.To), how)
	}
	return stepsPage{page.HTML, page.StoppedAt}, err
}
