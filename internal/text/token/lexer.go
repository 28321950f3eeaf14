package token

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"poly/internal/text"
)

// A Lexer hands out the tokens of Text from the offset At. It never fails:
// what it cannot read becomes an Invalid or Unclosed token.
type Lexer struct {
	Text string
	At   int

	midLine  bool // a token has been seen on this line
	indented bool // this line starts with a blank
}

// Next returns the next token or comment, and End tokens after the last.
func (l *Lexer) Next() Token {
	l.skipBlanks()
	start := l.At
	kind, spelling := l.scan()
	t := Token{Kind: kind, Text: spelling, Start: int32(start), End: int32(l.At)}
	if spelling == "" {
		t.Text = l.Text[start:l.At]
	}
	if kind != Comment {
		t.NewLine, t.Unindented = !l.midLine, !l.midLine && !l.indented
		l.midLine = true
	}
	return t
}

func (l *Lexer) skipBlanks() {
	for l.At < len(l.Text) {
		r, size := l.runeAt(l.At)
		switch {
		case r == '\n':
			l.midLine, l.indented = false, false
		case r == '\ufeff' || r == '\u200b': // invisible, so they do not indent
		case r == ' ' || unicode.IsSpace(r):
			l.indented = l.indented || l.At == 0 || l.Text[l.At-1] == '\n'
		default:
			return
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
	case strings.HasPrefix(rest, "--"), l.At == 0 && strings.HasPrefix(rest, "#!"):
		l.skipWhile(func(r rune) bool { return r != '\n' })
		return Comment, ""
	case strings.HasPrefix(rest, "{-"):
		return l.comment("{-", "-}")
	case strings.HasPrefix(rest, "(*") && !strings.HasPrefix(rest, "(*)") && !strings.HasPrefix(rest, "(*.)"):
		return l.comment("(*", "*)")
	case l.skip("::") || l.skip(":="):
		return Operator, ""
	case l.skip(";;") || l.skip(".."):
		return Symbol, ""
	case r < utf8.RuneSelf && isOperatorByte(byte(r)):
		return l.operator()
	}
	l.At += size
	if strings.ContainsRune(`()[]{},;:.\#`+"`", r) {
		return Symbol, ""
	}
	return Invalid, Unexpected(r)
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

// startsGreekWord tells the name λόγος from the lambdas λx and λα.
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

func (l *Lexer) name() (Kind, string) {
	start := l.At
	first, _ := l.runeAt(start)
	l.skipWhile(IsNameRune)
	kind := Lower
	if unicode.IsUpper(first) {
		kind = Upper
		if dot := l.At; l.skip(".") {
			if r, _ := l.runeAt(l.At); unicode.IsLower(r) {
				l.skipWhile(IsNameRune)
				kind = Lower
			} else {
				l.At = dot
			}
		}
	}
	word := l.Text[start:l.At]
	if special, ok := reserved[word]; ok {
		return special, word
	}
	return kind, norm.NFC.String(word) // é is one name however it was typed
}

func (l *Lexer) number() (Kind, string) {
	start, kind := l.At, Int
	digits := func(set string) { l.skipWhile(func(r rune) bool { return strings.ContainsRune(set, r) }) }
	const decimal = "0123456789_"
	switch {
	case l.skip("0x") || l.skip("0X"):
		digits(decimal + "abcdefABCDEF")
	case l.skip("0o"):
		digits("01234567_")
	case l.skip("0b"):
		digits("01_")
	default:
		digits(decimal)
		if !strings.HasPrefix(l.Text[l.At:], "..") && l.skip(".") {
			kind = Float
			digits(decimal)
		}
		if mantissa := l.At; l.skip("e") || l.skip("E") {
			_ = l.skip("+") || l.skip("-")
			if r, _ := l.runeAt(l.At); isDigit(r) {
				kind = Float
				digits(decimal)
			} else {
				l.At = mantissa
			}
		}
	}
	if r, _ := l.runeAt(l.At); IsNameRune(r) {
		l.skipWhile(IsNameRune)
		return Invalid, fmt.Sprintf("`%s` is neither a number nor a name", text.Shorten(l.Text[start:l.At], 30))
	}
	return kind, ""
}

func (l *Lexer) string() (Kind, string) {
	end := text.QuotedEnd(l.Text, l.At)
	if end < 0 {
		l.At = len(l.Text)
		return Unclosed, ""
	}
	l.At = end
	return String, ""
}

// quote reads the character 'a' or the type variable 'a.
func (l *Lexer) quote() (Kind, string) {
	start := l.At
	l.At++
	r, size := l.runeAt(l.At)
	if r == '\\' {
		if end := text.QuotedEnd(l.Text[:min(len(l.Text), start+12)], start); end >= 0 {
			l.At = end
			return Char, ""
		}
	} else if strings.HasPrefix(l.Text[l.At+size:], "'") && r != '\n' {
		l.At += size + 1
		return Char, ""
	}
	l.skipWhile(IsNameRune)
	if l.At == start+1 || l.Text[l.At-1] == '\'' {
		return Invalid, `single quotes hold exactly one character; a string takes double quotes, "like this"`
	}
	return TypeVar, ""
}

// comment reads a comment that nests. As in OCaml, a string inside (* *)
// hides what it holds, though here only if it ends on its own line.
func (l *Lexer) comment(open, close string) (Kind, string) {
	start := l.At
	for depth := 0; l.At < len(l.Text); {
		switch {
		case l.skip("(*)") || l.skip(`'"'`):
		case l.skip(open):
			depth++
		case l.skip(close):
			if depth--; depth == 0 {
				l.midLine = l.midLine && !strings.Contains(l.Text[start:l.At], "\n")
				return Comment, ""
			}
		case open == "(*" && l.Text[l.At] == '"':
			line, _, _ := strings.Cut(l.Text[l.At:min(len(l.Text), l.At+500)], "\n")
			l.At += max(1, text.QuotedEnd(line, 0))
		default:
			l.At++
		}
	}
	return Unclosed, ""
}

func isOperatorByte(c byte) bool { return strings.IndexByte("!$%&*+-/<=>?@^|~", c) >= 0 }

// operator reads the longest operator, except that a sign or a ! that follows
// a common operator starts the next operand: 2*-3, 1+!r.
func (l *Lexer) operator() (Kind, string) {
	start := l.At
	for l.At++; l.At < len(l.Text); l.At++ {
		c := l.Text[l.At]
		if !isOperatorByte(c) && c != '.' || strings.HasPrefix(l.Text[l.At:], "--") {
			break
		}
		if (c == '-' || c == '!') && l.At-start <= 2 && l.Text[start] != '~' && !strings.HasPrefix(l.Text[start:], "<- ") {
			if next, _ := l.runeAt(l.At + 1); next != '>' {
				break
			}
		}
	}
	switch l.Text[start:l.At] {
	case "->", "=>", "|", "<-", "~", "?":
		return Symbol, ""
	}
	return Operator, ""
}
