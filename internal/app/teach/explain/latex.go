package explain

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/app/teach/tex"
	"poly/internal/base/tree/trace"
)

// inferences names the commands of bussproofs by their number of premises.
var inferences = []string{1: "Unary", "Binary", "Trinary", "Quaternary", "Quinary"}

// pageColumns is about how much of a derivation in text fills a line of
// LaTeX's article class, when it is set in \small.
const pageColumns = 76

// A proofWriter sets a derivation in the same pieces as its drawing has.
type proofWriter struct {
	strings.Builder
	*drawing
	math tex.Setter
}

// LaTeX returns the typing derivation for the package bussproofs. Like the
// drawing in text, it sets apart the subtrees that would make it too wide.
func LaTeX(t *trace.Trace) string {
	w := &proofWriter{drawing: newDrawing(t, pageColumns, len(inferences)-1)}
	w.math = tex.Setter{Dialect: t.Source.Dialect(), IsVariable: func(name string) bool { return t.Variables[name] }}
	w.WriteString("% needs \\usepackage{bussproofs}\n{\\small\n")
	for _, piece := range w.pieces {
		w.math.Type(piece.Type.Final) // the first letters go to the result
		w.WriteString("\\begin{prooftree}\n")
		w.proof(piece)
		w.WriteString("\\end{prooftree}\n")
	}
	for i := range w.named {
		base, rest := w.definition(i)
		context := strings.ReplaceAll(w.context(base, rest), `,\ `, `,\ \allowbreak `)
		fmt.Fprintf(w, "\\par\\noindent{\\raggedright $\\Gamma_{%d} = %s$\\par}\n", i+1, context)
	}
	return w.String() + "}\n"
}

func (w *proofWriter) context(name int, rest []*trace.Assumption) string {
	entries := assumed(rest, func(a *trace.Assumption) string { return w.math.Term(a.Name) + " : " + w.math.Type(a.Scheme.Final) })
	if name > 0 {
		entries = slices.Insert(entries, 0, fmt.Sprintf(`\Gamma_{%d}`, name))
	}
	return strings.Join(entries, `,\ `)
}

func (w *proofWriter) proof(j *trace.Judgement) {
	name := func(j *trace.Judgement) string { return fmt.Sprintf(`\mathcal{D}_{%d}`, w.apart[j]) }
	premises := len(j.Premises)
	switch {
	case premises == 0:
		premises = 1
		w.WriteString("\\AxiomC{}\n")
	case premises > w.abreast: // they are all apart
		fmt.Fprintf(w, "\\AxiomC{$%s\\quad\\cdots\\quad%s$}\n", name(j.Premises[0]), name(j.Premises[premises-1]))
		premises = 1
	default:
		for _, premise := range j.Premises {
			if w.apart[premise] > 0 {
				fmt.Fprintf(w, "\\AxiomC{$%s$}\n", name(premise))
			} else {
				w.proof(premise)
			}
		}
	}
	if w.apart[j] > 0 {
		fmt.Fprintf(w, "\\LeftLabel{$%s$:}\n", name(j))
	}
	_, term := w.abridged(j)
	judged := strings.TrimSpace(w.context(w.split(j.Context)) + ` \vdash ` + w.math.Term(term) + " : " + w.math.Type(j.Type.Final))
	fmt.Fprintf(w, "\\RightLabel{\\scriptsize\\textsc{%s}}\n\\%sInfC{$%s$}\n", j.Rule, inferences[premises], judged)
}
