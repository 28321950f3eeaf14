package blame

import (
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file explains a name that is used above its definition.

// definedLater returns the item that holds a use, and the first after it, in the
// same structure or one around that, which defines the name. Both may be nil.
func (b *Blamer) definedLater(space typed.Space, use ast.Name) (user, definer ast.Item, name ast.Name) {
	if use.File == nil || use.InLibrary() || b.probeSteps <= 0 {
		return nil, nil, name
	}
	rest := use.File.Text[use.End:]
	if b.probeSteps -= len(rest) / 16; !strings.Contains(rest, use.Text) {
		return nil, nil, name
	}
	for items := b.itemsIn(use.File); ; {
		i := slices.IndexFunc(items, func(item ast.Item) bool { return item.Where().Contains(use.Span) })
		if i < 0 {
			return user, definer, name
		}
		b.probeSteps -= 10 * len(items)
		for _, later := range slices.Backward(items[i+1:]) {
			if found, ok := nameIn(later, space, use.Text); ok {
				user, definer, name = items[i], later, found
			}
		}
		module, ok := items[i].(*ast.ModuleDecl)
		if !ok {
			return user, definer, name
		}
		items = itemsOf(module.Module)
	}
}

// nameIn returns the place where an item defines a value, a type or a module.
func nameIn(item ast.Item, space typed.Space, wanted string) (ast.Name, bool) {
	var names []ast.Name
	switch item := item.(type) {
	case *ast.LetDecl:
		if space == typed.ValueSpace {
			names, _ = ast.DefinedNames(item)
		}
	case *ast.TypeDecl:
		for _, def := range item.Defs {
			if space == typed.TypeSpace {
				names = append(names, def.Name)
			}
		}
	case *ast.ModuleDecl:
		if space == typed.ModuleSpace {
			names = []ast.Name{item.Name}
		}
	}
	if i := slices.IndexFunc(names, func(n ast.Name) bool { return n.Text == wanted }); i >= 0 {
		return names[i], true
	}
	return ast.Name{}, false
}

func noteOrder(d *diag.Diagnostic, name ast.Name) {
	d.Also(name.Span, "it is defined here").Note("a name can be used only below its definition")
}

// declaredLater covers a type or a module.
func (b *Blamer) declaredLater(d *diag.Diagnostic, space typed.Space, use ast.Name) bool {
	user, definer, name := b.definedLater(space, use)
	if definer == nil {
		return false
	}
	noteOrder(d, name)
	if own, ok := user.(*ast.TypeDecl); ok && space == typed.TypeSpace && hasWord(definer.Where(), own.Defs[0].Name.Text) {
		d.Hint("types that mention each other are joined by `and`: `type %s = … and %s = …`", own.Defs[0].Name.Text, name.Text)
	}
	return true
}

// laterValue covers a variable, or with onlyFunctions just a function. Any other
// value may well have the name by chance.
func (s *search) laterValue(d *diag.Diagnostic, use *ast.Var, onlyFunctions bool) bool {
	own, other, name := s.groupsOf(use)
	if other == nil || onlyFunctions && !slices.ContainsFunc(other.Values(), isFunction) {
		return false
	}
	noteOrder(d, name)
	if own == nil || !slices.ContainsFunc(own.Values(), isFunction) {
		return true
	}
	values, _ := ast.DefinedNames(&ast.LetDecl{Group: own})
	i := slices.IndexFunc(values, func(n ast.Name) bool {
		return slices.ContainsFunc(other.Values(), func(e ast.Expr) bool { return isFunction(e) && mentions(e, n.Text) })
	})
	if i < 0 {
		return true
	}
	d.Hint("functions that call each other are joined by `and`: `let rec %s … and %s …`", values[i].Text, name.Text)
	both := &ast.LetDecl{Span: s.item.Where()}
	both.End = max(both.End, other.End)
	if edits := joinGroups(own, other); edits != nil && s.try(both, edits, len(s.missing)-1) != nil {
		d.Offer("Join them with `and`", edits...)
	}
	return true
}

// groupsOf returns the let, local or not, that defines a name after its use, and the
// one at the same level that holds the use. Either may be nil.
func (s *search) groupsOf(use *ast.Var) (own, other *ast.Group, name ast.Name) {
	for _, e := range expressionsOf(s.item) {
		first, ok := e.(*ast.Let)
		if !ok || !first.Contains(use.Span) || first.Body.Where().Contains(use.Span) {
			continue
		}
		for next, ok := first.Body.(*ast.Let); ok; next, ok = next.Body.(*ast.Let) {
			if name, found := nameIn(&ast.LetDecl{Group: next.Group}, typed.ValueSpace, use.Name); found {
				return first.Group, next.Group, name
			}
		}
	}
	user, definer, name := s.definedLater(typed.ValueSpace, ast.Name{Span: use.Span, Text: use.Name})
	if decl, ok := user.(*ast.LetDecl); ok {
		own = decl.Group
	}
	if definer != nil {
		other = definer.(*ast.LetDecl).Group
	}
	return own, other, name
}

// joinGroups returns the edits that make one `let rec` of two lets, or nil if
// there is more than an `in` or a `;;` between them.
func joinGroups(first, second *ast.Group) (edits []diag.Edit) {
	between := gap(first.Span, second.Span)
	if !slices.Contains([]string{"", ";;", "in"}, strings.TrimSpace(between.Source())) {
		return nil
	}
	if !first.Rec {
		edits = addRec(first)
	}
	keywords := "let"
	if second.Rec {
		keywords = second.Source()[:strings.Index(second.Source(), "rec")+len("rec")]
	}
	blank := between.Source()[len(strings.TrimRight(between.Source(), " \t\r\n")):]
	at := source.Span{File: first.File, Start: first.End, End: second.Start + int32(len(keywords))}
	if blank == "" {
		blank = " "
	}
	return append(edits, diag.Replace(at, blank+"and"))
}
