package syntax

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file improves a syntax error. The parser knows only the token at which it
// failed. The surrounding tokens and their indentation often show the real
// mistake, such as an `in` that is missing some lines earlier.

// A syntaxError is an error and the tokens around it. Each of its methods that
// returns a bool looks for one kind of mistake. If it finds that, it rewrites the
// diagnostic and returns true.
type syntaxError struct {
	*parser
	d         *diag.Diagnostic
	index     int          // of the token at which parsing failed
	t, before *token.Token // that token, and the one before it
	opener    *token.Token // the innermost that waits for its partner, or nil
	wanted    string       // the token that was expected, if it was just one
}

// improve returns a better diagnostic for the error at the cursor, if it can.
func (p *parser) improve(d *diag.Diagnostic) *diag.Diagnostic {
	if lexical := p.LexicalError(); lexical != nil {
		return p.unclosedSection(lexical)
	}
	if p.refused {
		return d
	}
	index := slices.IndexFunc(p.Tokens, func(t token.Token) bool { return t.Start >= d.Span.Start || t.Kind == token.End })
	s := &syntaxError{parser: p, d: d, index: index, t: &p.Tokens[index], before: at(p.Tokens, index-1), opener: p.waitingOpener(index)}
	if strings.HasPrefix(d.Message, "expected `") {
		s.wanted = strings.Trim(p.Wanted, "`")
	}
	if s.doBlock() || d.Hints != nil && d.Fixes != nil {
		return d
	}
	if s.foreignComment() || s.strayContinuation() || s.standardML() || s.separateSignature() {
		return d
	}
	if s.token(0).Is("#") && s.token(1).Text != "use" {
		return p.refuseDirective()
	}
	if t, feature := p.foreignFeature(index); feature != "" {
		return p.refuse(p.Span(t), feature)
	}
	_ = s.foreignFunction() || s.statement() || s.increment() || s.foreignData() ||
		s.recordFields() || s.typeShape() || s.moduleShape() || s.definitionHead() || s.operatorInPattern() || s.caseShape() || s.handlerShape() ||
		s.section() || s.missingIn() || s.earlyEnd() || s.missingBar() || s.strayElse() || s.missingSemicolon() ||
		s.haskell() || s.misplaced() || s.brackets() || s.lookalike() || s.unclosed()
	s.showOpener()
	return d
}

func (s *syntaxError) token(index int) *token.Token { return at(s.Tokens, index) }

// back searches backwards from an index for a token with one of some texts. It
// returns the index of that token, or -1.
func (s *syntaxError) back(index int, texts ...string) int {
	for index--; index >= 0 && !isOneOf(&s.Tokens[index], texts...); index-- {
	}
	return index
}

// backWord is back for names, such as `lambda`, that other languages reserve.
func (s *syntaxError) backWord(index int, words ...string) int {
	for index--; index >= 0 && !slices.Contains(words, s.Tokens[index].Text); index-- {
	}
	return index
}

// ahead is back in the other direction.
func (s *syntaxError) ahead(index int, texts ...string) int {
	for index++; index < len(s.Tokens); index++ {
		if isOneOf(&s.Tokens[index], texts...) {
			return index
		}
	}
	return -1
}

// enclosing returns the index of the innermost bracket that is open at an index, or -1.
func (s *syntaxError) enclosing(index int) int {
	for depth := 0; index > 0; index-- {
		if t := s.token(index - 1); closesBracket(t) && !t.Is("done") {
			depth++
		} else if opensBracket(t) || opensBody(t) {
			if depth--; depth < 0 {
				return index - 1
			}
		}
	}
	return -1
}

func (s *syntaxError) quote(t *token.Token) string { return text.Excerpt(s.Span(t).Source(), 30) }

// rewrite offers another spelling for a token.
func (s *syntaxError) rewrite(t *token.Token, spelling string) {
	s.d.Offer("Write `"+spelling+"`", diag.Replace(s.Span(t), spelling))
}

func (s *syntaxError) remove(t *token.Token) {
	s.d.Offer("Remove the `"+t.Text+"`", diag.Replace(s.Span(t), ""))
}

// moveTo replaces the error by one at another span.
func (s *syntaxError) moveTo(at source.Span, format string, args ...any) {
	*s.d = *diag.Errorf(at, format, args...)
}

// showOpener also underlines the bracket or keyword that is still open, where that
// helps.
func (s *syntaxError) showOpener() {
	switch opener := s.opener; {
	case opener == nil || len(s.d.Related) > 0 || s.d.Fixes != nil:
	case (opensBracket(opener) || isLoop(opener)) && s.t.Kind == token.End:
		s.d.Also(s.Span(opener), "this `%s` is not closed", opener.Text)
	case !opensBracket(opener) && (s.t.Kind == token.End || closesBracket(s.t) || s.wanted == "then") && endsItem(s.before):
		s.d.Also(s.Span(opener), "it belongs to this `%s`", s.quote(opener))
	}
}

