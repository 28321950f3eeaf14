package blame

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/infer/internal/lint"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// This file explains the names that are not in scope because they are words of
// Haskell, Standard ML or another language.

// translations gives Poly's words for some of other languages.
var translations = map[string][]string{
	"++": {"@", "^"}, "/=": {"<>"}, "===": {"="}, "!==": {"<>"}, "$": {"@@"}, "%.": {"mod_float"}, "%": {"mod"}, "=>": {">="}, "=<": {"<="},
	"Just": {"Some"}, "Nothing": {"None"}, "Left": {"Either.Left", "inl"}, "Right": {"Either.Right", "inr"}, "Fail": {"Failure"},
	"True": {"true"}, "False": {"false"}, "otherwise": {"true"}, "nil": {"[]"}, "null": {"[]"}, "error": {"failwith"},
	"and": {"&&"}, "andalso": {"&&"}, "orelse": {"||"}, "div": {"/"}, "rem": {"mod"},
	"putStrLn": {"print_endline"}, "putStr": {"print_string"}, "print": {"print_string", "print_int"}, "println": {"print_endline"},
	"len": {"length", "str_len", "List.length", "String.length", "Array.length"}, "size": {"String.length"},
	"head": {"List.hd"}, "tail": {"List.tl"}, "reverse": {"List.rev"}, "elem": {"List.mem"}, "foldl": {"List.fold_left"},
	"fmap": {"List.map", "Option.map", "Result.map"}, "mapM_": {"List.iter"}, "concatMap": {"List.concat_map"}, "pure": {"Some", "Ok"},
	"zip": {"List.combine"}, "unzip": {"List.split"}, "zipWith": {"List.map2"}, "lookup": {"List.assoc_opt"}, "any": {"List.exists"}, "all": {"List.for_all"},
	"isJust": {"Option.is_some"}, "isNothing": {"Option.is_none"}, "fromJust": {"Option.get"}, "mapMaybe": {"List.filter_map"},
	"real": {"float_of_int"}, "fromIntegral": {"float_of_int"}, "show": {"string_of_int", "string_of_float"},
}

// typeTranslations does the same for types and constructors.
var typeTranslations = map[string]string{
	"Maybe": "Option", "Integer": "Int", "Double": "Float", "Boolean": "Bool", "integer": "int", "real": "float", "double": "float",
	"boolean": "bool", "str": "string", "Just": "Some", "Nothing": "None", "True": "true", "False": "false",
	"Left": "Either.Left", "Right": "Either.Right", "Either": "Either.t", "either": "Either.t", "maybe": "option",
}

// shellWords are what people type to leave, or to ask for help.
var shellWords = map[string]string{"quit": ":quit", "q": ":quit", "bye": ":quit", "help": ":help"}

// A search looks into the names that an item lacks.
type search struct {
	*Blamer
	item    ast.Item
	text    *itemText
	missing []*ast.Var // each use of a name that is not in scope
}

// uses returns those of one name.
func (s *search) uses(name string) []*ast.Var {
	return slices.DeleteFunc(slices.Clone(s.missing), func(v *ast.Var) bool { return v.Name != name || !s.text.Contains(v.Span) })
}

// mends reports whether some edits leave no conflict, and fewer names missing.
func (s *search) mends(edits []diag.Edit) bool { return s.try(s.item, edits, len(s.missing)-1) != nil }

