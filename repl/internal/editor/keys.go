package editor

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/chzyer/readline"
)

// An event is one key, or a stretch of text.
type event struct {
	key  rune   // one of readline's keys, or one of those below
	text string // for keyText and keyPaste
}

// These are the keys that readline lacks or confuses with others. Its own are
// the control characters and a few small negative numbers.
const (
	keyNone   rune = -100 - iota // a sequence with no meaning here
	keyText                      // typed text
	keyPaste                     // pasted text
	keyDelete                    // unlike Ctrl-D, it never ends the input
	keyUp                        // unlike Ctrl-P, it can move within the text
	keyDown
	keyBackTab  // Shift-Tab
	keyExchange // Ctrl-X Ctrl-X
	keyEdit     // Ctrl-X Ctrl-E
)

// alt is added to a key that is pressed with Alt: alt + 'b' is Alt-B.
const alt rune = 1 << 24

// Control characters that readline has no name for.
const (
	keyMark   = 0x00 // Ctrl-Space
	keyPrefix = 0x18 // Ctrl-X
	keyUnused = 0x1c // Ctrl-\
	keyUndo   = 0x1f // Ctrl-_, which Ctrl-/ sends too
)

// A terminal in bracketed-paste mode puts these around a paste.
const (
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// decode returns the first event in data, which must not be empty, and its
// length in bytes. The length is 0 if the event has not arrived in full.
func decode(data []byte) (ev event, length int) {
	if pasted, ok := bytes.CutPrefix(data, []byte(pasteStart)); ok {
		end := bytes.Index(pasted, []byte(pasteEnd))
		if end < 0 {
			return event{}, 0
		}
		return event{keyPaste, unifyNewlines(pasted[:end])}, len(pasteStart) + end + len(pasteEnd)
	}
	switch b := data[0]; {
	case b == readline.CharEsc:
		length = escapeLength(data)
		return event{key: escapeKey(string(data[:length]))}, length
	case bytes.HasPrefix(data, []byte("\r\n")):
		return event{key: readline.CharEnter}, 2
	case b == '\n':
		return event{key: readline.CharEnter}, 1
	case b == readline.CharCtrlH:
		return event{key: readline.CharBackspace}, 1
	case isControl(b):
		return event{key: rune(b)}, 1
	}
	for length < len(data) && !isControl(data[length]) && utf8.FullRune(data[length:]) {
		_, size := utf8.DecodeRune(data[length:])
		length += size
	}
	return event{keyText, string(data[:length])}, length
}

// isPlain reports whether data is text with no keys but Tab and Enter in it.
func isPlain(data []byte) bool {
	for _, b := range data {
		if isControl(b) && b != '\t' && b != '\r' && b != '\n' {
			return false
		}
	}
	return true
}

// looksPasted guesses whether a burst of plain text is a paste from a terminal
// that does not bracket them: it is if it has layout that typing it would spoil.
// Other bursts are safe to take line by line, and may hold a program's input.
func looksPasted(burst []byte) bool {
	text := strings.TrimRight(unifyNewlines(burst), " \t\n")
	return strings.Contains(text, "\t") || strings.Contains(text, "\n ") || strings.Contains(text, "\n\n")
}

func isControl(b byte) bool {
	return b < ' ' || b == readline.CharBackspace
}

func unifyNewlines(data []byte) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
}
