package ide

import (
	"slices"
	"strings"

	"poly/internal/base/match"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file repairs a match that misses some cases.

const maxNewCases = 100

// offerCases gives a fix to each warning about such a match. The new cases have holes
// for bodies, so the next error says what could go in them.
func (p *part) offerCases() {
	for _, warning := range p.found {
		if !strings.HasPrefix(warning.Message, "this match misses a case") {
			continue
		}
		define := p.defineAt(warning.Span)
		if define == nil {
			continue
		}
		written := casesAt(define.Written, warning.Span)
		for node := range typed.Nodes(define.Group) {
			m, ok := node.(*typed.Match)
			if !ok || len(m.Cases) == 0 || m.Span != warning.Span || written == nil {
				continue
			}
			patterns := match.Uncovered(m.Cases, maxNewCases)
			isCut := func(pattern string) bool { return strings.Contains(pattern, "…") }
			if len(patterns) > 0 && !slices.ContainsFunc(patterns, isCut) {
				title := "Add the missing cases"
				if len(patterns) == 1 {
					title = "Add the case `" + patterns[0] + "`"
				}
				warning.Offer(title, addCases(warning.Span, written[len(written)-1], patterns)...)
			}
			break
		}
	}
}

// casesAt returns the cases of the `match` or the `function` that has a span.
func casesAt(tree ast.Node, at source.Span) []*ast.Case {
	for slot := range slots(tree) {
		if node, ok := slot.Interface().(ast.Node); ok && node.Where() == at && casesOf(node) != nil {
			return casesOf(node)
		}
	}
	return nil
}

func casesOf(node ast.Node) []*ast.Case {
	switch node := node.(type) {
	case *ast.Match:
		return node.Cases
	case *ast.Function:
		return node.Cases
	case *ast.Try:
		return node.Cases
	}
	return nil
}

// addCases returns the edits that put more cases at the end of a match. They get lines
// of their own if the last case has one.
func addCases(whole source.Span, last *ast.Case, patterns []string) (edits []diag.Edit) {
	file, start := whole.File, last.Pattern.Where().Start
	lead, separator := file.Text[file.Line(start).Start:start], " "
	if margin := lead[:len(lead)-len(strings.TrimLeft(lead, " \t"))]; strings.Trim(lead, " \t|(") == "" {
		separator = "\n" + margin
	}
	added := ""
	// A match that ends the last case would take the new cases for its own.
	for e := last.Body; e.Where().End == whole.End; {
		if casesOf(e) != nil {
			edits, added = append(edits, diag.Before(e.Where(), "(")), ")"
			break
		}
		children := ast.Children(e)
		if len(children) == 0 {
			break
		}
		e = children[len(children)-1]
	}
	for _, pattern := range patterns {
		added += separator + "| " + pattern + " -> _"
	}
	return append(edits, diag.Edit{Span: file.Span(int(whole.End), int(whole.End)), Text: added})
}
