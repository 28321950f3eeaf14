// Package syntax parses Poly, in both of its notations, to the tree of
// internal/tree/ast.
//
// Parsing has three steps. The lexer makes tokens; layout.go cuts them into
// items, so that one syntax error spoils one item; and each item is parsed by
// the participle grammar in forms.go and decl.go, with precedence climbing for
// the operators of expressions, patterns and types.
package syntax

import (
	"context"
	"runtime"
	"sync"

	"github.com/alecthomas/participle/v2"

	"poly/internal/limit/work"
	"poly/internal/text/diag"
	"poly/internal/text/grammar"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
)

const (
	maxNesting = 20_000  // brackets, lets, lambdas and the like inside each other
	maxChain   = 250_000 // the depth of a tree, counting operators and list elements

	itemsPerWorker = 2000 // fewer do not pay for building another parser
)

// A Parser parses any number of files, one at a time.
type Parser struct{ p *parser }

type parser struct {
	grammar.Cursor
	forms     *participle.Parser[forms]
	meter     work.Meter
	stops     stops
	semiLists map[int32]bool // offsets of the [ of lists that hold a ;
}

// stops says which separators belong to an enclosing list, record or tuple,
// and so end an expression that would otherwise take them.
type stops struct{ semicolon, comma, bracketed bool }

// NewParser returns a parser.
func NewParser() *Parser {
	p := &parser{}
	p.Nouns, p.MaxDepth = nouns, maxNesting
	p.forms = grammar.Build[forms](p.rules()...)
	return &Parser{p}
}

// Parse returns the items of a file, from a byte offset on. An item with a
// syntax error comes back as an *ast.Broken; the only error is the end of ctx.
func (parser *Parser) Parse(ctx context.Context, file *source.File, offset int) (items []ast.Item, err error) {
	defer work.Recover(&err)
	p := parser.p
	p.meter = work.NewMeter(ctx)
	text := layOut(p.lex(file.Text, offset), file.Library)
	items = make([]ast.Item, len(text.items))
	workers := min(runtime.GOMAXPROCS(0), len(items)/itemsPerWorker)
	if workers < 2 {
		p.items(file, text, items, 0, 1)
		return items, nil
	}
	var running sync.WaitGroup
	panics := make(chan func(), workers) // each raises again what stopped a worker
	for i := range workers {
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics <- func() { panic(cause) }
				}
			}()
			worker := NewParser().p
			worker.meter = work.NewMeter(ctx)
			worker.items(file, text, items, i, workers)
		})
	}
	if running.Wait(); len(panics) > 0 {
		(<-panics)()
	}
	return items, nil
}

// items parses every so many items of a text, from the first on. Items do not
// depend on each other, so several parsers can share a large file.
func (p *parser) items(file *source.File, text *layout, items []ast.Item, first, stride int) {
	p.semiLists = text.semiLists
	var tokens []token.Token
	for i := first; i < len(items); i += stride {
		extent := text.items[i]
		last := text.tokens[extent.end-1].End
		tokens = append(tokens[:0], text.tokens[extent.start:extent.end]...)
		tokens = append(tokens, token.Token{Kind: token.End, Start: last, End: last})
		p.Start(file, tokens)
		item := p.item()
		if eval, ok := item.(*ast.Eval); ok && extent.cut != nil {
			eval.Cut = p.Span(extent.cut)
		}
		items[i] = item
	}
}

func (p *parser) lex(text string, offset int) []token.Token {
	tokens := make([]token.Token, 0, min(len(text)/2, 1<<20))
	lexer := token.Lexer{Text: text, At: offset}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		p.meter.Step()
		if t.Kind != token.Comment {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// item parses all the tokens at the cursor as one item.
func (p *parser) item() (item ast.Item) {
	whole := p.Span(&p.Tokens[0]).To(p.Span(&p.Tokens[len(p.Tokens)-1]))
	problem := p.LexicalError()
	if problem == nil {
		problem = diag.Catch(func() {
			p.stops = stops{}
			item = p.declarationOrExpr()
			if p.Accept(";"); p.Peek().Kind != token.End {
				panic(p.Expected(""))
			}
		})
		if problem != nil {
			problem = p.improve(problem)
		} else if len(p.Tokens) > maxChain && tooDeep(ast.Expressions(item), maxChain) {
			problem = diag.Errorf(whole, "this is too long: the limit is %d operators or list elements in a chain", maxChain)
		}
	}
	if problem != nil {
		return &ast.Broken{Span: whole, Error: problem, Names: p.definedNames()}
	}
	return item
}

// tooDeep guards the later passes, which recurse down the tree. A list becomes
// a chain of conses, so each element lies deeper than the one before.
func tooDeep(siblings []ast.Expr, room int) bool {
	for i, e := range siblings {
		if i >= room || tooDeep(ast.Children(e), room-max(i, 1)) {
			return true
		}
	}
	return false
}