// waitingOpener returns the innermost token before the given one whose
// partner has not come yet, or nil.
func (p *parser) waitingOpener(end int) *token.Token {
	var n nesting
	var openers []*token.Token
	for i := range p.Tokens[:end] {
		t := p.Tokens[i]
		t.Declares = t.Declares && i == 0
		n.feed(&t)
		if len(n.waiting) > len(openers) {
			openers = append(openers, &p.Tokens[i])
		}
		openers = openers[:len(n.waiting)]
	}
	if len(openers) == 0 {
		return nil
	}
	return openers[len(openers)-1]
}

// continued lists the tokens that cannot start an item, and the form that each
// continues.
var continued = map[string]string{
	"|": "a `match` or a `type`", "else": "an `if`", "then": "an `if`", "in": "a `let`", "with": "a `match` or a `try`",
	"and": "a `let rec` or a `type`",
}

// strayContinuation finds an item that starts with `else`, `|` or the like. It was
// meant to continue the item before, which has ended already.
func (s *syntaxError) strayContinuation() bool {
	what := continued[s.t.Text]
	if s.index > 0 || what == "" || s.t.Kind < token.Keyword {
		return false
	}
	earlier := strings.TrimRight(s.File.Text[:s.t.Start], " \t\n")
	if ending := len(earlier) - len(strings.TrimRight(earlier, ";")); ending > 0 {
		end := s.File.Span(len(earlier)-ending, len(earlier))
		s.moveTo(s.Span(s.t), "`%s` goes on with %s, but the item before it has ended", s.t.Text, what)
		s.d.Also(end, "this `%s` ended it", end.Source()).Offer("Remove the `"+end.Source()+"`", diag.Replace(end, ""))
		return true
	}
	s.moveTo(s.Span(s.t), "`%s` goes on with %s, but there is none before it", s.t.Text, what)
	switch {
	case !strings.HasPrefix(s.File.Name, "<") || earlier != "": // it is not typed at a prompt
	case !s.dialect.Layout:
		s.d.Note("an input runs at its `;;`, so this line starts a new one").Hint("enter the whole of it again, with `;;` only at the end")
	default:
		s.d.Note("a line that is complete runs at once, so this line starts a new input").
			Hint("enter the whole of it again (Up recalls it), and keep it open: end a line with `%s`, or with Alt-Enter", s.t.Text)
	}
	return true
}

var openers = map[string]string{")": "(", "]": "[", "|]": "[|", "}": "{", "end": "begin", "done": "do"}

// brackets finds a closing bracket too many, or one of the wrong kind.
func (s *syntaxError) brackets() bool {
	if !closesBracket(s.t) || !endsItem(s.before) {
		return false
	}
	surplus := -s.depthBefore(len(s.Tokens))
	switch {
	case surplus > 0 && s.t.Is("end") && s.back(s.index, "let", "if", "match") >= 0 && s.back(s.index, "begin") < 0:
		s.moveTo(s.d.Span, "this `end` closes nothing")
		s.d.Hint("`let`, `if` and `match` take no `end`; only `begin`, `struct` and `sig` do")
	case surplus > 0 && (s.opener == nil || !opensBracket(s.opener) && s.depthBefore(s.index) == 0):
		s.moveTo(s.d.Span, "this `%s` closes nothing", s.t.Text)
	case surplus > 0:
		s.moveTo(s.d.Span, "there is a closing bracket too many: this `%s`, or one before it", s.t.Text)
	case surplus == 0 && openers[s.wanted] != "" && s.wanted != "done":
		s.rewrite(s.t, s.wanted)
		return true
	default:
		return false
	}
	s.remove(s.t)
	return true
}

// unclosed offers to add a missing bracket or `with`. Usually that goes just
// before the error. But if the line with the opening bracket ends in a `;`, and
// the next line is not indented further, the bracket goes before that `;`.
func (s *syntaxError) unclosed() bool {
	if s.wanted == "with" && s.t.Is("|") {
		s.d.Offer("Add `with`", diag.After(s.Span(s.before), " with"))
		return true
	}
	if s.opener == nil || s.opener.Kind != token.Symbol || closers[s.opener.Text] != s.wanted || s.wanted == "" || !endsOperand(s.before) {
		return false
	}
	last := s.before
	i := slices.IndexFunc(s.Tokens[:s.index], func(t token.Token) bool { return t.Start > s.opener.Start && t.NewLine })
	if i > 0 && s.Tokens[i].Indent <= s.opener.Indent && s.token(i-1).Is(";") && endsOperand(s.token(i-2)) && s.opener.Is("(") {
		last = s.token(i - 2)
		s.moveTo(s.Span(s.token(i-1)), "expected `)` before this `;`")
		s.d.Also(s.Span(s.opener), "this `(` is not closed")
	} else if s.t.Kind != token.End && !isOneOf(s.t, "=", "in", "then", "else", "with", "->") {
		return false
	}
	s.d.Offer("Add `"+s.wanted+"`", diag.After(s.Span(last), s.wanted))
	return true
}

// depthBefore returns how many brackets are open at the token with an index.
func (s *syntaxError) depthBefore(index int) (depth int) {
	for i := range index {
		if t := &s.Tokens[i]; closesBracket(t) {
			depth--
		} else if opensBracket(t) || opensBody(t) || isLoop(t) {
			depth++
		}
	}
	return depth
}

