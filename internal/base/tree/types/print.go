package types

import (
	"slices"
	"strings"

	"poly/internal/base/dialect"
)

// A Printer writes types, keeping each variable's name from one to the next.
// The zero Printer names variables in order of appearance and hides effect
// variables.
type Printer struct {
	Effects bool // show effect variables too
	NoRows  bool // show no effects at all
	Limit   int  // if set, cut a type with … after about this many bytes
	// Dialect is the notation to write, and nil means Poly.
	Dialect *dialect.Dialect
	// Inside is the module in which the type is shown. The types of that module, and
	// of those around it, are written without their paths.
	Inside string
	// Taken, if set, says which names a variable may not be given.
	Taken   func(name string) bool
	Unnamed bool // write _ for each variable that is not weak
	// AsWritten shows the aliases and the names of variables that the program wrote.
	// Principal and Declaration do so anyway, if the dialect keeps them.
	AsWritten bool
	// Meaning, if set, returns the program's own type that a name means, or nil. An
	// older type of that name then has a number even where it stands alone.
	Meaning func(name string) *Def
	// Renamed has other paths for some types, as `include` gives them.
	Renamed map[*Def]string
	// Given is set for the answer to a question that has type variables of its own.
	Given *Given

	names                      map[*Var]string
	plain, weak, row           int // how many names of each kind have been given out
	quantified, quantifiedRows []string
	weakNames                  []string
	numbers                    map[homonym]string // the /2 of t/2
	avoided                    []string
	out                        []byte
	marks                      [][2]int
}

// How tightly a type binds.
const (
	arrowLevel = iota
	sumLevel   // and OCaml's tuples
	appLevel
	atomLevel
)

// Notation returns the dialect that p writes.
func (p *Printer) Notation() *dialect.Dialect { return p.Dialect.OrPoly() }

// Principal returns t as a top-level type: every variable that is not weak is
// quantified. It is meant for a Printer that has printed nothing yet.
func (p *Printer) Principal(t Type) string {
	defer p.keepingAliases()()
	if p.AsWritten && p.numbers == nil {
		p.Distinguish(t)
	}
	body := p.Type(t)
	if p.Notation().Forall == "" {
		return body
	}
	return p.Notation().Scheme(slices.Concat(p.quantified, p.quantifiedRows), body)
}

// keepingAliases sets AsWritten as the dialect says, until its result is called.
func (p *Printer) keepingAliases() (done func()) {
	outer := p.AsWritten
	p.AsWritten = p.Notation().KeepsAliases
	return func() { p.AsWritten = outer }
}

// Type returns the text of t.
func (p *Printer) Type(t Type) string {
	text, _ := p.Against(t, nil)
	return text
}

// at returns the text of t, in brackets if it binds less tightly than least.
func (p *Printer) at(least int, t Type) string {
	p.out = p.out[:0]
	p.avoid(t)
	p.print(t, nil, least)
	return string(p.out)
}

// Against returns the text of t, and the byte ranges of it that cannot be
// unified with the same part of other.
func (p *Printer) Against(t, other Type) (string, [][2]int) {
	p.out, p.marks = p.out[:0], nil
	p.avoid(t)
	p.avoid(other)
	p.print(t, other, arrowLevel)
	return string(p.out), p.marks
}

// Row returns a row in angle brackets, or "" if it has nothing to show.
func (p *Printer) Row(row Type) string {
	labels, tail := Flatten(row)
	if tail == nil && p.Given != nil && !p.Effects { // the context says nothing of this function
		return ""
	} else if tail == nil {
		return "<Any>"
	}
	slices.SortFunc(labels, compareLabels)
	var names []string
	for _, label := range labels {
		names = append(names, label.Name)
	}
	inside := strings.Join(names, ", ")
	if p.Effects {
		inside = strings.TrimPrefix(inside+" | "+p.Name(tail), " | ")
	}
	if inside == "" {
		return ""
	}
	return "<" + inside + ">"
}

func (p *Printer) write(s string) { p.out = append(p.out, s...) }

func (p *Printer) full() bool { return p.Limit > 0 && len(p.out) > p.Limit }

