package session

import (
	"context"
	"slices"

	"poly/infer"
	"poly/internal/app/teach/evaluate"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is :step, which shows an evaluation one reduction at a time.

func stepFlags() []string {
	return []string{"--limit N", "--calls", "--mil", "--untyped", "--strategy NAME", "--json", "--latex", "--html OUT"}
}

func (s *Session) stepCommand(ctx context.Context, r *request) error {
	limit, err := r.number("limit", steps.DefaultLimit, 1, steps.MaxLimit)
	if err != nil {
		return err
	}
	options := steps.Options{Limit: int(limit), Calls: r.has("calls"), Dialect: s.Dialect()}
	options.WithMIL = r.has("html") && !s.stepsMIL(r)
	var trace *steps.Trace
	if r.has("untyped") || r.has("strategy") {
		trace, err = s.untypedSteps(ctx, r, options)
	} else if s.stepsMIL(r) {
		trace, err = s.milSteps(ctx, r, options)
	} else {
		trace, err = s.steps(ctx, r.Span, options)
	}
	if err != nil {
		return err
	}
	if r.has("json") {
		printed, err := evaluate.JSON(trace)
		s.show(Drawing(func(*style.Palette, int) string { return printed }))
		return err
	}
	if err := s.presentSteps(r, trace); err != nil {
		return err
	}
	if trace.Failure != nil {
		return trace.Failure
	}
	return nil
}

// steps evaluates the expression that ends a file, from the start of a span on. It
// leaves the session as it was.
func (s *Session) steps(ctx context.Context, at source.Span, options steps.Options) (*steps.Trace, error) {
	defer s.env.Restore(s.env.Snapshot())
	define, err := s.inferToStep(ctx, at)
	if err != nil {
		return nil, err
	}
	names := &namer{Session: s, scope: define.Scope, plain: map[*typed.Define]bool{}, known: map[*typed.Binding]string{}}
	program := steps.Program{Marks: steps.NewMarks(names.isPlain), Order: s.order, Name: names.name, Original: s.lowerer.Def, PrintMIL: milPrinter(s.order)}
	if err := s.lowerer.Marked(ctx, define, program.Marks); err != nil {
		return nil, err
	}
	lowered := &ir.Program{Order: s.order}
	for _, d := range program.Definitions {
		lowered.Defs, program.Term = append(lowered.Defs, d.Defs...), d // the term comes last
	}
	if err := s.verify(ctx, lowered, "lowering for the stepper"); err != nil {
		return nil, err
	}
	return s.machine.Steps(ctx, program, options)
}

// inferToStep infers the expression that ends a file. The caller must restore the scope.
func (s *Session) inferToStep(ctx context.Context, at source.Span) (*typed.Define, error) {
	item, err := s.expressionToStep(ctx, at)
	if err != nil {
		return nil, err
	}
	checked, err := s.inferOrSuggestUntyped(ctx, item)
	if err != nil {
		return nil, err
	} else if len(checked) == 0 {
		return nil, diag.Errorf(at, "this needs a declaration that has an error")
	}
	define := checked[len(checked)-1].(*typed.Define)
	if define.Group.Bindings()[0].Faulty {
		return nil, diag.Errorf(at, "this uses a definition that has an error").Hint("`poly check` shows it")
	}
	return define, nil
}

// inferOrSuggestUntyped is infer, with a hint for a term that needs no type to be stepped.
func (s *Session) inferOrSuggestUntyped(ctx context.Context, item *ast.Eval) ([]typed.Item, error) {
	checked, found, err := infer.Check(ctx, s.env, []ast.Item{item}, s.Inference())
	if first := diag.FirstError(found); err == nil && first >= 0 {
		if err = errReported; s.reducesUntyped(ctx, item.Expr) {
			found[first].Hint("this is a term of the plain λ-calculus, so --untyped steps it without a type")
		}
	}
	s.report(found...)
	return checked, err
}

func (s *Session) expressionToStep(ctx context.Context, at source.Span) (*ast.Eval, error) {
	item, err := s.term(ctx, at.File, int(at.Start))
	if err != nil {
		return nil, err
	}
	expr, ok := item.(*ast.Eval)
	if !ok {
		return nil, diag.Errorf(item.Where(), "a definition has no steps of its own").Hint("give an expression, such as `let … in …`")
	}
	return expr, nil
}

// A namer finds what the user can call a top-level variable, so that each step is a
// program that they could type.
type namer struct {
	*Session
	scope *typed.Scope
	plain map[*typed.Define]bool
	known map[*typed.Binding]string
}

// name returns the name that is written if that means b here, or else one that does, or "".
func (n *namer) name(b *typed.Binding, written string) string {
	defer n.env.Restore(n.env.Snapshot())
	n.env.Restore(n.env.Snapshot().In(n.scope))
	means := func(other *typed.Binding) bool {
		return other != nil && (other == b || implementation(other) == implementation(b) || b.Con != nil && other.Con == b.Con ||
			b.InLibrary() && other.InLibrary() && token.IsOperator(b.Name) && other.Name == b.Name)
	}
	if means(n.value(written)) {
		return written
	}
	name, ok := n.known[b]
	if !ok {
		name = n.search(b, means)
		n.known[b] = name
	}
	return name
}

// search looks for a name that means b, such as `M.f` for the `f` inside M. If b is the
// user's, it tries all that is in scope. It also tries the library's likeliest modules.
func (n *namer) search(b *typed.Binding, means func(*typed.Binding) bool) string {
	var inside func(m *typed.Member, path string, depth int) string
	inside = func(m *typed.Member, path string, depth int) string {
		switch {
		case m == nil:
		case m.Space == typed.ValueSpace && means(m.Binding):
			return path + m.Name
		case m.Module != nil && depth > 0:
			for member := range m.Module.Visible() {
				if name := inside(member, path+m.Name+".", depth-1); name != "" {
					return name
				}
			}
		}
		return ""
	}
	var candidates []*typed.Member
	for scope := range n.scope.All() {
		if !b.InLibrary() && n.find(scope.Space, scope.Name) == &scope.Member {
			candidates = append(candidates, &scope.Member)
		}
	}
	if b.File != nil {
		candidates = append(candidates, n.find(typed.ValueSpace, b.Name))
		for _, module := range []string{b.File.Module, "List", "Fun", "Stdlib"} {
			candidates = append(candidates, n.find(typed.ModuleSpace, module))
		}
	}
	for _, m := range candidates {
		if name := inside(m, "", 3); name != "" {
			return name
		}
	}
	return ""
}

// isPlain reports whether a function of the library can be stepped through. It must
// take a function, and use only names that the user has too.
func (n *namer) isPlain(define *typed.Define) bool {
	if plain, ok := n.plain[define]; ok {
		return plain
	}
	plain := define.Written != nil && slices.ContainsFunc(define.Group.Bindings(), takesFunction)
	for node := range typed.Nodes(define.Group) {
		switch node := node.(type) {
		case *typed.Var:
			plain = plain && (node.Binding.Item == nil && node.Binding.Con == nil || n.name(node.Binding, node.Binding.Name) != "")
		case *typed.Pattern:
			plain = plain && (node.Con == nil || n.find(typed.ConSpace, node.Con.Name) != nil && !typed.IsHidden(node.Con.Name) && node.Con.Def.Visible() != nil)
		case *typed.Field, *typed.Record, *typed.SetField:
			plain = false
		}
	}
	n.plain[define] = plain
	return plain
}

func takesFunction(b *typed.Binding) bool {
	for t := b.Scheme.Type; types.IsFunction(t); t = types.ResultOf(t) {
		if types.IsFunction(types.Resolve(t).(*types.Arrow).Param) {
			return true
		}
	}
	return false
}
