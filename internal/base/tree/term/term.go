// Package term prints source that poly has made up, such as a step of an evaluation.
//
// A Term is only a layout: pieces of text, and smaller terms between them. From that,
// printing works out the two things that are easy to get wrong. It puts in just the
// brackets that are needed, and it renames a binder that would capture a variable.
package term

import (
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
)

// A Level is how tightly a form binds. The operators lie between Assignment and Sign.
type Level uint8

// The levels.
const (
	Sequence Level = iota
	Assignment
	Sign Level = Assignment + token.PowerLevel + iota - 1
	Application
	Postfix // r.x
	Atom
)

// A Follower is what comes after a term. A form such as `let` or `fun` goes on as
// far as it can, so it needs brackets if it would take that in.
type Follower uint8

// The followers.
const (
	Closed   Follower = 0 // a closing word, such as `then` or `)`, or nothing
	Operator Follower = 1 << iota
	Semicolon
	Bar // the next case of a match
	Else
	inherited // whatever follows the whole
)

// A Term is a form, a variable or a constant.
type Term struct {
	Level Level
	Parts []Part
	// Takes is the followers that a keyword form would take in.
	Takes Follower
	// Binds are in scope in all of the parts.
	Binds []*Binder

	// Rule names the reduction of which this form is the redex, and Source is where
	// it is written.
	Rule   string
	Source source.Span

	size         int
	hasSemicolon bool // that no brackets inside it enclose
}

// A Binder is a variable. Two with the same name are different variables.
type Binder struct {
	Name string
	// Definition, if set, returns the `let rec` that this is a member of, or nil if that
	// is not known yet. Hoist puts it around any term that mentions this.
	Definition func() *Group
}

// A Part is some text, a variable, or a smaller term.
type Part struct {
	text   string
	free   bool // the text is a variable that nothing in the term binds
	binder *Binder
	binds  bool // this is where the binder is introduced
	pun    bool // the text is printed only if the binder has been renamed
	term   *Term
	least  Level // a looser term needs brackets here
	before Follower
}

// Text is a part that is printed as it is.
func Text(s string) Part { return Part{text: s} }

// Binding is the place where a variable is introduced.
func Binding(b *Binder) Part { return Part{binder: b, binds: true} }

// Punned is the `x:` of `~x:x`, which is left out unless the variable has been renamed.
func Punned(b *Binder) Part { return Part{text: b.Name + ":", binder: b, binds: true, pun: true} }

// At is a term that must bind at least so tightly, and that has something after it.
func At(least Level, t *Term, before Follower) Part {
	return Part{term: t, least: least, before: before}
}

// Inside is a term between two words or brackets, where any form can stand.
func Inside(t *Term) Part { return At(Sequence, t, Closed) }

// Last is a term that ends a form.
func Last(least Level, t *Term) Part { return At(least, t, inherited) }

// New returns a term with some parts.
func New(level Level, parts ...Part) *Term {
	t := &Term{Level: level, Parts: parts}
	for _, part := range parts {
		if t.size += len(part.text); part.term != nil {
			t.size = min(t.size+part.term.size, 1<<30)
		} else if part.binder != nil {
			t.size += len(part.binder.Name)
		}
		t.hasSemicolon = t.hasSemicolon || level != Atom && part.showsSemicolon()
	}
	return t
}

func (p Part) showsSemicolon() bool {
	return p.text == "; " || p.term != nil && p.term.hasSemicolon && p.term.Level >= p.least && p.term.Takes&p.before == 0
}

// Element is a term in a list or a record of Poly's notation. There a comma or a `;`
// ends any form, so only a term with a `;` of its own needs brackets.
func Element(t *Term) Part {
	if t.hasSemicolon {
		return At(Atom, t, Closed)
	}
	return At(Assignment, t, Closed)
}

// Size returns about how many bytes t has.
func (t *Term) Size() int { return t.size }

// Constant returns a literal or a constructor.
func Constant(text string) *Term {
	if strings.HasPrefix(text, "-") {
		return New(Sign, Text(text))
	}
	return New(Atom, Text(text))
}

// Free returns a variable that is defined outside the term.
func Free(name string) *Term { return New(Atom, Part{text: name, free: true}) }

// Bound returns a use of a variable.
func Bound(b *Binder) *Term { return New(Atom, Part{binder: b}) }

