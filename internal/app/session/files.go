package session

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/runtime"
)

// This file reads files, and runs them as scripts.

// maxMILSize is larger than Poly's limit, since lowering spells out every type.
const maxMILSize = 2 * source.MaxSize

func isMIL(path string) bool { return strings.EqualFold(filepath.Ext(path), ".mil") }

// read returns the text of a file; the path - is standard input.
func (s *Session) read(ctx context.Context, path string) (*source.File, error) {
	file := s.File(path, "")
	if path == "-" {
		file.Name = "<stdin>"
	}
	return file, s.fill(ctx, file, path)
}

// fill gives a file the text at a path.
func (s *Session) fill(ctx context.Context, file *source.File, path string) error {
	limit := int64(source.MaxSize)
	if isMIL(file.Name) {
		limit = maxMILSize
	}
	data, err := s.options.Files.Read(ctx, path, limit+1)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return fmt.Errorf("cannot read %s: %w", file.Name, err)
	case int64(len(data)) > limit:
		return fmt.Errorf("%s is too large: the limit is %d MiB", file.Name, limit>>20)
	}
	file.Text, err = source.Decode(data)
	return Undecodable(err, file.Name, 0)
}

// Undecodable gives a decoding error the file and line at which it arose. Skipped
// is the number of lines of the stream that came before the text.
func Undecodable(err error, name string, skipped int) error {
	bad, ok := errors.AsType[*source.DecodeError](err)
	if !ok {
		return err
	}
	span := source.Span{File: &source.File{Name: name, Skipped: skipped + bad.Line - 1}}
	return fmt.Errorf("%w: %w", diag.Errorf(span, "%v", err), err)
}

// A script is a file to run: one at a path, or the text in an editor.
type script struct {
	path   string
	draft  *source.File
	partly bool // keep the items that work, as :load! does
}

// Run runs a script, of Poly or, if its name says so, of MIL. It shows only
// the script's output and the results that are not Unit. The definitions
// replace those of the last script with that name; if it fails, those stay.
func (s *Session) Run(ctx context.Context, file *source.File) (ok bool) {
	return s.attempt(ctx, file.Text, func(ctx context.Context) error { return s.run(ctx, file, s.identity(file.Name), quiet) })
}

// RunPath reads a script and runs it.
func (s *Session) RunPath(ctx context.Context, path string) (ok bool) {
	return s.attempt(ctx, path, func(ctx context.Context) error { return s.load(ctx, path) })
}

// Load is RunPath as :load does it, so that :reload can do it again.
func (s *Session) Load(ctx context.Context, path string) (ok bool) {
	return s.start(ctx, path, script{path: path})
}

func (s *Session) start(ctx context.Context, input string, what script) (ok bool) {
	s.reload = what
	return s.attempt(ctx, input, func(ctx context.Context) error { return s.reloadCommand(ctx, &request{}) })
}

func (s *Session) load(ctx context.Context, path string) error {
	file, err := s.read(ctx, path)
	if err != nil {
		return err
	}
	return s.run(ctx, file, s.identity(path), quiet)
}

// identity returns a key that is the same for every path to one file.
func (s *Session) identity(path string) string {
	if real, err := s.options.Files.Real(path); err == nil {
		return real
	}
	return path
}

// run runs a file in place of the last that had the same key.
func (s *Session) run(ctx context.Context, file *source.File, key string, echo echo) error {
	if isMIL(file.Name) && s.mil.on {
		return s.loadMIL(ctx, file, key, echo)
	} else if isMIL(file.Name) {
		return s.runMIL(ctx, file)
	}
	takeBack := s.replace(file, key)
	if err := s.evaluate(ctx, file, echo); err != nil {
		takeBack()
		return err
	}
	s.loaded[key] = file
	return nil
}

// replace makes way for a file, by removing the definitions of the last that had the
// same key. It returns a function that undoes this, and all that is defined after it.
func (s *Session) replace(file *source.File, key string) (takeBack func()) {
	s.endCheck()
	before, restoreProject := s.env.Snapshot(), s.readAfresh(file)
	if old := s.loaded[key]; old != nil {
		s.env.Restore(before.Without(old.Whole()))
	}
	return func() {
		s.env.Restore(before)
		restoreProject()
	}
}

// typedPath reads a path as people type it: maybe in quotes, or from ~.
func (s *Session) typedPath(path string) string {
	if n := len(path); n > 1 && path[0] == path[n-1] && (path[0] == '"' || path[0] == '\'') {
		path = path[1 : n-1]
	}
	if path == "-" { // the shell's own input is not a file
		return "./-"
	}
	return s.options.Files.Expand(path)
}

func (s *Session) exists(path string) bool {
	_, err := s.options.Files.Real(path)
	return err == nil
}

// scriptPath is typedPath, and also lets spaces be escaped and the extension be left off.
func (s *Session) scriptPath(typed string) string {
	path := s.typedPath(typed)
	extension := ".ml"
	if s.mil.on {
		extension = ".mil"
	}
	for _, other := range []string{strings.ReplaceAll(path, `\ `, " "), path + extension} {
		if !s.exists(path) && s.exists(other) {
			path = other
		}
	}
	return path
}

func (s *Session) loadCommand(ctx context.Context, r *request) error {
	s.reload = script{path: s.scriptPath(r.Source())}
	return s.reloadCommand(ctx, r)
}

func (s *Session) loadPartlyCommand(ctx context.Context, r *request) error {
	s.reload = script{path: s.scriptPath(r.Source()), partly: true}
	return s.reloadCommand(ctx, r)
}

func (s *Session) reloadCommand(ctx context.Context, r *request) error {
	if draft := s.reload.draft; draft != nil {
		return s.rerunDraft(ctx, draft)
	}
	if s.reload.path == "" {
		return diag.Errorf(r.name, "no file has been loaded yet").Hint("use `:load FILE` first")
	}
	path, key := s.reload.path, s.identity(s.reload.path)
	s.unfinished, s.firstError = "", source.Span{}
	file, err := s.read(ctx, path)
	if err != nil {
		return err
	}
	var leftOut []string
	if s.reload.partly && !isMIL(path) {
		leftOut, err = s.runPartly(ctx, file, key)
	} else {
		err = s.run(ctx, file, key, quiet)
	}
	_, exited := errors.AsType[runtime.Exit](err)
	switch {
	case err != nil && !exited && (!isMIL(path) || s.mil.on):
		s.Fail(err)
		s.report(s.nothingKept(ctx, path))
		return errReported
	case leftOut != nil:
		s.showLeftOut(path, leftOut)
	case err == nil && s.options.Interactive:
		s.say(style.Faint, fmt.Sprintf("Loaded %s.", text.Visible(path)))
	}
	return err
}

func (s *Session) nothingKept(ctx context.Context, path string) *diag.Diagnostic {
	warning := diag.Warnf(source.Span{}, "nothing was kept from %s", path)
	if s.loaded[s.identity(path)] != nil {
		warning.Note("the definitions from its last load are still in place")
	}
	if ctx.Err() == nil && !s.reload.partly && !isMIL(path) {
		warning.Hint("`:load! %s` keeps the definitions that check", path)
	}
	return warning
}
