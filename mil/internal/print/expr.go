package print

import (
	"fmt"
	"math"
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/tree/ir"
)

func level(e ir.Expr) int {
	switch e.(type) {
	case *ir.Lit, *ir.Ref, *ir.Prim, *ir.Con, *ir.Op, *ir.Tuple:
		return atomic
	case *ir.App, *ir.TypeApp:
		return applied
	}
	return loose
}

func (p *printer) expr(e ir.Expr, least int) {
	if p.overflowed() {
		return
	}
	vars, typeVars := len(p.vars.scope), len(p.typeVars.scope)
	if e = p.shown(e); p.folded[e] {
		p.write("…")
	} else if level(e) < least {
		p.write("(")
		p.indent++
		p.bare(e)
		p.indent--
		p.write(")")
	} else {
		p.bare(e)
	}
	p.vars.leave(vars)
	p.typeVars.leave(typeVars)
}

func (p *printer) bare(e ir.Expr) {
	start := len(p.out)
	switch e := e.(type) {
	case *ir.Lit:
		p.write(literal(e))
	case *ir.Ref:
		p.write(p.vars.of(e.Var, e.Var.Name))
	case *ir.Prim:
		p.write(e.Name)
	case *ir.Con:
		p.write(p.cons.of(e.Constructor, e.Name))
	case *ir.Op:
		p.write(p.ops.of(e.Effect, e.Name))
	case *ir.Tuple:
		p.group(func() { p.tuple(e) })
	case *ir.App, *ir.TypeApp:
		p.application(e)
	case *ir.Lambda, *ir.TypeLambda:
		p.function(e)
	case *ir.Return:
		p.write("return")
		p.typeArg(e.Monad)
		p.hanging(e.Value, p.operandLevel(e.Value))
	case *ir.Lift:
		if p.write("lift"); !p.erased || p.order == nil { // in plain MIL, they say which layer is meant
			p.write(" [")
			p.stack(e.From, loose)
			p.write(" => ")
			p.stack(e.To, loose)
			p.write("]")
		}
		p.hanging(e.Comp, p.operandLevel(e.Comp))
	case *ir.Bind:
		p.let(e.Var, " <-", e.First, e.Rest)
	case *ir.Let:
		if p.order == nil && !p.erased { // plain MIL says this with a case
			p.caseOf(&ir.Case{Subject: e.Value, Alts: []*ir.Alt{{Vars: []*ir.Var{e.Var}, Body: e.Body}}})
		} else {
			p.let(e.Var, " =", e.Value, e.Body)
		}
	case *ir.LetRec:
		p.letRec(e)
	case *ir.Case:
		p.caseOf(e)
	case *ir.Handle:
		p.handle(e)
	}
	p.noteMark(e, start)
}

// operandLevel brackets a call after return or lift, for the reader's sake.
func (p *printer) operandLevel(e ir.Expr) int {
	if level(e) == applied || p.erased {
		return atomic
	}
	return loose
}

func literal(e *ir.Lit) string {
	switch e.Type {
	case ir.Int:
		return e.Int.String()
	case ir.Float:
		if math.IsInf(e.Float, 0) {
			return fmt.Sprintf("%ge999", math.Copysign(1, e.Float))
		}
		return text.Float(e.Float)
	case ir.Char:
		return text.Quote(string(e.Char), '\'')
	case ir.String:
		return text.Quote(e.String, '"')
	}
	return "unit"
}

func (p *printer) typeArg(t ir.Type) {
	if p.erased {
		return
	}
	p.write(" [")
	p.typ(t, loose)
	p.write("]")
}

func (p *printer) tuple(e *ir.Tuple) {
	p.write("{")
	p.indent++
	first := true
	separated(p, e.Elems, ",", func(elem ir.Expr) {
		if !first {
			p.space()
		}
		first = false
		p.expr(elem, loose)
	})
	p.indent--
	p.write("}")
}

// application fills its first line with arguments; the rest get a line each.
func (p *printer) application(e ir.Expr) {
	var spine []ir.Expr
	for level(e) == applied {
		spine = append(spine, e)
		if app, ok := e.(*ir.App); ok {
			e = p.shown(app.Fun)
		} else {
			e = e.(*ir.TypeApp).Fun
		}
	}
	start := len(p.out)
	p.expr(e, atomic)
	line := p.lineStart
	for _, step := range slices.Backward(spine) {
		switch app, ok := step.(*ir.App); {
		case !ok:
			p.typeArg(step.(*ir.TypeApp).Arg)
		case p.lineStart == line:
			p.hanging(app.Arg, atomic)
		default:
			p.indented(func() {
				p.space()
				p.expr(app.Arg, atomic)
			})
		}
		p.noteMark(step, start)
	}
}

