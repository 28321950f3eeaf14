package lint

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds results that are thrown away. OCaml warns of any statement that
// is not of type unit. In Poly `e1; e2` may drop a result of any type, so a
// statement gets a warning only if it does nothing else.

// discarded looks at a statement, whose result nothing uses. The place is what
// throws the result away, in words.
func (l *linter) discarded(statement typed.Expr, place string) {
	t := statement.Info().Type
	if _, isUnknown := types.Resolve(t).(*types.Var); isUnknown || types.Is(t, types.Unit.Def) || statement.Info().InLibrary() {
		return
	}
	for _, e := range results(statement, nil) {
		switch c := callOf(e); {
		case c.isInfix("=") && l.comparison(c):
		case c.head != nil && types.IsFunction(t) && (returnsUnit(t) || l.asOCaml && c.n > 0):
			l.stillAFunction(e)
		case !l.asOCaml && c.n > 0 && !c.isInfix("=") && (doesNothing(e) || c.onlyRebuildsList()):
			l.unusedResult(e, place)
		default:
			continue
		}
		return
	}
	if l.asOCaml {
		l.unusedResult(last(statement), place)
	}
}

// last returns what is left of e after its lets and statements.
func last(e typed.Expr) typed.Expr {
	for {
		switch outer := e.(type) {
		case *typed.Seq:
			e = outer.Then
		case *typed.Let:
			e = outer.Body
		default:
			return e
		}
	}
}

// results appends the expressions that may give e its value, one for each branch.
func results(e typed.Expr, all []typed.Expr) []typed.Expr {
	var cases []*typed.Case
	switch e := last(e).(type) {
	case *typed.If:
		if tokenAt(e.Span, e.Start).Is("if") { // and not && or ||
			return results(e.Else, results(e.Then, all))
		}
		return append(all, e)
	case *typed.Match:
		cases = slices.Concat(e.Cases, e.Exceptions)
	case *typed.Try:
		all, cases = results(e.Body, all), e.Cases
	default:
		return append(all, e)
	}
	for _, c := range cases {
		all = results(c.Body, all)
	}
	return all
}

func (l *linter) stillAFunction(e typed.Expr) {
	at, t := e.Info().Span, e.Info().Type
	if l.isSilenced(partialApplication, at) {
		return
	}
	needs := "another argument"
	if types.IsFunction(types.ResultOf(t)) {
		needs = "more arguments"
	}
	d := l.warn(at, "`%s` is still a function here, so nothing happens: it needs %s", text.Excerpt(at.Source(), 40), needs)
	if arrow := types.Resolve(t).(*types.Arrow); arrow.Label != "" && !arrow.IsOptional() {
		d.Hint("it has not been given `~%s`", arrow.Label)
	} else if c := callOf(e); types.Is(arrow.Param, types.Unit.Def) && types.Is(arrow.Result, types.Unit.Def) && c.head != nil && c.head.Start == at.Start {
		d.Hint("to call it, add `()`").Offer("Add `()`", diag.After(at, " ()"))
	}
}

// ignored looks at the e of `ignore e` or `let _ = e`. Any value may be dropped in
// these ways, but a call that is short of an argument has not yet done its work.
// An annotation says that a function is expected.
func (l *linter) ignored(e typed.Expr) {
	if t := e.Info().Type; !types.IsFunction(t) || !l.asOCaml && !returnsUnit(t) {
		return
	}
	for _, e := range results(e, nil) {
		if c := callOf(e); c.n > 0 && !tokenAt(c.Span, c.End).Is(":") {
			l.stillAFunction(e)
			return
		}
	}
}

// wildcards finds each `let _ = e` of a group.
func (l *linter) wildcards(g *typed.Group) {
	for _, def := range g.Defs {
		if p := def.Pattern; len(def.Bindings) == 0 && p.Source() == "_" && tokenAt(p.Span, p.End).Is("=") {
			l.ignored(def.Value)
		}
	}
}

