package lint

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file finds text that is not read as it looks. Such text is more often
// ill typed than not, so package blame asks about it too.

func (l *linter) layout(item ast.Item, isType func(string) bool) {
	text := item.Where().Source()
	if !strings.Contains(text, ":") && !(strings.Contains(text, "|") && strings.Contains(text, "\n")) {
		return
	}
	var local source.Span // an expression in which more types may be in scope
	for _, e := range ast.Expressions(item) {
		eachExpr(e, func(e ast.Expr) {
			switch e.(type) {
			case *ast.LocalTypes, *ast.LetItem:
				if !local.Contains(e.Where()) {
					local = e.Where()
				}
			}
			if n := NestingIn(e); n != nil && n.Indented > 0 {
				l.warn(n.Cases[n.Indented].Pattern.Where(), "this case belongs to the inner `%s`, though it is indented as one of the outer", n.Keyword).
					Hint("put the inner `%s` in brackets", n.Keyword).Offer("Put it in brackets", n.Close(n.Indented)...)
			}
			for _, p := range PatternsOf(e) {
				if e.Where().Dialect().PrefixTypes && !local.Contains(p.Where()) {
					l.colon(p, e, isType)
				}
			}
		})
	}
}

func eachExpr(e ast.Expr, visit func(ast.Expr)) {
	visit(e)
	for _, child := range ast.Children(e) {
		eachExpr(child, visit)
	}
}

// colon warns of (x:xs), which gives x a type variable. One with a single
// letter may well be meant, unless it is squeezed into a case: as the tail
// that it names, or beside a case for [].
func (l *linter) colon(p ast.Pattern, owner ast.Expr, isType func(string) bool) {
	colon, name := Colon(p)
	if name == nil || isType(name.Name) {
		return
	}
	_, isParameter := owner.(*ast.Lambda)
	isSqueezed := !isParameter && colon.End == name.Start && !strings.Contains(p.Where().Source(), " ")
	_, cases := casesOf(owner)
	followsEmpty := len(cases) == 2 && cases[1].Pattern == p && cases[0].Pattern.Where().Source() == "[]"
	if len(name.Name) == 2 && name.Name[1] == 's' || slices.Contains([]string{"tl", "tail", "rest"}, name.Name) ||
		isSqueezed && (followsEmpty || strings.Contains("tlr", name.Name)) {
		head := p.(*ast.AnnotPat).Pattern.Where().Source()
		l.warn(p.Where(), "this pattern is just `%s`, annotated with the type variable `%s`", head, name.Name).
			Hint("a list is taken apart with two colons: `%s :: %s`", head, name.Name).Offer("Write `::`", diag.Replace(colon, "::"))
	}
}

// Colon returns the colon and the name in a pattern such as (x:xs), if p is one.
func Colon(p ast.Pattern) (colon source.Span, name *ast.TypeName) {
	annotated, ok := p.(*ast.AnnotPat)
	if !ok {
		return colon, nil
	}
	return ColonBefore(annotated.Type)
}

// ColonBefore returns the colon of an annotation that could be a variable.
func ColonBefore(written ast.Type) (colon source.Span, name *ast.TypeName) {
	name, ok := written.(*ast.TypeName)
	if !ok || name.Name == "" || name.Name[0] != '_' && (name.Name[0] < 'a' || name.Name[0] > 'z') {
		return colon, nil
	}
	before := strings.TrimRight(name.File.Text[:name.Start], " \t\n")
	if !strings.HasSuffix(before, ":") {
		return colon, nil
	}
	return name.File.Span(len(before)-1, len(before)), name
}

// PatternsOf returns the patterns that e itself has, and all that are in them.
func PatternsOf(e ast.Expr) (all []ast.Pattern) {
	switch e := e.(type) {
	case *ast.Lambda:
		all = append(all, e.Param)
	case *ast.Let:
		for _, b := range e.Group.Bindings {
			all = append(all, b.Pattern)
		}
	}
	_, cases := casesOf(e)
	for _, c := range cases {
		all = append(all, c.Pattern)
	}
	for i := 0; i < len(all); i++ {
		all = append(all, ast.Subpatterns(all[i])...)
	}
	return all
}

