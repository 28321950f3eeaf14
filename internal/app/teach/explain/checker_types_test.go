package explain_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// This file has the types of the checker of derivations. It reads them from the
// text that a student sees, and shares no code with the inferencer.

// A typ is a variable, or a constructor with its arguments. "->" and "," are
// constructors, and a labelled arrow is "l:->".
type typ struct {
	name string
	args []*typ
}

func con(name string, args ...*typ) *typ { return &typ{name, args} }

func (t *typ) String() string {
	if t.args == nil {
		return t.name
	}
	return fmt.Sprint(t.name, t.args)
}

func (t *typ) mentions(name string) bool {
	return t.name == name || slices.ContainsFunc(t.args, func(arg *typ) bool { return arg.mentions(name) })
}

func (t *typ) under(s map[string]*typ) *typ {
	if s[t.name] != nil {
		return s[t.name]
	}
	made := con(t.name)
	for _, arg := range t.args {
		made.args = append(made.args, arg.under(s))
	}
	return made
}

// parts returns the arguments of t, which must have a certain constructor.
func (t *typ) parts(name string, count int) []*typ {
	require(t.name == name && len(t.args) == count, "%v is not a %s of %d", t, name, count)
	return t.args
}

type scheme struct {
	bound []string
	body  *typ
}

// over quantifies those of some variables that t has.
func over(variables []string, t *typ) scheme {
	return scheme{slices.DeleteFunc(slices.Clone(variables), func(v string) bool { return !t.mentions(v) }), t}
}

func (s scheme) hasFree(name string) bool {
	return s.body.mentions(name) && !slices.Contains(s.bound, name)
}

// fits reports whether a choice for the bound variables, which it adds to
// chosen, makes a part of s into t.
func (s scheme) fits(part, t *typ, chosen map[string]*typ) bool {
	if slices.Contains(s.bound, part.name) {
		if chosen[part.name] == nil {
			chosen[part.name] = t
		}
		return chosen[part.name].String() == t.String()
	}
	return part.name == t.name && slices.EqualFunc(part.args, t.args, func(a, b *typ) bool { return s.fits(a, b, chosen) })
}

func (s scheme) hasInstance(t *typ) bool { return s.fits(s.body, t, map[string]*typ{}) }

// equals compares two schemes, up to the names of their bound variables.
func (s scheme) equals(other scheme) bool {
	return len(s.bound) == len(other.bound) && s.hasInstance(other.body) && other.hasInstance(s.body) &&
		!slices.ContainsFunc(s.bound, other.hasFree) && !slices.ContainsFunc(other.bound, s.hasFree)
}

// A typeReader is the tokens of a type that are still to be read.
type typeReader []string

var typeToken = regexp.MustCompile(`->|\??\w+:|[\w']+(\.[A-Za-z]\w*)*|\S`)

func readScheme(text string) (s scheme) {
	if rest, ok := strings.CutPrefix(text, "forall "); ok {
		names, body, _ := strings.Cut(rest, ". ")
		s.bound, text = strings.Fields(names), body
	}
	r := typeReader(typeToken.FindAllString(text, -1))
	s.body = r.arrow()
	require(len(r) == 0, "cannot read the type %s", text)
	return s
}

func (r *typeReader) next() string {
	require(len(*r) > 0, "a type ends too soon")
	token := (*r)[0]
	*r = (*r)[1:]
	return token
}

func (r *typeReader) takes(token string) bool {
	return len(*r) > 0 && (*r)[0] == token && r.next() == token
}

func (r *typeReader) arrow() *typ {
	label := ""
	if len(*r) > 0 && strings.HasSuffix((*r)[0], ":") {
		label = r.next()
	}
	t := r.atom()
	for len(*r) > 0 && !slices.Contains([]string{"->", ",", ")"}, (*r)[0]) {
		t.args = append(t.args, r.atom())
	}
	if r.takes("->") {
		return con(label+"->", t, r.arrow())
	}
	return t
}

func (r *typeReader) atom() *typ {
	if !r.takes("(") {
		return con(r.next())
	}
	tuple := con(",", r.arrow())
	for r.takes(",") {
		tuple.args = append(tuple.args, r.arrow())
	}
	if require(r.takes(")"), "a bracket is not closed"); len(tuple.args) == 1 {
		return tuple.args[0]
	}
	return tuple
}
