package alpha

import (
	"maps"
	"strings"
)

// A Comparer holds a student's terms against the stepper's. The student may call the
// locations what they like, such as l1 for ℓ1, but must keep to those names from one
// term to the next. The zero Comparer has met no location.
type Comparer struct {
	locations map[string]string // the student's name for each
}

// Same reports whether two terms are the same, and if so remembers their locations.
// The recursive definitions that one starts with may be missing from the other.
func (c *Comparer) Same(want, got *Term) bool {
	pass := c.start()
	if wanted, _ := pass.difference(aligned(want, got)); wanted != nil {
		return false
	}
	c.locations = pass.locations
	return true
}

// Difference returns the first parts in which two terms differ, or nil and nil.
func (c *Comparer) Difference(want, got *Term) (wanted, given *Term) {
	return c.start().difference(aligned(want, got))
}

// Changed returns the smallest part of a term outside which another is the same, or nil.
func (c *Comparer) Changed(before, after *Term) *Term {
	return c.start().changed(aligned(before, after))
}

func aligned(want, got *Term) (*Term, *Term) {
	if want.Body() == want || got.Body() == got {
		return want.Body(), got.Body()
	}
	return want, got
}

// A pass is one walk over two terms. It pairs their binders as it meets them.
type pass struct {
	binders   map[*Term]*Term // in both directions
	locations map[string]string
}

func (c *Comparer) start() *pass {
	p := &pass{map[*Term]*Term{}, map[string]string{}}
	maps.Copy(p.locations, c.locations)
	return p
}

func (p *pass) difference(want, got *Term) (wanted, given *Term) {
	if !p.agree(want, got) {
		return want, got
	}
	for i := range want.Parts {
		if wanted, given = p.difference(want.Parts[i], got.Parts[i]); wanted != nil {
			return wanted, given
		}
	}
	return nil, nil
}

func (p *pass) changed(before, after *Term) (smallest *Term) {
	if !p.agree(before, after) {
		return before
	}
	for i := range before.Parts {
		if inner := p.changed(before.Parts[i], after.Parts[i]); inner != nil && smallest != nil {
			return before
		} else if inner != nil {
			smallest = inner
		}
	}
	return smallest
}

// agree compares two terms, but not their parts.
func (p *pass) agree(want, got *Term) bool {
	switch {
	case want.IsLocation():
		return p.locate(want.Text, got)
	case want.Form != got.Form || len(want.Parts) != len(got.Parts):
		return false
	case want.Form == Binder:
		p.binders[want], p.binders[got] = got, want
		return true
	case p.binders[want.binder] != nil || p.binders[got.binder] != nil:
		return p.binders[want.binder] == got.binder && got.binder != nil
	}
	return want.Text == got.Text
}

func (p *pass) locate(location string, got *Term) bool {
	isName := got.Form == Variable && got.binder == nil || got.Form == Constructor && got.Parts == nil && strings.HasPrefix(got.Text, "L")
	if name, known := p.locations[location]; known || !isName {
		return isName && name == got.Text
	}
	for _, taken := range p.locations {
		if taken == got.Text {
			return false
		}
	}
	p.locations[location] = got.Text
	return true
}
