package explain

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/teach/tex"
	"poly/internal/tree/trace"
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
	w := &proofWriter{drawing: newDrawing(t, pageColumns)}
	w.math = tex.Setter{OCaml: t.Source.InOCaml(), IsVariable: func(name string) bool { return t.Variables[name] }}
	w.WriteString("% needs \\usepackage{bussproofs}\n{\\small\n")
	for _, root := range t.Roots {
		w.math.Type(root.Type.Final) // the first letters go to the result
		w.tree(root, "")
	}
	for i, j := range w.cut {
		w.tree(j, fmt.Sprintf("\\LeftLabel{$\\mathcal{D}_{%d}$:}\n", i+1))
	}
	for i := range w.named {
		base, rest := w.definition(i)
		context := strings.ReplaceAll(w.context(base, rest), `,\ `, `,\ \allowbreak `)
		fmt.Fprintf(w, "\\par\\noindent{\\raggedright $\\Gamma_{%d} = %s$\\par}\n", i+1, context)
	}
	return w.String() + "}\n"
}

func (w *proofWriter) tree(j *trace.Judgement, label string) {
	w.WriteString("\\begin{prooftree}\n")
	w.proof(j, label)
	w.WriteString("\\end{prooftree}\n")
}

func (w *proofWriter) context(name int, rest []*trace.Assumption) string {
	entries := assumed(rest, func(a *trace.Assumption) string { return w.math.Term(a.Name) + " : " + w.math.Type(a.Scheme.Final) })
	if name > 0 {
		entries = slices.Insert(entries, 0, fmt.Sprintf(`\Gamma_{%d}`, name))
	}
	return strings.Join(entries, `,\ `)
}

func (w *proofWriter) proof(j *trace.Judgement, label string) {
	waiting := 0
	for i, premise := range j.Premises {
		if n := slices.Index(w.cut, premise); n >= 0 {
			fmt.Fprintf(w, "\\AxiomC{$\\mathcal{D}_{%d}$}\n", n+1)
		} else {
			w.proof(premise, "")
		}
		if waiting++; waiting == len(inferences)-1 && i < len(j.Premises)-1 { // no rule takes more
			w.WriteString("\\noLine\\QuinaryInfC{$\\cdots$}\n")
			waiting = 1
		}
	}
	if waiting == 0 {
		w.WriteString("\\AxiomC{}\n")
	}
	_, term := w.abridged(j)
	judged := strings.TrimSpace(w.context(w.split(j.Context)) + ` \vdash ` + w.math.Term(term) + " : " + w.math.Type(j.Type.Final))
	fmt.Fprintf(w, "%s\\RightLabel{\\scriptsize\\textsc{%s}}\n\\%sInfC{$%s$}\n", label, j.Rule, inferences[max(waiting, 1)], judged)
}
