package session

import (
	"context"
	"slices"
	"strings"

	"poly/internal/app/teach/rules"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
)

// This file is :rules. Poly and MIL share some names of rules, such as T-App. Such a
// name means the rule of the language in use, unless `poly` or `mil` comes before it.

func (s *Session) rulesCommand(_ context.Context, r *request) error {
	inMIL, all := s.mil.on, false
	switch word := strings.ToLower(firstWord.FindString(r.Source())); word {
	case "mil", "poly", "ocaml", "all":
		r.takeWord()
		inMIL, all = word == "mil", word == "all"
	}
	if r.Source() != "" {
		return s.showRule(r, inMIL)
	}
	some, legend := rules.Core(s.Dialect()), rules.CoreLegend+" `:rules all` adds the other forms and unification, and `:rules mil` shows the rules of MIL."
	if inMIL {
		some, legend = rules.OfMIL(), rules.MILLegend+" `:rules mil NAME` says more about one, and `:rules poly` shows the rules of Poly."
	} else if all {
		some, legend = rules.All(s.Dialect()), rules.Legend+" `:rules mil` shows the rules of MIL."
	}
	s.draw(func(palette *style.Palette, columns int) string { return rules.Chart(some, legend, palette, columns) })
	return nil
}

// showRule shows the rule that a request names, in the wanted language if that has one.
func (s *Session) showRule(r *request, wantsMIL bool) error {
	ofPoly, inPoly := rules.Find(r.Source(), s.Dialect())
	ofMIL, inMIL := rules.FindInMIL(r.Source())
	rule, remark := ofPoly, ""
	switch {
	case inMIL && inPoly && wantsMIL:
		rule, remark = ofMIL, "This is MIL's rule. For Poly's, use `:rules poly "+ofPoly.Name+"`."
	case inMIL && inPoly:
		remark = "For MIL's rule, use `:rules mil " + ofMIL.Name + "`."
	case inMIL && !wantsMIL:
		rule, remark = ofMIL, "This is a rule of MIL."
	case inMIL:
		rule = ofMIL
	case inPoly && wantsMIL:
		remark = "This is a rule of Poly."
	case !inPoly:
		problem := diag.Errorf(r.Span, "there is no rule `%s`", text.Excerpt(r.Source(), 40))
		if near := text.Similar(r.Source(), slices.Values(s.ruleNames())); len(near) > 0 {
			return problem.Hint("did you mean `%s`?", near[0])
		}
		return problem.Hint("`:rules all` and `:rules mil` show them all")
	}
	if s.draw(rule.Describe); remark != "" {
		s.say(style.Faint, remark)
	}
	return nil
}

func (s *Session) ruleNames() (names []string) {
	for _, rule := range slices.Concat(rules.All(s.Dialect()), rules.OfMIL()) {
		if !slices.Contains(names, rule.Name) {
			names = append(names, rule.Name)
		}
	}
	return names
}

// ruleWords returns what may be the last word in the operand of :rules.
func (s *Session) ruleWords(operand string) []string {
	if strings.Contains(strings.TrimLeft(operand, " "), " ") {
		return s.ruleNames()
	}
	return append(s.ruleNames(), "all", "mil", "poly")
}

// namesRule reports whether the operand of :info is meant as the name of a rule.
func namesRule(name string) bool {
	prefix, _, dashed := strings.Cut(strings.ToLower(name), "-")
	return dashed && (prefix == "t" || prefix == "uni")
}
