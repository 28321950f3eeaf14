package ide

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"poly/internal/app/session"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/typed"
)

// This file follows names. Inference says what each one means (typed.Reference),
// so this package does not resolve names again.

// bare returns the span of a name without the brackets of an operator.
func bare(name source.Span) source.Span {
	text := name.Source()
	inner := strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(text, "("), ")"))
	name.Start += int32(strings.Index(text, inner))
	name.End = name.Start + int32(len(inner))
	return name
}

// unqualified returns the x of the pun {M.x}, whose variable has the whole path
// as its span. It leaves any other span as it is.
func unqualified(at source.Span, m *typed.Member) source.Span {
	if m != nil && int(length(at)) > len(m.Name) && strings.HasSuffix(at.Source(), "."+m.Name) {
		at.Start = at.End - int32(len(m.Name))
	}
	return at
}

// spells reports whether the text at a span is a name. It is not for the names
// that inference makes up, such as `it`, and the Array.get of a.(i).
func spells(at source.Span, name string) bool { return norm.NFC.String(bare(at).Source()) == name }

func isWritten(r typed.Reference) bool { return r.Member != nil && spells(r.Use, r.Member.Name) }

// nameAt returns the name that covers a span. A pun such as {x} is taken as
// the variable.
func (p *part) nameAt(span source.Span) (found typed.Reference, ok bool) {
	for _, r := range p.references {
		// A faulty item is inferred twice, and the later reference knows more.
		isBetter := r.Use == found.Use && (r.Space != typed.FieldSpace || found.Space == r.Space)
		if r.Use.Contains(span) && !r.Matches && isWritten(r) && (isBetter || nearer(r.Use, found.Use, span)) {
			found, ok = r, true
		}
	}
	return found, ok
}

func (d *Document) nameAt(offset int) (typed.Reference, bool) {
	if p := d.partBefore(offset); p != nil {
		return p.nameAt(d.span(offset, offset))
	}
	return typed.Reference{}, false
}

// Definition returns where the name at an offset is declared, which may be in
// another file or in the library.
func (d *Document) Definition(offset int) (source.Span, bool) {
	if d.is(".mil") {
		name, _ := d.nameInMIL(context.Background(), offset)
		return name.definition, name.definition.File != nil
	}
	name, ok := d.nameAt(offset)
	if ok && name.Def.InLibrary() && name.Member.Binding != nil {
		name.Def = session.Implementation(name.Member.Binding).Span
	}
	return name.Def, ok && name.Def.File != nil
}

// An Occurrence is a span where a name is written.
type Occurrence struct {
	source.Span
	Declares bool

	space typed.Space
}

// Occurrences returns the spans in this document that have the name at an
// offset, with the same meaning.
func (d *Document) Occurrences(offset int) []Occurrence {
	name, ok := d.nameAt(offset)
	if !ok {
		return nil
	}
	return slices.DeleteFunc(newProject(d).occurrences(name), func(o Occurrence) bool { return o.File != d.file })
}

// References is Occurrences, over the files beside this one too.
func (d *Document) References(ctx context.Context, offset int) ([]Occurrence, error) {
	name, ok := d.nameAt(offset)
	if !ok {
		return nil, nil
	}
	p := newProject(d)
	if err := p.gather(ctx, name, name.Member.Name); err != nil {
		return nil, err
	}
	return p.occurrences(name), nil
}

// A location is a file's path and an offset. Each document reads its own copy of a
// file, so spans from different documents cannot be compared, but locations can.
type location struct {
	path  string
	start int32
}

func (a location) compare(b location) int {
	return cmp.Or(cmp.Compare(a.path, b.path), cmp.Compare(a.start, b.start))
}

// meaning returns what a reference is to. Built-in names have no declaration.
func (p *project) meaning(r typed.Reference) location {
	if r.Def.File == nil && r.Member != nil {
		return location{path: "\x00" + r.Member.Name}
	}
	return p.location(r.Def)
}

// declarations returns the declaration of a name, and the others that must have
// the same spelling: the items of signatures that it implements, and whatever else
// implements those.
func (p *project) declarations(name typed.Reference) map[location]source.Span {
	linked := map[location][]source.Span{}
	for r := range p.references() {
		if r.Matches {
			use, def := p.location(r.Use), p.location(r.Def)
			linked[use], linked[def] = append(linked[use], r.Def), append(linked[def], r.Use)
		}
	}
	found := map[location]source.Span{p.meaning(name): name.Def}
	for queue := []source.Span{name.Def}; len(queue) > 0; queue = queue[1:] {
		if queue[0].File == nil || queue[0].InLibrary() {
			continue // that would link every `compare` that is given to Map.Make
		}
		for _, next := range linked[p.location(queue[0])] {
			if _, known := found[p.location(next)]; !known {
				found[p.location(next)], queue = next, append(queue, next)
			}
		}
	}
	return found
}

// occurrences returns, in order, the spans where a name has one meaning.
func (p *project) occurrences(name typed.Reference) (all []Occurrence) {
	declared, found := p.declarations(name), map[location]Occurrence{}
	add := func(at source.Span, space typed.Space) {
		if _, known := found[p.location(at)]; !known && at.File != nil && !at.InLibrary() && spells(at, name.Member.Name) {
			_, declares := declared[p.location(at)]
			found[p.location(at)] = Occurrence{bare(at), declares, space}
		}
	}
	for r := range p.references() {
		if def, ok := declared[p.meaning(r)]; ok && (!def.InLibrary() || p.meaning(r) == p.meaning(name)) {
			add(r.Use, r.Space)
		}
	}
	for _, at := range declared {
		add(at, name.Space)
	}
	for _, at := range slices.SortedFunc(maps.Keys(found), location.compare) {
		all = append(all, found[at])
	}
	return all
}
