package blame

import (
	"regexp"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/types"
)

// This file keeps an error in a call of printf on its arguments. Another format
// would cure any such error, but the type of a format tells a beginner nothing.

func isFormat(t types.Type) bool {
	con, ok := types.Resolve(t).(*types.Con)
	return ok && con.Def.IsFormat
}

// A stringFinder is the probe that finds the string literals that are no formats.
//
// A literal that may be a format waits for its type, so any conflict would be met at
// the literal. In `["a"; 1]` that would blame the "a". Later probes give these
// literals their type at once, and so meet a conflict where any other program would.
type stringFinder struct {
	probe
	plain map[ast.Node]bool
}

func (f *stringFinder) Generated(c *hm.Constraint) {
	if c.Rule == rule.String && c.Waiting == nil {
		f.plain[c.Cause] = true
	}
}

func (b *Blamer) findPlainStrings(item ast.Item) {
	finder := &stringFinder{plain: map[ast.Node]bool{}}
	b.checker.Retry(item, Trial{Options: hm.Options{TypesOnly: true}, Observer: func(*hm.Inferencer) hm.Observer { return finder }, Finished: func() {}})
	b.plainStrings = finder.plain
}

// formatsLast moves the suspects that are formats behind the others.
func formatsLast(suspects []*suspect) []*suspect {
	var formats, others []*suspect
	for _, s := range suspects {
		if s.cut != nil && isFormat(s.cut.actual) && isFormat(s.cut.expected) {
			formats = append(formats, s)
		} else {
			others = append(others, s)
		}
	}
	return append(others, formats...)
}

// misformatted returns the argument that does not fit its directive, or nil.
// If a later one is wrong too, cutting this one out has shown nothing.
func (q *diagnosis) misformatted() *suspect {
	call, _ := q.conflict.Cause.(*ast.App)
	i := slices.IndexFunc(q.all, func(s *suspect) bool { return call != nil && s.expr == call.Arg })
	if i < 0 || !q.chain.AtDirective {
		return nil
	}
	arg := q.all[i]
	if arg.cured < 1 && types.IsFunction(q.conflict.Constraint.Left) {
		arg.cut = &probe{}
		arg.cut.actual, arg.cut.expected = q.conflict.sides()
	}
	return arg
}

var directive = regexp.MustCompile(`%[-+ #0-9.*]*[a-zA-Z%!@,]`)

// explainDirectives says how many values a format takes, if a suspect is a call
// that gives it another number.
func (q *diagnosis) explainDirectives(d *diag.Diagnostic, s *suspect) {
	if s == nil {
		return
	}
	c := q.callOf(s)
	if c == nil || len(c.args) == c.takes {
		return
	}
	for i, arg := range c.args {
		literal, ok := arg.(*ast.Lit)
		if !ok || !isFormat(q.traced.typesOf[arg]) {
			continue
		}
		all := slices.DeleteFunc(directive.FindAllString(literal.String, -1), func(d string) bool { return strings.ContainsAny(d[1:], "%!@,") })
		switch {
		case len(all) != c.takes-i-1: // %a and %*d take two
		case len(all) == 0:
			d.Note("the format has no directive, such as `%%d` or `%%s`, so it takes no value")
		default:
			d.Note("the format takes a value for each directive (`%s`), but is given %d", strings.Join(all, "`, `"), len(c.args)-i-1)
		}
	}
}
