package quiz

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/quiz/alpha"
	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file finds the terms in an answer of the kind `steps`. People put arrows, numbers
// and the names of rules around them, or paste what `:step` prints:
//
//	1. (\x -> x * x) 3
//	2. --> 3 * 3        (beta)
//	3. --> 9            by arithmetic

const maxStepsAnswer = 200_000

var (
	// stepStart matches the number and the arrow before a step. The arrow may have a name, as →β has.
	stepStart = regexp.MustCompile(`^[ \t]*(?:(?:\d+[.):]|(?i:step) \d+[.:]?)[ \t]+)?((?:-(?:β|beta)-+>|\|?-+>|=+>?|~+>|[⇒⟹↦⟼⇝↝])(?:_?(?:β|δ|beta\b|delta\b)|_\w+)?)?[ \t]*`)
	stepArrow = regexp.MustCompile(`^(?:-+>|=+>|~>|[⇒⟹⟼⇝↝])(?:_?(?:β|δ|beta\b))?`)
	notAStep  = regexp.MustCompile(`^\s*(?:$|[‾^]+\s*$|store:|prints "|--[^>-]|\(\*.*\*\)\s*$|State is (?:above|below) |No case matches)`)
)

// cutSteps returns each step of an answer, with any name of a rule still beside it. A
// line that is indented further than the arrow above it goes on with the same step.
func cutSteps(answer source.Span) (steps []source.Span, err error) {
	if answer.End-answer.Start > maxStepsAnswer {
		return nil, diag.Errorf(answer, "this is too long to be an answer")
	}
	var lines []source.Span
	end, arrowAt := int(answer.Start), -1
	for line := range strings.Lines(answer.Source()) {
		start := end
		if end += len(line); notAStep.MatchString(line) {
			continue
		}
		before, indent := stepStart.FindStringSubmatch(line), len(line)-len(strings.TrimLeft(line, " \t"))
		at := answer.File.Span(start+len(before[0]), end)
		switch last := len(lines) - 1; {
		case before[1] != "":
			arrowAt = indent
		case last >= 0 && int(lines[last].End) == start && (arrowAt >= 0 && indent > arrowAt || unfinished.MatchString(lines[last].Source()[max(0, lines[last].End-lines[last].Start-8):])):
			lines[last].End = at.End
			continue
		}
		lines = append(lines, at)
	}
	for _, line := range lines {
		steps = append(steps, cutAtArrows(line)...)
	}
	return steps, nil
}

var unfinished = regexp.MustCompile(`\s(?:in|then|else|with)\s*$`)

// cutAtArrows cuts `1 + 2 + 3 -> 3 + 3 -> 6`. An arrow that a lambda or a case is waiting
// for is part of a term.
func cutAtArrows(line source.Span) (steps []source.Span) {
	text := line.File.Text[:line.End]
	lexer := token.Lexer{Text: text, At: int(line.Start), Dialect: dialect.OCaml} // in Poly, --> would start a comment
	start, depth, handlers, awaited := int(line.Start), 0, 0, false
	cut := func(end int) {
		if step := strings.TrimSpace(text[start:end]); step != "" {
			start += strings.Index(text[start:end], step)
			steps = append(steps, line.File.Span(start, start+len(step)))
		}
	}
	for t := lexer.Next(); t.Kind != token.End && int(t.Start) >= start; t = lexer.Next() {
		arrow := stepArrow.FindString(text[t.Start:])
		switch depth += nesting(t); {
		case depth > 0:
		case text[t.Start:t.End] == "handle":
			handlers++
		case handlers > 0 && t.Is("with") && strings.HasPrefix(strings.TrimSpace(text[t.End:]), "{"):
			handlers-- // its arrows are inside the braces
		case slices.ContainsFunc([]string{`\`, "fun", "function", "with", "|"}, t.Is):
			awaited = true
		case awaited && (t.Is("->") || t.Is(".")):
			awaited = false
		case arrow != "":
			cut(int(t.Start))
			start = int(t.Start) + len(arrow)
			lexer.At = start
		case t.Is("--"):
			cut(int(t.Start))
			return steps
		}
	}
	cut(len(text))
	return steps
}

const ruleWords = `β|δ|ι|beta|delta|[EeRrSs]-\pL+\d?|let|if|match|try|raise|app|apply|call|subst|substitute|substitution|arith|arithmetic|prim|op|add|plus|sub|minus|mul|times|div|deref|assign|seq`

// besideStep has the ways to name a rule beside a step. Each matches what is to go.
var besideStep = []*regexp.Regexp{
	regexp.MustCompile(`\s+[(\[{]?(?:by|using|since|because|store:?|rule)\s.*$`),
	regexp.MustCompile(`\s+[(\[{<][^(\[{<]*(?:↦|\|->).*$`),
	regexp.MustCompile(`(?i)\s+[(\[{](?:(?:` + ruleWords + `)(?:[- ][^()\[\]{}]*)?|[-+*/%<>=!:;@^&|.]+|ref|mod)[)\]}]$`),
	regexp.MustCompile(`(?:\s\s+|\t)(?:[-+*/%<>=!:;@^&|.]+|[(\[]?\pL[\pL._-]{2,}(?: [\pL-]+)*[)\]]?)$`),
	regexp.MustCompile(`(?i)\s+(?:(?:` + ruleWords + `)(?:-\pL+)?|[-+*/%<>=!:;@^&|]+|ref)$`),
	regexp.MustCompile(`(?i)^(?:[(\[{](?:` + ruleWords + `|[-+*/]+)[)\]}]|(?:` + ruleWords + `):)\s+`),
}

// readStep parses a step as it stands, and then without what may be the name of a rule.
// Only the expected term can tell `f x` from the step `f` by the rule x.
func (p *stepsProblem) readStep(ctx context.Context, step source.Span, accepted func(*alpha.Term) bool) (*alpha.Term, bool, error) {
	t, ok, err := p.readings(ctx, step, accepted)
	if said := saysRaise.FindString(step.Source()); !ok && said != "" && !strings.HasPrefix(said, "raise ") { // as in `Exception: Exit.`
		exception := step.File.Span(int(step.Start)+len(said), int(step.Start)+len(strings.TrimSuffix(step.Source(), ".")))
		return p.readings(ctx, exception, func(e *alpha.Term) bool { return accepted(alpha.Raise(e)) })
	}
	for _, pattern := range besideStep {
		if ok || ctx.Err() != nil {
			break
		}
		found, shorter := pattern.FindStringIndex(step.Source()), step
		switch {
		case found == nil:
			continue
		case found[0] == 0:
			shorter.Start += int32(found[1])
		default:
			shorter.End = step.Start + int32(found[0])
		}
		if other, right, problem := p.readings(ctx, shorter, accepted); problem == nil {
			t, ok, err = other, right, nil
		}
	}
	return t, ok, err
}
