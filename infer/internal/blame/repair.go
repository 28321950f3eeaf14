package blame

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/text"
	"poly/internal/tree/ast"
	"poly/internal/tree/types"
)

// This file proposes small edits for common slips. One becomes a hint only
// if the item type-checks with it.

// A repair is an expression to put in place of a suspect, and how to say so.
type repair struct {
	edit ast.Expr
	hint string
	// loose marks an edit of a call's arguments. Such edits are many, so one
	// of them often type-checks by chance.
	loose bool
}

func (q *inquiry) findRepair(s *suspect) *repair {
	for _, r := range q.repairs(s) {
		if !q.hasTime() {
			break
		}
		if q.passes(q.item, &probe{old: s.expr, new: r.edit}) {
			return &r
		}
	}
	return nil
}

func (q *inquiry) repairs(s *suspect) []repair {
	var all []repair
	offering := func(loose bool) offerFunc {
		return func(edit ast.Expr, format string, args ...any) {
			all = append(all, repair{edit, fmt.Sprintf(format, args...), loose})
		}
	}
	offer := offering(false)
	switch e := s.expr.(type) {
	case *ast.Binary:
		operatorRepairs(e, offer)
	case *ast.Lit:
		if e.Kind == ast.IntLit {
			offer(&ast.Lit{Span: e.Span, Constant: ast.Constant{Kind: ast.FloatLit}}, "a Float needs a point: write `%s.0`", quote(e))
		}
	case *ast.If:
		if e.Else == nil {
			offer(&ast.If{Span: e.Span, Cond: e.Cond, Then: e.Then, Else: &ast.Hole{Span: e.Span}}, "this `if` needs an `else`; without one its result is ()")
		}
	case *ast.Var:
		if types.Is(q.traced.typesOf[e], types.Ref) {
			hint := "write `!%s` for the contents of the reference"
			if q.mayBeAssigned(s) {
				hint = "write `%s := …` to assign to the reference, or `!%[1]s` to compare its contents"
			}
			offer(applied(&ast.Var{Span: e.Span, Name: "!"}, e), hint, e.Name)
		}
	}
	head, args := spine(s.expr)
	params, result := q.signatureOf(head)
	if takes := len(params); takes > 0 && !s.isFunction() && len(args) <= 8 && !q.returnsFunction(s.expr, len(args)-takes) {
		if len(args) > takes+1 && types.Is(result, types.Unit.Def) {
			first, then := applied(head, args[:takes]...), applied(args[takes], args[takes+1:]...)
			offer(&ast.Seq{Span: s.expr.Where(), First: first, Then: then}, "a `;` seems to be missing before `%s`", quote(args[takes]))
		}
		tupleRepairs(head, args, len(args) > 1 && types.Is(params[0], types.Tuple) && !types.Is(q.traced.typesOf[args[0]], types.Tuple), offer)
		argumentRepairs(head, args, takes, offering(true))
	}
	return all
}

// mayBeAssigned reports whether s is the left of an `=` that could be a `:=`.
func (q *inquiry) mayBeAssigned(s *suspect) bool {
	if s.parent == nil {
		return false
	}
	e, ok := s.parent.expr.(*ast.Binary)
	return ok && e.Op.Name == "=" && e.Left == s.expr && q.passes(q.item, &probe{old: e, new: withOperator(e, ":=", e.Left, e.Right)})
}

// signatureOf takes apart the type of a name.
func (q *inquiry) signatureOf(e ast.Expr) (params []types.Type, result types.Type) {
	if use, ok := e.(*ast.Var); ok && q.traced.bindings[use] != nil {
		return uncurry(q.traced.bindings[use].Scheme.Type)
	}
	return nil, nil
}

func uncurry(t types.Type) (params []types.Type, result types.Type) {
	for types.IsFunction(t) {
		params, t = append(params, types.Resolve(t).(*types.Arrow).Param), types.ResultOf(t)
	}
	return params, t
}

// returnsFunction reports whether a call is a sound function without its last
// few arguments, as in `fst pair x`. Then those are not too many.
func (q *inquiry) returnsFunction(call ast.Expr, last int) bool {
	for range last {
		call = call.(*ast.App).Fun
	}
	return last > 0 && types.IsFunction(q.traced.typesOf[call]) && !call.Where().Contains(q.conflict.Cause.Where())
}

type offerFunc func(edit ast.Expr, format string, args ...any)

func quote(e ast.Node) string { return text.Excerpt(e.Where().Source(), 40) }

// quoteArgument is quote with the brackets that an argument needs.
func quoteArgument(e ast.Expr) string {
	switch e.(type) {
	case *ast.Var, *ast.Lit, *ast.Tuple, *ast.List, *ast.Record, *ast.Field, *ast.Annot:
		return quote(e)
	}
	return "(" + quote(e) + ")"
}

// lookalikes lists, for an operator, those that may have been meant and why.
var lookalikes = map[string][][2]string{
	"+":  {{"^", "joins strings"}, {"@", "joins lists"}, {"::", "puts an element on a list"}},
	"==": {{"=", "compares values of any type, while `==` is only for Int"}},
	"::": {{"@", "joins two lists, while `::` puts one element on a list"}, {"^", "joins strings"}},
	"@":  {{"::", "puts one element on a list, while `@` joins two lists"}, {"^", "joins strings"}},
	"^":  {{"@", "joins lists"}, {"**", "raises a Float to a power"}},
	"=":  {{":=", "assigns to a reference, while `=` compares"}},
}

