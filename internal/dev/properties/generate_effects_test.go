package properties

import (
	"fmt"
	"slices"
	"strings"
)

// This file makes the expressions that have or delimit effects.

// statement returns an expression of type Unit whose effect can be seen.
func (g generator) statement() string {
	g = g.split(1)
	switch n := g.below(14); {
	case n < 3:
		return group("counter := !counter * 2 + %s", g.expr(intType))
	case n < 5:
		refs := slices.DeleteFunc(slices.Clone(g.scope), func(b binding) bool { return b.body.name != "Ref" || b.vars != nil })
		r := pick(g.dice, refs...)
		return group("%s := %s", r.text, g.expr(r.body.args[0]))
	case n == 5 && g.handled:
		return group("tell %s", g.expr(intType))
	case n == 6 && !g.calm && g.oneIn(3):
		return group("assert %s", g.expr(boolType))
	case n == 7:
		return group("if %s then %s", g.expr(boolType), g.print("(!counter)", intType))
	case n == 8 || n == 9:
		return g.update()
	case n == 10 && g.size > 0:
		return g.loop()
	case n == 11 && g.ocaml:
		args := g.exprs(intType, stringType, boolType)
		return group("Printf.printf %q %s", pick(g.dice, "%d %s %b\n", "%-4d%5S%B|", "%+03d%3s%b%!"), strings.Join(args, " "))
	}
	t := g.someType(1)
	return g.print(g.expr(t), t)
}

func (g generator) print(e string, t *monotype) string {
	if g.ocaml {
		return group("print_endline (%s %s)", shower(t), e)
	}
	return group("print %s", e)
}

// shower returns an OCaml function from a type to strings.
func shower(t *monotype) string {
	words := []string{"show_" + strings.ToLower(t.name)}
	switch module, sealed := strings.CutSuffix(t.name, ".t"); {
	case t.isVariable() || t.isFunction():
		return "show_other"
	case sealed:
		return group("fun x -> %s (%s.get x)", shower(t.args[0]), module)
	case t.name == product:
		words[0] = fmt.Sprint("show_", len(t.args))
	case t.name == sum:
		words[0] = "show_sum"
	}
	for _, arg := range t.args {
		words = append(words, shower(arg))
	}
	return group("%s", strings.Join(words, " "))
}

func (g generator) raise(*monotype) string {
	if g.calm {
		return ""
	}
	switch g = g.split(2); g.below(6) {
	case 0:
		return group("failwith %s", g.expr(stringType))
	case 1:
		return group("raise (Both (%s, %s))", g.expr(intType), g.expr(stringType))
	case 2:
		return pick(g.dice, "(raise Exit)", "(assert false)")
	}
	return group("raise (Oops %s)", g.expr(intType))
}

// risky returns an expression that is likely to do something and then go wrong
// in a given way, so that there is something to take back.
func (g generator) risky(t *monotype, mishap func(generator) string) string {
	if g.oneIn(2) {
		return g.expr(t)
	}
	x, part := g.fresh("v"), g.split(2)
	inner := part.with(x, t)
	return group("let %s = %s in %s; if %s then %s else %s", x, part.expr(t), inner.split(2).statement(), inner.split(4).expr(boolType), mishap(inner.split(4)), x)
}

// raising returns an expression whose exceptions are about to be caught.
func (g generator) raising(t *monotype) string {
	g.size, g.calm = g.size*2/3, false
	return g.risky(t, func(g generator) string { return g.raise(t) })
}

func (g generator) try(t *monotype) string {
	return group("try %s with %s", g.raising(t), strings.Join(g.exceptionArms(t), " | "))
}

func (g generator) matchOrCatch(t *monotype) string {
	subject := g.someType(1)
	return group("match %s with %s | exception %s", g.annotated(g.split(2).raising(subject), subject), g.split(2).cases(subject, t),
		strings.Join(g.split(2).exceptionArms(t), " | exception "))
}

