package infer

import (
	"cmp"
	"slices"

	"poly/infer/internal/observe"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file checks functors. A body is checked once over an abstract parameter,
// which finds its errors. Each application then elaborates it again, which
// gives the code and the real effects.

const (
	maxExpansion = 20_000 // items that the applications of one item may make
	maxNesting   = 500    // applications inside each other
)

// An expansion is the applications of functors in one item of the input.
type expansion struct {
	applications int         // that are around this point
	application  source.Span // the outermost of those
	copied       int         // items so far
	overgrown    *diag.Diagnostic
}

// functor returns the module for f, which is written at a node.
func (in *inferencer) functor(f *typed.Functor, written ast.Node, path string) *typed.Module {
	m := &typed.Module{Span: written.Where(), Name: path, Functor: f, Identity: in.identityOf(written)}
	before := len(in.diagnostics)
	body := in.discarding(func() {
		if f.Signature != nil {
			in.inScope(f.Scope, func() { f.Takes = in.formal(f.Signature, f.Param.Text) })
		}
		f.Gives = in.functorBody(f, f.Takes, written, path, in.env.library.newIdentity())
	})
	if in.copied > maxExpansion {
		panic(observe.Aftermath{})
	}
	if in.applications == 0 {
		in.unapplied = append(in.unapplied, body...)
	}
	m.Faulty = diag.Failed(in.diagnostics[before:]) || f.Gives.Faulty
	return m
}

// functorBody elaborates the body of f, with a module for its parameter.
func (in *inferencer) functorBody(f *typed.Functor, param *typed.Module, at ast.Node, path string, identity *typed.Identity) (result *typed.Module) {
	defer func(outer *typed.Identity) { in.identity = outer }(in.identity)
	in.identity = identity
	in.inScope(f.Scope, func() {
		if param != nil {
			in.addModule(f.Param, param)
		}
		switch {
		case f.Body != nil:
			result = in.module(f.Body, path)
		case f.Inner == nil:
			result = in.signature(f.Result, fitting{path: path, identity: identity})
		default:
			defer in.revealing(f.Seals...)()
			result = in.fit(in.applyFunctor(f.Inner, param, true, f.Result, at, path), f.Result, f.Seal, at, path)
		}
	})
	return result
}

// moduleApplication checks F (A) or F ().
func (in *inferencer) moduleApplication(m *ast.ModuleApp, path string) *typed.Module {
	functor := in.module(m.Functor, path)
	if functor.Functor == nil {
		panic(refuse(m.Functor.Where(), "`%s` is a structure, not a functor, so it takes no argument", excerpt(m.Functor)))
	}
	if m.Arg == nil {
		return in.applyFunctor(functor, nil, false, m, m, path)
	}
	return in.applyFunctor(functor, in.module(m.Arg, path), isPath(m.Arg), m, m.Arg, path)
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
func (in *inferencer) applyFunctor(functor, arg *typed.Module, named bool, at, argAt ast.Node, path string) (result *typed.Module) {
	f, identity := functor.Functor, in.identityOf(at)
	switch {
	case f.Signature == nil && arg != nil && (arg.Functor != nil || len(arg.Members) > 0):
		panic(refuse(argAt.Where(), "this functor takes `()`, not a module"))
	case f.Signature == nil:
		arg = nil
	default:
		if arg == nil {
			arg = &typed.Module{Identity: in.env.library.newIdentity()}
		} else if named {
			for arg.Seal != nil && slices.Contains(in.revealed, arg.Seal) {
				arg = arg.Unsealed
			}
			identity = in.applied(functor.Identity, arg.Identity)
			defer in.outliving(max(functor.Identity.Number, arg.Identity.Number))()
		}
		in.inScope(f.Scope, func() { arg = in.fit(arg, f.Signature, nil, argAt, f.Param.Text) })
	}
	in.again(cmp.Or(in.inItem(at), argAt.Where()), functor.Faulty, func() { result = in.functorBody(f, arg, argAt, path, identity) })
	return result
}

// outliving is for an application whose functor and argument are as old as some
// identity. Its types have a path of their own, so they belong to no (type a)
// and no local module that is younger, until the result is called.
func (in *inferencer) outliving(identity int) (done func()) {
	vars, confined := in.abstract.vars, in.confined
	if identity <= in.abstract.since {
		in.abstract.vars = nil
	}
	if confined != nil && identity <= confined.since {
		in.confined = nil
	}
	return func() { in.abstract.vars, in.confined = vars, confined }
}

// inItem returns the place of a node if it is in the item being checked.
func (in *inferencer) inItem(n ast.Node) (at source.Span) {
	if in.at.Contains(n.Where()) {
		return n.Where()
	}
	return at
}

// applied returns the identity of F (A), which is the same each time. The
// younger of the two keeps it, so that it is forgotten with them.
func (in *inferencer) applied(functor, arg *typed.Identity) *typed.Identity {
	keeper, key := functor, [2]*typed.Identity{functor, arg}
	if arg.Number > functor.Number {
		keeper = arg
	}
	if keeper.Applied[key] == nil {
		if keeper.Applied == nil {
			keeper.Applied = map[[2]*typed.Identity]*typed.Identity{}
		}
		keeper.Applied[key] = in.env.library.newIdentity()
	}
	return keeper.Applied[key]
}

// again runs f, which elaborates text that has been checked before, for the
// application at a place. Only what the argument itself causes is an error now.
func (in *inferencer) again(at source.Span, faulty bool, f func()) {
	if in.applications == 0 {
		in.expansion.application = at
	}
	in.solve()
	diagnostics, warnings, refer := in.diagnostics, in.warnings, in.Refer
	in.diagnostics, in.Refer = nil, nil
	in.applications++
	failure := observe.Catch(func() {
		in.expanding(1, at)
		in.quietly(f)
	})
	in.applications--
	if i := diag.FirstError(in.diagnostics); i >= 0 && !faulty {
		failure = observe.Refusal{Diagnostic: in.diagnostics[i]}
	}
	in.diagnostics, in.warnings, in.Refer = diagnostics, warnings, refer
	refusal, worded := failure.(observe.Refusal)
	switch {
	case in.applications == 0 && in.overgrown != nil:
		failure, in.overgrown = observe.Refusal{Diagnostic: in.overgrown}, nil
	case in.applications == 0 && worded && !at.Contains(refusal.Span):
		moved := *refusal.Diagnostic
		moved.Span, moved.Label, moved.Suspects, moved.Fixes = at, "this application causes it", nil, nil
		failure = observe.Refusal{Diagnostic: &moved}
		if !refusal.Span.InLibrary() {
			moved.Also(refusal.Span, "%s", cmp.Or(refusal.Label, "in the functor's body, here"))
		}
	}
	if failure != nil {
		panic(failure)
	}
}

// expanding counts items that are checked once more, since functors that apply
// functors can double a program with each line.
func (in *inferencer) expanding(items int, at source.Span) {
	if in.copied > maxExpansion {
		panic(observe.Aftermath{})
	}
	in.copied += items
	if in.applications >= maxNesting {
		in.copied += maxExpansion
	}
	if in.copied <= maxExpansion {
		return
	}
	r := refuse(at, "this expands to too much code")
	r.Note("each application of a functor, and each `#use`, copies its text; the limit for one item is %d copied items", maxExpansion)
	if in.applications > 0 {
		r.Span, in.overgrown = in.expansion.application, r.Diagnostic
	}
	panic(r)
}
