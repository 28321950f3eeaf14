package marking

import (
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file reads answers from a table, as a spreadsheet saves it or a person types it.

// The columns that a table needs, in any order and among any others.
var columns = []string{"student", "id", "answer"}

const (
	separators    = ",;\t|"
	maxTitleLines = 100
)

// A header is the row that names the columns. It also settles the separator.
type header struct {
	cells     []cell
	names     []string
	separator byte
	next      int // the offset of the row below
}

// columnName reads a heading such as " Answer:" as "answer".
func columnName(heading cell) string {
	return strings.ToLower(strings.TrimFunc(heading.text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }))
}

func columnNames(row []cell) (names []string) {
	for _, heading := range row {
		names = append(names, columnName(heading))
	}
	return names
}

func (h header) missing() []string {
	return slices.DeleteFunc(slices.Clone(columns), func(name string) bool { return slices.Contains(h.names, name) })
}

// findHeader returns the first row that names the most of the columns, under any
// separator. What stands above it is a title.
func findHeader(file *source.File) (best header) {
	offset, tried := 0, 0
	for line := range strings.Lines(file.Text) {
		for _, separator := range []byte(separators) {
			row, next := readRow(file, offset, separator)
			if h := (header{row, columnNames(row), separator, next}); len(h.missing()) < len(best.missing()) {
				best = h
			}
		}
		if offset += len(line); strings.Trim(line, separators+" \n") != "" {
			tried++
		}
		if len(best.missing()) == 0 || tried > maxTitleLines {
			break
		}
	}
	return best
}

// check returns an error unless the header names each column once.
func (h header) check(file *source.File) *diag.Diagnostic {
	const needs = "the header must name the columns `student`, `id` and `answer`"
	if h.cells == nil {
		return diag.Errorf(file.Line(trimmed(file.Whole()).Start), "this table has no header").Note(needs)
	}
	if missing := h.missing(); len(missing) > 0 {
		return diag.Errorf(rowSpan(h.cells), "there is no column `%s`", strings.Join(missing, "` or `")).Note(needs)
	}
	for i, name := range h.names {
		if slices.Contains(columns, name) && slices.Index(h.names, name) < i {
			return diag.Errorf(h.cells[i].at, "two columns are called `%s`", name)
		}
	}
	return nil
}

// cell returns what a row has in a column. A short row has nothing in its last ones.
func (h header) cell(row []cell, column string) cell {
	if i := slices.Index(h.names, column); i < len(row) {
		return row[i]
	}
	return cell{at: rowSpan(row)}
}

func rowSpan(row []cell) source.Span { return row[0].at.To(row[len(row)-1].at) }

func (c *Class) readTable(file *source.File) {
	h := findHeader(file)
	if problem := h.check(file); problem != nil {
		c.report(problem)
		return
	}
	for offset := h.next; offset < len(file.Text); {
		var row []cell
		row, offset = readRow(file, offset, h.separator)
		for len(row) > 0 && trim(row[len(row)-1].text) == "" {
			row = row[:len(row)-1]
		}
		if len(row) > 0 {
			c.readAnswer(h, row)
		}
	}
}

func (c *Class) readAnswer(h header, row []cell) {
	student, id, written := h.cell(row, "student"), h.cell(row, "id"), h.cell(row, "answer")
	switch {
	case columnName(student) == "student" && columnName(id) == "id":
		return // the header again, where two files were joined
	case trim(id.text) == "" && trim(written.text) == "":
		c.report(diag.Warnf(rowSpan(row), "this row has no id and no answer, so it is left out"))
		return
	}
	a := &answer{student: trim(student.text), id: trim(id.text), text: h.asTyped(written), at: id.at}
	switch last := len(h.cells) - 1; {
	case len(row) <= len(h.cells):
	case h.names[last] == "answer" && !written.isQuoted():
		// Someone typed `ann,3,(1, 2)`. A spreadsheet would have made the header as wide.
		at := rowSpan(row[last:])
		a.text = at.Source()
		c.report(diag.Warnf(at, "a row has more cells than the header, so the rest of it is read as the answer"))
	default:
		problem := diag.Errorf(rowSpan(row), "a row has more cells than the header")
		c.refuse(a, problem.Hint("put a cell that holds %s in double quotes", quoted(string(h.separator))))
		return
	}
	if a.student == "" {
		c.report(diag.Errorf(rowSpan(row), "a row names no student"))
	}
	c.add(a)
}

// asTyped returns an answer as it was before it went through a spreadsheet.
func (h header) asTyped(answer cell) string {
	text := answer.text
	if !answer.isQuoted() {
		text = trim(text)
	}
	// Spreadsheets take `true` for a truth value of their own, and save it in capitals.
	if text == "TRUE" || text == "FALSE" {
		return strings.ToLower(text)
	}
	// Some put no quotes around cells between tabs. So in "ab", where nothing calls for
	// quotes, they are the student's, unless this file has them around every text.
	needless := text != "" && text == trim(text) && !strings.ContainsAny(text, separators+"\n\"")
	if h.separator == '\t' && answer.isQuoted() && needless && !slices.ContainsFunc(h.cells, cell.isQuoted) {
		return answer.at.Source()
	}
	return text
}
