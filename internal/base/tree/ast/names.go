package ast

import "slices"

// This file finds the names that items and patterns bind.

// DefinedNames returns the names that an item defines for use in expressions, and
// those that it defines in the other namespaces, such as types and modules. A
// constructor is in both lists.
func DefinedNames(item Item) (values, others []Name) {
	switch item := item.(type) {
	case *LetDecl:
		for _, b := range item.Group.Bindings {
			values = BoundNames(values, b.Pattern)
			if b.AsPattern != nil {
				values = BoundNames(values, b.AsPattern.Pattern)
			}
		}
		return values, nil
	case *Eval:
		return []Name{{Span: item.Span, Text: "it"}}, nil
	case *Broken:
		for _, name := range item.Names {
			values = append(values, Name{Span: item.Span, Text: name})
		}
	case *ExceptionDecl:
		values = []Name{item.Con.Name}
	case *EffectDecl:
		values = []Name{item.Name}
	case *ValSpec:
		return []Name{item.Name}, nil
	case *ModuleDecl:
		others = []Name{item.Name}
	case *ModuleSpec:
		others = []Name{item.Name}
	case *SignatureDecl:
		others = []Name{item.Name}
	case *TypeDecl:
		for _, def := range item.Defs {
			others = append(others, def.Name)
			for _, con := range def.Cons {
				values = append(values, con.Name)
			}
			for _, field := range def.Fields {
				others = append(others, field.Name)
			}
		}
	}
	return values, slices.Concat(values, others)
}

// BoundNames appends the names that p binds to names.
func BoundNames(names []Name, p Pattern) []Name {
	switch p := p.(type) {
	case *VarPat:
		return append(names, Name{Span: p.Span, Text: p.Name})
	case *AsPat:
		names = append(names, p.Name)
	}
	for _, sub := range Subpatterns(p) {
		names = BoundNames(names, sub)
	}
	return names
}
