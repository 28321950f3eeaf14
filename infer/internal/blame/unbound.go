package blame

import (
	"iter"
	"slices"
	"strings"

	"poly/infer/internal/observe"
	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
)

// This file words the error for a name that is not in scope.

// Foreign returns the error that refuses a feature of another language.
func Foreign(at source.Span, feature string) *diag.Diagnostic {
	message, hints := token.Refusal(feature)
	return &diag.Diagnostic{Span: at, Message: message, Hints: hints}
}

var connectives = map[string]string{"and": "&&", "or": "||"}

// translations gives Poly's word for some of other languages.
var translations = map[string][]string{
	"++": {"@", "^"}, "/=": {"<>"}, "===": {"="}, "!==": {"<>"}, "$": {"@@"}, "&": {"&&"}, "%.": {"mod_float"},
	"Just": {"Some"}, "Nothing": {"None"}, "Left": {"inl"}, "Right": {"inr"}, "error": {"failwith"},
	"putStrLn": {"print_endline"}, "putStr": {"print_string"}, "len": {"length", "str_len"},
}

func (b *Blamer) describeUnbound(u observe.Unbound, item ast.Item) *diag.Diagnostic {
	name := u.Name.Name
	d := diag.Errorf(u.Name.Span, "Not in scope: `%s`", name)
	if b.probeSteps <= 0 {
		return d
	}
	for _, g := range slices.Backward(u.Defining) {
		values, _ := observe.DefinedNames(&ast.LetDecl{Group: g})
		if slices.ContainsFunc(values, func(n ast.Name) bool { return n.Text == name }) && slices.ContainsFunc(g.Values(), isFunction) {
			if b.passes(item, &probe{recursive: g}) {
				return d.Hint("a definition can use itself only with `let rec`: write `let rec %s`", values[0].Text)
			}
			return d.Note("a `let` without `rec` cannot use the names that it defines")
		}
	}
	if feature := token.Foreign(name); feature != "" && usedAsForeign(u.Name, item) {
		return Foreign(u.Name.Span, feature)
	}
	if operator := connectives[name]; operator != "" {
		return d.Note("the Boolean operator is written `%s`", operator)
	}
	if b.meantDefinition(u.Name, item) {
		return d.Hint("a definition starts with `let`: write `let %s`", quote(item))
	}
	candidates := b.candidatesFor(u)
	for _, other := range candidates {
		edit := &probe{old: u.Name, new: &ast.Var{Span: u.Name.Span, Name: other}}
		if b.passes(item, edit) {
			return d.Hint("did you mean `%s`?", other)
		}
	}
	if len(candidates) > 0 {
		d.Note("the nearest name in scope is `%s`, but that does not fit here either", candidates[0])
	} else if strings.Contains(name, ".") && !token.IsOperator(name) {
		d.Note("modules are not part of Poly: `List.map` is just a name, and `:browse prelude` lists all such names")
	}
	return d
}

// usedAsForeign tells `open List` and `printf "…"` from a variable that
// happens to be called data or new.
func usedAsForeign(v *ast.Var, item ast.Item) bool {
	if strings.Contains(v.Name, ".") || strings.HasSuffix(v.Name, "printf") {
		return true
	}
	next := (&token.Lexer{Text: v.File.Text[:item.Where().End], At: int(v.End)}).Next()
	return v.Name == "done" || next.Kind >= token.Lower && next.Kind <= token.String || next.Is("(") || next.Is("!") || next.Is("true") || next.Is("True")
}

// candidatesFor returns the names that may have been meant, best first.
func (b *Blamer) candidatesFor(u observe.Unbound) []string {
	name := u.Name.Name
	var locals []string
	for _, local := range u.Scope.Locals() {
		locals = append(locals, local.Name)
	}
	globals := namesIn(typed.ValueSpace, b.names.Visible(u.Scope, u.Name.InOCaml()))
	b.probeSteps -= 10 * len(globals)
	all := slices.Concat(translations[name], text.Similar(name, slices.Values(locals)), text.Similar(name, slices.Values(globals)))
	if _, short, ok := strings.Cut(name, "."); ok {
		all = append(all, short)
	} else {
		all = append(all, "List."+name, "String."+name)
	}
	all = slices.DeleteFunc(all, func(other string) bool { return b.value(other, u.Name) == nil && !slices.Contains(globals, other) })
	return all[:min(len(all), 8)]
}

// meantDefinition reports whether the item is `f x = e`, and would type-check
// with a let before it.
func (b *Blamer) meantDefinition(name *ast.Var, item ast.Item) bool {
	eval, ok := item.(*ast.Eval)
	if !ok {
		return false
	}
	equation, ok := eval.Expr.(*ast.Binary)
	if !ok || equation.Op.Name != "=" {
		return false
	}
	head, args := spine(equation.Left)
	value := equation.Right
	for _, arg := range slices.Backward(args) {
		param, ok := arg.(*ast.Var)
		if !ok {
			return false
		}
		value = &ast.Lambda{Span: eval.Span, Param: &ast.VarPat{Span: param.Span, Name: param.Name}, Body: value}
	}
	group := &ast.Group{Bindings: []*ast.Binding{{Pattern: &ast.VarPat{Span: name.Span, Name: name.Name}, Value: value}}}
	p := &probe{}
	return head == name && b.passes(&ast.LetDecl{Span: eval.Span, Group: group}, p) && p.unbound == 0
}

var spaceNouns = [typed.Spaces]string{"value", "constructor", "operation", "field", "type", "module", "signature"}

// Noun returns what a member of a space is called.
func Noun(space typed.Space) string { return spaceNouns[space] }

// NotInScope returns the error for a name, other than a variable's, that is
// not among some members.
func NotInScope(space typed.Space, name ast.Name, members iter.Seq[*typed.Member]) *diag.Diagnostic {
	d := diag.Errorf(name.Span, "Not in scope: %s `%s`", spaceNouns[space], name.Text)
	if similar := text.Similar(name.Text, slices.Values(namesIn(space, members))); len(similar) > 0 {
		d.Note("the nearest %s in scope is `%s`", spaceNouns[space], similar[0])
	} else if space == typed.ConSpace {
		d.Note("in a pattern, a name with a capital is a constructor")
	}
	return d
}

func namesIn(space typed.Space, members iter.Seq[*typed.Member]) (names []string) {
	for m := range members {
		if m.Space == space {
			names = append(names, m.Name)
		}
	}
	return names
}
