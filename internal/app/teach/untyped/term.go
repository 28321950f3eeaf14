package untyped

import (
	"slices"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/term"
)

// A lambdaTerm is a term of the λ-calculus. A bound variable is a de Bruijn index:
// the number of λs between it and its own. So `\x -> \y -> x` is λ λ 1, and
// substitution cannot capture a variable. Terms never change, so they can share parts.
type lambdaTerm struct {
	kind        kind
	name        string      // of a free variable, a definition or a parameter
	index       int         // of a bound variable
	left, right *lambdaTerm // a function and its argument; a body is on the left
	size        int         // in nodes
}

type kind uint8

const (
	bound   kind = iota
	free         // a literal is one too
	defined      // a name that stands for the term on its left
	abstraction
	application
)

func abstract(name string, body *lambdaTerm) *lambdaTerm {
	return &lambdaTerm{kind: abstraction, name: name, left: body, size: 1 + body.size}
}

func apply(f, arg *lambdaTerm) *lambdaTerm {
	return &lambdaTerm{kind: application, left: f, right: arg, size: 1 + f.size + arg.size}
}

// A Definition is what a name was defined as, earlier in the session.
type Definition struct {
	Body  ast.Expr
	Scope Scope // in which it was written
	// Shadowed is set if its name now means something else, so that it cannot be shown by name.
	Shadowed bool
}

// A Scope returns the definition of a name, or nil.
type Scope func(name string) *Definition

// A reader turns expressions into terms.
type reader struct {
	definitions map[ast.Expr]*lambdaTerm // nil for one that is not a plain term
}

// read takes the variables that are bound around e, innermost first.
func (r *reader) read(e ast.Expr, around []string, scope Scope) (*lambdaTerm, error) {
	switch e := e.(type) {
	case *ast.Lit:
		return &lambdaTerm{kind: free, name: e.Source(), size: 1}, nil
	case *ast.Var:
		if index := slices.Index(around, e.Name); index >= 0 {
			return &lambdaTerm{kind: bound, index: index, size: 1}, nil
		}
		return r.name(e, scope(e.Name)), nil
	case *ast.Lambda:
		if e.Mode == ast.ByValue && e.Label == "" {
			return r.function(e.Param, e.Body, around, scope)
		}
	case *ast.App:
		if e.Label.Text == "" {
			f, err := r.read(e.Fun, around, scope)
			if err != nil {
				return nil, err
			}
			return r.call(f, e.Arg, around, scope)
		}
	case *ast.Let: // `let x = a in b` is short for `(\x -> b) a`
		if !e.Group.Rec && len(e.Group.Bindings) == 1 {
			f, err := r.function(e.Group.Bindings[0].Pattern, e.Body, around, scope)
			if err != nil {
				return nil, err
			}
			return r.call(f, e.Group.Bindings[0].Value, around, scope)
		}
	}
	return nil, notPlain(e)
}

func notPlain(n ast.Node) error {
	return diag.Errorf(n.Where(), "this is not a part of the plain λ-calculus").
		Hint("an untyped term has only variables, functions of a variable, calls, and `let` without `rec`")
}

func (r *reader) function(param ast.Pattern, body ast.Expr, around []string, scope Scope) (*lambdaTerm, error) {
	name := "_"
	switch param := param.(type) {
	case *ast.VarPat:
		name = param.Name
	case *ast.AnyPat:
	default:
		return nil, notPlain(param)
	}
	inner, err := r.read(body, append([]string{name}, around...), scope)
	if err != nil {
		return nil, err
	}
	return abstract(name, inner), nil
}

func (r *reader) call(f *lambdaTerm, arg ast.Expr, around []string, scope Scope) (*lambdaTerm, error) {
	given, err := r.read(arg, around, scope)
	if err != nil {
		return nil, err
	}
	return apply(f, given), nil
}

// name reads a variable that nothing in the term binds. It is free, unless the
// session has defined it as a plain term.
func (r *reader) name(v *ast.Var, d *Definition) *lambdaTerm {
	if d != nil {
		body, seen := r.definitions[d.Body]
		if !seen {
			body, _ = r.read(d.Body, nil, d.Scope)
			r.definitions[d.Body] = body
		}
		if body != nil && d.Shadowed {
			return body
		} else if body != nil {
			return &lambdaTerm{kind: defined, name: v.Name, left: body, size: 1}
		}
	}
	return &lambdaTerm{kind: free, name: token.Standalone(v.Name), size: 1}
}

// A path leads from a term to one of its parts. True goes into an argument.
type path []bool

// layout returns t for printing, and the part of that at the end of a path. The
// printer renames a parameter if its name would hide another variable.
func layout(t *lambdaTerm, lambda string, to path) (whole, part *term.Term) {
	var binders []*term.Binder
	var visit func(t *lambdaTerm, depth int, onPath bool) *term.Term
	visit = func(t *lambdaTerm, depth int, onPath bool) (shown *term.Term) {
		goesOn := onPath && depth < len(to)
		switch t.kind {
		case bound:
			shown = term.Bound(binders[len(binders)-1-t.index])
		case abstraction:
			b := &term.Binder{Name: t.name}
			binders = append(binders, b)
			shown = term.Function(lambda, term.New(term.Atom, term.Binding(b)), []*term.Binder{b}, visit(t.left, depth+1, goesOn))
			binders = binders[:len(binders)-1]
		case application:
			shown = term.Apply(visit(t.left, depth+1, goesOn && !to[depth]), visit(t.right, depth+1, goesOn && to[depth]))
		default:
			if shown = term.Free(t.name); t.name[0] == '-' {
				shown = term.Constant(t.name)
			}
		}
		if onPath && !goesOn {
			part = shown
		}
		return shown
	}
	return visit(t, 0, true), part
}
