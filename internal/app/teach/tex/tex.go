// Package tex sets terms and types as mathematics, using only what LaTeX itself
// provides. Whatever a program holds, it stays text, and pdflatex can set it.
package tex

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/token"
)

// signs gives the LaTeX for each operator or symbol that has a mathematical form.
var signs = map[string]string{
	"->": `\to`, "=>": `\Rightarrow`, "<-": `\leftarrow`, "<=": `\le`, ">=": `\ge`, "<>": `\ne`, "|": `\mid`,
	"=": "=", "<": "<", ">": ">", "+": "+", "-": "-", "*": "*", "/": "/", ":": ":", "::": `\mathbin{::}`,
	",": ",", ";": ";", "{": `\{`, "}": `\}`, "[|": `[\mathord{|}`, "|]": `\mathord{|}]`, "(": "(", ")": ")", "[": "[", "]": "]",
	"_": `\_`, "…": `\ldots`, `\`: `\lambda`, ".": ".",
}

// greek is the letters for type variables. λ and ρ have other uses.
var greek = strings.Fields(`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \kappa \mu \nu \xi \pi \varphi \chi \psi \omega`)

// location matches the name of a place in the store, such as ℓ1.
var location = regexp.MustCompile(`^ℓ(\d+)$`)

// A Setter typesets terms and types in one notation. A type variable keeps its
// Greek letter from one type to the next.
type Setter struct {
	Dialect    *dialect.Dialect       // nil means Poly
	IsVariable func(name string) bool // in a type

	letters map[string]string
	kept    map[string]bool // the letters that variables were written as
	next    int             // in the series of the other letters
}

// Term returns a term for math mode.
func (s *Setter) Term(term string) string { return s.set(term, inTerm()) }

// inTerm returns a function that sets the tokens of one term, in order.
func inTerm() func(token.Token) string {
	depth := 0
	var lambdas []int // the depth of each \ whose arrow is still to come
	return func(t token.Token) string {
		last := len(lambdas) - 1
		switch {
		case t.Is(`\`):
			lambdas = append(lambdas, depth)
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
		case (t.Is("->") || t.Text == ".") && last >= 0 && lambdas[last] == depth:
			lambdas = lambdas[:last]
			return `.\,`
		case location.MatchString(t.Text):
			return location.ReplaceAllString(t.Text, `\ell_{$1}`)
		case t.Kind == token.Upper, t.Is("True"), t.Is("False"), t.Is("true"), t.Is("false"):
			return word("sf", t.Text)
		case t.Kind == token.Keyword, t.Text == "and":
			return word("bf", t.Text)
		case t.Kind == token.Lower && len(t.Text) == 1:
			return t.Text
		case t.Kind == token.Lower:
			return word("it", t.Text)
		}
		return ""
	}
}

// Type returns a type or a scheme for math mode.
func (s *Setter) Type(typ string) string {
	return s.set(typ, func(t token.Token) string {
		switch {
		case s.IsVariable(t.Text):
			return s.letter(t.Text)
		case t.Text == "forall":
			return `\forall`
		case t.Kind == token.Lower, t.Kind == token.Upper:
			return word("sf", t.Text)
		}
		return map[string]string{"*": `\times`, "<": `\langle`, ">": `\rangle`, ".": `.\,`, "~": `\sim`, ":=": ":="}[t.Text]
	})
}

// letter returns the letter of a variable. A weak one keeps its underscore.
func (s *Setter) letter(name string) string {
	if number := strings.TrimPrefix(name, "e"); number != name && number != "" && unicode.IsDigit(rune(number[0])) {
		return `\rho_{` + number + `}`
	}
	for s.letters[name] == "" {
		letter := greek[s.next%len(greek)]
		if s.next >= len(greek) {
			letter += fmt.Sprintf("_{%d}", s.next/len(greek))
		}
		if s.next++; s.kept[letter] {
			continue
		}
		if strings.Contains(name, "_") {
			letter = `\_` + letter
		}
		s.give(name, letter)
	}
	return s.letters[name]
}

func (s *Setter) give(name, letter string) {
	if s.letters == nil {
		s.letters, s.kept = map[string]string{}, map[string]bool{}
	}
	s.letters[name] = letter
}

// KeepGreek makes each variable that is written as a Greek letter, such as β or τ₁,
// keep that letter, which no other variable then gets.
func (s *Setter) KeepGreek(variables iter.Seq[string]) {
	commands := append(slices.Clone(greek), `\sigma`, `\tau`)
	for name := range variables {
		written := []rune(strings.TrimPrefix(name, "'"))
		i, index := slices.Index([]rune("αβγδεζηθκμνξπφχψωστ"), written[0]), norm.NFKC.String(string(written[1:]))
		if i < 0 || strings.Trim(index, "0123456789") != "" {
			continue
		}
		letter := commands[i]
		if index != "" {
			letter += "_{" + index + "}"
		}
		s.give(name, letter)
		s.kept[letter] = true
	}
}

func (s *Setter) set(code string, special func(token.Token) string) string {
	var out []string
	for _, p := range s.pieces(code, special) {
		out = append(out, p.space+p.set)
	}
	return join(out)
}

// A piece is the LaTeX for some bytes of code, and for the space before them.
type piece struct {
	start, end int
	space, set string
	breaks     bool // a line may end before it, even with no blank there
}

// pieces sets each token as special says or, if that gives "", in the usual way.
// TeX spaces signs itself, but the blank between two words must be asked for.
func (s *Setter) pieces(code string, special func(token.Token) string) (out []piece) {
	var previous token.Token
	lexer := token.Lexer{Text: code, Dialect: s.Dialect}
	for t := lexer.Next(); t.Kind != token.End; previous, t = t, lexer.Next() {
		if t.Kind == token.Invalid {
			t.Text = code[t.Start:t.End]
		}
		p := piece{start: int(t.Start), end: int(t.End), set: special(t)}
		if p.set == "" {
			p.set = usual(t)
		}
		if previous.End < t.Start && endsWord(previous) && startsWord(t) && p.set != `\sim` {
			p.space = `\;`
		} else if previous.Is("[") && t.Is("]") {
			p.space = `\,`
		}
		out = append(out, p)
	}
	return out
}

// join puts a blank only where a command's name would run into a letter.
func join(pieces []string) string {
	var out strings.Builder
	for i, piece := range pieces {
		if i > 0 && endsInCommand(pieces[i-1]) && unicode.IsLetter(rune(piece[0])) {
			out.WriteByte(' ')
		}
		out.WriteString(piece)
	}
	return out.String()
}

func endsInCommand(piece string) bool {
	stem := strings.TrimRightFunc(piece, unicode.IsLetter)
	return stem != piece && strings.HasSuffix(stem, `\`)
}

func isSign(t token.Token) bool {
	return t.Kind == token.Operator || t.Kind == token.Symbol && t.Text != "_"
}

func startsWord(t token.Token) bool { return !isSign(t) || strings.ContainsAny(t.Text[:1], `([{\!~?`) }

func endsWord(t token.Token) bool {
	return t.Text != "forall" && (!isSign(t) || strings.ContainsAny(t.Text[len(t.Text)-1:], ")]}"))
}

func usual(t token.Token) string {
	switch {
	case signs[t.Text] != "":
		return signs[t.Text]
	case t.Kind == token.Int && strings.Trim(t.Text, "0123456789") == "":
		return t.Text
	case t.Kind == token.Int, t.Kind == token.Float:
		return word("rm", t.Text)
	case t.Kind == token.Operator && !startsWord(t):
		return `\mathbin{\texttt{` + escape(t.Text) + `}}`
	}
	return `\texttt{` + escape(t.Text) + `}`
}

// word sets a name in a font. Only plain letters exist in the fonts of math.
func word(font, name string) string {
	mode := "math"
	if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		mode = "text"
	}
	return `\` + mode + font + `{` + strings.ReplaceAll(escape(name), `\symbol{95}`, `\_`) + `}`
}

// escapes keeps text as text, and its blanks as they are.
var escapes = strings.NewReplacer(
	`\`, `\symbol{92}`, `{`, `\symbol{123}`, `}`, `\symbol{125}`, `_`, `\symbol{95}`, `^`, `\symbol{94}`, `~`, `\symbol{126}`,
	`#`, `\#`, `$`, `\symbol{36}`, `%`, `\%`, `&`, `\&`, "`", "{`}", " ", `\ `, "…", `\ldots{}`, "λ", `$\lambda$`, "→", `$\to$`,
	"≤", `$\le$`, "≥", `$\ge$`, "≠", `$\ne$`, "×", `$\times$`, "−", "-", "⇒", `$\Rightarrow$`,
	"β", `$\beta$`, "↦", `$\mapsto$`, "ℓ", `$\ell$`,
)

// escape returns program text for text mode. A character that would stop
// pdflatex is written as its code point.
func escape(s string) string {
	var out strings.Builder
	for _, r := range escapes.Replace(text.Visible(s)) {
		if inTeXFonts(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\texttt{<U+%04X>}`, r)
		}
	}
	return out.String()
}

// inTeXFonts reports whether LaTeX can set r without a further package.
func inTeXFonts(r rune) bool {
	return r <= unicode.MaxASCII || 'À' <= r && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r)
}
