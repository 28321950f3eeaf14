package observe

import (
	"slices"

	"poly/internal/tree/ast"
)

// DefinedNames returns the names that an item defines for expressions, and
// those that it defines in the other spaces.
func DefinedNames(item ast.Item) (values, others []ast.Name) {
	switch item := item.(type) {
	case *ast.LetDecl:
		for _, b := range item.Group.Bindings {
			values = ast.BoundNames(values, b.Pattern)
			if b.AsPattern != nil {
				values = ast.BoundNames(values, b.AsPattern.Pattern)
			}
		}
		return values, nil
	case *ast.Eval:
		return []ast.Name{{Span: item.Span, Text: "it"}}, nil
	case *ast.Broken:
		for _, name := range item.Names {
			values = append(values, ast.Name{Span: item.Span, Text: name})
		}
	case *ast.ExceptionDecl:
		values = []ast.Name{item.Con.Name}
	case *ast.EffectDecl:
		values = []ast.Name{item.Name}
	case *ast.ValSpec:
		return []ast.Name{item.Name}, nil
	case *ast.ModuleDecl:
		others = []ast.Name{item.Name}
	case *ast.ModuleSpec:
		others = []ast.Name{item.Name}
	case *ast.SignatureDecl:
		others = []ast.Name{item.Name}
	case *ast.TypeDecl:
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
