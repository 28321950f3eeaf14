package blame

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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
	if feature := foreignFeature(typed.ValueSpace, name); feature != "" {
		return Foreign(u.Name.Span, feature)
	}
	if b.probeSteps <= 0 {
		return d
	}
	if u.In != nil {
		return b.describeMissingMember(d, u, item)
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
	}
	return d
}

// usedAsForeign tells `open List` and `printf "…"` from a variable that
// happens to be called data or new.
func usedAsForeign(v *ast.Var, item ast.Item) bool {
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
	if owner := b.ownerOf(typed.ValueSpace, ast.Name{Text: name}, u.Scope); owner != "" {
		all = slices.Insert(all, 0, owner+"."+name)
	}
	all = append(all, "List."+name, "String."+name, "Printf."+name)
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

// NotInScope returns the error for a name, other than a variable's, that is not
// in scope, or not in the module that qualifies it.
func (b *Blamer) NotInScope(space typed.Space, name ast.Name, within *typed.Module) *diag.Diagnostic {
	if feature := foreignFeature(space, name.Text); feature != "" {
		return Foreign(name.Span, feature)
	}
	d := diag.Errorf(name.Span, "Not in scope: %s `%s`", spaceNouns[space], name.Text)
	members := b.names.Visible(b.checker.Scope(), name.InOCaml())
	path, short := "", name.Text
	if within != nil {
		cut := strings.LastIndex(name.Text, ".") + 1
		path, short, members = name.Text[:cut], name.Text[cut:], within.Visible()
	}
	switch near := Nearest(space, short, members); {
	case near != "":
		d.Note("the nearest %s in scope is `%s`", spaceNouns[space], path+near)
	case space == typed.ConSpace && within == nil:
		d.Note("in a pattern, a name with a capital is a constructor")
	}
	if owner := b.ownerOf(space, name, b.checker.Scope()); owner != "" {
		d.Note("`%s` has one: write `%[1]s.%s`", owner, name.Text)
	}
	return d
}

// Nearest returns the member that a name could be a slip for, or "".
func Nearest(space typed.Space, name string, members iter.Seq[*typed.Member]) string {
	return append(text.Similar(name, slices.Values(namesIn(space, members))), "")[0]
}

// ownerOf returns the newest of the user's modules that has a name, or "".
func (b *Blamer) ownerOf(space typed.Space, name ast.Name, scope *typed.Scope) string {
	for s := range scope.All() {
		if b.probeSteps--; s.Module != nil && s.Module.Find(space, name.Text) != nil {
			return s.Name
		}
	}
	return ""
}

// describeMissingMember suggests only members of the module that lacks one.
func (b *Blamer) describeMissingMember(d *diag.Diagnostic, u observe.Unbound, item ast.Item) *diag.Diagnostic {
	path, short := "", u.Name.Name
	for first, _ := utf8.DecodeRuneInString(short); unicode.IsUpper(first) && strings.Contains(short, "."); first, _ = utf8.DecodeRuneInString(short) {
		module, rest, _ := strings.Cut(short, ".")
		path, short = path+module+".", rest
	}
	similar := text.Similar(short, slices.Values(namesIn(typed.ValueSpace, u.In.Visible())))
	for _, other := range similar[:min(len(similar), 8)] {
		if b.passes(item, &probe{old: u.Name, new: &ast.Var{Span: u.Name.Span, Name: path + other}}) {
			return d.Hint("did you mean `%s`?", path+other)
		}
	}
	if len(similar) > 0 {
		return d.Note("the nearest name in that module is `%s`, but that does not fit here either", path+similar[0])
	}
	return d.Note("`:browse %s` lists what that module has", strings.TrimSuffix(path, "."))
}

// fileNames are those of OCaml's library that would reach outside the program.
var fileNames = strings.Fields(`open_in open_in_bin open_in_gen open_out open_out_bin open_out_gen seek_in seek_out pos_in pos_out
	in_channel_length out_channel_length input_value output_value input_binary_int output_binary_int set_binary_mode_in
	set_binary_mode_out Sys.file_exists Sys.is_directory Sys.remove Sys.rename Sys.readdir Sys.command Sys.getcwd Sys.chdir Sys.mkdir
	Sys.rmdir Filename Unix In_channel Out_channel Marshal`)

// foreignFeature returns the feature that Poly lacks, which a name that is not
// in scope belongs to, or "".
func foreignFeature(space typed.Space, name string) string {
	switch name = strings.TrimPrefix(name, "Stdlib."); {
	case slices.Contains(fileNames, name) && (space == typed.ModuleSpace || space == typed.ValueSpace):
		return "files"
	case space == typed.ModuleSpace && slices.Contains([]string{"Int32", "Int64", "Nativeint"}, name),
		space == typed.TypeSpace && slices.Contains([]string{"int32", "int64", "nativeint"}, name):
		return "other types of integer"
	case space == typed.ModuleSpace:
		return token.Foreign(name + ".")
	case space == typed.TypeSpace:
		return token.Foreign(name)
	}
	return ""
}

func namesIn(space typed.Space, members iter.Seq[*typed.Member]) (names []string) {
	for m := range members {
		if m.Space == space {
			names = append(names, m.Name)
		}
	}
	return names
}
