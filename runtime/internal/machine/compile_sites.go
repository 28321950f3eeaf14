package machine

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/form"
	"poly/runtime/internal/value"
)

// This file finds the whole of a call. `f a b` is two applications in MIL, but it
// is compiled as one call that has two arguments.

// A site is a call: a function, its arguments, and the shape in which it takes
// them.
type site struct {
	head  ir.Expr
	args  []ir.Expr
	shape shape
	whole ir.Expr
	last  ir.Expr // the last of the calls that fuse has joined to it, or nil
}

// siteAt returns the call that e is, with a last step to run it if need be.
func (c *compiler) siteAt(e ir.Expr, run bool) *site {
	s := c.site(e)
	if run {
		s.shape = s.shape.run()
	}
	return s
}

func (c *compiler) site(e ir.Expr) *site {
	c.meter.Step()
	e = ir.Erase(e)
	app, ok := e.(*ir.App)
	if !ok {
		return &site{head: e, shape: noSteps, whole: e}
	}
	if args := ir.CallOf(app, "run"); args != nil {
		if s := c.site(form.Unlifted(args[0])); s.isOrdinary() {
			s.shape = s.shape.run()
			return s
		}
		if app.Suspended { // the result is run too, so this one must be a call
			return &site{head: form.EtaExpand(ir.Erase(app.Fun)), args: args, shape: noSteps.argument(), whole: e}
		}
		return &site{head: e, shape: noSteps, whole: e}
	}
	s := c.site(app.Fun)
	if !c.extend(s, app.Arg) {
		s = &site{head: ir.Erase(app.Fun), args: []ir.Expr{app.Arg}, shape: noSteps.argument()}
	}
	s.whole = app
	return s
}

// isOrdinary reports whether s calls a function value, and could take more
// steps.
func (s *site) isOrdinary() bool {
	_, isRef := s.head.(*ir.Ref)
	return isRef && s.shape.length() < maxSteps-1
}

// extend adds an argument to s, unless the call must be made before that
// argument is evaluated.
func (c *compiler) extend(s *site, arg ir.Expr) bool {
	if arity, builtin := form.Arity(s.head); builtin {
		if len(s.args) == arity {
			return false
		}
	} else if s.shape.length() >= maxSteps-1 || s.shape.endsInRun() && !isSimple(arg) || c.isComplete(s) {
		return false
	}
	s.args = append(s.args, arg)
	if s.shape.length() < maxSteps {
		s.shape = s.shape.argument()
	}
	return true
}

// isComplete reports whether s is known to be a full call already.
func (c *compiler) isComplete(s *site) bool {
	_, has := c.known(s.head)
	return has == s.shape
}

// known returns the shape of the function that head names, or 0 if that is not
// known. It also returns the function's code if a call can go straight there,
// because it captures nothing or is the one being compiled.
func (c *compiler) known(head ir.Expr) (*proc, shape) {
	ref, ok := head.(*ir.Ref)
	switch {
	case !ok:
		return nil, 0
	case ref.Var == c.fn.self:
		return c.proc, c.fn.shape
	case ref.Var == c.fn.resume:
		return nil, oneArgument
	case c.joinPoints[ref.Var] != nil:
		return nil, c.joinPoints[ref.Var].shape
	}
	v, ok := c.constant(ref)
	if !ok || v.Kind() != value.FunctionKind {
		return nil, 0
	}
	p := c.procOf(v)
	if p.captures > 0 {
		return nil, p.shape
	}
	return p, p.shape
}

// fuse joins `let g <- f x in g y` into one call. It returns that call, if
// there is one, and the bind that takes its result, if there is one.
func (c *compiler) fuse(e *ir.Bind) (*site, *ir.Bind) {
	var fused *site
	for e != nil && c.uses[e.Var] == 1 {
		user, next := e.Rest, (*ir.Bind)(nil)
		if bind, ok := user.(*ir.Bind); ok {
			user, next = bind.First, bind
		}
		head, args := ir.Spine(form.Unlifted(user))
		if !form.IsRefTo(head, e.Var) || !allSimple(args) {
			break
		}
		s := fused
		if s == nil {
			s = c.siteAt(form.Unlifted(e.First), true)
		}
		if !s.isOrdinary() || s.shape.length()+len(args) >= maxSteps || c.isComplete(s) {
			break
		}
		for _, arg := range args {
			s.args, s.shape = append(s.args, arg), s.shape.argument()
		}
		s.shape, s.last, fused = s.shape.run(), form.Unlifted(user), s
		if next != nil {
			next = &ir.Bind{Var: next.Var, Rest: next.Rest, Monad: ir.Highest(e.Monad, next.Monad)}
			if next.Monad == nil {
				next.Monad = e.Monad
			}
		}
		e = next
	}
	return fused, e
}
