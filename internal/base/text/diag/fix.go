package diag

import (
	"cmp"
	"slices"
	"strings"

	"poly/internal/base/text/source"
)

// This file builds and applies the edits of a Fix.

// Offer adds a fix and returns d.
func (d *Diagnostic) Offer(title string, edits ...Edit) *Diagnostic {
	d.Fixes = append(d.Fixes, Fix{title, inOrder(edits)})
	return d
}

// Replace returns the edit that puts text in place of a span.
func Replace(at source.Span, text string) Edit { return Edit{at, text} }

// Before returns the edit that inserts text at the start of a span.
func Before(at source.Span, text string) Edit {
	at.End = at.Start
	return Edit{at, text}
}

// After returns the edit that inserts text at the end of a span.
func After(at source.Span, text string) Edit {
	at.Start = at.End
	return Edit{at, text}
}

// Edited returns the text of a span after some edits that lie within it.
func Edited(whole source.Span, edits []Edit) string {
	var out strings.Builder
	for _, edit := range inOrder(edits) {
		out.WriteString(whole.File.Text[whole.Start:edit.Span.Start] + edit.Text)
		whole.Start = edit.Span.End
	}
	return out.String() + whole.Source()
}

// Overlap reports whether one of some edits starts inside the text that another
// replaces. Such edits cannot be applied together.
func Overlap(edits []Edit) bool {
	edits = inOrder(edits)
	for i := 1; i < len(edits); i++ {
		if edits[i].Span.Start < edits[i-1].Span.End {
			return true
		}
	}
	return false
}

func inOrder(edits []Edit) []Edit {
	return slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End))
	})
}
