package ide

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// diagnostics returns all the document's diagnostics, each with a span in it.
func (d *Document) diagnostics() []*diag.Diagnostic {
	for _, problem := range d.whole {
		if problem.Span.File == nil {
			problem.Span = d.span(0, 0)
		}
	}
	found := slices.Clone(d.whole)
	for _, p := range d.parts {
		for _, problem := range p.found {
			if problem.Span.File == d.file {
				found = append(found, problem)
			} else if !problem.Warning {
				found = append(found, p.adopt(problem))
			}
		}
	}
	// What the interface asks for and this file lacks has no place here but the first line.
	top := &part{written: &ast.Structure{Span: d.file.Line(0)}}
	for _, problem := range d.compared.found {
		if problem.Span.File == d.file {
			found = append(found, problem)
		} else if !problem.Warning {
			found = append(found, top.adopt(problem))
		}
	}
	return found
}

// adopt moves an error in another file to the name in this one that uses that
// file.
func (p *part) adopt(problem *diag.Diagnostic) *diag.Diagnostic {
	here := *problem
	here.Span, here.Label, here.Fixes = p.written.Span, "", nil
	if problem.Span.File == nil {
		return &here
	}
	for _, r := range slices.Backward(p.references) {
		if r.Space == typed.ModuleSpace && r.Use.File == here.Span.File && r.Use.Source() == moduleOf(problem.Span.File.Name) {
			here.Span = r.Use
		}
	}
	here.Message = "in " + filepath.Base(diag.Location(problem.Span)) + ": " + problem.Message
	here.Related = append([]diag.Label{{Span: problem.Span, Text: cmp.Or(problem.Label, problem.Message)}}, problem.Related...)
	return &here
}

// guard does some work, and returns a fault in poly itself or an exceeded limit
// as a diagnostic.
func (d *Document) guard(ctx context.Context, work func(context.Context) error) []*diag.Diagnostic {
	problem := d.session.Diagnose(ctx, d.options.Name, work)
	if problem == nil || ctx.Err() != nil {
		return nil
	}
	return []*diag.Diagnostic{problem}
}

// maxTwice is the largest text that is also checked as OCaml after each edit.
const maxTwice = 32 << 10

// suggestOCaml says, at the first error, if the text would have none as OCaml.
func (d *Document) suggestOCaml(ctx context.Context, found []*diag.Diagnostic) []*diag.Diagnostic {
	first := diag.FirstError(found)
	if first >= 0 && len(d.file.Text) <= maxTwice && !d.is(".mil") && !d.is(".mli") {
		found[first] = new(*found[first]) // the part keeps its own without the note
		d.within(ctx, d.start.Scope(), func(ctx context.Context) error {
			d.session.SuggestOCaml(ctx, d.file, found)
			return nil
		})
	}
	return found
}
