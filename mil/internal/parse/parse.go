// Package parse reads MIL text. It also resolves names and checks kinds, because
// the tree that it builds cannot express a name that is not in scope: there a
// variable is a pointer to its binder.
package parse

import (
	"context"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/grammar"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
)

// Lowering nests more deeply than its source, so these limits are well above
// Poly's. A keyword form takes more of Go's stack than a bracket.
const (
	maxDepth   = 600_000
	formWeight = 4
)

type parser struct {
	grammar.Cursor
	forms *participle.Parser[forms]
	meter work.Meter
	Setting
}

// A file is a program as written.
type file struct {
	layers     *layersForm
	types      []*dataForm
	exceptions []*exceptionForm
	operations []*operationForm
	defs       []*defForm
}

// Program returns the program in a file, with one error for each definition
// whose names or kinds are wrong. A syntax error ends the reading.
func Program(ctx context.Context, text *source.File) (*ir.Program, []*diag.Diagnostic, error) {
	in, found, err := Read(ctx, text.Whole(), Setting{})
	if in == nil {
		return nil, found, err
	}
	if in.Main == nil {
		found = append(found, diag.Errorf(text.Span(0, 0), "Program: `main` is not defined").
			Hint("`poly check` takes a file with no `main`, and so does `:load` after `:set mil`"))
	}
	return in.Program, found, nil
}

// Read is Program for one input of a session, which needs no main.
func Read(ctx context.Context, text source.Span, setting Setting) (in *Input, found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	p := newParser(ctx, text, setting)
	var written *file
	problem := p.LexicalError()
	if problem == nil {
		problem = diag.Catch(func() { written = p.file() })
	}
	if problem != nil {
		problem.Message = strings.Replace(problem.Message, "found ``", "found nothing more", 1) // a `;` that was left out has no text
		return nil, []*diag.Diagnostic{problem}, nil
	}
	in, found = resolve(written, text.File, p.Setting, &p.meter)
	return in, found, nil
}

// scan returns the tokens of a text, and notes whether it has `layers`.
func (p *parser) scan(text source.Span) (tokens []token.Token) {
	lexer := Lexer{Text: text.File.Text[:text.End], Layered: p.Layered, at: int(text.Start)}
	for len(tokens) == 0 || tokens[len(tokens)-1].Kind != token.End {
		p.meter.Step()
		t := lexer.Next()
		if t.Kind == token.Comment {
			continue
		}
		tokens = append(tokens, t)
		if n := len(tokens); !p.Layered && n > 1 && tokens[n-2].Text == "layers" && !t.Is(":") &&
			(n == 2 || p.Prompt && tokens[n-3].Is(";")) && !p.Earlier.hasValue("layers") {
			p.Layered = true
			return p.scan(text) // there are more keywords now
		}
	}
	if last := len(tokens) - 1; last > 0 {
		tokens[last].Start, tokens[last].End = tokens[last-1].End, tokens[last-1].End
	}
	return tokens
}

func newParser(ctx context.Context, text source.Span, setting Setting) *parser {
	p := &parser{Setting: setting, meter: work.NewMeter(ctx)}
	p.Nouns, p.MaxDepth, p.Meter = nouns, maxDepth, &p.meter
	tokens := p.scan(text)
	if p.Prompt {
		tokens = withSemicolons(text.File.Text, tokens)
	}
	p.Start(text.File, tokens)

	c := &p.Cursor
	kind := func(k token.Kind) func(*token.Token) bool {
		return func(t *token.Token) bool { return t.Kind == k }
	}
	p.forms = grammar.Build[forms](
		grammar.Rule(c, startsExpr, p.expr),
		grammar.Rule(c, func(t *token.Token) bool { return p.startsAtomType(t) || t.Is("forall") }, p.typ),
		grammar.Rule(c, p.startsAtomType, func() atomType { return p.atomType() }),
		grammar.Rule(c, isVariable, func() lower { return p.name() }),
		grammar.Rule(c, kind(token.Upper), func() upper { return p.name() }),
		grammar.Rule(c, kind(token.String), func() quoted { return name{p.Span(p.Peek()), p.Unquote(p.Next())} }),
		grammar.Rule(c, isLiteral, func() literal { return p.literal() }),
	)
	return p
}

