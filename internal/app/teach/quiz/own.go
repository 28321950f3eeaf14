package quiz

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"strings"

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

// An OwnQuestion is one that has been found in a file, but not read yet.
type OwnQuestion struct {
	ID, Kind string // either may be ""
	At       source.Span
}

// PaperFrom returns the sheet of the questions found in a file. One that names no kind has
// the usual kind, unless that is nil.
func (x *Examiner) PaperFrom(ctx context.Context, file *source.File, found []OwnQuestion, usual *Kind) (paper *Paper, err error) {
	switch {
	case len(found) == 0:
		return nil, fmt.Errorf("%s has no questions", file.Name)
	case len(found) > MaxCount:
		return nil, diag.Errorf(found[MaxCount].At, "a sheet has at most %d questions", MaxCount)
	}
	paper = &Paper{Title: "Exercises", Dialect: x.Dialect}
	for i, q := range found {
		kind := usual
		if q.Kind != "" {
			kind, err = FindKind(q.Kind, q.At)
		} else if kind == nil {
			err = diag.Errorf(q.At, "this question must say which kind it is of").Hint("start it with, for example, `type:`")
		}
		if err != nil {
			return nil, err
		}
		row, err := x.row(ctx, kind, q.At)
		if err != nil {
			return nil, err
		}
		row.ID = cmp.Or(q.ID, fmt.Sprint(i+1))
		paper.Rows = append(paper.Rows, row)
	}
	return paper, nil
}

var kindLabel = regexp.MustCompile(`^([A-Za-z]+):(\s+|$)`)

// QuestionsInText takes a line that is not indented as the start of a question.
func QuestionsInText(file *source.File) (found []OwnQuestion) {
	start, open := 0, false
	for line := range strings.Lines(file.Text) {
		written := strings.TrimRight(line, " \t\r\n")
		trimmed := strings.TrimLeft(written, " \t")
		at := file.Span(start+len(written)-len(trimmed), start+len(written))
		switch label := kindLabel.FindStringSubmatch(trimmed); {
		case trimmed == "" || written[0] == '#':
			open = false
		case open && trimmed != written && found[len(found)-1].At.Source() == "":
			found[len(found)-1].At = at
		case open && trimmed != written:
			found[len(found)-1].At.End = at.End
		case label != nil && (KindNamed(strings.ToLower(label[1])) != nil || !strings.Contains(plain(trimmed), "|-")): // but `x: Int |- x` has a context
			at.Start += int32(len(label[0]))
			found, open = append(found, OwnQuestion{Kind: label[1], At: at}), true
		default:
			found, open = append(found, OwnQuestion{At: at}), true
		}
		start += len(line)
	}
	return found
}