func (p *Printer) print(t, other Type, least int) {
	if p.full() {
		p.write("…")
		return
	}
	t, other = p.spelt(t), Resolve(other)
	start := len(p.out)
	clash := differ(t, other)
	if clash {
		other = nil
	}
	bracket := p.level(t) < least
	if bracket {
		p.write("(")
	}
	switch t := t.(type) {
	case *Var:
		p.write(p.Name(t))
	case *Arrow:
		counterpart, _ := other.(*Arrow)
		p.arrow(t, counterpart)
	case *Con:
		counterpart, _ := other.(*Con)
		p.con(t, counterpart)
	}
	if bracket {
		p.write(")")
	}
	if clash {
		p.marks = append(p.marks, [2]int{start, len(p.out)})
	}
}

func (p *Printer) level(t Type) int {
	switch t := t.(type) {
	case *Arrow:
		return arrowLevel
	case *Con:
		switch notation := p.Notation(); {
		case t.Def == Tuple && notation.Product.Open == "":
			return sumLevel
		case t.Def == Tuple, notation.PostfixTypes:
		case t.Def == Sum:
			return sumLevel
		case t.Def.Arity() > 0:
			return appLevel
		}
	}
	return atomLevel
}

// differ reports whether two resolved types clash at their heads.
func differ(t, other Type) bool {
	switch other := other.(type) {
	case *Con:
		con, ok := t.(*Con)
		return IsFunction(t) || ok && (con.Def != other.Def || len(con.Args) != len(other.Args))
	case *Arrow:
		if arrow, ok := t.(*Arrow); ok {
			return arrow.Label != other.Label || differ(Resolve(arrow.Mode), Resolve(other.Mode))
		}
		_, ok := t.(*Con)
		return ok
	}
	return false
}

func (p *Printer) arrow(t, counterpart *Arrow) {
	if counterpart == nil {
		counterpart = &Arrow{}
	}
	if mode := Delayed(t.Mode); mode != nil {
		p.write(mode.Def.Name + " ")
		if p.Effects {
			p.effects(mode.Args[0])
		}
	}
	param, otherParam := t.Param, counterpart.Param
	if t.Label != "" {
		p.write(t.Label + ":")
		param, otherParam = t.Given(), counterpart.Given()
	}
	p.print(param, otherParam, sumLevel)
	p.write(" -> ")
	p.effects(t.Row)
	p.print(t.Result, counterpart.Result, arrowLevel)
}

func (p *Printer) effects(row Type) {
	if text := p.Row(row); text != "" && !p.NoRows && (p.Effects || p.Notation().ShowsEffects) {
		p.write(text + " ")
	}
}

func (p *Printer) con(t, counterpart *Con) {
	arg := func(i, least int) {
		if counterpart == nil {
			p.print(t.Args[i], nil, least)
		} else {
			p.print(t.Args[i], counterpart.Args[i], least)
		}
	}
	// Between commas any type can stand bare. Elsewhere an argument needs
	// brackets unless it binds at least as tightly as least.
	list := func(around dialect.Brackets, indexes []int, least int) {
		if around.Separator == ", " {
			least = arrowLevel
		}
		for n, i := range indexes {
			if n == 0 {
				p.write(around.Open)
			} else {
				p.write(around.Separator)
			}
			cut := p.full()
			arg(i, least)
			if cut {
				break
			}
		}
		p.write(around.Close)
	}
	name, shown := p.shown(t)
	switch notation := p.Notation(); {
	case t.Def == Tuple:
		list(notation.Product, shown, appLevel)
	case len(shown) == 0:
		p.write(name)
	case t.Def == Sum && !notation.PostfixTypes:
		arg(0, appLevel)
		p.write(" + ")
		arg(1, sumLevel)
	default:
		list(notation.Application(name, len(shown)), shown, atomLevel)
	}
}

// shown returns the name of a type, and the indexes of the arguments to write. The
// type of formats has six parameters. As in OCaml, it is written `format` or
// `format4` when the parameters that those leave out are the same as others.
func (p *Printer) shown(t *Con) (name string, indexes []int) {
	if t.Def == Tuple {
		indexes = make([]int, len(t.Args))
	} else {
		indexes = make([]int, t.Def.Arity())
	}
	for i := range indexes {
		indexes[i] = i
	}
	same := func(i, j int) bool {
		a, b := Resolve(t.Args[i]), Resolve(t.Args[j])
		con, ok := a.(*Con)
		return a == b || ok && len(con.Args) == 0 && Is(b, con.Def)
	}
	switch {
	case !t.Def.IsFormat || !same(2, 3) || !same(2, 4):
		return p.TypeName(t.Def), indexes
	case same(2, 5):
		return "format", indexes[:3]
	}
	return "format4", []int{0, 1, 2, 5}
}