var floatTwins = map[string]string{"+": "+.", "-": "-.", "*": "*.", "/": "/."}

var intTwins = map[string]string{"+.": "+", "-.": "-", "*.": "*", "/.": "/"}

func withOperator(e *ast.Binary, op string, left, right ast.Expr) *ast.Binary {
	return &ast.Binary{Span: e.Span, Op: &ast.Var{Span: e.Op.Span, Name: op}, Left: left, Right: right}
}

func operatorRepairs(e *ast.Binary, offer offerFunc) {
	op := e.Op.Name
	if twin := floatTwins[op]; twin != "" {
		offer(withOperator(e, twin, e.Left, e.Right), "`%s` is for Int; write `%s` for Float", op, twin)
		offer(retyped(e, floatTwins, 100), "`+ - * /` are for Int; write `+. -. *. /.` for Float")
	}
	if twin := intTwins[op]; twin != "" {
		offer(withOperator(e, twin, e.Left, e.Right), "`%s` is for Float; write `%s` for Int", op, twin)
		offer(retyped(e, intTwins, 100), "`+. -. *. /.` are for Float; write `+ - * /` for Int")
	}
	for _, other := range lookalikes[op] {
		offer(withOperator(e, other[0], e.Left, e.Right), "write `%s`, which %s", other[0], other[1])
	}
	if op == "::" || op == "@" {
		offer(withOperator(e, "@", e.Left, &ast.List{Span: e.Span, Elems: []ast.Expr{e.Right}}),
			"to add an element at the end of a list, write `%s @ [%s]`", quoteArgument(e.Left), quote(e.Right))
	}
	if op == "-" {
		offer(applied(e.Left, &ast.App{Span: e.Span, Fun: &ast.Var{Span: e.Span, Name: "~-"}, Arg: e.Right}),
			"this is a subtraction; a negative argument needs brackets: `%s (-%s)`", quote(e.Left), quote(e.Right))
	}
	if call, ok := e.Left.(*ast.App); ok {
		offer(applied(call.Fun, withOperator(e, op, call.Arg, e.Right)),
			"a call binds tighter than `%s`; write `%s (%s %s %s)`", op, quote(call.Fun), quoteArgument(call.Arg), op, quote(e.Right))
	}
}

// retyped swaps every operator of an arithmetic expression for its twin.
func retyped(e ast.Expr, twins map[string]string, depth int) ast.Expr {
	b, ok := e.(*ast.Binary)
	if !ok || twins[b.Op.Name] == "" || depth == 0 {
		return e
	}
	return withOperator(b, twins[b.Op.Name], retyped(b.Left, twins, depth-1), retyped(b.Right, twins, depth-1))
}

// spine splits `f a b` into f and its arguments.
func spine(e ast.Expr) (head ast.Expr, args []ast.Expr) {
	for app, ok := e.(*ast.App); ok; app, ok = e.(*ast.App) {
		e, args = app.Fun, append(args, app.Arg)
	}
	slices.Reverse(args)
	return e, args
}

func applied(head ast.Expr, args ...ast.Expr) ast.Expr {
	for _, arg := range args {
		head = &ast.App{Span: head.Where(), Fun: head, Arg: arg}
	}
	return head
}

// callText returns a call as it would be written.
func callText(head ast.Expr, args []ast.Expr) string {
	words := []string{quoteArgument(head)}
	for _, arg := range args {
		if _, isHole := arg.(*ast.Hole); isHole {
			words = append(words, "_")
		} else {
			words = append(words, quoteArgument(arg))
		}
	}
	return strings.Join(words, " ")
}

func tupleRepairs(head ast.Expr, args []ast.Expr, mayBeParts bool, offer offerFunc) {
	var words []string
	for i, arg := range args {
		if tuple, ok := arg.(*ast.Tuple); ok {
			curried := slices.Concat(args[:i], tuple.Elems, args[i+1:])
			offer(applied(head, curried...), "`%s` takes its arguments one by one (curried), not in a tuple: write `%s`", quote(head), callText(head, curried))
		}
		words = append(words, quote(arg))
	}
	if mayBeParts {
		offer(applied(head, &ast.Tuple{Span: head.Where(), Elems: args}),
			"`%s` takes one tuple, not curried arguments: write `%s (%s)`", quote(head), quote(head), strings.Join(words, ", "))
	}
}

func argumentRepairs(head ast.Expr, args []ast.Expr, takes int, offer offerFunc) {
	try := func(args []ast.Expr, problem string) {
		offer(applied(head, args...), "%s: write `%s`", problem, callText(head, args))
	}
	for i := range args {
		for j := range i {
			swapped := slices.Clone(args)
			swapped[i], swapped[j] = args[j], args[i]
			try(swapped, "the arguments seem to be swapped")
		}
	}
	for i := 0; i+1 < len(args); i++ {
		offer(applied(applied(head, args[:i]...), applied(args[i], args[i+1:]...)),
			"an argument that is a call needs brackets: write `%s (%s)`", callText(head, args[:i]), callText(args[i], args[i+1:]))
	}
	for i := len(args); i >= 0 && len(args) < takes; i-- {
		try(slices.Insert(slices.Clone(args), i, ast.Expr(&ast.Hole{Span: head.Where()})), "`"+quote(head)+"` seems to be missing an argument")
	}
	for i := len(args) - 1; i >= 0 && len(args) > takes; i-- {
		try(slices.Delete(slices.Clone(args), i, i+1), "`"+quote(head)+"` seems to have an extra argument")
	}
}
