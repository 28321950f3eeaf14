package editor

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// eraseDown erases from the start of the cursor's row to the bottom. It
	// takes two steps because, from the top left corner, some terminals would
	// copy the whole screen to their scrollback at every key.
	eraseDown = "\r\x1b[K\x1b[C\x1b[J\r"
	eraseAll  = "\x1b[H\x1b[2J"
)

// A screen draws views, each over the last, from the row where the first began.
type screen struct {
	terminal *terminal
	shown    view
	size     size // of the terminal when shown was drawn; zero if nothing is
	top      int  // the first row of shown that is on the screen
	above    int  // how many of its rows are on the screen above the cursor
}

// draw shows v, or as much of it around the cursor as fits: rows that scrolled
// away could not be drawn over.
func (s *screen) draw(v view) {
	size := s.terminal.size()
	erase := s.erase(size)
	l := layOut(v, size.columns)

	footer := l.rows[l.textRows:]
	footer = footer[:min(len(footer), size.rows-1)]
	height := min(l.textRows, size.rows-len(footer))
	top := min(max(s.top, l.cursor.row-height+1), l.cursor.row, l.textRows-height)
	rows := slices.Concat(l.rows[top:top+height], footer)
	rows[height-1].wrapped = false
	above := l.cursor.row - top

	s.terminal.write(erase + join(rows) + move(len(rows)-1-above, 'A') + "\r" + move(l.cursor.column, 'C'))
	s.shown, s.size, s.top, s.above = v, size, top, above
}

// leave shows all the text of v and then mark, for good, and starts a new line.
func (s *screen) leave(v view, mark string) {
	size := s.terminal.size()
	v.text += mark
	v.cursor, v.footer = -1, nil
	s.terminal.write(s.erase(size) + join(layOut(v, size.columns).rows) + "\r\n")
	*s = screen{terminal: s.terminal}
}

// remove erases what is shown, so that the next view is drawn where the cursor then is.
func (s *screen) remove() {
	s.terminal.write(s.erase(s.terminal.size()))
	*s = screen{terminal: s.terminal}
}

// clear empties the terminal, so that the next view is drawn at its top.
func (s *screen) clear() {
	s.terminal.write(eraseAll)
	*s = screen{terminal: s.terminal}
}

// resized reports whether the terminal's size has changed since the last draw.
func (s *screen) resized() bool {
	return s.terminal.size() != s.size
}

// erase returns the escapes that remove what is shown from a terminal whose
// size is now the given one.
func (s *screen) erase(now size) string {
	above := s.above
	if s.size != (size{}) && s.size.columns != now.columns {
		// Terminals break their lines afresh when their width changes.
		above = layOut(s.shown, now.columns).cursor.row - s.top
	}
	return move(above, 'A') + eraseDown
}

// join returns the output that draws rows. The terminal is left to wrap long
// lines itself, so that they are copied and resized as single lines.
func join(rows []row) string {
	var out strings.Builder
	for i, row := range rows {
		out.WriteString(row.text)
		if !row.wrapped && i < len(rows)-1 {
			out.WriteString("\r\n")
		}
	}
	return out.String()
}

// move returns the escape that moves the cursor count cells up ('A') or to the
// right ('C').
func move(count int, direction byte) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%d%c", count, direction)
}
