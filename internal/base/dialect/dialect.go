// Package dialect holds everything in which Poly and OCaml differ, as one value.
//
// Each source file has a dialect, and a phase finds it from a node's span. So
// one program can mix the library's Poly with a student's OCaml. Code asks for
// the one property that it needs, such as RightToLeft, and never for which
// dialect it has.
package dialect

// A Dialect says how a program is read, typed, run and printed.
type Dialect struct {
	Name  string // as in `:set ocaml`, and an editor's language id
	Title string // as in a sentence
	Reading
	Printing
	Typing
	Values
	// RightToLeft is the order in which arguments, tuples and lists are
	// evaluated. With it, `(print 1, print 2)` prints 2 first.
	RightToLeft bool
	// AllocatesLast evaluates the members of a `let rec` that plainly build a
	// tuple, a record or the like after the other members.
	AllocatesLast bool
	// PhysicalEquality says that the prelude's == and != compare addresses, and
	// not contents. With it, `ref 1 == ref 1` is false.
	PhysicalEquality bool
	// WarnsOfOverflow gives a warning when a run first computes an integer that
	// does not fit in 63 bits.
	WarnsOfOverflow bool
}

// Typing is what the inferencer asks of a dialect.
type Typing struct {
	// Prelude lists the library's files whose names need no module, in the
	// order in which they are searched.
	Prelude []string
	// PrefixTypes allows `List a` beside `'a list`. It brings the capitalised
	// names of the built-in types, type variables with no quote, and sums.
	PrefixTypes bool
	// NamesResults makes `it` stand for the value of the last expression.
	NamesResults bool
	// KeepsAliases prints a type under the alias that the program wrote for it, and
	// likewise keeps the names of type variables and of signatures.
	KeepsAliases bool
	// SharesConstructors lets types that are declared together, or one after
	// the other under one name, have constructors of the same name.
	SharesConstructors bool
	// NonexpansiveForms counts a let, a conditional and the like as a value, for
	// generalisation, if the parts that give its result are values.
	NonexpansiveForms bool
	// RestrictsExercises sets and marks exercises under the value restriction.
	RestrictsExercises bool
	// WarnsOfDifferences warns of what poly accepts and OCaml would refuse.
	WarnsOfDifferences bool
}

// The two dialects.
var (
	Poly = &Dialect{
		Name:     "poly",
		Title:    "Poly",
		Reading:  polyReading,
		Printing: polyPrinting,
		Values:   polyValues,
		Typing:   Typing{Prelude: []string{"stdlib", "poly", "extra"}, PrefixTypes: true, NamesResults: true},
	}
	OCaml = &Dialect{
		Name:     "ocaml",
		Title:    "OCaml",
		Reading:  ocamlReading,
		Printing: ocamlPrinting,
		Values:   ocamlValues,
		Typing: Typing{
			Prelude: []string{"ocaml", "stdlib", "extra"}, KeepsAliases: true, SharesConstructors: true,
			NonexpansiveForms: true, RestrictsExercises: true, WarnsOfDifferences: true,
		},
		RightToLeft:      true,
		AllocatesLast:    true,
		PhysicalEquality: true,
		WarnsOfOverflow:  true,
	}
)

// All lists the dialects that a user can choose.
var All = []*Dialect{OCaml, Poly}

// Of returns the dialect that a switch such as --ocaml chooses.
func Of(ocaml bool) *Dialect {
	if ocaml {
		return OCaml
	}
	return Poly
}

// OrPoly returns d, or Poly if d is nil. So a struct that holds a dialect has a
// useful zero value.
func (d *Dialect) OrPoly() *Dialect {
	if d == nil {
		return Poly
	}
	return d
}
