package declare

import (
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file is the signature restriction of Sekiyama, Tsukada and Igarashi.
// In op : forall α. A => B, α may occur in A only negatively or strictly
// positively, and in B only positively. Under it, a let may generalise a right
// side that performs operations.

// A polarity is a set of the positions in which a variable occurs.
type polarity uint8

const (
	strict    polarity = 1 << iota // left of no arrow
	nonStrict                      // left of an even number of arrows, but some
	negative                       // left of an odd number
	mutable                        // inside a Ref or any other cell, which is all of them
)

// inside returns the positions of something that stands at inner within a
// part that stands at p.
func (p polarity) inside(inner polarity) (result polarity) {
	if inner == 0 {
		return 0
	}
	result = (p | inner) & mutable
	if p&strict != 0 {
		result |= inner
	}
	if p&nonStrict != 0 {
		result |= inner.flip().flip()
	}
	if p&negative != 0 {
		result |= inner.flip()
	}
	return result
}

func (p polarity) flip() (result polarity) {
	if p&(strict|nonStrict) != 0 {
		result |= negative
	}
	if p&negative != 0 {
		result |= nonStrict
	}
	return result
}

// A polarityWalk finds the polarity of variables, and of the parameters of the
// declared types that it meets.
type polarityWalk struct {
	*Declarer
	found   map[*types.Var]polarity
	defs    []*types.Def
	met     map[*types.Def]bool
	changed bool
}

// IsStrictlyPositive reports whether a parameter of a declared type occurs only as
// plain immutable data, as the a of List a does.
func (d *Declarer) IsStrictlyPositive(def *types.Def, param int) bool {
	return d.polarities(def.Self())[def.Params[param]] == strict
}

// polarities finds where each variable stands in t. It repeats until nothing
// changes, since declared types may be recursive.
func (d *Declarer) polarities(t types.Type) map[*types.Var]polarity {
	cells := map[*types.Var]polarity{types.Ref.Params[0]: mutable, types.Array.Params[0]: mutable}
	s := &polarityWalk{Declarer: d, found: cells, met: map[*types.Def]bool{}}
	for s.changed = true; s.changed; {
		s.changed = false
		s.visit(t, strict)
		for i := 0; i < len(s.defs); i++ {
			s.visit(s.defs[i].Rep, strict) // a signature does not hide variance
			for _, con := range s.defs[i].Cons {
				for field, arg := range con.Args {
					if con.IsMutable(field) {
						s.visit(arg, strict|mutable)
					} else {
						s.visit(arg, strict)
					}
				}
			}
		}
	}
	return s.found
}

func (s *polarityWalk) visit(t types.Type, at polarity) {
	s.in.Step(1)
	switch t := t.(type) {
	case *types.Var:
		s.changed = s.changed || at&^s.found[t] != 0
		s.found[t] |= at
	case *types.Arrow:
		s.visit(t.Param, at.inside(negative))
		s.visit(t.Result, at)
	case *types.Con:
		if !s.met[t.Def] {
			s.met[t.Def], s.defs = true, append(s.defs, t.Def)
		}
		for i, arg := range t.Args {
			if t.Def == types.Tuple {
				s.visit(arg, at)
			} else {
				s.visit(arg, at.inside(s.found[t.Def.Params[i]]))
			}
		}
	}
}

func (r *reader) restrictSignature(decl *ast.EffectDecl) {
	r.restrict(decl.Param, nonStrict, "in the argument's type, a variable may stand left of an odd number of arrows, or of none",
		"this stands left of an even number of arrows")
	r.restrict(decl.Result, negative, "in the result's type, a variable may not stand left of an odd number of arrows",
		"this stands left of an arrow")
}

// restrict reads a type again with a new variable for each occurrence, so
// that it can point at the one that has a forbidden polarity.
func (r *reader) restrict(written ast.Type, forbidden polarity, rule, label string) {
	var occurrences []*ast.TypeName
	var vars []*types.Var
	r.standIn = func(name *ast.TypeName) types.Type {
		occurrences, vars = append(occurrences, name), append(vars, &types.Var{Level: 1})
		return vars[len(vars)-1]
	}
	found := r.polarities(r.read(written))
	for i, name := range occurrences {
		at := found[vars[i]]
		if at&(forbidden|mutable) == 0 {
			continue
		}
		failure := hm.Errorf(name.Span, "`%s` breaks the signature restriction here", name.Name)
		failure.Label = label + ", counting those inside declared types"
		if at&mutable != 0 {
			failure.Label, rule = "this stands inside a reference", "a reference can be both read and written, so a variable may not stand inside one"
		}
		failure.Note("%s; otherwise a handler could give one value two types", rule).
			Hint("run poly with --disable-signature-restriction to see what goes wrong")
		panic(failure)
	}
}
