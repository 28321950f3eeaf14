package session

import (
	"context"
	"slices"
	"strings"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
	"poly/internal/text/token"
	"poly/internal/tree/typed"
)

// This file has the commands that list and describe what is in scope.

func (s *Session) browse(_ context.Context, r *request) error {
	library := strings.EqualFold(r.Source(), "prelude")
	if !library && r.Source() != "" {
		return diag.Errorf(r.Span, "`:browse` takes `prelude` or nothing")
	}
	var listed []*typed.Binding
	for b := range s.env.Values() {
		if library && b.InLibrary() || !library && !b.InLibrary() && slices.Contains(definitions(b.Item), b) {
			listed = append(listed, b)
		}
	}
	slices.SortFunc(listed, func(a, b *typed.Binding) int { return strings.Compare(a.Name, b.Name) })
	for _, b := range listed {
		s.show(signature(b))
	}
	return nil
}

// info shows a name's type, its description, and how it was defined.
func (s *Session) info(ctx context.Context, r *request) error {
	if namesRule(r.Source()) {
		return s.rulesCommand(ctx, r)
	}
	name := strings.Trim(r.Source(), "() ")
	b := s.env.Value(name)
	def, declared := s.env.Type(name)
	if b == nil && def == nil {
		problem := diag.Errorf(r.Span, "Not in scope: `%s`", text.Shorten(name, 60))
		if near := text.Similar(name, slices.Values(s.names())); len(near) > 0 {
			problem.Hint("did you mean `%s`?", near[0])
		}
		return problem
	}
	if b != nil {
		s.show(signature(b))
		s.describeBinding(b)
	}
	if def != nil && (b == nil || b.Con == nil || b.Con.Def != def) {
		s.show(Declaration(def.Declaration()))
		if comment := commentAbove(declared); comment != "" {
			s.show(Code("  " + text.Visible(comment)))
		}
	}
	return nil
}

const maxDefinitionLines = 20

func (s *Session) describeBinding(b *typed.Binding) {
	if b.Item == nil {
		s.show(Code("  -- A built-in constructor."))
		return
	}
	at := b.Item.Where()
	lines := strings.Split(at.Source(), "\n")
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
		s.say(style.Faint, "  defined at "+diag.Place(at))
	}
}

func commentAbove(at source.Span) string {
	if at.File == nil || at.File.Line(at.Start).Start == 0 {
		return ""
	}
	above := strings.TrimSpace(at.File.Line(at.File.Line(at.Start).Start - 1).Source())
	if t := (&token.Lexer{Text: above}).Next(); t.Kind != token.Comment || int(t.End) < len(above) {
		return ""
	}
	return above
}

// Description returns the comment on the line above a definition. Another
// name for something has that thing's.
func Description(b *typed.Binding) string {
	if b.Item == nil {
		return ""
	}
	if comment := commentAbove(b.Item.Where()); comment != "" {
		return comment
	}
	if define, ok := b.Item.(*typed.Define); ok && !define.Group.Rec {
		if v, ok := define.Group.Defs[0].Value.(*typed.Var); ok {
			return Description(v.Binding)
		}
	}
	return ""
}
