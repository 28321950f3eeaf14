package evaluate

import (
	"fmt"
	"strconv"
	"strings"

	"poly/internal/app/teach/tex"
	"poly/internal/base/text"
	"poly/internal/base/tree/steps"
)

// LaTeX returns the steps for a handout, with each redex underlined. It needs no
// package. Each step is a paragraph, so that a long one is broken into lines, and
// many are broken into pages. Terms of MIL are set as they are typed.
func LaTeX(t *steps.Trace, isMIL bool) string {
	var out strings.Builder
	math := &tex.Setter{Dialect: t.Dialect}
	paragraph := func(arrow, content string) {
		fmt.Fprintf(&out, "\\par\\noindent\\hangindent=3em\\makebox[1.5em][l]{%s}%s\n", arrow, content)
	}
	remark := func(content string) { paragraph("", `\hspace*{1.5em}{\small `+content+"}") }
	out.WriteString("{\\raggedright\n")
	for i, step := range t.Steps {
		arrow, lines := `$\to$`, []string{math.Marked(step.Folded.Term, step.Folded.Redex[0], step.Folded.Redex[1])}
		if isMIL {
			lines = verbatimLines(step.Folded)
		}
		if i == 0 {
			arrow = ""
		}
		for n, line := range lines {
			if line = "$" + line + "$"; n == len(lines)-1 && step.Rule != "" {
				line += `\quad\hspace*{\fill}\mbox{\small\texttt{` + tex.Prose(step.Rule) + "}}"
			}
			paragraph(arrow, line)
			arrow = ""
		}
		if step.Output != "" {
			remark("prints $" + tex.Verbatim(strconv.Quote(text.Shorten(step.Output, 400)), 0, 0) + "$")
		}
		if store := Store(t, i); store != "" {
			remark("store: $" + tex.Verbatim(store, 0, 0) + "$")
		}
		if step.Note != "" {
			remark(tex.Prose(step.Note))
		}
		out.WriteString("\\par\\smallskip\n")
	}
	for _, sentence := range Ending(t) {
		paragraph("", tex.Prose(sentence))
	}
	return out.String() + "\\par}\n"
}

func verbatimLines(t steps.Text) (lines []string) {
	start := 0
	for line := range strings.SplitSeq(t.Term, "\n") {
		indent := len(line) - len(strings.TrimLeft(line, " "))
		lines = append(lines, tex.Verbatim(line, max(indent, t.Redex[0]-start), max(indent, t.Redex[1]-start)))
		start += len(line) + 1
	}
	return lines
}
