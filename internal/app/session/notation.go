package session

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file chooses the dialect. The session gives it to each file that it
// makes, and the phases find it there.

// Dialect returns the dialect in which the session reads and prints.
func (s *Session) Dialect() *dialect.Dialect { return s.options.Dialect.OrPoly() }

// SetDialect chooses the dialect of later inputs.
func (s *Session) SetDialect(d *dialect.Dialect) {
	s.options.Dialect, s.machine.OCaml = d, d == dialect.OCaml
}

// Dialects gives some files a dialect of their own, by their clean paths.
type Dialects map[string]*dialect.Dialect

// Of returns the dialect of a file, or otherwise if it has none of its own.
func (ds Dialects) Of(path string, otherwise *dialect.Dialect) *dialect.Dialect {
	return cmp.Or(ds[filepath.Clean(path)], otherwise)
}

// File returns a program that is read in its own notation, or else in the session's
// present one, unless its name says that it is MIL.
func (s *Session) File(name, text string) *source.File { return s.newFile(name, text, 0) }

func (s *Session) newFile(name, text string, skipped int) *source.File {
	file := &source.File{Name: name, Text: text, Skipped: skipped}
	if !isMIL(name) {
		file.Dialect = s.options.Dialects.Of(name, s.Dialect())
	}
	return file
}

// printer returns a printer of types that has named no variable yet.
func (s *Session) printer() *types.Printer { return s.env.PrinterIn(s.Dialect()) }

func (s *Session) set(_ context.Context, r *request) error {
	if strings.EqualFold(r.Source(), "mil") || s.mil.on && r.Source() == "" {
		s.setMIL(r)
		return nil
	}
	switch firstWord.FindString(r.Source()) {
	case "interpreter":
		r.takeWord()
		return s.setInterpreter(r.Span)
	case "value-restriction":
		r.takeWord()
		return s.setValueRestriction(r.Span)
	}
	switch i := slices.IndexFunc(dialect.All, func(d *dialect.Dialect) bool { return r.Source() == d.Name || r.Source() == d.Title }); {
	case i >= 0:
		s.SetDialect(dialect.All[i])
		s.mil.on = false
	case r.Source() != "":
		return diag.Errorf(r.Span, "`:set` takes `ocaml`, `poly` or `mil`, `interpreter` and a name, or `value-restriction` and `on` or `off`")
	}
	switch d := s.Dialect(); {
	case !s.options.Interactive && r.Source() != "":
	case d.Layout:
		s.say(style.Faint, "Reading "+d.Title+".")
	default:
		s.say(style.Faint, "Reading "+d.Title+": end each input with ;;")
	}
	return nil
}

// setValueRestriction is `:set value-restriction on|off`. Either rule is sound, so
// the definitions that were made under the other keep their types.
func (s *Session) setValueRestriction(word source.Span) error {
	switch word.Source() {
	case "on", "off":
		s.options.ValueRestriction = word.Source() == "on"
	case "":
	default:
		return diag.Errorf(word, "the value restriction is `on` or `off`")
	}
	switch {
	case !s.options.Interactive && word.Source() != "":
	case s.options.ValueRestriction:
		s.say(style.Faint, "The value restriction is on: a let generalises as in OCaml.")
	default:
		s.say(style.Faint, "The value restriction is off: a let generalises by Tofte's rule.")
	}
	return nil
}

// SuggestOCaml adds a note to the first error found in a file, if the file would
// have no errors when read as OCaml. It may be called with the file's own
// definitions still in scope.
func (s *Session) SuggestOCaml(ctx context.Context, file *source.File, found []*diag.Diagnostic) {
	first := diag.FirstError(found)
	if first < 0 || file.Dialect == dialect.OCaml || file.Library || isCommand(file.Text) {
		return
	}
	other := &source.File{Name: file.Name, Text: file.Text, Dialect: dialect.OCaml}
	items, err := s.parser.Parse(ctx, other, 0)
	if err != nil || slices.ContainsFunc(items, isBroken) {
		return
	}
	now := s.env.Snapshot()
	defer s.env.Restore(now)
	s.env.Restore(now.Without(file.Whole()))
	defer s.readAfresh(file)()
	options := s.Inference()
	options.Quick = true
	for i := range items { // one error settles it
		if _, problems, err := infer.Check(ctx, s.env, items[i:i+1], options); err != nil || diag.Failed(problems) {
			return
		}
	}
	found[first].Note("OCaml reads this differently and accepts it; for OCaml, use `--ocaml` or `:set ocaml`")
}

func isBroken(item ast.Item) bool {
	_, broken := item.(*ast.Broken)
	return broken
}

// showDiscarded makes an expression of each `let _ = e`, whose value OCaml's
// toplevel shows.
func showDiscarded(items []ast.Item) {
	for i, item := range items {
		let, ok := item.(*ast.LetDecl)
		if !ok || let.Group.Rec || len(let.Group.Bindings) > 1 {
			continue
		}
		if b := let.Group.Bindings[0]; b.Pattern.Where().Source() == "_" {
			items[i] = &ast.Eval{Span: let.Span, Expr: b.Value}
		}
	}
}
