package runtime

import (
	"slices"

	"poly/internal/text/source"
	"poly/internal/tree/ir"
)

// This file compiles calls.

// A site is a call: a function, and the steps asked of it.
type site struct {
	head  ir.Expr
	args  []ir.Expr
	shape shape
	whole ir.Expr
}

// siteAt returns the call that e is in some position.
func (c *compiler) siteAt(e ir.Expr, pos position) *site {
	s := c.site(e)
	if pos.run {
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
		if s := c.site(unlifted(args[0])); s.isOrdinary() {
			s.shape = s.shape.run()
			return s
		}
		if app.Suspended { // the result is run too, so this one must be a call
			return &site{head: expanded(ir.Erase(app.Fun), 1, false), args: args, shape: noSteps.argument(), whole: e}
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
	if arity, builtin := arityOf(s.head); builtin {
		if len(s.args) == arity {
			return false
		}
	} else if s.shape.length() >= maxSteps-1 || s.shape.endsInRun() && !isSimple(arg) || c.isComplete(s) {
		return false
	}
	if s.args = append(s.args, arg); s.shape.length() < maxSteps {
		s.shape = s.shape.argument()
	}
	return true
}

// isComplete reports whether s is known to be a full call already.
func (c *compiler) isComplete(s *site) bool {
	p, has := c.known(s.head)
	return p != nil && has == s.shape
}

// known returns the code and the shape of a function that is at top level, or
// is the one being compiled.
func (c *compiler) known(head ir.Expr) (*proc, shape) {
	ref, ok := head.(*ir.Ref)
	if ok && ref.Var == c.self {
		return c.proc, c.shape
	}
	if !ok || ref.Var.Def == nil {
		return nil, 0
	}
	if v, ok := c.constant(ref); ok && v.kind() == functionKind {
		if p := unboxed[proc](*v.field(0)); p.captures == 0 {
			return p, shape(v.detail())
		}
	}
	return nil, 0
}

func arityOf(head ir.Expr) (arity int, builtin bool) {
	switch head := head.(type) {
	case *ir.Prim:
		return head.Arity, true
	case *ir.Con:
		return len(head.Fields), true
	case *ir.Op:
		return 1, true
	}
	return 0, false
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
		head, args := ir.Spine(unlifted(user))
		if ref, ok := head.(*ir.Ref); !ok || ref.Var != e.Var || slices.ContainsFunc(args, func(arg ir.Expr) bool { return !isSimple(arg) }) {
			break
		}
		s := fused
		if s == nil {
			s = c.siteAt(unlifted(e.First), position{run: true})
		}
		if !s.isOrdinary() || s.shape.length()+len(args) >= maxSteps || c.isComplete(s) || c.joins[s.head.(*ir.Ref).Var] != nil {
			break
		}
		for _, arg := range args {
			s.args, s.shape = append(s.args, arg), s.shape.argument()
		}
		if s.shape, fused = s.shape.run(), s; next != nil {
			next = &ir.Bind{Var: next.Var, Rest: next.Rest, Monad: ir.Highest(e.Monad, next.Monad)}
			if next.Monad == nil {
				next.Monad = e.Monad
			}
		}
		e = next
	}
	return fused, e
}

// expanded returns a built-in function as a lambda.
func expanded(head ir.Expr, arity int, monadic bool) ir.Expr {
	params := make([]*ir.Var, arity)
	e := head
	for i := range params {
		params[i] = &ir.Var{}
		e = &ir.App{Span: head.Where(), Fun: e, Arg: &ir.Ref{Var: params[i]}, Suspended: monadic && i == arity-1}
	}
	for _, param := range slices.Backward(params) {
		e = &ir.Lambda{Span: head.Where(), Param: param, Body: e}
	}
	return e
}

func isMonadic(head ir.Expr) bool {
	prim, ok := head.(*ir.Prim)
	if !ok {
		_, isOp := head.(*ir.Op)
		return isOp
	}
	t := ir.Unquantified(prim.Type)
	for range prim.Arity {
		t = t.(*ir.Fun).Result
	}
	return ir.IsComp(t)
}

// A primitive compiles a full call of a built-in function.
type primitive func(c *compiler, call *builtinCall) code

type builtinCall struct {
	whole ir.Expr
	args  []ir.Expr
	at    *source.Span
	pos   position
}

func (c *compiler) call(s *site, pos position) code {
	at := new(s.whole.Where())
	if arity, builtin := arityOf(s.head); builtin && len(s.args) == arity {
		switch head := s.head.(type) {
		case *ir.Con:
			return c.build(c.tags.word(head.Constructor), s.args)
		case *ir.Op:
			return c.perform(head.Effect, &builtinCall{s.whole, s.args, at, pos})
		}
		return c.primitives[s.head.(*ir.Prim).Name](c, &builtinCall{s.whole, s.args, at, pos})
	} else if builtin {
		return c.expr(ir.Apply(*at, expanded(s.head, arity, isMonadic(s.head)), s.args...), pos)
	}
	n := &callNode{Machine: c.Machine, sealedAt: pos.sealedAt(at), shape: s.shape, word: s.shape.word(), at: at}
	if p, has := c.known(s.head); p != nil && has == s.shape {
		return c.callKnown(n, p, s, pos)
	}
	n.fn = c.operand(s.head)
	if n.base, n.args = c.arguments(s, at); pos.tail {
		return n.tailUnknown()
	}
	return n.nestedUnknown()
}

// sealedAt returns the place to report if code here unwinds, or nil if it may.
func (p position) sealedAt(at *source.Span) *source.Span {
	if p.sealed {
		return at
	}
	return nil
}

// arguments compiles the arguments of a call, to be stored from the slot that
// it returns on. A call into the prelude also notes its place, for errors.
func (c *compiler) arguments(s *site, at *source.Span) (base int, args []operand) {
	if c.top == 0 {
		c.reserve() // so that recursion always uses up slots
	}
	base = c.top
	for _, arg := range s.args {
		args = append(args, c.operand(arg))
		c.reserve()
	}
	if ref, ok := s.head.(*ir.Ref); ok && ref.Var.Def != nil && ref.Var.Def.InLibrary() && !at.InLibrary() && len(args) > 0 {
		m, last := c.Machine, args[len(args)-1]
		args[len(args)-1] = operand{code: func(f frame) Value {
			v := last.get(f)
			m.userCall = at
			return v
		}}
	}
	return base, args
}

// callKnown compiles a call whose code is known. If the function is calling
// itself, the callee's captured variables are the caller's.
func (c *compiler) callKnown(n *callNode, p *proc, s *site, pos position) code {
	n.proc = p
	n.base, n.args = c.arguments(s, n.at)
	for i := range p.captures {
		if c.use(p.arity + i); !pos.tail {
			n.args = append(n.args, operand{slot: p.arity + i})
		}
	}
	if pos.tail {
		return n.tailKnown()
	}
	return n.nestedKnown()
}

// calling compiles a call of the runtime's own code, which takes the value of
// one argument and may make a tail call.
func (c *compiler) calling(call *builtinCall, run func(f frame, arg Value) Value) code {
	return c.callingWith(c.operand(call.args[0]), call.at, call.pos, run)
}

func (c *compiler) callingWith(arg operand, at *source.Span, pos position, run func(f frame, arg Value) Value) code {
	if pos.tail {
		return func(f frame) Value { return run(f, arg.get(f)) }
	}
	m, base, sealedAt := c.Machine, c.top, pos.sealedAt(at)
	return func(f frame) Value { return m.sealed(m.finish(f.from(base), run(f.from(base), arg.get(f))), sealedAt) }
}
