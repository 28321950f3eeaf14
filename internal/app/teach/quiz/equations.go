package quiz

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"poly/infer"
	"poly/internal/base/dialect"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file has what the kinds `unify` and `constraints` share: it reads lists of
// equations, and hands them to the solver. The solver works in place, so it only ever
// gets copies, and a problem's own types stay unsolved.

// An equality is the two sides of an equation.
type equality = [2]types.Type

// The most bytes and entries in a list, and the most parts of a type once it is solved.
const (
	maxListBytes   = 5000
	maxEntries     = 100
	maxSolvedParts = 10_000
)

var (
	entryComment = regexp.MustCompile(`(?s:\(\*.*?\*\))|--[^>\n].*`)
	entryNumber  = regexp.MustCompile(`^(\(\d+\)|\d+[.):])\s*`)
	// A line break does not end an entry if it is beside an operator.
	entryGoesOn = regexp.MustCompile(`(->|[~=*↦])\s*\n\s*|\n\s*(->|[~=*↦]|:=)`)
	// The brackets of [Int] are left for the parser, which explains how lists are written.
	entryListType = regexp.MustCompile(`\[\s*['\pL][\pL\d' ]*\]`)
	// Some books mark a variable that is to be solved, as in ?X.
	entryUnknown   = regexp.MustCompile(`\?(\pL[\pL\d_]*(?:$|[^:\pL\d_]))`)
	equalitySign   = regexp.MustCompile(`:=|==|=\?|[~=≐≡≟]`)
	entrySeparator = regexp.MustCompile(`^([,;\n\[\]{}∘∧∪]|&&?|/\\|\|[\s{]|\s(and|where)\s)`)
)

// entriesOf cuts a list at its commas, semicolons, line breaks and the brackets of
// sets, but not inside parentheses. It drops comments, and numbers such as `1.`. The
// spans are in a copy of the file that is read as Poly, which takes both notations.
func entriesOf(list source.Span) (entries []source.Span, err error) {
	if len(list.File.Text)-int(list.Start) > maxListBytes {
		return nil, diag.Errorf(list, "this is too long: the limit is %d bytes", maxListBytes)
	}
	blank := func(s string) string { return strings.Repeat(" ", len(s)) }
	written := entryUnknown.ReplaceAllString(list.File.Text[list.Start:], " $1")
	plain := entryComment.ReplaceAllStringFunc(written, blank)
	plain = entryListType.ReplaceAllStringFunc(plain, func(s string) string { return "(" + s[1:len(s)-1] + ")" })
	plain = entryGoesOn.ReplaceAllStringFunc(plain, func(s string) string { return strings.ReplaceAll(s, "\n", " ") })
	file := *list.File
	file.Text, file.Dialect = file.Text[:list.Start]+written, dialect.Poly
	from, depth := 0, 0
	end := func(to int) {
		entry := strings.TrimLeft(plain[from:to], " \t\r\n")
		entry = entry[len(entryNumber.FindString(entry)):]
		if start, n := int(list.Start)+to-len(entry), len(strings.TrimRight(entry, " \t\r\n.")); n > 0 {
			entries = append(entries, linksOf(file.Span(start, start+n))...)
		}
	}
	for i, r := range plain {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth = max(0, depth-1)
		case depth == 0 && i >= from:
			if separator := entrySeparator.FindString(plain[i:min(i+len(" where "), len(plain))]); separator != "" {
				end(i)
				from = i + len(separator)
			}
		}
	}
	if end(len(plain)); len(entries) > maxEntries {
		return nil, diag.Errorf(entries[maxEntries], "this list is too long: the limit is %d entries", maxEntries)
	}
	return entries, nil
}

// linksOf cuts a chain such as `a = b = Int` into `a = b` and `b = Int`.
func linksOf(chain source.Span) (links []source.Span) {
	start, from, signs := int(chain.Start), 0, equalitySign.FindAllStringIndex(chain.Source(), -1)
	for i := 1; i < len(signs); i++ {
		links, from = append(links, chain.File.Span(start+from, start+signs[i][0])), signs[i-1][1]
	}
	return append(links, chain.File.Span(start+from, int(chain.End)))
}

// parseEntry calls a parser that reads to the end of a file on just a span of one.
func parseEntry[T any](ctx context.Context, at source.Span, parse func(context.Context, *source.File, int) (T, error)) (T, error) {
	cut := &source.File{Name: at.File.Name, Text: at.File.Text[:at.End], Skipped: at.File.Skipped, Dialect: at.File.Dialect}
	parsed, err := parse(ctx, cut, int(at.Start))
	return parsed, placedIn(at.File, err)
}

// placedIn moves an error from the start of a file to all of it, so that it shows its whole line.
func placedIn(file *source.File, err error) error {
	if problem, ok := errors.AsType[*diag.Diagnostic](err); ok {
		problem.Span.File = file
	}
	return err
}

