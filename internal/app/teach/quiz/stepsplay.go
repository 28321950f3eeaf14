package quiz

import (
	"context"
	"slices"
	"unicode/utf8"

	"poly/internal/app/teach/quiz/alpha"
)

// This file guides a student through an evaluation. A move picks the redex among the
// subterms of the last line, and the next line then appears.

// subterms returns the parts of a stage that can be picked, each before those inside it.
// Names and constants are left out, unless one is the redex, as a top-level name can be.
func (s *stage) subterms() []*alpha.Term {
	return slices.DeleteFunc(s.term.All(), func(t *alpha.Term) bool {
		return t != s.redex && (t.File == nil || int(t.Start) < s.from || t.Parts == nil || t.Form == alpha.Pattern)
	})
}

func (p *stepsProblem) Play(_ context.Context, moves []Move) (Position, error) {
	position := Position{Choices: []Choice{}, Rules: []Rule{}}
	last := len(p.stages) - 1
	for _, move := range moves {
		if position.Verdict = p.pick(p.stages[position.Made], move.Choice); position.Verdict.Grade != Right {
			break
		}
		position.Made++
	}
	s, line := p.stages[position.Made], 0
	for _, s := range p.stages[:position.Made+1] {
		line, position.Lines = len(position.Lines), append(position.Lines, Line{Text: s.text(), Rule: s.rule})
		if s.store != "" {
			position.Lines = append(position.Lines, Line{Text: "store: " + s.store, Depth: 1})
		}
	}
	position.Answer = p.linesUpTo(position.Made)
	if position.Done = position.Made == last; position.Done {
		position.Prompt = "The evaluation has ended."
		return position, nil
	}
	position.Prompt = "Pick the redex: the part that is reduced next."
	column := func(offset int32) int { return utf8.RuneCountInString(s.term.File.Text[s.from:offset]) }
	for _, t := range s.subterms() {
		position.Choices = append(position.Choices, Choice{Line: line, From: column(t.Start), To: column(t.End)})
	}
	return position, nil
}

func (p *stepsProblem) pick(s *stage, choice int) *Verdict {
	if s.redex == nil {
		return &Verdict{Wrong, "the evaluation has ended"}
	}
	subterms := s.subterms()
	if choice < 0 || choice >= len(subterms) {
		return &Verdict{Wrong, "there is no such part"}
	}
	picked := subterms[choice]
	if picked == s.redex || slices.Contains(s.smaller, picked) && s.redex.Has(picked) {
		return &Verdict{Right, quotedTerm(s.term, picked) + " is the redex"}
	}
	if slices.Contains(s.smaller, picked) || s.redex.Form == alpha.Call && picked.Form == alpha.Call && s.redex.Parts[0] == picked {
		return &Verdict{Wrong, quotedTerm(s.term, picked) + " waits for the other arguments of its function"}
	}
	return &Verdict{Wrong, p.whyNot(s, picked)}
}
