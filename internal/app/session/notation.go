package session

import (
	"context"
	"slices"

	"poly/infer"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file chooses between reading as Poly and reading as OCaml. The choice
// is a mark on each file, which the phases consult.

// OCaml reports whether the session reads and prints as OCaml does.
func (s *Session) OCaml() bool { return s.options.OCaml }

// SetOCaml chooses the notation of later inputs.
func (s *Session) SetOCaml(ocaml bool) { s.options.OCaml, s.machine.OCaml = ocaml, ocaml }

// File returns a program that is read in the session's present notation,
// unless its name says that it is MIL.
func (s *Session) File(name, text string) *source.File { return s.newFile(name, text, 0) }

func (s *Session) newFile(name, text string, skipped int) *source.File {
	return &source.File{Name: name, Text: text, Skipped: skipped, OCaml: s.options.OCaml && !isMIL(name)}
}

// printer returns a printer of types that has named no variable yet.
func (s *Session) printer() *types.Printer { return s.env.Printer(s.options.OCaml) }

func (s *Session) set(_ context.Context, r *request) error {
	switch r.Source() {
	case "ocaml", "OCaml":
		s.SetOCaml(true)
	case "poly", "Poly":
		s.SetOCaml(false)
	case "":
	default:
		return diag.Errorf(r.Span, "`:set` takes `ocaml` or `poly`")
	}
	switch {
	case !s.options.Interactive && r.Source() != "":
	case s.options.OCaml:
		s.say(style.Faint, "Reading OCaml: end each input with ;;")
	default:
		s.say(style.Faint, "Reading Poly.")
	}
	return nil
}

// SuggestOCaml adds a note to the first of the errors found in a file, if as
// OCaml it would have none. The file's own definitions may be in scope.
func (s *Session) SuggestOCaml(ctx context.Context, file *source.File, found []*diag.Diagnostic) {
	first := diag.FirstError(found)
	if first < 0 || file.OCaml || file.Library || isCommand(file.Text) {
		return
	}
	other := &source.File{Name: file.Name, Text: file.Text, OCaml: true}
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