// habit returns the error for a word of another language, wherever it is among
// the missing names, or else nil. The others may be missing only because of it.
func (s *search) habit() *diag.Diagnostic {
	for _, v := range s.missing[:min(len(s.missing), 100)] {
		if d := s.imperative(v); d != nil {
			return d
		}
		i := s.text.index(v.Start)
		before, next := s.text.token(i-1), s.text.token(i+1)
		followed := next.Kind >= token.Lower && next.Kind <= token.String || next.Is("(") || next.Is("_")
		d := diag.Errorf(v.Span, "Not in scope: `%s`", v.Name)
		switch {
		case len(s.text.tokens) == 1 && shellWords[v.Name] != "":
			return d.Hint("the shell's commands start with a colon: `%s`", shellWords[v.Name])
		case v.Name == "val" && i == 0 && followed:
			return s.suggest(d, one(diag.Replace(v.Span, "let")), "a definition starts with `let`:")
		case v.Name == "fn" && followed && slices.ContainsFunc(s.text.tokens[i:], func(t token.Token) bool { return t.Is("=>") }):
			return s.suggest(d, s.functions(), "a function is written `fun x -> …`:")
		case v.Name == "return" && len(s.uses(">>=")) > 0: // it is Haskell's, and not C's
		case v.Name == "return" && followed && slices.ContainsFunc(expressionsOf(s.item), func(e ast.Expr) bool { return isLoop(e) && e.Where().Contains(v.Span) }):
			return explainLoop(d)
		case v.Name == "return" && followed && !isOperand(before):
			return s.suggest(d, s.deleted(v.Name), "a function's result is its last expression, with no `return`:")
		case s.startsBinding(i) && s.mends(s.anotherLet(i)):
			return d.Hint("each definition has its own `let … in`").Offer("Add `in let`", s.anotherLet(i)...)
		case v.Name == "!!" && isOperand(before):
			return d.Hint("there is no `!!` for lists; write `List.nth list index`")
		case v.Name == "--" && v.Dialect().LineComment == "":
			return d.Hint("in OCaml a comment is written `(* … *)`")
		case v.Name == "//" && s.mends(one(diag.Replace(v.Span, "/"))):
			return d.Hint("`/` divides whole numbers, and a comment is written `(* … *)`")
		case v.Name == "//":
			return d.Hint("a comment is written `(* … *)`")
		case v.Name == "o" && followed && isOperand(before) && len(s.missing) == len(s.uses("o")) && s.mends(s.composed(i)):
			return d.Hint("there is no operator for composition; write `%sf (g x)`", lambda(v.Span, "x"))
		case token.Foreign(v.Name) != "" && followed && (i == 0 || v.Name == "where" || (v.Name == "new" || v.Name == "do") && !isOperand(before)):
			d = Foreign(v.Span, token.Foreign(v.Name))
			if edit := diag.Replace(v.Span, "type"); strings.HasPrefix(v.Name, "data") && s.mends(one(edit)) {
				d.Offer("Write `type`", edit)
			}
			return d
		}
	}
	return nil
}

// startsBinding reports whether a token starts `y a b =`, on a new line or after
// a ;, as the second definition of a Haskell let does.
func (s *search) startsBinding(i int) bool {
	end := i
	for s.text.token(end).Kind == token.Lower {
		end++
	}
	return i > 0 && s.text.token(end).Is("=") && (s.text.token(i).NewLine || s.text.token(i-1).Is(";"))
}

func (s *search) anotherLet(i int) []diag.Edit {
	before, let := s.text.token(i-1), diag.Before(s.text.span(s.text.token(i)), "let ")
	if before.Is(";") {
		return []diag.Edit{diag.Replace(s.text.span(before), " in"), let}
	}
	return []diag.Edit{diag.After(s.text.span(before), " in"), let}
}

func isOperand(t *token.Token) bool {
	return t.Kind >= token.Lower && t.Kind <= token.String || bracketing(t) < 0
}

// suggest gives a hint that ends with the item as it should read. That is
// offered as a fix only if it type-checks.
func (s *search) suggest(d *diag.Diagnostic, edits []diag.Edit, reason string) *diag.Diagnostic {
	if !s.mends(edits) {
		return d.Hint("%s", strings.TrimSuffix(reason, ":"))
	}
	meant := preview(s.text.Span, edits)
	return d.Hint("%s write `%s`", reason, meant).Offer("Write `"+meant+"`", edits...)
}

// functions returns the edits that turn each `fn x =>` into `fun x ->`.
func (s *search) functions() (edits []diag.Edit) {
	inHead := false
	for _, t := range s.text.tokens {
		if t.Text == "fn" {
			edits, inHead = append(edits, diag.Replace(s.text.span(&t), "fun")), true
		} else if inHead && t.Is("=>") {
			edits, inHead = append(edits, diag.Replace(s.text.span(&t), "->")), false
		}
	}
	return edits
}

