package stepper

import (
	"slices"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/internal/base/tree/term"
	"poly/internal/base/tree/typed"
	"poly/runtime/internal/monadic"
	"poly/runtime/internal/value"
)

// This file puts a term into the hole of a continuation, from the innermost frame
// outwards. A frame whose operand is being evaluated is printed around it, as
// `1 + []` is. One that has been reduced already adds nothing: when the body of f
// runs, the call of f is no longer part of the term.

// A picture is a state of the interpreter, as a term.
type picture struct {
	whole  *term.Term
	text   string
	moment moment
	frames []framed // outermost first

	isValue      bool   // the hole has the value of the innermost frame's expression
	isCall       bool   // the hole has the body of a function that has just been entered
	caller       string // the library function that made that call, if its code is not shown
	startsSearch bool   // that call is of the function that `solutions` was given
	isRaising    bool
	caught       bool // by a try
}

// A framed is a frame, and the part of the term that it stands for.
type framed struct {
	frame monadic.Frame
	term  *term.Term
}

// sharedWith returns how many frames two states have in common.
func (p picture) sharedWith(other picture) (n int) {
	for n < len(p.frames) && n < len(other.frames) && p.frames[n].frame == other.frames[n].frame {
		n++
	}
	return n
}

// isInside reports whether a call has yet to return.
func (p picture) isInside(c call) bool {
	return c.depth < len(p.frames) && p.frames[c.depth].frame == c.frame && !(p.isValue && c.depth == len(p.frames)-1)
}

// A filling is the work of putting one term into some frames.
type filling struct {
	*stepper
	picture
	hole *term.Term
	// inner is the expression that the hole stands for, and env its environment. It is
	// nil if the hole is no part of the next frame's expression.
	inner      *mark
	env        *monadic.Env
	viaLibrary bool // there are frames of the library between those two
	started    bool
	captured   bool // the frames are not those of the present state
}

// picture returns the state that has a term in place of the first frame's expression.
// It reports false if that state is not shown.
func (s *stepper) picture(hole *term.Term, frames []monadic.Frame) (picture, bool) {
	c := &filling{stepper: s, hole: hole}
	if !c.fill(frames) {
		return picture{}, false
	}
	slices.Reverse(c.frames)
	c.whole = c.hole
	return c.picture, true
}

func (c *filling) fill(frames []monadic.Frame) (shown bool) {
	for _, frame := range frames {
		switch f := frame.(type) {
		case monadic.Handler:
			if e, ok := c.exprs[f.Handle.Span].(*ast.Handle); ok && !e.InLibrary() {
				c.hole, c.inner, c.viaLibrary = c.sourceWith(e, f.Env, bare(e.Body), c.hole), nil, false
				c.frames = append(c.frames, framed{frame, c.hole})
			}
		case monadic.Search:
			c.search(f)
		case monadic.Fix:
			return false
		default:
			if m, env := c.markOf(frame); m != nil && m.hidden {
				return false
			} else if m != nil && c.isInView(m, env) {
				c.around(m, frame, env)
			} else if c.started && !c.viaLibrary && c.isHiddenWork(frame) {
				c.viaLibrary = true
			}
		}
	}
	return true
}

// isHiddenWork reports whether a frame is one of a library function whose code is not shown.
func (c *filling) isHiddenWork(frame monadic.Frame) bool {
	node := frame.Node()
	if node == nil || !node.Where().InLibrary() {
		return false
	}
	switch f := frame.(type) {
	case monadic.LetBody:
		return !c.isMarkedCode(node) || !c.hasUsersFunction(f.Env)
	case monadic.BindRest:
		return !c.isMarkedCode(node) || !c.hasUsersFunction(f.Env)
	}
	return !c.isMarkedCode(node)
}

func (c *filling) isMarkedCode(node ir.Expr) bool {
	return slices.ContainsFunc(c.Definitions, func(d steps.Definition) bool { return d.Contains(node.Where()) && c.StepsInto(d.Define) })
}

// around adds the frame of an expression.
func (c *filling) around(m *mark, frame monadic.Frame, env *monadic.Env) {
	switch {
	case !c.started:
	case c.inner != nil && c.inner.outer == m && !c.inner.isTail:
		c.hole = c.withOperand(m.expr, env)
		if !c.captured {
			c.asked[frame] = c.hole
		}
	case c.viaLibrary && c.asked[frame] != nil && c.inner != nil && c.inner.outer != m:
		call := c.asked[frame]
		if len(c.frames) == 1 {
			c.caller = call.Rule
		}
		c.hole = term.Let(&term.Group{Members: []*term.Term{term.New(term.Sequence, term.Text("_ = "), term.Inside(c.hole))}}, false, call)
		c.hole.Rule = call.Rule
	}
	c.started, c.inner, c.env, c.viaLibrary = true, m, env, false
	c.frames = append(c.frames, framed{frame, c.hole})
}

