package syntax

import (
	"cmp"
	"slices"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file follows the brackets of a text, token by token, and marks the tokens
// so that the grammar need not look ahead. It finds the lets that have no `in`,
// and so are declarations; the lists that hold a `;`; and the bars that start a
// handler's clause. It also sets aside the tokens between a `struct` or a `sig`
// and its `end`. They are called a body, and are cut into items as a file is.

type layout struct {
	dialect            *dialect.Dialect
	library, signature bool
	words              words

	tokens    []token.Token
	open      []opener                // the whole text comes first
	bodies    map[int32][]token.Token // by the offset of the struct or sig; each ends with its `end`
	semiLists map[int32]bool          // offsets of the brackets of lists that hold a ;
	handles   []int                   // the indexes in tokens of the names `handle` that may be keywords
	explicit  bool                    // a ; always sequences, and indentation ends no item
}

// An opener is a bracket, a loop, or a let that waits for its in.
type opener struct {
	at int // its index in tokens
	// Each of these is the index, in layout.open, of the innermost opener of one
	// kind. That may be this opener itself. It is 0 if there is none.
	body    int    // struct, sig or object
	block   int    // those, or begin
	loop    int    // for or while
	bracket int    // anything but a let
	due     string // in a loop, the keyword that must come next
	margin  uint16 // in a body, the indentation of its items
}

// clauseBar is the spelling of a | that starts a handler's clause.
const clauseBar = "| clause"

func newLayout(file *source.File, signature bool, earlier func(string) bool) *layout {
	d := file.Dialect.OrPoly()
	return &layout{
		dialect: d, library: file.Library, signature: signature, explicit: !d.Layout,
		words: words{uses: map[string]use{}, earlier: earlier},
		open:  []opener{{at: -1}}, bodies: map[int32][]token.Token{}, semiLists: map[int32]bool{},
	}
}

func (l *layout) top() *opener { return &l.open[len(l.open)-1] }

// opening returns the token of the opener with that index.
func (l *layout) opening(index int) *token.Token { return at(l.tokens, l.open[index].at) }

// last returns the latest token if back is 0, the one before it if back is 1, and
// so on.
func (l *layout) last(back int) *token.Token { return at(l.tokens, len(l.tokens)-1-back) }

func (l *layout) inBody() bool { return l.top().body > 0 }

func (l *layout) inSignature() bool {
	return l.opening(l.top().body).Is("sig") || l.signature && !l.inBody()
}

// addAll adds some tokens. To save memory they may share their array with
// l.tokens, since add writes no further than it has read.
func (l *layout) addAll(tokens []token.Token) {
	l.words.findBinders(tokens)
	for i := range tokens {
		l.add(tokens[i], tokens[i+1:])
	}
}

// add adds one token, which rest follows. It returns the token with its marks, and
// with its kind changed if it is a keyword here.
func (l *layout) add(next token.Token, rest []token.Token) *token.Token {
	t := &next
	if l.inBody() {
		body := &l.open[l.top().body]
		if body.at == len(l.tokens)-1 && t.NewLine {
			body.margin = t.Indent
		}
		t.Unindented = t.NewLine && t.Indent <= body.margin
	}
	if isContextual(t) {
		t.Kind = l.kindOf(t, rest)
	}
	if t.Kind == token.Keyword || t.Kind == token.Symbol {
		t.Declares = l.declares(t, rest)
		l.words.follow(l.last(0), t)
		l.trackOpeners(t, rest)
	}
	l.tokens = append(l.tokens, next)
	l.noteHandle(len(l.tokens) - 1)
	return l.last(0)
}

// declares reports whether t starts a declaration. Whether a let does is known
// only when its in has failed to come.
func (l *layout) declares(t *token.Token, rest []token.Token) bool {
	switch t.Text {
	case "type", "exception", "effect", "external", "module", "open", "include", "val", "class":
		before := l.last(0)
		switch {
		case t.Text == "module" && l.words.inHead && isOneOf(before, "=", ":", "->", "include"), t.Text == "type" && before.Is(":"):
			return false
		case t.Text == "exception" && before.Is("|"):
			return l.last(1).Is("=") // after `type e = |`
		}
		return !isOneOf(before, "let", "and", "with", "(", "module", "class", "fun", `\`)
	case "#":
		return isLower(at(rest, 0)) && (t.NewLine || !endsOperand(l.last(0))) && l.top().bracket == l.top().body
	}
	return false
}

// trackOpeners opens or closes whatever t opens or closes.
func (l *layout) trackOpeners(t *token.Token, rest []token.Token) {
	innermost := l.opening(len(l.open) - 1)
	switch top := l.top(); {
	case isLet(t), opensBracket(t), opensBody(t), isLoop(t):
		l.push(t)
	case t.Is("in") && isLet(innermost):
		l.open = l.open[:len(l.open)-1]
	case t.Is("end") && top.block > 0 && top.block == top.body:
		l.closeBody(t)
	case t.Is("end") && top.block > 0:
		l.open = l.open[:top.block]
	case t.Is("done") && top.loop > top.body:
		l.open = l.open[:top.loop]
	case closesBracket(t) && top.bracket > top.body:
		l.open = l.open[:top.bracket]
	case t.Is("to"), t.Is("downto"):
		l.open[top.loop].due = "do"
	case t.Is("do"):
		l.open[top.loop].due = "done"
	case t.Is(";") && (innermost.Is("[") || innermost.Is("[|")):
		l.semiLists[innermost.Start] = true
	case t.Is("|") && innermost.Is("{") && startsClause(rest):
		t.Text = clauseBar
	case t.Is("with") && !l.dialect.NativeHandlers && opensHandler(rest):
		l.markHandle()
	case t.Is(";;"), t.Unindented && t.Declares:
		l.explicit = l.explicit || t.Is(";;")
		l.flush()
	}
}

func (l *layout) push(t *token.Token) {
	o, index := *l.top(), len(l.open)
	o.at, o.margin = len(l.tokens), 0
	switch {
	case opensBody(t):
		o.body, o.block = index, index
	case t.Is("begin"):
		o.block = index
	case t.Is("for"):
		o.loop, o.due = index, "to"
	case t.Is("while"):
		o.loop, o.due = index, "do"
	}
	if !isLet(t) {
		o.bracket = index
	}
	l.open = append(l.open, o)
}

// flush ends the current item, and drops the openers that are left in it. A let
// among them never got its `in`, so it is a declaration, unless it is indented
// inside a bracket.
func (l *layout) flush() {
	body := l.top().body
	for _, o := range l.open[body+1:] {
		if t := &l.tokens[o.at]; isLet(t) && (o.bracket == body || t.Unindented) {
			t.Declares = true
		}
	}
	l.open = l.open[:body+1]
}

func (l *layout) closeBody(end *token.Token) {
	l.flush()
	first := l.top().at + 1
	l.bodies[l.tokens[first-1].Start] = append(slices.Clip(l.tokens[first:]), *end)
	l.tokens, l.open = l.tokens[:first], l.open[:len(l.open)-1]
	outside, _ := slices.BinarySearch(l.handles, first)
	l.handles = l.handles[:outside]
	end.Unindented, l.words.inHead = false, true
}

// finish returns the tokens of the whole text and an End token.
func (l *layout) finish() []token.Token {
	var unclosed []int
	for l.flush(); l.inBody(); l.flush() {
		unclosed = append(unclosed, l.top().at)
		l.open = l.open[:len(l.open)-1]
	}
	if len(unclosed) > 0 {
		l.dropBodies(unclosed)
	}
	l.tokens = append(l.tokens, token.Token{})
	return l.tokens
}

// dropBodies handles each struct or sig that has no `end`. It drops the tokens
// after it, up to the next unindented line, so that the missing `end` causes one
// error and not many. Unclosed holds their indexes, in descending order.
func (l *layout) dropBodies(unclosed []int) {
	kept := l.tokens[:0]
	for i := 0; i < len(l.tokens); i++ {
		t := l.tokens[i]
		t.Unindented = t.NewLine && t.Indent == 0
		kept = append(kept, t)
		if _, found := slices.BinarySearchFunc(unclosed, i, func(a, b int) int { return b - a }); !found {
			continue
		}
		indented := !at(l.tokens, i+1).NewLine || at(l.tokens, i+1).Indent > 0
		for ; i+1 < len(l.tokens) && !(indented && l.tokens[i+1].NewLine && l.tokens[i+1].Indent == 0); i++ {
			if next := l.tokens[i+1]; next.Kind == token.Unclosed {
				kept = append(kept, next) // it hid the `end`
			}
		}
	}
	l.tokens = kept
}

// between returns the tokens from one offset up to another, and one more.
func (l *layout) between(start, end int32) []token.Token {
	index := func(offset int32) int {
		i, _ := slices.BinarySearchFunc(l.tokens[:len(l.tokens)-1], offset, func(t token.Token, offset int32) int { return cmp.Compare(t.Start, offset) })
		return i
	}
	return l.tokens[index(start) : index(end)+1]
}
