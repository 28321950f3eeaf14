// Package grammar joins a hand-written lexer to participle, for the parsers of
// Poly and MIL. Forms that start with a keyword are declared in participle's
// struct tags. Operators and brackets are parsed by ordinary functions, which move
// a Cursor. Each of the two kinds can call the other.
//
// Nothing backtracks. The first error panics with a *diag.Diagnostic, worded for
// users, and the parser catches it with diag.Catch.
package grammar

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"poly/internal/base/limit/work"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// A Cursor is a position in the tokens of one item.
type Cursor struct {
	File   *source.File
	Tokens []token.Token // ends with an End token
	// Nouns says how messages name each production, by its lower-case name.
	Nouns map[string]string
	// MaxDepth bounds the sum of the weights given to Enter.
	MaxDepth int
	// Meter, if it is set, counts the work of Start.
	Meter *work.Meter
	// Wanted is what the latest error expected, as its message words it.
	Wanted string

	at    int // the index of the next token
	depth int

	// Participle needs its own copy of the tokens. One buffer is reused for every
	// item that needs it, which saves most of participle's allocation.
	lex    *lexer.PeekingLexer // at or before the cursor; nil until there is a form
	blank  *lexer.PeekingLexer // a lexer at the start of buffer
	buffer []lexer.Token
}

// Start moves the cursor to the first of some tokens.
func (c *Cursor) Start(file *source.File, tokens []token.Token) {
	c.File, c.Tokens, c.at, c.depth, c.lex = file, tokens, 0, 0, nil
}

// Aside runs parse on other tokens, at the present depth, and then puts the
// cursor back.
func (c *Cursor) Aside(tokens []token.Token, parse func()) {
	outer := *c
	c.Tokens, c.at, c.lex, c.blank, c.buffer = tokens, 0, nil, nil, nil
	defer func() { *c = outer }()
	parse()
}

// catchUp brings participle's lexer to the cursor.
func (c *Cursor) catchUp() {
	if c.lex == nil {
		if len(c.Tokens) > len(c.buffer) {
			size := len(c.Tokens) + min(len(c.Tokens), 1000)
			c.blank, _ = lexer.Upgrade(&blanks{size, c.Meter}) // blanks never fails
			c.buffer = c.blank.Range(0, lexer.RawCursor(size))
		}
		for i, t := range c.Tokens {
			c.buffer[i].Type, c.buffer[i].Value = lexer.TokenType(t.Kind), t.Text
		}
		c.buffer[len(c.Tokens)-1].Type = lexer.EOF
		c.lex = new(*c.blank)
	}
	if c.lex.Cursor() > c.at {
		*c.lex = *c.blank
	}
	c.lex.FastForward(lexer.RawCursor(c.at - 1))
}

// blanks is a lexer that gives a fixed number of empty tokens. Participle has no
// other way to make a buffer of a given size.
type blanks struct {
	left  int
	meter *work.Meter
}

func (b *blanks) Next() (lexer.Token, error) {
	if b.meter != nil {
		b.meter.Step()
	}
	if b.left--; b.left < 0 {
		return lexer.Token{Type: lexer.EOF}, nil
	}
	return lexer.Token{}, nil
}

// definition tells participle the names of the token kinds. The tokens
// themselves come from Start.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Keyword": lexer.TokenType(token.Keyword)}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("grammar: tokens come from Cursor.Start")
}

// Build returns the parser for the forms that G lists.
func Build[G any](rules ...participle.Option) *participle.Parser[G] {
	return participle.MustBuild[G](append(rules, participle.Lexer(definition{}), participle.UseLookahead(0))...)
}

// Rule makes parse the production for the interface type T. It is tried only
// if starts accepts the next token.
func Rule[T any](c *Cursor, starts func(*token.Token) bool, parse func() T) participle.Option {
	return participle.ParseTypeWith(func(lex *lexer.PeekingLexer) (result T, err error) {
		outer := c.lex
		c.lex, c.at = lex, lex.Cursor()
		err = participle.NextMatch
		if starts(c.Peek()) {
			result, err = parse(), nil
			c.catchUp()
		}
		c.lex = outer
		return result, err
	})
}

// Form parses the production F of a grammar at the cursor.
func Form[F, G any](c *Cursor, grammar *participle.Parser[G]) *F {
	parser, err := participle.ParserForProduction[F](grammar)
	if err != nil {
		panic(err)
	}
	c.catchUp()
	form, err := parser.ParseFromLexer(c.lex, participle.AllowTrailing(true))
	c.at = c.lex.Cursor()
	if err != nil {
		panic(c.Expected(c.wanted(err)))
	}
	return form
}

