package modules

import (
	"slices"

	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// LetItem is T-Open, for let open, let module and let exception. The item's types
// are lifted to the top level, and its values, exceptions and operations are defined
// around e.
//
//	Γ ⊢ item ⊣ Δ    Γ, Δ ⊢ e : τ
//	────────────────────────────
//	   Γ ⊢ let item in e : τ
func (c *Checker) LetItem(e *ast.LetItem) typed.Expr {
	c.in.Applying(rule.Open)
	scope, outer := c.names.Scope(), c.names.Structure
	defer func() { c.names.Structure = outer }()
	c.names.Structure = env.Structure{IsModule: outer.IsModule}
	var item typed.Item
	own := c.declare.LocalDeclarations(func() { item = c.items.Item(e.Item) })
	body := c.in.Infer(e.Body)
	c.names.MoveTo(scope)
	if own != nil {
		c.refuseEscape(own, e, hm.TypeOf(body))
	}
	return around(e, item, body)
}

// around puts the definitions of an item around a body, as lets.
func around(e ast.Expr, item typed.Item, body typed.Expr) typed.Expr {
	switch item := item.(type) {
	case *typed.Define:
		return &typed.Let{Node: hm.Node(e, hm.TypeOf(body)), Group: item.Group, Body: body}
	case *typed.Declare:
		whole, first := hm.Node(e, hm.TypeOf(body)), typed.Node{Span: item.Span, Type: types.Unit}
		if item.Exception != nil {
			return &typed.Seq{Node: whole, First: &typed.NewException{Node: first, Con: item.Exception}, Then: body}
		}
		if item.Operation != nil {
			return &typed.Seq{Node: whole, First: &typed.NewOperation{Node: first, Op: item.Operation}, Then: body}
		}
	case *typed.Structure:
		for _, inner := range slices.Backward(item.Items) {
			body = around(e, inner, body)
		}
	}
	return body
}

// refuseEscape checks that t, the type of a let's body, mentions none of the types
// that the let declares. If a part of t is not known yet, it checks again later.
func (c *Checker) refuseEscape(own []*types.Def, e *ast.LetItem, t types.Type) {
	unknowns := func() (vars []*types.Var) {
		types.Walk(t, func(part types.Type) {
			c.in.Step(1)
			if con, ok := part.(*types.Con); ok && slices.Contains(own, con.Def) {
				failure := hm.Errorf(e.Body.Where(), "this has type %s, but `%s` exists only inside this `let`", c.names.Blame.Printer(e).Type(t), con.Def.Name)
				failure.Also(e.Item.Where(), "it is declared here")
				panic(failure)
			}
			if v := types.Unknown(part); v != nil && v.Kind == types.TypeKind {
				vars = append(vars, v)
			}
		})
		return vars
	}
	c.in.Solve()
	if vars := unknowns(); vars != nil {
		c.in.Wait(&hm.Waiting{Needs: hm.Heads(vars[0]), Resume: func() { unknowns() }}, rule.None, e)
	}
}
