package quiz

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"poly/internal/base/dialect"
)

// This file generates random terms. It knows their shapes but not their types, and
// the inferencer says afterwards which of them have a type. It never applies or
// tests a literal, as in `1 x`. So when a term has no type, it takes some thought
// to see why.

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

// compose fills in a format with some parts. A part gets brackets if it binds less
// tightly than inner.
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

// A generator makes one term.
type generator struct {
	*rand.Rand
	level             int
	dialect           *dialect.Dialect
	functions, values []string // the names that it may use, by how they look
	trivial           bool     // some part is too easy or redundant, so the term will be discarded
}

// generate returns a term of a level, or "" if the one that came up was trivial.
func generate(random *rand.Rand, level int, d *dialect.Dialect) string {
	g := &generator{Rand: random, level: level, dialect: d,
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
	if g.trivial {
		return ""
	}
	return term.text
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) name(choices ...string) phrase { return atom(pick(g, choices...)) }

func mentions(text, name string) bool {
	return slices.Contains(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }), name)
}

func (g *generator) truth() phrase { return atom(g.dialect.True) }

func (g *generator) lambda(params []string, body phrase) phrase {
	return compose(loose, g.dialect.Function(strings.Join(params, " "), "%s"), loose, body)
}

// closed returns a lambda that binds the names that a body uses.
func (g *generator) closed(body phrase) phrase {
	uses := func(name string) bool { return mentions(body.text, name) }
	params := slices.DeleteFunc([]string{"f", "g", "x", "y", "xs"}, func(name string) bool { return !uses(name) })
	// g without f, or y without x, only renames some other term.
	g.trivial = g.trivial || uses("g") && !uses("f") || uses("y") && !uses("x")
	for _, function := range []string{"f", "g"} {
		g.trivial = g.trivial || uses(function) && !slices.Contains(body.calls, function)
	}
	g.trivial = g.trivial || body.binds == atomic && body.calls == nil // nothing but tuples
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

// with calls build with one more variable in scope. The term is trivial if build
// does not use it.
func (g *generator) with(name string, build func() phrase) phrase {
	outer := g.values
	g.values = append(slices.Clone(outer), name, name)
	p := build()
	g.values, g.trivial = outer, g.trivial || slices.Contains(outer, name) || !mentions(p.text, name)
	return p
}

// expr returns any term with about size leaves.
func (g *generator) expr(size int) phrase {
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
func (g *generator) two(size int) (phrase, phrase) {
	first := 1 + g.IntN(max(1, size-1))
	a, b := g.expr(first), g.expr(size-first)
	g.trivial = g.trivial || a.text == b.text
	return a, b
}

func (g *generator) call(size int) phrase {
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

func (g *generator) tuple(size int) phrase { return pair(g.two(size)) }

func choice(test, then, otherwise phrase) phrase {
	return compose(loose, "if %s then %s else %s", infix, test, then, otherwise)
}

func (g *generator) conditional(size int) phrase {
	test := g.call(1 + g.IntN(2))
	then, otherwise := g.two(size - 1)
	return choice(test, then, otherwise)
}

func binding(left string, value, body phrase) phrase {
	return compose(loose, "let "+left+" = %s in %s", loose, value, body)
}

func (g *generator) let(size int) phrase {
	value := g.call(2)
	return binding("z", value, g.with("z", func() phrase { return pick(g, g.tuple, g.call, g.conditional)(size - 1) }))
}

// letFunction uses a local function twice, which is where T-Gen matters.
func (g *generator) letFunction(int) phrase {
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
func (g *generator) list(size int) phrase {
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
func (g *generator) recursive(params []string, body phrase) phrase {
	rest := strings.NewReplacer("go p f", "", "go f x", "", "go f", "", "go x", "").Replace(body.text)
	g.trivial = g.trivial || slices.ContainsFunc(params, func(name string) bool { return !mentions(rest, name) })
	return binding("rec go "+strings.Join(params, " "), body, atom("go"))
}

// loop is a recursion that stops when a test says so.
func (g *generator) loop() phrase {
	g.functions, g.values = []string{"f"}, pick(g, []string{"x"}, []string{"x", "y"})
	args := []phrase{atom("p"), atom("f")}
	for range g.values {
		args = append(args, g.call(1+g.IntN(3)))
	}
	g.trivial = g.trivial || args[2].text == "x"
	again, done := apply(atom("go"), args...), g.name(g.values...)
	if g.oneIn(2) {
		again, done = binary(g.name(g.values...), "::", again), pick(g, atom("[]"), singleton(done))
	}
	return g.recursive(append([]string{"p", "f"}, g.values...), choice(apply(atom("p"), g.name(g.values...)), done, again))
}

// overList is a recursion on a list, sometimes with a beginner's slip in it.
func (g *generator) overList() phrase {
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
	g.trivial = g.trivial || !mentions(step.text, "h")
	return g.recursive(append(params, "xs"), match(empty, step))
}

// combine returns the two cases of a recursion on a list, given its recursive call.
func (g *generator) combine(again phrase, element func() phrase, hasF, hasX, carries bool) (empty, step phrase) {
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
