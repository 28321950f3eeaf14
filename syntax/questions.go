package syntax

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file parses contexts and equations between types, as exams write them.

// ParseContext returns the context that starts at a byte offset of a file, or nil
// if a closed term starts there. A syntax error is a *diag.Diagnostic.
func (reader *Parser) ParseContext(ctx context.Context, file *source.File, offset int) (*ast.Context, error) {
	turnstile, found := reader.findTurnstile(file, offset)
	if !found {
		return nil, nil
	}
	written := &ast.Context{Span: file.Span(offset, int(turnstile.End))}
	if empty := strings.TrimSpace(file.Text[offset:turnstile.Start]); empty == "∅" || empty == "·" {
		return written, nil
	}
	err := reader.series(ctx, file.Span(offset, int(turnstile.Start)), "`|-`", func(p *parser) {
		written.Assumptions = append(written.Assumptions, p.assumption())
	})
	if err != nil {
		return nil, err
	}
	return written, nil
}

// ParseEquations returns the equations that are all of a file from a byte offset
// on. There is at least one. A syntax error is a *diag.Diagnostic.
func (reader *Parser) ParseEquations(ctx context.Context, file *source.File, offset int) (all []ast.Equation, err error) {
	at := file.Span(offset, max(offset, len(strings.TrimRight(file.Text, "; \t\n"))))
	err = reader.series(ctx, at, "the end", func(p *parser) { all = append(all, p.equation()) })
	if err == nil && all == nil {
		err = diag.Errorf(at, "expected an equation, such as `'a list ~ 'b`")
	}
	if err != nil {
		return nil, err
	}
	return all, nil
}

// findTurnstile returns the ⊢ or |- that ends a context. A term may have |- in it
// too, as `function |-1 -> 0` does, but only after a keyword or as a defined operator.
func (reader *Parser) findTurnstile(file *source.File, offset int) (at source.Span, found bool) {
	lexer := token.Lexer{Text: file.Text, At: offset, Dialect: file.Dialect, Defined: reader.InScope}
	isTerm, assumes := false, false
	for i, t := 0, lexer.Next(); t.Kind != token.End; i, t = i+1, lexer.Next() {
		rest := file.Text[t.Start:]
		switch {
		case strings.HasPrefix(rest, "⊢"):
			return file.Span(int(t.Start), int(t.End)), true
		case strings.HasPrefix(rest, "|-") && !isTerm:
			operator := rest[:len(rest)-len(strings.TrimLeft(rest, "!$%&*+-/<=>?@^|~.:"))]
			if assumes || i == 0 && operator != rest || reader.InScope == nil || !reader.InScope(operator) && operator == "|-" {
				return file.Span(int(t.Start), int(t.Start)+len("|-")), true
			}
		case t.Is(":") && i == 1:
			assumes = true
		case t.Kind == token.Keyword && !assumes:
			isTerm = true
		}
	}
	return source.Span{}, false
}

// series parses all of a span as entries between commas or semicolons. There may
// be braces around them, as around a set.
func (reader *Parser) series(ctx context.Context, at source.Span, end string, entry func(*parser)) (err error) {
	defer work.Recover(&err)
	p := reader.p
	defer p.forget()
	part := &source.File{Text: at.File.Text[:at.End], Dialect: at.File.Dialect}
	tokens := reader.start(ctx, part, int(at.Start), false)
	tokens[len(tokens)-1] = token.Token{Start: at.End, End: at.End}
	p.Start(at.File, withPlainQuantifiers(tokens, part.Text))
	problem := diag.Catch(func() {
		open := p.Peek()
		braced := p.Accept("{")
		ended := func() bool { return p.Peek().Kind == token.End || braced && p.Peek().Is("}") }
		for !ended() {
			if entry(p); !p.Accept(",") && !p.Accept(";") && !ended() {
				panic(p.Expected("`,` or " + end))
			}
		}
		if braced {
			p.Close(open, "}")
		}
		p.expectEnd()
	})
	if problem != nil {
		return problem
	}
	return nil
}

// withPlainQuantifiers turns the tokens of `∀a, b.` into those of `forall a b.`.
func withPlainQuantifiers(tokens []token.Token, text string) []token.Token {
	plain, inQuantifier := tokens[:0], false
	for _, t := range tokens {
		if text[t.Start:t.End] == "∀" {
			t.Kind, t.Text = token.Lower, "forall"
		}
		inQuantifier = t.Text == "forall" || inQuantifier && (isTypeParam(&t) || t.Is(","))
		if !inQuantifier || !t.Is(",") {
			plain = append(plain, t)
		}
	}
	return plain
}

// assumption parses `x : T` or `(+) : T`.
func (p *parser) assumption() (a ast.Assumption) {
	switch t := p.Peek(); {
	case t.Is("(") && isOperatorName(p.Ahead(1)) && p.Ahead(2).Is(")"):
		p.Next()
		a.Name = p.name()
		p.Next()
	case isLower(t) && !isQualified(t), isOperatorName(t):
		a.Name = p.name()
	default:
		panic(p.Expected("a variable").Hint("a context gives each variable a type, as in `f : 'a -> 'b, x : 'a |- f x`"))
	}
	if p.Peek().Is("::") {
		panic(p.Expected("`:`").Hint("one colon gives a type, and two make a list"))
	}
	p.Expect(":")
	a.Type = p.typ()
	return a
}

// equalitySigns are the ways in which courses write an equation between types.
var equalitySigns = []string{"~", "=", "==", "=?", "∼", "≐", "≡", "≟"}

func (p *parser) equation() ast.Equation {
	first := p.Peek()
	left := p.typ()
	if !slices.Contains(equalitySigns, p.Span(p.Peek()).Source()) {
		panic(p.Expected("`~` or `=`"))
	}
	p.Next()
	right := p.typ()
	return ast.Equation{Span: p.From(first), Left: left, Right: right}
}