func form[F any](p *parser) *F { return grammar.Form[F](&p.Cursor, p.forms) }

func (p *parser) file() *file {
	f := &file{}
	for t := p.Peek(); t.Kind != token.End; t = p.Peek() {
		declares := p.Layered && !p.Ahead(1).Is(":")
		switch isType := t.Is("type") || declares && t.Text == "abstract"; {
		case p.Prompt && p.Accept(";"):
		case declares && t.Text == "layers" && (p.Prompt || p.Index() == 0):
			f.layers = form[layersForm](p)
		case isType && len(f.defs) > 0 && !p.Prompt:
			panic(diag.Errorf(p.Span(t), "type definitions must come before all other definitions"))
		case isType:
			f.types = append(f.types, form[dataForm](p))
		case declares && t.Text == "exception":
			f.exceptions = append(f.exceptions, form[exceptionForm](p))
		case declares && t.Text == "effect":
			f.operations = append(f.operations, form[operationForm](p))
		case isVariable(t) && (!p.Prompt || p.Ahead(1).Is(":")):
			f.defs = append(f.defs, form[defForm](p))
		case p.Prompt:
			f.defs = append(f.defs, p.bareExpr())
		default:
			panic(p.Expected("a definition such as `name : Type = expression;`"))
		}
	}
	return f
}

func (p *parser) name() name {
	t := p.Next()
	return name{p.Span(t), t.Text}
}

// isVariable accepts a lone _ too, as the thesis's grammar does.
func isVariable(t *token.Token) bool { return t.Kind == token.Lower || t.Is("_") }

func isLiteral(t *token.Token) bool {
	return t.Kind >= token.Int && t.Kind <= token.String || t.Is("unit")
}

func startsAtom(t *token.Token) bool {
	return isLiteral(t) || isVariable(t) || t.Kind == token.Upper || t.Is("(") || t.Is("{")
}

