package blame

import (
	"fmt"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/types"
)

// This file keeps a message from showing the same text for two different types.

// Apart returns the texts of two things that differ, such as a definition and its
// specification. Each is written by show, with a copy of a printer that has printed
// nothing. If the texts come out the same, it numbers the types of the same name among
// those that the two mention, and writes them again in full.
func Apart[T any](blank *types.Printer, a, b T, show func(*types.Printer, T) string, mentions func(T) types.Type) (string, string) {
	first, second := show(new(*blank), a), show(new(*blank), b)
	if first != second {
		return first, second
	}
	numbering := func() *types.Printer {
		p := new(*blank)
		p.Limit, p.AsWritten = 10*blank.Limit, p.Notation().KeepsAliases
		p.Distinguish(mentions(a), mentions(b))
		return p
	}
	return show(numbering(), a), show(numbering(), b)
}

// distinguish prepares the printer for a message about two types. If they are from
// the same run as the conflict, it may show the conflict's own types too.
func (c conflict) distinguish(p *types.Printer, actual, expected types.Type, sameRun bool) {
	if sameRun {
		p.Distinguish(actual, expected, c.Clash.Left, c.Clash.Right)
	} else {
		p.Distinguish(actual, expected)
	}
}

// explainHomonyms says why two types that clash have the same name, and where each is from.
func explainHomonyms(d *diag.Diagnostic, p *types.Printer, newer, older *types.Def) {
	if newer.Number < older.Number {
		newer, older = older, newer
	}
	name := new(types.Printer{Dialect: p.Dialect}).TypeName(newer)
	if newer.At == older.At {
		d.Note("these are two types called `%s`: it is declared again each time that its module is made", name)
		return
	}
	place := ""
	if newer.At.File != nil {
		d.Also(newer.At, "%s is declared here", p.TypeName(newer))
		place = fmt.Sprintf(" at %s:%s", newer.At.File.Name, position(newer.At))
	}
	d.Note("these are two types called `%s`: it was declared again%s, and older values keep the older type, `%s`", name, place, p.TypeName(older))
}
