package token

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
)

// A Lexer hands out the tokens of Text from the offset At. It never fails:
// what it cannot read becomes an Invalid or Unclosed token.
type Lexer struct {
	Text    string
	At      int
	Dialect *dialect.Dialect // nil means Poly
	// Defined, if set, reports whether an operator with -- in it was defined
	// before the text. Otherwise those dashes start a comment.
	Defined func(operator string) bool

	midLine   bool            // a token has been seen on this line
	indent    int             // the width of the blanks that start this line
	afterWith bool            // the last token was `with`
	sawLetOp  bool            // there has been a let*, so and* is one token too
	dashed    map[string]bool // the operators with -- in them that have stood in brackets

	// Each of these offsets is where a search ahead last stopped. Until the lexer
	// passes it the answer stays the same, so no text is searched twice.
	arrowOrEnd int // the next -> or |}
	signsEnd   int // the next --, or else the end of this row of signs
	unquoted   int // the end of a line on which no string in a comment is closed
}

// Next returns the next token or comment, and End tokens after the last.
func (l *Lexer) Next() Token {
	l.Dialect = l.Dialect.OrPoly()
	l.skipBlanks()
	start := l.At
	kind, spelling := l.scan()
	t := Token{Kind: kind, Text: spelling, Start: int32(start), End: int32(l.At)}
	if spelling == "" {
		t.Text = l.Text[start:l.At]
	}
	if kind != Comment && kind != End {
		t.NewLine, t.Unindented, t.Indent = !l.midLine, !l.midLine && l.indent == 0, uint16(min(l.indent, math.MaxUint16))
		l.midLine, l.afterWith = true, t.Text == "with"
	}
	return t
}

const tabWidth = 8

func (l *Lexer) skipBlanks() {
	for leading := l.At == 0 || l.Text[l.At-1] == '\n'; l.At < len(l.Text); {
		r, size := l.runeAt(l.At)
		switch {
		case ' ' < r && r < utf8.RuneSelf:
			return
		case r == '\n':
			l.midLine, l.indent, leading = false, 0, true
		case r == '\ufeff' || r == '\u200b': // invisible, so they do not indent
			leading = leading && l.indent > 0
		case r != ' ' && !unicode.IsSpace(r):
			return
		case leading && r == '\t':
			l.indent += tabWidth - l.indent%tabWidth
		case leading:
			l.indent++
		}
		l.At += size
	}
}

func (l *Lexer) runeAt(offset int) (rune, int) {
	if offset < len(l.Text) && l.Text[offset] < utf8.RuneSelf {
		return rune(l.Text[offset]), 1
	}
	return utf8.DecodeRuneInString(l.Text[offset:])
}

func (l *Lexer) skip(prefix string) bool {
	found := strings.HasPrefix(l.Text[l.At:], prefix)
	if found {
		l.At += len(prefix)
	}
	return found
}

func (l *Lexer) skipWhile(wanted func(rune) bool) {
	for l.At < len(l.Text) {
		r, size := l.runeAt(l.At)
		if !wanted(r) {
			return
		}
		l.At += size
	}
}

// fromSlides gives the plain spelling of signs that come with copied text.
var fromSlides = map[rune]Token{
	'λ': {Kind: Symbol, Text: `\`}, '→': {Kind: Symbol, Text: "->"}, '⇒': {Kind: Symbol, Text: "=>"},
	'≤': {Kind: Operator, Text: "<="}, '≥': {Kind: Operator, Text: ">="}, '≠': {Kind: Operator, Text: "<>"},
	'×': {Kind: Operator, Text: "*"}, '−': {Kind: Operator, Text: "-"},
}

// scan reads one token. It returns a spelling only if that is not the source.
func (l *Lexer) scan() (Kind, string) {
	if l.At == len(l.Text) {
		return End, ""
	}
	rest := l.Text[l.At:]
	r, size := l.runeAt(l.At)
	if r >= utf8.RuneSelf {
		if t, ok := fromSlides[r]; ok && !l.startsGreekWord() {
			l.At += size
			return t.Kind, t.Text
		}
	}
	switch {
	case r == '_' || unicode.IsLetter(r):
		return l.name()
	case isDigit(r):
		return l.number()
	case r == '"':
		return l.string()
	case r == '\'':
		return l.quote()
	}
	if kind, found := l.comment(rest); found {
		return kind, ""
	}
	switch {
	case r == '{' && quotedStringOpener(rest) != "" && !l.opensHandler(rest):
		return l.quotedString()
	case r == ':' && (l.skip("::") || l.skip(":=")):
		return Operator, ""
	case len(rest) > 1 && isTwoSigns(rest[:2]):
		l.At += 2
		return Symbol, ""
	case r < utf8.RuneSelf && isOperatorByte(byte(r)), r == '#' && len(rest) > 1 && (isOperatorByte(rest[1]) || rest[1] == '#'):
		return l.operator()
	}
	l.At += size
	if strings.ContainsRune(`()[]{},;:.\#`+"`", r) {
		return Symbol, ""
	}
	return Invalid, Unexpected(r)
}

