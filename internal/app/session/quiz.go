package session

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"poly/internal/app/teach/quiz"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
	"poly/internal/base/tree/ast"
)

// This file has :quiz, and the commands that work on its question.

// A question is the quiz, and how far the student has come with it.
type question struct {
	*Posed
	text  source.Span
	name  string   // whose definition it is, or ""
	item  ast.Item // that definition, or the term; nil unless it asks for the type of a closed one
	level int      // of the last question that poly generated

	attempt string   // the last answer that could be read
	hints   []string // for that attempt
	hinted  int      // how many of them have been given
}

// number returns the value of a flag that takes a number in some range.
func (r *request) number(flag string, otherwise, least, most uint64) (uint64, error) {
	if !r.has(flag) {
		return otherwise, nil
	}
	n, err := strconv.ParseUint(r.flags[flag], 10, 64)
	if err != nil || n < least || n > most {
		return 0, diag.Errorf(r.name, "--%s takes a number from %d to %d, not `%s`", flag, least, most, text.Excerpt(r.flags[flag], 30))
	}
	return n, nil
}

// quizCommand poses a question. With none given, it makes up one more of the last
// kind and level, unless the flags choose others.
func (s *Session) quizCommand(ctx context.Context, r *request) error {
	lastLevel, lastKind := 1, "type"
	if s.quiz != nil {
		if lastLevel = s.quiz.level; r.Source() == "" {
			lastKind = s.quiz.Kind.Name
		}
	}
	level, badLevel := r.number("level", uint64(lastLevel), 1, quiz.Levels)
	kind, badKind := quiz.FindKind(cmp.Or(r.flags["kind"], lastKind), r.name)
	err := cmp.Or(badLevel, badKind)
	if err == nil && r.Source() == "" {
		err = s.poseAtRandom(ctx, kind, int(level))
	} else if err == nil {
		err = s.pose(ctx, kind, r.Span, int(level))
	}
	if err != nil {
		return err
	}
	task, reply, help := kind.Task, "Reply with :answer "+kind.Form+".", ":hint helps, and :explain solves it."
	switch {
	case kind.Name == "type" && s.quiz.name != "":
		task = "What is the most general type of `" + s.quiz.name + "`?"
	case kind.Name == "type":
		task = "What is the most general type of this term?"
	}
	s.sayWrapped(style.Plain, task, "")
	s.showIndented(s.quiz.text.Source())
	if kind.HasLines() {
		s.sayWrapped(style.Faint, reply, "")
		reply = "An empty line ends your answer."
	}
	s.sayWrapped(style.Faint, reply+" "+help, "")
	return nil
}

func (s *Session) sayWrapped(role style.Role, sentence, indent string) {
	s.show(Drawing(func(palette *style.Palette, columns int) string {
		return palette.Paint(role, text.Wrap(text.Visible(sentence), columns, indent)) + "\n"
	}))
}

func (s *Session) showIndented(code string) {
	for line := range strings.Lines(code) {
		s.show(Code("  " + text.Visible(strings.TrimRight(line, "\r\n"))))
	}
}

func (s *Session) poseAtRandom(ctx context.Context, kind *quiz.Kind, level int) error {
	options := quiz.Options{Level: level, Count: 1, Seed: rand.Uint64()}
	if err := checkLimits(options); err != nil {
		return err
	}
	paper, err := s.examiner().Paper(ctx, []*quiz.Kind{kind}, options)
	if err != nil {
		return err
	}
	return s.pose(ctx, kind, s.File("<quiz>", paper.Rows[0].Question).Whole(), level)
}

// pose makes a question the quiz. If it cannot be read, the last one stays.
func (s *Session) pose(ctx context.Context, kind *quiz.Kind, at source.Span, level int) (err error) {
	q := &question{text: at, level: level}
	assumed, _ := s.parser.ParseContext(ctx, at.File, int(at.Start)) // an error comes up again below
	if kind.Name == "type" && assumed == nil {
		err = s.readDefinition(ctx, kind, q)
	} else {
		q.Posed, err = s.readProblem(ctx, kind, at)
	}
	if err == nil {
		s.quiz = q
	}
	return err
}

