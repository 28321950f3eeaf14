package session

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
)

// This file runs a draft, which is the text in an editor.
//
// A draft sees only the library and the files beside it, so that it runs the same when
// it is handed in. Its definitions then go on top of the prompt's. Each is echoed as it
// is made, so each is kept, even if the draft later fails or is stopped.

// draftKey is the key of a draft of MIL among the files that have been loaded.
const draftKey = ""

// Try runs a draft, and echoes all that it defines. If it runs to its end, that replaces
// what earlier drafts defined, whatever their names. :reload can do it again.
func (s *Session) Try(ctx context.Context, draft *source.File) (ok bool) {
	s.reload = script{draft: draft}
	return s.attempt(ctx, draft.Text, func(ctx context.Context) error { return s.runDraft(ctx, draft) })
}

// rerunDraft runs a draft with the text that its file has now, if it has a file.
func (s *Session) rerunDraft(ctx context.Context, old *source.File) error {
	draft := s.File(old.Name, old.Text)
	if s.exists(draft.Name) {
		if err := s.fill(ctx, draft, draft.Name); err != nil {
			return err
		}
	}
	return s.runDraft(ctx, draft)
}

func (s *Session) runDraft(ctx context.Context, draft *source.File) error {
	if isMIL(draft.Name) {
		return s.run(ctx, draft, draftKey, prompt)
	}
	s.endCheck()
	before, restoreProject := s.env.Snapshot(), s.readAfresh(draft)
	others := before
	for _, old := range s.drafts {
		others = others.Without(old.Whole())
	}
	ran, rest, err := s.executeAlone(ctx, draft, others)
	if err == nil {
		s.env.Restore(s.env.Snapshot().Over(others.Scope()))
		s.drafts = []*source.File{draft}
		return nil
	}
	s.noteFailure()
	if len(ran) == 0 {
		s.env.Restore(before)
		restoreProject()
		if len(s.drafts) == 0 {
			return err
		}
		return s.failSaying(err, "The prompt still has the definitions of an earlier run.")
	}
	for _, item := range rest {
		s.project.forget(item.Where().File) // a module that has not run has no values
	}
	s.env.Restore(stateBefore(rest[0], ran, s.env.Snapshot()))
	s.dropEmptyResults(ran)
	s.env.Restore(s.env.Snapshot().Over(before.Scope()))
	s.drafts = append(s.drafts, draft)
	s.failures[len(s.failures)-1].kept = s.env.Snapshot()
	if !slices.ContainsFunc(ran, isEchoedDefinition) {
		return err
	}
	at := rest[0].Where()
	line, _ := at.File.Position(at.Start)
	return s.failSaying(err, fmt.Sprintf("The run ended at line %d of %s. The definitions shown above are kept.", line, text.Visible(at.File.Name)))
}

// executeAlone is execute for a draft, in a scope that has none of the names of a state.
func (s *Session) executeAlone(ctx context.Context, draft *source.File, hidden infer.Snapshot) (ran, rest []typed.Item, err error) {
	s.env.Restore(hidden.In(nil))
	s.hidden = hidden.Scope()
	defer func() { s.hidden = nil }()
	written, err := s.parser.Parse(ctx, draft, 0)
	if err != nil {
		return nil, nil, err
	}
	s.report(s.parser.Warnings()...)
	return s.execute(ctx, written, prompt)
}

// stateBefore takes an item and all that follows it out of a state. Ran holds the items
// before it.
func stateBefore(item typed.Item, ran []typed.Item, state infer.Snapshot) infer.Snapshot {
	if _, knowsItsScope := item.(*typed.Define); knowsItsScope {
		return state.Before(item)
	}
	for name := range state.Scope().All() {
		if slices.ContainsFunc(ran, func(item typed.Item) bool { return item.Where().Contains(name.Item) }) {
			return state.In(name)
		}
	}
	return state.In(nil)
}

// noteHidden explains each error about a name that only the prompt has.
func (s *Session) noteHidden(found []*diag.Diagnostic) {
	for _, d := range found {
		if s.hidden == nil || !strings.HasPrefix(d.Message, "Not in scope") {
			continue
		}
		written, _, _ := strings.Cut(d.Span.Source(), ".")
		for name := range s.hidden.All() {
			if name.Name == written {
				d.Note("the prompt has a `%s`, but a file must run without the prompt; define it in the file", written)
				break
			}
		}
	}
}
