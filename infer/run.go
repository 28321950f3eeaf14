package infer

import (
	"context"
	"slices"

	"poly/infer/internal/blame"
	"poly/infer/internal/declare"
	"poly/infer/internal/elab"
	"poly/infer/internal/env"
	"poly/infer/internal/forms"
	"poly/infer/internal/hm"
	"poly/infer/internal/modules"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file wires the parts of the inferencer together.

// A checker goes through the items of one input.
type checker struct {
	env.Input
	options   Options
	ctx       context.Context
	shared    *hm.Shared
	expansion modules.Expansion

	program   *program
	reading   []string           // the files that need this one, and itself
	needed    []typed.Item       // the other files that this item has needed
	elsewhere []*diag.Diagnostic // and what is wrong with those
}

func newChecker(ctx context.Context, names *env.Env, options Options) *checker {
	c := &checker{options: options, ctx: ctx, shared: hm.NewShared(ctx, names.Trail())}
	c.Input = env.Input{Env: names, Blame: blame.New(c, names, options.Quick), LoadUnit: c.unit, Listener: options.Refer}
	c.program = &program{checker: c}
	return c
}

// A run is one inference of one item. It has one of each part of the inferencer, and
// each part can see only those that it is given in start.
type run struct {
	checker *checker
	names   env.Context
	in      hm.Inferencer
	declare declare.Declarer
	elab    elab.Elaborator
	modules modules.Checker
	forms   forms.Forms

	failed       bool
	solvedBefore int // how many weak variables were solved when it began
}

func (c *checker) start(item source.Span, options hm.Options) *run {
	options.ValueRestriction = options.ValueRestriction || c.options.ValueRestriction
	r := &run{checker: c, names: env.Context{Input: &c.Input}, solvedBefore: len(*c.Trail())}
	r.in = hm.New(item, &r.names, &r.forms, c.shared, options)
	r.declare = declare.New(&r.in, &r.names, &r.modules, c.options.NoSignatureRestriction)
	r.elab = elab.New(&r.in, &r.names, &r.declare)
	r.modules = modules.New(&r.in, &r.names, &r.declare, r, &c.expansion)
	r.forms = forms.New(&r.in, &r.names, &r.declare, &r.elab, &r.modules)
	return r
}

// Item infers an item, and puts its names in scope.
func (r *run) Item(item ast.Item) typed.Item {
	switch item := item.(type) {
	case *ast.LetDecl:
		return r.define(item, item.Group, false)
	case *ast.Eval: // an expression e is `let it = e`, or in a module `let _ = e`
		var it ast.Pattern = &ast.VarPat{Span: item.Span, Name: "it"}
		if r.names.Structure.IsModule {
			it = &ast.AnyPat{Span: item.Span}
		}
		return r.define(item, &ast.Group{Span: item.Span, Bindings: []*ast.Binding{{Pattern: it, Value: item.Expr}}}, !r.names.Structure.IsModule)
	case *ast.ModuleDecl, *ast.SignatureDecl, *ast.Open, *ast.Include, *ast.Use:
		return r.modules.Item(item)
	case *ast.Broken:
		panic(hm.Error{Diagnostic: item.Error})
	}
	return r.declare.Declare(item)
}

// define infers the let that an item is, and puts its names in scope.
func (r *run) define(item ast.Item, g *ast.Group, isExpr bool) *typed.Define {
	d := &typed.Define{Span: item.Where(), IsExpr: isExpr, Written: item, Scope: r.names.Scope()}
	if r.names.Local { // it is in a local module, and so a part of some larger definition
		d.Group = r.in.Group(g)
	} else {
		r.names.Local = true
		d.Group = r.elab.Definition(g, r.in.Group)
		r.names.Local = false
	}
	d.OnDemand = d.InLibrary() && !slices.ContainsFunc(d.Group.Defs, func(def *typed.Def) bool { return !def.IsValue })
	for _, def := range d.Group.Defs {
		for _, b := range def.Bindings {
			if !r.names.Local {
				b.Item, b.Faulty = d, r.names.Tainted
			}
			switch {
			case !isExpr:
				r.names.Bind(b)
			case d.Dialect().NamesResults:
				r.names.AddValue(ast.Name{Span: b.Span, Text: b.Name}, b)
			}
		}
	}
	return d
}

// The rest of this file is what package blame asks of the inferencer.

// Retry infers an item again and leaves no trace. It reports whether it got to the
// end of the item, and how many steps it took.
func (c *checker) Retry(item ast.Item, trial blame.Trial) (finished bool, steps int) {
	r, start := c.start(item.Where(), trial.Options), c.shared.Steps
	r.in.Observer, r.forms.Altered = trial.Observer(&r.in), trial.Altered
	finished = c.tentatively(func() bool {
		return hm.Catch(func() {
			r.Item(item)
			trial.Finished()
		}) == nil
	})
	return finished, c.shared.Steps - start
}

// tentatively runs f, and then takes back all that it did.
func (c *checker) tentatively(f func() bool) bool {
	defer c.Mute()()
	defer c.RollBack(c.Snapshot())
	defer func(before modules.Expansion) { c.expansion = before }(c.expansion)
	return f()
}

// Fits reports whether b could have the type t.
func (c *checker) Fits(b *typed.Binding, t types.Type) bool {
	return c.start(b.Span, hm.Options{TypesOnly: true}).in.Fits(b.Scheme, t)
}
