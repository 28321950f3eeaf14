package infer

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"poly/infer/internal/rule"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file is what the place of an expression says of its type. Inference does
// not need that, and a program without labels, formats or names that two types
// share never asks. But how those are read depends on types that are already
// known, as in OCaml, so there the constraints so far are solved early.

// A place is an expression that is being inferred, and what its parent knows.
type place struct {
	expr    ast.Expr
	want    types.Type    // its type must be this
	callee  types.Type    // or it is the argument of a function of this type
	left    [2]types.Type // if it is a right operand: the left one's parameter, and its type
	promise *promise      // if it is a right side, what its annotation promises
	param   types.Type    // if it is a function, its parameter's type, until foresee has used it
}

// exprAs infers e, whose type will have to be want.
func (in *inferencer) exprAs(e ast.Expr, want types.Type) typed.Expr {
	return in.exprAt(place{expr: e, want: want})
}

func (in *inferencer) exprAt(p place) typed.Expr {
	in.Step(1)
	in.places = append(in.places, p)
	result := in.observer.Expr(in, p.expr)
	in.places = in.places[:len(in.places)-1]
	return result
}

// takes notes the type of the parameter of the function being inferred.
func (in *inferencer) takes(param types.Type) {
	here := len(in.places) - 1
	in.places[here].param, in.foreseen = param, min(in.foreseen, here)
}

// foresee finds out all that can be known yet. It solves what is pending, and
// gives each function around this point the parameter that its place asks for.
func (in *inferencer) foresee() {
	in.solve()
	for ; in.foreseen < len(in.places); in.foreseen++ {
		p, label := &in.places[in.foreseen], ""
		if p.param == nil {
			continue
		}
		if lambda, ok := p.expr.(*ast.Lambda); ok {
			label = lambda.Label
		}
		arrow, ok := in.wanted(in.foreseen, 0).(*types.Arrow)
		asksForType := ok && arrow.Label == label && arrow.Param != nil && !isOpen(arrow.Param)
		if asksForType && isOpen(p.param) {
			in.equate(p.param, arrow.Param, rule.Lam, p.expr)
			in.solve()
		}
		p.param = nil
	}
}

// expected returns the type that the present expression must have, or nil.
func (in *inferencer) expected() types.Type {
	in.foresee()
	return in.wanted(len(in.places)-1, 0)
}

// known returns t, with all that can be known of it yet.
func (in *inferencer) known(t types.Type) types.Type {
	in.foresee()
	return types.Resolve(t)
}

// maxReach is how many expressions a type is handed down through.
const maxReach = 200

// wanted returns the resolved type that the ith place asks for, or nil.
func (in *inferencer) wanted(i, reach int) types.Type {
	in.Step(1)
	p := in.places[i]
	t := types.Resolve(p.want)
	if arrow, ok := types.Resolve(p.callee).(*types.Arrow); ok {
		return in.wantedArgument(arrow, i, reach)
	}
	if t != nil && !isOpen(t) {
		return t
	}
	if i == 0 || reach > maxReach {
		return nil
	}
	part := func(def *types.Def, index int) types.Type { return partOf(in.wanted(i-1, reach+1), def, index) }
	switch parent := in.places[i-1].expr.(type) {
	case *ast.Tuple:
		return part(types.Tuple, slices.Index(parent.Elems, p.expr))
	case *ast.List:
		return part(types.List, 0)
	case *ast.Array:
		return part(types.Array, 0)
	case *ast.App: // a function must give what its call must
		if parent.Fun == p.expr {
			return &types.Arrow{Result: in.wanted(i-1, reach+1)}
		}
	case *ast.Binary:
		if parent.Op == p.expr {
			return &types.Arrow{Result: in.wanted(i-1, reach+1)}
		}
	case *ast.Lambda, *ast.Function:
		if isResultOf(p.expr, parent) {
			return types.Resolve(types.ResultOf(in.wanted(i-1, reach+1)))
		}
	default:
		if isResultOf(p.expr, parent) {
			return in.wanted(i-1, reach+1)
		}
	}
	return nil
}