func (l *linter) unusedResult(e typed.Expr, place string) {
	at, c := e.Info().Span, callOf(e)
	if l.isSilenced(nonUnitStatement, at) {
		return
	}
	d := l.warn(at, "this has type %s, and %s throws its value away", l.scope.Printer(at).Type(e.Info().Type), place)
	switch old := c.original(); {
	case c.n == 2 && (c.isOf("List", "map", "mapi") || c.isOf("Array", "map", "mapi")) &&
		returnsUnit(c.left().Info().Type) && strings.HasSuffix(c.head.Source(), c.head.Binding.Name):
		name := c.head.Binding.Name
		iter := strings.TrimSuffix(c.head.Source(), name) + strings.Replace(name, "map", "iter", 1)
		if strings.Contains(iter, ".") {
			d.Hint("to call a function on each element just for its effect, write `%s`", iter).Offer("Write `"+iter+"`", diag.Replace(c.head.Span, iter))
			return
		}
	case old.File != nil && (doesNothing(e) || c.onlyRebuildsList()):
		name, value := text.Excerpt(old.Source(), 40), text.Excerpt(at.Source(), 40)
		d.Note("it makes a new value, and does not change `%s`", name)
		if ref, isRef := strings.CutPrefix(name, "!"); isRef {
			d.Hint("to store the new value, write `%s := %s`", ref, value).Offer("Assign it to `"+ref+"`", diag.Before(at, old.Source()[1:]+" := "))
		} else if place == semicolon {
			d.Hint("to go on with the new value, name it: `let %s = %s in …`", name, value)
		} else {
			d.Hint("a variable never changes; make a reference with `ref`, and assign to that with `:=`")
		}
		return
	}
	if doesNothing(e) {
		d.Hint("use the value or remove it, since it does nothing else")
		return
	}
	d.Hint("use the value, or write `ignore (…)` if only the effect is wanted")
	if c.n > 0 {
		d.Offer("Add `ignore`", diag.Before(at, "ignore ("), diag.After(at, ")"))
	}
}

// What throws a statement's result away.
const (
	semicolon = "the `;` after it"
	loop      = "the loop"
)

// original returns the argument that c may have been meant to change, such as the l
// of `x :: l` or the !n of `!n + 1`. It has the type of the result.
func (c call) original() (at source.Span) {
	for _, step := range c.steps() {
		arg := step.Arg.Info()
		if !types.Same(arg.Type, c.Type) {
			continue
		}
		if isRead(step.Arg) && arg.Source() == "!"+callOf(step.Arg).Arg.Info().Source() {
			return arg.Span
		}
		if v, ok := step.Arg.(*typed.Var); ok && at.File == nil && v.Binding.Con == nil && v.Source() == v.Binding.Name {
			at = arg.Span
		}
	}
	return at
}

// isRead reports whether e is !r, for a variable r.
func isRead(e typed.Expr) bool {
	c := callOf(e)
	if c.n != 1 || c.headSource() != "!" {
		return false
	}
	_, ofName := c.Arg.(*typed.Var)
	return ofName
}

// doesNothing reports whether e is sure to have no effect but reading a reference.
func doesNothing(e typed.Expr) bool {
	all := func(parts []typed.Expr) bool {
		return !slices.ContainsFunc(parts, func(part typed.Expr) bool { return !doesNothing(part) })
	}
	switch e := e.(type) {
	case *typed.Lit:
		return true
	case *typed.Var:
		return e.Binding.Delayed == nil && !e.Binding.Faulty
	case *typed.Tuple:
		return all(e.Elems)
	case *typed.List:
		return all(e.Elems)
	case *typed.App:
		c := callOf(e)
		return isRead(e) || c.head != nil && c.hasNoEffect() && !slices.ContainsFunc(c.steps(), func(step *typed.App) bool {
			return mayRun(step.Arg.Info().Type) || !doesNothing(step.Arg)
		})
	}
	return false
}

