package editor

import "slices"

// A buffer is text under edit, which may have several lines, and a cursor.
// Its methods return new buffers.
type buffer struct {
	text   []rune
	cursor int // an index into text
}

// insert adds text before the cursor.
func (b buffer) insert(text string) buffer {
	runes := []rune(text)
	return buffer{slices.Concat(b.text[:b.cursor], runes, b.text[b.cursor:]), b.cursor + len(runes)}
}

// lineAt returns the bounds of the line that holds index i, without its newline.
func (b buffer) lineAt(i int) (start, end int) {
	start, end = i, i
	for start > 0 && b.text[start-1] != '\n' {
		start--
	}
	for end < len(b.text) && b.text[end] != '\n' {
		end++
	}
	return start, end
}

// line returns the cursor's line.
func (b buffer) line() string {
	start, end := b.lineAt(b.cursor)
	return string(b.text[start:end])
}

// beforeCursor returns the cursor's line up to the cursor.
func (b buffer) beforeCursor() string {
	start, _ := b.lineAt(b.cursor)
	return string(b.text[start:b.cursor])
}

// up moves the cursor to the line above, if there is one.
func (b buffer) up() (moved buffer, ok bool) {
	start, _ := b.lineAt(b.cursor)
	if start == 0 {
		return b, false
	}
	return b.toLineAt(start-1, b.cursor-start), true
}

// down moves the cursor to the line below, if there is one.
func (b buffer) down() (moved buffer, ok bool) {
	start, end := b.lineAt(b.cursor)
	if end == len(b.text) {
		return b, false
	}
	return b.toLineAt(end+1, b.cursor-start), true
}

// toLineAt puts the cursor as near to column as the line that holds i allows.
func (b buffer) toLineAt(i, column int) buffer {
	start, end := b.lineAt(i)
	return buffer{b.text, min(start+column, end)}
}
