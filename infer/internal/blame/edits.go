package blame

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/syntax"
)

// Every repair is an edit of the text. It is checked by parsing the edited
// item and inferring that, so what an editor applies is what was checked.

// An itemText is the text of an item, and its tokens.
type itemText struct {
	source.Span
	tokens []token.Token
}

func textOf(item ast.Item) *itemText {
	p := &itemText{Span: item.Where()}
	for _, t := range syntax.TokensIn(p.Source(), p.Dialect()) {
		t.Start, t.End = t.Start+p.Start, t.End+p.Start
		if t.Kind != token.Comment {
			p.tokens = append(p.tokens, t)
		}
	}
	return p
}

// hasWord reports whether one of some words is a token of the text at a span.
func hasWord(at source.Span, words ...string) bool {
	tokens := syntax.TokensIn(at.Source(), at.Dialect())
	for i, t := range tokens {
		isQualified := i > 1 && tokens[i-1].Is(".") && tokens[i-2].Kind == token.Upper
		if !isQualified && t.Kind != token.String && slices.Contains(words, t.Text) {
			return true
		}
	}
	return false
}

// expressionsOf returns all of an item's, from left to right and parents first.
func expressionsOf(item ast.Item) []ast.Expr {
	all := slices.Clone(ast.Expressions(item))
	for i := 0; i < len(all); i++ {
		all = append(all, ast.Children(all[i])...)
	}
	slices.SortStableFunc(all, func(a, b ast.Expr) int { return cmp.Compare(a.Where().Start, b.Where().Start) })
	return all
}

// index returns that of the first token that starts at an offset or after it.
func (p *itemText) index(offset int32) int {
	i, _ := slices.BinarySearchFunc(p.tokens, offset, func(t token.Token, offset int32) int { return cmp.Compare(t.Start, offset) })
	return i
}

// token returns the token with an index, or an End token if there is none.
func (p *itemText) token(i int) *token.Token {
	if i < 0 || i >= len(p.tokens) {
		return &token.Token{}
	}
	return &p.tokens[i]
}

func (p *itemText) span(t *token.Token) source.Span { return p.File.Span(int(t.Start), int(t.End)) }

// whole returns the span of a node with the brackets around it.
func (p *itemText) whole(n ast.Node) source.Span {
	at := n.Where()
	for first, next := p.index(at.Start)-1, p.index(at.End); ; first, next = first-1, next+1 {
		open, end := p.token(first), p.token(next)
		if !(open.Is("(") && end.Is(")") || open.Is("begin") && end.Is("end")) || p.token(first-1).Is(".") {
			return at
		}
		at = p.span(open).To(p.span(end))
	}
}

// argument returns e as text that can stand as an argument.
func (p *itemText) argument(e ast.Expr) string {
	at := p.whole(e)
	if at != e.Where() || isAtom(e) {
		return at.Source()
	}
	return "(" + at.Source() + ")"
}

func isAtom(e ast.Expr) bool {
	written := e.Where().Source()
	switch e := e.(type) {
	case *ast.Var, *ast.List, *ast.Array, *ast.Record, *ast.Field, *ast.Hole:
		return true
	case *ast.Lit:
		return written[0] != '-' && written[0] != '+'
	case *ast.Tuple:
		return e.Start < e.Elems[0].Where().Start && written[0] == '(' && e.End > e.Elems[len(e.Elems)-1].Where().End
	case *ast.Annot:
		return e.Span != e.Expr.Where()
	case *ast.Binary:
		return e.IsIndexing()
	case *ast.App:
		return written[0] == '!' && e.Fun.Where().Source() == "!"
	}
	return false
}

// around returns the edits that put text before and after a span.
func around(at source.Span, before, after string) []diag.Edit {
	return []diag.Edit{diag.Before(at, before), diag.After(at, after)}
}

// rebracket replaces the first token of a span and the last.
func (p *itemText) rebracket(at source.Span, open, end string) []diag.Edit {
	first, last := p.token(p.index(at.Start)), p.token(p.index(at.End)-1)
	return []diag.Edit{diag.Replace(p.span(first), open), diag.Replace(p.span(last), end)}
}

// lambda returns the start of a function, in the notation of some place.
func lambda(near source.Span, param string) string {
	return near.Dialect().Function(param, "")
}

// unusedName returns a name for a new parameter.
func (p *itemText) unusedName() string {
	used := map[string]bool{}
	for _, t := range p.tokens {
		used[t.Text] = true
	}
	name := "x"
	for used[name] {
		name += "'"
	}
	return name
}

// gap returns the span between two others.
func gap(left, right source.Span) source.Span {
	return source.Span{File: left.File, Start: left.End, End: right.Start}
}

// preview returns a span as it reads after some edits, with the long stretches
// that they leave alone cut short.
func preview(at source.Span, edits []diag.Edit) string {
	const stretch = 30
	cuts, from := []int32{at.End}, at.Start
	for _, edit := range edits {
		at.Start, at.End = min(at.Start, edit.Span.Start), max(at.End, edit.Span.End)
		cuts = append(cuts, edit.Span.Start)
	}
	slices.Sort(cuts)
	edits = slices.Clone(edits)
	for _, to := range cuts {
		if kept := []rune(at.File.Text[from:max(from, to)]); len(strings.Join(strings.Fields(string(kept)), " ")) > 2*stretch && len(kept) > stretch {
			head, tail := len(string(kept[:stretch/2])), len(string(kept[len(kept)-stretch/2:]))
			edits = append(edits, diag.Replace(at.File.Span(int(from)+head, int(to)-tail), "…"))
		}
		for from = max(from, to); ; {
			i := slices.IndexFunc(edits, func(edit diag.Edit) bool { return edit.Span.Start == from && edit.Span.End > from })
			if i < 0 {
				break
			}
			from = edits[i].Span.End
		}
	}
	return text.Excerpt(diag.Edited(at, edits), 4*stretch)
}

func quote(n ast.Node) string { return text.Excerpt(n.Where().Source(), 40) }

// parseCost is the steps that parsing a byte counts for.
const parseCost = 4

// edited returns an item after some edits, or nil if they overlap, or if it is
// then no longer one item that parses.
func (b *Blamer) edited(item ast.Item, edits []diag.Edit) ast.Item {
	if diag.Overlap(edits) {
		return nil
	}
	at := item.Where()
	if b.parser == nil {
		b.parser = syntax.NewParser()
	}
	b.parser.InScope = func(name string) bool { return b.value(name, item) != nil }
	b.probeSteps -= parseCost * int(at.End-at.Start)
	file := &source.File{Name: at.File.Name, Text: diag.Edited(at, edits) + "\n;;", Dialect: at.Dialect()}
	items, _ := b.parser.Parse(context.Background(), file, 0) // which never ends
	if len(items) != 1 {
		return nil
	}
	if _, isBroken := items[0].(*ast.Broken); isBroken {
		return nil
	}
	return items[0]
}

// try returns the probe of an item after some edits, or nil if it then has a
// conflict, or more than so many names that are not in scope.
func (b *Blamer) try(item ast.Item, edits []diag.Edit, unbound int) *probe {
	if b.probeSteps <= 0 {
		return nil
	}
	p := &probe{measured: true}
	if item = b.edited(item, edits); item == nil || !b.passes(item, p) || len(p.unbound) > unbound {
		return nil
	}
	return p
}
