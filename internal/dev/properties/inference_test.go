package properties

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"poly/infer"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/typed"
)

// A phrase is a term and its text in Poly.
type phrase struct {
	*term
	text string
}

// A scribbler makes terms with no regard for types.
type scribbler struct {
	dice
	scope   []string
	effects bool
}

var (
	pureConstants   = strings.Fields(`1 1 True () "s" [] None Some inl id const fst snd map foldl fix succ`)
	effectConstants = strings.Fields(`print raise Exit failwith head ask tell either abort call choose solutions ref ref callcc Box`)
)

func variable(name string) *term { return &term{form: variableForm, name: name} }

func lambda(name string, body *term) *term { return &term{lambdaForm, name, []*term{body}} }

func applied(f *term, args ...*term) *term {
	for _, arg := range args {
		f = &term{form: applicationForm, parts: []*term{f, arg}}
	}
	return f
}

func (s scribbler) binding(names ...string) scribbler {
	s.scope = slices.Concat(s.scope, names)
	return s
}

func (s scribbler) atom() phrase {
	name := pick(s.dice, pureConstants...)
	switch {
	case s.oneIn(200):
		name = "unbound"
	case len(s.scope) > 0 && !s.oneIn(3):
		name = pick(s.dice, s.scope...)
	case s.effects && s.oneIn(2):
		name = pick(s.dice, effectConstants...)
	}
	return phrase{variable(name), name}
}

// syntax writes a form of Poly that Algorithm W sees as a constant.
func (s scribbler) syntax(constant, format string, size int) phrase {
	e, texts := variable(constant), make([]any, strings.Count(format, "%s"))
	for i := range texts {
		part := s.phrase(size / len(texts))
		e, texts[i] = applied(e, part.term), part.text
	}
	return phrase{e, group(format, texts...)}
}

// phrase tries again if a term would be wrong whatever its variables were.
// Otherwise nearly every large term would fail, and for some trivial reason.
func (s scribbler) phrase(size int) phrase {
	var anything assumptions
	for _, name := range s.scope {
		a := &monotype{}
		anything = anything.with(name, scheme{[]*monotype{a}, a})
	}
	for {
		if p := s.anyPhrase(size); verdictOfW(anything, p.term) != rejected || s.oneIn(5) {
			return p
		}
	}
}

func (s scribbler) anyPhrase(size int) phrase {
	if size--; size < 0 {
		return s.atom()
	}
	x, y := pick(s.dice, "x", "y", "z", "f"), pick(s.dice, "g", "k")
	forms := 17
	if s.effects {
		forms = 22
	}
	switch s.below(forms) {
	case 0, 1, 2, 3:
		body := s.binding(x).phrase(size)
		return phrase{lambda(x, body.term), group(`\%s -> %s`, x, body.text)}
	case 4, 5, 6, 7:
		f, arg := s.phrase(pick(s.dice, 0, size/2)), s.phrase(size/2)
		return phrase{applied(f.term, arg.term), group("%s %s", f.text, arg.text)}
	case 8, 9, 10:
		value, body := s.phrase(size/2), s.binding(x, x).phrase(size/2)
		return phrase{&term{letForm, x, []*term{value.term, body.term}}, group("let %s = %s in %s", x, value.text, body.text)}
	case 11:
		value, body := s.binding(y, x).phrase(size/2), s.binding(y).phrase(size/2)
		return phrase{&term{letRecForm, y, []*term{lambda(x, value.term), body.term}}, group("let rec %s %s = %s in %s", y, x, value.text, body.text)}
	case 12, 13:
		return s.syntax("#pair", "%s, %s", size)
	case 14:
		form := pick(s.dice, [2]string{"#if", "if %s then %s else %s"}, [2]string{"#list", "[%s, %s]"}, [2]string{"#then", "%s; %s"})
		return s.syntax(form[0], form[1], size)
	case 15:
		operator := pick(s.dice, "+", "=", "::", "|>", "&&")
		return s.syntax(operator, "%s "+operator+" %s", size)
	case 16:
		subject, empty, other := s.phrase(size/4), s.phrase(size/3), s.binding(x, y).phrase(size/3)
		return phrase{applied(variable("#match"), subject.term, empty.term, lambda(x, lambda(y, other.term))),
			group("match %s with [] -> %s | %s :: %s -> %s", subject.text, empty.text, x, y, other.text)}
	case 17:
		body, recovery := s.phrase(size/2), s.binding(x).phrase(size/2)
		return phrase{applied(variable("#try"), body.term, lambda(x, recovery.term)), group("try %s with %s -> %s", body.text, x, recovery.text)}
	case 18:
		body, result, clause := s.phrase(size/3), s.binding(x).phrase(size/3), s.binding(x, y).phrase(size/3)
		return phrase{applied(variable("#handle"), body.term, lambda(x, result.term), lambda(x, lambda(y, clause.term))),
			group("handle %s with { return %s -> %s | tell %[2]s %[4]s -> %[5]s }", body.text, x, result.text, y, clause.text)}
	case 19:
		form := pick(s.dice, [2]string{"#amb", "amb [%s, %s]"}, [2]string{":=", "%s := %s"}, [2]string{"!", "! %s"})
		return s.syntax(form[0], form[1], size)
	case 20:
		return s.syntax("ref", "ref %s", size)
	}
	shown, rest := s.phrase(size/2), s.phrase(size/2)
	return phrase{applied(variable("#then"), applied(variable("print"), shown.term), rest.term), group("print %s; %s", shown.text, rest.text)}
}

