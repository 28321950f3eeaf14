package ide

import "poly/internal/base/text/source"

// Phrase returns the item at top level that is around an offset, or else the last one
// before it, even if it has errors. It is what an editor sends to the shell.
func (d *Document) Phrase(offset int) (source.Span, bool) {
	// A cursor in the indentation of an item is meant for that item.
	for text := d.file.Text; offset < len(text) && (text[offset] == ' ' || text[offset] == '\t'); {
		offset++
	}
	p := d.partBefore(offset)
	if p == nil {
		return source.Span{}, false
	}
	return p.written.Span, true
}
