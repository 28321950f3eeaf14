package match

import (
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lists the outermost forms that the values of a type can have. For a
// list those are [] and ::.

// Irrefutable reports whether p plainly fits every value of its type.
func Irrefutable(p *typed.Pattern) bool {
	switch {
	case p.Form == typed.OrForm:
		return slices.ContainsFunc(p.Parts, Irrefutable)
	case p.Form != typed.AnyForm && Variants(p) != 1:
		return false
	}
	return !slices.ContainsFunc(p.Parts, func(part *typed.Pattern) bool { return !Irrefutable(part) })
}

// Variants returns how many outermost forms the type of p has, or 0 if they
// cannot all be listed.
func Variants(p *typed.Pattern) int {
	switch {
	case p.Form == typed.TupleForm, p.Form == typed.LazyForm, p.Form == typed.ConForm && p.Con.Fields != nil:
		return 1
	case p.Form == typed.ConForm:
		return len(p.Con.Def.Cons)
	case p.Form == typed.LitForm && p.Value.Kind == ast.BoolLit:
		return 2
	}
	return 0
}

// A formKey tells outermost forms apart.
type formKey struct {
	con     *types.Constructor
	literal string
	length  int
}

func keyOf(p *typed.Pattern) formKey {
	switch p.Form {
	case typed.LitForm:
		return formKey{literal: literal(p.Value)}
	case typed.ArrayForm:
		return formKey{length: len(p.Parts)}
	case typed.ConForm:
		return formKey{con: Original(p.Con)}
	}
	return formKey{}
}

// Original returns the constructor that con is another name for, or else con.
func Original(con *types.Constructor) *types.Constructor {
	for con.Of != nil {
		con = con.Of
	}
	return con
}

func literal(c ast.Constant) string {
	switch c.Kind {
	case ast.BoolLit:
		if c.Bool {
			return "True"
		}
		return "False"
	case ast.IntLit:
		return c.Int.String()
	case ast.FloatLit:
		return text.Float(c.Float + 0) // -0.0 matches as 0.0 does
	case ast.CharLit:
		return text.Quote(string(c.Char), '\'')
	}
	return text.Quote(c.String, '"')
}

func (s *Switch) listed() map[formKey]bool {
	listed := map[formKey]bool{}
	for _, branch := range s.Branches {
		listed[keyOf(branch.Head)] = true
	}
	return listed
}

// missing returns a constructor that a value can have and that has no branch,
// or nil.
func (s *Switch) missing() *types.Constructor {
	head, listed := s.Branches[0].Head, s.listed()
	for _, con := range head.Con.Def.Cons {
		if !listed[formKey{con: Original(con)}] && !needsEmpty(con, head.Type) {
			return con
		}
	}
	return nil
}

// needsEmpty reports whether con, at the type t, holds a value of a variant
// that has no constructors, and so can never be built.
func needsEmpty(con *types.Constructor, t types.Type) bool {
	var isEmpty func(part types.Type, params []*types.Var) bool
	isEmpty = func(part types.Type, params []*types.Var) bool {
		switch part := types.Resolve(part).(type) {
		case *types.Var:
			whole, known := types.Resolve(t).(*types.Con)
			i := slices.Index(params, part)
			return known && i >= 0 && whole.Def == con.Def && isEmpty(whole.Args[i], nil)
		case *types.Con:
			if part.Def == types.Tuple {
				return slices.ContainsFunc(part.Args, func(elem types.Type) bool { return isEmpty(elem, params) })
			}
			return part.Def.Cons != nil && len(part.Def.Cons) == 0
		}
		return false
	}
	return slices.ContainsFunc(con.Args, func(arg types.Type) bool { return isEmpty(arg, con.Def.Params) })
}
