package blame

import (
	"iter"
	"slices"
	"strings"

	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file words the error for a name that is not in scope.

// Foreign returns the error that refuses a feature of another language.
func Foreign(at source.Span, feature string) *diag.Diagnostic {
	message, hints := token.Refusal(feature)
	return &diag.Diagnostic{Span: at, Message: message, Hints: hints}
}

func (b *Blamer) describeUnbound(u hm.Unbound, item ast.Item) *diag.Diagnostic {
	name := u.Name.Name
	d := diag.Errorf(u.Name.Span, "Not in scope: `%s`", name)
	if feature := foreignFeature(typed.ValueSpace, name); feature != "" {
		return Foreign(u.Name.Span, feature)
	}
	if b.probeSteps <= 0 || !item.Where().Contains(u.Name.Span) {
		return d
	}
	asWritten := &probe{}
	b.run(item, asWritten)
	s := &search{Blamer: b, item: item, text: textOf(item), missing: asWritten.unbound}
	if u.In != nil {
		return s.describeMissingMember(d, u)
	}
	if other := s.habit(); other != nil {
		return other
	}
	if other := s.capitalised(); other != nil {
		return other
	}
	if s.forgottenRec(d, u) || s.equation(d, u.Name) || s.letVal(d, name) || s.laterValue(d, u.Name, true) || s.monadic(d, name) {
		return d
	}
	similar := b.similarTo(u)
	switch {
	case s.respell(d, name, slices.Concat(translations[name], similar)):
	case s.laterValue(d, u.Name, false):
	case name == "and":
		d.Note("the Boolean operator is written `&&`")
	case len(similar) > 0 && !token.IsOperator(name):
		d.Note("the nearest name in scope is `%s`, but that does not fit here either", similar[0])
	}
	return d
}

// forgottenRec covers a name that one of the lets around it defines.
func (s *search) forgottenRec(d *diag.Diagnostic, u hm.Unbound) bool {
	for _, g := range slices.Backward(groupsAround(s.item, u.Name)) {
		values, _ := ast.DefinedNames(&ast.LetDecl{Group: g})
		if !slices.ContainsFunc(values, func(n ast.Name) bool { return n.Text == u.Name.Name }) {
			continue
		}
		if !slices.ContainsFunc(g.Values(), isFunction) {
			if len(g.Bindings) == 1 {
				continue
			}
			d.Note("definitions joined by `and` cannot use each other; give each its own `let`")
			return true
		}
		if s.text.Contains(g.Span) && s.mends(addRec(g)) {
			d.Hint("a definition can use itself only with `let rec`: write `let rec %s`", values[0].Text).Offer("Add `rec`", addRec(g)...)
		} else {
			d.Note("a `let` without `rec` cannot use the names that it defines")
		}
		return true
	}
	return false
}

// groupsAround returns the lets without rec in whose right sides a name is used,
// outermost first.
func groupsAround(item ast.Item, use *ast.Var) (groups []*ast.Group) {
	note := func(g *ast.Group) {
		if !g.Rec && slices.ContainsFunc(g.Values(), func(e ast.Expr) bool { return e.Where().Contains(use.Span) }) {
			groups = append(groups, g)
		}
	}
	if decl, ok := item.(*ast.LetDecl); ok {
		note(decl.Group)
	}
	for todo := ast.Expressions(item); len(todo) > 0; todo = todo[1:] {
		if !todo[0].Where().Contains(use.Span) {
			continue
		}
		if let, ok := todo[0].(*ast.Let); ok {
			note(let.Group)
		}
		todo = slices.Concat(todo, ast.Children(todo[0]))
	}
	return groups
}

// respell suggests the first of some words with which, for each use of a
// missing name, the item type-checks.
func (s *search) respell(d *diag.Diagnostic, name string, words []string) bool {
	for _, word := range words {
		var edits []diag.Edit
		for _, v := range s.uses(name) {
			edits = append(edits, diag.Replace(v.Span, spelt(word, v)))
		}
		if edits != nil && s.try(s.item, edits, len(s.missing)-len(edits)) != nil {
			d.Hint("did you mean `%s`?", word).Offer("Write `"+word+"`", edits...)
			return true
		}
	}
	return false
}

// spelt returns a word as it must be written in place of a use, which may be an
// operator in brackets, or one that touches its operands.
func spelt(word string, use *ast.Var) string {
	switch written := use.Source(); {
	case written[0] == '(':
		return token.Standalone(word)
	case token.IsOperator(use.Name) && token.IsNameRune(rune(word[0])) && !strings.HasPrefix(use.File.Text[use.End:], " "):
		return " " + word + " "
	}
	return word
}

// similarTo returns the names in scope that may have been meant, best first.
func (b *Blamer) similarTo(u hm.Unbound) []string {
	name := u.Name.Name
	var locals []string
	for _, local := range u.Scope.Locals() {
		locals = append(locals, local.Name)
	}
	if !b.mayScan(u.Scope) {
		return nil
	}
	globals := namesIn(typed.ValueSpace, b.names.Visible(u.Scope, u.Name.Dialect()))
	b.probeSteps -= 10 * len(globals)
	qualified := []string{"List." + name, "String." + name, "Printf." + name}
	if owner := b.ownerOf(typed.ValueSpace, ast.Name{Text: name}, u.Scope); owner != "" {
		place := 0
		if member := b.value(owner+"."+name, u.Name); member != nil && member.InLibrary() { // as those of Map.Make are
			place = len(qualified)
		}
		qualified = slices.Insert(qualified, place, owner+"."+name)
	}
	qualified = slices.DeleteFunc(qualified, func(other string) bool { return b.value(other, u.Name) == nil })
	all := slices.Concat(text.Similar(name, slices.Values(locals)), qualified, text.Similar(name, slices.Values(globals)))
	return all[:min(len(all), 8)]
}

// A search for a misspelling reads every name in scope, so one for each of n errors
// would take quadratic time. An input may read maxScanned names in all, and its later
// errors go without a suggestion.
const (
	maxScanned   = 500_000
	libraryNames = 500 // roughly
)

// mayScan charges for a search of a scope, and reports whether it can be afforded.
func (b *Blamer) mayScan(scope *typed.Scope) bool {
	if b.scanned > maxScanned {
		return false
	}
	if b.scanned += libraryNames; scope != nil {
		b.scanned += scope.Depth
	}
	return true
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
	if space == typed.ModuleSpace && slices.Contains(outsideLibraries, name.Text) {
		return d.Note("`%s` is an outside library, and those are not here: poly has only OCaml's standard library", name.Text)
	}
	if isOnlyInterface(within) {
		return d.Note(onlyInterface)
	}
	if within != nil && unappliedFunctor(d, space, name.Text, within) || within == nil && b.declaredLater(d, space, name) || !b.mayScan(b.names.Scope()) {
		return d
	}
	members := b.names.Visible(b.names.Scope(), name.Dialect())
	path, short := "", name.Text
	if within != nil {
		cut := strings.LastIndex(name.Text, ".") + 1
		path, short, members = name.Text[:cut], name.Text[cut:], within.Visible()
	}
	offer := func(word string) {
		if name.Source() == name.Text {
			d.Offer("Write `"+word+"`", diag.Replace(name.Span, word))
		}
	}
	switch near, other := nearest(space, short, members), typeTranslations[name.Text]; {
	case other != "" && (b.names.Find(space, other, name.Dialect()) != nil || space == typed.ConSpace && strings.EqualFold(other, name.Text)):
		d.Hint("did you mean `%s`?", other)
		offer(other)
	case space == typed.TypeSpace && colonForEquals(d, name):
	case space == typed.ModuleSpace && b.names.Find(typed.SignatureSpace, name.Text, name.Dialect()) != nil:
		d.Note("`%s` is a signature, which only describes modules", name.Text)
	case near != "":
		d.Note("the nearest %s in scope is `%s`", spaceNouns[space], path+near)
		offer(path + near)
	case space == typed.FieldSpace && b.value("List."+name.Text, name) != nil:
		d.Hint("a dot selects a field of a record; a function comes before its argument, as in `List.%s l`", name.Text)
	case space == typed.ConSpace && within == nil:
		d.Note("in a pattern, a name with a capital is a constructor")
	}
	if owner := b.ownerOf(space, name, b.names.Scope()); owner != "" {
		d.Note("`%s` has one: write `%[1]s.%s`", owner, name.Text)
		offer(owner + "." + name.Text)
	}
	return d
}

// nearest returns the member that a name could be a slip for, or "".
func nearest(space typed.Space, name string, members iter.Seq[*typed.Member]) string {
	return append(text.Similar(name, slices.Values(namesIn(space, members))), "")[0]
}

// ownerOf returns the newest of the user's modules that has a name, or "".
func (b *Blamer) ownerOf(space typed.Space, name ast.Name, scope *typed.Scope) string {
	for s := range scope.All() {
		b.probeSteps--
		if s.Module != nil && s.Module.Find(space, name.Text) != nil {
			return s.Name
		}
	}
	return ""
}

// describeMissingMember suggests only members of the module that lacks one.
func (s *search) describeMissingMember(d *diag.Diagnostic, u hm.Unbound) *diag.Diagnostic {
	if isOnlyInterface(u.In) {
		return d.Note(onlyInterface)
	}
	if unappliedFunctor(d, typed.ValueSpace, u.Name.Name, u.In) {
		return d
	}
	path, short := token.CutPath(u.Name.Name)
	similar := text.Similar(short, slices.Values(namesIn(typed.ValueSpace, u.In.Visible())))
	similar = similar[:min(len(similar), 8)]
	for i := range similar {
		similar[i] = path + similar[i]
	}
	if s.respell(d, u.Name.Name, similar) {
		return d
	}
	if len(similar) > 0 {
		return d.Note("the nearest name in that module is `%s`, but that does not fit here either", similar[0])
	}
	return d.Note("`:browse %s` lists what that module has", strings.TrimSuffix(path, "."))
}

const onlyInterface = "that module is a .mli file with no .ml beside it, so it has its types but no values"

// isOnlyInterface reports whether a module, which may be nil, was made of a .mli alone.
func isOnlyInterface(m *typed.Module) bool {
	return m != nil && m.Seal == nil && m.File != nil && strings.HasSuffix(m.File.Name, ".mli")
}

// outsideLibraries are the modules of well-known libraries that OCaml's users install.
// Such a name is no misspelling, so OUnit2 should not be told to try Unit.
var outsideLibraries = strings.Fields(`OUnit OUnit2 QCheck QCheck2 QCheck_runner QCheck_ounit Alcotest Base Core Core_kernel Stdio
	Batteries Containers Lwt Async Yojson Str Graphics Num Big_int Zarith ANSITerminal Sexplib Fmt Cmdliner Thread`)

// fileNames are those of OCaml's library that would reach outside the program.
var fileNames = strings.Fields(`open_in open_in_bin open_in_gen open_out open_out_bin open_out_gen seek_in seek_out pos_in pos_out
	in_channel_length out_channel_length input_value output_value input_binary_int output_binary_int set_binary_mode_in
	set_binary_mode_out Sys.file_exists Sys.is_directory Sys.remove Sys.rename Sys.readdir Sys.command Sys.getcwd Sys.chdir Sys.mkdir
	Sys.rmdir Filename Unix In_channel Out_channel Marshal`)

// foreignFeature returns the feature that Poly lacks, which a name that is not
// in scope belongs to, or "".
func foreignFeature(space typed.Space, name string) string {
	name = strings.TrimPrefix(name, "Stdlib.")
	switch {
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
