package proof

import (
	"regexp"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
)

// This file reads a derivation as students write it.

// A line is a judgement as it was written, with the lines that are indented under it.
type line struct {
	number, indent int
	context        writtenContext
	term           string
	readings       map[*dialect.Dialect]ast.Node // of the term; nil where it has none
	scheme
	rule     rule.Name // "" if it names none, and T-Pat for a side condition
	premises []*line
}

// A writtenContext is some assumptions, perhaps after a name such as Γ.
type writtenContext struct {
	base        string
	assumptions []assumption
	complete    bool // it claims to be the whole context, so it may leave nothing out
}

const (
	contextName = `(?:Γ|Δ|Gamma|Delta|G|D|E|Env)[0-9₀-₉_'′]*`
	ruleName    = `([A-Za-z][A-Za-z_-]*)`
	maxLines    = 1000
	maxLine     = 4000 // bytes
)

var (
	contextStart = regexp.MustCompile(`^\s*(?:(` + contextName + `|\.\.\.|…)|(∅|Ø|\{\s*\}|\[\s*\]|·|\.))\s*[,;+∪]?`)
	definition   = regexp.MustCompile(`^(?:(?:where|let|with|and)\s+)?(` + contextName + `)\s*:?=`)
	// A bar, or the side condition of T-Gen, which is checked whether or not it is written.
	remark     = regexp.MustCompile(`^[-─—=_]+$|^[^:]*(?:not free in|not in|∉)[^:]*$`)
	membership = regexp.MustCompile(`\s*(?:∈|\bin\b)\s*` + contextName + `$`)
	ruleAfter  = regexp.MustCompile(`(?:\s+(?:by|BY|By|--|//|#))?(?:\s*[(\[]\s*(?:by\s+)?` + ruleName + `\s*[)\]]|\s+` + ruleName + `)$`)
	ruleBefore = regexp.MustCompile(`^(?:[(\[]` + ruleName + `[)\]]:?|` + ruleName + `:?)\s+`)
	dotted     = regexp.MustCompile(`[λ\\]([\w' ]+)(?:\.|->)`)
)

// within returns the part of a span between two offsets, without the blanks around it.
func within(at source.Span, from, to int) source.Span {
	text := at.Source()[from:to]
	start := int(at.Start) + to - len(strings.TrimLeft(text, " \t\r\n"))
	return at.File.Span(start, start+len(strings.Trim(text, " \t\r\n")))
}

func before(at source.Span, offset int) source.Span { return within(at, 0, offset) }

func after(at source.Span, offset int) source.Span { return within(at, offset, len(at.Source())) }

// readLines returns the judgements of an answer in order, with the contexts that
// it defines, as in `Γ1 = x : a`, written out.
func (c *checker) readLines(answer source.Span) (lines []*line) {
	defined, number, offset := map[string]writtenContext{}, 0, 0
	for text := range strings.Lines(answer.Source()) {
		at := within(answer, offset, offset+len(text))
		offset += len(text)
		if must(c.ctx.Err()); number > 0 || at.Source() != "" {
			number++
		}
		if number > maxLines || len(text) > maxLine {
			must(diag.Errorf(before(at, 0), "this is too long for a derivation"))
		}
		if name := definition.FindStringSubmatch(at.Source()); name != nil {
			defined[name[1]] = c.readContext(after(at, len(name[0]))).under(defined)
		} else if at.Source() != "" && !remark.MatchString(at.Source()) {
			l := c.readLine(at)
			l.number = number
			for _, blank := range text[:strings.Index(text, at.Source())] {
				if l.indent++; blank == '\t' {
					l.indent = (l.indent + 7) / 8 * 8 // the next tab stop
				}
			}
			lines = append(lines, l)
		}
	}
	if lines == nil {
		must(diag.Errorf(answer, "expected a derivation").Hint(example))
	}
	for _, l := range lines {
		l.context = l.context.under(defined)
	}
	return lines
}

const example = "write a judgement and its rule on each line, as in `x : a |- x : a  by T-Var`"

func (w writtenContext) under(defined map[string]writtenContext) writtenContext {
	base, ok := defined[w.base]
	if all := slices.Concat(base.assumptions, w.assumptions); ok && len(all) <= maxLines {
		return writtenContext{assumptions: all, complete: base.complete}
	}
	return w
}

// nest makes each line a premise of the nearest line above it that is indented
// less, and returns the first.
func nest(lines []*line) *line {
	path := lines[:1:1]
	for _, l := range lines[1:] {
		for len(path) > 1 && path[len(path)-1].indent >= l.indent {
			path = path[:len(path)-1]
		}
		path[len(path)-1].premises = append(path[len(path)-1].premises, l)
		path = append(path, l)
	}
	return lines[0]
}

// turnstile returns where the ⊢ of a judgement starts and ends, or zeros.
func turnstile(text string) (start, end int) {
	for _, sign := range []string{"⊢", "|-"} {
		if i := strings.Index(text, sign); i >= 0 && !strings.Contains(text[:i], `"`) {
			return i, i + len(sign)
		}
	}
	return 0, 0
}

