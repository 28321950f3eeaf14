package types

import (
	"slices"
	"strconv"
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

	names                      map[*Var]string
	plain, weak, row           int // how many names of each kind have been given out
	quantified, quantifiedRows []string
	abbreviate                 bool // show aliases as they were written, as OCaml does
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

// Letters returns the nth name of the series a … z, aa, ab ….
func Letters(n int) string {
	if n < 26 {
		return "abcdefghijklmnopqrstuvwxyz"[n : n+1]
	}
	return Letters(n/26-1) + Letters(n%26)
}

// Name returns the name of v, giving it the next one if it has none.
func (p *Printer) Name(v *Var) string {
	name, ok := p.names[v]
	if ok {
		return name
	}
	switch {
	case v.Kind == RowKind:
		p.row++
		name = "e" + strconv.Itoa(p.row)
	case v.Weak() && p.Notation().NumbersWeakVariables:
		p.weak++
		name = p.quoted("_weak" + strconv.Itoa(p.weak))
	case v.Weak():
		name = "_" + Letters(p.weak)
		p.weak++
	case v.Rigid != "" && !p.gave(p.quoted(v.Rigid)):
		name = p.quoted(v.Rigid)
	case p.Unnamed:
		return "_"
	default:
		name = p.nextName()
	}
	if v.Kind == RowKind {
		p.quantifiedRows = append(p.quantifiedRows, name)
	} else if !v.Weak() {
		p.quantified = append(p.quantified, name)
	}
	if p.names == nil {
		p.names = map[*Var]string{}
	}
	p.names[v] = name
	return name
}

// quoted returns a variable's name with a quote before it, if the dialect has one.
func (p *Printer) quoted(name string) string {
	return p.Notation().Quote + strings.TrimPrefix(name, "'")
}

func (p *Printer) gave(name string) bool { return slices.Contains(p.quantified, name) }

// nextName returns the next free name for a variable. It skips keywords, and the
// names of types.
func (p *Printer) nextName() string {
	for {
		name := p.quoted(Letters(p.plain))
		p.plain++
		switch {
		case name == "as" || name == "if" || name == "in" || name == "of":
		case slices.Contains(p.avoided, name), p.Taken != nil && p.Taken(name):
		default:
			return name
		}
	}
}

// avoid keeps variables from taking the names of the types and of the rigid
// variables in t.
func (p *Printer) avoid(t Type) {
	p.avoidWithin(t, 1000) // types can be huge, and then a clash of names is the least of it
}

// avoidWithin is avoid with a budget: it looks at no more than room parts of t,
// and returns how much of the budget is left.
func (p *Printer) avoidWithin(t Type, room int) int {
	if room--; room < 0 {
		return room
	}
	name := ""
	switch t := Resolve(t).(type) {
	case *Con:
		name = t.Def.Name
		for _, arg := range t.Args {
			room = p.avoidWithin(arg, room)
		}
	case *Arrow:
		room = p.avoidWithin(t.Result, p.avoidWithin(t.Param, room))
	case *Var:
		if t.Rigid != "" {
			name = p.quoted(t.Rigid)
		}
	}
	if name != "" && len(name) <= 2 && !slices.Contains(p.avoided, name) {
		p.avoided = append(p.avoided, name)
	}
	return room
}

// Principal returns t as a top-level type: every variable that is not weak is
// quantified. It is meant for a Printer that has printed nothing yet.
func (p *Printer) Principal(t Type) string {
	p.abbreviate = p.Notation().KeepsAliases
	defer func() { p.abbreviate = false }()
	body := p.Type(t)
	if p.Notation().Forall == "" {
		return body
	}
	return p.Notation().Scheme(slices.Concat(p.quantified, p.quantifiedRows), body)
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
	if tail == nil {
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
	t, other = Resolve(t), Resolve(other)
	if as := aliasOf(t); as != nil && p.abbreviate {
		t = as
	}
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
		return p.defName(t.Def), indexes
	case same(2, 5):
		return "format", indexes[:3]
	}
	return "format4", []int{0, 1, 2, 5}
}

// defName returns what the notation calls a type.
func (p *Printer) defName(d *Def) string {
	if p.Notation().LowercaseTypes && d.OCamlName != "" {
		return d.OCamlName
	}
	for path := p.Inside; path != ""; path = path[:max(0, strings.LastIndex(path, "."))] {
		if short, ok := strings.CutPrefix(d.Name, path+"."); ok {
			return short
		}
	}
	return d.Name
}
