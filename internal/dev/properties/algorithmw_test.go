package properties

import "slices"

// This file is Algorithm W as Damas and Milner give it, with explicit
// substitutions, and with Tofte's imperative variables. It knows no effects.

// A term is a variable, a lambda, an application, a let or a let rec. All other
// syntax is the application of a constant that has the right type.
type term struct {
	form  termForm
	name  string
	parts []*term
}

type termForm uint8

const (
	variableForm    termForm = iota // name
	lambdaForm                      // \name -> parts[0]
	applicationForm                 // parts[0] parts[1]
	letForm                         // let name = parts[0] in parts[1]
	letRecForm                      // let rec name = parts[0] in parts[1]
)

// An assumption is one entry of a context; later ones shadow earlier ones.
type assumption struct {
	name string
	scheme
}

type assumptions []assumption

func (context assumptions) with(name string, c scheme) assumptions {
	return append(slices.Clip(context), assumption{name, c})
}

func (context assumptions) under(s substitution) (applied assumptions) {
	for _, a := range context {
		applied = append(applied, assumption{a.name, scheme{a.vars, s.apply(a.body)}})
	}
	return applied
}

// after returns the substitution that does first and then s.
func (s substitution) after(first substitution) substitution {
	both := substitution{}
	for v, t := range s {
		both[v] = t
	}
	for v, t := range first {
		both[v] = s.apply(t)
	}
	return both
}

// untypable is the panic of a term that has no type.
type untypable struct{}

func unify(a, b *monotype) substitution {
	switch {
	case a == b:
		return nil
	case a.isVariable():
		return solve(a, b)
	case b.isVariable():
		return solve(b, a)
	case a.name != b.name || len(a.args) != len(b.args):
		panic(untypable{})
	}
	var s substitution
	for i := range a.args {
		s = unify(s.apply(a.args[i]), s.apply(b.args[i])).after(s)
	}
	return s
}

// solve binds a variable. An imperative one stands only for imperative types.
func solve(v, t *monotype) substitution {
	s := substitution{}
	for _, inner := range t.variables(nil) {
		if inner == v {
			panic(untypable{})
		}
		if v.imperative && !inner.imperative {
			s[inner] = &monotype{imperative: true}
		}
	}
	return s.after(substitution{v: t})
}

func instantiate(c scheme) *monotype {
	s := substitution{}
	for _, v := range c.vars {
		s[v] = &monotype{imperative: v.imperative}
	}
	return s.apply(c.body)
}

func generalise(context assumptions, t *monotype, rightSide *term) scheme {
	return scheme{slices.DeleteFunc(t.variables(nil), func(v *monotype) bool {
		return v.imperative && !rightSide.isValue() || slices.ContainsFunc(context, func(a assumption) bool {
			return slices.Contains(a.body.variables(nil), v) && !slices.Contains(a.vars, v)
		})
	}), t}
}

func (e *term) isValue() bool {
	return e.form == variableForm || e.form == lambdaForm || e.isConstruction()
}

func (e *term) isConstruction() bool {
	if e.form == applicationForm {
		return e.parts[0].isConstruction() && e.parts[1].isValue()
	}
	return e.form == variableForm && slices.Contains([]string{"Some", "inl", "#pair", "#list", "::"}, e.name)
}

func algorithmW(context assumptions, e *term) (substitution, *monotype) {
	switch e.form {
	case variableForm:
		for _, a := range slices.Backward(context) {
			if a.name == e.name {
				return nil, instantiate(a.scheme)
			}
		}
		return nil, instantiate(constant(e.name))
	case lambdaForm:
		param := &monotype{}
		s, result := algorithmW(context.with(e.name, scheme{body: param}), e.parts[0])
		return s, arrow(s.apply(param), result)
	case applicationForm:
		s1, function := algorithmW(context, e.parts[0])
		s2, arg := algorithmW(context.under(s1), e.parts[1])
		result := &monotype{}
		s3 := unify(s2.apply(function), arrow(arg, result))
		return s3.after(s2).after(s1), s3.apply(result)
	}
	s1, t := rightSideW(context, e)
	context = context.under(s1)
	s2, result := algorithmW(context.with(e.name, generalise(context, t, e.parts[0])), e.parts[1])
	return s2.after(s1), result
}

func rightSideW(context assumptions, let *term) (substitution, *monotype) {
	if let.form == letForm {
		return algorithmW(context, let.parts[0])
	}
	self := &monotype{}
	s1, t := algorithmW(context.with(let.name, scheme{body: self}), let.parts[0])
	s2 := unify(s1.apply(self), t)
	return s2.after(s1), s2.apply(t)
}

// syntaxTypes gives the types of the constants that stand for syntax.
var syntaxTypes = func() map[string]scheme {
	a, b := &monotype{}, &monotype{}
	function := func(types ...*monotype) scheme {
		t := types[len(types)-1]
		for _, param := range slices.Backward(types[:len(types)-1]) {
			t = arrow(param, t)
		}
		return scheme{[]*monotype{a, b}, t}
	}
	return map[string]scheme{
		"1": function(intType), "True": function(boolType), "()": function(unitType), `"s"`: function(stringType),
		"[]": function(listOf(a)), "#pair": function(a, b, named(product, a, b)), "#list": function(a, a, listOf(a)),
		"#if": function(boolType, a, a, a), "#then": function(a, b, b), "#amb": function(a, a, a),
		"#try":    function(a, arrow(exnType, a), a),
		"#match":  function(listOf(a), b, arrow(a, arrow(listOf(a), b)), b),
		"#handle": function(a, arrow(a, b), arrow(intType, arrow(arrow(unitType, b), b)), b),
	}
}()

// constant returns the type of a piece of syntax, or of a name in the library.
func constant(name string) scheme {
	if c, ok := syntaxTypes[name]; ok {
		return c
	}
	if c := (way{}).schemeOf(name); c.body != nil {
		return c
	}
	panic(untypable{})
}

// rejected is the verdict on a term that has no type.
const rejected = "rejected"

// verdictOfW returns the principal type of a term, or rejected.
func verdictOfW(context assumptions, e *term) (verdict string) {
	defer func() {
		if r := recover(); r == (untypable{}) {
			verdict = rejected
		} else if r != nil {
			panic(r)
		}
	}()
	_, t := algorithmW(context, e)
	return generalise(nil, t, e).String()
}
