package ide

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// This file makes sense of the item that is being typed. It puts a made-up name
// at the cursor, closes whatever is still open, and sees what inference says
// of that name.

// unfinishedItem returns the item in which a word is being typed, and the scope
// before that. A local let that has no `in` yet looks like an item of its own,
// so this goes back to one that is not indented.
func (d *Document) unfinishedItem(word source.Span) (*typed.Scope, source.Span) {
	last := d.partBefore(int(word.Start))
	if last == nil {
		return d.start.Scope(), d.span(0, int(word.End))
	}
	first := last
	for d.file.Line(first.written.Start).Start < first.written.Start && first != d.parts[0] {
		first = d.partBefore(int(first.written.Start) - 1)
	}
	return first.before.Scope(), d.span(int(first.written.Start), int(max(last.written.End, word.End)))
}

// contextAt finds the context of a word in an item. The present scope must be the
// one before that item.
func (d *Document) contextAt(ctx context.Context, item, span source.Span, w word) (cursorContext, error) {
	at := cursorContext{scope: d.env().Snapshot().Scope(), standIn: w.prefix + "x'cursor"}
	if w.afterDot && w.module == "" {
		at.space = typed.FieldSpace
	}
	head, separator := d.file.Text[:span.Start]+at.standIn, d.separator()
	tail := strings.TrimLeftFunc(d.file.Text[span.End:item.End], token.IsNameRune)
	// The rest of the item says more about the type, if with it the item is whole.
	for i, ending := range []string{tail, closing(head[item.Start:], d.dialect()), tail} {
		file := d.session.File(d.options.Name, head+ending+separator)
		items, err := d.parseFrom(ctx, file, int(item.Start))
		if err != nil {
			return at, err
		}
		if i == 0 && len(items) > 1 {
			continue
		}
		if found, err := d.findName(ctx, items, file.Span(int(span.Start), len(head)), &at); found || err != nil {
			if at.space == typed.FieldSpace {
				at.needs = variableType(at.scope, w.record)
			}
			return at, err
		}
	}
	at.in = findModule(d.env(), w.module, d.dialect())
	return at, nil
}

func (d *Document) parseFrom(ctx context.Context, file *source.File, offset int) ([]ast.Item, error) {
	if !d.memo.Interface {
		return d.session.Parser().Parse(ctx, file, offset)
	}
	items, err := d.session.Parser().ParseInterface(ctx, file)
	return asSignature(file, items), err
}

// separator returns a `;;` to add to a part of the text, if the whole text has
// one. A `;;` anywhere means that indentation does not end items, and the part
// must be read in the same way as the whole.
func (d *Document) separator() string {
	for t := range d.tokens(0, d.end()) {
		if t.Is(";;") {
			return "\n;;"
		}
	}
	return ""
}

// findName infers items up to the one that holds the made-up name.
func (d *Document) findName(ctx context.Context, items []ast.Item, name source.Span, at *cursorContext) (found bool, err error) {
	defer d.env().Restore(d.env().Snapshot())
	for _, trial := range partsOf(items) {
		if trial.written.Start > name.Start {
			break
		}
		if err := d.check(ctx, trial, nil, true); err != nil {
			return false, err
		}
		if at.call == nil {
			at.call = trial.callAround(name)
		}
		slices.Reverse(trial.references) // the last are from going on past errors
		index := slices.IndexFunc(trial.references, func(r typed.Reference) bool { return r.Use == name })
		if index < 0 {
			continue
		}
		r := trial.references[index]
		at.space, at.in, at.binds = r.Space, r.In, r.Def == r.Use
		if r.Scope != nil {
			at.scope = r.Scope
		}
		if at.space == typed.ValueSpace && !at.binds {
			at.needs = trial.typeAt(name)
		}
		return true, nil
	}
	return false, nil
}

// variableType returns the type of a variable in a scope, or nil.
func variableType(scope *typed.Scope, name string) types.Type {
	for s := range scope.All() {
		if s.Space == typed.ValueSpace && s.Name == name && s.Binding != nil {
			return s.Binding.Scheme.Type
		}
	}
	return nil
}

// typeAt returns the type of the smallest expression that covers a span, or nil.
func (p *part) typeAt(span source.Span) types.Type {
	at, ok := phraseAt(p.written, span)
	if define := p.defineAt(span); ok && define != nil {
		if node := typedAt(define, at.Node); node != nil {
			return node.Info().Type
		}
	}
	return nil
}

// endings lists, for a word that starts a phrase, the parts that must follow it,
// in reverse order.
var endings = map[string][]string{
	"(": {")"}, "[": {"]"}, "[|": {"|]"}, "{": {"}"}, "begin": {"end"}, "struct": {"end"}, "sig": {"end"},
	"let": {"in _", "= _"}, "if": {"then _"}, "fun": {arrow}, `\`: {arrow}, "|": {arrow}, "function": {arrow},
	"match": {arrow, "with _"}, "try": {arrow, "with _"}, "handle": {"with { return x -> x }"},
	"for": {"done", "do _", "to _", "= _"}, "while": {"done", "do _"}, "module": {"= struct end"},
}

const arrow = "-> _"

// closing returns the text that would finish every phrase that a text leaves open.
func closing(text string, d *dialect.Dialect) string {
	var awaited []string
	afterOperand := true
	for _, t := range syntax.TokensIn(text, d) {
		if t.Kind < token.Keyword || t.Kind > token.Symbol {
			afterOperand = afterOperand || t.Kind != token.Comment
			continue
		}
		word := strings.TrimPrefix(t.Text, "down")
		closes := slices.Contains([]string{")", "]", "|]", "}", "end", "done"}, word)
		top, match := len(awaited)-1, len(awaited)-1
		for match >= 0 && !strings.HasPrefix(awaited[match]+" ", word+" ") {
			match--
		}
		switch {
		case match >= 0 && (match == top || closes || word == "in"):
			awaited = awaited[:match]
		case word == "let" && afterOperand: // it starts an item, and needs no `in`
			awaited = append(awaited, "= _")
		case word == "module" && !afterOperand: // it follows `let` or `with`
		case word == "|" && top >= 0 && awaited[top] == arrow:
		default:
			awaited = append(awaited, endings[word]...)
		}
		afterOperand = closes || slices.Contains([]string{"struct", ";;", "_", "true", "false", "True", "False"}, word)
	}
	slices.Reverse(awaited)
	return " " + strings.Join(awaited, " ")
}
