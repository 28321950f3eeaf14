package session

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
)

// This file is :edit, which hands a file or a definition to the user's own editor
// and loads what comes back.

// An edit is what to open: a file at a line, or else a text that has no file.
type edit struct {
	path string
	line int
	then script // what to load once the file is saved
	text string
}

// editCommand only chooses what to edit. Enter opens it once the command has ended,
// so that the time in the editor does not count against --timeout.
func (s *Session) editCommand(_ context.Context, r *request) (err error) {
	if s.options.Editor == nil {
		return diag.Errorf(r.name, "%s", cmp.Or(s.options.NoEditor, "`:edit` needs a terminal; piped input never starts an editor"))
	}
	s.editing, err = s.chooseEdit(r)
	return err
}

func (s *Session) chooseEdit(r *request) (*edit, error) {
	switch {
	case r.Source() != "":
	case s.unfinished == "" && s.reload.path != "":
		return s.editFile(s.reload.path), nil
	default:
		return &edit{text: cmp.Or(s.unfinished, s.lastProgram)}, nil
	}
	name := strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(r.Source(), "("), ")"))
	at, item := s.whereDefined(name)
	switch path := s.scriptPath(r.Source()); {
	case at.File != nil && !at.InLibrary():
		return s.editDefinition(at, item), nil
	case isSource(path) || isMIL(path):
		return s.editFile(path), nil
	case at.File != nil:
		return nil, diag.Errorf(r.Span, "`%s` is part of the library, which cannot be edited", name).Hint("`:info %s` describes it", r.Source())
	case s.exists(path) && !s.exists(path+"/."):
		return s.editFile(path), nil
	}
	return nil, diag.Errorf(r.Span, "there is no definition or file of that name").Hint("to start a new file, give a name that ends in .ml")
}

// whereDefined returns the place of a name's latest definition, even one that failed,
// and the span of the whole item at top level that it is in.
func (s *Session) whereDefined(name string) (at, item source.Span) {
	if s.mil.on {
		return s.mil.scope.Origin(name)
	}
	if b := unsealed(s.lastAttempt(name)); isDefinition(b) && !token.IsQualified(name) {
		at, item = b.Span, b.Item.Where()
	}
	for space := typed.ValueSpace; space < typed.Spaces && at.File == nil; space++ {
		if m := s.find(space, name); m != nil {
			at, item = m.Span, m.Span
		}
	}
	for entry := range s.env.Snapshot().Scope().All() {
		if at.File != nil && entry.Item.Contains(at) {
			return at, entry.Item
		}
	}
	return at, item
}

func (s *Session) editDefinition(at, item source.Span) *edit {
	if strings.HasPrefix(at.File.Name, "<") { // it was typed at the prompt
		return &edit{text: item.Source()}
	}
	e := s.editFile(at.File.Name)
	e.line, _ = at.File.Position(at.Start)
	return e
}

// editFile returns the edit of a file. If that is a module which the last script
// uses, it is the script that must be loaded again.
func (s *Session) editFile(path string) *edit {
	e := &edit{path: path, then: script{path: path}}
	real := s.identity(path)
	isModule := s.project.units[real] != nil || filepath.Ext(path) == ".mli"
	if s.reload.path != "" && (isModule || real == s.identity(s.reload.path)) {
		e.then = s.reload
	} else if filepath.Ext(path) == ".mli" {
		e.then.path = strings.TrimSuffix(path, "i")
	}
	if at := s.firstError; at.File != nil && s.reload.path != "" && s.identity(at.File.Name) == real {
		e.line, _ = at.File.Position(at.Start)
		e.then = s.reload
	}
	return e
}

// openEditor carries out an edit, and loads the result.
func (s *Session) openEditor(ctx context.Context, e *edit) (ok bool) {
	if e.path == "" {
		return s.editText(ctx, e.text)
	}
	if err := s.options.Editor.EditFile(e.path, e.line); err != nil {
		s.Fail(diag.Errorf(source.Span{}, "%v", err).Note("%s was not loaded", e.path))
		return false
	}
	if !s.exists(e.path) {
		s.say(style.Faint, text.Visible(e.path)+" was not saved, so nothing was loaded.")
		return true
	}
	return s.start(ctx, e.path, e.then)
}

func (s *Session) editText(ctx context.Context, before string) (ok bool) {
	after, err := s.options.Editor.EditText(before)
	if s.Fail(err); err == nil {
		s.lastProgram = after
		ok = s.attempt(ctx, after, func(ctx context.Context) error { return s.enterProgram(ctx, s.File("<edit>", after)) })
	}
	if s.unfinished = ""; !ok && !s.done && strings.TrimSpace(after) != "" {
		s.unfinished = after
		s.say(style.Faint, "Your text is not lost: :edit opens it again.")
	}
	return ok
}
