// Package syntax parses Poly, in both of its notations, to the tree of
// internal/base/tree/ast. Where the two notations disagree, the file's dialect
// decides.
//
// Parsing has four steps. First the lexer makes tokens. Then layout.go matches
// their brackets, and words.go finds the words, such as `for`, that are keywords
// only in some positions. Then cut.go cuts the tokens into items, so that a syntax
// error spoils only one item. Last, each item is parsed. Declarations, modules,
// loops and handlers have participle grammars. The other expressions (start at
// expr.go), the patterns and the types are parsed by recursive descent, with
// precedence climbing for the operators. On the way, portable.go notes what OCaml
// would refuse.
package syntax

import (
	"context"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/grammar"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

const (
	maxNesting   = 20_000  // brackets, lets, lambdas and the like inside each other
	moduleWeight = 20      // how many of those a module inside another counts for
	maxChain     = 250_000 // the depth of a tree, counting operators and list elements
)

// A Parser parses any number of files, one at a time.
type Parser struct {
	// InScope, if set, reports whether a value was defined before the text. It
	// decides whether `open` is a variable, and whether `+-` is one operator.
	InScope func(name string) bool

	p *parser
}

// A parser holds the state of one parse. Its Cursor is over the tokens of the
// current item.
type parser struct {
	grammar.Cursor
	grammars
	dialect *dialect.Dialect
	meter   work.Meter
	layout  *layout
	scope   scope
	stops   stops

	parentheses map[int32]parenthesis // by the offset of the (

	statement int  // the index of the token that starts the latest assignment
	comparing bool // p.x<-1 is being read as a comparison
	refused   bool // the item has a feature that Poly lacks
	inModule  bool // the item is inside a struct or a sig
	errors    int  // how many items have been broken

	warnings []*diag.Diagnostic
	polytype *token.Token // where OCaml too allows a quantifier: after the latest `let name :`
	callee   *token.Token // the start of the application that was begun last
	lastCall *token.Token // the start of the latest one that has ended, and had arguments
}

// stops says which separators belong to an enclosing list, record or tuple, and so
// end an expression that would otherwise take them. In `[a; b]` the `;` ends a,
// and does not make a sequence. Bracketed is set directly inside round brackets,
// where a comma ends a \ lambda.
type stops struct{ semicolon, comma, bracketed bool }

// NewParser returns a parser.
func NewParser() *Parser {
	p := &parser{}
	p.Nouns, p.MaxDepth, p.grammars = nouns, maxNesting, p.newGrammars()
	return &Parser{p: p}
}

// Parse returns the items of a file, from a byte offset on. An item with a
// syntax error comes back as an *ast.Broken; the only error is the end of ctx.
func (parser *Parser) Parse(ctx context.Context, file *source.File, offset int) ([]ast.Item, error) {
	return parser.parse(ctx, file, offset, false)
}

// ParseInterface is Parse for a .mli file, whose items are specifications.
func (parser *Parser) ParseInterface(ctx context.Context, file *source.File) ([]ast.Item, error) {
	return parser.parse(ctx, file, 0, true)
}

// ParseType returns the type that is all of a file from a byte offset on. A
// syntax error is a *diag.Diagnostic.
func (parser *Parser) ParseType(ctx context.Context, file *source.File, offset int) (written ast.Type, err error) {
	defer work.Recover(&err)
	p := parser.p
	defer p.forget()
	tokens := parser.start(ctx, file, offset, false)
	end := int32(len(strings.TrimRight(file.Text, " \t\n")))
	tokens[len(tokens)-1] = token.Token{Start: end, End: end}
	if len(tokens) == 1 {
		return nil, diag.Errorf(file.Span(offset, offset), "expected a type")
	}
	p.Start(file, tokens)
	problem := diag.Catch(func() {
		written = p.typ()
		p.Accept(";;")
		p.expectEnd()
	})
	if problem != nil {
		return nil, p.improve(problem)
	}
	return written, nil
}

func (parser *Parser) parse(ctx context.Context, file *source.File, offset int, signature bool) (items []ast.Item, err error) {
	defer work.Recover(&err)
	p := parser.p
	defer p.forget()
	items = p.items(parser.start(ctx, file, offset, signature), signature)
	for i, item := range items {
		items[i] = p.withinLimit(item)
	}
	return items, nil
}

// start gets ready for a text, and returns its tokens and an End token.
func (parser *Parser) start(ctx context.Context, file *source.File, offset int, signature bool) []token.Token {
	p := parser.p
	p.Start(file, nil)
	p.dialect = file.Dialect.OrPoly()
	p.meter, p.scope, p.refused, p.inModule = work.NewMeter(ctx), scope{}, false, false
	p.errors, p.warnings = 0, nil
	if !file.Library {
		p.scope.earlier = parser.InScope
	}
	tokens := p.lex(offset)
	p.layout = newLayout(file, signature, p.scope.earlier)
	p.layout.tokens = tokens[:0]
	p.layout.addAll(tokens)
	return p.layout.finish()
}

// forget drops the tokens, which take much memory, when a parse ends.
func (p *parser) forget() {
	p.Start(nil, nil)
	p.layout, p.parentheses, p.polytype, p.callee, p.lastCall = nil, nil, nil, nil, nil
}

func (p *parser) lex(offset int) []token.Token {
	tokens := make([]token.Token, 0, min((len(p.File.Text)-offset)*2/5, 1<<20)+8)
	lexer := token.Lexer{Text: p.File.Text, At: offset, Dialect: p.dialect, Defined: p.scope.earlier}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		p.meter.Step()
		if p.dialect.Portable {
			p.checkSpelling(offset, &t)
			offset = int(t.End)
		}
		if t.Kind != token.Comment {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// Tokens is TokensIn for Poly or for OCaml.
func Tokens(text string, ocaml bool) []token.Token { return TokensIn(text, dialect.Of(ocaml)) }

// TokensIn returns the tokens and comments of a text, for colouring. Words such as
// `for` and `module` have the kind Keyword where they are keywords. It cannot know
// which operators are defined, so it takes <-- and the like for operators, and not
// for the start of a comment.
func TokensIn(text string, d *dialect.Dialect) []token.Token {
	var all, code []token.Token
	var indexes []int // where each of code stands in all
	lexer := token.Lexer{Text: text, Dialect: d, Defined: func(string) bool { return true }}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		if t.Kind != token.Comment {
			code, indexes = append(code, t), append(indexes, len(all))
		}
		all = append(all, t)
	}
	l := newLayout(&source.File{Dialect: d}, false, nil)
	l.words.findBinders(code)
	for i, t := range code {
		all[indexes[i]].Kind = l.add(t, code[i+1:]).Kind
	}
	return all
}
