package inhabit

import (
	"slices"

	"poly/internal/base/tree/types"
)

// This file reads a type as a formula of propositional logic.

type connective int

const (
	atom    connective = iota // a type variable, or a type that is treated as one
	implies                   // A -> B
	and                       // a tuple; Unit is the tuple with no parts
	or                        // Option, Result or a sum
)

// A formula is made only once, so two are equal just if their addresses are.
type formula struct {
	connective
	// Parts are the operands. Those of an `or` are the arguments of its
	// constructors, with nil for a constructor that has none.
	parts        []*formula
	constructors []string
	source       types.Type // of an atom
}

// isOpaque reports whether an atom stands for a type such as Int, and not for a variable.
func (f *formula) isOpaque() bool {
	_, isVar := f.source.(*types.Var)
	return !isVar
}

// formulas is the table of all that have been made.
type formulas struct {
	atoms, compounds []*formula
	parts            int // how much of a type has been read
	constructor      func(*types.Constructor) string
}

// of returns the formula of a type. It stops reading after maxParts.
func (table *formulas) of(t types.Type) *formula {
	if table.parts++; table.parts > maxParts {
		return table.compound(and, nil)
	}
	t = types.Resolve(t)
	switch t := t.(type) {
	case *types.Arrow:
		if effects, tail := types.Flatten(t.Row); t.Label == "" && types.Delayed(t.Mode) == nil && len(effects) == 0 && tail != nil {
			return table.implication(table.of(t.Param), table.of(t.Result))
		}
	case *types.Con:
		switch def := t.Def; {
		case def == types.Tuple || def == types.Unit.Def:
			var parts []*formula
			for _, arg := range t.Args {
				parts = append(parts, table.of(arg))
			}
			return table.compound(and, nil, parts...)
		case def.At.InLibrary() && def.Name == "Option": // Some comes first, as it says more
			return table.variant(def.Cons[1], def.Cons[0], table.of(t.Args[0]), nil)
		case def.At.InLibrary() && def.Name == "Result", def == types.Sum:
			return table.variant(def.Cons[0], def.Cons[1], table.of(t.Args[0]), table.of(t.Args[1]))
		}
	}
	i := slices.IndexFunc(table.atoms, func(f *formula) bool { return types.Same(f.source, t) })
	if i < 0 {
		i, table.atoms = len(table.atoms), append(table.atoms, &formula{source: t})
	}
	return table.atoms[i]
}

func (table *formulas) implication(a, b *formula) *formula { return table.compound(implies, nil, a, b) }

func (table *formulas) variant(first, second *types.Constructor, a, b *formula) *formula {
	return table.compound(or, []string{table.constructor(first), table.constructor(second)}, a, b)
}

func (table *formulas) compound(c connective, constructors []string, parts ...*formula) *formula {
	for _, f := range table.compounds {
		if f.connective == c && slices.Equal(f.parts, parts) && slices.Equal(f.constructors, constructors) {
			return f
		}
	}
	f := &formula{connective: c, parts: parts, constructors: constructors}
	table.compounds = append(table.compounds, f)
	return f
}

// maxAtoms is the most atoms for which a truth table is made.
const maxAtoms = 12

// counterexample looks in the truth table for a row in which a formula is false, and
// returns the atoms that are false in it. Such a formula has no proof, and the row
// is a better reason than a search that failed.
func (table *formulas) counterexample(goal *formula) (empty []*formula, found bool) {
	if len(table.atoms) > maxAtoms {
		return nil, false
	}
	for row := range 1 << len(table.atoms) {
		empty = nil
		for i, atom := range table.atoms {
			if row>>i&1 == 1 {
				empty = append(empty, atom)
			}
		}
		if !goal.holds(empty) {
			return empty, true
		}
	}
	return nil, false
}

// holds reports whether f is true when just the atoms in empty are false.
func (f *formula) holds(empty []*formula) bool {
	switch f.connective {
	case implies:
		return !f.parts[0].holds(empty) || f.parts[1].holds(empty)
	case and:
		return !slices.ContainsFunc(f.parts, func(part *formula) bool { return !part.holds(empty) })
	case or:
		return slices.ContainsFunc(f.parts, func(part *formula) bool { return part == nil || part.holds(empty) })
	}
	return !slices.Contains(empty, f)
}