// readDefinition reads a closed term whose type is asked for. A name stands for its
// definition, in the scope where that was made.
func (s *Session) readDefinition(ctx context.Context, kind *quiz.Kind, q *question) (err error) {
	defer s.env.Restore(s.env.Snapshot())
	if q.item, err = s.definition(ctx, q.text.File, int(q.text.Start)); err != nil {
		return err
	}
	term, name, err := quiz.TermOf(q.item, strings.Trim(q.text.Source(), "(); \t\n"))
	if err != nil {
		return err
	}
	x := s.examiner()
	problem, err := x.TypeOf(ctx, term)
	q.Posed, q.name, q.text = &Posed{kind, s, x, problem, s.env.Snapshot()}, name, q.item.Where()
	return err
}

func (s *Session) answerCommand(ctx context.Context, r *request) error {
	if s.quiz == nil {
		return diag.Errorf(r.name, "there is no question to answer").Hint("`:quiz` poses one")
	}
	verdict, err := s.quiz.judge(ctx, r.Span)
	if err != nil {
		return err
	}
	s.quiz.attempt = r.Source()
	role := map[quiz.Grade]style.Role{quiz.Right: style.Hint, quiz.TooGeneral: style.Warning, quiz.TooSpecific: style.Warning}[verdict.Grade]
	s.show(Drawing(func(palette *style.Palette, columns int) string {
		line := text.Wrap(text.Visible(string(verdict.Grade)+": "+verdict.Reason), columns, "  ")
		return palette.Paint(cmp.Or(role, style.Error), string(verdict.Grade)) + line[len(verdict.Grade):] + "\n"
	}))
	return nil
}

// hintCommand gives the next hint. If a new attempt has changed the hints, it starts
// from the first of those.
func (s *Session) hintCommand(ctx context.Context, r *request) error {
	q := s.quiz
	if q == nil {
		return diag.Errorf(r.name, "there is no question to give a hint for").Hint("`:quiz` poses one")
	}
	hints, err := q.Hints(ctx, q.attempt)
	if err != nil {
		return err
	}
	if !slices.Equal(hints, q.hints) {
		q.hints, q.hinted = hints, 0
	}
	if q.hinted == len(hints) {
		s.say(style.Faint, "There are no more hints. :explain solves it.")
		return nil
	}
	s.sayWrapped(style.Plain, hints[q.hinted], "  ")
	q.hinted++
	return nil
}

// workings gives, for a kind, the command that shows how its answer comes about. The
// key of a `proof` or of `steps` is its own working.
var workings = map[string]string{"type": "explain", "term": "explain", "unify": "unify", "constraints": "explain", "value": "step"}

// solveQuiz is :explain with no operand, for a quiz that is not about the type of a
// closed term. It shows the working, and then the key.
func (s *Session) solveQuiz(ctx context.Context, r *request) error {
	q := s.quiz
	key, err := q.Key(ctx)
	if err != nil {
		return err
	}
	subject := q.text
	if q.Kind.Name == "term" {
		subject = (&source.File{Name: "<key>", Text: key, Dialect: q.examiner.Dialect}).Whole()
	}
	if name := workings[q.Kind.Name]; name != "" && (q.Kind.Name != "term" || key != "none") {
		defer s.env.Restore(s.env.Snapshot())
		defer s.inferAsMarked()()
		s.env.Restore(q.scope)
		c, _ := findCommand(name, r.name)
		if err := c.run(s, ctx, &request{Span: quiz.Plain(subject), name: r.name, flags: r.flags}); ctx.Err() != nil {
			return err
		} else if q.Kind.Name != "value" { // there an exception is the answer, and no mistake
			s.Fail(err)
		}
	}
	if q.Kind.Name != "type" && !r.has("latex") {
		s.say(style.Plain, "An answer is:")
		s.showIndented(key)
	}
	return nil
}

// inferAsMarked makes the session generalise as the quiz is marked, until undo is called.
func (s *Session) inferAsMarked() (undo func()) {
	before := s.options.ValueRestriction
	s.options.ValueRestriction = s.quiz.examiner.Inference.ValueRestriction
	return func() { s.options.ValueRestriction = before }
}