// function keeps a run of binders together, as far as they fit on a line.
func (p *printer) function(e ir.Expr) {
	var body ir.Expr
	if lambda, ok := e.(*ir.Lambda); ok {
		p.write(`\`)
		p.binder(p.vars.bind(lambda.Param, lambda.Param.Name), lambda.Param)
		switch lambda.Wraps.(type) {
		case *ir.Ref, *ir.Prim, *ir.Con, *ir.Op:
			if p.showsWraps {
				p.write(" as ")
				p.bare(lambda.Wraps)
			}
		}
		p.write(" ->")
		body = lambda.Body
	} else {
		p.write(`/\`, p.typeParam(e.(*ir.TypeLambda).Param), " .")
		body = e.(*ir.TypeLambda).Body
	}
	switch body.(type) {
	case *ir.Lambda, *ir.TypeLambda:
		if p.flat || len(p.out)-p.lineStart < 2*p.width/3 {
			p.write(" ")
		} else {
			p.space()
		}
		p.expr(body, loose)
	default:
		p.hanging(body, loose)
	}
}

func (p *printer) binder(name string, v *ir.Var) {
	if p.erased {
		p.write(name)
		return
	}
	p.write("(", name, " : ")
	p.typ(v.Type, loose)
	p.write(")")
}

func (p *printer) binders(vars ...*ir.Var) {
	for _, v := range vars {
		p.write(" ")
		p.binder(p.vars.bind(v, v.Name), v)
	}
}

func (p *printer) let(v *ir.Var, sign string, value, body ir.Expr) {
	p.write("let")
	p.binders(v)
	p.write(sign)
	p.hanging(value, p.nested(value))
	p.body(body)
}

func (p *printer) body(e ir.Expr) {
	p.write(" in")
	p.newline()
	p.expr(e, loose)
}

func (p *printer) letRec(e *ir.LetRec) {
	names := make([]string, len(e.Vars))
	for i, v := range e.Vars {
		names[i] = p.vars.bind(v, v.Name)
	}
	p.write("let rec ")
	for i, v := range e.Vars {
		if i > 0 {
			p.write(";")
			p.newline()
		}
		p.binder(names[i], v)
		p.write(" <-")
		p.hanging(e.Values[i], loose)
	}
	p.body(e.Body)
}

func (p *printer) caseOf(e *ir.Case) {
	p.write("case ")
	p.indented(func() { p.expr(e.Subject, loose) })
	p.write(" of")
	for _, alt := range e.Alts {
		p.alternative(alt.Body, func() { p.pattern(alt) })
	}
	p.newline()
	p.write("end")
}

func (p *printer) alternative(body ir.Expr, pattern func()) {
	if p.overflowed() {
		return
	}
	defer p.vars.leave(len(p.vars.scope))
	defer p.typeVars.leave(len(p.typeVars.scope))
	p.indented(func() {
		p.newline()
		p.write("|")
		pattern()
		p.write(" =>")
		p.hanging(body, loose)
	})
}

func (p *printer) pattern(alt *ir.Alt) {
	switch {
	case alt.Form == ir.LitForm:
		p.write(" ", literal(alt.Lit))
	case alt.Form == ir.ConForm:
		p.write(" ", p.cons.of(alt.Con, alt.Con.Name))
		p.binders(alt.AllVars()...)
	case alt.Form == ir.TupleForm:
		p.write(" {")
		separated(p, alt.Vars, ", ", func(v *ir.Var) {
			if p.write(p.vars.bind(v, v.Name)); !p.erased {
				p.write(" : ")
				p.typ(v.Type, loose)
			}
		})
		p.write("}")
	case len(alt.Vars) == 0:
		p.write(" _")
	default:
		p.binders(alt.Vars...)
	}
}

func (p *printer) handle(e *ir.Handle) {
	p.write("handle")
	p.typeArg(e.Monad)
	p.hanging(e.Body, p.nested(e.Body))
	p.write(" with")
	for _, clause := range e.AllClauses() {
		p.alternative(clause.Body, func() {
			if clause.Op == nil {
				p.write(" return")
				p.binders(clause.Arg)
				return
			}
			p.write(" ", p.ops.of(clause.Op, clause.Op.Name))
			for _, v := range clause.TypeParams {
				if !p.erased {
					p.write(" [", p.typeParam(v), "]")
				}
			}
			p.binders(clause.Arg, clause.Resume)
		})
	}
	p.newline()
	p.write("end")
}
