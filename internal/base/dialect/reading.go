package dialect

import "strings"

// Reading is what the lexer and the parser ask of a dialect.
type Reading struct {
	// Reserved holds the words that can never be names.
	Reserved map[string]Word
	// LineComment starts a comment that ends with its line. It is "" if the
	// dialect has no such comment.
	LineComment string
	// BlockComments are the brackets of the comments that can span lines. They nest.
	BlockComments []Brackets
	// LexesComments reads the inside of a comment as tokens, so that a string
	// in it hides a `*)` even on a later line. With it, `(*)` opens a comment;
	// without it, that is the multiplication operator.
	LexesComments bool
	// LineDirectives skips a line such as `# 12 "lexer.mll"`, which OCaml's
	// parser generators write.
	LineDirectives bool
	// SpacedPaths allows blanks around the dot of a path, as in `List . map`.
	SpacedPaths bool
	// SplitsOperators reads `2*-3` as `2 * -3`, unless an operator `*-` is in scope.
	SplitsOperators bool
	// PrefixQueries makes an operator that starts with `?` a prefix even after
	// an operand, so that `f ?+ x` is `f (?+ x)`.
	PrefixQueries bool
	// LenientLiterals accepts what OCaml accepts in a literal. An unknown escape
	// such as "\d" stands for itself, the bytes "\195\169" are the character é,
	// a character may be a real line break, and 1e999 is infinity.
	LenientLiterals bool

	// Layout lets the end of a line end an item. Without it, an input at the
	// prompt goes on until `;;`, and a `;` always makes a sequence.
	Layout bool
	// CommaSeparates lets a comma stand between the elements of a list and the
	// fields of a record. Without it, `[1, 2]` is a list of one pair.
	CommaSeparates bool
	// GreedyBodies lets the body of a let, a lambda or a case go on past the `;`
	// of a list or a record. With it, `[fun x -> x; y]` has one element.
	GreedyBodies bool
	// CapitalVariables lets a variable have a name like a constructor's, as in
	// `let K x y = x` or `let (::) a b = …`.
	CapitalVariables bool
	// CurriedConstructors gives a constructor its arguments one by one, as in
	// `Node l x r`. Without it a constructor takes one argument, so `Some Some x`
	// is `Some (Some x)`, and `(::) (a, b)` is `a :: b`.
	CurriedConstructors bool
	// LazyStartsPatterns reads `let lazy x = …` and `fun (lazy x) -> …` as
	// patterns that force a value. Without it, the first defines a function
	// called lazy, and the second has a parameter that is passed by need.
	LazyStartsPatterns bool
	// NativeHandlers makes `handle` and `effect` part of the language. Without
	// it they are names, unless a handler's clauses or a `=>` follow them.
	NativeHandlers bool
	// Portable asks for a warning wherever the parser accepts what OCaml's would
	// refuse, such as `\x -> x`.
	Portable bool
	// SiblingsFirst reads a folder as OCaml's compiler does: stack.ml hides the
	// library's Stack, and checking hw.ml also compares it with hw.mli.
	SiblingsFirst bool
}

// A Word is a class of reserved words.
type Word uint8

// The classes of words.
const (
	Unreserved Word = iota
	Keyword         // let
	Infix           // mod
)

const (
	commonKeywords = "as assert begin else end exception false fun function if in let match of rec then true try type when with"
	commonInfixes  = "asr land lor lsl lsr lxor mod"
)

// reserve returns the words that both dialects reserve, and some more.
func reserve(keywords, infixes string) map[string]Word {
	words := map[string]Word{}
	for word := range strings.FieldsSeq(commonKeywords + " " + keywords) {
		words[word] = Keyword
	}
	for word := range strings.FieldsSeq(commonInfixes + " " + infixes) {
		words[word] = Infix
	}
	return words
}

// In Poly, words such as `and`, `for` and `module` are keywords only where they
// cannot be variables. The parser decides that, in syntax/words.go.
var polyReading = Reading{
	Reserved:            reserve("False True handle", ""),
	LineComment:         "--",
	BlockComments:       []Brackets{{Open: "(*", Close: "*)"}, {Open: "{-", Close: "-}"}},
	SplitsOperators:     true,
	Layout:              true,
	CommaSeparates:      true,
	CapitalVariables:    true,
	CurriedConstructors: true,
	NativeHandlers:      true,
}

// `lazy` is not reserved here, because it is a function of the library.
var ocamlReading = Reading{
	Reserved: reserve(`and class constraint do done downto external for functor include inherit initializer
		method module mutable new nonrec object open private sig struct to val virtual while`, "or"),
	BlockComments:      []Brackets{{Open: "(*", Close: "*)"}},
	LexesComments:      true,
	LineDirectives:     true,
	SpacedPaths:        true,
	PrefixQueries:      true,
	LenientLiterals:    true,
	GreedyBodies:       true,
	LazyStartsPatterns: true,
	Portable:           true,
	SiblingsFirst:      true,
}
