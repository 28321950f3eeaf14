package editor

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/base/text"
)

const (
	resetStyle   = "\x1b[0m"
	reverseVideo = "\x1b[7m"
	tabStop      = 8 // as the lexer counts, so lines that look aligned are aligned
)

// A view is what the editor wants to show. Its strings may hold SGR escapes.
type view struct {
	prompt       string // before the first line of text
	continuation string // before each other line
	text         string
	cursor       int      // in runes of text, not counting escapes
	footer       []string // lines below the text
}

// A row is one row of the terminal. It sets its own style, so that it can be
// drawn without the rows above.
type row struct {
	text    string
	wrapped bool // it is full, and its line goes on in the next row
}

type position struct {
	row, column int
}

// A layout is a view broken into rows.
type layout struct {
	rows     []row
	textRows int // the rows before the footer
	cursor   position
}

// layOut breaks a view into rows of the given number of columns.
func layOut(v view, columns int) layout {
	t := typesetter{columns: columns}
	t.label(v.prompt)
	index, offset := 0, 0 // runes into the text, and columns into its line
	for piece := range pieces(v.text) {
		if isEscape(piece) {
			t.setStyle(piece)
			continue
		}
		start := index
		if index += utf8.RuneCountInString(piece); start <= v.cursor && v.cursor < index {
			t.placeCursor(piece)
		}
		switch piece {
		case "\n":
			t.endRow(false)
			t.label(v.continuation)
			offset = 0
		case "\t":
			for range tabStop - offset%tabStop {
				t.put(" ")
				offset++
			}
		default:
			t.put(piece)
			offset += text.Width(piece)
		}
	}
	if index <= v.cursor {
		t.placeCursor("\n")
	}
	t.setStyle(resetStyle)
	t.endRow(false)
	t.textRows = len(t.rows)
	for _, line := range v.footer {
		t.label(line)
		t.endRow(false)
	}
	return t.layout
}

// A typesetter fills the rows of a layout from left to right.
type typesetter struct {
	layout
	columns int
	current strings.Builder // the unfinished row
	column  int
	style   string // the escapes in force since the last reset
}

// label adds text that has a style of its own.
func (t *typesetter) label(text string) {
	outer := t.style
	t.setStyle(resetStyle)
	for piece := range pieces(text) {
		if isEscape(piece) {
			t.setStyle(piece)
		} else {
			t.put(piece)
		}
	}
	t.setStyle(resetStyle)
	t.setStyle(outer)
}

func (t *typesetter) setStyle(escape string) {
	if escape != resetStyle && escape != "\x1b[m" {
		t.current.WriteString(escape)
		t.style += escape
	} else if t.style != "" {
		t.current.WriteString(resetStyle)
		t.style = ""
	}
}

// put adds one character.
func (t *typesetter) put(character string) {
	width := text.Width(character)
	t.makeRoom(width)
	t.current.WriteString(character)
	t.column += width
}

// placeCursor puts the cursor where the next character will go.
func (t *typesetter) placeCursor(next string) {
	if t.makeRoom(max(1, text.Width(next))) && next == "\n" {
		// A terminal moves to the next row only when something is written there.
		t.current.WriteString(" \b")
	}
	t.cursor = position{len(t.rows), t.column}
}

// makeRoom starts a new row if this one has fewer than width columns left, and
// reports whether it did.
func (t *typesetter) makeRoom(width int) bool {
	if t.column == 0 || width == 0 || t.column+width <= t.columns {
		return false
	}
	t.endRow(true)
	return true
}

func (t *typesetter) endRow(wrapped bool) {
	style := t.style
	t.setStyle(resetStyle)
	t.rows = append(t.rows, row{t.current.String(), wrapped})
	t.current.Reset()
	t.column = 0
	t.setStyle(style)
}

// pieces yields one character or one SGR escape at a time.
func pieces(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := s; rest != ""; {
			length := 0
			for character := range text.Characters(rest) {
				length = len(character)
				break
			}
			if isEscape(rest) {
				length = max(1, strings.IndexByte(rest, 'm')+1)
			}
			if !yield(rest[:length]) {
				return
			}
			rest = rest[length:]
		}
	}
}

func isEscape(piece string) bool {
	return piece[0] == '\x1b'
}

// visible replaces each control character, other than newline and tab, with
// one rune that a terminal shows and does not obey.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t':
			return r
		case r < ' ':
			return '␀' + r
		case r == '\x7f':
			return '␡'
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}
