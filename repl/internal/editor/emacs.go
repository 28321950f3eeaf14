package editor

import (
	"slices"
	"strings"

	"github.com/chzyer/readline"
)

// This file has the Emacs keys that change or move within the text. Readline
// does those that it gets right.

const killLimit = 20 // cuts that are kept

// An action is a kind of key whose meaning depends on the key before it.
type action int

const (
	otherAction action = iota
	typing
	killing
	yanking
	recalling
	quoting // the last word of an entry of the history
	prefixed
)

// emacs acts on a key, if it is one of these.
func (ed *edit) emacs(key rune) {
	b := ed.engine.buffer
	before, after := b.neighbours()
	start, end := b.lineAt(b.cursor)
	switch key {
	case readline.CharBackward, readline.CharBackspace:
		ed.pressTimes(key, before)
	case readline.CharForward, readline.CharDelete:
		ed.pressTimes(key, after)
	case readline.CharTranspose:
		if len(b.text) > 1 { // with one rune, readline moves the cursor past the end
			ed.engine.press(key)
		}
	case readline.CharLineStart:
		ed.moveTo(start)
	case readline.CharLineEnd:
		ed.moveTo(end)
	case alt + 'b':
		ed.moveTo(b.wordStart(b.cursor))
	case alt + 'f':
		ed.moveTo(b.wordEnd(b.cursor))
	case readline.CharKill:
		ed.kill(min(max(end, b.cursor+1), len(b.text))) // at the end of a line, its newline
	case readline.CharCtrlU:
		ed.kill(start)
	case readline.CharCtrlW, alt + readline.CharBackspace:
		ed.kill(b.wordStart(b.cursor))
	case alt + 'd':
		ed.kill(b.wordEnd(b.cursor))
	case readline.CharCtrlY:
		ed.cycle(yanking, ed.kills, true)
	case alt + 'y':
		if ed.last == yanking {
			ed.cycle(yanking, ed.kills, false)
		}
	case alt + '.', alt + '_':
		ed.cycle(quoting, lastWords(ed.history.entries), ed.last != quoting)
	case alt + 't':
		ed.engine.set(b.swapWords())
	case alt + 'u':
		ed.engine.set(b.recase(strings.ToUpper))
	case alt + 'l':
		ed.engine.set(b.recase(strings.ToLower))
	case alt + 'c':
		ed.engine.set(b.recase(capitalize))
	case alt + '\\':
		ed.engine.set(b.closeUp())
	case keyMark:
		ed.mark = b.cursor
	case keyExchange:
		ed.moveTo(min(ed.mark, len(b.text)))
		ed.mark = b.cursor
	case keyUndo:
		ed.undo(len(ed.undone) - 1)
	case alt + 'r':
		ed.undo(0)
	}
}

// afterPrefix returns the key that Ctrl-X and an event make together.
func afterPrefix(ev event) event {
	switch {
	case ev.key == keyPrefix:
		return event{key: keyExchange}
	case ev.key == readline.CharLineEnd:
		return event{key: keyEdit}
	case ev.key == readline.CharCtrlU || ev.text == "u":
		return event{key: keyUndo}
	}
	return ev
}

func (ed *edit) pressTimes(key rune, times int) {
	for range times {
		if len(ed.engine.text) > 0 {
			ed.engine.press(key)
		}
	}
}

func (ed *edit) moveTo(cursor int) { ed.engine.set(buffer{ed.engine.text, cursor}) }

// kill cuts from the cursor to an index. Cuts in a row are kept as one.
func (ed *edit) kill(to int) {
	b := ed.engine.buffer
	start, end := min(b.cursor, to), max(b.cursor, to)
	cut, last := string(b.text[start:end]), len(ed.kills)-1
	switch {
	case ed.last != killing && cut == "":
		return
	case ed.last != killing:
		ed.kills = append(ed.kills[max(0, len(ed.kills)-killLimit):], cut)
	case to < b.cursor:
		ed.kills[last] = cut + ed.kills[last]
	default:
		ed.kills[last] += cut
	}
	ed.engine.set(b.replace(start, end, ""))
	ed.now = killing
}

// cycle inserts the newest of some choices, or else replaces the one that the
// last key inserted with the next older.
func (ed *edit) cycle(kind action, choices []string, afresh bool) {
	if len(choices) == 0 {
		return
	}
	b := ed.engine.buffer
	if afresh {
		ed.mark, ed.choice = b.cursor, len(choices)
	}
	ed.choice = (ed.choice + len(choices) - 1) % len(choices)
	ed.engine.set(b.replace(ed.mark, b.cursor, choices[ed.choice]))
	ed.now = kind
}

func lastWords(entries []string) (words []string) {
	for _, entry := range entries {
		entry = strings.TrimRight(entry, "; \t\n")
		words = append(words, entry[strings.LastIndexAny(entry, " \t\n")+1:])
	}
	return words
}

// remember lets undo go back to the text as it was before a key. A run of
// typing is undone at once.
func (ed *edit) remember(before buffer) {
	if !slices.Equal(before.text, ed.engine.text) && (ed.now != typing || ed.last != typing) {
		ed.undone = append(ed.undone, before)
	}
}

// undo goes back to one of the remembered texts.
func (ed *edit) undo(to int) {
	if len(ed.undone) > 0 {
		ed.engine.set(ed.undone[to])
		ed.undone = ed.undone[:to]
	}
}
