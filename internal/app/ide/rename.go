package ide

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
)

// This file renames. It makes the edits on a copy, checks that again, and
// refuses unless every name still means what it did.

// Renamable returns the name at an offset, or says why it cannot be renamed.
func (d *Document) Renamable(offset int) (source.Span, error) {
	name, ok := d.nameAt(offset)
	switch {
	case !ok:
		return source.Span{}, errors.New("there is no variable, constructor, field, type or module here to rename")
	case name.Def.File == nil && name.Space != typed.ModuleSpace || name.Def.InLibrary():
		return source.Span{}, fmt.Errorf("`%s` belongs to the library", name.Member.Name)
	case name.Space == typed.ModuleSpace && !spells(name.Def, name.Member.Name):
		return source.Span{}, fmt.Errorf("the module `%s` is named after its file", name.Member.Name)
	case !isName(name.Member.Name, d.dialect()):
		return source.Span{}, errors.New("an operator is not renamed, since its spelling decides how it groups")
	}
	return name.Use, nil
}

func isName(text string, d *dialect.Dialect) bool {
	t := (&token.Lexer{Text: text, Dialect: d}).Next()
	return (t.Kind == token.Lower || t.Kind == token.Upper) && t.Start == 0 && int(t.End) == len(text) && !strings.Contains(text, ".")
}

// Rename returns the edits that give the name at an offset another spelling,
// here and in the files beside this one. Its error says why it will not.
func (d *Document) Rename(ctx context.Context, offset int, to string) ([]diag.Edit, error) {
	if _, err := d.Renamable(offset); err != nil {
		return nil, err
	}
	name, _ := d.nameAt(offset)
	from, before := name.Member.Name, newProject(d)
	if !isName(to, d.dialect()) {
		return nil, fmt.Errorf("`%s` cannot be a name", to)
	}
	if err := before.gather(ctx, name, from, to); err != nil {
		return nil, err
	}
	for _, at := range before.declarations(name) {
		if at.File == nil || at.InLibrary() {
			return nil, fmt.Errorf("a signature ties the name `%s` to the library", from)
		}
	}
	if at, found := before.unresolved(from, to); found {
		return nil, fmt.Errorf("an error hides what `%s` means at %s; mend that first", at.Source(), diag.Location(at))
	}
	var edits []diag.Edit
	puns := before.puns()
	for _, o := range before.occurrences(name) {
		if pun, ok := puns[before.location(o.Span)]; ok && to != from {
			edits = append(edits, pun.spellOut(o, to))
		} else {
			edits = append(edits, diag.Edit{Span: o.Span, Text: to})
		}
	}
	after, err := before.edited(ctx, edits)
	if err == nil {
		err = before.sameMeaning(after, to)
	}
	if err != nil {
		return nil, err
	}
	return edits, nil
}

// unresolved finds one of some words after an error, if inference did not
// get as far as saying what it means there.
func (p *project) unresolved(words ...string) (at source.Span, found bool) {
	for _, d := range p.documents {
		// An item that uses a faulty one is cut short too, with no error of its own.
		first := slices.IndexFunc(d.known(), func(p *part) bool { return diag.Failed(p.found) })
		if first < 0 {
			continue
		}
		for _, part := range d.known()[first:] {
			known := map[source.Span]bool{}
			for _, r := range part.references {
				known[r.Use] = true
			}
			for t := range d.tokens(part.written.Start, part.written.End) {
				start := int(t.Start)
				for word := range strings.SplitSeq(d.file.Text[t.Start:t.End], ".") {
					at, start = d.file.Span(start, start+len(word)), start+len(word)+1
					if (t.Kind == token.Lower || t.Kind == token.Upper) && slices.Contains(words, word) && !known[at] {
						return at, true
					}
				}
			}
		}
	}
	return at, false
}

// A pun is one word that names both a variable and a field or a label.
type pun struct {
	label bool
	// bracket is how far before the word the ( of ~(x : T) or ?(x = e) is.
	bracket int32
	// annotation is the ` : T` after the field of {x : T}.
	annotation string
}

