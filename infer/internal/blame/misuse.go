package blame

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file words the misuse of labels and of `<-`.

// NoSuchLabel returns the error for an argument that a function of type t has
// no parameter for.
func (b *Blamer) NoSuchLabel(arg *ast.App, fun ast.Expr, t types.Type) *diag.Diagnostic {
	name := strings.TrimPrefix(arg.Label.Text, "?")
	d := diag.Errorf(arg.Label.Span, "`%s` has no parameter `~%s`", quote(fun), name)
	labels := labelsOf(t)
	if slices.Contains(labels, name) {
		d.Message = fmt.Sprintf("`%s` is given `~%s` twice", quote(fun), name)
	} else if near := text.Similar(name, slices.Values(labels)); len(near) > 0 {
		d.Hint("did you mean `~%s`?", near[0])
		edit := diag.Replace(arg.Label.Span, near[0])
		if arg.Arg.Where().Contains(arg.Label.Span) { // it is the argument too
			edit = diag.Before(arg.Arg.Where(), near[0]+":")
		}
		d.Offer("Write `~"+near[0]+"`", edit)
	} else if labels == nil {
		d.Note("it is defined without labels, so its arguments are given in order")
	} else {
		d.Note("its only labels are `~%s`", strings.Join(labels, "`, `~"))
	}
	return d.Also(fun.Where(), "this has type %s", b.Printer(fun).Type(t))
}

// NotAssignable returns the error for a `<-` after something that is neither a
// field nor an element.
func (b *Blamer) NotAssignable(e *ast.Assign) *diag.Diagnostic {
	return diag.Errorf(e.Target.Where(), "only a mutable field, or an element of an array, can stand before `<-`").
		Hint("a reference is assigned with `:=`")
}

// NotMutable returns the error for an assignment to a field that is not mutable.
func (b *Blamer) NotMutable(e *ast.Assign, target *ast.Field, record *types.Constructor, field int) *diag.Diagnostic {
	d := diag.Errorf(target.Name.Span, "the field `%s` is not mutable", record.Fields[field]).Also(record.FieldAt(field), "it is declared here")
	if types.Is(record.Args[field], types.Ref) {
		between := gap(target.Span, e.Value.Where())
		arrow := between.Start + int32(strings.Index(between.Source(), "<-"))
		return d.Hint("it holds a reference: write `%s := %s`", quote(e.Target), quote(e.Value)).
			Offer("Write `:=`", diag.Replace(e.File.Span(int(arrow), int(arrow)+len("<-")), ":="))
	}
	if declared := record.FieldAt(field); declared.File == e.File {
		d.Offer("Make it mutable", diag.Before(declared, "mutable "))
	}
	return d.Hint("declare it as `mutable %s : …`", record.Fields[field])
}
