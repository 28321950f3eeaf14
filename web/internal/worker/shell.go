package worker

import (
	"context"
	"fmt"
	"path"
	"strings"

	"poly/internal/app/ide"
	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
)

// This file is the requests that need a session: Run and the prompt.

const keys = "Tab completes, Up recalls an input, and Escape stops a program."

const noEditor = "a browser cannot start your editor; write in the editor on this page, and press Run or Ctrl-Enter"

// shell returns the session, with the workspace's switches set.
func (w *Worker) shell() *session.Session {
	if w.session == nil {
		w.session = session.New(w.console, session.Options{Files: w.files, Dialects: w.dialects, Interactive: true, Keys: keys, NoEditor: noEditor, MaxMemory: maxMemory})
	}
	return w.withSwitches(w.session)
}

// apart returns a new session, which has nothing of the prompt's.
func (w *Worker) apart(host session.Host) *session.Session {
	return w.withSwitches(session.New(host, session.Options{Files: w.files, Dialects: w.dialects, MaxMemory: maxMemory}))
}

func (w *Worker) withSwitches(s *session.Session) *session.Session {
	s.SetDialect(dialect.Of(w.workspace.OCaml))
	if order, err := session.ParseOrder(w.workspace.Order); err == nil {
		s.SetOrder(order)
	}
	return s
}

// run runs the current file in place of the one that was run before.
func (w *Worker) run(ctx context.Context, g arguments) (ok bool, _ error) {
	w.console.start(g.Columns)
	if path.Ext(w.workspace.Current) == ".mli" {
		return w.checkInterface(ctx, w.workspace.Current), nil
	}
	s := w.shell()
	if ok = s.Try(ctx, s.File(w.workspace.Current, w.workspace.text())); s.Done() {
		s.Finish(ctx)
	}
	return ok, nil
}

// checkInterface is Run for util.mli, which has nothing to run. It checks util.ml
// against it.
func (w *Worker) checkInterface(ctx context.Context, name string) (ok bool) {
	s, implementation := w.apart(w.console), strings.TrimSuffix(name, "i")
	var checked *session.CheckResult
	verdict := fmt.Sprintf("%s matches %s.", implementation, name)
	if _, exists := w.files.Memory[implementation]; exists {
		checked = s.CheckPath(ctx, implementation)
		s.Against(ctx, checked, name)
	} else {
		checked = s.CheckPath(ctx, name)
		verdict = fmt.Sprintf("%s has no errors. There is no %s to check against it.", name, implementation)
	}
	for _, found := range checked.Diagnostics {
		w.console.Show(found)
	}
	if ok = !diag.Failed(checked.Diagnostics); ok {
		w.console.Show(session.Line{Text: text.Wrap(text.Visible(verdict), w.console.columns, "")})
	}
	return ok
}

// submitted is the state of the prompt after an input. Reading MIL is not a switch,
// because it does not change how the workspace's files are read.
type submitted struct {
	switches
	MIL bool `json:"mil"`
}

func (w *Worker) submit(ctx context.Context, g arguments) (submitted, error) {
	s := w.shell()
	w.console.start(g.Columns)
	if s.Submit(ctx, g.Text); s.Done() {
		s.Finish(ctx)
		w.session = nil
		w.console.Show(session.Line{Role: style.Faint, Text: "That session has ended, and this is a new one."})
	}
	return submitted{switches{s.Dialect() == dialect.OCaml, s.Order().String()}, s.ReadsMIL()}, nil
}

// incomplete reports whether a text needs more lines. An empty line ends a block in
// either notation, since someone who has left out the ;; will press Enter again.
func (w *Worker) incomplete(_ context.Context, g arguments) (bool, error) {
	if g.InBlock {
		lastLine := g.Text[strings.LastIndexByte(g.Text, '\n')+1:]
		return strings.TrimSpace(lastLine) != "" && !w.shell().EndsBlock(g.Text), nil
	}
	return w.shell().Incomplete(g.Text), nil
}

func (w *Worker) tab(_ context.Context, g arguments) (words, error) {
	start, candidates := ide.Tab(w.shell(), g.Text)
	return words{text.Units(g.Text[:start]), append([]string{}, candidates...)}, nil
}

func (w *Worker) decode(_ context.Context, g arguments) (string, error) {
	return source.Decode(g.Bytes)
}
