package proof

import (
	"reflect"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
)

// This file decides whether the term on a line is a certain part of the question.

// parseTerm parses the subject of a judgement.
func (c *checker) parseTerm(term string, d *dialect.Dialect) (ast.Node, error) {
	text := "( " + term + " )"
	if strings.HasPrefix(term, "rec ") {
		text = "let " + term
	}
	if !strings.ContainsAny(text, `"`) {
		text = dotted.ReplaceAllString(text, d.Lambda+" $1 -> ")
	}
	file := &source.File{Text: text, Dialect: d}
	return c.parseSubject(file.Whole())
}

// parseSubject parses the expression or the recursive group that ends a file.
func (c *checker) parseSubject(at source.Span) (ast.Node, error) {
	items, err := c.Parser.Parse(c.ctx, at.File, int(at.Start))
	must(err)
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Broken:
			return nil, item.Error
		case *ast.Eval:
			if len(items) == 1 {
				return item.Expr, nil
			}
		case *ast.LetDecl:
			if len(items) == 1 && item.Group.Rec {
				return item.Group, nil
			}
		}
	}
	return nil, diag.Errorf(at, "expected one expression")
}

func (c *checker) reading(l *line, d *dialect.Dialect) ast.Node {
	if _, tried := l.readings[d]; !tried {
		l.readings[d], _ = c.parseTerm(l.term, d)
	}
	return l.readings[d]
}

// abridged returns the start of a term that ends with an ellipsis.
func abridged(term string) (start string, ok bool) {
	start = strings.TrimSuffix(strings.TrimSuffix(term, "…"), "...")
	return start, start != term
}

func withoutBlanks(text string) string { return strings.Join(strings.Fields(text), "") }

// isAbout reports whether a line's term is a subject, in either notation.
func (c *checker) isAbout(l *line, subject ast.Node) bool {
	if start, ok := abridged(l.term); ok {
		return strings.HasPrefix(withoutBlanks(c.spell(subject)), withoutBlanks(start))
	}
	return slices.ContainsFunc([]*dialect.Dialect{c.Dialect, dialect.Poly, dialect.OCaml}, func(d *dialect.Dialect) bool {
		return alike(c.reading(l, d), subject)
	})
}

// alike reports whether two trees differ only in their places and their sugar.
func alike(a, b ast.Node) bool { return alikeValues(reflect.ValueOf(a), reflect.ValueOf(b)) }

func alikeValues(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return alikeValues(a.Elem(), b.Elem())
	case reflect.Slice:
		for i := range min(a.Len(), b.Len()) {
			if !alikeValues(a.Index(i), b.Index(i)) {
				return false
			}
		}
		return a.Len() == b.Len()
	case reflect.Struct:
		for i := range a.NumField() {
			if name := a.Type().Field(i).Name; name != "Span" && name != "Implicit" && name != "AsPattern" && !alikeValues(a.Field(i), b.Field(i)) {
				return false
			}
		}
		return true
	}
	return a.Equal(b)
}
