package modules

import (
	"cmp"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file checks functors. A body is checked once over an abstract parameter,
// which finds its errors. Each application then elaborates it again, which
// gives the code and the real effects.

const (
	maxExpansion = 20_000             // items that the applications of one item may make
	useCost      = maxExpansion / 400 // so one item can read a few hundred files, whatever their sizes
	maxNesting   = 1000               // applications inside each other
)

// An Expansion counts the code that functors and #use copy for one item of the input.
type Expansion struct {
	application source.Span      // the outermost application around this point
	copied      int              // items so far
	overgrown   *diag.Diagnostic // the error, once there are too many
}

// functor returns the module for f, which is written at a node.
func (c *Checker) functor(f *typed.Functor, written ast.Node, path string) *typed.Module {
	m := &typed.Module{Span: written.Where(), Name: path, Functor: f, Identity: c.names.IdentityOf(written)}
	before := len(c.names.Diagnostics)
	body := c.discarding(func() {
		c.names.Unapplied++
		defer func() { c.names.Unapplied-- }()
		if f.Signature != nil {
			c.names.InScope(f.Scope, func() { f.Takes = c.formal(f.Signature, f.Param.Text) })
		}
		f.Own = c.names.NewIdentity()
		f.Gives = c.functorBody(f, f.Takes, written, path, f.Own)
	})
	if c.expansion.copied > maxExpansion {
		panic(hm.Cascade{})
	}
	if c.names.Applications == 0 {
		c.unapplied = append(c.unapplied, body...)
	}
	m.Faulty = diag.Failed(c.names.Diagnostics[before:]) || f.Gives.Faulty
	return m
}

// functorBody elaborates the body of f, with a module for its parameter.
func (c *Checker) functorBody(f *typed.Functor, param *typed.Module, at ast.Node, path string, identity *typed.Identity) (result *typed.Module) {
	defer func(outer *typed.Identity) { c.names.Structure.Identity = outer }(c.names.Structure.Identity)
	c.names.Structure.Identity = identity
	c.names.InScope(f.Scope, func() {
		if param != nil {
			c.addModule(f.Param, param)
			if f.Param.Text != "_" {
				c.names.Scope().Parameter = true
			}
		}
		switch {
		case f.Body != nil:
			result = c.module(f.Body, path)
		case f.Inner == nil:
			result = c.signature(f.Result, matching{path: path, identity: identity})
		default:
			defer c.declare.Revealing(f.Seals...)()
			result = c.fit(c.applyFunctor(f.Inner, param, true, f.Result, at, path), f.Result, f.Seal, ast.Name{Span: at.Where()}, path)
		}
	})
	return result
}

// moduleApplication checks F (A) or F ().
func (c *Checker) moduleApplication(m *ast.ModuleApp, path string) *typed.Module {
	functor := c.module(m.Functor, path)
	requireFunctor(functor, m.Functor)
	if m.Arg == nil {
		return c.applyFunctor(functor, nil, false, m, m, path)
	}
	arg := c.module(m.Arg, path)
	result := c.applyFunctor(functor, arg, isPath(m.Arg), m, m.Arg, path)
	if isPath(m) { // its types can be named as F(A).t, which no signature's name would say
		result = new(*result)
		result.SignatureName, result.Application = "", c.pathOf(functor, m.Functor)+"("+c.pathOf(arg, m.Arg)+")"
	}
	return result
}

// pathOf returns the path of a module that is written as one. For the parameter of a
// functor that is being applied, it is the path of the argument.
func (c *Checker) pathOf(m *typed.Module, written ast.ModuleExpr) string {
	switch written := written.(type) {
	case *ast.ModuleApp:
		return m.Application
	case *ast.ModulePath:
		if c.names.Peek(typed.ModuleSpace, written.Name).Alias != "" {
			return written.Text
		}
	}
	return cmp.Or(m.Argument, m.Name)
}

func requireFunctor(m *typed.Module, written ast.Node) {
	if m.Functor == nil {
		panic(hm.Errorf(written.Where(), "`%s` is a structure, not a functor, so it takes no argument", excerpt(written)))
	}
}

// isPath reports whether a module expression only names a module.
func isPath(m ast.ModuleExpr) bool {
	switch m := m.(type) {
	case *ast.ModulePath, *ast.Submodule:
		return true
	case *ast.ModuleApp:
		return isPath(m.Functor) && isPath(m.Arg)
	}
	return false
}

// applyFunctor applies a functor to a module, or with nil to (). The body sees
// only what the parameter's signature lists, but it sees the real types.
func (c *Checker) applyFunctor(functor, arg *typed.Module, named bool, at, argAt ast.Node, path string) (result *typed.Module) {
	f, identity := functor.Functor, c.names.IdentityOf(at)
	switch {
	case f.Signature == nil && arg != nil && (arg.Functor != nil || len(arg.Members) > 0):
		panic(hm.Errorf(argAt.Where(), "this functor takes `()`, not a module"))
	case f.Signature == nil:
		arg = nil
	default:
		if arg == nil {
			arg = &typed.Module{Identity: c.names.NewIdentity()}
		} else if named {
			arg = c.unsealed(arg)
			identity = c.applied(functor.Identity, arg.Identity)
			defer c.declare.Hoisting(max(functor.Identity.Number, arg.Identity.Number))()
		}
		c.names.InScope(f.Scope, func() { arg = c.fit(arg, f.Signature, nil, argAt, f.Param.Text) })
		if result := c.substituted(functor, arg, identity); result != nil {
			return result
		}
	}
	c.recheck(cmp.Or(c.inItem(at), argAt.Where()), functor.Faulty, func() { result = c.functorBody(f, arg, argAt, path, identity) })
	return result
}

// inItem returns the span of a node if it is in the item being checked.
func (c *Checker) inItem(n ast.Node) (at source.Span) {
	if c.in.Item().Contains(n.Where()) {
		return n.Where()
	}
	return at
}

// applied returns the identity of F (A), which is the same each time. The
// younger of the two keeps it, so that it is forgotten with them.
func (c *Checker) applied(functor, arg *typed.Identity) *typed.Identity {
	keeper, key := functor, [2]*typed.Identity{functor, arg}
	if arg.Number > functor.Number {
		keeper = arg
	}
	if keeper.Applied[key] == nil {
		if keeper.Applied == nil {
			keeper.Applied = map[[2]*typed.Identity]*typed.Identity{}
		}
		keeper.Applied[key] = c.names.NewIdentity()
	}
	return keeper.Applied[key]
}

// recheck runs f, which checks a functor's body once more, for the application at a
// span. The body's own errors have been reported, so only one that the argument
// causes is an error now, and that is reported at the application.
func (c *Checker) recheck(at source.Span, faulty bool, f func()) {
	if c.names.Applications == 0 {
		c.expansion.application = at
	}
	c.in.Solve()
	defer c.names.Mute()()
	diagnostics, warnings := c.names.Diagnostics, c.names.Warnings
	c.names.Diagnostics = nil
	c.names.Applications++
	failure := hm.Catch(func() {
		c.expanding(1, at)
		c.in.Unobserved(f)
	})
	c.names.Applications--
	if i := diag.FirstError(c.names.Diagnostics); i >= 0 && !faulty {
		failure = hm.Error{Diagnostic: c.names.Diagnostics[i]}
	}
	c.names.Diagnostics, c.names.Warnings = diagnostics, warnings
	problem, worded := failure.(hm.Error)
	switch {
	case c.names.Applications == 0 && c.expansion.overgrown != nil:
		failure, c.expansion.overgrown = hm.Error{Diagnostic: c.expansion.overgrown}, nil
	case c.names.Applications == 0 && worded && !at.Contains(problem.Span):
		moved := *problem.Diagnostic
		moved.Span, moved.Label, moved.Suspects, moved.Fixes = at, "this application causes it", nil, nil
		failure = hm.Error{Diagnostic: &moved}
		if !problem.Span.InLibrary() {
			moved.Also(problem.Span, "%s", cmp.Or(problem.Label, "in the functor's body, here"))
		}
	}
	if failure != nil {
		panic(failure)
	}
}

// expanding counts items that are checked once more, since functors that apply
// functors can double a program with each line.
func (c *Checker) expanding(items int, at source.Span) {
	if c.expansion.copied > maxExpansion {
		panic(hm.Cascade{})
	}
	c.expansion.copied += items
	if c.names.Applications >= maxNesting {
		c.expansion.copied += maxExpansion
	}
	if c.expansion.copied <= maxExpansion {
		return
	}
	r := hm.Errorf(at, "this expands to too much code")
	r.Note("each application of a functor, and each `#use`, copies its text; the limit for one item is %d copied items", maxExpansion)
	if c.names.Applications > 0 {
		r.Span, c.expansion.overgrown = c.expansion.application, r.Diagnostic
	}
	panic(r)
}