// localException lets the body keep a function that raises a new exception, so
// that it may be called under the handler of a later one.
func (g generator) localException(t *monotype) string {
	e, x, stop := g.fresh("Local"), g.fresh("y"), g.fresh("stop")
	inner := g.split(2).with(stop, arrow(intType, t))
	body := inner.risky(t, func(g generator) string { return group("%s %s", stop, g.expr(intType)) })
	handler, raising := g.split(3).with(x, intType).expr(t), fmt.Sprintf("raise (%s n)", e)
	if t.has((*monotype).isDelayed) { // or a call of stop would not say how its result takes a parameter
		raising = g.annotated(raising, t)
	}
	return group("let exception %s of int in let %s n = %s in try %s with %[1]s %[5]s -> %[6]s", e, stop, raising, body, x, handler)
}

func (g generator) exceptionArms(t *monotype) (arms []string) {
	x := g.fresh("y")
	for range 1 + g.below(2) {
		switch recovery := g.split(4); g.below(5) {
		case 0:
			arms = append(arms, recovery.arm(pick(g.dice, "Division_by_zero", "Match_failure _", "(Exit | Failure _)", "Oops 0"), t))
		case 1:
			arms = append(arms, recovery.with(x, intType).arm(fmt.Sprintf("(Oops %s | Both (%[1]s, _))", x), t))
		case 2:
			arms = append(arms, fmt.Sprintf("exn -> (%s; raise exn)", recovery.statement()))
		default:
			arms = append(arms, "_ -> "+recovery.expr(t))
		}
	}
	return arms
}

func (g generator) choice(t *monotype) string {
	switch {
	case g.calm:
		return ""
	case g.oneIn(5):
		return group("%s (id %s)", pick(g.dice, "choose", "amb"), g.split(1).expr(listOf(t)))
	}
	return group("%s %s", pick(g.dice, "amb", "amb", "choose"), g.listOf(t, pick(g.dice, 0, 1, 2, 2, 2, 2, 2, 3)))
}

func (g generator) search(t *monotype) string {
	found, elem, inner := g.fresh("v"), g.someType(1), g.split(2)
	if t.name == "List" {
		elem = t.args[0]
	}
	inner.calm = false
	x := inner.fresh("c")
	all := group(`solutions (\() -> (let %s = %s in %s))`, x, inner.split(2).choice(intType), inner.with(x, intType).expr(elem))
	if t.name == "List" {
		return all
	}
	return group("let %s = %s in print %[1]s; %[3]s", found, all, g.split(2).with(found, listOf(elem)).expr(t))
}

func (g generator) callcc(t *monotype) string {
	if !g.mayStore(t) {
		return ""
	}
	k, answer := g.fresh("k"), pick(g.dice, t, intType, unitType)
	body := g.split(1).with(k, arrow(t, answer)).risky(t, func(g generator) string {
		return group("%s %s; assert false", k, g.expr(t))
	})
	return group(`callcc (\%s -> %s)`, g.annotated(k, arrow(t, answer)), body)
}

// reentry jumps back into a callcc that has returned. The count travels with the
// jump, because under some orders the store goes back too.
func (g generator) reentry(t *monotype) string {
	n, x, again := g.fresh("n"), g.fresh("v"), g.fresh("back")
	capture := `(callcc (\k -> let rec back n = k (n, back) in (0, back)))`
	switch g.below(4) {
	case 0:
		capture = group("try (let here = %s in if fst here = 1 then raise Exit else here) with Exit -> (2, abort)", capture)
	case 1:
		capture = group("handle (let here = %s in tell (fst here); here) with { tell n k -> (print n; k ()) }", capture)
	}
	return group("match %s with (%s, %s) -> let %s = %s in if %[2]s < 2 then (%[3]s (%[2]s + 1); assert false) else %[4]s",
		capture, n, again, x, g.split(1).with(n, intType).expr(t))
}

func (g generator) operation(t *monotype) string {
	switch {
	case !g.handled:
		return ""
	case g.oneIn(10):
		return group("abort %s", g.split(1).expr(intType))
	case t == intType && g.oneIn(4):
		return group("call %s", g.split(1).expr(arrow(t, t)))
	case t == intType:
		return group("%s + ask ()", g.split(1).expr(t))
	case t == unitType:
		return group("tell %s", g.split(1).expr(intType))
	}
	return group("either (%s, %s)", g.split(2).expr(t), g.split(2).expr(t))
}

