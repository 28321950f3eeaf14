package session

import (
	"context"
	"iter"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
)

// This file lists what is in scope.

// An entry of a listing is a member with the path of its module, which is "" at
// top level.
type entry struct {
	path string // with its last dot
	*typed.Member
}

// title returns the name as a program would write it alone.
func (l entry) title() string { return l.path + token.Standalone(l.Name) }

// isVariable reports whether it is a value with a true type, and not a
// constructor or an operation.
func (l entry) isVariable() bool {
	return l.Space == typed.ValueSpace && l.Binding != nil && l.Binding.Con == nil && l.Binding.Op == nil && !l.Binding.Faulty
}

func (s *Session) typing(l entry) Result {
	return Result{Name: l.title(), Type: s.printer().Principal(l.Binding.Scheme.Type)}
}

// isAlias reports whether a member is a module that was made under another name.
func isAlias(m *typed.Member) bool {
	return m.Module != nil && m.Module.Name != "" && !strings.HasSuffix("."+m.Module.Name, "."+m.Name)
}

// flatten yields some members, each followed by those of its structure. It
// does not look into a module that is only another name for one.
func flatten(path string, members iter.Seq[*typed.Member]) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for m := range members {
			if !yield(entry{path, m}) {
				return
			}
			if m.Module == nil || m.Module.Functor != nil || isAlias(m) {
				continue
			}
			for inner := range flatten(path+m.Name+".", m.Module.Visible()) {
				if !yield(inner) {
					return
				}
			}
		}
	}
}

func (s *Session) visible() iter.Seq[*typed.Member] {
	return s.env.VisibleIn(s.env.Snapshot().Scope(), s.Dialect())
}

// own yields what the user has defined, except for `it` and names that are
// shadowed.
func (s *Session) own(yield func(*typed.Member) bool) {
	for scope := range s.env.Snapshot().Scope().All() {
		m := &scope.Member
		if scope.Opened || s.find(m.Space, m.Name) != m {
			continue
		}
		if m.Binding != nil {
			if define, ok := m.Binding.Item.(*typed.Define); ok && define.IsExpr {
				continue
			}
		}
		if !yield(m) {
			return
		}
	}
}

// defines reports whether the user has defined a value with a name, which may be
// qualified. It does not look in the library. The parser calls it in the middle of
// a parse, and loading a part of the library would need the same parser.
func (s *Session) defines(name string) bool {
	path, short := token.CutPath(name)
	parts := strings.Split(path+"?", ".")
	parts[len(parts)-1] = short
	space := func(i int) typed.Space {
		if i < len(parts)-1 {
			return typed.ModuleSpace
		}
		return typed.ValueSpace
	}
	var found *typed.Member
	for scope := range s.env.Snapshot().Scope().All() {
		if scope.Name == parts[0] && scope.Space == space(0) {
			found = &scope.Member
			break
		}
	}
	for i := 1; i < len(parts) && found != nil; i++ {
		if found.Module == nil {
			return false
		}
		found = found.Module.Find(space(i), parts[i])
	}
	return found != nil
}

// prelude yields the names of the library that are not shadowed.
func (s *Session) prelude(yield func(*typed.Member) bool) {
	for m := range s.visible() {
		if m.Space == typed.ModuleSpace && m.File == nil { // it is the library's, and not loaded yet
			m = s.find(m.Space, m.Name)
		}
		if m.InLibrary() && !yield(m) {
			return
		}
	}
}

func (s *Session) browse(ctx context.Context, r *request) error {
	defer s.env.Restore(s.env.Snapshot())
	name := r.Source()
	if err := s.reach(ctx, r.Span, name); err != nil {
		return err
	}
	module, signature := s.find(typed.ModuleSpace, name), s.find(typed.SignatureSpace, name)
	switch {
	case name == "":
		return s.list(ctx, s.own, entry.isVariable)
	case module != nil && module.Module != nil:
		s.browseModule(name, module)
	case signature != nil:
		s.declare(name, signature)
	case strings.EqualFold(name, "prelude"):
		return s.list(ctx, s.prelude, func(l entry) bool { return l.Space == typed.ValueSpace })
	case (&token.Lexer{Text: name}).Next().Kind == token.Upper:
		return s.suggest(diag.Errorf(r.Span, "Not in scope: module `%s`", text.Shorten(name, 60)), name, typed.ModuleSpace, typed.SignatureSpace)
	default:
		return diag.Errorf(r.Span, "`:browse` takes a module, `prelude` or nothing")
	}
	return nil
}

// list shows the types of some values, in the order of their names.
func (s *Session) list(ctx context.Context, members iter.Seq[*typed.Member], keep func(entry) bool) error {
	values := slices.DeleteFunc(slices.Collect(flatten("", members)), func(l entry) bool { return !keep(l) })
	slices.SortFunc(values, func(a, b entry) int { return strings.Compare(a.path+a.Name, b.path+b.Name) })
	for _, l := range values {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		s.show(s.typing(l))
	}
	return nil
}

// browseModule lists a structure in its own order, each name with its path.
func (s *Session) browseModule(name string, m *typed.Member) {
	if m.Module.Functor != nil {
		s.declare(name, m)
		return
	}
	for l := range flatten(name+".", m.Module.Visible()) {
		switch {
		case l.isVariable():
			s.show(s.typing(l))
		case l.Module == nil || l.Module.Functor != nil:
			s.declare(l.path+l.Name, l.Member)
		}
	}
}

// declare shows a member under some name, as a signature would list it.
func (s *Session) declare(name string, m *typed.Member) {
	renamed := *m
	renamed.Name = name
	s.showLines(typed.Describe(&renamed, s.printer()))
}

// showLines shows the lines of one member.
func (s *Session) showLines(lines []string) {
	switch {
	case len(lines) > 1:
		s.show(Signature(lines))
	case len(lines) == 1:
		s.show(Declaration(lines[0]))
	}
}
