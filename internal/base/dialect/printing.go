package dialect

import "strings"

// Printing says how a dialect writes terms, types and results.
type Printing struct {
	True, False   string
	Lambda        string // what comes before the parameters of a function
	ListSeparator string // what stands between the elements of a list or an array
	OneToTen      string // an expression for the list of 1 to 10, for a hint

	// Quote starts the name of a type variable.
	Quote string
	// Forall starts a type scheme. Where it is "", a top-level type is printed
	// with no quantifier at all.
	Forall string
	// NumbersWeakVariables writes '_weak1 and '_weak2 rather than _a and _b.
	NumbersWeakVariables bool
	// LowercaseTypes writes int and list rather than Int and List.
	LowercaseTypes bool
	// PostfixTypes writes `int list` rather than `List Int`.
	PostfixTypes bool
	// Product is how a tuple type is written, and RecordType a record's fields.
	Product, RecordType Brackets
	// ConstructorsUseOf declares `Some of 'a` rather than `Some a`.
	ConstructorsUseOf bool
	// ShowsEffects writes the effects of a function after its arrow.
	ShowsEffects bool

	// Val starts the line that the shell prints for a definition.
	Val string
	// ResultLine is the line that it prints for an expression. It is a format
	// that takes the value and then the type.
	ResultLine string
	// FunctionValue is shown as the value of a defined function. It may be "".
	FunctionValue string
	// PadsOperators writes `( + )` rather than `(+)` in the line of a definition.
	PadsOperators bool
	// ShowsDiscarded prints the value of `let _ = e` at the prompt.
	ShowsDiscarded bool
	// ScriptsShowResults prints the value of each expression in a file, unless
	// it is (). Without it, a file prints only its own output.
	ScriptsShowResults bool
}

// Brackets are the texts before, between and after the parts of a phrase.
type Brackets struct{ Open, Separator, Close string }

// Around returns the phrase that has these parts.
func (b Brackets) Around(parts ...string) string {
	return b.Open + strings.Join(parts, b.Separator) + b.Close
}

// Bool returns the literal for a truth value.
func (p *Printing) Bool(value bool) string {
	if value {
		return p.True
	}
	return p.False
}

// Function returns `\x y -> body` or `fun x y -> body`.
func (p *Printing) Function(params, body string) string { return p.Lambda + params + " -> " + body }

// List returns `[a, b]` or `[a; b]`.
func (p *Printing) List(elems ...string) string {
	return Brackets{"[", p.ListSeparator, "]"}.Around(elems...)
}

// Array returns `[|a, b|]` or `[|a; b|]`.
func (p *Printing) Array(elems ...string) string {
	return Brackets{"[|", p.ListSeparator, "|]"}.Around(elems...)
}

// Scheme returns `forall a b. body` or `'a 'b. body`, or just the body if there
// are no variables.
func (p *Printing) Scheme(variables []string, body string) string {
	if len(variables) == 0 {
		return body
	}
	return p.Forall + strings.Join(variables, " ") + ". " + body
}

// Application returns what goes around the arguments of a named type, of which
// there is at least one: `Result a b`, `'a list` or `('a, 'b) result`.
func (p *Printing) Application(name string, arity int) Brackets {
	switch {
	case !p.PostfixTypes:
		return Brackets{name + " ", " ", ""}
	case arity == 1:
		return Brackets{"", "", " " + name}
	}
	return Brackets{"(", ", ", ") " + name}
}

var polyPrinting = Printing{
	True: "True", False: "False", Lambda: `\`, ListSeparator: ", ", OneToTen: "range 1 10",

	Forall:       "forall ",
	Product:      Brackets{"(", ", ", ")"},
	RecordType:   Brackets{"{", "; ", "}"},
	ShowsEffects: true,

	ResultLine:         "%[1]s : %[2]s",
	ScriptsShowResults: true,
}

var ocamlPrinting = Printing{
	True: "true", False: "false", Lambda: "fun ", ListSeparator: "; ", OneToTen: "List.init 10 (fun i -> i + 1)",

	Quote:                "'",
	NumbersWeakVariables: true,
	LowercaseTypes:       true,
	PostfixTypes:         true,
	Product:              Brackets{"", " * ", ""},
	RecordType:           Brackets{"{ ", "; ", "; }"},
	ConstructorsUseOf:    true,

	Val:            "val ",
	ResultLine:     "- : %[2]s = %[1]s",
	FunctionValue:  "<fun>",
	PadsOperators:  true,
	ShowsDiscarded: true,
}
