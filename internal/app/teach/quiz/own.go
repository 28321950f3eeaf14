package quiz

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file makes a sheet of a lecturer's own questions. They are in a text file:
//
//	# Week 3
//	type: \f x -> f (f x)
//	unify: a -> b ~ b -> c
//	value: let x = 1 in
//	  x + 1
//
// or in the JSON of a sheet, whose answers are worked out afresh.

// An ownQuestion is one that has been found in a file, but not read yet.
type ownQuestion struct {
	id, kind string
	at       source.Span
}

// PaperFrom returns the sheet of the questions in a file. One that names no kind has
// the usual kind, unless that is nil.
func (x *Examiner) PaperFrom(ctx context.Context, file *source.File, usual *Kind) (paper *Paper, err error) {
	var found []ownQuestion
	if startsJSON.MatchString(file.Text) {
		found, err = questionsInJSON(file)
	} else {
		found = questionsInText(file)
	}
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0:
		return nil, fmt.Errorf("%s has no questions", file.Name)
	case len(found) > MaxCount:
		return nil, diag.Errorf(found[MaxCount].at, "a sheet has at most %d questions", MaxCount)
	}
	paper, ids := &Paper{Title: "Exercises", Dialect: x.Dialect}, map[string]bool{}
	for i, q := range found {
		kind := usual
		if q.kind != "" {
			kind, err = FindKind(q.kind, q.at)
		} else if kind == nil {
			err = diag.Errorf(q.at, "this question must say which kind it is of").Hint("start it with, for example, `type:`")
		}
		if err != nil {
			return nil, err
		}
		row, err := x.row(ctx, kind, q.at)
		if err != nil {
			return nil, err
		}
		if row.ID = cmp.Or(q.id, fmt.Sprint(i+1)); ids[row.ID] {
			return nil, diag.Errorf(q.at, "another question has the id `%s` too", text.Excerpt(row.ID, 30))
		}
		ids[row.ID], paper.Rows = true, append(paper.Rows, row)
	}
	return paper, nil
}

var (
	startsJSON = regexp.MustCompile(`^\s*\[\s*\{\s*"`)
	kindLabel  = regexp.MustCompile(`^([A-Za-z]+):(\s+|$)`)
)

// questionsInText takes a line that is not indented as the start of a question.
func questionsInText(file *source.File) (found []ownQuestion) {
	start, open := 0, false
	for line := range strings.Lines(file.Text) {
		written := strings.TrimRight(line, " \t\r\n")
		trimmed := strings.TrimLeft(written, " \t")
		at := file.Span(start+len(written)-len(trimmed), start+len(written))
		switch label := kindLabel.FindStringSubmatch(trimmed); {
		case trimmed == "" || written[0] == '#':
			open = false
		case open && trimmed != written && found[len(found)-1].at.Source() == "":
			found[len(found)-1].at = at
		case open && trimmed != written:
			found[len(found)-1].at.End = at.End
		case label != nil && (KindNamed(strings.ToLower(label[1])) != nil || !strings.Contains(plain(trimmed), "|-")): // but `x: Int |- x` has a context
			at.Start += int32(len(label[0]))
			found, open = append(found, ownQuestion{kind: label[1], at: at}), true
		default:
			found, open = append(found, ownQuestion{at: at}), true
		}
		start += len(line)
	}
	return found
}

func questionsInJSON(file *source.File) (found []ownQuestion, err error) {
	var rows []struct {
		ID                   json.RawMessage // a string or a number
		Kind, Question, Term string
	}
	if err := json.Unmarshal([]byte(file.Text), &rows); err != nil {
		if bad, ok := err.(*json.SyntaxError); ok {
			return nil, diag.Errorf(file.Span(max(0, int(bad.Offset)-1), int(bad.Offset)), "this is not JSON: %v", err)
		}
		return nil, fmt.Errorf(`%s must be a list of {"id", "kind", "question"}, which are strings`, file.Name)
	}
	for i, row := range rows {
		var id string
		if json.Unmarshal(row.ID, &id) != nil {
			id = string(row.ID)
		}
		name := fmt.Sprintf("%s, question %d", file.Name, i+1)
		question := &source.File{Name: name, Text: cmp.Or(row.Question, row.Term), Dialect: file.Dialect}
		if question.Text == "" {
			return nil, fmt.Errorf(`%s has no "question"`, name)
		}
		found = append(found, ownQuestion{id, row.Kind, question.Whole()})
	}
	return found, nil
}
