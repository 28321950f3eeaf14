package infer

import (
	"slices"

	"poly/infer/internal/hm"
	"poly/infer/internal/modules"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file checks items: the declarations and expressions of an input, or of
// a structure at top level. Each has a run of its own, and so an error of its own.

// input checks the items of a text, and of the other files that they need.
func (c *checker) input(items []ast.Item, previous ast.Item) (checked []typed.Item) {
	for len(items) > 0 {
		c.Item, c.expansion = items[0].Where(), modules.Expansion{}
		if c.program.checker == c {
			c.program.rest, c.program.scope = items, c.Scope()
		}
		first, unchecked := len(c.Diagnostics), items
		var result typed.Item
		result, previous, items = c.next(items, previous)
		if c.options.OnlyNames {
			clear(unchecked[:len(unchecked)-len(items)])
			dropTrees(result)
		}
		checked = append(checked, c.needed...)
		if result != nil {
			checked = append(checked, result)
		}
		c.Diagnostics = slices.Insert(c.Diagnostics, first, c.elsewhere...)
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

// Separately checks the items of a structure, each in the scope of those before it.
func (r *run) Separately(items []ast.Item) (checked []typed.Item) {
	var result typed.Item
	var previous ast.Item
	for len(items) > 0 {
		if result, previous, items = r.checker.next(items, previous); result != nil {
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
	r := c.start(item.Where(), hm.Options{KeepsAliases: item.Where().Dialect().KeepsAliases})
	result, problem := r.check(item, previous)
	switch {
	case problem != nil:
		c.Diagnostics = append(c.Diagnostics, problem)
	case r.failed || c.Applications > 0:
	default:
		if !item.Where().InLibrary() { // these come first, as a slip may be why a match lacks a case
			c.Diagnostics = append(c.Diagnostics, c.Blame.Warnings(item, previous, result)...)
			c.Diagnostics = append(c.Diagnostics, r.differences(result)...)
		}
		c.Diagnostics = append(c.Diagnostics, r.names.Warnings...)
	}
	return result, item, rest
}

// check returns the typed item or its error. It returns no error for an item
// that fails only because it needs a faulty declaration.
func (r *run) check(item, previous ast.Item) (result typed.Item, problem *diag.Diagnostic) {
	before := r.names.Snapshot()
	failure := hm.Catch(func() { result = r.Item(item) })
	if failure == nil && len(r.forms.Holes) > 0 {
		failure = hm.Error{Diagnostic: r.names.Blame.DescribeHoles(item, r.forms.Holes, func() { r.names.RollBack(before) })}
	}
	if failure == nil {
		return result, nil
	}
	r.names.RollBack(before)
	problem = r.names.Blame.Diagnose(failure, item, previous)
	result, r.failed = r.recovered(item), true
	r.addFaulty(item)
	return result, problem
}
