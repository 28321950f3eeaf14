package types

import (
	"slices"
	"strconv"
	"strings"
)

// A Printer writes types, keeping each variable's name from one to the next.
// The zero Printer names variables in order of appearance and hides effect
// variables.
type Printer struct {
	Effects bool // show effect variables too
	Limit   int  // if set, cut a type with … after about this many bytes
	Unnamed bool // write _ for each variable that is not weak

	names                      map[*Var]string
	plain, weak, row           int // names given out
	quantified, quantifiedRows []string
	out                        []byte
	marks                      [][2]int
}

// How tightly a type binds.
const (
	arrowLevel = iota
	sumLevel
	appLevel
	atomLevel
)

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
	case v.Weak():
		name = "_" + Letters(p.weak)
		p.weak++
	case p.Unnamed:
		return "_"
	default:
		name = Letters(p.plain)
		p.plain++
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

// Principal returns t as a top-level type: every variable that is not weak is
// quantified. It is meant for a Printer that has printed nothing yet.
func (p *Printer) Principal(t Type) string {
	body := p.Type(t)
	return Forall(slices.Concat(p.quantified, p.quantifiedRows), body)
}

// Show returns t as the shell prints it.
func Show(t Type) string { return new(Printer).Principal(t) }

// Forall puts a quantifier, if there are names for it, before a type.
func Forall(names []string, body string) string {
	if len(names) == 0 {
		return body
	}
	return "forall " + strings.Join(names, " ") + ". " + body
}

// Type returns the text of t.
func (p *Printer) Type(t Type) string {
	text, _ := p.Against(t, nil)
	return text
}

// Atom returns the text of t, bracketed to stand as an argument.
func (p *Printer) Atom(t Type) string {
	p.out = p.out[:0]
	p.print(t, nil, atomLevel)
	return string(p.out)
}

// Against returns the text of t, and the byte ranges of it that cannot be
// unified with the same part of other.
func (p *Printer) Against(t, other Type) (string, [][2]int) {
	p.out, p.marks = p.out[:0], nil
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
	start := len(p.out)
	clash := differ(t, other)
	if clash {
		other = nil
	}
	bracket := level(t) < least
	if bracket {
		p.write("(")
	}
	switch t := t.(type) {
	case *Var:
		p.write(p.Name(t))
	case *Arrow:
		twin, _ := other.(*Arrow)
		p.arrow(t, twin)
	case *Con:
		twin, _ := other.(*Con)
		p.con(t, twin)
	}
	if bracket {
		p.write(")")
	}
	if clash {
		p.marks = append(p.marks, [2]int{start, len(p.out)})
	}
}

func level(t Type) int {
	switch t := t.(type) {
	case *Arrow:
		return arrowLevel
	case *Con:
		if t.Def == Sum {
			return sumLevel
		}
		if t.Def != Tuple && len(t.Args) > 0 {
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
			return differ(Resolve(arrow.Mode), Resolve(other.Mode))
		}
		_, ok := t.(*Con)
		return ok
	}
	return false
}

func (p *Printer) arrow(t, twin *Arrow) {
	if twin == nil {
		twin = &Arrow{}
	}
	if mode := Delayed(t.Mode); mode != nil {
		p.write(mode.Def.Name + " ")
		if p.Effects {
			p.effects(mode.Args[0])
		}
	}
	p.print(t.Param, twin.Param, sumLevel)
	p.write(" -> ")
	p.effects(t.Row)
	p.print(t.Result, twin.Result, arrowLevel)
}

func (p *Printer) effects(row Type) {
	if text := p.Row(row); text != "" {
		p.write(text + " ")
	}
}

func (p *Printer) con(t, twin *Con) {
	arg := func(i, least int) {
		if twin == nil {
			p.print(t.Args[i], nil, least)
		} else {
			p.print(t.Args[i], twin.Args[i], least)
		}
	}
	switch t.Def {
	case Sum:
		arg(0, appLevel)
		p.write(" + ")
		arg(1, sumLevel)
	case Tuple:
		separator := "("
		for i := range t.Args {
			p.write(separator)
			cut := p.full()
			if arg(i, arrowLevel); cut {
				break
			}
			separator = ", "
		}
		p.write(")")
	default:
		p.write(t.Def.Name)
		for i := range t.Args {
			p.write(" ")
			arg(i, atomLevel)
		}
	}
}

// Declaration returns the definition of a named type, in Poly's notation.
func (d *Def) Declaration() string {
	p := &Printer{Limit: 2000}
	text := "type " + p.Type(d.Self())
	if d.Alias != nil {
		return text + " = " + p.Type(d.Alias)
	}
	separator := " = "
	for _, con := range d.Cons {
		text += separator + p.Constructor(con)
		separator = " | "
	}
	return text
}

// Constructor returns a constructor with its arguments, or a record's fields.
func (p *Printer) Constructor(con *Constructor) string {
	var parts []string
	for i, arg := range con.Args {
		if con.Fields != nil {
			parts = append(parts, con.Fields[i]+" : "+p.Type(arg))
		} else {
			parts = append(parts, " "+p.Atom(arg))
		}
	}
	if con.Fields != nil {
		return "{" + strings.Join(parts, "; ") + "}"
	}
	return con.Name + strings.Join(parts, "")
}

// Declaration returns the declaration of an operation.
func (l *Label) Declaration() string {
	p := new(Printer)
	signature := p.Type(l.Param) + " => " + p.Type(l.Result)
	return "effect " + l.Name + " : " + Forall(p.quantified, signature)
}
