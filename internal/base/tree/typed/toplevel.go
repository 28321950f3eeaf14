package typed

import (
	"cmp"
	"maps"
	"strings"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/types"
)

// This file writes modules and signatures as OCaml's toplevel does.

// A phrase is written on one line if it fits. Otherwise its head, each of its parts
// and its tail start a line, and the parts are indented.
type phrase struct {
	head  string
	parts []phrase
	tail  string
}

const margin = 77 // the longest line of OCaml's toplevel

func (p phrase) flat() string {
	words := []string{p.head}
	for _, part := range p.parts {
		words = append(words, part.flat())
	}
	return strings.TrimSpace(strings.Join(append(words, p.tail), " "))
}

func (p phrase) appendLines(lines []string, indent string) []string {
	if flat := indent + p.flat(); len(flat) <= margin || p.parts == nil {
		return append(lines, flat)
	}
	lines = append(lines, indent+p.head)
	for _, part := range p.parts {
		lines = part.appendLines(lines, indent+"  ")
	}
	if p.tail != "" {
		lines = append(lines, indent+p.tail)
	}
	return lines
}

// A phraser turns members into phrases. It is passed by value, so what a module
// changes in blank lasts only to the end of that module.
type phraser struct {
	blank types.Printer
	room  *int // how many more members may be written
}

// describeAsOCaml returns the lines of a member. If inFull is set, it lists what is
// in a module that it could otherwise just name.
func describeAsOCaml(m *Member, blank *types.Printer, inFull bool) []string {
	w := phraser{blank: *blank, room: new(maxDescribed)}
	whole := w.member(m, inFull)
	if whole.head == "" {
		return nil
	}
	return whole.appendLines(nil, "")
}

func (w phraser) member(m *Member, inFull bool) phrase {
	switch {
	case m.Module != nil && m.Alias != "" && !inFull:
		return phrase{head: "module " + m.Name + " = " + m.Alias}
	case m.Module != nil:
		return phrase{head: "module " + m.Name + " :", parts: []phrase{w.module(m.Module, inFull)}}
	case m.Signature != nil:
		return phrase{head: "module type " + m.Name + " =", parts: []phrase{w.module(m.Signature.Formal, inFull)}}
	case m.Def != nil && !inFull && m.Def.Name != m.Name: // it has been included at top level
		return phrase{head: w.blank.Specification(m.Name, m.Def, m.Def.Name)}
	}
	return phrase{head: oneLine(m, &w.blank)}
}

func (w phraser) module(m *Module, inFull bool) phrase {
	switch {
	case m.SignatureName != "" && !inFull:
		return phrase{head: w.blank.Relative(m.SignatureName)}
	case m.Functor != nil:
		return w.functor(m.Functor)
	}
	return w.structure(m, m.Name)
}

// functor writes `functor (X : S) (Y : T) -> …`.
func (w phraser) functor(f *Functor) phrase {
	head := "functor"
	for {
		if f.Takes == nil {
			head += " ()"
		} else {
			head += " (" + f.Param.Text + " : " + w.module(f.Takes, false).flat() + ")"
		}
		if f.Gives.Functor == nil || f.Gives.SignatureName != "" {
			break
		}
		f = f.Gives.Functor
	}
	if _, isPath := f.Body.(*ast.ModulePath); isPath && f.Gives.Functor == nil { // its types stay those of that path
		return phrase{head: head + " ->", parts: []phrase{w.structure(f.Gives, "_")}}
	}
	return phrase{head: head + " ->", parts: []phrase{w.module(f.Gives, false)}}
}

// structure writes the members of m as those of the module at a path. A type that
// was declared elsewhere says where, as in `type t = M.t`, and is t from then on.
func (w phraser) structure(m *Module, path string) phrase {
	w.blank.Inside = cmp.Or(path, w.blank.Inside)
	renamed := map[*types.Def]string{}
	maps.Copy(renamed, w.blank.Renamed)
	w.blank.Renamed = renamed
	result := phrase{head: "sig", tail: "end"}
	for member := range m.Visible() {
		if member.Def != nil {
			renamed[member.Def] = within(w.blank.Inside, member.Name)
		}
	}
	for member := range m.Visible() {
		if *w.room < 0 {
			result.parts = append(result.parts, phrase{head: "…"})
			break
		}
		var part phrase
		if member.Def != nil {
			part.head = new(w.blank).Specification(member.Name, member.Def, originOf(member, m, path))
		} else if inner := member.Module; inner != nil && inner.Functor == nil && member.Alias == "" && inner.Name != within(path, member.Name) && path != "" {
			// It is a functor's parameter or a `with module`, whose types are shown as those.
			part = phrase{head: "module " + member.Name + " :", parts: []phrase{w.structure(inner, within(path, member.Name))}}
		} else {
			part = w.member(member, false)
		}
		if part.head != "" {
			result.parts = append(result.parts, part)
			*w.room--
		}
	}
	return result
}

func within(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }

// originOf returns the path of the type that a member of m is the same as, or "" if
// the type is new in the module at a path.
func originOf(member *Member, m *Module, path string) string {
	switch {
	case m.Application != "" && !member.Borrowed:
		return m.Application + "." + member.Name
	case member.Def.Name != within(path, member.Name):
		return member.Def.Name
	}
	return ""
}
