package quiz

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/dialect"
)

// This file invents terms. It knows their shapes but not their types: the
// inferencer says afterwards which have one. Only names are ever applied or
// tested, so a term with no type needs some thought to be found out.

// A phrase is the text of a term.
type phrase struct {
	text  string
	binds int      // how tightly
	calls []string // the names that it applies
}

const (
	loose = iota // a lambda, let, if or match
	infix
	applied
	atomic
)

func atom(text string) phrase { return phrase{text: text, binds: atomic} }

// compose puts some parts, each bracketed unless it binds as tightly as inner, in a format.
func compose(binds int, format string, inner int, parts ...phrase) phrase {
	whole, texts := phrase{binds: binds}, make([]any, len(parts))
	for i, part := range parts {
		texts[i] = part.text
		if part.binds < inner {
			texts[i] = "(" + part.text + ")"
		}
		whole.calls = append(whole.calls, part.calls...)
	}
	whole.text = fmt.Sprintf(format, texts...)
	return whole
}

func apply(head phrase, args ...phrase) phrase {
	call := compose(applied, head.text+strings.Repeat(" %s", len(args)), atomic, args...)
	call.calls = append(call.calls, head.text)
	return call
}

func binary(left phrase, op string, right phrase) phrase {
	return compose(infix, "%s "+op+" %s", applied, left, right)
}

func pair(a, b phrase) phrase { return compose(atomic, "(%s, %s)", infix, a, b) }

func singleton(element phrase) phrase { return compose(atomic, "[%s]", infix, element) }

// An inventor makes one term.
type inventor struct {
	*rand.Rand
	level             int
	dialect           *dialect.Dialect
	functions, values []string // the names that it may use, by how they look
	dull              bool     // some part is not worth thinking about
}

// invent returns a term of a level, or "" if the one that came up was dull.
func invent(random *rand.Rand, level int, d *dialect.Dialect) string {
	g := &inventor{Rand: random, level: level, dialect: d,
		functions: []string{"f", "f", "g"}, values: []string{"x", "x", "y"}}
	var term phrase
	switch {
	case level == 1:
		term = g.closed(g.call(3 + g.IntN(3)))
	case level == 2:
		term = g.closed(pick(g, g.conditional, g.conditional, g.tuple, g.tuple, g.let, g.letFunction, g.letFunction)(4 + g.IntN(2)))
	case g.oneIn(3):
		term = g.closed(g.list(3 + g.IntN(2)))
	case g.oneIn(5):
		term = g.loop()
	default:
		term = g.overList()
	}
	if g.dull {
		return ""
	}
	return term.text
}

func (g *inventor) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *inventor, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *inventor) name(choices ...string) phrase { return atom(pick(g, choices...)) }

func mentions(text, name string) bool {
	return slices.Contains(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }), name)
}

func (g *inventor) truth() phrase { return atom(g.dialect.True) }

func (g *inventor) lambda(params []string, body phrase) phrase {
	return compose(loose, g.dialect.Function(strings.Join(params, " "), "%s"), loose, body)
}

// closed binds the names that a body has used.
func (g *inventor) closed(body phrase) phrase {
	uses := func(name string) bool { return mentions(body.text, name) }
	params := slices.DeleteFunc([]string{"f", "g", "x", "y", "xs"}, func(name string) bool { return !uses(name) })
	// g without f, or y without x, is another term again under other names.
	g.dull = g.dull || uses("g") && !uses("f") || uses("y") && !uses("x")
	for _, function := range []string{"f", "g"} {
		g.dull = g.dull || uses(function) && !slices.Contains(body.calls, function)
	}
	g.dull = g.dull || body.binds == atomic && body.calls == nil // nothing but tuples
	if len(params) == 0 {
		return body
	}
	if last := len(params) - 1; g.level > 1 && last > 0 && params[last] == "y" && g.oneIn(4) {
		params = append(params[:last-1], "(x, y)")
	} else if g.oneIn(5) {
		params = append(params[last:], params[:last]...)
	}
	return g.lambda(params, body)
}

