package marking

import (
	"cmp"
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// This file reads one student's answers, as the playground saves them:
//
//	{"version": 1, "student": "…", "answers": [{"id", "kind", "question", "notation", "answer"}]}

const savedVersion = "1"

func (c *Class) readSaved(file *source.File, unnamed string) {
	whole, problem := parseJSON(file)
	if problem != nil {
		c.report(problem)
		return
	}
	fields := whole.fields()
	switch version := fields["version"]; {
	case version.File != nil && plainID(version.text()) != savedVersion:
		c.report(diag.Errorf(version.Span, "this file has the version %s, and poly reads only version %s", quoted(version.text()), savedVersion))
	case !fields["answers"].isList():
		c.report(diag.Errorf(whole.Span, `this is not a file saved from the playground: it has no list of "answers"`))
	default:
		student := cmp.Or(trim(fields["student"].text()), unnamed)
		c.enrol(student)
		for _, row := range fields["answers"].parts() {
			c.readSavedAnswer(student, row)
		}
	}
}

// readSavedAnswer adds an answer, unless it is to some other question than the sheet's.
// Every sheet has a question 1, so the id alone would not show that.
func (c *Class) readSavedAnswer(student string, row value) {
	fields := row.fields()
	a := &answer{
		student: student, id: trim(fields["id"].text()), text: fields["answer"].text(),
		notation: fields["notation"].text(), at: cmp.Or(fields["id"], row).Span,
	}
	q, question := c.sheet.find(a.id), fields["question"]
	if q == nil || strings.EqualFold(cmp.Or(trim(fields["kind"].text()), q.Kind), q.Kind) && sameWords(question.text(), q.Text) {
		c.add(a)
		return
	}
	problem := diag.Errorf(cmp.Or(question, row).Span, "the saved question %s is not the one on the sheet", quoted(q.ID))
	c.refuse(a, problem.Also(q.at, "the sheet has this, of the kind `%s`", q.Kind))
}

func sameWords(a, b string) bool { return slices.Equal(strings.Fields(a), strings.Fields(b)) }
