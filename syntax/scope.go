package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file keeps track of the few names that change how text is read when they
// are in scope. `3+-1` is 3 + -1 unless there is an operator +-, and `S.[0]` opens
// a module unless there is a variable S.

type scope struct {
	// names holds the operators and the capitalised variables that are in scope at
	// this point of the text. It also holds each opened module, as "M.".
	names   []string
	members map[string]bool        // such names from any structure so far
	earlier func(name string) bool // reports whether an earlier input has defined a name; may be nil
}

func (s *scope) bind(name string) {
	if !slices.Contains(s.names, name) {
		s.names = append(s.names, name)
	}
}

// mark returns a point for release to go back to.
func (s *scope) mark() int { return len(s.names) }

func (s *scope) release(mark int) { s.names = s.names[:mark] }

// releaseMembers is release for the end of a structure. It remembers the names,
// since a later `open` may bring them back.
func (s *scope) releaseMembers(mark int) {
	for _, name := range s.names[mark:] {
		if s.members == nil {
			s.members = map[string]bool{}
		}
		s.members[name] = true
	}
	s.release(mark)
}

func (s *scope) has(name string) bool {
	before := func(name string) bool { return s.earlier != nil && s.earlier(name) }
	return before(name) || slices.ContainsFunc(s.names, func(bound string) bool {
		return bound == name || isOpened(bound) && (s.members[name] || before(bound+name))
	})
}

func isOpened(name string) bool { return name[len(name)-1] == '.' && token.IsNameRune(rune(name[0])) }

// opened notes that a module's members are in scope from here on.
func (p *parser) opened(module ast.ModuleExpr) ast.ModuleExpr {
	if path, ok := module.(*ast.ModulePath); ok {
		p.scope.bind(path.Text + ".")
	} else {
		p.scope.bind("_.")
	}
	return module
}

// bindAhead binds the operators that the item defines after an `and`, since a
// let rec may use them earlier.
func (p *parser) bindAhead() {
	for i := range p.Tokens {
		if p.Tokens[i].Is("and") {
			if name, _ := operatorName(p.Tokens[i+1:]); name != "" {
				p.scope.bind(name)
			}
		}
	}
}

// joinedOperator undoes the lexer's splitting of an operator such as +-. It
// returns the whole operator that tokens start with, and how many tokens that is.
func joinedOperator(tokens []token.Token) (name string, n int) {
	first := &tokens[0]
	if first.Kind != token.Operator && !isOneOf(first, "|", "->", "<-", "?") || first.Text[0] == ':' || token.IsNameRune(rune(first.Text[0])) {
		return first.Text, 1
	}
	var joined strings.Builder
	joined.WriteString(first.Text)
	for n = 1; n < len(tokens) && tokens[n].Kind == token.Operator && touches(&tokens[n-1], &tokens[n]); n++ {
		joined.WriteString(tokens[n].Text)
	}
	return joined.String(), n
}

// join returns the next token. If that is the first piece of an operator that the
// lexer has split, and the operator is in scope, join makes the token the whole
// operator. The other pieces become comments, which the method operator skips.
//
// The parser does not know the members of a module in another file. So once any
// module is open, blanks on both sides, as in `a +- b`, also show that one
// operator is meant.
func (p *parser) join() *token.Token {
	t := p.Peek()
	if t.Kind < token.Operator || !p.dialect.SplitsOperators || p.Ahead(1).Kind != token.Operator || !touches(t, p.Ahead(1)) {
		return t
	}
	// valueName lets no longer operator into scope, so there is no need to look further.
	name, n := joinedOperator(p.Tokens[p.Index():min(p.Index()+token.MaxSigns, len(p.Tokens))])
	standsApart := !touches(p.Ahead(-1), t) && !touches(p.Ahead(n-1), p.Ahead(n)) && !isPrefix(t)
	if n > 1 && (p.scope.has(name) || standsApart && slices.ContainsFunc(p.scope.names, isOpened)) {
		t.Kind, t.Text, t.End = token.Operator, name, p.Ahead(n-1).End
		for i := 1; i < n; i++ {
			p.Ahead(i).Kind = token.Comment
		}
	}
	return t
}

// operator consumes an operator.
func (p *parser) operator() *ast.Var {
	t := p.Next()
	for p.Peek().Kind == token.Comment {
		p.Next()
	}
	return &ast.Var{Span: p.Span(t), Name: p.canonical(t.Text)}
}

// canonical returns the name that an operator stands for: `or` is ||, unless the
// program has defined it.
func (p *parser) canonical(operator string) string {
	if operator == "or" && !p.scope.has(operator) {
		return "||"
	}
	return operator
}

// operatorName reads an operator in brackets, such as (+), (let*) or (.%()<-), at
// the start of tokens. It returns the operator and the number of tokens, or 0.
func operatorName(tokens []token.Token) (name string, n int) {
	if len(tokens) < 3 || !tokens[0].Is("(") {
		return "", 0
	}
	if first := &tokens[1]; first.Is(".") && tokens[2].Kind == token.Operator && opensBracket(at(tokens, 3)) && closesBracket(at(tokens, 4)) {
		name, n = "."+tokens[2].Text+tokens[3].Text+tokens[4].Text, 4
		if arrow, size := joinedOperator(tokens[5:]); arrow == "<-" {
			name, n = name+arrow, n+size
		}
	} else if first.Kind >= token.Keyword {
		if name, n = joinedOperator(tokens[1:]); n == 1 && !isOperatorName(first) || name == "<-" {
			return "", 0
		}
	}
	if n == 0 || !at(tokens, n+1).Is(")") {
		return "", 0
	}
	return name, n + 2
}

func (p *parser) atOperatorName() bool {
	_, n := operatorName(p.Tokens[p.Index():])
	return n > 0
}

// valueName consumes x or (+).
func (p *parser) valueName() ast.Name {
	first := p.Peek()
	name, n := operatorName(p.Tokens[p.Index():])
	if n == 0 {
		return p.name()
	}
	p.Seek(p.Index() + n)
	if n-2 > token.MaxSigns {
		panic(diag.Errorf(p.From(first), "%s", token.TooManySigns))
	}
	return ast.Name{Span: p.From(first), Text: name}
}

func (p *parser) name() ast.Name {
	t := p.Next()
	return ast.Name{Span: p.Span(t), Text: t.Text}
}
