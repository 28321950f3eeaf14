package infer

import (
	"slices"
	"strings"

	"poly/internal/text"
	"poly/internal/text/diag"
	"poly/internal/text/source"
	"poly/internal/text/token"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
)

// This file words the error for a name that is not in scope.

// notInScope is called for such a name. `P.x` may yet be a field of the
// variable P.
func (in *inferencer) notInScope(e *ast.Var) typed.Expr {
	if owner, field, ok := strings.Cut(e.Name, "."); ok && in.lookup(owner) != nil && in.lookup(owner).Con == nil {
		return in.field(&ast.Field{Span: e.Span, Record: &ast.Var{Span: e.Span, Name: owner}, Name: ast.Name{Span: e.Span, Text: field}})
	}
	if in.probe != nil {
		in.probe.unbound++
		return &typed.Lit{Node: node(e, in.fresh())}
	}
	failure := unbound{name: e, defining: in.defining}
	for _, b := range in.locals.visible() {
		failure.locals = append(failure.locals, b.Name)
	}
	panic(failure)
}

func foreign(at source.Span, feature string) *diag.Diagnostic {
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

func (in *inferencer) describeUnbound(u unbound, item ast.Item) *diag.Diagnostic {
	name := u.name.Name
	d := diag.Errorf(u.name.Span, "Not in scope: `%s`", name)
	if in.probeSteps <= 0 {
		return d
	}
	for _, g := range slices.Backward(u.defining) {
		values, _ := definedNames(&ast.LetDecl{Group: g})
		if slices.Contains(values, name) && slices.ContainsFunc(g.Values(), isFunction) {
			if in.passes(item, &probe{recursive: g}) {
				return d.Hint("a definition can use itself only with `let rec`: write `let rec %s`", values[0])
			}
			return d.Note("a `let` without `rec` cannot use the names that it defines")
		}
	}
	if feature := token.Foreign(name); feature != "" && usedAsForeign(u.name, item) {
		return foreign(u.name.Span, feature)
	}
	if operator := connectives[name]; operator != "" {
		return d.Note("the Boolean operator is written `%s`", operator)
	}
	if in.meantDefinition(u.name, item) {
		return d.Hint("a definition starts with `let`: write `let %s`", quote(item))
	}
	candidates := in.candidatesFor(u)
	for _, other := range candidates {
		edit := &probe{old: u.name, new: &ast.Var{Span: u.name.Span, Name: other}}
		if in.passes(item, edit) {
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
func (in *inferencer) candidatesFor(u unbound) []string {
	name := u.name.Name
	in.probeSteps -= 10 * len(in.env.table)
	all := slices.Concat(translations[name], text.Similar(name, slices.Values(u.locals)), text.Similar(name, in.env.names(valueSpace)))
	if _, short, ok := strings.Cut(name, "."); ok {
		all = append(all, short)
	} else {
		all = append(all, "List."+name, "String."+name)
	}
	all = slices.DeleteFunc(all, func(other string) bool { return in.env.Value(other) == nil && !slices.Contains(u.locals, other) })
	return all[:min(len(all), 8)]
}

// meantDefinition reports whether the item is `f x = e`, and would type-check
// with a let before it.
func (in *inferencer) meantDefinition(name *ast.Var, item ast.Item) bool {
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
	return head == name && in.passes(&ast.LetDecl{Span: eval.Span, Group: group}, p) && p.unbound == 0
}
