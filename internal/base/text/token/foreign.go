package token

import "strings"

var foreignWords = map[string]string{
	"class": "objects and classes", "object": "objects and classes", "method": "objects and classes",
	"new": "objects and classes", "inherit": "objects and classes", "instance": "type classes",
	"import": "`import` declarations", "where": "`where` clauses", "deriving": "`deriving` clauses",
	"data": "`data` declarations", "datatype": "`datatype` declarations", "case": "`case` expressions",
	"do": "`do` blocks",
}

var foreignModules = map[string]string{"Scanf": "Scanf and its formats"}

var advice = map[string]string{
	"`import` declarations":   "write `open List`, or just `List.map`",
	"`where` clauses":         "use `let … in …`",
	"`deriving` clauses":      "leave it out: values of every type can be compared and shown",
	"`data` declarations":     "write `type` in place of `data`",
	"`datatype` declarations": "write `type` in place of `datatype`",
	"`case` expressions":      "write `match e with p -> … | q -> …`",
	"Scanf and its formats":   "use `read_line`, and take the line apart with `String.split_on_char`",
	"polymorphic variants":    "declare the constructors with `type`",
	"`do` blocks":             "effects need none: write `let x = … in` for `x <- …`, and `;` between statements",
	"infix backticks":         "write the function first, as in `max a b`; `mod` is infix as it is",
	"list comprehensions":     "use `List.map` and `List.filter`",
	"recursive modules":       "declare the types together with `type … and …`, and the functions with `let rec … and …`",
	"first-class modules":     "pass a record of functions, or use a functor",
	"GADTs":                   "give a constructor its arguments with `of`; its result is the type being declared",
	"extensible types":        "list all the constructors in one `type`, or declare an `exception`",

	"polymorphic record fields": "make the variable a parameter of the type",
}

// Foreign returns the feature of another language that a name belongs to, or
// "". Such names are not reserved: this only explains an error.
func Foreign(name string) string {
	if module, _, qualified := strings.Cut(name, "."); qualified {
		return foreignModules[module]
	}
	return foreignWords[name]
}

// Refusal returns the message that refuses a foreign feature, and any advice.
func Refusal(feature string) (message string, hints []string) {
	if hint, ok := advice[feature]; ok {
		hints = []string{hint}
	}
	return feature + " are not part of Poly", hints
}
