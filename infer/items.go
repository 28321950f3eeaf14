package infer

import (
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file checks items: the declarations and expressions of an input, or of
// a structure at top level. Each has its own inferencer, and its own error.

// input checks the items of a text, and of the other files that they need.
func (c *checker) input(items []ast.Item, previous ast.Item) (checked []typed.Item) {
	for len(items) > 0 {
		c.outermost, c.expansion = items[0].Where(), expansion{}
		first, unchecked := len(c.diagnostics), items
		var result typed.Item
		result, previous, items = c.next(items, previous)
		if c.OnlyNames {
			clear(unchecked[:len(unchecked)-len(items)])
			dropTrees(result)
		}
		checked = append(checked, c.needed...)
		if result != nil {
			checked = append(checked, result)
		}
		c.diagnostics = slices.Insert(c.diagnostics, first, c.elsewhere...)
		c.needed, c.elsewhere = nil, nil
	}
	return checked
}

func dropTrees(item typed.Item) {
	for define := range typed.Defines(item) {
		define.Written = nil
		for _, def := range define.Group.Defs {
			def.Value = nil
		}
	}
}

// items checks a series of items, each in the scope of those before it.
func (c *checker) items(items []ast.Item) (checked []typed.Item) {
	var result typed.Item
	var previous ast.Item
	for len(items) > 0 {
		if result, previous, items = c.next(items, previous); result != nil {
			checked = append(checked, result)
		}
	}
	return checked
}

// next checks the first of some items, and returns it both typed and as written.
func (c *checker) next(items []ast.Item, previous ast.Item) (result typed.Item, item ast.Item, rest []ast.Item) {
	item, rest = items[0], items[1:]
	if len(rest) > 0 {
		if whole := c.joined(item, rest[0]); whole != nil {
			item, rest = whole, rest[1:]
		}
	}
	in := c.start(item.Where(), observe.Quiet{}, observe.Variation{})
	in.pending, in.places, c.spare = c.spare.pending[:0], c.spare.places[:0], room{}
	result, problem := in.check(item, previous)
	c.spare = room{in.pending, in.places}
	switch {
	case problem != nil:
		c.diagnostics = append(c.diagnostics, problem)
	case in.failed || c.applications > 0:
	default:
		if !item.Where().InLibrary() { // these come first, as a slip may be why a match lacks a case
			c.diagnostics = append(c.diagnostics, c.blame.Warnings(item, previous, result)...)
		}
		c.diagnostics = append(c.diagnostics, in.warnings...)
	}
	return result, item, rest
}

// A room is the stacks of an inferencer, which the next one can use again.
type room struct {
	pending []observe.Constraint
	places  []place
}

// check returns the typed item or its error. It returns no error for an item
// that fails only because it needs a faulty declaration.
func (in *inferencer) check(item, previous ast.Item) (result typed.Item, problem *diag.Diagnostic) {
	before := in.env.Snapshot()
	failure := observe.Catch(func() { result = in.item(item) })
	if failure == nil && len(in.holes) > 0 {
		failure = observe.Refusal{Diagnostic: in.blame.DescribeHoles(in.holes)}
	}
	if failure == nil {
		return result, nil
	}
	in.env.rollBack(before)
	problem = in.blame.Diagnose(failure, item, previous)
	result, in.failed = in.salvage(item), true
	in.addFaulty(item)
	return result, problem
}

// item infers an item, and puts its names in scope.
func (in *inferencer) item(item ast.Item) typed.Item {
	switch item := item.(type) {
	case *ast.LetDecl:
		return in.define(item, item.Group, false)
	case *ast.Eval:
		var it ast.Pattern = &ast.VarPat{Span: item.Span, Name: "it"}
		if in.inModule {
			it = &ast.AnyPat{Span: item.Span}
		}
		return in.define(item, &ast.Group{Span: item.Span, Bindings: []*ast.Binding{{Pattern: it, Value: item.Expr}}}, !in.inModule)
	case *ast.ModuleDecl, *ast.SignatureDecl, *ast.Open, *ast.Include, *ast.Use:
		return in.moduleItem(item)
	case *ast.Broken:
		panic(observe.Refusal{Diagnostic: item.Error})
	}
	return in.declare(item)
}

func (in *inferencer) define(item ast.Item, g *ast.Group, isExpr bool) *typed.Define {
	d, local := &typed.Define{Span: item.Where(), IsExpr: isExpr, Written: item, Scope: in.env.top}, in.local
	in.local = true
	d.Group = in.group(g)
	in.local = local
	d.OnDemand = d.InLibrary() && !slices.ContainsFunc(d.Group.Defs, func(def *typed.Def) bool { return !def.IsValue })
	for _, def := range d.Group.Defs {
		for _, b := range def.Bindings {
			if !local {
				b.Item, b.Faulty = d, in.tainted
			}
			switch {
			case !isExpr:
				in.bindValue(b)
			case d.Dialect().NamesResults:
				in.addValue(b)
			}
		}
	}
	return d
}

// trial runs f, and then takes back all that it did.
func (c *checker) trial(f func() bool) bool {
	before, refer, expansion := c.env.Snapshot(), c.Refer, c.expansion
	defer func() {
		c.env.rollBack(before)
		c.Refer, c.expansion = refer, expansion
	}()
	c.Refer = nil
	return f()
}

// Retry infers an item again and leaves no trace. It reports whether it got to
// the end of the item, and how many steps it took.
func (c *checker) Retry(item ast.Item, observer func(observe.Inference) observe.Observer, variation observe.Variation) (finished bool, steps int) {
	in, start := c.start(item.Where(), nil, variation), c.meter.Steps
	in.observer = observer(in)
	finished = c.trial(func() bool {
		return observe.Catch(func() {
			in.item(item)
			in.observer.Finished()
		}) == nil
	})
	return finished, c.meter.Steps - start
}

// SolvedWeak returns the weak variables that have been solved.
func (c *checker) SolvedWeak() []observe.WeakFix { return c.env.solvedWeak }

// Scope returns what is in scope at this point.
func (c *checker) Scope() *typed.Scope { return c.env.top }

// printer returns a printer for the types of a message about a node.
func (c *checker) printer(about ast.Node) *types.Printer { return c.blame.Printer(about) }
