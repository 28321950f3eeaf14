package value

import (
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file compares values by their addresses, as OCaml's == does.

// Closures is what that needs to know of an interpreter's functions.
type Closures interface {
	// Wrapped returns the Wraps of a closure's lambda, or nil. If that is a local
	// variable, it returns its value too. For read_char, which is built in but is
	// no lambda, it returns that primitive.
	Wrapped(function Value) (wraps ir.Expr, local Value)
	// Evaluated returns the value of a definition, if a run has needed it. It may be
	// asked of one that has only been inlined.
	Evaluated(def *ir.Def) (v Value, ok bool)
}

func (rt *Runtime) identical(at *source.Span, a, b Value) Value {
	switch a, b = rt.Resolve(a, at), rt.Resolve(b, at); {
	case a == b:
		return Bool(true)
	case a.Kind() == BigKind: // numbers have no identity
		return Bool(rt.order(at, a, b, true) == Same)
	}
	return Bool(a.Kind() == FunctionKind && rt.identityOf(a) == rt.identityOf(b))
}

// An identity is a function without its eta-expansions. One field is set.
type identity struct {
	closure     Value
	def         *ir.Def // one that has not been evaluated
	primitive   *ir.Primitive
	constructor *ir.Constructor
	operation   *ir.Effect
}

// identityOf looks through the lambdas that lowering puts around a function to
// give it more effects, as it does around inc in `map inc xs`.
func (rt *Runtime) identityOf(f Value) identity {
	for f.Kind() == FunctionKind {
		rt.Tick()
		wraps, inner := rt.Closures.Wrapped(f)
		for ref, ok := wraps.(*ir.Ref); ok && ref.Var.Def != nil; ref, ok = wraps.(*ir.Ref) {
			rt.Tick()
			var evaluated bool
			if inner, evaluated = rt.Closures.Evaluated(ref.Var.Def); evaluated {
				break
			} else if wraps = renamedBy(ref.Var.Def); wraps == nil {
				return identity{def: ref.Var.Def}
			}
		}
		switch wraps := wraps.(type) {
		case *ir.Prim:
			return identity{primitive: wraps.Primitive}
		case *ir.Con:
			return identity{constructor: wraps.Constructor}
		case *ir.Op:
			return identity{operation: wraps.Effect}
		case *ir.Ref:
			f = Follow(inner)
		default:
			return identity{closure: f}
		}
	}
	return identity{closure: f}
}

// renamedBy returns f if a definition is `let g = f`, and otherwise nil.
func renamedBy(def *ir.Def) ir.Expr {
	switch e := ir.Erase(def.Value).(type) {
	case *ir.Ref, *ir.Prim, *ir.Con, *ir.Op:
		return e
	case *ir.Lambda:
		return e.Wraps
	}
	return nil
}
