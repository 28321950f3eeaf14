package dialect

// Values says how the runtime prints values and run-time errors. Booleans and
// lists are printed as Printing says that terms are.
type Values struct {
	// Closure is printed for any function, since its source is not kept.
	Closure string
	// RefIsRecord prints a reference as {contents = 1}, and not as ref 1.
	RefIsRecord bool
	// DecimalEscapes prints the escape character as "\027", and not as "\x1b".
	DecimalEscapes bool
	// FixedDigits prints a float with the fewest of 12, 15 and 18 digits that
	// read back as the same number, and 1.0 as `1.`. Without it, a float has as
	// few digits as will do.
	FixedDigits bool
	// QualifiesNames prints the module of a constructor or a field that is not in
	// scope, as in Either.Left 1.
	QualifiesNames bool
	// NamesDivisionByZero reports 1 / 0 as the uncaught exception
	// Division_by_zero, and not in words.
	NamesDivisionByZero bool
}

var (
	polyValues  = Values{Closure: "<<closure>>"}
	ocamlValues = Values{Closure: "<fun>", RefIsRecord: true, DecimalEscapes: true, FixedDigits: true, QualifiesNames: true, NamesDivisionByZero: true}
)
