package lint

import (
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds local variables that are never used. Poly programs often have one
// just to show its type, so there it must also look as if it was meant to assign.

// A local is the variables of one definition in a local let, or the name after an `as`.
type local struct {
	names    []*typed.Binding
	let      *typed.Let // nil for an `as`
	def      *typed.Def
	isUsed   bool
	recurs   bool // it uses itself, which does not count
	isHelper bool // another member of its group uses it, which counts if the group is used
}

func (l *linter) declare(x *local) {
	l.locals = append(l.locals, x)
	for _, b := range x.names {
		put(&l.unused, b, x)
	}
}

func (l *linter) let(e *typed.Let) {
	for _, def := range e.Group.Defs {
		if len(def.Bindings) > 0 {
			l.declare(&local{names: def.Bindings, let: e, def: def})
		}
	}
}

func (l *linter) cases(cases []*typed.Case) {
	for i := 0; l.asOCaml && i < len(cases); i++ {
		l.declareAliases(cases[i].Pattern)
	}
}

func (l *linter) declareAliases(p *typed.Pattern) {
	for i, b := range p.Binds {
		if (i > 0 || p.Form != typed.AnyForm) && l.unused[b] == nil && wordBefore(b.Span).Source() == "as" {
			l.declare(&local{names: p.Binds[i : i+1]})
		}
	}
	for _, part := range p.Parts {
		l.declareAliases(part)
	}
}

func (l *linter) use(v *typed.Var) {
	switch x := l.unused[v.Binding]; {
	case x == nil:
	case x.let != nil && x.let.Group.Rec && x.def.Value.Info().Contains(v.Span):
		x.recurs = true
	case x.let != nil && x.let.Group.Rec && v.Start < x.let.Body.Info().Start:
		x.isHelper = true
	default:
		x.isUsed = true
		delete(l.unused, v.Binding)
	}
}

// unusedVariables warns of the locals of which no variable has been used.
func (l *linter) unusedVariables() {
	var usedGroups map[*typed.Let]bool
	for _, x := range l.locals {
		if x.isUsed && x.let != nil && len(x.let.Group.Defs) > 1 {
			put(&usedGroups, x.let, true)
		}
	}
	unused := slices.DeleteFunc(l.locals, func(x *local) bool { return x.isUsed || x.isHelper && usedGroups[x.let] || !x.isWritten() })
	if len(unused) == 0 {
		return
	}
	others, functors := l.namesakes(unused), l.namesInFunctors()
	for _, x := range unused {
		for _, b := range x.names {
			old := others.hiddenBy(x, b)
			if strings.HasPrefix(b.Name, "_") || functors[b.Name] || old == nil && !l.asOCaml || l.isSilenced(unusedVariable, b.Span) {
				continue
			}
			if old != nil {
				l.meantToAssign(b, old)
				continue
			}
			d := l.warn(b.Span, "`%s` is never used", b.Name)
			if x.recurs || x.isHelper {
				d.Note("a use inside its own `let rec` does not count, since nothing leads there")
			}
			if x.let == nil || x.recurs || x.isHelper || x.def.Pattern.Variable() != b || !unicode.IsLetter(rune(b.Name[0])) {
				continue
			}
			d.Hint("use it or remove it; if that is meant, call it `_%s`", b.Name).Offer("Call it `_"+b.Name+"`", diag.Before(b.Span, "_"))
		}
	}
}

// isWritten reports whether x is a plain let of the source, and not a member of a
// local module. As in OCaml, `let Some x = …` counts as a match.
func (x *local) isWritten() bool {
	if x.let == nil {
		return true
	}
	first := tokenAt(x.let.Span, x.let.Start)
	second := tokenAt(x.let.Span, first.End)
	return first.Is("let") && !second.Is("module") && !second.Is("open") && !hasConstructor(x.def.Pattern)
}

// namesInFunctors returns the words of the item's local functors. The body of one
// that is never applied is not in the typed tree, but it may still use a variable.
func (l *linter) namesInFunctors() (names map[string]bool) {
	if !strings.Contains(l.item.Source(), "module") {
		return nil
	}
	for _, e := range ast.Expressions(l.item.Written) {
		eachExpr(e, func(e ast.Expr) {
			if let, ok := e.(*ast.LetItem); ok && isFunctor(let.Item) {
				for _, word := range strings.FieldsFunc(let.Item.Where().Source(), isNotInName) {
					put(&names, word, true)
				}
			}
		})
	}
	return names
}

func isFunctor(item ast.Item) (ok bool) {
	if m, isModule := item.(*ast.ModuleDecl); isModule {
		_, ok = m.Module.(*ast.Functor)
	}
	return ok
}

func hasConstructor(p *typed.Pattern) bool {
	return p.Form == typed.ConForm && p.Con.Fields == nil || types.Is(p.Type, types.Bool.Def) && p.Form == typed.LitForm || p.Source() == "()" ||
		slices.ContainsFunc(p.Parts, hasConstructor)
}

// Namesakes are the uses of other variables that have the name of an unused one.
type namesakes struct {
	uses  map[string][]*typed.Var
	loops []*typed.While
}

func (l *linter) namesakes(unused []*local) namesakes {
	n := namesakes{uses: map[string][]*typed.Var{}}
	for _, x := range unused {
		n.uses[x.names[0].Name] = nil
	}
	for node := range typed.Nodes(l.item.Group) {
		switch e := node.(type) {
		case *typed.While:
			n.loops = append(n.loops, e)
		case *typed.Var:
			if uses, ok := n.uses[e.Binding.Name]; ok && !e.Binding.InLibrary() && !types.IsFunction(e.Type) && e.Source() == e.Binding.Name {
				n.uses[e.Binding.Name] = append(uses, e)
			}
		}
	}
	return n
}

// hiddenBy returns a use of the older variable that b seems meant to change. That has
// b's type or is a reference to it, and it is read by b's own definition, after the
// let, or by the test of a loop around it.
func (n namesakes) hiddenBy(x *local, b *typed.Binding) *typed.Var {
	if x.let == nil || len(x.names) > 1 {
		return nil
	}
	for _, v := range n.uses[b.Name] {
		isOlder := v.Binding.File != b.File || v.Binding.Start < x.let.Start
		isTest := func(w *typed.While) bool { return w.Cond.Info().Contains(v.Span) && w.Body.Info().Contains(b.Span) }
		if t := b.Scheme.Type; isOlder && (types.Same(v.Type, t) || types.Same(v.Type, types.Ref.Of(t))) &&
			(x.def.Value.Info().Contains(v.Span) || v.Start >= x.let.End || slices.ContainsFunc(n.loops, isTest)) {
			return v
		}
	}
	return nil
}

func (l *linter) meantToAssign(b *typed.Binding, old *typed.Var) {
	d := l.warn(b.Span, "this makes a new `%s`, which is never used; it does not change the `%[1]s` before it", b.Name)
	if old.Binding.File == b.File {
		d.Also(old.Binding.Span, "this `%s` stays as it is", b.Name)
	}
	if types.Is(old.Type, types.Ref) {
		d.Hint("`%s` is a `ref`, so assign to it with `%[1]s := …`", b.Name)
	} else {
		d.Hint("a variable never changes; make a reference with `let %s = ref …`, assign with `%[1]s := …`, and read it with `!%[1]s`", b.Name)
	}
}

func spanOf(in source.Span, t *token.Token) source.Span {
	return source.Span{File: in.File, Start: t.Start, End: t.End}
}

// wordBefore returns the word that only blanks part from a place. It may be empty.
func wordBefore(at source.Span) source.Span {
	before := strings.TrimRight(at.File.Text[:at.Start], " \t\n")
	return at.File.Span(len(strings.TrimRightFunc(before, func(r rune) bool { return !isNotInName(r) })), len(before))
}