func casesOf(e ast.Expr) (keyword string, cases []*ast.Case) {
	switch e := e.(type) {
	case *ast.Match:
		return "match", e.Cases
	case *ast.Function:
		return "function", e.Cases
	case *ast.Try:
		return "try", e.Cases
	}
	return "", nil
}

// A Nesting is a match that ends the last case of another, with no brackets, so
// that it takes any cases that were meant for the outer one.
type Nesting struct {
	source.Span
	Keyword string
	Cases   []*ast.Case
	// Indented is the first case that the indentation gives to the outer match,
	// or 0.
	Indented int
}

// NestingIn returns the nesting in e's last case, or nil.
func NestingIn(e ast.Expr) *Nesting {
	_, outer := casesOf(e)
	if len(outer) == 0 {
		return nil
	}
	last := outer[len(outer)-1]
	inner := tail(last.Body)
	keyword, cases := casesOf(inner)
	if len(cases) < 2 || inner.Where().End != e.Where().End {
		return nil
	}
	n, margin := &Nesting{Span: inner.Where(), Keyword: keyword, Cases: cases}, lineStart(last.Pattern.Where())
	for i := 1; i < len(cases) && margin >= 0; i++ {
		if lineStart(cases[i].Pattern.Where()) == margin && lineStart(cases[i-1].Pattern.Where()) > margin {
			n.Indented = i
			break
		}
	}
	return n
}

// Close returns the edits that end the inner match before one of its cases.
func (n *Nesting) Close(before int) []diag.Edit {
	body, pattern := n.Cases[before-1].Body.Where(), n.Cases[before].Pattern.Where()
	between := n.File.Text[body.End:max(body.End, pattern.Start)]
	body.End += int32(len(between) - len(strings.TrimLeft(between, ")"))) // the body's own brackets
	return []diag.Edit{diag.Before(n.Span, "("), diag.After(body, ")")}
}

// tail returns the part of e that a `|` after e would go to.
func tail(e ast.Expr) ast.Expr {
	switch e.(type) {
	case *ast.Let, *ast.LetItem, *ast.Seq, *ast.If, *ast.Lambda, *ast.Binary:
		children := ast.Children(e)
		return tail(children[len(children)-1])
	}
	return e
}

// lineStart returns the column of a pattern if only blanks, a bar and brackets
// come before it on its line, not counting the brackets. Otherwise it is -1.
func lineStart(pattern source.Span) int {
	from := max(0, pattern.Start-200)
	line := pattern.File.Text[from:pattern.Start]
	newline := strings.LastIndexByte(line, '\n')
	line = strings.TrimRight(line[newline+1:], "(")
	if newline < 0 || strings.Trim(line, " \t|") != "" {
		return -1
	}
	return len(strings.ReplaceAll(line, "\t", "        "))
}

// secondEquation finds a function that is defined again at once, where the
// first definition covers just one case, as in Haskell.
func (l *linter) secondEquation(d *typed.Define) {
	before := d.Scope
	if before == nil || before.Binding == nil || len(d.Group.Defs[0].Bindings) != 1 || d.IsExpr {
		return
	}
	name := d.Group.Defs[0].Bindings[0]
	first, ok := before.Binding.Item.(*typed.Define)
	if !ok || before.Name != name.Name || first.InLibrary() || !types.IsFunction(name.Scheme.Type) {
		return
	}
	for _, value := range ast.Expressions(first.Written) {
		for lambda, ok := value.(*ast.Lambda); ok; lambda, ok = lambda.Body.(*ast.Lambda) {
			if IsOneCase(lambda.Param) {
				l.warn(name.Span, "this replaces the `%s` before it, and does not add a case to it", name.Name).Hint("%s", OneEquation)
				return
			}
		}
	}
}

// OneEquation says what to write for a function with several.
const OneEquation = "a function has one equation, so its cases go in a `match`: `let rec f l = match l with [] -> … | x :: xs -> …`"

// IsOneCase reports whether a parameter looks like one of several cases.
func IsOneCase(p ast.Pattern) bool {
	switch p := p.(type) {
	case *ast.LitPat:
		return p.Kind != ast.UnitLit
	case *ast.ConPat:
		return p.Con.Text == "::" || len(p.Args) == 0
	case *ast.ListPat:
		return true
	}
	return false
}
