package syntax

import (
	"slices"

	"poly/internal/base/text/token"
)

// Poly does not reserve the words of loops and modules, such as `for` and `open`,
// so a program may use them as variables. They are called contextual keywords, and
// this file decides where each one is a keyword. That is where it stands as
// OCaml's keyword would, and cannot be a variable because the text does not bind
// it. So `open List` is a declaration, but after `let open x = x` it is a call.

// A use says how a text binds a word.
type use uint8

const (
	unbound     use = iota
	asParameter     // so it is not in scope where an item starts
	asDefinition
)

// words records which contextual keywords the text binds, and what kind of
// declaration is being read.
type words struct {
	uses    map[string]use
	earlier func(name string) bool // reports whether an earlier input has defined a name; may be nil

	ahead lookahead // over the tokens that are being added
	noted []use     // for each of those tokens, how bind has taken it so far

	inTypes bool // an `and` would join types or constraints, not values
	inHead  bool // a `struct`, `sig` or `functor` may come
}

func isContextual(t *token.Token) bool {
	switch t.Text {
	case "and", "class", "do", "done", "downto", "effect", "external", "for", "functor", "include", "module",
		"object", "open", "or", "private", "sig", "struct", "to", "val", "while":
		return t.Kind == token.Lower
	}
	return false
}

func (w *words) use(word string) use {
	if w.earlier != nil && w.earlier(word) {
		return asDefinition
	}
	return w.uses[word]
}

func (w *words) free(word string) bool { return w.use(word) == unbound }

