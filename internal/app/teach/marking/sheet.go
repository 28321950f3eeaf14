package marking

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file reads a sheet, as `poly exercises --json` prints it.

// A Question is a row of a sheet.
type Question struct {
	ID, Kind, Text string
	Key            string // "" if the sheet gives none
	NamesKind      bool   // otherwise Kind is "type"
	at, keyAt      source.Span
}

// A Sheet is some questions, whose ids differ.
type Sheet struct {
	Questions []*Question
	byID      map[string]*Question
	byPlainID map[string]*Question // nil where several questions would match
}

// ReadSheet reads rows of {"id", "kind", "question", "answer"}, or of {"term", "type"}.
// A row with no id is known by its position, from 1, and one with no kind asks for a type.
func ReadSheet(file *source.File) (*Sheet, *diag.Diagnostic) {
	const origin = "the sheet comes before the answers, and `poly exercises --json` makes one"
	rows, problem := parseJSON(file)
	if problem != nil {
		return nil, problem.Hint(origin)
	}
	if !rows.isList() {
		return nil, diag.Errorf(rows.Span, "a sheet is a list of questions").Hint(origin)
	}
	sheet := &Sheet{byID: map[string]*Question{}, byPlainID: map[string]*Question{}}
	for _, row := range rows.parts() {
		q, problem := readQuestion(row, len(sheet.Questions)+1)
		if problem != nil {
			return nil, problem
		}
		if earlier := sheet.byID[q.ID]; earlier != nil {
			return nil, diag.Errorf(q.at, "two questions have the id %s", quoted(q.ID)).Also(earlier.at, "this is the first")
		}
		sheet.add(q)
	}
	if sheet.Questions == nil {
		return nil, diag.Errorf(rows.Span, "this sheet has no questions")
	}
	return sheet, nil
}

func readQuestion(row value, position int) (*Question, *diag.Diagnostic) {
	fields := row.fields()
	question, key := cmp.Or(fields["question"], fields["term"]), cmp.Or(fields["answer"], fields["type"])
	q := &Question{
		ID:   cmp.Or(trim(fields["id"].text()), strconv.Itoa(position)),
		Kind: cmp.Or(strings.ToLower(trim(fields["kind"].text())), "type"),
		Text: question.text(), Key: trim(key.text()),
		NamesKind: trim(fields["kind"].text()) != "" || fields["term"].text() != "",
		at:        question.Span, keyAt: key.Span,
	}
	if fields["type"].startsWith("null") {
		q.Key = "none"
	}
	if trim(q.Text) == "" {
		return nil, diag.Errorf(row.Span, `row %d of the sheet has no "question"`, position)
	}
	return q, nil
}

func (s *Sheet) add(q *Question) {
	s.Questions, s.byID[q.ID] = append(s.Questions, q), q
	plain := plainID(q.ID)
	if _, taken := s.byPlainID[plain]; taken {
		q = nil
	}
	s.byPlainID[plain] = q
}

// find returns the question that an id stands for, or nil.
func (s *Sheet) find(id string) *Question {
	if q := s.byID[id]; q != nil {
		return q
	}
	return s.byPlainID[plainID(id)]
}

var wholeNumber = regexp.MustCompile(`^'?0*(\d+)(?:[.,]0*)?$`)

// plainID undoes what people and spreadsheets do to an id: 7 may come back as 07 or
// 7.0, and 2a as 2A.
func plainID(id string) string { return strings.ToLower(wholeNumber.ReplaceAllString(id, "$1")) }