// withOperand returns e with the hole in it. A loop is unrolled by one turn.
func (c *filling) withOperand(e ast.Expr, outerEnv *monadic.Env) (t *term.Term) {
	then := func(first, rest *term.Term) *term.Term { return ruled(sequence(first, rest), rest.Rule, e) }
	switch loop := e.(type) {
	case *ast.While:
		again := c.source(loop, outerEnv)
		if c.inner.expr == bare(loop.Body) {
			return then(c.hole, again)
		}
		return ruled(conditional(c.hole, sequence(c.source(loop.Body, outerEnv), again), nil), "if", e)
	case *ast.For:
		if c.inner.expr == bare(loop.Body) {
			return then(c.hole, c.restOfLoop(loop, c.env))
		}
	}
	return c.sourceWith(e, c.env, c.inner.expr, c.hole)
}

// search shows the branches that are left as an `amb`, the present one first. Inside
// `solutions`, the results so far come before it.
func (c *filling) search(f monadic.Search) {
	branches := []*term.Term{c.hole}
	for choice := f.Pending; choice != nil; choice = choice.Earlier {
		branches = append(branches, c.branchesOf(choice)...)
	}
	if len(branches) > 1 {
		c.hole = term.Apply(term.Free("amb"), c.list(branches))
	}
	if !isTopLevel(f) {
		c.startsSearch = c.startsSearch || len(c.frames) == 1
		thunk := term.Function(c.Dialect.Lambda, term.Constant("()"), nil, c.hole)
		c.hole = term.Apply(term.Free("solutions"), thunk)
		if found := c.elements(f.Found); len(found) > 0 {
			slices.Reverse(found)
			c.hole = term.Infix(c.list(found), "@", c.hole)
		}
		c.hole.Rule, c.hole.Source = "solutions", f.ID.Node.Where()
	}
	c.inner, c.viaLibrary = nil, false
}

func isTopLevel(f monadic.Search) bool { return ir.CallOf(f.ID.Node, "solutions") == nil }

// branchesOf returns the term that each alternative of a choice will start as.
func (s *stepper) branchesOf(choice *monadic.Choice) []*term.Term {
	if s.branches[choice] != nil {
		return s.branches[choice]
	}
	frames := framesOf(choice.Continuation)
	for rest := value.Follow(choice.Alternatives); rest.Is(value.ConsWord) && len(s.branches[choice]) < maxBranches; rest = value.Follow(*rest.Field(1)) {
		s.branches[choice] = append(s.branches[choice], s.into(frames, s.alternative(frames, *rest.Field(0))))
	}
	return s.branches[choice]
}

// maxBranches is more than can be shown, so a longer list makes the term too large.
const maxBranches = maxTerm

// alternative is for one element of the list that `choose` was given. For
// `amb [a, b]`, that is only the number of a branch.
func (s *stepper) alternative(frames []monadic.Frame, v Value) *term.Term {
	for _, frame := range frames {
		if m, env := s.markOf(frame); m != nil {
			if bind, ok := frame.(monadic.BindRest); ok {
				if amb, ok := s.Expressions[bind.Bind.Var].Expr.(*typed.Amb); ok && v.IsSmall() {
					return s.source(s.exprs[amb.Branches[v.Word].Info().Span], env)
				}
			}
			break
		}
	}
	return s.value(v)
}

func framesOf(k monadic.Captured) (frames []monadic.Frame) {
	for _, segment := range k {
		for f := segment.Frames; f != nil; f = f.Rest {
			frames = append(frames, f.First)
		}
		if segment.Delimiter != nil {
			frames = append(frames, segment.Delimiter)
		}
	}
	return frames
}

// into returns a term inside a continuation that has been captured.
func (s *stepper) into(frames []monadic.Frame, hole *term.Term) *term.Term {
	c := &filling{stepper: s, hole: hole, captured: true}
	c.fill(slices.DeleteFunc(slices.Clone(frames), func(frame monadic.Frame) bool {
		m, _ := s.markOf(frame)
		_, isFix := frame.(monadic.Fix)
		return isFix || m != nil && m.hidden
	}))
	return c.hole
}

// raising returns the state in which an exception has discarded its context, up to
// the try or the search that will have it. It reports false if that is in the library.
func (s *stepper) raising(exception Value) (p picture, shown bool) {
	frames, first := slices.Collect(s.in.Continuation.All()), -1
	rest := len(frames)
	for i, frame := range frames {
		search, isSearch := frame.(monadic.Search)
		if catch, isCatch := frame.(monadic.Catch); isCatch && catch.Try.Where().InLibrary() {
			return p, false
		} else if isCatch || isSearch && (search.ErrorsAreResults || isTopLevel(search)) {
			p.caught, rest = isCatch, i
			break
		}
		if m, env := s.markOf(frame); m != nil && s.isInView(m, env) {
			first = i
		}
	}
	kept, caught := frames[rest:], p.caught
	if first >= 0 {
		kept = slices.Insert(kept, 0, frames[first])
	}
	raise := ruled(term.Apply(term.Free("raise"), s.value(exception)), "raise", nil)
	p, shown = s.picture(raise, kept)
	p.isRaising, p.caught = true, caught
	return p, shown
}