// with returns what build does with one more value to use, which it must use.
func (g *inventor) with(name string, build func() phrase) phrase {
	outer := g.values
	g.values = append(slices.Clone(outer), name, name)
	p := build()
	g.values, g.dull = outer, g.dull || slices.Contains(outer, name) || !mentions(p.text, name)
	return p
}

// expr returns any term with about size leaves.
func (g *inventor) expr(size int) phrase {
	switch {
	case size <= 1 && g.level > 1 && g.oneIn(9):
		return pick(g, atom("1"), g.truth())
	case size <= 1 && g.oneIn(6*g.level) && len(g.functions[0]) == 1:
		return g.name(g.functions...)
	case size <= 1:
		return g.name(g.values...)
	case g.level == 1 && g.oneIn(4):
		return g.lambda([]string{"z"}, g.with("z", func() phrase { return g.expr(size - 1) }))
	case g.level > 1 && g.oneIn(4):
		return g.tuple(size)
	case g.level > 1 && g.oneIn(8):
		return binary(g.call(size-1), "+", atom("1"))
	}
	return g.call(size)
}

// two returns two terms that differ.
func (g *inventor) two(size int) (phrase, phrase) {
	first := 1 + g.IntN(max(1, size-1))
	a, b := g.expr(first), g.expr(size-first)
	g.dull = g.dull || a.text == b.text
	return a, b
}

func (g *inventor) call(size int) phrase {
	if size <= 1 {
		return g.name(g.values...)
	}
	if g.level > 1 && g.oneIn(6) {
		return apply(atom(pick(g, "fst", "snd")), g.call(size-1))
	}
	head := g.name(g.functions...)
	if size > 2 && len(head.text) == 1 && g.oneIn(2) {
		a, b := g.two(size - 1)
		return apply(head, a, b)
	}
	return apply(head, g.expr(size-1))
}

func (g *inventor) tuple(size int) phrase { return pair(g.two(size)) }

func choice(test, then, otherwise phrase) phrase {
	return compose(loose, "if %s then %s else %s", infix, test, then, otherwise)
}

func (g *inventor) conditional(size int) phrase {
	test := g.call(1 + g.IntN(2))
	then, otherwise := g.two(size - 1)
	return choice(test, then, otherwise)
}

func binding(left string, value, body phrase) phrase {
	return compose(loose, "let "+left+" = %s in %s", loose, value, body)
}

func (g *inventor) let(size int) phrase {
	value := g.call(2)
	return binding("z", value, g.with("z", func() phrase { return pick(g, g.tuple, g.call, g.conditional)(size - 1) }))
}

// letFunction uses a local function twice, which is where T-Gen matters.
func (g *inventor) letFunction(int) phrase {
	k, left := atom("k"), "k z"
	value := g.with("z", func() phrase { return g.expr(1 + g.IntN(3)) })
	if g.oneIn(8) {
		left, value = "k", phrase{"f", atomic, []string{"f"}}
	}
	a, b := g.two(2)
	if g.oneIn(2) {
		a, b = atom("1"), pick(g, g.truth(), b)
	}
	return binding(left, value, pick(g, pair(apply(k, a), apply(k, b)), pair(apply(k, a), apply(k, b)), apply(k, apply(k, b))))
}

func match(empty, otherwise phrase) phrase {
	return compose(loose, "match xs with [] -> %s | h :: t -> %s", loose, empty, otherwise)
}

// list builds a list or takes one apart, without recursion.
func (g *inventor) list(size int) phrase {
	a, b := g.two(size)
	switch g.IntN(4) {
	case 0:
		return compose(atomic, g.dialect.List("%s", "%s"), infix, a, b)
	case 1:
		return binary(pick(g, a, g.call(2)), "::", apply(g.name(g.functions...), b))
	case 2:
		return choice(g.call(2), singleton(g.call(2)), pick(g, atom("[]"), g.call(1), g.call(2)))
	}
	return match(g.expr(1), g.with("h", func() phrase {
		return pick(g, binary(g.call(2), "::", atom("t")), apply(atom("f"), atom("h"), atom("t")), g.call(2))
	}))
}

