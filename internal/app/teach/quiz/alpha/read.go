package alpha

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
)

// Of returns the term that an expression is.
func Of(e ast.Expr) *Term { return scope(nil).expr(e) }

// A scope is the binders around a term, outermost first.
type scope []*Term

func (s scope) find(name string) *Term {
	for _, binder := range slices.Backward(s) {
		if binder.Text == name {
			return binder
		}
	}
	return nil
}

// with returns s and the binders of some patterns.
func (s scope) with(patterns ...*Term) scope {
	s = slices.Clip(s)
	for _, p := range patterns {
		for _, inner := range p.All() {
			if inner.Form == Binder {
				s = append(s, inner)
			}
		}
	}
	return s
}

func node(at ast.Node, form Form, text string, parts ...*Term) *Term {
	return &Term{Span: at.Where(), Form: form, Text: text, Parts: parts}
}

// synonyms has one spelling for what the two notations write differently.
var synonyms = map[string]string{"==": "=", "!=": "<>", "%": "mod", "or": "||", "inf": "infinity"}

var modes = [...]string{ast.ByValue: "", ast.ByName: "name ", ast.ByNeed: "lazy "}

func (s scope) exprs(all ...ast.Expr) (terms []*Term) {
	for _, e := range all {
		if e != nil {
			terms = append(terms, s.expr(e))
		}
	}
	return terms
}

func (s scope) expr(e ast.Expr) *Term {
	switch e := e.(type) {
	case *ast.Lit:
		return literal(e, e.Constant)
	case *ast.Var:
		return s.variable(e)
	case *ast.Hole:
		return node(e, Variable, "_")
	case *ast.Annot, *ast.Coerce, *ast.LocalTypes:
		return s.expr(ast.Children(e)[0])
	case *ast.Lambda:
		param := pattern(e.Param)
		function := node(e, Function, modes[e.Mode]+e.Label, append([]*Term{param, s.with(param).expr(e.Body)}, s.exprs(e.Default)...)...)
		if e.Implicit {
			function.Span = source.Span{}
		}
		return function
	case *ast.Function:
		return node(e, Function, "|", s.cases(e.Cases...)...)
	case *ast.App:
		function, argument := s.expr(e.Fun), s.expr(e.Arg)
		if function.Form == Constructor {
			return node(e, Constructor, function.Text, append(function.Parts, argument)...)
		}
		if function.Is(Variable, "failwith") && function.binder == nil && argument.Form == Literal { // people take it for a raise
			return node(e, Call, "", Raise(&Term{Form: Constructor, Text: "Failure", Parts: []*Term{argument}}).Parts...)
		}
		return node(e, Call, e.Label.Text, function, argument)
	case *ast.Binary:
		if e.Op.Name == "::" {
			return node(e, Constructor, "::", s.exprs(e.Left, e.Right)...)
		}
		return node(e, Operator, cmp.Or(synonyms[e.Op.Name], e.Op.Name), s.exprs(e.Left, e.Right)...)
	case *ast.Tuple:
		return node(e, Tuple, "", s.exprs(e.Elems...)...)
	case *ast.List:
		return list(e, Constructor, s.exprs(e.Elems...))
	case *ast.Array:
		return node(e, Array, "", s.exprs(e.Elems...)...)
	case *ast.Record:
		return s.record(e)
	case *ast.Let:
		return s.let(e)
	case *ast.Match:
		return node(e, Keyword, "match", append(s.exprs(e.Subject), s.cases(e.Cases...)...)...)
	case *ast.Try:
		return node(e, Keyword, "try", append(s.exprs(e.Body), s.cases(e.Cases...)...)...)
	case *ast.Handle:
		return s.handler(e)
	case *ast.For:
		index := pattern(e.Index)
		return node(e, Keyword, fmt.Sprint("for ", e.Down), index, s.expr(e.From), s.expr(e.To), s.with(index).expr(e.Body))
	case *ast.Field:
		return node(e, Keyword, "."+short(e.Name.Text), s.expr(e.Record))
	case *ast.LetItem:
		return node(e, Keyword, strings.Join(strings.Fields(e.Item.Where().Source()), ""), s.expr(e.Body))
	case *ast.If:
		return node(e, Keyword, "if", s.exprs(e.Cond, e.Then, e.Else)...)
	case *ast.Seq:
		return node(e, Keyword, ";", s.exprs(e.First, e.Then)...)
	}
	return node(e, Keyword, fmt.Sprintf("%T", e), s.exprs(ast.Children(e)...)...) // it binds nothing
}

