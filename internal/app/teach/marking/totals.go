package marking

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/text/diag"
)

// This file adds marks up, by student and by question.

// So many wrong answers are listed for a question.
const commonest = 3

// Totals count each student's last answer to each question.
type Totals struct {
	Students  []*studentTotal  `json:"students"`
	Questions []*questionTotal `json:"questions"`
}

type studentTotal struct {
	Student     string `json:"student"`
	Right       int    `json:"right"`
	TooGeneral  int    `json:"too general"`
	TooSpecific int    `json:"too specific"`
	Wrong       int    `json:"wrong"`
	Unreadable  int    `json:"unreadable"`
	Unanswered  int    `json:"unanswered"`
}

type questionTotal struct {
	ID       string     `json:"id"`
	Answered int        `json:"answered"`
	Right    int        `json:"right"`
	Mistakes []*mistake `json:"mistakes"`
	byShape  map[string]*mistake
}

// A mistake is an answer that is not right, as the first of its students wrote it.
type mistake struct {
	Students int        `json:"students"`
	Answer   string     `json:"answer"`
	Verdict  quiz.Grade `json:"verdict"`
	Reason   string     `json:"reason"`
}

// Totals adds the marks up. It warns of each student who has answered a question twice,
// since that may be two students with one name.
func (m *Marks) Totals() (*Totals, []*diag.Diagnostic) {
	totals := &Totals{Students: []*studentTotal{}}
	students, questions := map[string]*studentTotal{}, map[*Question]*questionTotal{}
	for _, name := range m.class.students {
		students[name] = &studentTotal{Student: name, Unanswered: len(m.class.sheet.Questions)}
		totals.Students = append(totals.Students, students[name])
	}
	for _, q := range m.class.sheet.Questions {
		questions[q] = &questionTotal{ID: q.ID, Mistakes: []*mistake{}, byShape: map[string]*mistake{}}
		totals.Questions = append(totals.Questions, questions[q])
	}
	replaced, warnings := m.class.replaced()
	for i, a := range m.class.answers {
		if a.isAttempt() && !replaced[a] {
			students[a.student].count(m.verdicts[i].Grade)
			questions[a.question].count(a, m.verdicts[i])
		}
	}
	for _, q := range totals.Questions {
		slices.SortStableFunc(q.Mistakes, func(a, b *mistake) int { return cmp.Compare(b.Students, a.Students) })
		q.Mistakes = q.Mistakes[:min(len(q.Mistakes), commonest)]
	}
	return totals, warnings
}

// isAttempt reports whether an answer was judged, and is not blank.
func (a *answer) isAttempt() bool { return a.question != nil && trim(a.text) != "" }

// replaced returns the answers after which the same student answered the same question.
func (c *Class) replaced() (replaced map[*answer]bool, warnings []*diag.Diagnostic) {
	const mostWarnings = 10
	type slot struct{ student, id string }
	replaced = map[*answer]bool{}
	latest, warned := map[slot]*answer{}, map[string]bool{}
	for _, a := range c.answers {
		if !a.isAttempt() {
			continue
		}
		earlier := latest[slot{a.student, a.id}]
		if latest[slot{a.student, a.id}] = a; earlier == nil {
			continue
		}
		if replaced[earlier] = true; !warned[a.student] && len(warnings) < mostWarnings {
			warning := diag.Warnf(a.at, "%s answers question %s again, and only the last answer counts", quoted(a.student), quoted(a.id))
			warnings = append(warnings, warning.Also(earlier.at, "the earlier answer"))
		}
		warned[a.student] = true
	}
	if len(warned) > len(warnings) {
		warnings[len(warnings)-1].Note("in all, %d students answer some question more than once", len(warned))
	}
	return replaced, warnings
}

func (t *studentTotal) count(grade quiz.Grade) {
	t.Unanswered--
	switch grade {
	case quiz.Right:
		t.Right++
	case quiz.TooGeneral:
		t.TooGeneral++
	case quiz.TooSpecific:
		t.TooSpecific++
	case quiz.Wrong:
		t.Wrong++
	default:
		t.Unreadable++
	}
}

func (t *questionTotal) count(a *answer, verdict quiz.Verdict) {
	if t.Answered++; verdict.Grade == quiz.Right {
		t.Right++
		return
	}
	key := string(verdict.Grade) + ":" + shape(a)
	if t.byShape[key] == nil {
		t.byShape[key] = &mistake{Answer: trim(a.text), Verdict: verdict.Grade, Reason: verdict.Reason}
		t.Mistakes = append(t.Mistakes, t.byShape[key])
	}
	t.byShape[key].Students++
}

var (
	token        = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[\pL\d_']+|\S`)
	typeVariable = regexp.MustCompile(`^(?:'\pL[\pL\d_']*|\p{Ll}[\d']*)$`)
)

// shape returns the same text for answers that differ only in spacing or, if they are
// types, in the names of their variables: `a->b` and `'x -> 'y` are one mistake.
func shape(a *answer) string {
	tokens := token.FindAllString(strings.ReplaceAll(a.text, "→", "->"), -1)
	numbers := map[string]int{}
	for i, name := range tokens {
		if a.question.Kind == "type" && typeVariable.MatchString(name) {
			name = strings.TrimPrefix(name, "'")
			numbers[name] = cmp.Or(numbers[name], len(numbers)+1)
			tokens[i] = fmt.Sprint("'", numbers[name])
		}
	}
	return strings.Join(tokens, " ")
}
