package blame

import (
	"regexp"
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// This file explains the habits from C, Python and JavaScript that parse, and show
// only as a name that is not in scope. The parser explains the others.

// updates gives the operator that each assignment such as `+=` applies.
var updates = map[string]string{
	"+=": "+", "-=": "-", "*=": "*", "/=": "/", "%=": "mod", "+.=": "+.", "-.=": "-.", "*.=": "*.", "/.=": "/.", "^=": "^", "@=": "@",
}

// imperative returns the error for `s += x`, `i++`, `x => e` and the like, if the
// missing name v is part of one, or else nil.
func (s *search) imperative(v *ast.Var) *diag.Diagnostic {
	i := s.text.index(v.Start)
	before, next := s.text.token(i-1), s.text.token(i+1)
	d := diag.Errorf(v.Span, "Not in scope: `%s`", v.Name)
	switch {
	case updates[v.Name] != "":
		return s.update(d, v)
	case (v.Name == "++" || v.Name == "--") && before.Kind == token.Lower && before.End == v.Start && next.NewLine:
		function := map[string]string{"++": "incr", "--": "decr"}[v.Name]
		return d.Hint("`%s` does not change a variable; for a reference, write `%s %s;`", v.Name, function, before.Text)
	case v.Name == "=>" && !isOperand(s.text.token(i-2)) && slices.ContainsFunc(s.missing, func(param *ast.Var) bool { return param.Start == before.Start }):
		edits := []diag.Edit{diag.Before(s.text.span(before), "fun "), diag.Replace(v.Span, "->")}
		return s.suggest(d, edits, "a function is written `fun x -> …`:")
	case v.Name == "lambda" && next.Kind == token.Lower && !isOperand(before):
		return d.Hint("a function is written `%s…`", lambda(v.Span, "x"))
	case next.Is(":") && s.text.token(i+2).Kind == token.Lower:
		if value := s.text.token(i + 2); colonForEquals(d, ast.Name{Span: s.text.span(value), Text: value.Text}) {
			return d
		}
	}
	return nil
}

// update writes `s += x` out, as an assignment to a reference, a field or an element.
func (s *search) update(d *diag.Diagnostic, v *ast.Var) *diag.Diagnostic {
	op := updates[v.Name]
	if v.Name == "/=" && s.mends(one(diag.Replace(v.Span, "<>"))) {
		return nil // it is Haskell's test for inequality
	}
	if update, whole := s.operation(v); update != nil {
		target := update.Left.Where().Source()
		assignment := "<- " + target
		if _, isName := update.Left.(*ast.Var); isName {
			assignment = ":= !" + target
		}
		value := s.text.whole(update.Right).To(s.text.whole(whole.Right))
		for _, op := range []string{op, op + ".", "^"} {
			edits := one(diag.Replace(v.Span, assignment+" "+op))
			if _, isChain := update.Right.(*ast.Binary); whole != update || isChain && value == update.Right.Where() {
				edits = append(edits, around(value, "(", ")")...)
			}
			if (op != "^" || v.Name == "+=" || v.Name == "^=") && s.mends(edits) {
				meant := preview(s.text.whole(update.Left).To(value), edits)
				return d.Hint("an assignment is written out in full: `%s`", meant).Offer("Write `"+meant+"`", edits...)
			}
		}
	}
	if v.Name == "/=" {
		return nil
	}
	return d.Hint("a variable never changes, but a reference does: make one with `let r = ref …`, and write `r := !r %s …`", op)
}

// operation returns the use of an operator, and the largest operation that starts
// with it. In `s += a + b` those are `s += a` and the whole.
func (s *search) operation(op *ast.Var) (use, whole *ast.Binary) {
	var around []*ast.Binary
	for todo := ast.Expressions(s.item); len(todo) > 0; todo = todo[1:] {
		if !todo[0].Where().Contains(op.Span) {
			continue
		}
		if b, ok := todo[0].(*ast.Binary); ok {
			around = append(around, b)
		}
		todo = append(todo, ast.Children(todo[0])...)
	}
	for _, b := range slices.Backward(around) {
		if b.Op.Span == op.Span {
			use, whole = b, b
		} else if whole != nil && b.Left == ast.Expr(whole) {
			whole = b
		}
	}
	return use, whole
}

var (
	fieldAndColon = regexp.MustCompile(`\{(?:[^{}]*(?:[;,]|\bwith\b))?\s*([a-z_][\w']*)(\s*:)\s*$`)
	inRecordType  = regexp.MustCompile(`(?:\b(?:type|and)\b[^={}]*=[^={}]*|\bof\s*)\{[^{}]*$`)
)

// colonForEquals covers the record { name : n }, in which n is read as a type. It
// reports whether a name stands where that n does.
func colonForEquals(d *diag.Diagnostic, name ast.Name) bool {
	const reach = 2000 // how far back the `{` is looked for
	from, source := max(0, int(name.Start)-reach), name.File.Text
	before := source[from:name.Start]
	match := fieldAndColon.FindStringSubmatchIndex(before)
	if match == nil || inRecordType.MatchString(before) || strings.HasPrefix(strings.TrimSpace(source[name.End:]), "=") {
		return false
	}
	d.Hint("`:` gives a type; a field gets its value with `=`, as in `%s = %s`", before[match[2]:match[3]], name.Text).
		Offer("Write `=`", diag.Replace(name.File.Span(from+match[4], from+match[5]), " ="))
	return true
}
