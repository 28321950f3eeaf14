package explain

import (
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/trace"
)

// Outline returns each subexpression of a well-typed item with its type,
// indented under the expression that holds it.
func Outline(t *trace.Trace, palette *style.Palette, columns int) string {
	var out strings.Builder
	line := func(depth int, term string, typ *trace.Type) {
		indent := strings.Repeat("  ", min(depth, columns/4))
		term = trace.Abridge(term, max(24, columns-text.Width(indent+" : "+typ.Final)))
		out.WriteString(indent + term + " : " + palette.Paint(style.Type, text.Visible(typ.Final)) + "\n")
	}
	var list func(j *trace.Judgement, depth int)
	list = func(j *trace.Judgement, depth int) {
		line(depth, j.Term, j.Type)
		// What T-Gen or T-Inst is about, and the lambda of a parameter, is on that line already.
		for len(j.Premises) == 1 && (j.Premises[0].Term == j.Term || j.Premises[0].Implicit) {
			j = j.Premises[0]
		}
		for i, premise := range j.Premises {
			list(premise, depth+1)
			if i == 0 && j.Operator != nil {
				line(depth+1, j.Operator.Term, j.Operator.Type)
			}
		}
	}
	for _, root := range t.Roots {
		list(root, 0)
	}
	for _, line := range solvedInContext(t) {
		out.WriteString(text.Visible(line) + "\n")
	}
	return out.String()
}