// parseSides parses an equation from each span, and returns all their sides in order.
func (x *Examiner) parseSides(ctx context.Context, entries []source.Span) (sides []ast.Type, err error) {
	for _, entry := range entries {
		parsed, err := parseEntry(ctx, entry, x.Parser.ParseEquations)
		if err != nil {
			return nil, err
		}
		sides = append(sides, parsed[0].Left, parsed[0].Right)
	}
	return sides, nil
}

func pairSides(sides []types.Type) (all []equality) {
	for pair := range slices.Chunk(sides, 2) {
		all = append(all, equality(pair))
	}
	return all
}

// readPlainTypes reads the types in a list without their effects, and adds their new
// variables to names.
func (x *Examiner) readPlainTypes(ctx context.Context, written []ast.Type, list source.Span, names *types.Given) ([]types.Type, error) {
	all, err := infer.ReadTypes(ctx, x.Env, written, list, names)
	if err != nil {
		return nil, placedIn(list.File, err)
	}
	for i, t := range all {
		all[i] = substitution{}.apply(t)
	}
	return all, nil
}

// A substitution replaces some variables, all at once.
type substitution map[*types.Var]types.Type

func (s substitution) apply(t types.Type) types.Type {
	return replaceVariables(t, func(v *types.Var) types.Type {
		if image := s[v]; image != nil {
			return image
		}
		return v
	})
}

// renamed is apply, but it first gives each variable that s lacks a fresh one.
func (s substitution) renamed(t types.Type) types.Type {
	return replaceVariables(t, func(v *types.Var) types.Type {
		if s[v] == nil {
			s[v] = &types.Var{Level: 1}
		}
		return s[v]
	})
}

func (s substitution) renamedAll(equations []equality) []equality {
	copies := make([]equality, len(equations))
	for i, e := range equations {
		copies[i] = equality{s.renamed(e[0]), s.renamed(e[1])}
	}
	return copies
}

// replaceVariables returns t with an image for each variable, and with no effects.
func replaceVariables(t types.Type, image func(*types.Var) types.Type) types.Type {
	t = types.Resolve(t)
	if types.IsRow(t) {
		return types.Any
	} else if v, ok := t.(*types.Var); ok {
		return image(v)
	}
	return types.Map(t, func(part types.Type) types.Type { return replaceVariables(part, image) })
}

// argumentsOf returns the types directly inside a type.
func argumentsOf(t types.Type) []types.Type {
	switch t := types.Resolve(t).(type) {
	case *types.Arrow:
		return []types.Type{t.Param, t.Result}
	case *types.Con:
		return slices.DeleteFunc(slices.Clone(t.Args), types.IsRow)
	}
	return nil
}

// requireSmall returns an error if a type is too large to walk. Each entry of
// `a := (b, b), b := (c, c), …` doubles the size of a.
func requireSmall(t types.Type, at source.Span) error {
	for todo, room := []types.Type{t}, maxSolvedParts; len(todo) > 0; room-- {
		if room == 0 {
			return diag.Errorf(at, "a type here is too large to work with: the limit is %d parts", maxSolvedParts)
		}
		todo = append(todo[:len(todo)-1], argumentsOf(todo[len(todo)-1])...)
	}
	return nil
}

// solvedCopy returns a copy of t under the most general unifier of some equations, or
// nil if they have none.
func (x *Examiner) solvedCopy(ctx context.Context, t types.Type, equations []equality, at source.Span) (types.Type, error) {
	fresh := substitution{}
	t = fresh.renamed(t)
	if solved, err := infer.Solve(ctx, x.Env, fresh.renamedAll(equations), at); !solved {
		return nil, err
	}
	return t, requireSmall(t, at)
}

// printerOf returns a printer that calls variables by some names.
func (x *Examiner) printerOf(names *types.Given) *types.Printer {
	printer := x.Env.PrinterIn(x.Dialect)
	printer.Given, printer.NoRows = names, true
	return printer
}

func showEquality(printer *types.Printer, e equality) string {
	return printer.Type(e[0]) + " ~ " + printer.Type(e[1])
}

// quoteEntry returns an entry of an answer, as a reason quotes it.
func quoteEntry(at source.Span) string {
	return "`" + text.Excerpt(strings.Join(strings.Fields(at.Source()), " "), maxQuoted) + "`"
}

var refusal = regexp.MustCompile(`(?i)^\s*(none|no (unifier|solution|mgu)|not unifiable|unsolvable|fail(s|ure)?|⊥)\s*($|[-.,:;(]|because|since)`)

// deniesSolution reports whether an answer says that there is no solution. It may go
// on to say why.
func deniesSolution(answer source.Span) bool {
	return refusal.MatchString(answer.File.Text[answer.Start:])
}
