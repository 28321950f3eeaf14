package editor

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chzyer/readline"

	"poly/internal/base/text"
)

// tab indents a line that is blank so far, and completes any other. Readline
// inserts what all the candidates share; if that is nothing, a menu opens.
func (ed *edit) tab() {
	before := ed.engine.beforeCursor()
	if isBlank(before) {
		ed.insert(indent)
		return
	}
	if ed.config.Complete == nil {
		return
	}
	start, candidates := ed.config.Complete(before)
	ed.menu = menu{selected: -1}
	var suffixes []string
	for _, candidate := range candidates {
		if suffix, ok := strings.CutPrefix(candidate, before[start:]); ok {
			suffixes = append(suffixes, suffix)
			ed.menu.items = append(ed.menu.items, oneLine(candidate))
		}
	}
	ed.engine.complete(suffixes)
}

// handleInMenu reports whether the open menu used up the event. Tab selects
// the next candidate and Shift-Tab the one before, and Enter or further typing
// accepts it.
func (ed *edit) handleInMenu(ev event) bool {
	switch {
	case ev.key == readline.CharTab:
		ed.engine.press(readline.CharTab)
		ed.menu.selected = (ed.menu.selected + 1) % len(ed.menu.items)
		return true
	case ev.key == keyBackTab && ed.engine.selecting():
		ed.engine.press(readline.CharBackward)
		ed.menu.selected = (ed.menu.selected + len(ed.menu.items) - 1) % len(ed.menu.items)
		return true
	case ed.engine.selecting() && slices.Contains([]rune{readline.CharEnter, keyText, keyPaste}, ev.key):
		ed.engine.press(readline.CharEnter)
		return ev.key == readline.CharEnter
	}
	return false
}

// A menu lists the candidates of a completion.
type menu struct {
	items    []string
	selected int // an index into items, or -1
}

const (
	menuGap     = 2  // columns between items
	menuMaxRows = 10 // rows of items on one page
)

// rows arranges the page of the menu that holds the selected item.
func (m menu) rows(size size) []string {
	itemWidth := 0
	for _, item := range m.items {
		itemWidth = max(itemWidth, min(text.Width(item), size.columns-1))
	}
	perRow := max(1, size.columns/(itemWidth+menuGap))
	perPage := perRow * max(1, min(menuMaxRows, size.rows/2-1))
	first := max(m.selected, 0) / perPage * perPage
	end := min(first+perPage, len(m.items))

	var cells []string
	for i := first; i < end; i++ {
		cell := keepEnd(m.items[i], itemWidth)
		padding := strings.Repeat(" ", max(0, itemWidth-text.Width(cell))+menuGap)
		if i == m.selected {
			cell = reverseVideo + cell + resetStyle
		}
		cells = append(cells, cell+padding)
	}
	var rows []string
	for row := range slices.Chunk(cells, perRow) {
		rows = append(rows, strings.TrimRight(strings.Join(row, ""), " "))
	}
	if end < len(m.items) {
		rows = append(rows, fmt.Sprintf("… %d more", len(m.items)-end))
	}
	return rows
}

// keepEnd shortens s to width by cutting its start, since candidates
// differ at their ends.
func keepEnd(s string, width int) string {
	excess := text.Width(s) - width
	if excess <= 0 {
		return s
	}
	for character, columns := range text.Characters(s) {
		if excess < 0 {
			break
		}
		s, excess = s[len(character):], excess-columns
	}
	return "…" + s
}

// oneLine makes text safe to show within a single row.
func oneLine(text string) string {
	return strings.NewReplacer("\n", "␊", "\t", "␉").Replace(visible(text))
}
