package explain

import (
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/trace"
)

// Why shows the reasons for a type: for each of its constructors and effects, a
// chain that is drawn as an error's is.
func Why(why *trace.Why, palette *style.Palette, columns int) string {
	var out strings.Builder
	line := func(role style.Role, s string) {
		out.WriteString(palette.Paint(role, text.Wrap(text.Visible(s), columns, "  ")) + "\n")
	}
	line(style.Strong, trace.Abridge(trace.OneLine(why.Subject), 40)+" : "+why.Type)
	for _, answer := range why.Answers {
		line(style.Plain, answer.Title()+":")
		out.WriteString(diag.RenderChain(why.Subject.File, answer.Reasons, palette, columns))
	}
	if remark := why.Remark(); remark != "" {
		line(style.Faint, remark)
	}
	return out.String()
}
