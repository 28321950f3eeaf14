package proof

import (
	"strings"

	"poly/internal/base/tree/rule"
)

// This file has the names by which students know the rules.

// Books often have one rule where poly has several.
const (
	anyLiteral rule.Name = "T-Const"
	anyBoolean rule.Name = "T-Bool"
)

// A statement is what a student is told of a rule.
type statement struct {
	form     string   // the terms that it is for
	synonyms string   // its other names
	blanks   []string // the types that its conclusion leaves open
}

var statements = map[rule.Name]statement{
	rule.Var:      {"a name", "variable id ident taut ax axiom con constructor", nil},
	rule.Inst:     {"a name with a scheme", "instance instantiate instantiation spec", nil},
	rule.Gen:      {"any term", "generalise generalize generalisation generalization", nil},
	rule.Lam:      {"a lambda", "abs fun fn lambda abstraction", nil},
	rule.App:      {"an application", "ap appl apply application comb", []string{"the type of the argument"}},
	rule.BinOp:    {"a use of an infix operator", "op bop primop arith plus add sub minus mul mult times eq cons", []string{"the type of the left operand", "the type of the right operand"}},
	rule.Let:      {"a `let`", "letpoly polylet", []string{"the type or the scheme of the definition"}},
	rule.Rec:      {"a recursive definition", "letrec fix", nil},
	rule.If:       {"an `if`", "cond ite ifthenelse", nil},
	rule.Seq:      {"a sequence", "", []string{"the type of the first part"}},
	rule.Tuple:    {"a tuple", "pair prod", nil},
	rule.List:     {"a list in brackets", "nil", nil},
	rule.Unit:     {"the value `()`", "", nil},
	rule.True:     {"the true Boolean", "", nil},
	rule.False:    {"the false Boolean", "", nil},
	rule.Int:      {"an integer literal", "num nat", nil},
	rule.Float:    {"a float literal", "", nil},
	rule.Char:     {"a character literal", "", nil},
	rule.String:   {"a string literal", "str", nil},
	anyLiteral:    {"a literal", "lit literal constant", nil},
	anyBoolean:    {"a Boolean literal", "", nil},
	rule.Match:    {"a `match`", "case", []string{"the type of what is matched"}},
	rule.Function: {"a `function` with cases", "", nil},
	rule.Pat:      {"a pattern", "pattern", nil},
	rule.Record:   {"a record", "", []string{"the type of the record before `with`, if there is one"}},
	rule.Field:    {"a field of a record", "proj", []string{"the type of the record"}},
	rule.Set:      {"an assignment with `<-`", "", []string{"the type of the record or the array"}},
	rule.Array:    {"an array", "", nil},
	rule.For:      {"a `for` loop", "", []string{"the type of the body"}},
	rule.While:    {"a `while` loop", "", []string{"the type of the body"}},
	rule.Assert:   {"an `assert`", "", nil},
	rule.Try:      {"a `try`", "", nil},
	rule.Handle:   {"a `handle`", "", []string{"the type of the body, if there is a return clause"}},
	rule.Amb:      {"an `amb`", "", nil},
	rule.Annot:    {"an annotated term", "ann ascribe", nil},
	rule.Forall:   {"an annotated term", "", nil},
	rule.Lazy:     {"a `lazy`", "", nil},
	rule.Format:   {"a format", "", nil},
	rule.Label:    {"a call with labels", "", []string{"the type of the function"}},
	rule.Coerce:   {"a coercion", "", nil},
	rule.Open:     {"a local `open`", "", nil},
}

var byName = func() map[string]rule.Name {
	all := map[string]rule.Name{}
	for name, s := range statements {
		for _, word := range append(strings.Fields(s.synonyms), strings.ToLower(string(name[len("T-"):]))) {
			all[word], all["t"+word] = name, name
		}
	}
	return all
}()

var withoutDashes = strings.NewReplacer("-", "", "_", "")

// ruleNamed returns the rule that a word such as T-Lam, abs or T_FUN names, or "".
func ruleNamed(word string) rule.Name { return byName[strings.ToLower(withoutDashes.Replace(word))] }

// Blanks returns a label for each type that a student fills in to use a rule.
func Blanks(name rule.Name) []string { return statements[name].blanks }
