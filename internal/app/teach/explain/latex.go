package explain

import (
	"fmt"
	"maps"
	"strings"

	"poly/internal/app/teach/tex"
	"poly/internal/base/tree/trace"
)

// inferences names the commands of bussproofs by their number of premises.
var inferences = []string{1: "Unary", "Binary", "Trinary", "Quaternary", "Quinary"}

// pageColumns is about how much of a derivation in text fills a line of
// LaTeX's article class, when it is set in \small.
const pageColumns = 76

var signs = map[string]string{
	"⊢ ": `\vdash `, " ⊣ ": ` \dashv `, " ∈ ": ` \in `, " ∪ ": ` \cup `, "{": `\{`, "}": `\}`, "Γ": `\Gamma`, "C": "C",
}

// newSetter returns a setter for the texts of a trace.
func newSetter(t *trace.Trace) *tex.Setter {
	math := &tex.Setter{Dialect: t.Source.Dialect(), IsVariable: func(name string) bool { return t.Variables[name] }}
	math.KeepGreek(maps.Keys(t.Variables))
	return math
}

// A proofWriter sets a derivation in the same pieces as its drawing has.
type proofWriter struct {
	strings.Builder
	*drawing
	math notation
}

// LaTeX returns the typing derivation for the package bussproofs. Like the
// drawing in text, it sets apart the subtrees that would make it too wide.
func LaTeX(t *trace.Trace) string { return typeset(t, false) }

// ConstraintsLaTeX is LaTeX for the tree that Constraints draws.
func ConstraintsLaTeX(t *trace.Trace) string { return typeset(t, true) }

func typeset(t *trace.Trace, constraints bool) string {
	w, setter := &proofWriter{drawing: newDrawing(newTree(t, constraints, pageColumns), pageColumns, len(inferences)-1)}, newSetter(t)
	w.math = notation{
		term: setter.Term, typ: setter.Type, comma: `,\ `,
		words:   func(words string) string { return `\mbox{ ` + words + ` }` },
		sign:    func(sign string) string { return signs[sign] },
		indexed: func(letter string, index int) string { return fmt.Sprintf("%s_{%d}", signs[letter], index) },
	}
	w.WriteString("% needs \\usepackage{bussproofs}\n{\\small\n")
	for _, piece := range w.pieces {
		setter.Type(piece.typ) // the first letters go to the result
		w.WriteString("\\begin{prooftree}\n")
		w.proof(piece)
		w.WriteString("\\end{prooftree}\n")
	}
	for _, definition := range w.legend(w.math) {
		fmt.Fprintf(w, "\\par\\noindent{\\raggedright $%s$\\par}\n", strings.ReplaceAll(definition, `,\ `, `,\ \allowbreak `))
	}
	return w.String() + "}\n"
}

func (w *proofWriter) proof(j *node) {
	name := func(j *node) string { return fmt.Sprintf(`\mathcal{D}_{%d}`, w.apart[j]) }
	premises := len(j.premises)
	switch {
	case j.side != nil && w.apart[j] > 0:
		fmt.Fprintf(w, "\\AxiomC{$%s$:\\quad $%s$}\n", name(j), j.side(w.math))
		return
	case j.side != nil:
		fmt.Fprintf(w, "\\AxiomC{$%s$}\n", j.side(w.math))
		return
	case premises == 0:
		premises = 1
		w.WriteString("\\AxiomC{}\n")
	case premises > w.abreast: // they are all apart
		fmt.Fprintf(w, "\\AxiomC{$%s\\quad\\cdots\\quad%s$}\n", name(j.premises[0]), name(j.premises[premises-1]))
		premises = 1
	default:
		for _, premise := range j.premises {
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
	fmt.Fprintf(w, "\\RightLabel{\\scriptsize\\textsc{%s}}\n\\%sInfC{$%s$}\n", j.rule, inferences[premises], w.judged(j, w.math))
}