// deleted returns the edits that drop a missing name, and the blanks after it.
func (s *search) deleted(name string) (edits []diag.Edit) {
	for _, v := range s.uses(name) {
		if next := s.text.token(s.text.index(v.End)); next.Kind != token.End {
			edits = append(edits, diag.Replace(v.File.Span(int(v.Start), int(next.Start)), ""))
		}
	}
	return edits
}

// composed returns the edits that make the operands around a token any value,
// which shows whether the rest of the item is sound.
func (s *search) composed(i int) []diag.Edit {
	first, last := s.text.token(s.text.operandEdge(i, -1)), s.text.token(s.text.operandEdge(i, +1))
	return one(diag.Replace(s.text.span(first).To(s.text.span(last)), "_"))
}

// equation covers `f x = e` with no let before it.
func (s *search) equation(d *diag.Diagnostic, use *ast.Var) bool {
	sign := slices.IndexFunc(s.text.tokens, func(t token.Token) bool { return t.Is("=") })
	_, isExpr := s.item.(*ast.Eval)
	if !isExpr || sign < 1 || s.text.tokens[0].Kind != token.Lower || use.Start > s.text.tokens[sign].Start {
		return false
	}
	edits := one(diag.Before(s.text.Span, "let "))
	decl, ok := s.edited(s.item, edits).(*ast.LetDecl)
	if !ok {
		return false
	}
	b := decl.Group.Bindings[0]
	if isFunction(b.Value) && mentions(b.Value, s.text.tokens[0].Text) {
		edits[0].Text = "let rec "
	}
	if !s.mends(edits) && use.Start > s.text.Start {
		return false
	}
	isOneCase := func(p ast.Pattern) bool {
		_, name := lint.Colon(p)
		return lint.IsOneCase(p) || name != nil && !s.isType(name.Name, name)
	}
	if slices.ContainsFunc(parametersOf(b.Value), isOneCase) {
		d.Hint("a definition starts with `let`, and %s", lint.OneEquation)
	} else {
		s.suggest(d, edits, "a definition starts with `let`:")
	}
	return true
}

// capitalised covers `let Double x = …`, which in OCaml is a pattern.
func (s *search) capitalised() *diag.Diagnostic {
	for i := range s.text.tokens[:min(len(s.text.tokens), 1000)] {
		t, before := s.text.token(i), s.text.token(i-1)
		if t.Kind != token.Upper || !before.Is("let") && !before.Is("rec") || s.text.token(i+1).Is(".") || s.names.Find(typed.ConSpace, t.Text, s.text.Dialect()) != nil {
			continue
		}
		first, size := utf8.DecodeRuneInString(t.Text)
		name := string(unicode.ToLower(first)) + t.Text[size:]
		if edit := diag.Replace(s.text.span(t), name); !s.text.Dialect().CapitalVariables && s.mends(one(edit)) {
			return diag.Errorf(edit.Span, "a name with a capital is a constructor, so it cannot name a function").
				Hint("write `%s`", name).Offer("Write `"+name+"`", edit)
		}
	}
	return nil
}

// letVal covers `let val x = e`, which defines a function called val.
func (s *search) letVal(d *diag.Diagnostic, name string) bool {
	const reason = "`let val %s` defines a function called `val`; a definition starts with `let` alone"
	for i, t := range s.text.tokens {
		if next := s.text.token(i + 1); t.Text == "val" && s.text.token(i-1).Is("let") && next.Text == name {
			if edit := diag.Replace(s.text.File.Span(int(t.Start), int(next.Start)), ""); s.mends(one(edit)) {
				d.Hint(reason, name).Offer("Remove `val`", edit)
				return true
			}
		}
	}
	if b := s.value("val", s.item); b != nil && b.Item != nil && strings.HasPrefix(b.Item.Where().Source(), "let val "+name+" ") {
		d.Hint(reason, name)
		return true
	}
	return false
}