// Scope returns t with some variables in scope.
func Scope(binders []*Binder, t *Term) *Term {
	if len(binders) == 0 {
		return t
	}
	scope := New(t.Level, Last(Sequence, t))
	scope.Binds, scope.Takes = binders, t.Takes
	return scope
}

// Keyword returns a form that starts with a keyword and has no closing one. It can
// stand as any operand, unless it would take in what follows.
func Keyword(takes Follower, parts ...Part) *Term {
	t := New(Sign, parts...)
	t.Takes = takes | Operator
	return t
}

// Apply returns `f a b`.
func Apply(f *Term, args ...*Term) *Term {
	for _, arg := range args {
		f = New(Application, At(Application, f, Operator), Text(" "), At(Postfix, arg, Operator))
	}
	return f
}

// Infix returns `left op right`.
func Infix(left *Term, op string, right *Term) *Term {
	precedence, rightwards := token.Precedence(op)
	level := Assignment + Level(precedence)
	leftLevel, rightLevel := level, level+1
	switch {
	case op[0] == '#':
		level, leftLevel, rightLevel = Postfix, Postfix, Atom
	case rightwards || precedence == token.NoLevel:
		leftLevel, rightLevel = level+1, level
	}
	return New(level, At(leftLevel, left, Operator), Text(" "), Part{text: op, free: true}, Text(" "), Last(rightLevel, right))
}

// Listed returns some terms between brackets, such as a tuple or a list.
func Listed(open, separator, close string, elems ...*Term) *Term {
	parts := []Part{Text(open)}
	for i, elem := range elems {
		isLast := i == len(elems)-1
		switch {
		case open != "(" && separator == ", ":
			parts = append(parts, Element(elem))
		case isLast, len(elem.Parts) > 0 && elem.Parts[0].text == `\`: // that lambda ends at a comma
			parts = append(parts, At(Assignment+1, elem, Closed))
		case separator == "; ":
			parts = append(parts, At(Assignment+1, elem, Semicolon))
		default:
			parts = append(parts, At(Assignment+1, elem, Operator))
		}
		if !isLast {
			parts = append(parts, Text(separator))
		}
	}
	return New(Atom, append(parts, Text(close))...)
}

// Function returns `\x -> body`, which starts with the word of some notation.
func Function(word string, param *Term, binds []*Binder, body *Term) *Term {
	return Keyword(Semicolon, Text(word), At(Postfix, param, Closed), Text(" -> "), Last(Sequence, Scope(binds, body)))
}

// A Group is the members of a `let rec`, each of them written as `f x = e`.
type Group struct {
	Binders []*Binder
	Members []*Term
}

// Let returns `let p = e and … in body`.
func Let(g *Group, isRecursive bool, body *Term) *Term {
	parts := []Part{Text("let ")}
	if isRecursive {
		parts = []Part{Text("let rec ")}
	}
	for i, member := range g.Members {
		if i > 0 {
			parts = append(parts, Text(" and "))
		}
		if isRecursive {
			member = Scope(g.Binders, member)
		}
		parts = append(parts, Inside(member))
	}
	return Keyword(Semicolon, append(parts, Text(" in "), Last(Sequence, Scope(g.Binders, body)))...)
}

// Hoist returns t inside the definition of each binder that it mentions and that
// has one. A recursive function cannot be substituted, since that would never end.
func Hoist(t *Term) *Term {
	var order []*Group // each after those that it needs
	seen, isMutual := map[*Group]bool{}, false
	var visit func(t *Term, in *Group)
	visit = func(t *Term, in *Group) {
		for _, part := range t.Parts {
			if part.term != nil {
				visit(part.term, in)
			}
			if part.binder == nil || part.binder.Definition == nil {
				continue
			}
			switch g := part.binder.Definition(); {
			case g == nil, g == in:
			case seen[g]:
				isMutual = isMutual || !slices.Contains(order, g)
			default:
				seen[g] = true
				for _, member := range g.Members {
					visit(member, g)
				}
				order = append(order, g)
			}
		}
	}
	visit(t, nil)
	if isMutual { // two groups need each other, so all must be one
		all := &Group{}
		for _, g := range order {
			all.Binders, all.Members = append(all.Binders, g.Binders...), append(all.Members, g.Members...)
		}
		order = []*Group{all}
	}
	for _, g := range slices.Backward(order) {
		t = Let(g, true, t)
	}
	return t
}
