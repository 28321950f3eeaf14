package infer

import (
	"context"
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file checks a whole program against a signature, for a grader.

// Against reports every way in which the definitions in scope fail to have a
// signature. Its error is the end of ctx.
func Against(ctx context.Context, env *Env, signature *ast.Signature, options Options) (found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	c := newChecker(ctx, env, options)
	in, r := c.start(signature.Span, observe.Quiet{}, observe.Variation{}), &blame.Report{WholeFile: true}
	f := fitting{actual: in.exports(nil), identity: env.library.newIdentity(), report: r}
	env.moveTo(nil)
	in.building(signature.Span, "", f.identity, func() {
		for _, item := range signature.Items {
			in, before := c.start(item.Where(), observe.Quiet{}, observe.Variation{}), env.top
			c.expansion = expansion{}
			r.At = item.Where()
			if !r.Catch(func() { in.specification(item, f) }) {
				env.moveTo(before)
				in.addFaulty(item)
			}
		}
	})
	return slices.Concat(c.elsewhere, c.diagnostics, r.Found), nil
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
func (f fitting) excuses(spec ast.Item) bool {
	if f.actual == nil || !f.report.WholeFile {
		return false
	}
	values, others := ast.DefinedNames(spec)
	names := append(values, others...)
	return len(names) == 1 && isOmitted(names[0].Text) && slices.ContainsFunc(f.actual.Members, (*typed.Member).InLibrary) &&
		f.actual.Find(typed.ValueSpace, names[0].Text) == nil && f.actual.Find(typed.ModuleSpace, names[0].Text) == nil
}