var operations = []string{"ask", "tell", "either", "abort", "call"}

func (g generator) handle(t *monotype) string {
	handled := slices.DeleteFunc(slices.Clone(operations), func(string) bool { return g.oneIn(2) })
	if !g.handled || len(handled) == 0 {
		handled = operations
	}
	return g.handler(handled, t)
}

func (g generator) handleAll(t *monotype) string { return g.handler(operations, t) }

func (g generator) handler(handled []string, t *monotype) string {
	var clauses []string
	body, bodyType := g, t
	body.size, body.handled = g.size*3/4, true
	if x := g.fresh("x"); g.oneIn(2) {
		bodyType = g.someType(1)
		clauses = append(clauses, fmt.Sprintf("return %s -> %s", x, g.split(5).with(x, bodyType).expr(t)))
	}
	for _, op := range handled {
		clauses = append(clauses, g.split(3+len(handled)).clause(op, t))
	}
	performing := body.risky(bodyType, func(g generator) string { return g.operation(bodyType) })
	return group("handle %s with { %s }", g.annotated(performing, bodyType), strings.Join(clauses, " | "))
}

// clause handles an operation in one of the styles that the runtime tells apart.
func (g generator) clause(op string, t *monotype) string {
	x, k := g.fresh("x"), g.fresh("k")
	param, answer := x, intType
	switch op {
	case "ask":
		param, g = "()", g.with("()", unitType)
	case "tell":
		answer, g = unitType, g.with(x, intType)
	case "call":
		g = g.with(x, arrow(intType, intType))
	case "abort":
		return fmt.Sprintf("abort %s %s -> %s", x, k, g.with(x, intType).expr(t))
	case "either":
		answer = &monotype{imperative: true}
		param, g = group("%s, %[1]s'", x), g.with(x, answer).with(x+"'", answer)
		g.typeVars = append(slices.Clip(g.typeVars), answer)
	}
	resume := func(g generator) string { return group("%s %s", k, g.expr(answer)) }
	v := g.fresh("v")
	var body string
	switch g.below(8) {
	case 0:
		body = g.expr(t)
	case 1:
		body = resume(g)
	case 2:
		body = group("%s; %s", g.statement(), resume(g))
	case 3:
		g.size += 3
		body = group("let %s = %s in if %s then %s else %s", v, g.expr(intType), g.leaf(boolType), resume(g.with(v, intType)), resume(g.split(2)))
	case 4, 5:
		body = group("let %s = %s in %s; %s", v, resume(g), g.statement(), g.with(v, t).expr(t))
	case 6:
		body = group("print %s; %s", resume(g), resume(g))
	default:
		g.size += 3
		body = g.with(k, arrow(answer, t)).expr(t)
	}
	return fmt.Sprintf("%s %s %s -> %s", op, param, k, body)
}

// coroutine resumes a continuation after its handler has returned, maybe twice.
func (g generator) coroutine(t *monotype) string {
	body, n, resume := g.split(2), g.fresh("n"), g.fresh("resume")
	body.handled = true
	next := group("match %s () with Finished n -> n | Paused n _ -> n", resume)
	rest := g.split(2).with(n, intType).with(next, intType)
	return group("match (handle (tell 1; %s) with { return n -> Finished n | tell n k -> Paused n k }) with Finished _ -> %s | Paused %s %s -> (print %s; %s)",
		body.expr(intType), g.leaf(t), n, resume, next, rest.expr(t))
}

// statePassing is the handler that returns a function of the state.
func (g generator) statePassing(t *monotype) string {
	body := g.split(1)
	body.handled = true
	return group(`(handle %s with { return x -> (\s -> (print s; x)) | ask () k -> (\s -> k s s) | tell n k -> (\_ -> k () n) }) %s`, body.expr(t), g.leaf(intType))
}
