package declare

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file finds which parameters of a declared type are covariant, and checks
// the marks of `type +'a t`.

// findVariance is for the types of one declaration. A type whose definition users
// cannot see is covariant only where it is marked. The others start as covariant
// in everything, and lose a parameter whenever it is found in another position.
// That is repeated until nothing changes, since the types may be recursive.
func (d *Declarer) findVariance(decl *ast.TypeDecl, defs []*types.Def) {
	for i, def := range defs {
		def.Variances = decl.Defs[i].Variances
		def.Covariant = make([]bool, def.Arity())
		for n := range def.Covariant {
			def.Covariant[n] = !def.Abstract && !def.Private || def.Variances != nil && def.Variances[n] == "+"
		}
	}
	for changed := true; changed; {
		changed = false
		for _, def := range defs {
			if def.Arity() > 0 && !def.Abstract {
				changed = d.NarrowVariance(def, def.Manifest) || changed
				for _, con := range def.Cons {
					changed = d.narrowByFields(def, con) || changed
				}
			}
		}
	}
	for i, def := range defs {
		if !def.Abstract {
			d.CheckMarks(decl.Defs[i].Name, def)
		}
	}
}

func (d *Declarer) narrowByFields(def *types.Def, con *types.Constructor) (changed bool) {
	if inline := con.InlineRecord(); inline != nil {
		con = inline
	}
	for i, t := range con.Args {
		if con.IsMutable(i) {
			t = types.Ref.Of(t)
		}
		changed = d.NarrowVariance(def, t) || changed
	}
	return changed
}

// NarrowVariance takes from def's covariant parameters those that are not covariant
// in t, which is a part of its definition. It reports whether there were any.
func (d *Declarer) NarrowVariance(def *types.Def, t types.Type) (changed bool) {
	types.WalkVariance(t, func(part types.Type, covariant bool) {
		d.in.Step(1)
		if v, ok := part.(*types.Var); ok && !covariant {
			if i := slices.Index(def.Params, v); i >= 0 && def.IsCovariant(i) {
				def.Covariant[i], changed = false, true
			}
		}
	})
	return changed
}

// CheckMarks warns of a + or a - that a type's definition contradicts. poly does not
// rely on such a mark, so it need not refuse it.
func (d *Declarer) CheckMarks(name ast.Name, def *types.Def) {
	if def.Variances == nil || !name.Dialect().WarnsOfDifferences {
		return
	}
	t := def.Alias
	if t == nil {
		t = def.Self()
	}
	found := d.polarities(t)
	for i, mark := range def.Variances {
		forbidden := map[string]polarity{"+": negative | mutable, "-": strict | nonStrict | mutable}[mark]
		if found[def.Params[i]]&forbidden != 0 {
			d.names.WarnOnce(diag.Warnf(name.Span, "OCaml would refuse this: the definition of `%s` does not have the variance that `%s` claims", name.Text, mark).
				Hint("leave the `%s` out", mark))
		}
	}
}
