package token

import "strings"

var foreignWords = map[string]string{
	"module": "modules", "struct": "modules", "sig": "modules", "functor": "modules",
	"open": "modules", "include": "modules", "import": "modules",
	"class": "objects and classes", "object": "objects and classes", "method": "objects and classes",
	"new": "objects and classes", "inherit": "objects and classes", "instance": "type classes",
	"while": "loops", "for": "loops", "done": "loops",
	"mutable": "mutable record fields", "external": "external declarations",
	"printf": "Printf and its formats", "sprintf": "Printf and its formats",
	"array": "arrays", "where": "`where` clauses", "lazy": "lazy values",
	"data": "`data` declarations", "case": "`case` expressions",
}

var foreignModules = map[string]string{
	"Array": "arrays", "Printf": "Printf and its formats", "Format": "Printf and its formats",
	"Scanf": "Printf and its formats", "Lazy": "lazy values",
}

var advice = map[string]string{
	"modules":                "names such as `List.map` come with the prelude and need no `open`",
	"loops":                  "write a recursive function, or use `iter` over `range 1 n`",
	"arrays":                 "use a list, with `ref` for elements that change",
	"Printf and its formats": "use `print`, and join pieces with `^` and `show`",
	"mutable record fields":  "give the field a `ref` type, and use `!` and `:=`",
	"labelled arguments":     "pass arguments by position, or in a record",
	"polymorphic variants":   "declare the constructors with `type`",
	"`where` clauses":        "use `let … in …`",
	"lazy values":            "a parameter can be passed by need: `\\(lazy x) -> …`",
	"`data` declarations":    "write `type` in place of `data`",
	"`case` expressions":     "write `match e with p -> … | q -> …`",
	"toplevel directives":    "shell commands start with a colon, as in `:load FILE`",
	"infix backticks":        "write the function first, as in `max a b`; `mod` is infix as it is",
	"list comprehensions":    "use `map`, `filter` and `range`",
	"local exceptions":       "declare the exception at top level",

	"exception cases in a `match`":       "put a `try … with` around the `match`",
	"explicitly polymorphic annotations": "leave out the `'a.`; a `let` generalises by itself",
	"separate type signatures":           "annotate the definition: `let f : Int -> Int = …`",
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
