package elab

import (
	"math/big"
	"strings"

	"poly/infer/internal/hm"
	"poly/infer/internal/reasons"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file elaborates formats, by Danvy's functional unparsing. Where a format
// is expected, a string literal becomes a function of a continuation and of the
// directives' arguments, so printf is an ordinary function of the library:
//
//	"%d apples"  ⇒  Format_ "%d apples" (\k n -> k [Text_ (Printf._int "d" 0 (-1) n), Literal_ " apples"])

const maxDirectives = 1000

// String infers a string literal that may be a format. It returns nil for any other
// literal.
func (el *Elaborator) String(e *ast.Lit) typed.Expr {
	if !el.mentions.formats || e.Kind != ast.StringLit {
		return nil
	}
	el.in.Applying(rule.String)
	slot := el.slot(e, stringLiteral(e, e.String))
	slot.Opaque = false // a format is a constant too
	el.in.Wait(&hm.Waiting{Needs: hm.Heads(slot.Type), Holds: []types.Type{slot.Type}, Resume: func() {
		if types.DefOf(slot.Type).IsFormat {
			el.settledIf(true, e)
			el.fill(slot, el.format(e), rule.Format, e)
		} else {
			el.fill(slot, slot.Expr, rule.String, e)
		}
	}}, rule.String, e)
	return slot
}

// format is T-Format. The effects of printing belong to the last arrow.
//
//	    the directives of s take τ₁, …, τₙ
//	──────────────────────────────────────────
//	Γ ⊢ s : format (τ₁ -> … -> τₙ -> α) β α
func (el *Elaborator) format(e *ast.Lit) (result typed.Expr) {
	el.in.Applying(rule.Format)
	pieces, err := parseFormat(e.String)
	switch {
	case err != nil:
		panic(hm.Errorf(directiveAt(e, err.piece).Span, "%s", err.reason))
	case len(pieces) > 2*maxDirectives:
		panic(hm.Errorf(e.Span, "this format has too many directives: the limit is %d", maxDirectives))
	}
	var params []types.Type
	for _, p := range pieces {
		for _, t := range el.parametersOf(p) {
			params = append(params, el.in.Observer.Origin(t, directiveAt(e, p)))
		}
	}
	el.in.Unobserved(func() {
		unparser := el.lambda(e, el.in.Fresh(), func(k *typed.Var) typed.Expr { return el.unparser(e, k, pieces, params, nil) })
		result = el.apply(e, el.Library("Format_", e.Span), stringLiteral(e, e.String), unparser)
	})
	return result
}

// directiveAt finds a piece in the source, where escapes take more room.
func directiveAt(e *ast.Lit, p piece) reasons.Directive {
	written, start := e.Source(), 0
	for range strings.Count(e.String[:p.Start], "%") + 1 {
		start += strings.Index(written[start:], "%") + 1
	}
	if start == 0 || !strings.HasPrefix(written[start-1:], p.Text) {
		return reasons.Directive{Span: e.Span}
	}
	return reasons.Directive{Span: e.File.Span(int(e.Start)+start-1, int(e.Start)+start-1+len(p.Text))}
}

// conversion returns the type that a directive shows, and the library's function
// for that. The type is nil if it shows no value.
func conversion(letter byte) (t types.Type, function string) {
	is := func(letters string) bool { return strings.IndexByte(letters, letter) >= 0 }
	switch {
	case is("diuxXo"):
		return types.Int, "Printf._int"
	case is("fFeEgGhH"):
		return types.Float, "Printf._float"
	case is("sS"):
		return types.String, "Printf._string"
	case is("cC"):
		return types.Char, "Printf._char"
	case is("bB"):
		return types.Bool, "Printf._bool"
	}
	return nil, ""
}

// parametersOf returns the types of the arguments that a piece takes.
func (el *Elaborator) parametersOf(p piece) (params []types.Type) {
	function := func(param, result types.Type) types.Type {
		return &types.Arrow{Param: param, Result: result, Row: el.in.FreshRow(), Mode: types.ByValue}
	}
	shown, _ := conversion(p.Conversion)
	switch {
	case p.Conversion == 'a':
		value := el.in.Fresh()
		return []types.Type{function(el.in.Fresh(), function(value, el.in.Fresh())), value}
	case p.Conversion == 't':
		return []types.Type{function(el.in.Fresh(), el.in.Fresh())}
	case shown == nil:
		return nil
	}
	for _, size := range []int{p.Width, p.Precision} {
		if size == fromArgument {
			params = append(params, types.Int)
		}
	}
	return append(params, shown)
}

// unparser takes the parameters that args lacks, and then gives k the pieces.
func (el *Elaborator) unparser(e *ast.Lit, k typed.Expr, pieces []piece, params []types.Type, args []typed.Expr) typed.Expr {
	if len(args) < len(params) {
		return el.lambda(e, params[len(args)], func(x *typed.Var) typed.Expr { return el.unparser(e, k, pieces, params, append(args, x)) })
	}
	next := func() (arg typed.Expr) {
		arg, args = args[0], args[1:]
		return arg
	}
	elem := el.in.Fresh()
	list := &typed.List{Node: hm.Node(e, types.List.Of(elem))}
	for i, p := range pieces {
		list.Elems = append(list.Elems, el.piece(e, p, next))
		el.in.Unify(elem, hm.TypeOf(list.Elems[i]))
	}
	return el.apply(e, k, list)
}

// piece returns the value for a piece, whose arguments next gives in turn.
func (el *Elaborator) piece(e *ast.Lit, p piece, next func() typed.Expr) typed.Expr {
	apply := func(name string, args ...typed.Expr) typed.Expr {
		return el.apply(e, el.Library(name, e.Span), args...)
	}
	size := func(n int) typed.Expr {
		if n == fromArgument {
			return next()
		}
		return &typed.Lit{Node: hm.Node(e, types.Int), Value: ast.Constant{Kind: ast.IntLit, Int: big.NewInt(int64(n))}}
	}
	switch p.Conversion {
	case 0:
		return apply("Literal_", stringLiteral(e, p.Text))
	case '%', '@':
		return apply("Text_", stringLiteral(e, string(p.Conversion)))
	case ',':
		return apply("Text_", stringLiteral(e, ""))
	case '!':
		return apply("Flush_")
	case 't':
		return apply("Call_", next())
	case 'a':
		printer, value := next(), next()
		return apply("Call_", el.lambda(e, el.in.Fresh(), func(out *typed.Var) typed.Expr { return el.apply(e, printer, out, value) }))
	}
	_, function := conversion(p.Conversion)
	width, precision := size(p.Width), size(p.Precision)
	return apply("Text_", apply(function, stringLiteral(e, p.Flags+string(p.Conversion)), width, precision, next()))
}

func stringLiteral(at ast.Node, s string) typed.Expr {
	return &typed.Lit{Node: hm.Node(at, types.String), Value: ast.Constant{Kind: ast.StringLit, String: s}}
}
