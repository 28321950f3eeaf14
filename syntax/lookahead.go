package syntax

import (
	"slices"

	"poly/internal/base/text/token"
)

// This file answers the questions that need a look at distant tokens, such as
// "does this `for` have a `do`?". There is no limit on the distance. Searching
// afresh for each question could take quadratic time, so the answers for all
// positions are found in one pass from right to left, and kept in a table.

// A lookahead holds the tables for one series of tokens. Each is made when it
// is first needed. A method takes a suffix of the series, called rest, and
// finds its position from its length.
type lookahead struct {
	tokens []token.Token

	closers            []int32 // for each opening bracket, the index of its partner or len(tokens)
	headEnds, caseEnds []int32 // tables of nextStops, for headLength and caseLength
	signatures, loops  []bool  // the answers of startsSignature and hasDo
}

func (a *lookahead) index(rest []token.Token) int { return len(a.tokens) - len(rest) }

func isOpening(t *token.Token) bool { return t.Kind == token.Symbol && opensBracket(t) }

func isClosing(t *token.Token) bool { return t.Kind == token.Symbol && closesBracket(t) }

// closer returns the index of the partner of the opening bracket at an index.
func (a *lookahead) closer(opening int) int {
	if a.closers == nil {
		a.closers = make([]int32, len(a.tokens))
		unmatched := []int32{int32(len(a.tokens))}
		for i := len(a.tokens) - 1; i >= 0; i-- {
			if t := &a.tokens[i]; isClosing(t) {
				unmatched = append(unmatched, int32(i))
			} else if isOpening(t) {
				a.closers[i] = unmatched[len(unmatched)-1]
				unmatched = unmatched[:max(1, len(unmatched)-1)]
			}
		}
	}
	return int(a.closers[opening])
}

// nextStops returns a table that gives, for each index, the index of the first
// token from there on at which stops holds. The search jumps over whatever is
// in brackets, and also ends at the bracket that closes around its start.
func (a *lookahead) nextStops(stops func(i int) bool) []int32 {
	end := len(a.tokens)
	table := make([]int32, end+1)
	table[end] = int32(end)
	for i := end - 1; i >= 0; i-- {
		switch t := &a.tokens[i]; {
		case isOpening(t):
			table[i] = table[min(a.closer(i)+1, end)]
		case isClosing(t) || stops(i):
			table[i] = int32(i)
		default:
			table[i] = table[i+1]
		}
	}
	return table
}

// headLength returns the number of tokens in the `f x y` of `f x y = …` or
// `f x y : T = …`, or 0 if rest does not start like that.
func (a *lookahead) headLength(rest []token.Token) int {
	return a.patternsBefore(&a.headEnds, rest, "=", ":")
}

// caseLength returns the number of tokens in the patterns of a lambda or a
// case, or 0 if rest does not start with such patterns.
func (a *lookahead) caseLength(rest []token.Token) int {
	return a.patternsBefore(&a.caseEnds, rest, "->", "when", ".")
}

// patternsBefore returns how many tokens of patterns come before one of ends,
// or 0 if something else comes first. An unindented line starts another item,
// unless the patterns themselves start there.
func (a *lookahead) patternsBefore(table *[]int32, rest []token.Token, ends ...string) int {
	stops := func(i int) bool { return isOneOf(&a.tokens[i], ends...) || !a.mayBeInPattern(i) }
	if *table == nil {
		*table = a.nextStops(func(i int) bool { return a.tokens[i].Unindented || stops(i) })
	}
	start := a.index(rest)
	end := int((*table)[start])
	if end == start && len(rest) > 0 && !isClosing(&rest[0]) && !stops(start) {
		end = int((*table)[start+1])
	}
	if !isOneOf(at(a.tokens, end), ends...) {
		return 0
	}
	return end - start
}

// mayBeInPattern reports whether a token can stand among patterns, outside any
// brackets. A colon can in ~label:p, and a dot can in M.(p).
func (a *lookahead) mayBeInPattern(i int) bool {
	t := &a.tokens[i]
	return t.Kind < token.Keyword || isBool(t) || isOneOf(t, "_", ",", "::", "as", "~", "?", "..") ||
		t.Is(":") && isLabel(at(a.tokens, i-2)) || t.Is(".") && isUpper(at(a.tokens, i-1))
}

// startsSignature reports whether rest is the `op : A => B` of an effect
// declaration, which its => shows.
func (a *lookahead) startsSignature(rest []token.Token) bool {
	if a.signatures == nil {
		a.signatures = make([]bool, len(a.tokens)+1)
		for i, t := range slices.Backward(a.tokens) {
			a.signatures[i] = t.Is("=>") || a.signatures[i+1] && !t.Unindented && !isOneOf(&t, "=", ";;")
		}
	}
	return a.signatures[a.index(rest)]
}

// hasDo reports whether the `for` or `while` just before rest has a `do` of its
// own, later in the same item. The two pair off as brackets do.
func (a *lookahead) hasDo(rest []token.Token) bool {
	if a.loops == nil {
		a.loops = make([]bool, len(a.tokens))
		unmatched := 0
		for i := len(a.tokens) - 1; i >= 0; i-- {
			t := &a.tokens[i]
			if unmatched > 0 && mayStartLoop(at(a.tokens, i-1), t, at(a.tokens, i+1)) {
				a.loops[i] = true
				unmatched--
			}
			if t.Text == "do" {
				unmatched++
			} else if t.Unindented || t.Is(";;") {
				unmatched = 0
			}
		}
	}
	return a.loops[a.index(rest)-1]
}

// mayStartLoop reports whether t is a `for` or a `while` whose neighbours allow
// it to be a keyword.
func mayStartLoop(before, t, next *token.Token) bool {
	fits := t.Text == "while" && startsExpr(next) || t.Text == "for" && (isLower(next) || next.Is("_"))
	return fits && !isOneOf(before, "let", "rec", "and", "fun", `\`)
}

// A parenthesis describes the tokens from a ( to its ), inside a type or a pattern.
type parenthesis struct {
	length         int  // counting both; it reaches the end of the item if there is no )
	holdsPath      bool // there are only modules, dots and parentheses, as in (F(M).N)
	holdsException bool // the word `exception` is among them
}

// parenthesisAt describes the parenthesis that opens n tokens ahead. It notes
// those inside it on the way, so that no token is searched twice.
func (p *parser) parenthesisAt(n int) parenthesis {
	key := p.Ahead(n).Start
	if known, ok := p.parentheses[key]; ok {
		return known
	}
	if p.parentheses == nil {
		p.parentheses = map[int32]parenthesis{}
	}
	lastOther := -1 // the position of the latest token that cannot be in a path
	lastException := -1
	for open := []int{n}; len(open) > 0; {
		n++
		t := p.Ahead(n)
		if !isUpper(t) && !isOneOf(t, ".", "(", ")") {
			lastOther = n
		}
		if t.Is("exception") {
			lastException = n
		} else if t.Is("(") {
			open = append(open, n)
		} else if t.Is(")") || t.Kind == token.End {
			first := open[len(open)-1]
			p.parentheses[p.Ahead(first).Start] = parenthesis{n + 1 - first, lastOther < first, lastException > first}
			open = open[:len(open)-1]
		}
	}
	return p.parentheses[key]
}