// verdict returns what one entry point of the inferencer made of an item.
func verdict(item typed.Item, found []*diag.Diagnostic) string {
	requireNoFault(found)
	for _, problem := range found {
		problem.Render(nil, 80)
	}
	if diag.Failed(found) {
		return rejected
	}
	return withoutEffects(item.(*typed.Define).Group.Bindings()[0].Scheme).String()
}

func (u *user) explained(item ast.Item, eager bool) string {
	defer u.Env().Restore(u.Env().Snapshot())
	_, result, problem, err := infer.Trace(background, u.Env(), item, infer.Options{}, trace.Options{Eager: eager})
	if require("inference ends", nil, err); problem != nil {
		return verdict(result, []*diag.Diagnostic{problem})
	}
	return verdict(result, nil)
}

func agreesWithW(p phrase) (accepted bool) {
	optimising := way{optimised: true}
	u, want := optimising.user(), verdictOfW(nil, p.term)
	survey := u.Check(background, u.file(p.text), nil)
	item := survey.Written[0]
	if broken, ok := item.(*ast.Broken); ok {
		violate("the term parses", "%v", broken.Error)
	}
	requireSame("Check agrees with Algorithm W", want, verdict(append(survey.Items, nil)[0], survey.Diagnostics))
	requireSame("Explain agrees with Algorithm W", want, u.explained(item, false))
	requireSame("Explain in the order of Algorithm W agrees with it", want, u.explained(item, true))
	if want != rejected {
		optimising.translate(p.text, orders[0])
	}
	return want != rejected
}

func testAgainstW(t *testing.T, effects bool) {
	tried, accepted := 0, 0
	forEach(t, 300, func(d dice) phrase { return scribbler{dice: d, effects: effects}.phrase(2 + d.below(24)) }, func(p phrase) error {
		tried++
		if v := violated(func() {
			if agreesWithW(p) {
				accepted++
			}
		}); v != nil {
			return fmt.Errorf("%w\n\n%s", v, p.text)
		}
		return nil
	})
	if t.Logf("%d of %d terms are well typed", accepted, tried); tried >= 100 && (accepted < tried/5 || accepted > tried*4/5) {
		t.Error("the terms do not test both verdicts")
	}
}

func TestInferenceAgreesWithAlgorithmW(t *testing.T) { testAgainstW(t, false) }

func TestEffectsNeverChangeAVerdict(t *testing.T) { testAgainstW(t, true) }
