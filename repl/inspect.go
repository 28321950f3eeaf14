package repl

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/style"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
	"poly/internal/tree/ir"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file has the commands that look at a term or a name. All but :time
// leave the session as it was.

// term parses the one expression or let that ends a file, from an offset on. A
// lone operator needs no brackets.
func (s *session) term(ctx context.Context, file *source.File, offset int) (ast.Item, error) {
	at := file.Span(offset, len(strings.TrimRight(file.Text, "; \t\n")))
	if at.End <= at.Start {
		return nil, diag.Errorf(file.Span(offset, offset), "expected an expression")
	}
	if name := at.Source(); token.IsOperator(name) && s.env.Value(name) != nil {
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

// named returns the top-level definition that an item merely names, or nil.
func (s *session) named(item ast.Item) *typed.Binding {
	if eval, ok := item.(*ast.Eval); ok {
		if v, ok := eval.Expr.(*ast.Var); ok {
			if b := s.env.Value(v.Name); b != nil && b.Con == nil && b.Op == nil && b.Primitive == "" {
				return b
			}
		}
	}
	return nil
}

// inspect infers a request's term, and shows it to look before undoing that.
func (s *session) inspect(ctx context.Context, r *request, look func(named *typed.Binding, define *typed.Define) error) error {
	item, err := s.term(ctx, r.File, int(r.Start))
	if err != nil {
		return err
	}
	mark, named := s.env.Mark(), s.named(item)
	defer s.env.Undo(mark)
	checked, err := s.infer(ctx, []ast.Item{item})
	if err != nil {
		return err
	}
	return look(named, checked[0].(*typed.Define))
}

// titled returns how to call a binding of a request's term.
func titled(r *request, define *typed.Define, b *typed.Binding) string {
	if define.IsExpr {
		return text.Visible(r.Source())
	}
	return token.Standalone(b.Name)
}

func (s *session) showType(ctx context.Context, r *request) error {
	return s.inspect(ctx, r, func(_ *typed.Binding, define *typed.Define) error {
		for _, b := range define.Group.Bindings() {
			s.result(titled(r, define, b) + " : " + types.Show(b.Scheme.Type))
		}
		return nil
	})
}

func (s *session) showEffects(ctx context.Context, r *request) error {
	return s.inspect(ctx, r, func(_ *typed.Binding, define *typed.Define) error {
		for _, def := range define.Group.Defs {
			for _, b := range def.Bindings {
				s.result(titled(r, define, b) + " : " + (&types.Printer{Effects: true}).Principal(b.Scheme.Type))
			}
			s.println("evaluating it: " + s.out.palette.Paint(style.Effect, cmp.Or(new(types.Printer).Row(def.Row), "no effect")))
		}
		return nil
	})
}

func (s *session) showMIL(ctx context.Context, r *request) error { return s.showLowered(ctx, r, false) }

func (s *session) showOptimised(ctx context.Context, r *request) error {
	return s.showLowered(ctx, r, true)
}

func (s *session) showLowered(ctx context.Context, r *request, optimised bool) error {
	return s.inspect(ctx, r, func(named *typed.Binding, define *typed.Define) error {
		program, err := s.fragment(ctx, define, optimised)
		if err != nil {
			return err
		}
		if named != nil {
			program.Defs = []*ir.Def{s.lowerer.Def(named)}
		}
		if err := s.printMIL(ctx, program, optimised); err != nil || !optimised {
			return err
		}
		s.println(paintMIL(s.out.palette, text.Wrap("# rewrites: "+rewrites(program.Defs), s.out.columns(), "#   ")))
		return nil
	})
}

// fragment lowers one item to be read. An expression becomes `let it = …`.
func (s *session) fragment(ctx context.Context, define *typed.Define, optimised bool) (*ir.Program, error) {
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

func (s *session) time(ctx context.Context, r *request) error {
	var phases []string
	spent, last := map[string]time.Duration{}, time.Now()
	s.lap = func(phase string) {
		if !slices.Contains(phases, phase) {
			phases = append(phases, phase)
		}
		spent[phase], last = spent[phase]+time.Since(last), time.Now()
	}
	defer func() { s.lap = nil }()
	items, err := s.parser.Parse(ctx, r.File, int(r.Start))
	if err == nil {
		err = s.evaluateItems(ctx, items, prompt)
	}
	if err != nil {
		return err
	}
	for _, phase := range phases {
		s.println(s.out.palette.Paint(style.Faint, fmt.Sprintf("  %-10s %10.3f ms", phase, spent[phase].Seconds()*1000)))
	}
	return nil
}

// info shows a name's type, its description, and how it was defined.
func (s *session) info(_ context.Context, r *request) error {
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
		s.result(signature(b))
		s.describeBinding(b)
	}
	if def != nil && (b == nil || b.Con == nil || b.Con.Def != def) {
		s.println(paintCode(s.out.palette, "", text.Wrap(def.Declaration(), s.out.columns(), "  ")))
		if comment := commentAbove(declared); comment != "" {
			s.println(paintCode(s.out.palette, "", "  "+text.Visible(comment)))
		}
	}
	return nil
}

const maxDefinitionLines = 20

func (s *session) describeBinding(b *typed.Binding) {
	if b.Item == nil {
		s.println(paintCode(s.out.palette, "", "  -- A built-in constructor."))
		return
	}
	at := b.Item.Where()
	lines := strings.Split(at.Source(), "\n")
	if len(lines) > maxDefinitionLines {
		lines = append(lines[:maxDefinitionLines], "  …")
	}
	if comment := description(b); comment != "" {
		lines = append([]string{comment}, lines...)
	}
	for i, line := range lines {
		lines[i] = "  " + text.Visible(text.Shorten(line, 200))
	}
	s.println(paintCode(s.out.palette, "", strings.Join(lines, "\n")))
	if !at.InLibrary() {
		s.println(s.out.palette.Paint(style.Faint, "  defined at "+diag.Place(at)))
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

// description returns the comment on the line above a definition. Another
// name for something has that thing's.
func description(b *typed.Binding) string {
	if comment := commentAbove(b.Item.Where()); comment != "" {
		return comment
	}
	if define, ok := b.Item.(*typed.Define); ok && !define.Group.Rec {
		if v, ok := define.Group.Defs[0].Value.(*typed.Var); ok && v.Binding.Item != nil {
			return description(v.Binding)
		}
	}
	return ""
}
