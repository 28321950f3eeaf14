package session

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"poly/infer"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/runtime"
)

// This file is :load!, which runs a file one item at a time and leaves out those
// that fail.
//
// It also leaves out each item that uses one of those. Otherwise, when a student's
// own `length` has an error, the rest of the file would quietly use the library's.

// A meaning is what a name stands for: the definition at a span, or at no place if
// the name is unbound.
type meaning struct {
	space typed.Space
	name  string
	def   source.Span
}

// runPartly is run for :load!. It returns a line for each item that it left out.
func (s *Session) runPartly(ctx context.Context, file *source.File, key string) (leftOut []string, err error) {
	takeBack := s.replace(file, key)
	defer func() {
		if err != nil {
			takeBack()
		}
	}()
	items, err := s.parser.Parse(ctx, file, 0)
	if err != nil {
		return nil, err
	}
	s.report(s.parser.Warnings()...)
	hidden := map[meaning]bool{} // what the items left out would have shadowed
	for len(items) > 0 {
		n := 1
		for n < len(items) && mayContinue(items[n]) {
			n++
		}
		why, err := s.runOrLeaveOut(ctx, items[:n], hidden)
		if err != nil {
			return nil, err
		}
		if why != "" {
			line, _ := file.Position(items[0].Where().Start)
			leftOut = append(leftOut, fmt.Sprintf("line %d: %s %s", line, subject(items[0]), why))
			s.addHidden(hidden, items[0])
		}
		items = items[n:]
	}
	s.loaded[key] = file
	return leftOut, nil
}

// mayContinue reports whether an item may be the end of the one before, as the `b` in
// `let f x = a; b` may. Only the inferencer can tell, so it must see both.
func mayContinue(item ast.Item) bool {
	eval, ok := item.(*ast.Eval)
	return ok && eval.Cut.File != nil && !strings.Contains(eval.File.Text[eval.Cut.Start:eval.Start], "\n")
}

// runOrLeaveOut runs items, or else says why it has not. Its error ends the load.
func (s *Session) runOrLeaveOut(ctx context.Context, items []ast.Item, hidden map[meaning]bool) (why string, err error) {
	s.settled = s.env.Snapshot()
	missing, checks, err := s.probe(ctx, items, hidden)
	if err != nil {
		return "", err
	}
	if missing != "" {
		return "uses `" + missing + "`", nil
	}
	err = s.evaluateItems(ctx, items, quiet)
	if _, exited := errors.AsType[runtime.Exit](err); err == nil || exited || ctx.Err() != nil {
		return "", err
	}
	if s.Fail(err); checks {
		return "failed when it ran", nil
	}
	return "has an error", nil
}

// probe checks items and shows nothing. Missing is the first name in them that
// should have meant something that was left out.
func (s *Session) probe(ctx context.Context, items []ast.Item, hidden map[meaning]bool) (missing string, checks bool, err error) {
	defer s.env.Restore(s.env.Snapshot())
	options := s.Inference()
	options.Quick = true
	options.Refer = func(r typed.Reference) {
		name := strings.Trim(r.Use.Source(), "() ")
		if missing == "" && r.In == nil && r.Use.File == items[0].Where().File && hidden[meaning{r.Space, name, r.Def}] {
			missing = name
		}
	}
	_, found, err := infer.Check(ctx, s.env, items, options)
	return missing, !diag.Failed(found), err
}

// addHidden records the present meaning of each name that an item would have defined.
func (s *Session) addHidden(hidden map[meaning]bool, item ast.Item) {
	add := func(space typed.Space, names []ast.Name) {
		for _, name := range names {
			var def source.Span
			if m := s.find(space, name.Text); m != nil {
				def = m.Span
			}
			hidden[meaning{space, name.Text, def}] = true
		}
	}
	values, others := ast.DefinedNames(item)
	add(typed.ValueSpace, values)
	for space := typed.ConSpace; space < typed.Spaces; space++ {
		switch item.(type) {
		case *ast.Broken:
			add(space, others)
		case *ast.ModuleDecl, *ast.SignatureDecl:
			if space >= typed.ModuleSpace {
				add(space, others)
			}
		default:
			if space < typed.ModuleSpace {
				add(space, others)
			}
		}
	}
}

// subject returns what to call an item in a list: by its names, or by how it starts.
func subject(item ast.Item) string {
	names, others := ast.DefinedNames(item)
	switch item := item.(type) {
	case *ast.Eval:
		names = nil
	case *ast.TypeDecl:
		names = nil
		for _, def := range item.Defs {
			names = append(names, def.Name)
		}
	case *ast.ModuleDecl, *ast.SignatureDecl:
		names = others
	}
	var quoted []string
	for _, name := range names {
		quoted = append(quoted, "`"+token.StandaloneIn(name.Text, item.Where().Dialect())+"`")
	}
	switch len(quoted) {
	case 0:
		first, _, _ := strings.Cut(item.Where().Source(), "\n")
		return "`" + text.Excerpt(strings.TrimSpace(first), 40) + "`"
	case 1:
		return quoted[0]
	}
	return "the definition of " + listed(quoted)
}

func (s *Session) showLeftOut(path string, leftOut []string) {
	s.say(style.Warning, fmt.Sprintf("Loaded %s, but left out:", text.Visible(path)))
	for _, line := range leftOut {
		s.say(style.Plain, "  "+text.Visible(line))
	}
}
