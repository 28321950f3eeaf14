package term

import (
	"slices"
	"strings"

	"poly/internal/base/text/token"
	"poly/internal/base/tree/steps"
)

// String returns the text of t.
func (t *Term) String() string { return t.Print(nil).Term }

// Print returns the text of t, and where in that one of its parts is. The brackets
// around that part are not counted in.
func (t *Term) Print(redex *Term) steps.Text {
	p := &printer{redex: redex, names: renamed(t)}
	p.print(t, Sequence, Closed)
	return steps.Text{Term: p.out.String(), Redex: p.marked}
}

// room is the most bytes of a term that a person is shown at once.
const room = 320

// Fold is Print for a person, given what Print returned. If that is long, it writes …
// for the largest parts that are away from the redex, and then for the outer context too.
func (t *Term) Fold(redex *Term, whole steps.Text) steps.Text {
	if len(whole.Term) <= room {
		return whole
	}
	path := t.pathTo(redex)
	p := &printer{redex: redex, names: renamed(t), path: map[*Term]bool{}}
	for _, around := range path {
		p.path[around] = true
	}
	for p.largest = room; ; p.largest /= 2 {
		if p.largest < room/16 && len(path) > 1 { // so go in towards the redex, a quarter of the way
			path, p.largest = path[max(1, len(path)/4):], room
		}
		p.out.Reset()
		if len(path) > 0 && path[0] != t {
			p.out.WriteString("… ")
			p.print(path[0], Atom, Closed)
			p.out.WriteString(" …")
		} else {
			p.print(t, Sequence, Closed)
		}
		if p.out.Len() <= room || p.largest < room/16 {
			return steps.Text{Term: p.out.String(), Redex: p.marked}
		}
	}
}

// pathTo returns the terms from t down to one of its parts, or just t if it has no such part.
func (t *Term) pathTo(inner *Term) (path []*Term) {
	var find func(*Term) bool
	find = func(t *Term) bool {
		found := t == inner || slices.ContainsFunc(t.Parts, func(part Part) bool { return part.term != nil && find(part.term) })
		if found {
			path = append(path, t)
		}
		return found
	}
	if !find(t) {
		return []*Term{t}
	}
	slices.Reverse(path)
	return path
}

type printer struct {
	out    strings.Builder
	names  map[*Binder]string // of those that are renamed
	redex  *Term
	marked [2]int

	// These are set when folding.
	path    map[*Term]bool
	largest int
}

func (p *printer) print(t *Term, least Level, before Follower) {
	if t.Level < least || t.Takes&before != 0 {
		p.out.WriteString("(")
		defer p.out.WriteString(")")
		before = Closed
	}
	start, spent := p.out.Len(), 0
	for i, part := range t.Parts {
		// Of a long form that is folded, the start is kept, and the closing bracket.
		if p.path != nil && spent > p.largest && i < len(t.Parts)-1 && !p.leadsToRedex(t.Parts[i:]) && t.Level == Atom {
			p.out.WriteString("…")
			p.out.WriteString(t.Parts[len(t.Parts)-1].text)
			break
		}
		switch {
		case part.term != nil && p.isFolded(t, part.term):
			p.out.WriteString("…")
		case part.term != nil && part.before == inherited:
			p.print(part.term, part.least, before)
		case part.term != nil:
			p.print(part.term, part.least, part.before)
		case part.pun && p.names[part.binder] == "":
		case part.binder == nil, part.pun:
			p.out.WriteString(part.text)
		case p.names[part.binder] != "":
			p.out.WriteString(p.names[part.binder])
		default:
			p.out.WriteString(part.binder.Name)
		}
		if part.term == nil {
			spent = p.out.Len() - start
		}
	}
	if t == p.redex {
		p.marked = [2]int{start, p.out.Len()}
	}
}

func (p *printer) leadsToRedex(parts []Part) bool {
	return slices.ContainsFunc(parts, func(part Part) bool { return p.path[part.term] })
}

// isFolded keeps the parts of the redex a little longer, and the start of a list.
func (p *printer) isFolded(whole, part *Term) bool {
	if p.path == nil || p.path[part] || part.Level == Atom && len(part.Parts) > 2 {
		return false
	}
	return part.size > p.largest && (whole != p.redex || part.size > 4*p.largest)
}

// renamed returns a new name for each binder that would capture a variable. In
// `\y -> (\z -> y) 0 + y`, if the first y is a global one, the parameter becomes y'.
func renamed(t *Term) map[*Binder]string {
	var capturing []*Binder
	inScope, taken := map[string][]*Binder{}, map[string]bool{}
	use := func(name string, b *Binder) {
		taken[name] = true
		for _, inner := range slices.Backward(inScope[name]) {
			if inner == b {
				break
			} else if !slices.Contains(capturing, inner) {
				capturing = append(capturing, inner)
			}
		}
	}
	var visit func(*Term)
	visit = func(t *Term) {
		for _, b := range t.Binds {
			inScope[b.Name], taken[b.Name] = append(inScope[b.Name], b), true
		}
		for _, part := range t.Parts {
			switch {
			case part.term != nil:
				visit(part.term)
			case part.free:
				use(token.Standalone(part.text), nil)
			case part.binder != nil && !part.binds:
				use(part.binder.Name, part.binder)
			}
		}
		for _, b := range t.Binds {
			inScope[b.Name] = inScope[b.Name][:len(inScope[b.Name])-1]
		}
	}
	visit(t)
	names := map[*Binder]string{}
	for _, b := range capturing {
		name := b.Name
		if strings.HasPrefix(name, "(") { // an operator cannot take a prime
			name = "op"
		}
		for taken[name] {
			name += "'"
		}
		names[b], taken[name] = name, true
	}
	return names
}