func startsExpr(t *token.Token) bool {
	return startsAtom(t) || t.Is(`\`) || t.Is(`/\`) || t.Is("let") || t.Is("return") || t.Is("lift") || t.Is("case") || t.Is("handle")
}

// startsAtomType lets an operation's name stand for its layer.
func (p *parser) startsAtomType(t *token.Token) bool {
	return t.Kind == token.Upper || t.Is("(") || t.Is("{") || p.Layered && t.Kind == token.Lower && t.Text != "as"
}

// A spanless form lacks its span, which participle does not record. It becomes an
// expr when withSpan gives it one.
type spanless interface {
	resolveAt(r *resolver, at source.Span) ir.Expr
}

type spanned struct {
	at   source.Span
	form spanless
}

func (e spanned) resolve(r *resolver) ir.Expr { return e.form.resolveAt(r, e.at) }

func (p *parser) withSpan(first *token.Token, form spanless) expr {
	return spanned{p.From(first), form}
}

func (p *parser) expr() expr {
	first := p.Peek()
	if startsAtom(first) {
		return p.application()
	}
	p.Enter(formWeight)
	defer p.Leave(formWeight)
	switch first.Text {
	case `\`:
		return p.withSpan(first, form[lambdaForm](p))
	case `/\`:
		return p.withSpan(first, form[typeLambdaForm](p))
	case "return":
		return p.withSpan(first, form[returnForm](p))
	case "lift":
		return p.withSpan(first, form[liftForm](p))
	case "case":
		return p.withSpan(first, form[caseForm](p))
	case "handle":
		return p.withSpan(first, form[handleForm](p))
	case "let":
		return p.lets()
	}
	panic(p.Expected("an expression"))
}

// A letChain is one let and all that follows it.
type letChain struct {
	head *letForm
	body expr
}

func (p *parser) lets() expr {
	var heads []*letForm
	var firsts []*token.Token
	for p.Peek().Is("let") {
		p.Enter(1)
		firsts = append(firsts, p.Peek())
		heads = append(heads, form[letForm](p))
	}
	body := p.expr()
	p.Leave(len(heads))
	for i := len(heads) - 1; i >= 0; i-- {
		body = p.withSpan(firsts[i], letChain{heads[i], body})
	}
	return body
}

// An application has either arg or typeArg.
type application struct {
	fun, arg expr
	typeArg  typ
}

func (p *parser) application() expr {
	first := p.Peek()
	e := p.atom()
	for count := 0; ; count++ {
		switch open := p.Peek(); {
		case startsAtom(open):
			e = p.withSpan(first, application{fun: e, arg: p.atom()})
		case p.Accept("["):
			arg := p.typ()
			p.Close(open, "]")
			e = p.withSpan(first, application{fun: e, typeArg: arg})
		default:
			return e
		}
		if count > maxDepth/formWeight {
			panic(diag.Errorf(p.Span(first), "this call has too many arguments: the limit is %d", maxDepth/formWeight))
		}
	}
}

type (
	tuple    []expr
	constant struct{ lit *ir.Lit }
)

func (c constant) value() *ir.Lit { return c.lit }

func (p *parser) atom() expr {
	p.meter.Step()
	p.Enter(1)
	defer p.Leave(1)
	switch open := p.Peek(); {
	case isLiteral(open):
		return p.literal()
	case p.Accept("("):
		e := p.expr()
		p.Close(open, ")")
		return e
	case p.Accept("{"):
		var elems tuple
		for more := true; more && startsExpr(p.Peek()); more = p.Accept(",") {
			elems = append(elems, p.expr())
		}
		p.Close(open, "}")
		return p.withSpan(open, elems)
	}
	return p.name()
}

func (p *parser) literal() constant {
	t := p.Next()
	lit := &ir.Lit{Span: p.Span(t), Type: ir.Unit}
	switch t.Kind {
	case token.Int:
		lit.Type, lit.Int = ir.Int, p.Int(t)
	case token.Float:
		if lit.Type = ir.Float; p.Layered {
			lit.Float, _ = strconv.ParseFloat(t.Text, 64) // one that is too large is infinite, as under --ocaml
		} else {
			lit.Float = p.Float(t)
		}
	case token.Char:
		lit.Type, lit.Char = ir.Char, []rune(p.Unquote(t))[0]
	case token.String:
		lit.Type, lit.String = ir.String, p.Unquote(t)
		if !p.Layered {
			panic(needsLayers(lit.Span, "a string"))
		}
	}
	return constant{lit}
}

func needsLayers(at source.Span, what string) *diag.Diagnostic {
	return diag.Errorf(at, "%s is an extension of MIL", what).Hint("start the program with `layers %s;` to use the extensions", ir.DefaultOrder())
}

func (p *parser) typ() typ {
	p.Enter(1)
	defer p.Leave(1)
	first := p.Peek()
	if first.Is("forall") {
		param, body := form[forallForm](p).Param, p.typ()
		return &quantified{p.From(first), param, body}
	}
	t := p.atomType()
	var args []typ
	for p.startsAtomType(p.Peek()) {
		args = append(args, p.atomType())
	}
	if inner, ok := t.(*applied); ok && args != nil { // (Error E) A is Error E A
		t = &applied{p.From(first), inner.head, append(inner.args, args...)}
	} else if args != nil {
		t = &applied{p.From(first), t, args}
	}
	switch {
	case p.Accept("->"):
		result := p.typ()
		return &arrow{p.From(first), t, result}
	case p.Accept(":::"):
		right := p.typ()
		return &monadCons{p.From(first), t, right}
	}
	return t
}

func (p *parser) atomType() typ {
	p.meter.Step()
	switch open := p.Peek(); {
	case p.Accept("("):
		t := p.typ()
		p.Close(open, ")")
		return t
	case p.Accept("{"):
		var elems []typ
		for more := !p.Peek().Is("}"); more; more = p.Accept(",") {
			elems = append(elems, p.typ())
		}
		p.Close(open, "}")
		return &tupleType{p.From(open), elems}
	case p.startsAtomType(open):
		return p.name()
	}
	panic(p.Expected("a type"))
}
