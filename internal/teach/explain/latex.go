package explain

import (
	"fmt"
	"strings"
	"unicode"

	"poly/internal/text"
	"poly/internal/tree/trace"
)

// inferences names the commands of bussproofs by their number of premises.
var inferences = []string{1: "Unary", "Binary", "Trinary", "Quaternary", "Quinary"}

// texEscapes keeps program text as text, in a typewriter font.
var texEscapes = strings.NewReplacer(
	`\`, `\symbol{92}`, `{`, `\symbol{123}`, `}`, `\symbol{125}`, `_`, `\symbol{95}`, `^`, `\symbol{94}`, `~`, `\symbol{126}`,
	`#`, `\#`, `$`, `\$`, `%`, `\%`, `&`, `\&`, "`", "{`}", "…", `\ldots{}`, "λ", `$\lambda$`, "→", `$\to$`,
	"≤", `$\le$`, "≥", `$\ge$`, "≠", `$\ne$`, "×", `$\times$`, "−", "-", "⇒", `$\Rightarrow$`,
)

// typewriter sets program text. A character that would stop pdflatex is
// written as its code point.
func typewriter(s string) string {
	var out strings.Builder
	for _, r := range texEscapes.Replace(text.Visible(s)) {
		if inTeXFonts(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "<U+%04X>", r)
		}
	}
	return `\texttt{` + out.String() + `}`
}

// inTeXFonts reports whether LaTeX can set r without a further package.
func inTeXFonts(r rune) bool {
	return r <= unicode.MaxASCII || 'À' <= r && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r)
}

type proofWriter struct {
	strings.Builder
	contexts
}

// LaTeX returns the typing derivation for the package bussproofs.
func LaTeX(t *trace.Trace) string {
	w := &proofWriter{contexts: contexts{longest: 24}}
	w.WriteString("% needs \\usepackage{bussproofs}\n")
	for _, root := range derivations(t) {
		w.WriteString("\\begin{prooftree}\n")
		w.proof(root)
		w.WriteString("\\end{prooftree}\n")
	}
	for i := range w.named {
		fmt.Fprintf(w, "\\[ \\Gamma_{%d} = %s \\]\n", i+1, texContext(w.definition(i)))
	}
	return w.String()
}

func texContext(name int, rest []string) string {
	entries := make([]string, len(rest))
	for i, entry := range rest {
		entries[i] = typewriter(entry)
	}
	return joinContext(name, entries, `\Gamma_{%d}`)
}

func (w *proofWriter) proof(j *judgement) {
	waiting := 0
	for i, premise := range j.premises {
		w.proof(premise)
		if waiting++; waiting == len(inferences)-1 && i < len(j.premises)-1 { // no rule takes more
			w.WriteString("\\noLine\\QuinaryInfC{$\\cdots$}\n")
			waiting = 1
		}
	}
	if waiting == 0 {
		w.WriteString("\\AxiomC{}\n")
	}
	judged := strings.TrimSpace(texContext(w.split(j.context)) + ` \vdash ` + typewriter(text.Excerpt(j.term, 50)) + " : " + typewriter(j.typ))
	fmt.Fprintf(w, "\\RightLabel{\\scriptsize %s}\n\\%sInfC{$%s$}\n", j.rule, inferences[max(waiting, 1)], judged)
}