// missingIn finds where the `in` of a let was left out: before the first line that
// is indented no more than the let, and that could start its body. Once an `in` is
// missing, each later `in` pairs with the wrong let. So the culprit may be any let
// that is open at such a line, and not only the one that is left over.
func (s *syntaxError) missingIn() bool {
	if s.wanted != "in" {
		return false
	}
	var open []*token.Token
	for i := range s.Tokens[:s.index+1] {
		t, before := s.token(i), s.token(i-1)
		if len(open) > 0 && t.NewLine && endsOperand(before) && (startsExpr(t) || t.Declares) && !isSign(t) {
			if let := open[len(open)-1]; int(t.Indent) <= s.column(let) && (let.NewLine || t.Indent <= let.Indent || isLet(t)) {
				s.moveTo(s.File.Span(int(before.End), int(before.End)), "expected `in` after `%s`", s.quote(before))
				s.d.Also(s.Span(let), "it belongs to this `%s`", let.Text).Offer("Add `in`", diag.After(s.Span(before), " in"))
				return true
			}
		}
		if isLet(t) && (i > 0 || !t.Declares) {
			open = append(open, t)
		} else if t.Is("in") && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	if len(open) == 0 {
		return false
	}
	let := open[len(open)-1]
	i := slices.IndexFunc(s.Tokens[:s.index], func(t token.Token) bool { return t.Start > let.Start && t.Is(";") })
	if i < 0 || i == s.index-1 || s.waitingOpener(i) != let {
		return false
	}
	s.moveTo(s.Span(s.token(i)), "expected `in`, found `;`")
	s.d.Also(s.Span(let), "it belongs to this `%s`", let.Text).Offer("Write `in`", diag.Replace(s.d.Span, " in"))
	return true
}

// column returns how far a token is from the left edge.
func (s *syntaxError) column(t *token.Token) int {
	if t.NewLine {
		return int(t.Indent)
	}
	_, column := s.File.Position(t.Start)
	return column - 1
}

// missingBar finds a case or a constructor that was read as part of the one
// before.
func (s *syntaxError) missingBar() bool {
	if s.t.Is("of") && isUpper(s.before) && s.token(0).Is("type") && endsOperand(s.token(s.index-2)) {
		s.moveTo(s.Span(s.before), "expected `|` before this constructor")
		s.d.Offer("Add `|`", diag.Before(s.d.Span, "| "))
		return true
	}
	arrow := s.back(s.index, "->")
	if !isOneOf(s.t, "->", "when") || arrow < 0 || s.back(arrow, "with", "function") < 0 || s.wanted == "=" {
		return false
	}
	for i := s.index - 1; i > arrow+1; i-- {
		switch t, before := s.token(i), s.token(i-1); {
		case before.Is(";") && !isOneOf(s.token(s.back(i-1, "[", "]", "{", "}")), "[", "{"), before.Is(",") && t.NewLine:
			s.moveTo(s.Span(before), "cases are separated by `|`, not by `%s`", before.Text)
			s.d.Offer("Write `|`", diag.Replace(s.Span(before), ""), diag.Before(s.Span(t), "| "))
			return true
		case t.NewLine:
			s.moveTo(s.Span(t), "expected `|` before this case")
			s.d.Offer("Add `|`", diag.Before(s.Span(t), "| "))
			return true
		}
	}
	s.d.Hint("if this is another case, put a `|` before its pattern")
	return true
}

// strayElse finds an `if` that a ; has ended before its else.
func (s *syntaxError) strayElse() bool {
	then := s.back(s.index, "then")
	semicolon := s.back(s.index, ";")
	if !s.t.Is("else") || then < 0 || semicolon < then {
		return false
	}
	first := slices.IndexFunc(s.Tokens[then:], func(t token.Token) bool { return t.Is(";") }) + then
	if first == s.index-1 {
		s.moveTo(s.Span(s.before), "a `;` cannot come before `else`: it ends the whole `if`")
		s.remove(s.before)
		return true
	}
	s.d.Also(s.Span(s.token(first)), "this `;` ends the `if`").
		Hint("a `;` ends the `then` branch; put a sequence in brackets: `then (a; b) else …`").
		Offer("Put the branch in brackets", diag.Before(s.Span(s.token(then+1)), "("), diag.After(s.Span(s.before), ")"))
	return true
}

// missingSemicolon finds a loop with no ; before it or after it.
func (s *syntaxError) missingSemicolon() bool {
	if !(isLoop(s.t) && endsOperand(s.before) || s.before.Is("done") && startsExpr(s.t)) {
		return false
	}
	separator := ";"
	if s.t.Unindented && !s.before.NewLine && s.token(0).Declares {
		separator = ";;"
	}
	s.moveTo(s.d.Span, "expected `%s` before `%s`", separator, s.quote(s.t))
	s.d.Offer("Add `"+separator+"`", diag.After(s.Span(s.before), separator))
	return true
}
