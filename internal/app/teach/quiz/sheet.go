package quiz

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"

	"poly/internal/app/teach/tex"
)

// This file prints a sheet, with its answer key.

const task = "Give the most general type of each term, or say that it has none."

func (s *Sheet) title() string {
	return fmt.Sprintf("Type inference: level %d, seed %d", s.Level, s.Seed)
}

// Text returns the sheet as plain text.
func (s *Sheet) Text() string {
	var terms, key strings.Builder
	width := len(fmt.Sprint(len(s.Exercises))) + 2
	for i, e := range s.Exercises {
		answer := "none"
		if e.Type != nil {
			answer = *e.Type
		}
		fmt.Fprintf(&terms, "%*d. %s\n", width, i+1, e.Term)
		fmt.Fprintf(&key, "%*d. %s\n", width, i+1, answer)
	}
	return s.title() + "\n" + task + "\n\n" + terms.String() + "\nAnswers\n\n" + key.String()
}

// LaTeX returns the sheet as a whole document, with the key on a page of its own.
func (s *Sheet) LaTeX() string {
	var terms, key strings.Builder
	for _, e := range s.Exercises {
		// These types name no type of the user's, so Poly's small letters are variables.
		math := tex.Setter{Dialect: s.Dialect, IsVariable: func(name string) bool {
			return name[0] == '\'' || s.Dialect.Quote == "" && name != "forall" && unicode.IsLower(rune(name[0]))
		}}
		answer := "It has no type."
		if e.Type != nil {
			answer = "$" + math.Type(*e.Type) + "$"
		}
		fmt.Fprintf(&terms, "\\item $%s$\n", math.Term(e.Term))
		fmt.Fprintf(&key, "\\item %s\n", answer)
	}
	return `\documentclass{article}
\addtolength{\textwidth}{3cm}\addtolength{\hoffset}{-1.5cm}
\begin{document}
\raggedright
\section*{` + s.title() + `}
` + task + `
\begin{enumerate}\setlength{\itemsep}{2.5em}
` + terms.String() + `\end{enumerate}
\newpage
\section*{Answers}
\begin{enumerate}
` + key.String() + `\end{enumerate}
\end{document}
`
}

// JSON returns the exercises as a list of {"term", "type"}, with null for no type.
func (s *Sheet) JSON() (string, error) { return AsJSON(s.Exercises) }

// AsJSON returns the rows of a sheet as a list.
func AsJSON[R Exercise | Row](rows []R) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(rows)
	return out.String(), err
}
