package blame

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

const (
	maxHoles = 5
	maxFits  = 8
)

// DescribeHoles gives the type of each hole, and the names that fit the first.
func (b *Blamer) DescribeHoles(holes []Hole) *diag.Diagnostic {
	p, first := b.Printer(holes[0]), holes[0]
	d := diag.Errorf(first.Span, "found a hole of type %s", p.Type(first.Type))
	for _, other := range holes[1:min(len(holes), maxHoles)] {
		d.Also(other.Span, "another hole, of type %s", p.Type(other.Type))
	}
	var fits []string
	locals := first.Scope.Locals()
	_, anything := types.Resolve(first.Type).(*types.Var)
	for m := range b.names.Visible(first.Scope, first.Dialect()) {
		if len(fits) > maxFits || anything && m.InLibrary() {
			break
		}
		switch v := m.Binding; {
		case m.Space != typed.ValueSpace || v.Faulty || v.InLibrary() && unhelpful(v) || !b.checker.Fits(v, first.Type):
		case slices.Contains(locals, v):
			fits = append(fits, v.Name+" : "+p.Type(v.Scheme.Type))
		default:
			fits = append(fits, token.Standalone(v.Name)+" : "+b.Printer(first).Principal(v.Scheme.Type))
		}
	}
	if len(fits) == 0 {
		return d.Note("no name in scope has this type")
	}
	if len(fits) > maxFits {
		fits = append(fits[:maxFits], "…")
	}
	return d.Note("these names in scope fit:\n%s", strings.Join(fits, "\n"))
}

// unhelpful picks out the prelude's second names, its prefix operators, and its
// functions like failwith, whose result is a bare variable and so fits anywhere.
func unhelpful(b *typed.Binding) bool {
	if strings.ContainsAny(b.Name, ".~") {
		return true
	}
	_, isVar := types.Resolve(types.FinalResult(b.Scheme.Type)).(*types.Var)
	return isVar
}
