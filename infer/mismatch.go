package infer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"poly/infer/internal/blame"
	"poly/infer/internal/observe"
	"poly/internal/limit/work"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file gathers the ways in which a module does not fit a signature.

// Against reports every way in which the definitions in scope fail to have a
// signature. Its error is the end of ctx.
func Against(ctx context.Context, env *Env, signature *ast.Signature, options Options) (found []*diag.Diagnostic, err error) {
	defer work.Recover(&err)
	defer env.Restore(env.Snapshot())
	c := newChecker(ctx, env, options)
	in, r := c.start(signature.Span, observe.Quiet{}, observe.Variation{}), &report{wholeFile: true}
	f := fitting{actual: in.exports(nil), identity: env.library.newIdentity(), report: r}
	env.moveTo(nil)
	in.building(signature.Span, "", f.identity, func() {
		for _, item := range signature.Items {
			in, before := c.start(item.Where(), observe.Quiet{}, observe.Variation{}), env.top
			c.expansion = expansion{}
			if r.at = item.Where(); !r.catch(func() { in.specification(item, f) }) {
				env.moveTo(before)
				in.addFaulty(item)
			}
		}
	})
	return slices.Concat(c.elsewhere, c.diagnostics, r.found), nil
}

// isOmitted picks out the members of OCaml's library modules that Poly's lack:
// binary encodings, and arrays of unboxed floats.
func isOmitted(name string) bool {
	verb, object, _ := strings.Cut(name, "_")
	return slices.Contains([]string{"get", "set", "add"}, verb) && (strings.HasPrefix(strings.TrimPrefix(object, "u"), "int") || strings.HasPrefix(object, "utf_")) ||
		slices.Contains([]string{"Floatarray", "Array", "ArrayLabels"}, name)
}

// excuses reports whether a specification is one of those. OCaml lists them in
// the signature of any module that includes such a one.
func (f fitting) excuses(spec ast.Item) bool {
	if f.actual == nil || !f.report.wholeFile {
		return false
	}
	values, others := observe.DefinedNames(spec)
	names := append(values, others...)
	return len(names) == 1 && isOmitted(names[0].Text) && slices.ContainsFunc(f.actual.Members, (*typed.Member).InLibrary) &&
		f.actual.Find(typed.ValueSpace, names[0].Text) == nil && f.actual.Find(typed.ModuleSpace, names[0].Text) == nil
}

// A report is the mismatches of one module.
type report struct {
	at        source.Span // where the module meets the signature
	wholeFile bool        // the module is a file, so at is only the specification
	within    string      // the path of the submodule being compared, with a dot
	found     []*diag.Diagnostic
	spoilt    bool // the comparison met a declaration that has an error
}

// demanding runs f, which compares the module at a node with a signature, and
// fails if they differ.
func (in *inferencer) demanding(at ast.Node, f func(*report)) {
	r := &report{at: at.Where()}
	if f(r); r.spoilt && len(r.found) == 0 {
		panic(observe.Aftermath{})
	}
	if len(r.found) == 0 {
		return
	}
	first := r.found[0]
	for _, other := range r.found[1:min(len(r.found), 6)] {
		first.Note("also, %s", other.Message)
	}
	panic(observe.Refusal{Diagnostic: first})
}

// catch runs f, and reports whether it ended. If not, it keeps the error.
func (r *report) catch(f func()) bool {
	failure := observe.Catch(f)
	if refusal, worded := failure.(observe.Refusal); worded {
		r.found = append(r.found, refusal.Diagnostic)
	}
	r.spoilt = r.spoilt || failure != nil
	return failure == nil
}

// differs notes a mismatch between a specification and a definition. The
// definition is the place to look, unless it was written somewhere else.
func (r *report) differs(spec, definition source.Span, message string) *diag.Diagnostic {
	d := &diag.Diagnostic{Span: definition, Message: message, Label: "it is defined here"}
	if !r.at.Contains(definition) && (!r.wholeFile || definition.File == nil || definition.InLibrary()) {
		d.Span, d.Label = r.at, "this module does not fit"
		if d.Also(definition, "it is defined here"); definition.File == r.at.File {
			d.Suspects = append(d.Suspects, definition)
		}
	}
	if spec.File == d.Span.File {
		d.Suspects = append(d.Suspects, spec)
	}
	r.found = append(r.found, d.Also(spec, "it is specified here"))
	return d
}

func (r *report) lacks(space typed.Space, name ast.Name, module *typed.Module) {
	noun := blame.Noun(space)
	if space == typed.ConSpace {
		noun = "exception"
	}
	d := diag.Errorf(r.at, "the %s `%s` is missing, and the signature asks for it", noun, r.within+name.Text)
	if r.wholeFile {
		d.Span, d.Label = name.Span, "it is specified here"
	} else {
		d.Label = "this module does not define it"
		d.Also(name.Span, "it is specified here")
	}
	if near := blame.Nearest(space, name.Text, module.Visible()); near != "" {
		d.Note("the nearest %s that it has is `%s`", noun, near)
	}
	r.found = append(r.found, d)
}

func (r *report) value(name ast.Name, actual *typed.Member, found, specified string, why *observe.Clash) {
	d := r.differs(name.Span, actual.Span, fmt.Sprintf("`%s` has type %s, but the signature says %s", r.within+name.Text, found, specified))
	switch v, _ := why.Right.(*types.Var); {
	case why.Reason == observe.Escaping:
		d.Note("the signature promises every type, but the definition has a variable that is not generalised")
	case v != nil && v.Rigid != "":
		d.Note("the signature promises every type, so the definition is too specific")
	}
}

func (r *report) declaration(name ast.Name, actual *typed.Member, found, specified, why string) {
	d := r.differs(name.Span, actual.Span, fmt.Sprintf("`%s` is declared as `%s`, but the signature says `%s`", r.within+name.Text, found, specified))
	if why != "" {
		d.Note("%s", why)
	}
}