// wantedArgument returns the parameter of a function, with what the rest of the
// call tells of its variables: in (Some x : T option) and in (y : T) = x, T.
func (in *inferencer) wantedArgument(arrow *types.Arrow, i, reach int) types.Type {
	result := arrow.Result
	if binary, ok := in.places[i-1].expr.(*ast.Binary); ok && binary.Left == in.places[i].expr {
		result = types.ResultOf(result)
	}
	var vars []*types.Var
	var args []types.Type
	var learn func(general, specific types.Type)
	learn = func(general, specific types.Type) {
		in.Step(1)
		switch general := types.Resolve(general).(type) {
		case *types.Var:
			if specific != nil && !isOpen(specific) && general.Kind == types.TypeKind && !slices.Contains(vars, general) {
				vars, args = append(vars, general), append(args, specific)
			}
		case *types.Arrow:
			if specific, ok := types.Resolve(specific).(*types.Arrow); ok && specific.Param != nil {
				learn(general.Param, specific.Param)
			}
		case *types.Con:
			if specific, ok := types.Resolve(specific).(*types.Con); ok && specific.Def == general.Def && len(specific.Args) == len(general.Args) {
				for j, arg := range general.Args {
					learn(arg, specific.Args[j])
				}
			}
		}
	}
	learn(in.places[i].left[0], in.places[i].left[1])
	if len(dataOf(result).Params) > 0 && reach <= maxReach {
		learn(result, in.wanted(i-1, reach+1))
	}
	return types.Resolve(in.substitute(vars, args, arrow.Param))
}

func isOpen(t types.Type) bool {
	_, open := types.Resolve(t).(*types.Var)
	return open
}

// isResultOf reports whether the value of e is that of its parent, or of a
// call of its parent.
func isResultOf(e, parent ast.Expr) bool {
	isBody := func(c *ast.Case) bool { return c.Body == e }
	switch parent := parent.(type) {
	case *ast.If:
		return parent.Cond != e
	case *ast.Let:
		return parent.Body == e
	case *ast.LetItem:
		return parent.Body == e
	case *ast.Lambda:
		return parent.Body == e
	case *ast.Seq:
		return parent.Then == e
	case *ast.Match:
		return slices.ContainsFunc(parent.Cases, isBody)
	case *ast.Function:
		return slices.ContainsFunc(parent.Cases, isBody)
	case *ast.Try:
		return parent.Body == e || slices.ContainsFunc(parent.Cases, isBody)
	case *ast.LocalTypes:
		return true
	}
	return false
}

// directs reports whether t has a label or a format in it.
func directs(t types.Type) (found bool) {
	types.Walk(t, func(part types.Type) { found = found || isDirecting(part) })
	return found
}

func isDirecting(t types.Type) bool {
	switch t := t.(type) {
	case *types.Arrow:
		return t.Label != ""
	case *types.Con:
		return t.Def.IsFormat
	}
	return false
}

// isAmbiguous reports whether it takes a type to tell which constructor a name
// means. In Poly, a type that has only been declared again does not count.
func (in *inferencer) isAmbiguous(name ast.Name, newest *typed.Member) bool {
	if newest == nil {
		first, _ := utf8.DecodeRuneInString(name.Text)
		return unicode.IsUpper(first) && !token.IsQualified(name.Text)
	}
	if newest.Binding == nil || newest.Binding.Con == nil || !token.IsQualified(name.Text) && in.env.index[typed.ConSpace][name.Text] == nil {
		return false
	}
	return slices.ContainsFunc(in.meanings(typed.ConSpace, name), func(m *typed.Member) bool {
		def, other := newest.Binding.Con.Def, m.Binding.Con.Def
		return def.Name != other.Name || def != other && name.Dialect().SharesConstructors
	})
}

// constructorOf returns the constructor of that name which builds t, or which
// a function of type t returns. It need not be in scope. If there is none, the
// name means the newest.
func (in *inferencer) constructorOf(t types.Type, name ast.Name, newest *typed.Member) *typed.Member {
	t = types.FinalResult(t)
	for _, m := range in.meanings(typed.ConSpace, name) {
		if m.Binding.Con.Def == dataOf(t) {
			return m
		}
	}
	for _, con := range constructorsOf(t) {
		if con.Name == name.Text && con.Fields == nil {
			return &typed.Member{Span: con.At, Space: typed.ConSpace, Name: con.Name, Binding: constructorBinding(con)}
		}
	}
	return newest
}
