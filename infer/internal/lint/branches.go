package lint

import (
	"strings"
	"unicode/utf8"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds a statement that is indented as part of a branch, which the `;`
// before it has ended:
//
//	if x > 0 then
//	  incr n;
//	  s := !s + x

func (l *linter) notUnderThen(seq *typed.Seq) {
	outer, ok := seq.First.(*typed.If)
	if !ok || seq.InLibrary() {
		return
	}
	sign := tokenAt(seq.Span, outer.End)
	next := spanOf(seq.Span, tokenAt(seq.Span, sign.End))
	indent := column(next)
	if !sign.Is(";") || !startsLine(next) || indent <= column(outer.Span) {
		return
	}
	for e := outer; e != nil; {
		branch := e.Else
		if branch.Info().Span == e.Span { // the else was left out
			branch = e.Then
		}
		at := branch.Info().Span
		keyword := wordBefore(at)
		if word := keyword.Source(); word != "then" && word != "else" || at.End != outer.End {
			return
		}
		if column(at) == indent {
			l.outsideBranch(seq.Then, keyword, outer, indent)
			return
		}
		e, _ = branch.(*typed.If)
	}
}

// outsideBranch is given the statements after an if, of which the first is indented
// as its last branch. One that has a value could not be in that branch, so it is
// merely out of line.
func (l *linter) outsideBranch(rest typed.Expr, keyword source.Span, outer *typed.If, indent int) {
	var run []*typed.Node
	for rest != nil {
		statement := rest
		rest = nil
		if seq, ok := statement.(*typed.Seq); ok {
			statement, rest = seq.First, seq.Then
		}
		at := statement.Info()
		if !types.Is(at.Type, types.Unit.Def) && types.Unknown(at.Type) == nil || startsLine(at.Span) && column(at.Span) < indent {
			break
		}
		run = append(run, at)
	}
	if run == nil {
		return
	}
	d := l.warn(run[0].Span, "this is indented as if it were under `%s`, but the `;` before it ends the `if`, so it always runs", keyword.Source()).
		Hint("to put several statements in a branch, write `begin … end` around them")
	end := run[len(run)-1].Span
	lines := strings.Split(run[0].To(end).Source(), "\n")
	for _, line := range lines[1:] {
		if text := strings.TrimLeft(line, " \t"); text != "" && width(line[:len(line)-len(text)]) < indent {
			return // a let or a match has taken in lines that are not meant for the branch
		}
	}
	if !tokenAt(end, end.End).Is(")") && wordBefore(run[0].Span).Source() == "" {
		d.Offer("Add `begin … end`", diag.After(keyword, " begin"), diag.After(end, "\n"+strings.Repeat(" ", column(outer.Span))+"end"))
	}
}

// lineBefore returns the text before a place on its line, or the end of that if it is long.
func lineBefore(at source.Span) string {
	before := at.File.Text[max(0, at.Start-200):at.Start]
	return before[strings.LastIndexByte(before, '\n')+1:]
}

func startsLine(at source.Span) bool { return strings.Trim(lineBefore(at), " \t") == "" }

func column(at source.Span) int { return width(lineBefore(at)) }

func width(text string) int { return utf8.RuneCountInString(text) + 7*strings.Count(text, "\t") }
