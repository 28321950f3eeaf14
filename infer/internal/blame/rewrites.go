package blame

import (
	"cmp"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/infer/internal/lint"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file finds text that was not parsed as its author meant. Any kind of
// error may follow from that, anywhere in the item, so these edits are tried
// before the error is looked into.

// A rewriter looks for an edit with which all of an item passes.
type rewriter struct {
	*Blamer
	failure hm.Failure
	item    ast.Item
	text    *itemText
	exprs   []ast.Expr // all of the item's, from left to right
}

const maxRewrites = 12 // of each kind

// misreading returns the error for such text, or nil if it finds none.
func (b *Blamer) misreading(f hm.Failure, item ast.Item) *diag.Diagnostic {
	_, isTypes := item.(*ast.TypeDecl)
	_, isBroken := item.(*ast.Broken)
	if b.probeSteps <= 0 || item.Where().InLibrary() || !isTypes && !isBroken && ast.Expressions(item) == nil {
		return nil
	}
	r := &rewriter{Blamer: b, failure: f, item: item, text: textOf(item), exprs: expressionsOf(item)}
	finders := []func() *diag.Diagnostic{r.missingTilde, r.strayLabel, r.composition, r.colons, r.fieldCommas, r.missingSeparator}
	if isTypes {
		finders = []func() *diag.Diagnostic{r.missingBar}
	} else if isBroken {
		finders = []func() *diag.Diagnostic{r.missingTilde}
	} else if _, isConflict := f.(hm.Conflict); isConflict {
		finders = append(finders, r.nesting, r.listPatterns, r.curriedConstructors)
	}
	for _, find := range finders {
		if d := find(); d != nil {
			return d
		}
	}
	return nil
}

func (r *rewriter) mends(edits []diag.Edit) bool {
	return len(edits) > 0 && r.try(r.item, edits, 0) != nil
}

// nesting finds an inner match that has taken cases of the outer one.
func (r *rewriter) nesting() *diag.Diagnostic {
	for _, e := range r.exprs {
		n := lint.NestingIn(e)
		if n == nil {
			continue
		}
		for i := len(n.Cases) - 1; i > 0 && (n.Indented > 0 || i >= len(n.Cases)-maxRewrites); i-- {
			if edits := n.Close(i); (n.Indented == 0 || n.Indented == i) && r.mends(edits) {
				keyword := n.File.Span(int(n.Start), int(n.Start)+len(n.Keyword))
				return diag.Errorf(n.Cases[i].Pattern.Where(), "this case belongs to the inner `%s`, where its type does not fit", n.Keyword).
					Also(keyword, "this takes all the cases that follow").
					Hint("put the inner `%s` in brackets, so that it ends before this case", n.Keyword).Offer("Put it in brackets", edits...)
			}
		}
	}
	return nil
}

// colons finds (x:xs), in patterns and expressions.
func (r *rewriter) colons() *diag.Diagnostic {
	var edits []diag.Edit
	var first source.Span
	note := func(whole source.Span, colon source.Span, name *ast.TypeName) {
		if name != nil && !r.isType(name.Name, name) && whole.Contains(colon) && !slices.Contains(edits, diag.Replace(colon, " :: ")) {
			edits = append(edits, diag.Replace(colon, " :: "))
			if first.File == nil || whole.Start < first.Start {
				first = whole
			}
		}
	}
	for _, e := range r.exprs {
		_, isParameter := e.(*ast.Lambda)
		for _, p := range lint.PatternsOf(e) {
			// A misspelt type is not used as a variable, and is seldom in a case.
			if colon, name := lint.Colon(p); name != nil && (mentions(e, name.Name) || colon.End == name.Start && !isParameter) {
				note(p.Where(), colon, name)
			}
		}
		if annotated, ok := e.(*ast.Annot); ok {
			colon, name := lint.ColonBefore(annotated.Type)
			note(annotated.Span, colon, name)
		}
	}
	if !r.mends(edits) {
		return nil
	}
	for i, edit := range edits {
		if edit.Span.File.Text[edit.Span.End] == ' ' {
			edits[i].Text = "::"
		}
	}
	own := slices.DeleteFunc(slices.Clone(edits), func(edit diag.Edit) bool { return !first.Contains(edit.Span) })
	return diag.Errorf(first, "one colon gives a type; a list is built and taken apart with `::`").
		Hint("write `%s`", preview(first, own)).Offer("Write `::`", edits...)
}

// consWarning is for `let push x xs = (x:xs)`, which passes because xs is read as a
// type variable. It returns nil unless xs is also a variable, and is used nowhere.
func (b *Blamer) consWarning(item ast.Item) *diag.Diagnostic {
	if !item.Where().Dialect().PrefixTypes || !strings.Contains(item.Where().Source(), ":") {
		return nil
	}
	all := expressionsOf(item)
	for _, e := range all {
		annotated, ok := e.(*ast.Annot)
		if !ok || !isAtom(annotated) {
			continue
		}
		colon, name := lint.ColonBefore(annotated.Type)
		if name == nil || b.isType(name.Name, name) || b.probeSteps <= 0 {
			continue
		}
		b.probeSteps -= len(all)
		isVariable := func(p ast.Pattern) bool { v, ok := p.(*ast.VarPat); return ok && v.Name == name.Name }
		if !slices.ContainsFunc(all, func(outer ast.Expr) bool {
			return outer.Where().Contains(e.Where()) && slices.ContainsFunc(lint.PatternsOf(outer), isVariable) && !mentions(outer, name.Name)
		}) {
			continue
		}
		if edits := one(diag.Replace(gap(annotated.Expr.Where(), name.Span), " :: ")); colon.Start == annotated.Expr.Where().End && b.try(item, edits, 0) != nil {
			return diag.Warnf(annotated.Span, "one colon gives a type, so `%s` is a type variable here", name.Name).
				Hint("a list is built with `::`: write `%s`", preview(annotated.Span, edits)).Offer("Write `::`", edits...)
		}
	}
	return nil
}

// listPatterns finds [x :: xs], and in OCaml [a, b].
func (r *rewriter) listPatterns() *diag.Diagnostic {
	var edits []diag.Edit
	var d *diag.Diagnostic
	for _, e := range r.exprs {
		for _, p := range lint.PatternsOf(e) {
			list, ok := p.(*ast.ListPat)
			if !ok || len(list.Elems) != 1 || r.text.whole(list.Elems[0]) != list.Elems[0].Where() {
				continue
			}
			var own []diag.Edit
			message := "a comma makes a tuple, so this is a list of one element"
			if cons, ok := list.Elems[0].(*ast.ConPat); ok && cons.Con.Text == "::" {
				own, message = r.text.rebracket(list.Span, "(", ")"), "these brackets make a list whose one element is a list"
			} else if tuple, ok := list.Elems[0].(*ast.TuplePat); ok && tuple.Start == r.text.whole(tuple.Elems[0]).Start {
				own = semicolons(r.text, tuple.Elems)
			}
			edits = append(edits, own...)
			if d == nil && own != nil {
				d = diag.Errorf(list.Span, "%s", message).Hint("write `%s`", preview(list.Span, own))
			}
		}
	}
	if !r.mends(edits) {
		return nil
	}
	return d.Offer("Mend the pattern", edits...)
}

// curriedConstructors finds `Node l v r`, where Node is declared with a tuple.
func (r *rewriter) curriedConstructors() *diag.Diagnostic {
	var edits []diag.Edit
	var first ast.Expr
	for _, e := range r.exprs {
		head, args := spine(e)
		use, isName := head.(*ast.Var)
		if !isName || len(args) < 2 || hasLabels(e) || !isInOrder(e) {
			continue
		}
		if b := r.value(use.Name, use); b != nil && b.Con != nil && b.Con.Tupled && len(args) == len(b.Con.Args[0].(*types.Con).Args) {
			edits, first = append(edits, r.text.tupled(head, args)...), cmp.Or(first, e)
		}
	}
	if !r.mends(edits) {
		return nil
	}
	head, args := spine(first)
	own := slices.DeleteFunc(slices.Clone(edits), func(edit diag.Edit) bool { return !first.Where().Contains(edit.Span) })
	return diag.Errorf(first.Where(), "`%s` takes one tuple, but is given %d arguments one by one", quote(head), len(args)).
		Hint("write `%s`", preview(first.Where(), own)).Offer("Put the arguments in a tuple", edits...)
}

// fieldCommas finds {a = 1, b = 2}, which in OCaml has one field.
func (r *rewriter) fieldCommas() *diag.Diagnostic {
	var edits []diag.Edit
	var open []string
	for i := range r.text.tokens {
		switch t := r.text.token(i); {
		case bracketing(t) > 0:
			open = append(open, t.Text)
		case len(open) == 0:
		case bracketing(t) < 0:
			open = open[:len(open)-1]
		case t.Is(",") && open[len(open)-1] == "{" && r.text.token(i+1).Kind == token.Lower && r.text.token(i+2).Is("="):
			edits = append(edits, diag.Replace(r.text.span(t), ";"))
		}
	}
	if r.text.Dialect().CommaSeparates || !r.mends(edits) {
		return nil
	}
	return diag.Errorf(edits[0].Span, "a comma makes a tuple; the fields of a record have `;` between them").Offer("Write `;`", edits...)
}

// missingSeparator finds an unindented line that was meant to start an item. If
// that line does not parse as one, an `in` or a ; was left out instead.
func (r *rewriter) missingSeparator() *diag.Diagnostic {
	i := slices.IndexFunc(r.text.tokens[1:], func(t token.Token) bool { return t.Unindented }) + 1
	for tries := 0; i > 0 && i < len(r.text.tokens) && tries < maxRewrites; i++ {
		t, before := r.text.token(i), r.text.span(r.text.token(i-1))
		if !t.Unindented || !slices.ContainsFunc(r.exprs, func(e ast.Expr) bool { return r.startsArgument(e, t) }) {
			continue
		}
		tries++
		_, isDefinition := r.item.(*ast.LetDecl)
		if isDefinition && r.mends(one(diag.After(before, " in"))) || !isDefinition && r.mends(one(diag.After(before, ";"))) {
			return diag.Errorf(r.text.span(t), "this line is read as more arguments for the line before").
				Hint("end that line with `;;`").Offer("Add `;;`", diag.After(before, ";;"))
		}
	}
	return nil
}

func (r *rewriter) startsArgument(e ast.Expr, t *token.Token) bool {
	app, ok := e.(*ast.App)
	return ok && app.Fun.Where().End <= t.Start && r.text.whole(app.Arg).Start == t.Start
}

// missingBar finds constructors on lines of their own with no bars between.
func (r *rewriter) missingBar() *diag.Diagnostic {
	var edits []diag.Edit
	for i, t := range r.text.tokens {
		before := r.text.token(i - 1)
		if t.NewLine && t.Kind == token.Upper && (before.Kind >= token.Lower && before.Kind <= token.TypeVar || before.Is(")")) {
			edits = append(edits, diag.Before(r.text.span(&t), "| "))
		}
	}
	if !r.mends(edits) {
		return nil
	}
	first := r.text.token(r.text.index(edits[0].Span.Start))
	return diag.Errorf(r.text.span(first), "expected `|` before this constructor").Offer("Add `|`", edits...)
}

// composition finds f . g, which is read as the field g of f.
func (r *rewriter) composition() *diag.Diagnostic {
	isDot := func(i int) bool {
		t := r.text.token(i)
		return t.Is(".") && r.text.token(i-1).End < t.Start && t.End < r.text.token(i+1).Start
	}
	i := slices.IndexFunc(r.exprs, func(e ast.Expr) bool {
		field, ok := e.(*ast.Field)
		return ok && isDot(r.text.index(field.Name.Start)-1) && !r.isField(field.Name)
	})
	if i < 0 {
		return nil
	}
	dot := r.text.index(r.exprs[i].(*ast.Field).Name.Start) - 1
	d := diag.Errorf(r.text.span(r.text.token(dot)), "a dot selects a field; there is no operator for composition")
	first, last := r.text.operandEdge(dot, -1), r.text.operandEdge(dot, +1)
	at, x := r.text.span(r.text.token(first)).To(r.text.span(r.text.token(last))), r.text.unusedName()
	edits, closers := one(diag.Before(at, lambda(at, x))), ""
	for i, depth := first, 0; i <= last; i++ {
		if depth += bracketing(r.text.token(i)); depth == 0 && isDot(i) {
			edits, closers = append(edits, diag.Replace(gap(r.text.span(r.text.token(i-1)), r.text.span(r.text.token(i+1))), " (")), closers+")"
		}
	}
	if edits = append(edits, diag.After(at, " "+x+closers)); isDot(first) || isDot(last) || !r.mends(edits) {
		return d.Hint("write a function: `%sf (g x)`", lambda(at, "x"))
	}
	return d.Hint("write `%s`", preview(at, edits)).Offer("Write a function", edits...)
}

// operandEdge goes from a token in one direction, as far as names, literals,
// dots and brackets reach, and returns the index of the last token passed.
func (p *itemText) operandEdge(i, step int) int {
	for depth := 0; ; i += step {
		t := p.token(i + step)
		depth += step * bracketing(t)
		isOperand := t.Kind >= token.Lower && t.Kind <= token.String || t.Is(".") || bracketing(t) != 0
		if t.Kind == token.End || depth < 0 || depth == 0 && !isOperand {
			return i
		}
	}
}

// bracketing returns 1 for an opening bracket and -1 for a closing one.
func bracketing(t *token.Token) int {
	switch {
	case t.Kind != token.Symbol:
	case strings.ContainsAny(t.Text, "([{"):
		return 1
	case strings.ContainsAny(t.Text, ")]}"):
		return -1
	}
	return 0
}
