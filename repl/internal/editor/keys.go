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
	keyNone    rune = -100 - iota // a key with no meaning here
	keyText                       // typed text
	keyPaste                      // pasted text
	keyNewline                    // Alt-Enter
	keyDelete                     // unlike Ctrl-D, it never ends the input
	keyUp                         // unlike Ctrl-P, it can move within the text
	keyDown
	keyOldest    // Alt-<
	keyNewest    // Alt->
	keyYankOlder // Alt-Y
	keyLastWord  // Alt-.
	keyUpper     // Alt-U
	keyLower     // Alt-L
	keyCapital   // Alt-C
	keyCloseUp   // Alt-\
	keyRevert    // Alt-R
	keyExchange  // Ctrl-X Ctrl-X
	keyEdit      // Ctrl-X Ctrl-E
)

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
		sequence := data[:escapeLength(data)]
		return event{key: escapeKey(string(sequence))}, len(sequence)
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

// escapeLength returns the length of the escape sequence that starts data, or
// 0 if its end has not arrived.
func escapeLength(data []byte) int {
	if len(data) < 2 {
		return 0
	}
	switch b := data[1]; {
	case b == '[' || b == 'O':
		for i := 2; i < len(data); i++ {
			if isControl(data[i]) {
				return i
			}
			if data[i] >= '@' {
				return i + 1
			}
		}
		return 0
	case b == readline.CharEsc || b == readline.CharInterrupt || b >= utf8.RuneSelf:
		return 1
	}
	return 2
}

// escapeKey names the key that sends an escape sequence.
func escapeKey(sequence string) rune {
	switch strings.TrimPrefix(sequence, "\x1b") {
	case "[A", "OA":
		return keyUp
	case "[B", "OB":
		return keyDown
	case "[C", "OC":
		return readline.CharForward
	case "[D", "OD":
		return readline.CharBackward
	case "[H", "OH", "[1~", "[7~":
		return readline.CharLineStart
	case "[F", "OF", "[4~", "[8~":
		return readline.CharLineEnd
	case "[3~":
		return keyDelete
	case "f", "[1;3C", "[1;5C":
		return readline.MetaForward
	case "b", "[1;3D", "[1;5D":
		return readline.MetaBackward
	case "d", "[3;5~":
		return readline.MetaDelete
	case "\x7f", "\b":
		return readline.MetaBackspace
	case "\r", "\n":
		return keyNewline
	case "t":
		return readline.MetaTranspose
	case "<":
		return keyOldest
	case ">":
		return keyNewest
	case "y":
		return keyYankOlder
	case ".", "_":
		return keyLastWord
	case "u":
		return keyUpper
	case "l":
		return keyLower
	case "c":
		return keyCapital
	case "\\":
		return keyCloseUp
	case "r":
		return keyRevert
	}
	return keyNone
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
