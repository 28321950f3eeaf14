package blame

import (
	"fmt"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file proposes repairs for calls: arguments that are too many, too few,
// swapped, and in a tuple or not in one.

const maxArguments = 8

// A function is one that the item defines.
type function struct {
	name   *ast.VarPat
	value  ast.Expr
	params []ast.Pattern
	group  *ast.Group
}

// noteFunctions keeps those of a group.
func (q *diagnosis) noteFunctions(g *ast.Group) {
	for _, b := range g.Bindings {
		if name, ok := b.Pattern.(*ast.VarPat); ok && isFunction(b.Value) {
			q.functions = append(q.functions, &function{name, b.Value, parametersOf(b.Value), g})
		}
	}
}

func parametersOf(e ast.Expr) []ast.Pattern {
	switch e := e.(type) {
	case *ast.Lambda:
		return append([]ast.Pattern{e.Param}, parametersOf(e.Body)...)
	case *ast.Function:
		if first, ok := e.Cases[0].Pattern.(*ast.TuplePat); ok {
			return []ast.Pattern{first}
		}
		return []ast.Pattern{&ast.AnyPat{Span: e.Span}}
	case *ast.Annot:
		return parametersOf(e.Expr)
	case *ast.LocalTypes:
		return parametersOf(e.Body)
	}
	return nil
}

// A call is a function, the arguments that it is given, and those it takes.
type call struct {
	head   ast.Expr
	args   []ast.Expr
	takes  int
	params []types.Type // nil in a recursive call
	result types.Type
	tupled bool      // its first parameter is a tuple
	own    *function // set if the call is inside that function
}

// callOf returns the call that a suspect is, if the function is known. The type
// of one that is being defined may have come from this very call, so its
// parameters are counted in the text.
func (q *diagnosis) callOf(s *suspect) *call {
	c := &call{}
	c.head, c.args = spine(s.expr)
	use, isName := c.head.(*ast.Var)
	b := q.traced.bindings[use]
	if !isName || b == nil || len(c.args) > 0 && !s.isPlainCall() || s.isFunction() {
		return nil
	}
	if i := slices.IndexFunc(q.functions, func(f *function) bool { return f.name.Span == b.Span && f.value.Where().Contains(use.Span) }); i >= 0 {
		_, c.tupled = q.functions[i].params[0].(*ast.TuplePat)
		c.takes, c.own = len(q.functions[i].params), q.functions[i]
		return c
	}
	if missingLabel(b.Scheme.Type) != "" {
		return nil
	}
	c.params, c.result = uncurry(b.Scheme.Type)
	if i := slices.IndexFunc(c.params, isFormat); i >= 0 && i < len(c.args) { // it says how many more there are
		if format := q.traced.typesOf[c.args[i]]; isFormat(format) && i == len(c.params)-1 && types.Unknown(c.result) != nil {
			more, result := uncurry(types.Resolve(format).(*types.Con).Args[0])
			c.params, c.result = append(c.params, more...), result
		}
	}
	if c.takes = len(c.params); c.takes == 0 || q.returnsFunction(s.expr, len(c.args)-c.takes) {
		return nil
	}
	c.tupled = types.Is(c.params[0], types.Tuple)
	return c
}

// missingLabel returns the first label that a function of type t needs, or "".
func missingLabel(t types.Type) string {
	for ; types.IsFunction(t); t = types.ResultOf(t) {
		if arrow := types.Resolve(t).(*types.Arrow); arrow.Label != "" && !arrow.IsOptional() {
			return arrow.Label
		}
	}
	return ""
}

// isPlainCall reports whether s is all of a call `f a b`, whose few arguments
// can be moved, added and dropped as text.
func (s *suspect) isPlainCall() bool {
	_, args := spine(s.expr)
	return len(args) > 0 && len(args) <= maxArguments && !s.isFunction() && !hasLabels(s.expr) && !isAtom(s.expr) && isInOrder(s.expr)
}

// isInOrder reports whether the parts of a call are written one after another.
// They are not in those that the parser makes of let*, and* and a.%(i).
func isInOrder(e ast.Expr) bool {
	app, ok := e.(*ast.App)
	return !ok || app.Fun.Where().End <= app.Arg.Where().Start && isInOrder(app.Fun)
}

func hasLabels(e ast.Expr) bool {
	app, ok := e.(*ast.App)
	return ok && (app.Label.Text != "" || hasLabels(app.Fun))
}

// spine splits `f a b` into f and its arguments.
func spine(e ast.Expr) (head ast.Expr, args []ast.Expr) {
	for app, ok := e.(*ast.App); ok; app, ok = e.(*ast.App) {
		e, args = app.Fun, append(args, app.Arg)
	}
	slices.Reverse(args)
	return e, args
}

// uncurry takes apart the type of a function, less its optional parameters.
func uncurry(t types.Type) (params []types.Type, result types.Type) {
	for ; types.IsFunction(t); t = types.ResultOf(t) {
		if arrow := types.Resolve(t).(*types.Arrow); !arrow.IsOptional() {
			params = append(params, arrow.Param)
		}
	}
	return params, t
}

// returnsFunction reports whether a call is a sound function without its last
// few arguments, as in `fst pair x`. Then those are not too many.
func (q *diagnosis) returnsFunction(call ast.Expr, last int) bool {
	for range last {
		call = call.(*ast.App).Fun
	}
	return last > 0 && types.IsFunction(q.traced.typesOf[call]) && !call.Where().Contains(q.conflict.Cause.Where())
}

// miscount says how a call has the wrong number of arguments, if mending that
// would make the item type-check or a format fixes the number. Otherwise it returns "".
func (q *diagnosis) miscount(s *suspect) string {
	c := q.callOf(s)
	if c == nil || len(c.args) == c.takes || !c.overfillsFormat() && !slices.ContainsFunc(s.repairs, func(r *repair) bool { return r.recounts }) {
		return ""
	}
	return c.miscount()
}

// overfillsFormat reports whether a call has a value that its format has no directive
// for. That value was meant to be printed, so dropping it is no repair.
func (c *call) overfillsFormat() bool {
	return len(c.args) > c.takes && slices.ContainsFunc(c.params, isFormat)
}

func (c *call) miscount() string {
	return fmt.Sprintf("`%s` takes %s, but is given %d here", quote(c.head), text.Count(c.takes, "argument"), len(c.args))
}

func (p *proposer) proposeCalls() {
	p.recursion()
	if head, args := spine(p.expr); p.isPlainCall() {
		p.statements(head, args)
		p.indexes(head, args)
		p.relatives(head, args)
	}
	c := p.callOf(p.suspect)
	if c == nil {
		return
	}
	first := len(p.repairs)
	p.tuples(c)
	p.rearranged(c)
	p.recounted(c)
	for _, r := range p.repairs[first:] {
		r.recounts = true
	}
}

// before returns the span of the argument before the one with that index, or
// else of the function.
func (p *proposer) before(head ast.Expr, args []ast.Expr, i int) source.Span {
	if i == 0 {
		return p.text.whole(head)
	}
	return p.text.whole(args[i-1])
}

// statements covers a second statement that was taken for more arguments: one
// that starts a line, or that follows all the arguments of a call that gives ().
func (p *proposer) statements(head ast.Expr, args []ast.Expr) {
	c := p.callOf(p.suspect)
	for i, arg := range args {
		at, previous := p.text.whole(arg), p.before(head, args, i)
		isDone := c != nil && i == c.takes && types.Is(c.result, types.Unit.Def) && len(args) > i+1
		if isDone || strings.Contains(gap(previous, at).Source(), "\n") && indentation(at) <= indentation(head.Where()) {
			p.offerAs("Add `;`", one(diag.After(previous, ";")), "a `;` seems to be missing before `%s`", quote(p.text.span(p.text.token(p.text.index(at.Start))))).recounts = true
		}
	}
}

// indentation returns that of the line on which a span starts.
func indentation(at source.Span) int {
	line := at.File.Line(at.Start).Source()
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

// indexes covers a[i] and xs !! i.
func (p *proposer) indexes(head ast.Expr, args []ast.Expr) {
	for i, arg := range args {
		at, previous := arg.Where(), p.before(head, args, i)
		if list, ok := arg.(*ast.List); ok && len(list.Elems) == 1 && previous.End == at.Start {
			p.offer(p.text.rebracket(at, ".(", ")"), "an index comes after a dot:")
			p.offer(p.text.rebracket(at, ".[", "]"), "an index comes after a dot:").disorder = 1
		}
	}
	if index, ok := strings.CutPrefix(args[0].Where().Source(), "!!"); ok && len(args) == 1 {
		p.offer(p.replaced("List.nth "+p.text.argument(head)+" "+strings.TrimSpace(index)), "there is no `!!` for lists;")
	}
}

func (p *proposer) tuples(c *call) {
	for i, arg := range c.args {
		if tuple, ok := arg.(*ast.Tuple); ok {
			words := make([]string, len(tuple.Elems))
			for j, elem := range tuple.Elems {
				words[j] = p.text.argument(elem)
			}
			at := p.text.whole(arg)
			edit := diag.Replace(at, strings.Join(words, " "))
			if p.before(c.head, c.args, i).End == at.Start {
				edit.Text = " " + edit.Text
			}
			p.offer(one(edit), "`%s` takes its arguments one by one (curried), not in a tuple:", quote(c.head))
		}
	}
	if len(c.args) < 2 || !c.tupled || types.Is(p.traced.typesOf[c.args[0]], types.Tuple) && c.own == nil {
		return
	}
	p.offer(p.text.tupled(c.head, c.args), "`%s` takes one tuple, not curried arguments:", quote(c.head))
}

// tupled returns the edits that turn `f a (g b)` into `f (a, g b)`. They leave the
// text of each argument alone, so that calls inside it can be edited too.
func (p *itemText) tupled(head ast.Expr, args []ast.Expr) (edits []diag.Edit) {
	previous, separator := p.whole(head), " ("
	for _, arg := range args {
		at := p.whole(arg)
		if bindsTighterThanComma(arg) {
			at = arg.Where()
		}
		edits = append(edits, diag.Replace(gap(previous, at), separator))
		previous, separator = at, ", "
	}
	previous.Start, previous.End = previous.End, p.whole(args[len(args)-1]).End
	return append(edits, diag.Replace(previous, ")"))
}

func bindsTighterThanComma(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Binary:
		return e.Op.Name != ":=" && bindsTighterThanComma(e.Right)
	case *ast.App:
		return true
	}
	return isAtom(e)
}

func (p *proposer) rearranged(c *call) {
	for i := range c.args {
		for j := range i {
			if _, isLiteral := c.args[i].(*ast.Lit); isFormat(p.traced.typesOf[c.args[j]]) && !isLiteral {
				continue // a format is a literal, so this one is where it belongs
			}
			if len(p.traced.unbound) > 0 {
				break // a name that is not in scope fits anywhere, so a swap could pass by chance
			}
			edits := []diag.Edit{p.spaced(c, j, p.text.argument(c.args[i])), p.spaced(c, i, p.text.argument(c.args[j]))}
			r := p.offer(edits, "the arguments seem to be swapped:")
			r.trust, r.disorder = loose, 1
		}
	}
	for i, arg := range c.args {
		if _, inner := spine(arg); len(inner) == c.takes-len(c.args) && len(inner) > 0 && !isAtom(arg) && isInOrder(arg) {
			p.offer(one(p.spaced(c, i, arg.Where().Source())), "the brackets make one argument of several:").trust = loose
		}
	}
	for i, surplus := 0, len(c.args)-c.takes; surplus > 0 && i < c.takes; i++ {
		inner := p.text.whole(c.args[i]).To(p.text.whole(c.args[i+surplus]))
		p.offer(around(inner, "(", ")"), "an argument that is a call needs brackets:").trust = loose
	}
}

// spaced returns the edit that puts other text for an argument.
func (p *proposer) spaced(c *call, i int, other string) diag.Edit {
	at := p.text.whole(c.args[i])
	if p.before(c.head, c.args, i).End == at.Start {
		other = " " + other
	}
	return diag.Replace(at, other)
}

func (p *proposer) recounted(c *call) {
	for i := len(c.args); i >= 0 && len(c.args) < c.takes; i-- {
		if c.own == nil && i < len(c.args) && isFormat(p.traced.typesOf[c.args[i]]) && isFormat(c.params[i]) {
			return // the format is in its place, so nothing is missing before it
		}
		words := p.successors(c, i)
		// A hole cures any infinite type, so it is no sign that the second f of `f f` was to be called.
		if (len(c.args) == 0 || c.own == nil && i < len(c.args)) && p.conflict.Reason == hm.Infinite && (words == nil || words[0] == "_") {
			return
		}
		for _, word := range words {
			p.insert(c, i, word, loose).disorder = p.displaced(c, i)
		}
		if c.own == nil && types.Is(c.params[i], types.Unit.Def) {
			p.insert(c, i, "()", loose)
		} else if !slices.Contains(words, "_") {
			p.insert(c, i, "_", guess)
		}
	}
	for i := len(c.args) - 1; i >= 0 && len(c.args) > c.takes && !c.overfillsFormat(); i-- {
		at := p.text.whole(c.args[i])
		p.offer(one(diag.Replace(gap(p.before(c.head, c.args, i), at).To(at), "")), "`%s` seems to have an extra argument:", quote(c.head)).trust = guess
	}
}

// insert proposes another argument, before the one with an index.
func (p *proposer) insert(c *call, index int, word string, trust trust) *repair {
	edits := one(diag.After(p.before(c.head, c.args, index), " "+word))
	if p.needsAtom() {
		edits = append(edits, around(p.expr.Where(), "(", ")")...)
	}
	r := p.offer(edits, "`%s` seems to be missing an argument:", quote(c.head))
	r.trust, r.disorder = trust, min(1, len(c.args)-index)
	return r
}