// recursive returns the function go, whose body must do more with each of its
// parameters than pass it on.
func (g *inventor) recursive(params []string, body phrase) phrase {
	rest := strings.NewReplacer("go p f", "", "go f x", "", "go f", "", "go x", "").Replace(body.text)
	g.dull = g.dull || slices.ContainsFunc(params, func(name string) bool { return !mentions(rest, name) })
	return binding("rec go "+strings.Join(params, " "), body, atom("go"))
}

// loop is a recursion that stops when a test says so.
func (g *inventor) loop() phrase {
	g.functions, g.values = []string{"f"}, pick(g, []string{"x"}, []string{"x", "y"})
	args := []phrase{atom("p"), atom("f")}
	for range g.values {
		args = append(args, g.call(1+g.IntN(3)))
	}
	g.dull = g.dull || args[2].text == "x"
	again, done := apply(atom("go"), args...), g.name(g.values...)
	if g.oneIn(2) {
		again, done = binary(g.name(g.values...), "::", again), pick(g, atom("[]"), singleton(done))
	}
	return g.recursive(append([]string{"p", "f"}, g.values...), choice(apply(atom("p"), g.name(g.values...)), done, again))
}

// overList is a recursion on a list, sometimes with a beginner's slip in it.
func (g *inventor) overList() phrase {
	params := pick(g, []string{}, []string{"f"}, []string{"f"}, []string{"x"}, []string{"f", "x"}, []string{"f", "x"})
	hasF, hasX := slices.Contains(params, "f"), slices.Contains(params, "x")
	g.functions, g.values = []string{"fst", "snd"}, []string{"h", "h"}
	if hasF {
		g.functions = []string{"f"}
	}
	if hasX {
		g.values = append(g.values, "x")
	}
	element := func() phrase { return pick(g, g.call, g.call, g.tuple)(1 + g.IntN(len(params)+1)) }
	var args []phrase
	for _, param := range params {
		args = append(args, atom(param))
	}
	carries := hasX && g.oneIn(2)
	if carries {
		args[len(args)-1] = pick(g, element(), element(), binary(element(), "::", atom("x")))
	}
	again := apply(atom("go"), append(args, g.name("t", "t", "t", "t", "t", "t", "t", "h"))...)
	empty, step := g.combine(again, element, hasF, hasX, carries)
	g.dull = g.dull || !mentions(step.text, "h")
	return g.recursive(append(params, "xs"), match(empty, step))
}

// combine returns the two cases of a recursion on a list, given its recursive call.
func (g *inventor) combine(again phrase, element func() phrase, hasF, hasX, carries bool) (empty, step phrase) {
	switch form := g.IntN(7); {
	case carries && form < 4:
		return atom("x"), again
	case hasF && hasX && form < 3:
		operands := []phrase{atom("h"), again}
		g.Shuffle(2, func(i, j int) { operands[i], operands[j] = operands[j], operands[i] })
		return atom("x"), apply(atom("f"), operands...)
	case form == 3:
		return atom("[]"), choice(g.call(2), binary(element(), "::", again), again)
	case form == 4:
		return atom("0"), binary(g.call(1+g.IntN(2)), "+", again)
	case form == 5 && g.oneIn(2):
		return atom("[]"), binary(again, pick(g, "::", "@"), singleton(element()))
	case form == 5:
		return atom("[]"), binary(g.call(1+g.IntN(2)), "@", again)
	case hasX && g.oneIn(2):
		return pick(g, atom("x"), atom("[x]")), binary(element(), "::", again)
	}
	return atom("[]"), binary(element(), "::", again)
}
