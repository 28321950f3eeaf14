package tex

import (
	"regexp"
	"slices"
	"strings"
)

// This file sets text that may be longer than a line, with a part of it underlined.

// unbroken is the most bytes of code that are set with no place for a line to end.
const unbroken = 32

// Marked returns a term for math mode, with the bytes from one offset to another underlined.
func (s *Setter) Marked(term string, from, to int) string {
	var pieces []piece
	for _, p := range s.pieces(term, inTerm()) {
		if p.end-p.start <= unbroken {
			pieces = append(pieces, p)
			continue
		}
		long := typed(term, p.start, p.end) // such as a string
		long[0].space = p.space
		pieces = append(pieces, long...)
	}
	return underline(pieces, from, to)
}

// Verbatim is Marked for text that is not Poly, such as MIL. It sets one line, as it is typed.
func Verbatim(line string, from, to int) string {
	from, to = min(max(from, 0), len(line)), min(max(to, 0), len(line))
	pieces := append(typed(line, 0, from), typed(line, from, to)...)
	return underline(append(pieces, typed(line, to, len(line))...), from, to)
}

// Prose returns a sentence for text mode. What it has between backquotes is code.
func Prose(sentence string) string {
	parts := strings.Split(sentence, "`")
	for i, part := range parts {
		if i%2 == 1 {
			parts[i] = "$" + Verbatim(part, 0, 0) + "$"
		} else {
			parts[i] = inProse.Replace(escape(part))
		}
	}
	return strings.Join(parts, "")
}

// inProse corrects the characters that the font of prose would join, or set as others.
var inProse = strings.NewReplacer(`\ `, " ", "--", "-{}-", "<", `\texttt{<}`, `"`, `\texttt{"}`, "|", `\texttt{|}`, ">", `\texttt{>}`,
	`\symbol{92}`, `\textbackslash{}`, `\symbol{95}`, `\_`, `\symbol{123}`, `\{`, `\symbol{125}`, `\}`)

var typedWord = regexp.MustCompile(`(?s)[^ ]{1,16} {0,16}| {1,16}`)

// typed sets a part of some code in the typewriter's font, a word at a time.
func typed(code string, start, end int) (pieces []piece) {
	for _, at := range typedWord.FindAllStringIndex(code[start:end], -1) {
		from, to := start+at[0], start+at[1]
		pieces = append(pieces, piece{start: from, end: to, set: `\texttt{` + escape(code[from:to]) + `}`, breaks: true})
	}
	return pieces
}

// underline joins pieces, and lets a line end at the blanks between them. TeX never
// breaks an underlined formula, so a long redex is underlined in several runs.
func underline(pieces []piece, from, to int) string {
	var out []string
	run := -1 // where the underlined run began, or -1 outside one
	for i, p := range pieces {
		marked := from <= p.start && p.end <= to
		breaks := i > 0 && (p.breaks || pieces[i-1].end < p.start)
		switch {
		case run >= 0 && !marked:
			out, run = append(out, "}", p.space), -1
		case run >= 0 && (breaks && p.end-run > unbroken || p.end-run > 2*unbroken):
			out, run = append(out, "{}", p.space, "}"), -1
		default:
			out = append(out, p.space)
		}
		if run < 0 && i > 0 && (breaks || marked) {
			out = append(out, `\allowbreak`)
		}
		if marked && run < 0 {
			out, run = append(out, `\underline{`, `\mathstrut`), p.start // the strut keeps the runs level
		}
		out = append(out, p.set)
	}
	if run >= 0 {
		out = append(out, "}")
	}
	return join(slices.DeleteFunc(out, func(s string) bool { return s == "" }))
}