// onlyRebuildsList reports whether c is a call such as `List.sort compare l`, in which
// the library makes one list from another. That it might raise is hardly its purpose.
func (c call) onlyRebuildsList() bool {
	return c.head != nil && types.Is(c.Type, types.List) && c.original().File != nil && onlyRaises(c.head) &&
		!slices.ContainsFunc(c.steps(), func(step *typed.App) bool {
			return !onlyRaises(step.Arg) && (mayRun(step.Arg.Info().Type) || !doesNothing(step.Arg))
		})
}

// onlyRaises reports whether e is a function of the library with no effect but Error.
func onlyRaises(e typed.Expr) bool {
	v, ok := e.(*typed.Var)
	if !ok || !v.Binding.InLibrary() || !types.IsFunction(v.Binding.Scheme.Type) {
		return false
	}
	for t := v.Binding.Scheme.Type; types.IsFunction(t); t = types.ResultOf(t) {
		labels, tail := types.Flatten(types.Resolve(t).(*types.Arrow).Row)
		if tail == nil || slices.ContainsFunc(labels, func(label *types.Label) bool { return label != types.Error }) {
			return false
		}
	}
	return true
}

// hasNoEffect reports whether the function of c is declared to be pure. The rows in
// the call itself would not tell, as they also have the effects of the code around it.
func (c call) hasNoEffect() bool {
	b := c.head.Binding
	t := b.Scheme.Type
	for i := range c.n {
		arrow, ok := types.Resolve(t).(*types.Arrow)
		if !ok || i >= len(b.Scheme.Closed) || !b.Scheme.Closed[i] {
			return false
		}
		if labels, tail := types.Flatten(arrow.Row); len(labels) > 0 || tail == nil {
			return false
		}
		t = arrow.Result
	}
	return showsItsEffects(&typed.Group{Defs: []*typed.Def{typed.NewDef(b, c.head, nil)}}, map[*typed.Binding]bool{})
}

// comparison looks at an `=` whose result nothing uses. Between two names that
// may be meant, as a way to make their types equal. It reports whether it warned.
func (l *linter) comparison(c call) bool {
	const unused = "`=` compares, and nothing uses the result"
	_, ofName := c.left().(*typed.Var)
	_, toLiteral := c.Arg.(*typed.Lit)
	if sign, edits := assignment(c); sign != "" {
		l.warn(c.head.Span, unused).Hint("to assign, write `%s`", sign).Offer("Write `"+sign+"`", append(edits, diag.Replace(c.head.Span, sign))...)
	} else if ofName && (toLiteral || callOf(c.Arg).isInfix("+", "-", "*", "+.", "-.", "*.", "^", "::", "@")) {
		l.warn(c.head.Span, unused).Hint("a variable never changes; make a reference with `ref`, and assign to that with `:=`")
	} else {
		return false
	}
	return true
}

// assignment returns the sign that would assign to the left of a comparison,
// and any other edit that takes.
func assignment(c call) (sign string, edits []diag.Edit) {
	left := c.left()
	_, isField := left.(*typed.Field)
	switch at := left.Info().Span; {
	case types.Is(left.Info().Type, types.Ref):
		return ":=", nil
	case callOf(left).n == 1 && strings.HasPrefix(at.Source(), "!"):
		return ":=", []diag.Edit{diag.Replace(at.File.Span(int(at.Start), int(at.Start)+1), "")}
	case isField, callOf(left).n == 2 && strings.HasPrefix(callOf(left).headSource(), ".("):
		return "<-", nil
	}
	return "", nil
}

func (c call) headSource() string {
	if c.head == nil {
		return ""
	}
	return c.head.Source()
}

func returnsUnit(t types.Type) bool {
	return types.Is(types.FinalResult(t), types.Unit.Def)
}
