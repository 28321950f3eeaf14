package hm_test

import (
	"strings"
	"testing"

	"poly/infer/internal/hm"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
	"poly/syntax"
)

// core is the least that hm needs around it: a list of names, and no other forms.
type core struct {
	in    hm.Inferencer
	scope *typed.Scope
}

func (c *core) Lookup(x *ast.Var) (*typed.Binding, hm.Failure) {
	for s := range c.scope.All() {
		if s.Name == x.Name {
			return s.Binding, nil
		}
	}
	return nil, hm.Unbound{Name: x}
}

func (c *core) Bind(b *typed.Binding) {
	c.scope = &typed.Scope{Member: typed.Member{Name: b.Name, Binding: b}, Before: c.scope}
}

func (c *core) Scope() *typed.Scope                        { return c.scope }
func (c *core) MoveTo(s *typed.Scope)                      { c.scope = s }
func (c *core) Expr(ast.Expr) typed.Expr                   { return nil }
func (c *core) Definition(*ast.Binding) *typed.Def         { return nil }
func (c *core) Coerce(_ ast.Expr, e typed.Expr) typed.Expr { return e }

func (c *core) Assume(b *ast.Binding) hm.Assumption {
	return hm.Assumption{Binding: typed.NewBinding(b.Pattern.Where(), b.Pattern.(*ast.VarPat).Name, c.in.Fresh()), Value: b.Value}
}

// typeOf returns the principal type of a term of the core language, or why it has none.
func typeOf(t *testing.T, term string, eager bool) string {
	file := &source.File{Text: "let it = " + term}
	items, err := syntax.NewParser().Parse(t.Context(), file, 0)
	if err != nil {
		t.Fatal(err)
	}
	c := &core{}
	c.in = hm.New(file.Whole(), c, c, hm.NewShared(t.Context(), new(hm.Trail)), hm.Options{Eager: eager})
	var group *typed.Group
	switch failure := hm.Catch(func() { group = c.in.Group(items[0].(*ast.LetDecl).Group) }).(type) {
	case hm.Conflict:
		return [...]string{hm.Different: "different", hm.Infinite: "infinite"}[failure.Reason]
	case hm.Unbound:
		return "unbound " + failure.Name.Name
	}
	return new(types.Printer).Principal(group.Bindings()[0].Scheme.Type)
}

func TestTheCoreStandsAlone(t *testing.T) {
	for row := range strings.Lines(`\f -> f 1  :  forall a. (Int -> a) -> a
\f g x -> f x (g x)  :  forall a b c. (a -> b -> c) -> (a -> b) -> a -> c
let id = \x -> x in (id 1, id True)  :  (Int, Bool)
\id -> (id 1, id True)  :  different
\y -> let f = \x -> y in (f 1, f 'c')  :  forall a. a -> (a, a)
\y -> let f = y in (f 1, f 'c')  :  different
\x -> x x  :  infinite
let rec f = \x -> f x in f  :  forall a b. a -> b
let rec f = \x -> (f 1; f True) in f  :  different
\c x -> if c then [x] else [x, "s"]  :  Bool -> String -> List String
\x -> y  :  unbound y`) {
		term, want, _ := strings.Cut(strings.TrimSpace(row), "  :  ")
		for _, eager := range []bool{false, true} {
			if got := typeOf(t, term, eager); got != want {
				t.Errorf("%s : %s, want %s", term, got, want)
			}
		}
	}
}
