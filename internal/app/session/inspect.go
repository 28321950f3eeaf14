package session

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the commands that look at a term. All but :time leave the
// session as it was.

// term parses the one expression or let that ends a file, from an offset on. A
// lone operator needs no brackets.
func (s *Session) term(ctx context.Context, file *source.File, offset int) (ast.Item, error) {
	at := file.Span(offset, len(strings.TrimRight(file.Text, "; \t\n")))
	if at.End <= at.Start {
		return nil, diag.Errorf(file.Span(offset, offset), "expected an expression")
	}
	if name := at.Source(); token.IsOperator(name) && s.value(name) != nil {
		return &ast.Eval{Span: at, Expr: &ast.Var{Span: at, Name: name}}, nil
	}
	items, err := s.parser.Parse(ctx, file, offset)
	switch {
	case err != nil:
		return nil, err
	case len(items) == 0:
		return nil, diag.Errorf(at, "expected an expression")
	}
	if broken, ok := items[0].(*ast.Broken); ok {
		return nil, broken.Error
	}
	if len(items) > 1 {
		return nil, diag.Errorf(items[1].Where(), "expected one expression or `let`, but a second item starts here")
	}
	if ast.Expressions(items[0]) == nil {
		return nil, diag.Errorf(at, "expected an expression or a `let`, not a declaration")
	}
	return items[0], nil
}

// inspect infers a request's term, calls look with the result, and then restores
// the scope. Named is the binding of the term if that is just a name.
func (s *Session) inspect(ctx context.Context, r *request, look func(named *typed.Binding, define *typed.Define) error) error {
	defer s.env.Restore(s.env.Snapshot())
	item, err := s.openTerm(ctx, r.File, int(r.Start))
	if err != nil {
		return err
	}
	if err := s.reach(ctx, item.Where(), bareName(item)); err != nil {
		return err
	}
	named := implementation(s.value(bareName(item)))
	checked, err := s.infer(ctx, []ast.Item{item})
	if err != nil {
		return err
	}
	if len(checked) == 0 {
		return diag.Errorf(r.Span, "this needs a declaration that has an error")
	}
	return look(named, checked[len(checked)-1].(*typed.Define))
}

// maxTitle is how much of a term of several lines is repeated before its type.
const maxTitle = 60

// titled returns the text to print before the type of one of a term's bindings.
func titled(r *request, define *typed.Define, b *typed.Binding) string {
	switch {
	case !define.IsExpr:
		return token.Standalone(b.Name)
	case strings.Contains(r.Source(), "\n"):
		return text.Excerpt(r.Source(), maxTitle)
	}
	return text.Visible(r.Source())
}

func (s *Session) showType(ctx context.Context, r *request) error {
	return s.inspect(ctx, r, func(_ *typed.Binding, define *typed.Define) error {
		for _, b := range define.Group.Bindings() {
			printer := s.printer()
			s.show(Result{Name: titled(r, define, b), Type: printer.Principal(b.Scheme.Type)})
			s.showSolved(printer)
		}
		return nil
	})
}

func (s *Session) showEffects(ctx context.Context, r *request) error {
	return s.inspect(ctx, r, func(_ *typed.Binding, define *typed.Define) error {
		for _, def := range define.Group.Defs {
			for _, b := range def.Bindings {
				printer := s.env.PrinterIn(dialect.Poly) // OCaml has no notation for effects
				printer.Effects = true
				s.show(Result{Name: titled(r, define, b), Type: printer.Principal(b.Scheme.Type)})
				s.showSolved(printer)
			}
			row := cmp.Or(new(types.Printer).Row(def.Row), "no effect")
			s.show(Drawing(func(palette *style.Palette, _ int) string {
				return "evaluating it: " + palette.Paint(style.Effect, row) + "\n"
			}))
		}
		return nil
	})
}

func (s *Session) showMIL(ctx context.Context, r *request) error { return s.showLowered(ctx, r, false) }

func (s *Session) showOptimised(ctx context.Context, r *request) error {
	return s.showLowered(ctx, r, true)
}

func (s *Session) showLowered(ctx context.Context, r *request, optimised bool) error {
	return s.inspect(ctx, r, func(named *typed.Binding, define *typed.Define) error {
		if err := s.requireClosed(r.Span); err != nil {
			return err
		}
		program, err := s.fragment(ctx, define, optimised)
		if err != nil {
			return err
		}
		if isDefinition(named) {
			program.Defs = []*ir.Def{s.lowerer.Def(named)}
		}
		if r.has("steps") {
			return s.showRewriting(ctx, program, r.has("all"))
		}
		if err := s.printExcerpt(ctx, program, optimised, r.has("all")); err != nil || !optimised {
			return err
		}
		s.showRewrites(program.Defs)
		return nil
	})
}

func (s *Session) showRewrites(defs []*ir.Def) {
	s.show(Drawing(func(palette *style.Palette, columns int) string {
		return paintMIL(palette, text.Wrap("# rewrites: "+rewrites(defs), columns, "#   ")) + "\n"
	}))
}

// fragment lowers one item for a person to read, without the library's definitions
// that it uses. An expression becomes `let it = …`.
func (s *Session) fragment(ctx context.Context, define *typed.Define, optimised bool) (*ir.Program, error) {
	define.IsExpr = false
	defs, err := s.compile(ctx, []typed.Item{define}, false, optimised)
	return &ir.Program{Order: s.order, Defs: slices.Concat(defs...)}, err
}

func rewrites(defs []*ir.Def) string {
	counts := map[string]int{}
	for _, def := range defs {
		for name, count := range def.Rewrites {
			counts[name] += count
		}
	}
	var fired []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if counts[name] > 1 {
			name += fmt.Sprintf(" (%d)", counts[name])
		}
		fired = append(fired, name)
	}
	return cmp.Or(strings.Join(fired, ", "), "none")
}

func (s *Session) time(ctx context.Context, r *request) error {
	return s.timed(func() error {
		items, err := s.parser.Parse(ctx, r.File, int(r.Start))
		if err != nil {
			return err
		}
		return s.evaluateItems(ctx, items, prompt)
	})
}

// timed does an action, and then shows how long each of its phases took.
func (s *Session) timed(action func() error) error {
	var phases []string
	spent, last := map[string]time.Duration{}, time.Now()
	s.lap = func(phase string) {
		if !slices.Contains(phases, phase) {
			phases = append(phases, phase)
		}
		spent[phase], last = spent[phase]+time.Since(last), time.Now()
	}
	defer func() { s.lap = nil }()
	if err := action(); err != nil {
		return err
	}
	for _, phase := range phases {
		s.say(style.Faint, fmt.Sprintf("  %-10s %10.3f ms", phase, spent[phase].Seconds()*1000))
	}
	return nil
}
