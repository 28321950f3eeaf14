package blame

import (
	"slices"
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file proposes repairs for the slips that are not in a call's arguments:
// a wrong operator, literal, bracket or conversion.

func (p *proposer) proposeSlips() {
	switch e := p.expr.(type) {
	case *ast.Binary:
		if e.IsIndexing() {
			p.indexing(e)
		} else {
			p.operator(e)
		}
	case *ast.Lit:
		p.literal(e)
	case *ast.List:
		p.list(e)
	case *ast.Array:
		p.offer(p.text.rebracket(e.Span, "[", "]"), "a list has plain brackets:").trust = loose
	case *ast.If:
		p.missingElse(e)
	case *ast.App:
		p.prefix(e)
	case *ast.Lambda:
		p.parameters(e)
	}
	p.references()
	if p.cut != nil {
		p.section()
		p.conversion()
		p.lastElement()
		p.missingSome()
	}
}

// missingElse covers an `if` that gives a value but has no `else`. Where that value
// would be thrown away, an `else` would type-check and still not return it.
func (p *proposer) missingElse(e *ast.If) {
	if e.Else != nil || p.endsLoopBody() {
		return
	}
	if p.parent != nil {
		if seq, ok := p.parent.expr.(*ast.Seq); ok && seq.First == e {
			semicolon := p.text.span(p.text.token(p.text.index(p.text.whole(e).End)))
			p.offerAs("Write `else`", one(diag.Replace(semicolon, " else")), "an `if` cannot return early; write `else` for the `;` after it")
			return
		}
	}
	p.offerAs("Add `else`", one(diag.After(e.Span, " else _")), "this `if` needs an `else`; without one its result is ()")
}

// missingSome covers a branch or an argument that should be an option of what it is.
func (p *proposer) missingSome() {
	noun, _ := p.role()
	if noun != "branch" && noun != "argument" || !p.isOption(p.cut.expected) || p.isOption(p.cut.actual) || types.IsFunction(p.cut.actual) || types.Is(p.cut.actual, types.Unit.Def) {
		return
	}
	written := p.expr.Where().Source()
	if !isAtom(p.expr) {
		written = "(" + written + ")"
	}
	p.offer(p.replaced("Some "+written), "a value is not an option until it is put in one:").trust = guess
}

// name returns a built-in type in the notation of the item.
func (p *proposer) name(t types.Type) string { return p.Printer(p.item).Type(t) }

func one(edit diag.Edit) []diag.Edit { return []diag.Edit{edit} }

// lookalikes lists, for an operator, those that may have been meant and why.
var lookalikes = map[string][][2]string{
	"+":  {{"^", "joins strings"}, {"@", "joins lists"}, {"::", "puts an element on a list"}},
	"==": {{"=", "compares values of any type, while `==` is only for Int"}},
	"::": {{"@", "joins two lists, while `::` puts one element on a list"}, {"^", "joins strings"}},
	"@":  {{"::", "puts one element on a list, while `@` joins two lists"}, {"^", "joins strings"}},
	"^":  {{"@", "joins lists"}, {"**", "raises a float to a power"}},
	"=":  {{":=", "assigns to a reference, while `=` compares"}, {"<-", "assigns to a field or an element, while `=` compares"}},
	":=": {{"<-", "assigns to a field or an element, while `:=` is for references"}},
}

var floatTwins = map[string]string{"+": "+.", "-": "-.", "*": "*.", "/": "/."}

var intTwins = map[string]string{"+.": "+", "-.": "-", "*.": "*", "/.": "/"}

func (p *proposer) operator(e *ast.Binary) {
	op := e.Op.Name
	respell := func(other string) []diag.Edit { return one(diag.Replace(e.Op.Span, other)) }
	integer, float := p.name(types.Int), p.name(types.Float)
	if twin := floatTwins[op]; twin != "" {
		p.offerAs("Write `"+twin+"`", respell(twin), "`%s` is for %s; write `%s` for %s", op, integer, twin, float)
		if all := p.retyped(nil, e, floatTwins); len(all) > 1 {
			p.offer(all, "`+ - * /` are for %s, and `+. -. *. /.` for %s:", integer, float)
		}
	}
	if twin := intTwins[op]; twin != "" {
		p.offerAs("Write `"+twin+"`", respell(twin), "`%s` is for %s; write `%s` for %s", op, float, twin, integer)
		if all := p.retyped(nil, e, intTwins); len(all) > 1 {
			p.offer(all, "`+. -. *. /.` are for %s, and `+ - * /` for %s:", float, integer)
		}
	}
	for _, other := range lookalikes[op] {
		if op != "==" || !e.Dialect().PhysicalEquality {
			p.offerAs("Write `"+other[0]+"`", respell(other[0]), "write `%s`, which %s", other[0], other[1])
		}
	}
	left, right := p.text.whole(e.Left), p.text.whole(e.Right)
	if op == "::" || op == "@" || op == "+" && types.Is(p.wanted, types.List) {
		p.offer(append(respell("@"), p.enclose(e.Right, "[", "]")...), "to add an element at the end of a list,")
	}
	if op == "::" {
		swapped := []diag.Edit{diag.Replace(left, right.Source()), diag.Replace(right, left.Source())}
		p.offer(swapped, "`::` takes the element and then the list:").disorder = 1
	}
	if inner, ok := e.Left.(*ast.Binary); ok && isOrdering(op) && isOrdering(inner.Op.Name) && left == inner.Span {
		p.offer(one(diag.After(left, " && "+p.text.whole(inner.Right).Source())), "comparisons do not chain:")
	}
	var negatives []diag.Edit // those of `f -1 2 -3`, from the right
	for minus, ok := e, true; ok && len(negatives) < 2*maxArguments && (minus.Op.Name == "-" || minus.Op.Name == "-."); minus, ok = minus.Left.(*ast.Binary) {
		number := p.text.whole(minus.Right)
		if head, _ := spine(minus.Right); number == minus.Right.Where() && !isAtom(minus.Right) && isInOrder(minus.Right) {
			if _, isLiteral := head.(*ast.Lit); isLiteral || minus.Op.End == number.Start {
				number = p.text.whole(head)
			}
		}
		negatives = append(negatives, diag.Replace(gap(p.text.whole(minus.Left), number), " ("+minus.Op.Name), diag.After(number, ")"))
		p.offer(slices.Clone(negatives), "this is a subtraction; a negative argument needs brackets:")
	}
	isMeant := left != e.Left.Where() && (op == "=" || op == "<>" || op == "!=" || op == "==" || isOrdering(op)) // as in (f b) = b
	if call, ok := e.Left.(*ast.App); ok && !isAtom(call) && isInOrder(call) && !isMeant {
		ends := []source.Span{right}
		if head, args := spine(e.Right); len(args) > 0 && right == e.Right.Where() { // f n-1 acc
			ends = append(ends, p.text.whole(head))
		}
		for _, end := range ends {
			edits := append(p.enclose(call, "", ""), around(p.text.whole(call.Arg).To(end), "(", ")")...)
			edits = slices.DeleteFunc(edits, func(edit diag.Edit) bool { return edit.Text+edit.Span.Source() == "" })
			p.offer(edits, "a call binds tighter than `%s`;", op).disorder = 1
		}
	}
}

func isOrdering(op string) bool { return slices.Contains([]string{"<", "<=", ">", ">="}, op) }

// parameters covers a function, given to a fold or the like, whose two
// parameters are the wrong way round. That leaves all operands in their order.
func (p *proposer) parameters(e *ast.Lambda) {
	params := parametersOf(e)
	if e.Implicit || len(params) != 2 || p.parent == nil || !isFunction(e.Body) || e.Label != "" {
		return
	}
	_, isArgument := p.parent.expr.(*ast.App)
	if second, ok := e.Body.(*ast.Lambda); ok && isArgument && second.Label == "" {
		a, b := p.text.whole(params[0]), p.text.whole(params[1])
		edits := []diag.Edit{diag.Replace(a, b.Source()), diag.Replace(b, a.Source())}
		p.offerIn(e.To(b), edits, "the parameters seem to be swapped:").disorder = -1
	}
}

// enclose puts e in other brackets than those that it has, if it has any.
func (p *proposer) enclose(e ast.Expr, open, end string) []diag.Edit {
	whole := p.text.whole(e)
	return []diag.Edit{
		diag.Replace(whole.File.Span(int(whole.Start), int(e.Where().Start)), open),
		diag.Replace(whole.File.Span(int(e.Where().End), int(whole.End)), end),
	}
}

// retyped appends the edits that swap each operator of some arithmetic for its
// twin. On the way to floats, whole numbers get a point.
func (p *proposer) retyped(edits []diag.Edit, e ast.Expr, twins map[string]string) []diag.Edit {
	switch e := e.(type) {
	case *ast.Lit:
		if e.Kind == ast.IntLit && twins["+"] != "" {
			return append(edits, diag.After(e.Span, ".0"))
		}
	case *ast.Binary:
		if twin := twins[e.Op.Name]; twin != "" {
			edits = append(edits, diag.Replace(e.Op.Span, twin))
		} else if floatTwins[e.Op.Name] == "" && intTwins[e.Op.Name] == "" {
			return edits
		}
		if len(edits) < 100 {
			return p.retyped(p.retyped(edits, e.Left, twins), e.Right, twins)
		}
	}
	return edits
}

func (p *proposer) indexing(e *ast.Binary) {
	brackets := e.File.Span(int(p.text.token(p.text.index(e.Op.Start)+1).Start), int(e.End))
	if e.Op.Name == "Array.get" {
		p.offer(p.text.rebracket(brackets, "[", "]"), "a string is indexed with square brackets:")
	} else {
		p.offer(p.text.rebracket(brackets, "(", ")"), "an array is indexed with round brackets:")
	}
	p.offer(p.replaced("List.nth "+p.text.argument(e.Left)+" "+p.text.argument(e.Right)), "a list has no indexes;")
}

// replaced returns the edit that puts a call in place of the suspect.
func (p *proposer) replaced(call string) []diag.Edit {
	if p.needsAtom() {
		call = "(" + call + ")"
	}
	return one(diag.Replace(p.expr.Where(), call))
}

// needsAtom reports whether a call would need brackets in the suspect's place.
func (p *proposer) needsAtom() bool {
	if p.parent == nil || p.text.whole(p.expr) != p.expr.Where() {
		return false
	}
	switch parent := p.parent.expr.(type) {
	case *ast.App:
		return parent.Arg == p.expr && bindingOperator(parent) == nil
	case *ast.Binary:
		return parent.IsIndexing() && parent.Left == p.expr
	case *ast.Field, *ast.Assert:
		return true
	}
	return false
}

func (p *proposer) literal(e *ast.Lit) {
	switch written := e.Source(); {
	case e.Kind == ast.IntLit:
		p.offer(one(diag.After(e.Span, ".0")), "a %s needs a point:", p.name(types.Float))
	case e.Kind == ast.FloatLit && strings.HasSuffix(strings.TrimRight(written, "0"), "."):
		whole, _, _ := strings.Cut(written, ".")
		p.offer(one(diag.Replace(e.Span, whole)), "an %s has no point:", p.name(types.Int)).trust = loose
	case e.Kind == ast.CharLit:
		p.offer(one(diag.Replace(e.Span, text.Quote(string(e.Char), '"'))), "a string takes double quotes:")
	case e.Kind == ast.StringLit && len([]rune(e.String)) == 1:
		p.offer(one(diag.Replace(e.Span, text.Quote(e.String, '\''))), "a character takes single quotes:")
	}
}

func (p *proposer) list(e *ast.List) {
	if len(e.Elems) == 0 {
		return
	}
	first, last := p.text.whole(e.Elems[0]), p.text.whole(e.Elems[len(e.Elems)-1])
	switch only := e.Elems[0].(type) {
	case *ast.Binary:
		if len(e.Elems) == 1 && (only.Op.Name == "::" || only.Op.Name == "@") {
			p.offer(p.text.rebracket(e.Span, "(", ")"), "`%s` makes a list already, so it needs no square brackets:", only.Op.Name)
		}
	case *ast.Tuple:
		if len(e.Elems) == 1 && !isAtom(only) {
			p.offer(semicolons(p.text, only.Elems), "a comma makes a tuple, and `;` separates the elements of a list:")
		}
	}
	wanted, _ := types.Resolve(p.wanted).(*types.Con)
	if wanted != nil && wanted.Def == types.List && types.Is(wanted.Args[0], types.Tuple) && p.text.token(p.text.index(first.End)).Is(",") {
		p.offer(around(first.To(last), "(", ")"), "commas separate the elements of a list; for one tuple,")
	}
	p.offer(p.text.rebracket(e.Span, "[|", "|]"), "an array has bars inside its brackets:").trust = loose
}

// semicolons returns the edits that put a ; for the comma between each two parts.
func semicolons[N ast.Node](t *itemText, parts []N) (edits []diag.Edit) {
	for _, part := range parts[:len(parts)-1] {
		edits = append(edits, diag.Replace(t.span(t.token(t.index(t.whole(part).End))), ";"))
	}
	return edits
}

// prefix covers a - or a ! that should not be there as it is.
func (p *proposer) prefix(e *ast.App) {
	switch op := e.Fun.Where(); op.Source() {
	case "-":
		p.offer(one(diag.Replace(op, "-.")), "`-` is for %s; for %s,", p.name(types.Int), p.name(types.Float))
	case "!":
		if types.Is(p.traced.typesOf[e.Arg], types.Bool.Def) {
			p.offer(p.replaced("not "+p.text.argument(e.Arg)), "`!` reads a reference; to negate,")
		} else if isData(p.traced.typesOf[e.Arg]) {
			p.offer(one(diag.Replace(op, "")), "this is not a reference, so it needs no `!`:")
		}
	}
}

// references covers a reference that is not read, and one that was never made.
func (p *proposer) references() {
	_, isName := p.expr.(*ast.Var)
	_, isField := p.expr.(*ast.Field)
	switch at := p.expr.Where(); {
	case (isName || isField) && types.Is(p.traced.typesOf[p.expr], types.Ref):
		edits := one(diag.Before(at, "!"))
		if isField {
			edits = around(at, "!(", ")")
		}
		meant := preview(at, edits)
		if assignment := p.assignment(); assignment != nil {
			p.offerAs("Write `:=`", assignment, "write `%s := …` to assign to the reference, or `%s` to compare its contents", quote(at), meant)
		} else {
			p.offerAs("Write `"+meant+"`", edits, "write `%s` for the contents of the reference", meant)
		}
	case p.cut != nil && types.Is(p.cut.expected, types.Ref) && p.isRightSide():
		p.offer(one(diag.Replace(p.text.whole(p.expr), "ref "+p.text.argument(p.expr))), "only a reference can be assigned to:")
	}
}

// assignment returns the edit of an `=` after the suspect, if a `:=` would fit.
func (p *proposer) assignment() []diag.Edit {
	if p.parent == nil {
		return nil
	}
	if e, ok := p.parent.expr.(*ast.Binary); ok && e.Op.Name == "=" && e.Left == p.expr {
		if edits := one(diag.Replace(e.Op.Span, ":=")); p.try(p.item, edits, len(p.traced.unbound)) != nil {
			return edits
		}
	}
	return nil
}

// isRightSide reports whether a local let names the suspect.
func (p *proposer) isRightSide() bool {
	if p.parent == nil {
		return false
	}
	let, ok := p.parent.expr.(*ast.Let)
	return ok && slices.Contains(let.Group.Values(), p.expr)
}

// section covers (+ 1), which is a number with a sign.
func (p *proposer) section() {
	at := p.expr.Where()
	sign := p.text.token(p.text.index(at.Start))
	if !types.IsFunction(p.cut.expected) || p.text.whole(p.expr) == at || floatTwins[sign.Text] == "" && intTwins[sign.Text] == "" {
		return
	}
	x := p.text.unusedName()
	edits := one(diag.Replace(gap(at.File.Span(0, int(at.Start)), p.text.span(p.text.token(p.text.index(sign.End)))), lambda(at, x)+x+" "+sign.Text+" "))
	p.offerIn(p.text.whole(p.expr), edits, "this is a number with a sign, as there are no sections;")
}

// lastElement covers the 3 of 1 :: 2 :: 3.
func (p *proposer) lastElement() {
	if p.parent == nil {
		return
	}
	if e, ok := p.parent.expr.(*ast.Binary); ok && e.Op.Name == "::" && e.Right == p.expr && !types.Is(p.cut.actual, types.List) {
		p.offerIn(e.Span, p.enclose(p.expr, "[", "]"), "what follows the last `::` is a list:").trust = guess
	}
}

var conversions = []struct {
	from, to *types.Con
	function string
}{
	{types.Int, types.Float, "float_of_int"}, {types.Int, types.String, "string_of_int"},
	{types.Float, types.String, "string_of_float"}, {types.Char, types.String, "String.make 1"},
}

// conversion covers an operand that other languages would convert unasked.
func (p *proposer) conversion() {
	if p.parent == nil {
		return
	}
	_, isLiteral := p.expr.(*ast.Lit) // x ^ 2 is rather a power
	if e, ok := p.parent.expr.(*ast.Binary); !ok || isLiteral || e.Op.Name != "^" && e.Op.Name != "**" && intTwins[e.Op.Name] == "" {
		return
	}
	for _, c := range conversions {
		if types.Is(p.cut.actual, c.from.Def) && types.Is(p.cut.expected, c.to.Def) {
			at := p.text.whole(p.expr)
			p.offerIn(at, one(diag.Replace(at, c.function+" "+p.text.argument(p.expr))), "nothing is converted unasked:").trust = guess
		}
	}
}