func isTwoSigns(s string) bool { return s == ";;" || s == ".." || s == "[|" || s == "|]" || s == ":>" }

// opensHandler reports whether a {| is the start of a handler's clauses, as in
// `with {|op x k -> …`. In `with {|a string|} -> …` it starts a string.
func (l *Lexer) opensHandler(rest string) bool {
	if !l.afterWith || rest[1] != '|' {
		return false
	}
	for l.arrowOrEnd = max(l.arrowOrEnd, l.At); l.arrowOrEnd < len(l.Text); l.arrowOrEnd++ {
		if ahead := l.Text[l.arrowOrEnd:]; strings.HasPrefix(ahead, "->") || strings.HasPrefix(ahead, "|}") {
			return ahead[0] == '-'
		}
	}
	return true
}

// Unexpected says what is wrong with a character that starts no token.
func Unexpected(r rune) string {
	switch r {
	case '“', '”', '„':
		return fmt.Sprintf("curly quote %c: a string takes straight quotes, \"like this\"", r)
	case '‘', '’':
		return fmt.Sprintf("curly quote %c: write a straight quote, '", r)
	case '–', '—':
		return fmt.Sprintf("typographic dash %c: write - to subtract, or -- to start a comment", r)
	}
	return fmt.Sprintf("unexpected character %s (%U)", text.Quote(string(r), '\''), r)
}

// startsGreekWord reports whether a λ is the first letter of a name, such as
// λόγος. In λx and λα it starts a lambda.
func (l *Lexer) startsGreekWord() bool {
	rest, ok := strings.CutPrefix(l.Text[l.At:], "λ")
	letters := 0
	for _, r := range rest {
		if !ok || !unicode.In(r, unicode.Greek, unicode.Mn) {
			break
		}
		letters++
	}
	return letters >= 2
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// IsNameRune reports whether r may be part of a name.
func IsNameRune(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || isDigit(r) || r == '_' || r == '\''
	}
	return unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number)
}

// name reads a word, with the modules before it if it has any.
func (l *Lexer) name() (Kind, string) {
	start := l.At
	kind := l.word()
	for kind == Upper && l.skipDot() {
		kind = l.word()
	}
	word := l.Text[start:l.At]
	if (word == "let" || word == "and") && l.bindingOperator(start) {
		return Keyword, ""
	}
	if word == "_" {
		return Symbol, word
	}
	if len(word) == 1 {
		return kind, word
	}
	switch l.Dialect.Reserved[word] {
	case dialect.Keyword:
		return Keyword, word
	case dialect.Infix:
		return Operator, word
	}
	if l.Dialect.SpacedPaths && strings.ContainsAny(word, " \t\n") {
		word = strings.Join(strings.Fields(word), "")
	}
	return kind, norm.NFC.String(word) // é is one name however it was typed
}

func (l *Lexer) word() Kind {
	first, _ := l.runeAt(l.At)
	for l.At < len(l.Text) && 'a' <= l.Text[l.At] && l.Text[l.At] <= 'z' { // the common case, quickly
		l.At++
	}
	l.skipWhile(IsNameRune)
	if unicode.IsUpper(first) {
		return Upper
	}
	return Lower
}

// skipDot passes a dot that a word follows. OCaml allows blanks around it.
func (l *Lexer) skipDot() bool {
	blanks := ""
	if l.Dialect.SpacedPaths {
		blanks = " \t\n"
	}
	rest, found := strings.CutPrefix(strings.TrimLeft(l.Text[l.At:], blanks), ".")
	rest = strings.TrimLeft(rest, blanks)
	r, _ := utf8.DecodeRuneInString(strings.TrimPrefix(rest, "_"))
	if found = found && (unicode.IsLetter(r) || IsNameRune(r) && rest[0] == '_'); found {
		l.At = len(l.Text) - len(rest)
	}
	return found
}