// findBinders notes the words that some tokens bind. It must be called before
// those tokens are added to the layout.
func (w *words) findBinders(tokens []token.Token) {
	w.ahead = lookahead{tokens: tokens}
	if !slices.ContainsFunc(tokens, func(t token.Token) bool { return isContextual(&t) }) {
		return
	}
	w.noted = make([]use, len(tokens))
	inTypes := w.inTypes
	for i := range tokens {
		t, rest := &tokens[i], tokens[i+1:]
		inTypes = followTypes(inTypes, at(tokens, i-1), t)
		switch {
		case isLet(t) && !(at(rest, 0).Text == "module" && w.namesLocalModule(rest[1:])), !inTypes && (t.Text == "and" || token.IsBindingOperator(t.Text)):
			w.bindHead(rest)
		case t.Is("type"), t.Text == "effect" && at(rest, 1).Is(":"):
			w.bind(rest, min(1, len(rest)), asDefinition)
		case t.Is("with") && opensHandler(rest):
		case isOneOf(t, "fun", `\`, "function", "with", "|"), t.Is("{") && at(tokens, i-1).Is("with"):
			w.bind(rest, w.ahead.caseLength(rest), asParameter)
		case t.Text == "for" && at(rest, 1).Is("="):
			w.bind(rest, 1, asParameter)
		}
	}
}

// bindHead notes the words that `f x y` or a pattern binds, after a let or an and.
func (w *words) bindHead(rest []token.Token) {
	if at(rest, 0).Is("rec") {
		rest = rest[1:]
	}
	n := w.ahead.headLength(rest)
	if n > 1 && isLower(&rest[0]) && startsParameter(&rest[1]) {
		w.bind(rest[1:], n-1, asParameter)
		n = 1
	}
	w.bind(rest, n, asDefinition)
}

// bind notes the words in the patterns that are the first n tokens of rest. It
// skips the default in ?(x = e), which is an expression.
func (w *words) bind(rest []token.Token, n int, how use) {
	tokens, start := w.ahead.tokens, w.ahead.index(rest)
	if n == 0 || w.noted[start] >= how { // they lie inside patterns that have been noted
		return
	}
	var open []int
	for i := start; i < start+n; i++ {
		w.noted[i] = max(w.noted[i], how)
		switch t := &tokens[i]; {
		case isOpening(t):
			open = append(open, i)
		case isClosing(t) && len(open) > 0:
			open = open[:len(open)-1]
		case t.Is("=") && len(open) > 0 && tokens[open[len(open)-1]].Is("("):
			i = w.ahead.closer(open[len(open)-1]) - 1
		case isContextual(t) && !(t.Text == "module" && at(tokens, i-1).Is("(") && isUpper(at(tokens, i+1))):
			w.uses[t.Text] = max(w.uses[t.Text], how)
		}
	}
}

// namesLocalModule reports whether the tokens after `let module` define a module,
// as `M = struct` does. Otherwise they are the parameters of a function that is
// called module.
func (w *words) namesLocalModule(tokens []token.Token) bool {
	if first := at(tokens, 0); !isUpper(first) && !first.Is("_") {
		return first.Is("rec")
	}
	n := w.ahead.headLength(tokens)
	after := n + 1
	for at(tokens, after).Is("(") {
		after++
	}
	next := at(tokens, after)
	return n > 0 && (isUpper(next) || slices.Contains([]string{"struct", "functor", "sig", "module", "val"}, next.Text))
}

func opensHandler(tokens []token.Token) bool {
	return at(tokens, 0).Is("{") && (at(tokens, 1).Is("|") || startsClause(tokens[1:]))
}

// followTypes returns what inTypes is after the token t.
func followTypes(inTypes bool, before, t *token.Token) bool {
	switch {
	case t.Is("type"):
		return inTypes || !before.Is("(") && !before.Is(":")
	case t.Text == "module":
		return inTypes || before.Is("with")
	case isLet(t), t.Is(";;"), t.Is("in"), t.Is("end"):
		return false
	}
	return inTypes
}

// follow keeps track of the declaration that the token t is part of.
func (w *words) follow(before, t *token.Token) {
	if t.Kind != token.Keyword && t.Kind != token.Symbol {
		return
	}
	w.inTypes = followTypes(w.inTypes, before, t)
	switch {
	case isOneOf(t, "module", "open", "include"):
		w.inHead = true
	case t.Declares, isLet(t), t.Is("in"), t.Is(";;"), opensBody(t):
		w.inHead = false
	}
}

// kindOf decides whether a contextual keyword is a keyword, an operator or a name
// here, from the tokens before it and the rest.
func (l *layout) kindOf(t *token.Token, rest []token.Token) token.Kind {
	before := l.last(0)
	switch isField := isOneOf(before, ".", "~", "?") && touches(before, t); {
	case isField:
	case t.Text == "or":
		if endsOperand(before) && startsExpr(at(rest, 0)) && !l.words.inTypes && l.words.free("or") {
			return token.Operator
		}
	case l.isLoopKeyword(t, rest), l.isModuleKeyword(t, rest), l.isDeclarationKeyword(t, rest):
		return token.Keyword
	}
	return token.Lower
}

// mayStartItem reports whether t may start an item after the tokens so far.
func (l *layout) mayStartItem(t *token.Token) bool {
	before := l.last(0)
	return t.Unindented && l.inSignature() || before.Kind == token.End || endsItem(before) || opensBody(before) || l.words.inTypes && isOneOf(before, "|", "..", ">")
}

func (l *layout) isDeclarationKeyword(t *token.Token, rest []token.Token) bool {
	w, before, next := &l.words, l.last(0), at(rest, 0)
	switch t.Text {
	case "and":
		return (endsOperand(before) || before.Is(";")) && w.ahead.headLength(rest) > 0 ||
			(w.inTypes || w.inHead || t.NewLine || before.Is(";;")) && !isLet(before) && !isOneOf(next, ":", "=", ";", "}") && w.free("and")
	case "effect":
		return l.mayStartItem(t) && isName(next) && at(rest, 1).Is(":") && (l.dialect.NativeHandlers || w.ahead.startsSignature(rest))
	case "external":
		return l.library || l.mayStartItem(t) && (isName(next) && at(rest, 1).Is(":") || next.Is("(") && at(rest, 3).Is(":") && isOperatorName(&rest[1]))
	case "val":
		return l.inSignature() && l.mayStartItem(t) && (isName(next) || next.Is("("))
	case "private":
		return w.inTypes && before.Is("=") && startsTypeBody(next) && !next.Unindented && w.free("private")
	case "class":
		return (t.NewLine || !endsOperand(before)) && l.mayStartItem(t) && (isName(next) || next.Is("type") || next.Is("[")) && w.free("class")
	case "object":
		return !w.inTypes && w.free("object") && (isOneOf(next, "end", "(") || slices.Contains([]string{"method", "val", "inherit", "initializer"}, next.Text))
	}
	return false
}

func (l *layout) isModuleKeyword(t *token.Token, rest []token.Token) bool {
	w, before, next := &l.words, l.last(0), at(rest, 0)
	switch t.Text {
	case "struct", "sig", "functor":
		return w.inHead && isOneOf(before, "=", ":", ":=", "(", "->", "of", "open", "include", "!")
	case "module", "open", "include":
	default:
		return false
	}
	startsModule := isUpper(next) || isOneOf(next, "(", "!", "_", "rec", "type") || slices.Contains([]string{"struct", "sig", "module"}, next.Text)
	switch {
	case !startsModule:
		return false
	case isLet(before) && t.Text == "open":
		return w.ahead.headLength(rest) == 0 || next.Text == "struct"
	case isLet(before):
		return t.Text == "module" && w.namesLocalModule(rest)
	case t.Text == "module" && (w.inHead && isOneOf(before, "with", "and") || next.Is("type") && !next.Unindented):
		return true
	case t.Text == "module" && before.Is("("):
		return w.free("module")
	case !l.mayStartItem(t):
		return false
	case l.inSignature(), t.Text == "module" && at(rest, 1).Is(":") && (t.Unindented || !endsOperand(before)):
		return true
	case t.Text == "module" && at(rest, 1).Is("=") && at(rest, 2).Text == "struct" && w.free("struct"):
		return true
	}
	return w.free(t.Text) || w.use(t.Text) == asParameter && (t.Unindented || before.Kind == token.End || before.Is(";;") || opensBody(before))
}

func (l *layout) isLoopKeyword(t *token.Token, rest []token.Token) bool {
	w, before, next := &l.words, l.last(0), at(rest, 0)
	switch t.Text {
	case "for", "while":
		return mayStartLoop(before, t, next) && (w.free(t.Text) || w.free("do") && w.ahead.hasDo(rest))
	case "to", "downto", "do", "done":
	default:
		return false
	}
	loop := l.top().loop
	if loop <= l.top().body || before.Is(";") && next.Is("=") {
		return false
	}
	if w.free(t.Text) {
		return !isOneOf(before, "{", "with", ",") || t.Text == "done" && !next.Is("=")
	}
	due := l.open[loop].due
	return loop == len(l.open)-1 && (t.Text == due || t.Text == "downto" && due == "to") &&
		(endsOperand(before) || before.Is(";") && next.Kind != token.Operator && !next.Is("."))
}

// noteHandle remembers the token at an index if it is a name `handle` that may
// turn out to start a handler.
func (l *layout) noteHandle(index int) {
	if t := at(l.tokens, index); t.Text == "handle" && isLower(t) && !endsOperand(at(l.tokens, index-1)) {
		l.handles = append(l.handles, index)
	}
}

// markHandle is called at the `with` of a handler, in a dialect where `handle`
// is a name. Only that `with` shows that the latest `handle` was a keyword.
func (l *layout) markHandle() {
	if last := len(l.handles) - 1; last >= 0 {
		index := l.handles[last]
		l.tokens[index].Kind, l.handles = token.Keyword, l.handles[:last]
		l.noteHandle(index + 1) // in `handle handle e with …`, the second is no argument after all
	}
}
