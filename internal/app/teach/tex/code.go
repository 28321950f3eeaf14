package tex

import (
	"fmt"
	"slices"
	"strings"
)

// This file sets lines of code, for text mode.

// Code sets lines as they would be typed, with their indentation.
func Code(code string) string {
	var lines []string
	for line := range strings.SplitSeq(code, "\n") {
		rest := strings.TrimLeft(line, " \t")
		var set strings.Builder
		if indent := len(line) - len(rest); indent > 0 {
			fmt.Fprintf(&set, `\hspace*{%.1fem}`, 0.5*float64(min(indent, 40)))
		}
		set.WriteString(`\texttt{`)
		for _, r := range rest {
			set.WriteString(codeSign(r))
		}
		lines = append(lines, set.String()+"}")
	}
	return strings.Join(lines, "\\par\n")
}

func codeSign(r rune) string {
	if i := slices.Index([]rune("αβγδεζηθκμνξπφχψω"), r); i >= 0 {
		return "$" + greek[i] + "$"
	}
	if sign, ok := map[rune]string{'⊢': `\vdash`, '∀': `\forall`, 'Γ': `\Gamma`, '∅': `\emptyset`, 'σ': `\sigma`, 'τ': `\tau`}[r]; ok {
		return "$" + sign + "$"
	}
	if '₀' <= r && r <= '₉' {
		return fmt.Sprintf("$_%d$", r-'₀')
	}
	return escape(string(r))
}
