package types

import (
	"slices"
	"strconv"
	"strings"

	"poly/internal/base/text/source"
)

// This file chooses the names with which a Printer writes variables and named types.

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
	switch own := p.ownName(v); {
	case v.Kind == RowKind:
		p.row++
		name = "e" + strconv.Itoa(p.row)
	case own == "_", own != "" && !p.gave(own):
		name = own
	case p.numbers != nil && p.rigidName(v) != "": // two runs of inference each have their own copy of it
		name = own
	case v.Weak() && p.Given != nil: // it is free in the context, which is not the session's
		name = p.nextName()
	case v.Weak() && p.Notation().NumbersWeakVariables:
		p.weak++
		name = p.quoted("_weak" + strconv.Itoa(p.weak))
	case v.Weak():
		name = "_" + Letters(p.weak)
		p.weak++
	case p.Unnamed:
		return "_"
	default:
		name = p.nextName()
	}
	if v.Kind == RowKind {
		p.quantifiedRows = append(p.quantifiedRows, name)
	} else if !v.Weak() {
		p.quantified = append(p.quantified, name)
	} else {
		p.weakNames = append(p.weakNames, name)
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

func (p *Printer) gave(name string) bool {
	return slices.Contains(p.quantified, name) || slices.Contains(p.weakNames, name)
}

// nextName returns the next free name for a variable. It skips keywords, and the
// names of types.
func (p *Printer) nextName() string {
	for {
		name := p.quoted(Letters(p.plain))
		p.plain++
		switch {
		case name == "as" || name == "if" || name == "in" || name == "of":
		case slices.Contains(p.avoided, name), p.Taken != nil && p.Taken(name), p.Given.Find(name) != nil:
		default:
			return name
		}
	}
}

// avoid keeps variables from taking the names of the types in t, and those that its
// variables already have.
func (p *Printer) avoid(t Type) {
	p.eachShown(t, maxSurveyed, func(part Type) {
		name := ""
		switch part := part.(type) {
		case *Con:
			name = part.Def.Name
		case *Var:
			name = p.ownName(part)
		}
		if name != "" && len(name) <= 3 && !slices.Contains(p.avoided, name) {
			p.avoided = append(p.avoided, name)
		}
	})
}

// ownName returns the name that the program gave v, if p is to use it.
func (p *Printer) ownName(v *Var) string {
	switch {
	case p.rigidName(v) != "":
		return p.rigidName(v) + p.numbers[homonym{rigid: v}]
	case p.Given.nameOf(v) != "":
		return p.quoted(p.Given.nameOf(v))
	case v.Name == nil || !p.AsWritten:
		return ""
	case v.Name.Text == "_":
		return "_"
	case v.Weak():
		return p.quoted("_" + strings.TrimLeft(v.Name.Text, "'_"))
	}
	return p.quoted(v.Name.Text)
}

// rigidName returns the name of a rigid variable, or "". The runs that look into an
// error go on past its scope, so in a message it keeps its name after that too.
func (p *Printer) rigidName(v *Var) string {
	switch inMessage := p.numbers != nil && !p.AsWritten; {
	case v.Rigid != "":
		return p.quoted(v.Rigid)
	case inMessage && v.Name != nil && v.Name.Rigid:
		return p.quoted(v.Name.Text)
	}
	return ""
}

// maxSurveyed is how many parts of a type are looked at for their names. Types can
// be huge, and then a clash of names is the least of it.
const maxSurveyed = 1000

// eachShown calls visit on the parts of t that p would write, but on no more than
// room of them. It returns how much room is left.
func (p *Printer) eachShown(t Type, room int, visit func(Type)) int {
	if room--; room < 0 {
		return room
	}
	t = p.spelt(t)
	visit(t)
	switch t := t.(type) {
	case *Con:
		for _, arg := range t.Args {
			room = p.eachShown(arg, room, visit)
		}
	case *Arrow:
		room = p.eachShown(t.Result, p.eachShown(t.Param, room, visit), visit)
	}
	return room
}

// spelt resolves t, and returns its alias instead if p is to write that.
func (p *Printer) spelt(t Type) Type {
	t = Resolve(t)
	if as := aliasOf(t); as != nil && p.AsWritten {
		return as
	}
	return t
}

// A homonym is a named type or a rigid variable, which may share its name with another.
type homonym struct {
	def   *Def
	rigid *Var
	// A type that has a declaration is known by that instead, since Renamed copies it.
	name   string
	at     source.Span
	number int
}

func homonymOf(d *Def) homonym {
	if d.At.File == nil {
		return homonym{def: d}
	}
	return homonym{name: d.Name, at: d.At, number: d.Number}
}

// Distinguish prepares p for the types of one message. If two different types in
// them have the same name, p will write t/1 for the newer and t/2 for the older.
// No other variable will take the name of a rigid one.
func (p *Printer) Distinguish(all ...Type) {
	p.numbers = map[homonym]string{}
	named := map[string][]homonym{}
	for _, t := range all {
		p.avoid(t)
		p.eachShown(t, maxSurveyed, func(part Type) {
			name, h := "", homonym{}
			if con, ok := part.(*Con); ok && con.Def != Tuple {
				name, h = p.plainName(con.Def), homonymOf(con.Def)
			} else if v, ok := part.(*Var); ok {
				name, h.rigid = p.rigidName(v), v
			}
			if name != "" && !slices.Contains(named[name], h) {
				named[name] = append(named[name], h)
			}
		})
	}
	for name, same := range named {
		if p.Meaning != nil {
			if def := p.Meaning(name); def != nil && !slices.Contains(same, homonymOf(def)) {
				same = append(same, homonymOf(def))
			}
		}
		if len(same) == 1 {
			continue
		}
		slices.SortStableFunc(same, func(a, b homonym) int { return b.age() - a.age() })
		for i, h := range same {
			p.numbers[h] = "/" + strconv.Itoa(i+1)
		}
	}
}

// age is greater for the newer of two homonyms.
func (h homonym) age() int {
	if h.rigid == nil {
		return h.number
	}
	return int(h.rigid.Level)
}

// SameName reports whether p has only a number to tell two types apart by.
func (p *Printer) SameName(a, b *Def) bool { return a != b && p.plainName(a) == p.plainName(b) }

// TypeName returns what p calls a named type.
func (p *Printer) TypeName(d *Def) string {
	name, number := p.plainName(d), p.numbers[homonymOf(d)]
	if number != "" && p.AsWritten && slices.Contains(ofStdlib, name) {
		if d.Number == 0 {
			return "Stdlib." + name
		} else if number == "/1" {
			return name
		}
	}
	return name + number
}

// ofStdlib has the types that can be told from a program's own by a path.
var ofStdlib = []string{"result", "ref", "in_channel", "out_channel"}

func (p *Printer) plainName(d *Def) string {
	switch {
	case p.Renamed[d] != "":
		return p.Relative(p.Renamed[d])
	case p.Notation().LowercaseTypes && d.OCamlName != "":
		return d.OCamlName
	}
	return p.Relative(d.Name)
}

// Relative returns a path as it is written in the module p.Inside.
func (p *Printer) Relative(name string) string {
	for path := p.Inside; path != ""; path = path[:max(0, strings.LastIndex(path, "."))] {
		if short, ok := strings.CutPrefix(name, path+"."); ok {
			return short
		}
	}
	return name
}
