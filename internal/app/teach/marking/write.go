package marking

import (
	"encoding/csv"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/text"
)

// This file prints marks and totals, as CSV for a spreadsheet or as JSON for a program.

// A Report is marks or totals.
type Report interface {
	CSV() string
	JSON() string
}

// CSV returns a row for each answer.
func (m *Marks) CSV() string {
	rows := [][]string{{"student", "id", "verdict", "reason"}}
	for i, a := range m.class.answers {
		rows = append(rows, []string{a.student, a.id, string(m.verdicts[i].Grade), m.verdicts[i].Reason})
	}
	return asCSV(rows)
}

// JSON returns a list with an object for each answer.
func (m *Marks) JSON() string {
	rows := []markJSON{}
	for i, a := range m.class.answers {
		rows = append(rows, markJSON{a.student, a.id, m.verdicts[i].Grade, m.verdicts[i].Reason})
	}
	return asJSON(rows)
}

type markJSON struct {
	Student string     `json:"student"`
	ID      string     `json:"id"`
	Verdict quiz.Grade `json:"verdict"`
	Reason  string     `json:"reason"`
}

// CSV returns a table of students and, after an empty line, a table of mistakes.
func (t *Totals) CSV() string {
	n := strconv.Itoa
	rows := [][]string{{"student", "right", "too general", "too specific", "wrong", "unreadable", "unanswered"}}
	for _, s := range t.Students {
		rows = append(rows, []string{s.Student, n(s.Right), n(s.TooGeneral), n(s.TooSpecific), n(s.Wrong), n(s.Unreadable), n(s.Unanswered)})
	}
	rows = append(rows, nil, []string{"id", "students", "answer", "verdict", "reason"})
	for _, q := range t.Questions {
		for _, m := range q.Mistakes {
			rows = append(rows, []string{q.ID, n(m.Students), m.Answer, string(m.Verdict), m.Reason})
		}
	}
	return asCSV(rows)
}

// JSON returns an object with a list of students and a list of questions.
func (t *Totals) JSON() string { return asJSON(t) }

func asJSON[T []markJSON | *Totals](report T) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	encoder.Encode(report) // strings and numbers cannot fail
	return out.String()
}

func asCSV(rows [][]string) string {
	for _, row := range rows {
		for i := range row {
			row[i] = asText(row[i])
		}
	}
	var out strings.Builder
	csv.NewWriter(&out).WriteAll(rows) // writing to memory cannot fail
	return out.String()
}

const (
	formulaSign = `[=+\-@＝＋－＠]`
	maxCell     = 2000 // a spreadsheet would cut a much longer one, or spill it into the next row
)

var (
	formula = regexp.MustCompile(`^\s*` + formulaSign)
	// A spreadsheet that expects semicolons starts a new cell after one, or after a line's end.
	laterFormula = regexp.MustCompile(`([;\n])("*` + formulaSign + `)`)
)

// asText keeps a spreadsheet from running a cell such as =1+1, by an apostrophe before
// it, and a terminal from obeying its control characters.
func asText(cell string) string {
	lines := strings.Split(cell, "\n")
	for i, line := range lines {
		lines[i] = text.Visible(line)
	}
	cell = laterFormula.ReplaceAllString(text.Shorten(strings.Join(lines, "\n"), maxCell), "$1 $2")
	if formula.MatchString(cell) {
		return "'" + cell
	}
	return cell
}
