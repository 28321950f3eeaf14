package quiz

import (
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"

	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
)

// This file chooses the questions of a sheet that has kinds.

// A Row is a question with its key. A sheet that is split lacks one or the other.
type Row struct {
	ID       string `json:"id"`
	Kind     string `json:"kind"`
	Question string `json:"question,omitempty"`
	Answer   string `json:"answer,omitempty"`
}

// A Paper is a sheet of questions of any kinds.
type Paper struct {
	Title   string
	Dialect *dialect.Dialect
	Rows    []Row
}

// Paper generates options.Count questions, shared out evenly among some kinds.
func (x *Examiner) Paper(ctx context.Context, kinds []*Kind, options Options) (*Paper, error) {
	paper := &Paper{Title: fmt.Sprintf("Exercises: level %d, seed %d", options.Level, options.Seed), Dialect: x.Dialect}
	for i, kind := range kinds {
		s := x.newSetter(kind, options)
		for range (options.Count + len(kinds) - 1 - i) / len(kinds) {
			row, err := s.next(ctx)
			if err != nil {
				return nil, err
			}
			row.ID = strconv.Itoa(len(paper.Rows) + 1)
			paper.Rows = append(paper.Rows, row)
		}
	}
	return paper, nil
}

// A setter makes up the questions of one kind. It has random numbers of its own, so
// they do not depend on which other kinds the sheet has.
type setter struct {
	*Examiner
	kind   *Kind
	level  int
	random *rand.Rand
	// noAnswer is the chance of a question whose key is `none`. It differs from sheet to
	// sheet, so that students cannot count on it.
	noAnswer            float64
	asked, shapes, keys map[string]bool
}

func (x *Examiner) newSetter(kind *Kind, options Options) *setter {
	stream := fnv.New64a()
	fmt.Fprint(stream, kind.Name, options.Level)
	random := rand.New(rand.NewPCG(options.Seed, stream.Sum64()))
	return &setter{x, kind, options.Level, random, 0.1 + 0.2*random.Float64(), map[string]bool{}, map[string]bool{}, map[string]bool{}}
}

// next returns a question that has not been asked. At first it insists on more: on a
// new key, and on a question that is not an earlier one under other names.
func (s *setter) next(ctx context.Context) (Row, error) {
	const insistOnKey, insistOnNoAnswer, insistOnShape, most = 8, 500, 5_000, 20_000
	noAnswer, oldKeys := s.random.Float64() < s.noAnswer, 0
	for attempt := range most {
		if err := context.Cause(ctx); err != nil {
			return Row{}, err
		}
		question, err := s.kind.propose(ctx, s.Examiner, s.random, s.level, noAnswer && attempt < insistOnNoAnswer)
		if err != nil {
			return Row{}, err
		}
		if question == "" || s.asked[question] || s.shapes[shapeOf(question)] && attempt < insistOnShape {
			continue
		}
		row, err := s.row(ctx, s.kind, (&source.File{Name: "<exercise>", Text: question, Dialect: s.Dialect}).Whole())
		if err != nil {
			return Row{}, err
		}
		if s.keys[row.Answer] && oldKeys < insistOnKey {
			oldKeys++
			continue
		}
		s.asked[question], s.shapes[shapeOf(question)], s.keys[row.Answer] = true, true, row.Answer != "none"
		return row, nil
	}
	return Row{}, fmt.Errorf("only %d exercises of the kind `%s` can be found at this level", len(s.asked), s.kind.Name)
}

// row reads a question, and works out its key.
func (x *Examiner) row(ctx context.Context, kind *Kind, question source.Span) (Row, error) {
	problem, err := x.Read(ctx, kind, question)
	if err != nil {
		return Row{}, err
	}
	defer x.Env.Restore(x.Env.Snapshot())
	key, err := problem.Key(ctx)
	return Row{Kind: kind.Name, Question: question.Source(), Answer: key}, err
}

var oneLetter = regexp.MustCompile(`\b[a-z]\b`)

// shapeOf numbers the variables of a generated question in the order in which they
// occur, so `\f x -> f x` and `\g y -> g y` have the same shape.
func shapeOf(question string) string {
	var names []string
	return oneLetter.ReplaceAllStringFunc(question, func(name string) string {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		return fmt.Sprint("#", slices.Index(names, name))
	})
}
