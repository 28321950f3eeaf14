package syntax

import (
	"context"
	"hash/maphash"
	"maps"
	"reflect"
	"slices"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses a text again after an edit. An edit can change how distant
// text is read, so all of it is lexed and laid out. But the tree of an item
// depends only on its own tokens and the items before it, so the trees are kept
// up to the first item whose tokens differ. Those after it are parsed afresh,
// which is as quick as moving their spans would be.

// A Memo holds the trees of the last text of one source.File. The zero Memo is empty.
type Memo struct {
	Interface bool // the file is a .mli

	entries []memoEntry
}

// A memoEntry is a parsed item, and the parser's scope after it.
type memoEntry struct {
	fingerprint
	item     ast.Item
	warnings []*diag.Diagnostic
	broken   bool
	scope    *scope
}

// A fingerprint is a hash of an item's text and of the marks on its tokens. Items
// with the same fingerprint parse to the same tree.
type fingerprint struct {
	start        int32
	text, layout uint64
}

var seed = maphash.MakeSeed()

// Reparse is Parse for a file whose text has changed since the last call with
// this memo. The unchanged items that it starts with are the same nodes as then.
func (parser *Parser) Reparse(ctx context.Context, file *source.File, memo *Memo) (items []ast.Item, err error) {
	defer work.Recover(&err)
	p := parser.p
	defer p.forget()
	tokens := parser.start(ctx, file, 0, memo.Interface)
	extents := cut(tokens[:len(tokens)-1], p.layout.explicit)
	latest := new(p.scope)
	for i, extent := range extents {
		own := tokens[extent.start:extent.end]
		if extent.afterCut {
			own = tokens[extent.start-1 : extent.end]
		}
		t := memoEntry{fingerprint: p.fingerprint(own), scope: latest}
		isKnown := i < len(memo.entries) && memo.entries[i].fingerprint == t.fingerprint
		if !isKnown || memo.entries[i].broken {
			p.parseEntry(&t, tokens, extent, memo.Interface)
			// The same tokens may be on other lines, which a message may name.
			if !isKnown || !reflect.DeepEqual(t.item, memo.entries[i].item) {
				memo.entries = append(slices.Delete(memo.entries, i, len(memo.entries)), t)
			}
		}
		if t = memo.entries[i]; t.scope != latest {
			latest, p.scope = t.scope, t.scope.clone()
		}
		p.warnings = append(p.warnings, t.warnings...)
		p.checkEnd(&tokens[extent.end-1], &tokens[extent.end])
		if t.item != nil {
			items = append(items, t.item)
		}
	}
	memo.entries = slices.Delete(memo.entries, len(extents), len(memo.entries))
	return items, nil
}

// parseEntry parses the item of an entry. It replaces the entry's scope, which is
// the one before the item, by the one after it.
func (p *parser) parseEntry(t *memoEntry, tokens []token.Token, extent extent, signature bool) {
	errors, warnings := p.errors, p.warnings
	p.warnings = nil
	if t.item = p.itemAt(tokens, extent, signature); t.item != nil {
		t.item = p.withinLimit(t.item)
	}
	t.broken, t.warnings, p.warnings = p.errors > errors, p.warnings, warnings
	if len(p.scope.names) != len(t.scope.names) || len(p.scope.members) != len(t.scope.members) {
		t.scope = new(p.scope.clone())
	}
}

func (s *scope) clone() scope { return scope{slices.Clone(s.names), maps.Clone(s.members), s.earlier} }

func (p *parser) fingerprint(tokens []token.Token) fingerprint {
	var layout uint64
	start, end := tokens[0].Start, tokens[0].End
	mix := func(n uint64, flags ...bool) {
		for _, flag := range flags {
			n <<= 1
			if flag {
				n++
			}
		}
		layout = (layout<<23 | layout>>41 ^ n) * 0x9E3779B97F4A7C15
	}
	mix(0, p.layout.explicit)
	for bodies := [][]token.Token{tokens}; len(bodies) > 0; bodies = bodies[1:] {
		for i := range bodies[0] {
			t := &bodies[0][i]
			end = max(end, t.End)
			mix(uint64(len(t.Text))<<24|uint64(t.Indent)<<8|uint64(t.Kind),
				t.NewLine, t.Unindented, t.Declares, t.Kind == token.Symbol && p.layout.semiLists[t.Start])
			if t.Kind == token.Keyword && p.layout.bodies[t.Start] != nil {
				bodies = append(bodies, p.layout.bodies[t.Start])
			}
		}
	}
	return fingerprint{start, maphash.String(seed, p.File.Text[start:end]), layout}
}
