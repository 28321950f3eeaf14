package infer

import (
	"math/big"
	"strings"

	"poly/infer/internal/format"
	"poly/infer/internal/observe"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file elaborates formats, by Danvy's functional unparsing. Where a format
// is expected, a string literal becomes a function of a continuation and of the
// directives' arguments, so printf is an ordinary function of the library:
//
//	"%d apples"  ⇒  Format_ "%d apples" (\k n -> k [Text_ (Printf._int "d" 0 (-1) n), Literal_ " apples"])

const maxDirectives = 1000

// isFormat reports whether a format is expected in the place of a literal.
func (in *inferencer) isFormat(e *ast.Lit) bool {
	return in.directed && e.Kind == ast.StringLit && dataOf(in.expected()).IsFormat
}

// format is T-Format. The effects of printing belong to the last arrow.
//
//	    the directives of s take τ₁, …, τₙ
//	──────────────────────────────────────────
//	Γ ⊢ s : format (τ₁ -> … -> τₙ -> α) β α
func (in *inferencer) format(e *ast.Lit) (result typed.Expr) {
	pieces, err := format.Parse(e.String)
	switch {
	case err != nil:
		panic(refuse(directiveAt(e, err.Piece).Span, "%s", err.Reason))
	case len(pieces) > 2*maxDirectives:
		panic(refuse(e.Span, "this format has too many directives: the limit is %d", maxDirectives))
	}
	var params []types.Type
	for _, piece := range pieces {
		for _, t := range in.parametersOf(piece) {
			params = append(params, in.observer.Origin(t, directiveAt(e, piece)))
		}
	}
	in.quietly(func() {
		unparser := in.abstraction(e, "", in.Fresh(), func(k *typed.Var) typed.Expr { return in.unparser(e, k, pieces, params, nil) })
		result = in.applyTo(e, in.fromLibrary("Format_", e.Span), stringLiteral(e, e.String), unparser)
	})
	return result
}

// directiveAt finds a piece in the source, where escapes take more room.
func directiveAt(e *ast.Lit, piece format.Piece) observe.Directive {
	written, start := e.Source(), 0
	for range strings.Count(e.String[:piece.Start], "%") + 1 {
		start += strings.Index(written[start:], "%") + 1
	}
	if start == 0 || !strings.HasPrefix(written[start-1:], piece.Text) {
		return observe.Directive{Span: e.Span}
	}
	return observe.Directive{Span: e.File.Span(int(e.Start)+start-1, int(e.Start)+start-1+len(piece.Text))}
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
func (in *inferencer) parametersOf(piece format.Piece) (params []types.Type) {
	function := func(param, result types.Type) types.Type {
		return &types.Arrow{Param: param, Result: result, Row: in.freshOf(types.RowKind), Mode: types.ByValue}
	}
	shown, _ := conversion(piece.Conversion)
	switch {
	case piece.Conversion == 'a':
		value := in.Fresh()
		return []types.Type{function(in.Fresh(), function(value, in.Fresh())), value}
	case piece.Conversion == 't':
		return []types.Type{function(in.Fresh(), in.Fresh())}
	case shown == nil:
		return nil
	}
	for _, size := range []int{piece.Width, piece.Precision} {
		if size == format.FromArgument {
			params = append(params, types.Int)
		}
	}
	return append(params, shown)
}

// unparser takes the parameters that args lacks, and then gives k the pieces.
func (in *inferencer) unparser(e *ast.Lit, k typed.Expr, pieces []format.Piece, params []types.Type, args []typed.Expr) typed.Expr {
	if len(args) < len(params) {
		return in.abstraction(e, "", params[len(args)], func(x *typed.Var) typed.Expr { return in.unparser(e, k, pieces, params, append(args, x)) })
	}
	next := func() (arg typed.Expr) {
		arg, args = args[0], args[1:]
		return arg
	}
	elem := in.Fresh()
	list := &typed.List{Node: node(e, types.List.Of(elem))}
	for i, piece := range pieces {
		list.Elems = append(list.Elems, in.piece(e, piece, next))
		in.unifyQuietly(elem, typeOf(list.Elems[i]))
	}
	return in.applyTo(e, k, list)
}

// piece returns the value for a piece, whose arguments next gives in turn.
func (in *inferencer) piece(e *ast.Lit, piece format.Piece, next func() typed.Expr) typed.Expr {
	apply := func(name string, args ...typed.Expr) typed.Expr {
		return in.applyTo(e, in.fromLibrary(name, e.Span), args...)
	}
	size := func(n int) typed.Expr {
		if n == format.FromArgument {
			return next()
		}
		return &typed.Lit{Node: node(e, types.Int), Value: ast.Constant{Kind: ast.IntLit, Int: big.NewInt(int64(n))}}
	}
	switch piece.Conversion {
	case 0:
		return apply("Literal_", stringLiteral(e, piece.Text))
	case '%', '@':
		return apply("Text_", stringLiteral(e, string(piece.Conversion)))
	case ',':
		return apply("Text_", stringLiteral(e, ""))
	case '!':
		return apply("Flush_")
	case 't':
		return apply("Call_", next())
	case 'a':
		printer, value := next(), next()
		return apply("Call_", in.abstraction(e, "", in.Fresh(), func(out *typed.Var) typed.Expr { return in.applyTo(e, printer, out, value) }))
	}
	_, function := conversion(piece.Conversion)
	width, precision := size(piece.Width), size(piece.Precision)
	return apply("Text_", apply(function, stringLiteral(e, piece.Flags+string(piece.Conversion)), width, precision, next()))
}

func stringLiteral(at ast.Node, s string) typed.Expr {
	return &typed.Lit{Node: node(at, types.String), Value: ast.Constant{Kind: ast.StringLit, String: s}}
}
