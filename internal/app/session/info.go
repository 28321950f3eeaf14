package session

import (
	"context"
	"slices"
	"strings"

	"poly/internal/app/library"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is :info.

const maxDefinitionLines = 20

// info shows everything that a name means. A value, a type and a module may all
// have the same name.
func (s *Session) info(ctx context.Context, r *request) error {
	if namesRule(r.Source()) {
		return s.rulesCommand(ctx, r)
	}
	name := strings.NewReplacer("(", "", ")", "", " ", "").Replace(r.Source())
	if name == "" && strings.Contains(r.Source(), "(") {
		name = "()"
	}
	if b := s.literal(name); b != nil {
		s.show(Result{Name: name, Type: s.printer().Principal(b.Scheme.Type)})
		s.describeBinding(ctx, b)
		return nil
	}
	defer s.env.Restore(s.env.Snapshot())
	if err := s.reach(ctx, r.Span, name); err != nil {
		return err
	}
	path, short := token.CutPath(name)
	b, found := s.value(name), false
	if b != nil {
		found = true
		s.show(s.typing(entry{path, &typed.Member{Name: short, Binding: b}}))
		s.describeBinding(ctx, unsealed(b))
	}
	for _, space := range []typed.Space{typed.TypeSpace, typed.FieldSpace, typed.ModuleSpace, typed.SignatureSpace} {
		m := s.find(space, name)
		switch {
		case m == nil || m.Faulty():
			continue
		case m.Record != nil:
			s.declare(m.Record.Def.Name, &typed.Member{Space: typed.TypeSpace, Def: m.Record.Def})
		case m.Def == nil || b == nil || b.Con == nil || b.Con.Def != m.Def: // or else it has been shown
			s.declare(name, m)
			if comment := commentOn(m.Span); comment != "" {
				s.show(Code("  " + text.Visible(comment)))
			}
		}
		found = true
	}
	if !found {
		return s.suggest(diag.Errorf(r.Span, "Not in scope: `%s`", text.Shorten(name, 60)), name, typed.ValueSpace, typed.ModuleSpace)
	}
	return nil
}

// literal returns a binding for (), true or false, and otherwise nil. They are
// constructors, but the parser reads them as literals, so no scope has them.
func (s *Session) literal(name string) *typed.Binding {
	switch {
	case name == "()":
		return &typed.Binding{Name: name, Scheme: types.Scheme{Type: types.Unit}}
	case name == "true", name == "false", name == s.Dialect().True, name == s.Dialect().False:
		return &typed.Binding{Name: name, Scheme: types.Scheme{Type: types.Bool}}
	}
	return nil
}

// suggest adds to an error the nearest name in some spaces. For a qualified
// name, that is a member of the same module.
func (s *Session) suggest(problem *diag.Diagnostic, name string, spaces ...typed.Space) *diag.Diagnostic {
	path, short := token.CutPath(name)
	members := s.visible()
	if path != "" {
		outer := s.find(typed.ModuleSpace, path[:len(path)-1])
		if outer == nil || outer.Module == nil {
			return problem
		}
		members = outer.Module.Visible()
	}
	var names []string
	for m := range members {
		if slices.Contains(spaces, m.Space) && !token.IsOperator(m.Name) {
			names = append(names, m.Name)
		}
	}
	if near := text.Similar(short, slices.Values(names)); len(near) > 0 {
		problem.Hint("did you mean `%s`?", path+near[0])
	}
	return problem
}

// describeBinding shows a description, the definition, and an example or a place.
func (s *Session) describeBinding(ctx context.Context, b *typed.Binding) {
	if b.Item == nil {
		s.show(Code("  -- A built-in constructor."))
		return
	}
	at := b.Item.Where()
	if real := implementation(b); real.Name == b.Name { // `let map = map` would say nothing
		at = real.Item.Where()
	}
	margin := strings.Repeat(" ", indentation(at.File.Line(at.Start).Source()))
	lines := strings.Split(strings.ReplaceAll(at.Source(), "\n"+margin, "\n"), "\n")
	if len(lines) > maxDefinitionLines {
		lines = append(lines[:maxDefinitionLines], "  …")
	}
	if comment := Description(b); comment != "" {
		lines = append([]string{comment}, lines...)
	}
	for i, line := range lines {
		lines[i] = "  " + text.Visible(text.Shorten(line, 200))
	}
	s.show(Code(strings.Join(lines, "\n")))
	if !at.InLibrary() {
		s.say(style.Faint, "  defined at "+diag.Location(at))
	} else if doc := exampleOf(b); doc.Example != "" {
		input, result := s.example(ctx, doc)
		s.show(Code("  Poly> " + input + "\n  " + result))
	}
}

// exampleOf returns the documentation that has the example for one of the
// library's values. An alias has the example of what it stands for.
func exampleOf(b *typed.Binding) library.Doc {
	doc := library.Describe(b.Span)
	if other := aliased(b); doc.Example == "" && other != nil {
		return exampleOf(unsealed(other))
	}
	return doc
}

// commentOn returns the line of comment that describes what is declared at a place.
func commentOn(at source.Span) string {
	if doc := library.Describe(at); doc.Description != "" {
		return "-- " + doc.Description
	}
	if at.File == nil || at.File.Line(at.Start).Start == 0 {
		return ""
	}
	above := strings.TrimSpace(at.File.Line(at.File.Line(at.Start).Start - 1).Source())
	t := (&token.Lexer{Text: above}).Next()
	if t.Kind != token.Comment || int(t.End) < len(above) || above[0] == '[' || above[0] == '#' { // an attribute or a #! is no prose
		return ""
	}
	return above
}

// Description returns the comment above a definition. An alias with no comment has
// that of what it stands for.
func Description(b *typed.Binding) string {
	if b = unsealed(b); b.Item == nil {
		return ""
	}
	at := b.Item.Where()
	if b.InLibrary() {
		at = b.Span
	}
	if comment := commentOn(at); comment != "" {
		return comment
	}
	if other := aliased(b); other != nil {
		return Description(other)
	}
	return ""
}
