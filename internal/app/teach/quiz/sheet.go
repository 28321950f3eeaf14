package quiz

import (
	"encoding/json"
	"fmt"
	"strings"

	"poly/internal/app/teach/tex"
	"poly/internal/base/text"
)

// This file prints a sheet: its questions, its key, or both.

const task = "Give the most general type of each term, or say that it has none."

// A Half is the part of a sheet that is printed.
type Half int

// The halves.
const (
	Both Half = iota
	NoKey
	KeyOnly
)

// Paper returns a sheet that has no kinds, to be printed.
func (s *Sheet) Paper() *Paper {
	p := &Paper{Title: fmt.Sprintf("Type inference: level %d, seed %d", s.Level, s.Seed), Dialect: s.Dialect}
	for i, e := range s.Exercises {
		row := Row{fmt.Sprint(i + 1), typeKind.Name, e.Term, "none"}
		if e.Type != nil {
			row.Answer = *e.Type
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// heading returns what to say before the i-th question, if it starts a run of one kind.
func (p *Paper) heading(i int) string {
	if i > 0 && p.Rows[i-1].Kind == p.Rows[i].Kind {
		return ""
	}
	kind := KindNamed(p.Rows[i].Kind)
	if kind == typeKind {
		return task
	}
	return kind.Task + "\nAn answer is written: " + kind.Form
}

// Text returns the sheet as plain text.
func (p *Paper) Text(half Half) string {
	var questions, key strings.Builder
	width := 0
	for _, row := range p.Rows {
		width = max(width, text.Width(row.ID)+2)
	}
	item := func(id, body string) string {
		var lines []string
		for line := range strings.SplitSeq(body, "\n") {
			lines = append(lines, text.Visible(line))
		}
		return fmt.Sprintf("%*s. %s\n", width, text.Visible(id), strings.Join(lines, "\n"+strings.Repeat(" ", width+2)))
	}
	for i, row := range p.Rows {
		if heading := p.heading(i); heading != "" {
			questions.WriteString(strings.Repeat("\n", min(i, 1)) + heading + "\n\n")
		}
		questions.WriteString(item(row.ID, row.Question))
		key.WriteString(item(row.ID, row.Answer))
	}
	printed := text.Visible(p.Title) + "\n"
	if half != KeyOnly {
		printed += questions.String()
	}
	if half != NoKey {
		printed += "\nAnswers\n\n" + key.String()
	}
	return printed
}

// LaTeX returns the sheet as a whole document, with the key on a page of its own.
func (p *Paper) LaTeX(half Half) string {
	var questions, key strings.Builder
	for i, row := range p.Rows {
		item := `\item `
		if row.ID != fmt.Sprint(i+1) {
			item = `\item[{` + tex.Prose(row.ID) + `.}]\stepcounter{enumi} `
		}
		if heading := p.heading(i); heading != "" {
			questions.WriteString(strings.Repeat("\\end{enumerate}\n", min(i, 1)) + strings.Join(proseLines(heading), "\\par\n") + "\n")
			questions.WriteString(`\begin{enumerate}\setlength{\itemsep}{2.5em}`)
			if i > 0 {
				fmt.Fprintf(&questions, `\setcounter{enumi}{%d}`, i)
			}
			questions.WriteString("\n")
		}
		question, answer := p.typeset(row)
		questions.WriteString(item + question + "\n")
		key.WriteString(item + answer + "\n")
	}
	printed := `\documentclass{article}
\addtolength{\textwidth}{3cm}\addtolength{\hoffset}{-1.5cm}
\begin{document}
\raggedright
\section*{` + tex.Prose(p.Title) + "}\n"
	if half != KeyOnly {
		printed += questions.String() + "\\end{enumerate}\n"
	}
	if half == Both {
		printed += "\\newpage\n"
	}
	if half != NoKey {
		printed += "\\section*{Answers}\n\\begin{enumerate}\n" + key.String() + "\\end{enumerate}\n"
	}
	return printed + "\\end{document}\n"
}

func proseLines(sentences string) (lines []string) {
	for line := range strings.SplitSeq(sentences, "\n") {
		lines = append(lines, tex.Prose(line))
	}
	return lines
}

// typeset sets a closed term and its type as mathematics, with Greek letters for the type
// variables. Everything else is set as it would be typed, because there an answer must
// use the question's own names, and a derivation its indentation.
func (p *Paper) typeset(row Row) (question, answer string) {
	math := tex.Setter{Dialect: p.Dialect, IsVariable: func(name string) bool {
		short := len([]rune(strings.Trim(name, "_0123456789'"))) == 1 && name == strings.ToLower(name)
		return name[0] == '\'' || p.Dialect.Quote == "" && short && strings.ToUpper(name) != name
	}}
	written := plain(row.Question)
	switch simple := !strings.Contains(written, "|-") && !strings.Contains(written, "\n"); {
	case simple && row.Kind == typeKind.Name && row.Answer == "none":
		return "$" + math.Term(written) + "$", "It has no type."
	case simple && row.Kind == typeKind.Name:
		return "$" + math.Term(written) + "$", "$" + math.Type(row.Answer) + "$"
	case simple && row.Kind == termKind.Name && row.Answer == "none":
		return "$" + math.Type(written) + "$", "No term has this type."
	case simple && row.Kind == termKind.Name:
		return "$" + math.Type(written) + "$", "$" + math.Term(row.Answer) + "$"
	}
	return tex.Code(written), tex.Code(row.Answer)
}

// JSON returns the rows as a list.
func (p *Paper) JSON(half Half) (string, error) {
	rows := make([]Row, len(p.Rows))
	for i, row := range p.Rows {
		if half == NoKey {
			row.Answer = ""
		} else if half == KeyOnly {
			row.Question = ""
		}
		rows[i] = row
	}
	return asJSON(rows)
}

// JSON returns the exercises as a list of {"term", "type"}, with null for no type.
func (s *Sheet) JSON(half Half) (string, error) {
	if half == Both {
		return asJSON(s.Exercises)
	}
	var rows []map[string]*string
	for _, e := range s.Exercises {
		rows = append(rows, map[Half]map[string]*string{NoKey: {"term": &e.Term}, KeyOnly: {"type": e.Type}}[half])
	}
	return asJSON(rows)
}

func asJSON[R Exercise | Row | map[string]*string](rows []R) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(rows)
	return out.String(), err
}