// colon returns the offset of the colon between a term and its type, or -1. Both
// may have colons of their own. Those of labels have no blank before them.
func (c *checker) colon(text string) int {
	lexer := token.Lexer{Text: text, Dialect: c.Dialect, Defined: func(string) bool { return true }}
	depth, last, spaced := 0, -1, -1
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		switch word := text[t.Start:t.End]; {
		case word == "(", word == "[", word == "{", word == "[|":
			depth++
		case word == ")", word == "]", word == "}", word == "|]":
			depth--
		case word == ":" && depth == 0:
			if last = int(t.Start); strings.HasSuffix(text[:last], " ") {
				spaced = last
			}
		}
	}
	if spaced >= 0 {
		return spaced
	}
	return last
}

func (c *checker) readLine(at source.Span) *line {
	l := &line{readings: map[*dialect.Dialect]ast.Node{}}
	if side := membership.FindStringIndex(at.Source()); side != nil {
		l.rule, at = rule.Pat, before(at, side[0])
	} else {
		l.rule, at = c.cutFirstRule(at)
	}
	start, end := turnstile(at.Source())
	l.context, at = c.readContext(before(at, start)), after(at, end)
	i := c.colon(at.Source())
	if i <= 0 {
		must(diag.Errorf(at, "expected a term, `:` and a type").Hint(example))
	}
	term, typ := before(at, i), after(at, i+1)
	if l.rule == "" {
		l.rule, typ = c.cutRule(typ)
	}
	l.term, l.scheme = term.Source(), c.readScheme(typ)
	if _, cut := abridged(l.term); !cut && l.rule != "" && l.rule != rule.Pat && c.reading(l, c.Dialect) == nil && c.reading(l, dialect.Poly) == nil {
		_, err := c.parseTerm(l.term, c.Dialect)
		must(diag.Errorf(term, "this is not a term: %s", err))
	}
	return l
}

// cutFirstRule splits a rule from the judgement after it. The first word is no rule
// in `id : a |- …`, in `fun x -> x : …` or in `Pair x y : …`.
func (c *checker) cutFirstRule(at source.Span) (rule.Name, source.Span) {
	m := ruleBefore.FindStringSubmatch(at.Source())
	if m == nil {
		return "", at
	}
	word, rest := m[1]+m[2], after(at, len(m[0]))
	_, end := turnstile(rest.Source())
	hasColon, isLower := strings.Contains(m[0], ":"), word == strings.ToLower(word)
	marked := strings.Contains(word, "-") || !isLower && (m[1] != "" || hasColon)
	if ruleNamed(word) != "" && !strings.HasPrefix(rest.Source(), ":") && (end > 0 && (marked || !hasColon) || marked && c.colon(rest.Source()) > 0) {
		return ruleNamed(word), rest
	}
	return "", at
}

// cutRule splits the rule, if there is one, from the type before it. In `'a list`
// the last word could be a rule, but is part of the type.
func (c *checker) cutRule(at source.Span) (rule.Name, source.Span) {
	m := ruleAfter.FindStringSubmatch(at.Source())
	if m == nil {
		return "", at
	}
	word, typ := m[1]+m[2], before(at, len(at.Source())-len(m[0]))
	marked := strings.Contains(word, "-") || strings.Trim(m[0], " \t()") != word
	name := ruleNamed(word)
	switch {
	case name == "" && marked:
		must(diag.Errorf(after(at, strings.LastIndex(at.Source(), word)), "there is no rule `%s`", word).Hint("`:rules` lists the rules"))
	case name == "", !marked && !strings.HasPrefix(m[0], "  ") && catch(func() { c.readScheme(at) }) == nil:
		return "", at
	}
	return name, typ
}

// readContext reads what stands before a turnstile.
func (c *checker) readContext(at source.Span) (w writtenContext) {
	parsed, base, empty := c.parseContext(at)
	for _, a := range parsed.Assumptions {
		text := a.Type.Where().Source()
		if _, ok := c.known[text]; !ok {
			c.known[text] = c.meaning(a.Type)
		}
		w.assumptions = append(w.assumptions, assumption{a.Name.Text, c.known[text]})
	}
	w.base, w.complete = base, base == "" && (empty || w.assumptions != nil)
	return w
}

// parseContext also returns the name that the context starts with, and whether it
// starts with a sign for the empty context.
func (c *checker) parseContext(at source.Span) (parsed *ast.Context, base string, empty bool) {
	if m := contextStart.FindStringSubmatch(at.Source()); m != nil {
		at, base, empty = after(at, len(m[0])), m[1], m[2] != ""
	}
	if text := at.Source(); strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		at = within(at, 1, len(text)-1)
	}
	if at.Source() == "" {
		return &ast.Context{Span: at}, base, empty
	}
	file := upTo(at)
	file.Text += " ⊢"
	parsed, err := c.Parser.ParseContext(c.ctx, file, int(at.Start))
	if must(err); parsed == nil {
		must(diag.Errorf(at, "expected a context, such as `x : a, y : b`"))
	}
	return parsed, base, empty
}