// puns finds those of every document.
func (p *project) puns() map[location]pun {
	found, fields := map[location]pun{}, map[location]bool{}
	for r := range p.references() {
		if r.Space == typed.FieldSpace {
			fields[p.location(r.Use)] = true
		}
	}
	for r := range p.references() {
		if r.Space != typed.ValueSpace {
			continue
		}
		at := r.Use
		if fields[p.location(at)] {
			found[p.location(at)] = pun{annotation: annotationAfter(at)}
		}
		before := strings.TrimRight(at.File.Text[:at.Start], " \t\n")
		label := pun{label: true}
		if rest, ok := strings.CutSuffix(before, "("); ok {
			before, label.bracket = rest, at.Start-int32(len(rest))
		}
		if isLabelMark(before) && (label.bracket > 0 || len(before) == int(at.Start)) {
			found[p.location(at)] = label
		}
	}
	return found
}

// annotationAfter returns the text between a pun in a record and the end of its field,
// which is empty unless a type is written there.
func annotationAfter(word source.Span) string {
	lexer := token.Lexer{Text: word.File.Text, At: int(word.End), Dialect: word.Dialect()}
	t, end := lexer.Next(), word.End
	if !t.Is(":") && !t.Is(":>") {
		return ""
	}
	for depth := 0; t.Kind != token.End && !t.Is("}") && !t.Is(";") && (depth > 0 || !t.Is(",")); t = lexer.Next() {
		if t.Is("(") || t.Is("<") {
			depth++
		} else if t.Is(")") || t.Is(">") {
			depth--
		}
		if t.Kind != token.Comment {
			end = t.End
		}
	}
	return word.File.Text[word.End:end]
}

// isLabelMark reports whether a text ends in a ~ or a ? that is no part of an operator.
func isLabelMark(text string) bool {
	operator := text[len(strings.TrimRight(text, "!$%&*+-/<=>?@^|~")):]
	return operator == "~" || operator == "?"
}

// spellOut renames one half of a pun, and leaves the other as it was.
func (pun pun) spellOut(o Occurrence, to string) diag.Edit {
	from := o.Source()
	switch {
	case pun.bracket > 0:
		bracket := int(o.Start - pun.bracket)
		return diag.Edit{Span: o.File.Span(bracket, int(o.End)), Text: from + ":" + o.File.Text[bracket:o.Start] + to}
	case pun.label:
		to = from + ":" + to
	case o.space == typed.FieldSpace:
		to += pun.annotation + " = " + from
	default:
		to = from + pun.annotation + " = " + to
	}
	o.End += int32(len(pun.annotation))
	return diag.Edit{Span: o.Span, Text: to}
}

// edited checks the same documents again after some edits.
func (p *project) edited(ctx context.Context, edits []diag.Edit) (*project, error) {
	byPath, texts := map[string][]diag.Edit{}, map[string]string{}
	for _, edit := range edits {
		path := p.path(edit.Span.File)
		byPath[path] = append(byPath[path], edit)
	}
	for path, own := range byPath {
		texts[path] = diag.Edited(own[0].Span.File.Whole(), own)
	}
	after := &project{files: Overlay{p.files, texts}, paths: map[*source.File]string{}}
	for _, d := range p.documents {
		text, changed := texts[p.path(d.file)]
		if !changed {
			text = d.file.Text
		}
		if err := after.add(ctx, d.options, text); err != nil {
			return nil, err
		}
	}
	return after, nil
}

// sameMeaning compares a project with its renamed copy. Inference meets their
// names in the same order, so each must lead back to the same first mention.
func (p *project) sameMeaning(after *project, to string) error {
	for i, d := range after.documents {
		old := p.documents[i].parts
		for j, part := range d.parts {
			if len(old) == len(d.parts) && (!diag.Failed(part.found) || diag.Failed(old[j].found)) {
				continue
			}
			if first := diag.FirstError(part.found); first >= 0 {
				return fmt.Errorf("the name `%s` would cause an error at %s: %s", to, diag.Location(part.written.Span), part.found[first].Message)
			}
		}
	}
	was, now := slices.Collect(p.references()), slices.Collect(after.references())
	wasFirst, nowFirst := p.firstMentions(was), after.firstMentions(now)
	for i := range was {
		if i >= len(now) || wasFirst[i] != nowFirst[i] || was[i].Space != now[i].Space {
			return fmt.Errorf("the name `%s` would change what is meant at %s", to, diag.Location(was[i].Use))
		}
	}
	if len(now) > len(was) {
		return fmt.Errorf("the name `%s` would change the meaning of the program", to)
	}
	return nil
}

func (p *project) firstMentions(references []typed.Reference) []int {
	mentions, first := make([]int, len(references)), map[location]int{}
	for i, r := range references {
		if _, known := first[p.meaning(r)]; !known {
			first[p.meaning(r)] = i
		}
		mentions[i] = first[p.meaning(r)]
	}
	return mentions
}