func literal(at ast.Node, c ast.Constant) *Term {
	var written string
	switch c.Kind {
	case ast.UnitLit:
		written = "()"
	case ast.BoolLit:
		written = strconv.FormatBool(c.Bool)
	case ast.IntLit:
		written = c.Int.String()
	case ast.FloatLit:
		written = text.Float(c.Float)
	case ast.CharLit:
		written = strconv.QuoteRune(c.Char)
	case ast.StringLit:
		written = strconv.Quote(c.String)
	}
	return node(at, Literal, written)
}

func short(name string) string {
	_, name = token.CutPath(name)
	return name
}

func (s scope) variable(v *ast.Var) *Term {
	name := cmp.Or(synonyms[v.Name], v.Name)
	switch binder := s.find(v.Name); {
	case binder != nil:
		return &Term{Span: v.Span, Form: Variable, Text: v.Name, binder: binder}
	case name == "nan" || name == "infinity" || name == "neg_infinity":
		return node(v, Literal, name)
	case strings.IndexFunc(short(name), unicode.IsUpper) == 0:
		return node(v, Constructor, short(name))
	}
	return node(v, Variable, name)
}

func list(at ast.Node, form Form, elements []*Term) *Term {
	t := &Term{Form: form, Text: "[]"}
	for _, element := range slices.Backward(elements) {
		t = &Term{Form: form, Text: "::", Parts: []*Term{element, t}}
	}
	t.Span = at.Where()
	return t
}

func (s scope) record(e *ast.Record) *Term {
	t := node(e, Record, "", s.exprs(e.Base)...)
	if e.Base != nil {
		t.Form, t.Text = Keyword, "with "
	}
	byName := func(a, b ast.FieldValue) int { return strings.Compare(short(a.Name.Text), short(b.Name.Text)) }
	var names []string
	for _, field := range slices.SortedFunc(slices.Values(e.Fields), byName) {
		names, t.Parts = append(names, short(field.Name.Text)), append(t.Parts, s.expr(field.Value))
	}
	t.Text += strings.Join(names, " ")
	return t
}

func (s scope) let(e *ast.Let) *Term {
	t := node(e, Keyword, "let")
	var values []ast.Expr
	for _, b := range e.Group.Bindings {
		b = cmp.Or(b.AsPattern, b)
		t.Parts, values = append(t.Parts, pattern(b.Pattern)), append(values, b.Value)
	}
	inner := s.with(t.Parts...)
	if e.Group.Rec {
		t.Text, s = "let rec", inner
	}
	t.Parts = append(append(t.Parts, s.exprs(values...)...), inner.expr(e.Body))
	return t
}

func (s scope) cases(all ...*ast.Case) (terms []*Term) {
	for _, c := range all {
		p := pattern(c.Pattern)
		terms = append(terms, &Term{Form: Case, Text: fmt.Sprint(c.Exception), Parts: append([]*Term{p}, s.with(p).exprs(c.Guard, c.Body)...)})
	}
	return terms
}

func (s scope) handler(e *ast.Handle) *Term {
	t := node(e, Keyword, "handle", s.expr(e.Body))
	if e.Return != nil {
		t.Parts = append(t.Parts, s.cases(e.Return)...)
	}
	for _, c := range e.Clauses {
		argument, resume := pattern(c.Arg), pattern(c.Resume)
		t.Parts = append(t.Parts, &Term{Form: Case, Text: c.Op.Text, Parts: []*Term{argument, resume, s.with(argument, resume).expr(c.Body)}})
	}
	return t
}

func pattern(p ast.Pattern) *Term {
	var parts []*Term
	for _, inner := range ast.Subpatterns(p) {
		parts = append(parts, pattern(inner))
	}
	switch p := p.(type) {
	case *ast.VarPat:
		return node(p, Binder, p.Name)
	case *ast.LitPat:
		return literal(p, p.Constant)
	case *ast.AnnotPat:
		return parts[0]
	case *ast.ConPat:
		return node(p, Pattern, short(p.Con.Text), parts...)
	case *ast.ListPat:
		return list(p, Pattern, parts)
	case *ast.AsPat:
		return node(p, Pattern, "as", parts[0], node(p.Name, Binder, p.Name.Text))
	case *ast.RecordPat:
		t := node(p, Pattern, "fields", parts...)
		for _, field := range p.Fields {
			t.Text += " " + short(field.Name.Text)
		}
		return t
	}
	return node(p, Pattern, fmt.Sprintf("%T", p), parts...)
}
