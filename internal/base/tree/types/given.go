package types

import (
	"slices"
	"strings"
)

// This file prints the type variables that a question names, such as the a of
// `x : a |- [x]`. An answer has to use the same names.

// Given holds the free type variables of a context or of some equations, in the
// order in which they were written. The nil Given is that of a closed term.
type Given struct {
	Vars  []*Var
	Names []string // without their quotes
}

// Find returns the variable that has a name, with or without a quote, or nil.
func (g *Given) Find(name string) *Var {
	if g != nil {
		if i := slices.Index(g.Names, strings.TrimPrefix(name, "'")); i >= 0 {
			return g.Vars[i]
		}
	}
	return nil
}

// Add gives a variable a name.
func (g *Given) Add(name string, v *Var) {
	g.Vars, g.Names = append(g.Vars, v), append(g.Names, strings.TrimPrefix(name, "'"))
}

// nameOf returns the name of v, or "". After a := v, where the inferencer made v,
// that is a, since the question knows of no other.
func (g *Given) nameOf(v *Var) string {
	if g == nil {
		return ""
	}
	i := slices.Index(g.Vars, v)
	if i < 0 {
		i = slices.IndexFunc(g.Vars, func(given *Var) bool { return Resolve(given) == v })
	}
	if i < 0 {
		return ""
	}
	return g.Names[i]
}

// Solved returns `a := Int` for each given variable that has been solved.
func (p *Printer) Solved() (entries []string) {
	if p.Given == nil {
		return nil
	}
	for i, v := range p.Given.Vars {
		if name, solution := p.quoted(p.Given.Names[i]), p.Type(v); name != solution {
			entries = append(entries, name+" := "+solution)
		}
	}
	return entries
}
