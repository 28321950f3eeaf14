package infer_test

import (
	"fmt"
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/app/library"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/syntax"
)

// The expected types in these tests are worked out from the rules, or, for
// text that is read as OCaml, are what OCaml 4.13 gives.

// A scope checks texts one after another.
type scope struct {
	*infer.Env
	t       *testing.T
	ocaml   bool
	options infer.Options
}

var (
	parser = syntax.NewParser()
	shelf  = library.New(syntax.NewParser())
)

func newScope(t *testing.T, ocaml bool) *scope {
	return &scope{Env: infer.NewEnvWith(shelf), t: t, ocaml: ocaml}
}

func (s *scope) parse(name, text string) (*source.File, []ast.Item) {
	file := &source.File{Name: name, Text: text, Dialect: dialect.Of(s.ocaml)}
	items, err := parser.Parse(s.t.Context(), file, 0)
	if err != nil {
		s.t.Fatal(err)
	}
	return file, items
}

func (s *scope) check(text string) ([]typed.Item, []*diag.Diagnostic) {
	_, items := s.parse("main.ml", text)
	checked, found, err := infer.Check(s.t.Context(), s.Env, items, s.options)
	if err != nil {
		s.t.Fatal(err)
	}
	return checked, found
}

// errors returns the errors of a text, each as `place: message`, where the
// place is the source that it points at.
func (s *scope) errors(text string) []string {
	_, found := s.check(text)
	return describe(found)
}

func describe(found []*diag.Diagnostic) (all []string) {
	for _, d := range found {
		if !d.Warning {
			all = append(all, fmt.Sprintf("%s: %s", d.Span.Source(), d.JSON().Message))
		}
	}
	return all
}

func (s *scope) define(text string) {
	s.t.Helper()
	if errors := s.errors(text); errors != nil {
		s.t.Fatalf("%s\nis refused: %q", text, errors)
	}
}

func (s *scope) typeOf(name string) string {
	m := s.Find(typed.ValueSpace, name, s.ocaml)
	if m == nil {
		return "nothing"
	}
	return s.Printer(s.ocaml).Principal(m.Binding.Scheme.Type)
}

// types checks rows of a program and the type that it gives to x.
func wantTypes(t *testing.T, ocaml bool, rows ...string) {
	t.Helper()
	for i := 0; i < len(rows); i += 2 {
		s := newScope(t, ocaml)
		if errors := s.errors(rows[i]); errors != nil {
			t.Errorf("%s\nis refused: %q", rows[i], errors)
		} else if got := s.typeOf("x"); got != rows[i+1] {
			t.Errorf("%s\ngives x : %s\nwant  x : %s", rows[i], got, rows[i+1])
		}
	}
}

// wantErrors checks rows of a program and a part of its one error.
func wantErrors(t *testing.T, ocaml bool, rows ...string) {
	t.Helper()
	for i := 0; i < len(rows); i += 2 {
		if errors := newScope(t, ocaml).errors(rows[i]); len(errors) != 1 || !strings.Contains(errors[0], rows[i+1]) {
			t.Errorf("%s\nhas the errors %q\nwant one with %q", rows[i], errors, rows[i+1])
		}
	}
}

const poly, ocaml = false, true
