// Package marking marks a class's answers to a sheet of exercises:
//
//	sheet ─ReadSheet→ questions ─Pose→ a judge for each
//	tables and saved files ─Class.Read→ answers ─Class.Mark→ marks ─→ CSV or JSON
//
// It judges nothing itself: its caller supplies the judge that `:answer` has. Every
// answer gets one mark, in the order of reading, even if it could not be judged.
package marking

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// A Judge grades answers to one question, each as if it were the only one.
type Judge func(ctx context.Context, answer string) quiz.Verdict

// Judges has a judge for each question of a sheet.
type Judges map[*Question]Judge

// Pose gets the judges, and tries each on its question's key. A key that is not right
// is an error, since the sheet was then made under other rules than the class would be
// marked by.
func (s *Sheet) Pose(ctx context.Context, pose func(context.Context, *Question) (Judge, error)) (Judges, []*diag.Diagnostic) {
	judges := Judges{}
	var problems []*diag.Diagnostic
	for _, q := range s.Questions {
		judge, err := pose(ctx, q)
		if judges[q] = judge; err != nil {
			problem := diag.Errorf(q.at, "question %s cannot be asked: %v", quoted(q.ID), err)
			if cause, ok := errors.AsType[*diag.Diagnostic](err); ok {
				problem.Notes, problem.Hints = cause.Notes, cause.Hints
			}
			problems = append(problems, problem)
		} else if q.Key == "" {
			continue
		} else if verdict := judge(ctx, q.Key); verdict.Grade != quiz.Right {
			problems = append(problems, diag.Errorf(q.keyAt, "the key to question %s is not right", quoted(q.ID)).Note("%s: %s", verdict.Grade, verdict.Reason))
		}
	}
	return judges, problems
}

// An answer is what one student wrote for one question.
type answer struct {
	student, id, text string
	notation          string // that the playground was set to, or ""
	at                source.Span
	question          *Question // nil if it cannot be judged
	refusal           string    // the reason for that
}

// A Class collects the answers to a sheet.
type Class struct {
	sheet    *Sheet
	answers  []*answer
	students []string // in the order in which they first appear
	enrolled map[string]bool
	problems []*diag.Diagnostic       // of the file that is being read
	repeats  map[string][]source.Span // by a problem's message, its places after the first
}

// NewClass returns a class that has handed in nothing yet.
func NewClass(sheet *Sheet) *Class { return &Class{sheet: sheet, enrolled: map[string]bool{}} }

// Read adds the answers in a table, or in a file saved from the playground. If that
// names no student, they are those of the student called unnamed.
func (c *Class) Read(file *source.File, unnamed string) []*diag.Diagnostic {
	c.problems, c.repeats = nil, map[string][]source.Span{}
	switch content := trim(file.Text); {
	case content == "":
		c.report(diag.Errorf(source.Span{}, "%s is empty", file.Name))
	case content[0] == '{', strings.EqualFold(filepath.Ext(file.Name), ".json"), content[0] == '[' && json.Valid([]byte(content)):
		c.readSaved(file, unnamed)
	default:
		c.readTable(file)
	}
	for _, problem := range c.problems {
		if others := c.repeats[problem.Message]; len(others) > 0 {
			problem.Note("the same goes for %s", lines(others))
		}
	}
	return c.problems
}

// report notes a problem. One that a whole class shares is shown only once.
func (c *Class) report(problem *diag.Diagnostic) {
	if others, seen := c.repeats[problem.Message]; seen {
		c.repeats[problem.Message] = append(others, problem.Span)
		return
	}
	c.problems, c.repeats[problem.Message] = append(c.problems, problem), nil
}

// lines names the lines of some places, as in "lines 4, 9".
func lines(places []source.Span) string {
	const most = 10
	var numbers []string
	for _, at := range places[:min(len(places), most)] {
		line, _ := at.File.Position(at.Start)
		numbers = append(numbers, fmt.Sprint(line))
	}
	switch list := strings.Join(numbers, ", "); {
	case len(places) == 1:
		return "line " + list
	case len(places) > most:
		return fmt.Sprintf("lines %s and %d more", list, len(places)-most)
	default:
		return "lines " + list
	}
}

func (c *Class) enrol(student string) {
	if !c.enrolled[student] {
		c.students, c.enrolled[student] = append(c.students, student), true
	}
}

// add takes an answer to be judged, if the sheet has its question.
func (c *Class) add(a *answer) {
	switch a.question = c.sheet.find(a.id); {
	case a.id == "":
		c.refuse(a, diag.Errorf(a.at, "an answer has no id"))
	case a.question == nil:
		c.refuse(a, diag.Errorf(a.at, "the sheet has no question with the id %s", quoted(a.id)))
	default:
		a.id = a.question.ID
		c.enrol(a.student)
		c.answers = append(c.answers, a)
	}
}

// refuse takes an answer that cannot be judged. It still has a row among the marks, so
// that those line up with the answers.
func (c *Class) refuse(a *answer, problem *diag.Diagnostic) {
	c.report(problem)
	a.question, a.refusal = nil, "not marked: "+problem.Message
	c.enrol(a.student)
	c.answers = append(c.answers, a)
}

// Marks are the verdicts on a class's answers.
type Marks struct {
	class    *Class
	verdicts []quiz.Verdict // one for each answer
}

// Mark judges every answer, and tells progress of each. Answers that are the same
// text are judged once. The notation is the name of the one that the judges use. Mark
// fails only if ctx ends.
func (c *Class) Mark(ctx context.Context, judges Judges, notation string, progress func(done, total int)) (*Marks, error) {
	type attempt struct {
		question *Question
		text     string
	}
	marks, judged := &Marks{class: c}, map[attempt]quiz.Verdict{}
	for i, a := range c.answers {
		progress(i, len(c.answers))
		verdict, known := judged[attempt{a.question, a.text}]
		switch {
		case a.question == nil:
			verdict = quiz.Verdict{Grade: quiz.Unreadable, Reason: a.refusal}
		case !known:
			verdict = judges[a.question](ctx, a.text)
			judged[attempt{a.question, a.text}] = verdict
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		// The notations differ in a few rules, so the playground may have said otherwise.
		if verdict.Grade != quiz.Right && cmp.Or(a.notation, notation) != notation {
			verdict.Reason += fmt.Sprintf(" (saved in the notation %s, and marked in `%s`)", quoted(a.notation), notation)
		}
		marks.verdicts = append(marks.verdicts, verdict)
	}
	return marks, nil
}

// isBlank also holds of the invisible characters that come with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

func trim(s string) string { return strings.TrimFunc(s, isBlank) }

func quoted(s string) string { return "`" + text.Shorten(s, 40) + "`" }
