package blame

import (
	"fmt"

	"poly/infer/internal/hm"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file words the ways in which a module does not fit a signature.

// A Report is the mismatches of one module.
type Report struct {
	At        source.Span // where the module meets the signature
	WholeFile bool        // the module is a file, so At is only the specification
	Within    string      // the path of the submodule being compared, with a dot
	Found     []*diag.Diagnostic
	spoilt    bool // the comparison met a declaration that has an error
}

// Catch runs f, and reports whether it ended. If not, it keeps the error.
func (r *Report) Catch(f func()) bool {
	failure := hm.Catch(f)
	if refusal, worded := failure.(hm.Error); worded {
		r.Found = append(r.Found, refusal.Diagnostic)
	}
	r.spoilt = r.spoilt || failure != nil
	return failure == nil
}

// Differs notes a mismatch between a specification and a definition. The
// definition is the place to look, unless it was written somewhere else.
func (r *Report) Differs(spec, definition source.Span, message string) *diag.Diagnostic {
	d := &diag.Diagnostic{Span: definition, Message: message, Label: "it is defined here"}
	if !r.At.Contains(definition) && (!r.WholeFile || definition.File == nil || definition.InLibrary()) {
		d.Span, d.Label = r.At, "this module does not fit"
		d.Also(definition, "it is defined here")
		if definition.File == r.At.File {
			d.Suspects = append(d.Suspects, definition)
		}
	}
	if spec.File == d.Span.File {
		d.Suspects = append(d.Suspects, spec)
	}
	r.Found = append(r.Found, d.Also(spec, "it is specified here"))
	return d
}

// Lacks notes that a module has nothing for a specification.
func (r *Report) Lacks(space typed.Space, name ast.Name, module *typed.Module) {
	noun := Noun(space)
	if space == typed.ConSpace {
		noun = "exception"
	}
	d := diag.Errorf(r.At, "the %s `%s` is missing, and the signature asks for it", noun, r.Within+name.Text)
	if r.WholeFile {
		d.Span, d.Label = name.Span, "it is specified here"
	} else {
		d.Label = "this module does not define it"
		d.Also(name.Span, "it is specified here")
	}
	if near := nearest(space, name.Text, module.Visible()); near != "" {
		d.Note("the nearest %s that it has is `%s`", noun, near)
	}
	r.Found = append(r.Found, d)
}

// Value notes that a value does not have the type specified.
func (r *Report) Value(name ast.Name, actual *typed.Member, found, specified string, why *hm.Clash) {
	d := r.Differs(name.Span, actual.Span, fmt.Sprintf("`%s` has type %s, but the signature says %s", r.Within+name.Text, found, specified))
	switch v, _ := why.Right.(*types.Var); {
	case why.Reason == hm.Escaping:
		d.Note("the signature asks for every type, but the definition has a variable that is not generalised")
	case v != nil && v.Rigid != "":
		d.Note("the signature asks for every type, so the definition is too specific")
	}
}

// Declaration notes that a type, an exception or an operation is not as specified.
func (r *Report) Declaration(name ast.Name, actual *typed.Member, found, specified, why string) {
	d := r.Differs(name.Span, actual.Span, fmt.Sprintf("`%s` is declared as `%s`, but the signature says `%s`", r.Within+name.Text, found, specified))
	if why != "" {
		d.Note("%s", why)
	}
}

// Failure returns the first mismatch, with the others as notes, or nil.
func (r *Report) Failure() hm.Failure {
	switch {
	case len(r.Found) > 0:
		for _, other := range r.Found[1:min(len(r.Found), 6)] {
			r.Found[0].Note("also, %s", other.Message)
		}
		return hm.Error{Diagnostic: r.Found[0]}
	case r.spoilt:
		return hm.Cascade{}
	}
	return nil
}