// wanted says, in the user's terms, what participle expected. Participle's error
// gives that as EBNF, so this takes the first item of it.
func (c *Cursor) wanted(err error) string {
	message := err.Error()
	at := strings.LastIndex(message, " (expected ")
	if at < 0 {
		return ""
	}
	first := strings.TrimLeft(message[at+len(" (expected "):], "(")
	if quoted, err := strconv.QuotedPrefix(first); err == nil {
		literal, _ := strconv.Unquote(quoted)
		return "`" + literal + "`"
	}
	return c.Nouns[strings.ToLower(first[:strings.IndexAny(first, " )+*?")])]
}

// Peek returns the next token.
func (c *Cursor) Peek() *token.Token { return &c.Tokens[c.at] }

// Ahead returns the token n positions after the next; n may be negative. Outside
// the item it returns the first or the last token.
func (c *Cursor) Ahead(n int) *token.Token {
	return &c.Tokens[max(0, min(c.at+n, len(c.Tokens)-1))]
}

// Index returns the number of tokens consumed.
func (c *Cursor) Index() int { return c.at }

// Seek moves the cursor to the token with that index.
func (c *Cursor) Seek(index int) { c.at = index }

// Next consumes a token.
func (c *Cursor) Next() *token.Token {
	t := c.Peek()
	if t.Kind != token.End {
		c.at++
	}
	return t
}

// Accept consumes the given keyword, operator or symbol if it is next.
func (c *Cursor) Accept(text string) bool {
	found := c.Peek().Is(text)
	if found {
		c.at++
	}
	return found
}

// Expect consumes the given keyword, operator or symbol, which must be next.
func (c *Cursor) Expect(text string) {
	if !c.Accept(text) {
		panic(c.Expected("`" + text + "`"))
	}
}

// Close consumes the partner of an opening bracket.
func (c *Cursor) Close(open *token.Token, closer string) {
	if !c.Accept(closer) {
		panic(c.Expected("`"+closer+"`").Also(c.Span(open), "this `%s` is not closed", c.Span(open).Source()))
	}
}

// Span returns the span of a token.
func (c *Cursor) Span(t *token.Token) source.Span {
	return source.Span{File: c.File, Start: t.Start, End: t.End}
}

// From returns the span from a token to the last one consumed.
func (c *Cursor) From(first *token.Token) source.Span { return c.Span(first).To(c.Span(c.Ahead(-1))) }

// Expected returns the error for a next token that is not what was wanted.
func (c *Cursor) Expected(wanted string) *diag.Diagnostic {
	t := c.Peek()
	c.Wanted = wanted
	at := c.Span(t)
	found := "`" + text.Excerpt(at.Source(), 30) + "`"
	switch {
	case t.Kind == token.End:
		return diag.Errorf(at, "expected %s after `%s`", wanted, text.Excerpt(c.Span(c.Ahead(-1)).Source(), 30))
	case wanted == "":
		return diag.Errorf(at, "%s cannot come here", found)
	}
	return diag.Errorf(at, "expected %s, found %s", wanted, found)
}

// Enter counts a level of nesting, because Go cannot recover from running out
// of stack. Leave undoes it.
func (c *Cursor) Enter(weight int) {
	if c.depth += weight; c.depth > c.MaxDepth {
		panic(diag.Errorf(c.Span(c.Peek()), "this is nested too deeply: the limit is %d levels", c.MaxDepth/weight))
	}
}

// Leave ends a level of nesting.
func (c *Cursor) Leave(weight int) { c.depth -= weight }

// Unquote returns the text of a character or string token.
func (c *Cursor) Unquote(t *token.Token) string {
	s, err := text.Unquote(t.Text, c.Span(t).Dialect().LenientLiterals)
	if err != nil {
		panic(diag.Errorf(c.Span(t), "%v", err))
	}
	if t.Kind == token.Char && len([]rune(s)) != 1 {
		panic(diag.Errorf(c.Span(t), "single quotes hold exactly one character"))
	}
	return s
}

// LexicalError returns the error of the first token that the lexer could not
// read, or nil.
func (c *Cursor) LexicalError() *diag.Diagnostic {
	for i := range c.Tokens {
		switch t := &c.Tokens[i]; t.Kind {
		case token.Invalid:
			return diag.Errorf(c.Span(t), "%s", t.Text)
		case token.Unclosed:
			what, size := "comment", 2
			if t.IsString() {
				what, size = "string", strings.IndexAny(t.Text, `"|`)+1
			} else if t.Text[0] == '[' {
				what = "attribute"
			}
			d := diag.Errorf(c.File.Span(int(t.Start), int(t.Start)+size), "this %s is never closed", what)
			d.Label = "it opens here"
			return d
		}
	}
	return nil
}
