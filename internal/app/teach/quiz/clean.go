package quiz

import (
	"regexp"
	"strings"
	"unicode"

	"poly/internal/base/text/source"
)

// This file turns what people type, or paste from a textbook or a word processor,
// into what the parser reads. So no kind has to know about `→` or curly quotes.
// Greek letters stay, since they are names already.

var plainSigns = strings.NewReplacer(
	"→", "->", "⟶", "->", "−>", "->", "–>", "->", "—>", "->", "−", "-", "–", "-", "×", "*", "⊢", "|-", "∼", "~", "≔", ":=",
	"∀ ", "forall ", "∀", "forall ", "‘", "'", "’", "'", "′", "'", "\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "", "\r\n", "\n",
)

// literal matches a character, or a string between straight or curly quotes.
var literal = regexp.MustCompile(`(?s)'(?:[^\\'\n]|\\.)'|"(?:[^"\\]|\\.)*"?|[“„”](?:[^"“”\\]|\\.)*["“”]?`)

// plain returns a text with its signs in ASCII. What is inside a literal stays.
func plain(text string) string {
	var out strings.Builder
	done := 0
	for _, at := range literal.FindAllStringIndex(text, -1) {
		quoted := []rune(text[at[0]:at[1]])
		if last := len(quoted) - 1; quoted[0] > unicode.MaxASCII {
			if quoted[0] = '"'; quoted[last] == '”' || quoted[last] == '“' {
				quoted[last] = '"'
			}
		}
		out.WriteString(plainSigns.Replace(text[done:at[0]]) + string(quoted))
		done = at[1]
	}
	rest := strings.TrimRightFunc(plainSigns.Replace(text[done:]), unicode.IsSpace)
	return out.String() + strings.TrimRightFunc(strings.TrimSuffix(rest, ";;"), unicode.IsSpace)
}

// saysNone matches the ways to say that a question has no answer. `None` alone is
// left to each kind, because it is also a value.
var saysNone = regexp.MustCompile(`(?i)^\s*(?:(?:it|this|there)(?: is| has|'s) )?(?:` +
	`no\s+(?:type|unifier|mgu|solution|term|derivation|proof)(?: exists)?|(?:un|not )type?able|not unifiable|(?:ill|not well)[- ]typed|type error|uninhabited` +
	`)[.!]?$|^\s*none[.!]$`)

var commasInForall = regexp.MustCompile(`^forall [\pL\pN', ]+\.`)

// lastComment matches a remark after an answer, as in `none (* occurs check *)`. Not
// every kind gives its answer to the parser, which would skip it.
var lastComment = regexp.MustCompile(`(\S)\s+\(\*[^"*]*\*\)$`)

// Plain returns a span that ends a copy of its file, in which its text is plain.
func Plain(at source.Span) source.Span { return rewritten(at, plain(at.Source())) }

// cleanAnswer is like Plain, and also turns `no type` and the like into `none`.
func cleanAnswer(at source.Span) source.Span {
	text := commasInForall.ReplaceAllStringFunc(plain(at.Source()), func(binder string) string { return strings.ReplaceAll(binder, ",", " ") })
	if strings.HasSuffix(text, "*)") {
		text = lastComment.ReplaceAllString(text, "$1")
	}
	if saysNone.MatchString(text) {
		text = "none"
	}
	return rewritten(at, text)
}

// rewritten keeps what comes before the span, so that an error has its line and column.
func rewritten(at source.Span, text string) source.Span {
	file := &source.File{Name: at.File.Name, Text: at.File.Text[:at.Start] + text, Skipped: at.File.Skipped, Dialect: at.File.Dialect}
	return file.Span(int(at.Start), len(file.Text))
}
