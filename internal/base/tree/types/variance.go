package types

// This file is variance, as far as the relaxed value restriction needs it.

// IsCovariant reports whether a value of the type d can only give out its parameter
// i, and never take one in. That is so for List, but not for Ref, nor for a type
// that holds a function of its parameter.
func (d *Def) IsCovariant(i int) bool { return d == Tuple || i < len(d.Covariant) && d.Covariant[i] }

// WalkVariance is Walk, less the rows and modes of arrows. It also says whether each
// part is covariant, which means left of no arrow and inside only covariant
// parameters. In `a -> (List b, Ref c)`, only b is.
func WalkVariance(t Type, visit func(part Type, covariant bool)) { walkVariance(t, true, visit) }

func walkVariance(t Type, covariant bool, visit func(Type, bool)) {
	t = Resolve(t)
	visit(t, covariant)
	switch t := t.(type) {
	case *Con:
		for i, arg := range t.Args {
			walkVariance(arg, covariant && t.Def.IsCovariant(i), visit)
		}
	case *Arrow:
		walkVariance(t.Param, false, visit)
		walkVariance(t.Result, covariant, visit)
	}
}
