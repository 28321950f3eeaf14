package modules

import (
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file checks a whole program against a signature, for a grader.

// Against reports every way in which the definitions in scope fail to have a
// signature. It gives each specification to check, which runs it with a Checker of
// its own and says whether it got to its end, so that one error hides no other.
func (c *Checker) Against(signature *ast.Signature, check func(spec ast.Item, run func(*Checker) bool)) []*diag.Diagnostic {
	report := &blame.Report{WholeFile: true}
	f := matching{actual: c.exports(nil), identity: c.names.NewIdentity(), report: report, mismatches: map[string]*diag.Diagnostic{}}
	c.names.MoveTo(nil)
	c.building(signature.Span, "", f.identity, func() {
		for _, spec := range signature.Items {
			report.At = spec.Where()
			check(spec, func(own *Checker) bool { return report.Catch(func() { own.specification(spec, f) }) })
		}
	})
	return report.Found
}

// isOmitted picks out the members of OCaml's library modules that Poly's lack:
// binary encodings, and arrays of unboxed floats.
func isOmitted(name string) bool {
	verb, object, _ := strings.Cut(name, "_")
	isAccess := verb == "get" || verb == "set" || verb == "add"
	isEncoding := strings.HasPrefix(object, "int") || strings.HasPrefix(object, "uint") || strings.HasPrefix(object, "utf_")
	return isAccess && isEncoding || slices.Contains([]string{"Floatarray", "Array", "ArrayLabels"}, name)
}

// excuses reports whether a specification is one of those. OCaml lists them in
// the signature of any module that includes such a one.
func (f matching) excuses(spec ast.Item) bool {
	if f.actual == nil || !f.report.WholeFile {
		return false
	}
	values, others := ast.DefinedNames(spec)
	names := append(values, others...)
	return len(names) == 1 && isOmitted(names[0].Text) && slices.ContainsFunc(f.actual.Members, (*typed.Member).InLibrary) &&
		f.actual.Find(typed.ValueSpace, names[0].Text) == nil && f.actual.Find(typed.ModuleSpace, names[0].Text) == nil
}
