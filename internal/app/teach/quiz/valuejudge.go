package quiz

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/quiz/alpha"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// This file judges an answer of the kind `value`. People copy the shell's way of saying
// it, so `11`, `11 : Int` and `- : int = 11` are all read, and so are `raise Exit` and
// `Exception: Exit.`.

// An outcome is a value, or the exception that is raised.
type outcome struct {
	*alpha.Term // nil if it is an exception that is not named
	raises      bool
}

var (
	typeFirst = regexp.MustCompile(`^(?:(?:-|(?:val\s+)?\w+)\s*:[^=:"][^="]*=|=>?|->)\s*`)
	saysRaise = regexp.MustCompile(`^(?i:(?:error:\s*)?(?:(?:it\s+)?(?:raises?|throws?)\b\s*(?:(?:an\s+|the\s+)?exception\b)?|(?:an\s+)?(?:uncaught\s+)?exception\b))\s*:?\s*`)
	inWords   = regexp.MustCompile(`(?i)^(?:error:\s*)?(?:(division by zero)|(match failure)|(assertion failed))\b`)
	closures  = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|<fun>|<<closure>>`)
)

// anyFunction stands for `<fun>`, which the parser cannot read. It is as long, so that an
// error keeps its column.
const anyFunction = "_fun_"

// readOutcome reads an answer, and reports whether some reading of it is accepted.
func (x *Examiner) readOutcome(ctx context.Context, answer source.Span, accepted func(outcome) bool) (o outcome, ok bool, err error) {
	written := answer.Source()
	at := rewritten(answer, closures.ReplaceAllStringFunc(written, func(s string) string {
		if s[0] == '"' {
			return s
		}
		return anyFunction + strings.Repeat(" ", len(s)-len(anyFunction))
	}))
	skip := func(n int) { at.Start += int32(n) }
	skip(len(written) - len(strings.TrimLeft(written, " \t\n")))
	skip(len(typeFirst.FindString(at.Source())))
	said := saysRaise.FindString(at.Source())
	skip(len(said))
	if o.raises = said != ""; o.raises {
		at.End = at.Start + int32(len(strings.TrimSuffix(at.Source(), ".")))
	}
	if words := inWords.FindStringSubmatch(at.Source()); words != nil {
		name := []string{"Division_by_zero", "Match_failure", "Assert_failure"}[slices.IndexFunc(words[1:], func(s string) bool { return s != "" })]
		o = outcome{&alpha.Term{Span: at, Form: alpha.Constructor, Text: name}, true}
		return o, accepted(o), nil
	}
	if o.raises && at.Source() == "" {
		return o, false, nil
	}
	o.Term, ok, err = x.readings(ctx, withoutType(at), func(t *alpha.Term) bool { return accepted(outcome{asValue(t), o.raises}) })
	if err == nil {
		for _, part := range o.All() { // a reason quotes the student's own text
			if part.File != nil {
				part.File = answer.File
			}
		}
	}
	return o, ok, err
}

// withoutType cuts `11 : Int` at the colon.
func withoutType(at source.Span) source.Span {
	lexer, depth := token.Lexer{Text: at.File.Text[:at.End], At: int(at.Start), Dialect: dialect.OCaml}, 0
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		if depth += nesting(t); depth == 0 && t.Is(":") && t.Start > at.Start {
			return at.File.Span(int(at.Start), int(t.Start))
		}
	}
	return at
}

// nesting is 1 for a bracket that opens, and -1 for one that closes.
func nesting(t token.Token) int {
	switch {
	case t.Is("(") || t.Is("[") || t.Is("[|") || t.Is("{"):
		return 1
	case t.Is(")") || t.Is("]") || t.Is("|]") || t.Is("}"):
		return -1
	}
	return 0
}

// asValue changes t, so that a value that can be written in two ways is written in one.
func asValue(t *alpha.Term) *alpha.Term {
	switch {
	case t.Form == alpha.Call && t.Parts[0].Is(alpha.Variable, "ref"):
		t.Form, t.Text, t.Parts = alpha.Record, "contents", t.Parts[1:]
	case t.Form == alpha.Call && strings.HasPrefix(t.Source(), "-") && t.Parts[1].Is(alpha.Literal, "infinity"):
		t.Form, t.Text, t.Parts = alpha.Literal, "neg_infinity", nil
	case t.Is(alpha.Variable, anyFunction):
		t.Form = alpha.Literal
	case t.Is(alpha.Constructor, "Match_failure"), t.Is(alpha.Constructor, "Assert_failure"):
		t.Parts = nil // nobody can be expected to know what these carry
	}
	if t.IsData() {
		for _, part := range t.Parts {
			asValue(part)
		}
	}
	return t
}

// unevaluated returns the first part of an answer that is not a value, or nil.
func unevaluated(t *alpha.Term) *alpha.Term {
	if !t.IsData() && t.Form != alpha.Function {
		return t
	}
	for _, part := range t.Parts {
		if inner := unevaluated(part); inner != nil && t.IsData() {
			return inner
		}
	}
	return nil
}

// accepts takes an exception without the word `raise` too, since it can mean nothing else.
func (p *valueProblem) accepts(got outcome) bool {
	if got.raises && !p.want.raises || unevaluated(got.Term) != nil {
		return false
	}
	return new(alpha.Comparer).Same(p.want.Term, got.Term) || new(alpha.Comparer).Same(p.last, got.Term)
}

func (p *valueProblem) Judge(ctx context.Context, answer source.Span) (Verdict, error) {
	got, right, err := p.readOutcome(ctx, answer, p.accepts)
	switch {
	case err != nil:
		return Verdict{}, err
	case right && p.want.raises:
		return Verdict{Right, "it raises that exception"}, nil
	case right:
		return Verdict{Right, "that is its value"}, nil
	}
	return Verdict{Wrong, p.mistake(got)}, nil
}

func (p *valueProblem) mistake(got outcome) string {
	if got.Term == nil {
		return "say which exception you mean, after the word `raise`"
	}
	quoted := func(part *alpha.Term) string { return quotedTerm(got.Term, part) }
	switch part := unevaluated(got.Term); {
	case got.Is(alpha.Variable, "none"):
		return "it has a type, and it ends in a value or an exception"
	case part != nil && part.Form == alpha.Variable:
		return quoted(part) + " is a name, not a value"
	case part != nil:
		return quoted(part) + " is an expression, not a value: work it out"
	case got.raises && !p.want.raises:
		return "no exception gets out of it"
	}
	wanted, given := new(alpha.Comparer).Difference(p.want.Term, got.Term)
	isList := func(t *alpha.Term) bool { return t.Is(alpha.Constructor, "::") || t.Is(alpha.Constructor, "[]") }
	switch {
	case p.want.raises && got.raises && got.Text == p.want.Text:
		return "the exception is right, but not what it carries"
	case got.raises:
		return "it does not end in the exception " + quoted(got.Term)
	case p.want.raises:
		return "it does not evaluate to " + quoted(got.Term)
	case given.Form == alpha.Function && wanted.Is(alpha.Literal, anyFunction):
		return fmt.Sprintf("%s is not the function as evaluation leaves it; any function may be written `%s`", quoted(given), p.Dialect.Closure)
	case isList(wanted) && given.Is(alpha.Constructor, "[]"):
		return "the list " + quoted(given) + " is too short"
	case isList(wanted) && isList(given):
		return "the list " + quoted(given) + " is too long"
	case wanted.Form == alpha.Tuple && given.Form == alpha.Tuple:
		return quoted(given) + " has the wrong number of components"
	case given == got.Term:
		return "it does not evaluate to " + quoted(given)
	}
	return "the first part that is wrong is " + quoted(given) + placeIn(got.Term, given)
}

// placeIn says which element or component of a value holds a part of it.
func placeIn(whole, part *alpha.Term) string {
	path := whole.PathTo(part)
	switch {
	case whole.Form == alpha.Tuple:
		return fmt.Sprint(", in component ", 1+slices.Index(whole.Parts, path[1]))
	case whole.Form == alpha.Array:
		return fmt.Sprint(", in element ", 1+slices.Index(whole.Parts, path[1]))
	case whole.Is(alpha.Constructor, "::"):
		n := 1
		for n < len(path)-1 && path[n] != path[n-1].Parts[0] {
			n++
		}
		return fmt.Sprint(", in element ", n)
	}
	return ""
}
