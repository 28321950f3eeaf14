package session

import (
	"context"
	"maps"
	"slices"
	"strings"

	"poly/internal/app/teach/rules"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file has the commands that mean something else under `:set mil`.

func (s *Session) milCommand(ctx context.Context, c command, r *request) error {
	switch c.name {
	case "type", "effects": // a type of MIL always shows its effects
		return s.showMILType(ctx, r)
	case "mil", "opt":
		return s.showMILCode(ctx, r, c.name == "opt")
	case "step":
		if r.has("untyped") || r.has("strategy") {
			return diag.Errorf(r.name, "--untyped and --strategy are for Poly and OCaml, but the prompt is reading MIL")
		}
		return c.run(s, ctx, r)
	case "browse":
		return s.browseMIL(ctx, r)
	case "info":
		return s.milInfo(ctx, r)
	case "stack":
		return s.milStack(ctx, r)
	case "time":
		return s.timed(func() error { return s.enterMIL(ctx, r.Span) })
	}
	if c.takesTerm() || c.name == "inhabit" {
		return diag.Errorf(r.name, "`:%s` is for Poly and OCaml, but the prompt is reading MIL", c.name).
			Hint("`:set %s` goes back, and keeps your definitions", s.Dialect().Name)
	}
	return c.run(s, ctx, r)
}

func (s *Session) showMILType(ctx context.Context, r *request) error {
	t, found, err := s.mil.scope.TypeOf(ctx, r.Span)
	if err := s.reportMIL(found, err); err != nil {
		return err
	}
	title := strings.TrimRight(r.Source(), "; ")
	if strings.Contains(title, "\n") {
		title = text.Excerpt(title, maxTitle)
	}
	s.show(MIL(text.Visible(title) + " : " + mil.PrintType(t) + "\n"))
	return nil
}

// showMILCode prints an expression as a definition, or the definition of a name.
func (s *Session) showMILCode(ctx context.Context, r *request, optimised bool) error {
	in, err := s.checkMILExpression(ctx, r.Span)
	if err != nil {
		return err
	}
	program := &ir.Program{Order: in.Order, Defs: in.Defs}
	if name, ok := in.Main.Value.(*ir.Ref); ok {
		program.Defs = []*ir.Def{name.Var.Def}
	}
	if optimised {
		if err := s.optimise(ctx, program); err != nil {
			return err
		}
	}
	if r.has("steps") {
		return s.showRewriting(ctx, program, r.has("all"))
	} else if r.has("all") {
		err = s.printExcerpt(ctx, program, optimised, true)
	} else { // what it uses is in scope already
		err = s.printMIL(ctx, program, optimised)
	}
	if err == nil && optimised {
		s.showRewrites(program.Defs)
	}
	return err
}

func (s *Session) browseMIL(ctx context.Context, r *request) error {
	defined := s.mil.scope.Defined()
	switch strings.ToLower(r.Source()) {
	case "":
		slices.SortFunc(defined.Defs, func(a, b *ir.Def) int { return strings.Compare(a.Var.Name, b.Var.Name) })
		err := s.showDeclarations(ctx, defined)
		for _, def := range defined.Defs {
			s.show(typingOf(def.Var.Name, def.Var.Type))
		}
		return err
	case "prelude":
		for _, name := range slices.Sorted(maps.Keys(ir.Primitives)) {
			if prim := ir.Primitives[name]; defined.Order != nil || !prim.Extension {
				s.show(typingOf(name, prim.Type))
			}
		}
		return nil
	}
	return diag.Errorf(r.Span, "MIL has no modules, so `:browse` takes `prelude` or nothing")
}

// milInfo shows a rule, the declaration that has a name, or else the name's type.
func (s *Session) milInfo(ctx context.Context, r *request) error {
	name, defined := r.Source(), s.mil.scope.Defined()
	isKnown := slices.Contains(s.mil.scope.Words(), name)
	if rule, found := rules.FindInMIL(name); namesRule(name) || found && rule.Name == name && !isKnown {
		return s.rulesCommand(ctx, r)
	}
	isNamed := func(con *ir.Constructor) bool { return con.Name == name }
	defined.Types = slices.DeleteFunc(defined.Types, func(data *ir.Data) bool { return data.Name != name && !slices.ContainsFunc(data.Cons, isNamed) })
	defined.Exceptions = slices.DeleteFunc(defined.Exceptions, func(con *ir.Constructor) bool { return !isNamed(con) })
	defined.Operations = slices.DeleteFunc(defined.Operations, func(op *ir.Effect) bool { return op.Name != name })
	switch layered := defined.Order != nil; {
	case len(defined.Types)+len(defined.Exceptions)+len(defined.Operations) > 0:
		return s.showDeclarations(ctx, defined)
	case slices.ContainsFunc(ir.BuiltinTypes(layered), func(data *ir.Data) bool { return data.Name == name }):
		s.say(style.Plain, name+" is a built-in type.")
	case slices.ContainsFunc(ir.BuiltinEffects(layered), func(effect *ir.Effect) bool { return effect.Name == name }):
		s.say(style.Plain, name+" is a built-in monad.")
	default:
		return s.showMILType(ctx, r)
	}
	return nil
}

// milStack shows the order that `layers` has given. To set it is to type `layers` again.
func (s *Session) milStack(ctx context.Context, r *request) error {
	if s.mil.scope.Order() == nil {
		return diag.Errorf(r.name, "in plain MIL, each type has its own order of the layers").
			Hint("`layers %s;` turns on the extensions, with one order for all", s.order)
	}
	if r.Source() != "" {
		order, err := ParseOrder(r.Source())
		if err != nil {
			return diag.Errorf(r.Span, "%v", err)
		}
		if err := s.enterMIL(ctx, s.File("<prompt>", "layers "+order.String()+";").Whole()); err != nil {
			return err
		}
	}
	s.say(style.Effect, s.mil.scope.Order().String())
	return nil
}

// completeMIL is CompleteCommand where the cursor is in MIL.
func (s *Session) completeMIL(before string) (start int, candidates []string, isCode bool) {
	start = len(strings.TrimRightFunc(before, func(r rune) bool { return r != '\'' && token.IsNameRune(r) }))
	if start == len(before) && !isCommand(before) {
		return start, nil, false
	}
	return start, extending(before[start:], s.mil.scope.Words()), false
}