// bindingOperator reads the signs of let* or and*, if there are any. Where `and`
// can be a variable, `and+1` is a sum. There it counts as an operator only after
// some let*, or alone in brackets.
func (l *Lexer) bindingOperator(start int) bool {
	if !IsBindingOperator(l.Text[start:]) {
		return false
	}
	end := l.operatorEnd(l.At)
	isLet := l.Text[start] == 'l'
	mayBeVariable := l.Dialect.Reserved[l.Text[start:l.At]] == dialect.Unreserved
	if end == l.At || mayBeVariable && !l.sawLetOp && !strings.HasPrefix(strings.TrimLeft(l.Text[end:], " "), ")") {
		return false
	}
	l.At, l.sawLetOp = end, l.sawLetOp || isLet
	return true
}

func isOperatorByte(c byte) bool { return strings.IndexByte("!$%&*+-/<=>?@^|~", c) >= 0 }

// isSignByte reports whether c may be in an operator, after its first sign.
func isSignByte(c byte) bool { return isOperatorByte(c) || c == '.' || c == ':' }

// continuesOperator reports whether an operator may go on at an offset.
func (l *Lexer) continuesOperator(at int) bool {
	if at == len(l.Text) {
		return false
	}
	return isSignByte(l.Text[at]) && !l.startsLineComment(l.Text[at:])
}

func (l *Lexer) operatorEnd(at int) int {
	for l.continuesOperator(at) {
		at++
	}
	return at
}

// operator reads the longest operator that it can. But in Poly a - or a ! after an
// operator of one or two signs starts the next operand, as in 2*-3 and 1+!r. The
// parser joins the two again if together they spell an operator that is in scope.
func (l *Lexer) operator() (Kind, string) {
	if dashes := l.dashesAhead(); dashes-l.At > MaxSigns {
		l.At = dashes
		return Invalid, TooManySigns
	} else if dashes >= 0 && l.skipDashedOperator() {
		return Operator, ""
	}
	start := l.At
	takesHash := strings.IndexByte("!?~#", l.Text[start]) >= 0
	for l.At++; l.continuesOperator(l.At) || takesHash && strings.HasPrefix(l.Text[l.At:], "#"); l.At++ {
		c := l.Text[l.At]
		if l.Dialect.SplitsOperators && (c == '-' || c == '!') && l.At-start <= 2 && l.Text[start] != '~' && !strings.HasPrefix(l.Text[start:], "<- ") {
			if next, _ := l.runeAt(l.At + 1); next != '>' {
				break
			}
		}
	}
	switch l.Text[start:l.At] {
	case "->", "|", "<-", "~", "?":
		return Symbol, ""
	}
	return Operator, ""
}

// MaxSigns is the limit on an operator that could be read in another way: as
// several operators, like +-, or as the start of a comment, like <--. Each
// piece of it is looked up, so without a limit that would take quadratic time.
const MaxSigns = 100

// TooManySigns is the error for an operator that is past that limit.
var TooManySigns = fmt.Sprintf("this operator is too long: the limit is %d signs", MaxSigns)

// dashesAhead returns the offset of the -- that comes in this row of signs, or -1.
func (l *Lexer) dashesAhead() int {
	l.signsEnd = l.operatorEnd(max(l.signsEnd, l.At))
	if !l.startsLineComment(l.Text[l.signsEnd:]) {
		return -1
	}
	return l.signsEnd
}

// skipDashedOperator passes an operator such as <--, if it stands alone in
// brackets, has done so before, or is defined.
func (l *Lexer) skipDashedOperator() bool {
	end := l.At
	for end < len(l.Text) && isSignByte(l.Text[end]) {
		end++
	}
	switch name := l.Text[l.At:end]; {
	case l.dashed[name]:
	case strings.HasSuffix(strings.TrimRight(l.Text[:l.At], " "), "(") && strings.HasPrefix(strings.TrimLeft(l.Text[end:], " "), ")"):
		if l.dashed == nil {
			l.dashed = map[string]bool{}
		}
		l.dashed[name] = true
	case l.Defined == nil || !l.Defined(name):
		return false
	}
	l.At = end
	return true
}
