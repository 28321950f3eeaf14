package compat

import (
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
)

// Repeated returns a warning for each type, exception, module or signature that the
// items of one structure or signature declare a second time. Only a value may be
// declared again there, although at top level anything may.
func Repeated(items []ast.Item) (found []*diag.Diagnostic) {
	first := map[[2]string]ast.Name{}
	declare := func(noun string, name ast.Name) {
		key := [2]string{noun, name.Text}
		if earlier, again := first[key]; again && name.Text != "_" {
			found = append(found, refusal(name.Span, "the %s `%s` is declared twice in one module", noun, name.Text).
				Also(earlier.Span, "it is first declared here"))
		} else {
			first[key] = name
		}
	}
	for _, item := range items {
		switch item := item.(type) {
		case *ast.TypeDecl:
			for _, def := range item.Defs {
				if !def.Substitutes {
					declare("type", def.Name)
				}
			}
		case *ast.ExceptionDecl:
			declare("exception", item.Con.Name)
		case *ast.ModuleDecl:
			declare("module", item.Name)
		case *ast.ModuleSpec:
			declare("module", item.Name)
		case *ast.SignatureDecl:
			declare("module type", item.Name)
		}
	}
	return found
}
