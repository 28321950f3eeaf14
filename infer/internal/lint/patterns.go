package lint

import (
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/match"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds a pattern that was meant to compare with a variable.

// ExplainUnusedCase adds to the warning that the last of some cases is unused, if the
// reason is a variable that an earlier pattern seems meant to compare with. In
// `count x l`, the pattern `x :: t` matches any first element, not only x.
func ExplainUnusedCase(d *diag.Diagnostic, cases []*typed.Case, scope *typed.Scope, whole ast.Node) {
	unused := len(cases) - 1
	for i := unused - 1; i >= max(0, unused-maxSuspectCases); i-- {
		c := cases[i]
		variables := c.Pattern.Variables(nil)
		j := slices.IndexFunc(variables, func(b *typed.Binding) bool { return hidesAValue(b, scope, whole) })
		if c.Guard != nil || j < 0 {
			continue
		}
		guarded := slices.Clone(cases)
		guarded[i] = &typed.Case{Pattern: c.Pattern, Guard: typed.NewUnit(c.Pattern.Span)}
		for k := range i { // each of several such cases would be enough to hide it
			if slices.ContainsFunc(cases[k].Pattern.Variables(nil), func(b *typed.Binding) bool { return hidesAValue(b, scope, whole) }) {
				guarded[k] = &typed.Case{Pattern: cases[k].Pattern, Guard: guarded[i].Guard}
			}
		}
		if match.Compile(guarded).Leaves[unused] > 0 {
			suggestGuard(d, c.Pattern, variables[j], whole)
			return
		}
	}
}

// The search for a variable that a pattern hides goes back over this many cases, and
// this many names.
const maxSuspectCases, maxSuspectNames = 8, 500

// hidesAValue reports whether b has the name of a variable in scope that it could be
// compared with. The subject is not one: `match l with _ :: l` reuses its name.
func hidesAValue(b *typed.Binding, scope *typed.Scope, whole ast.Node) bool {
	if m, ok := whole.(*ast.Match); ok && slices.Contains(strings.FieldsFunc(m.Subject.Where().Source(), isNotInName), b.Name) {
		return false
	}
	for s := range scope.All() {
		if s.Depth < scope.Depth-maxSuspectNames {
			break
		}
		if s.Space == typed.ValueSpace && s.Name == b.Name && s.Binding != nil {
			old, own := s.Binding.Scheme.Type, b.Scheme.Type
			return !s.Binding.InLibrary() && !types.IsFunction(old) && (types.Unknown(old) != nil || types.Unknown(own) != nil || types.Same(old, own))
		}
	}
	return false
}

func isNotInName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
}

func suggestGuard(d *diag.Diagnostic, p *typed.Pattern, b *typed.Binding, whole ast.Node) {
	fresh := b.Name + "'"
	for strings.Contains(whole.Where().Source(), fresh) {
		fresh += "'"
	}
	guard := "when " + fresh + " = " + b.Name
	d.Also(b.Span, "this is a new `%s`, which matches anything", b.Name).
		Hint("a pattern does not compare with a variable; write `%s` there, and add `%s`", fresh, guard)
	arrow := tokenAt(p.Span, p.End)
	for arrow.Is(")") {
		arrow = tokenAt(p.Span, arrow.End)
	}
	if arrow.Is("->") && !strings.ContainsAny(p.Source(), "{|") { // a field or another choice needs the old name
		d.Offer("Add `"+guard+"`", diag.Replace(b.Span, fresh), diag.Before(spanOf(p.Span, arrow), guard+" "))
	}
}
