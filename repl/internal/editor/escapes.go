package editor

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chzyer/readline"
)

// This file reads the escape sequences that terminals send for keys. Where a
// sequence ends follows from its form alone, so one that has no meaning here is
// still dropped whole. The forms are those of ECMA-48, except where a terminal
// is named.

// escapeLength returns the length of the escape sequence that starts data, or
// 0 if its end has not arrived.
func escapeLength(data []byte) int {
	switch rest := data[1:]; {
	case !utf8.FullRune(rest):
		return 0
	case rest[0] == '[' || rest[0] == 'O':
		return controlSequenceLength(data)
	case strings.IndexByte("]P_^X", rest[0]) >= 0:
		return controlStringLength(data)
	case rest[0] == readline.CharInterrupt || bytes.HasPrefix(rest, []byte(pasteStart)):
		return 1
	case rest[0] == readline.CharEsc:
		// For Alt, rxvt puts another ESC before a key's own sequence.
		if len(rest) > 1 && rest[1] != '[' && rest[1] != 'O' {
			return 1
		}
		if length := escapeLength(rest); length > 0 {
			return 1 + length
		}
		return 0
	}
	_, size := utf8.DecodeRune(data[1:]) // Alt and a character
	return 1 + size
}

// controlSequenceLength measures ESC [ or ESC O, parameters, and a final byte.
func controlSequenceLength(data []byte) int {
	for i := 2; i < len(data); i++ {
		switch b := data[i]; {
		case isControl(b) || b >= utf8.RuneSelf:
			return i // it was cut short
		case i == 2 && b == '[':
			// The Linux console sends ESC [ [ A for F1.
		case i == 2 && b == 'M' && data[1] == '[':
			// Three more bytes give a button of the mouse, and its place.
			if len(data) < 6 {
				return 0
			}
			return 6
		case b >= '@', b == '$' && !bytes.ContainsAny(data[:i], "?;"): // rxvt's Shift-Delete is ESC [ 3 $
			return i + 1
		}
	}
	return 0
}

// controlStringLength measures a terminal's reply to another program's question,
// such as ESC ] 11;rgb:0/0/0 BEL. Alt-] starts in the same way, so the end is
// awaited only if what follows looks like a reply.
func controlStringLength(data []byte) int {
	body := data[2:]
	end := bytes.IndexFunc(body, func(r rune) bool { return r < ' ' })
	switch {
	case end > 0 && body[end] == readline.CharBell:
		return 2 + end + 1
	case end > 0 && bytes.HasPrefix(body[end:], []byte("\x1b\\")):
		return 2 + end + 2
	case unfinishedReply.Match(data):
		return 0
	}
	return 2
}

var (
	unfinishedReply = regexp.MustCompile(`^\x1b[\]P]([0-9>!][^\x00-\x1f]*\x1b?)?$`)

	// The parts of keySequence are rxvt's Alt, the introducer, the key's number,
	// xterm's modifiers and the final byte.
	keySequence = regexp.MustCompile(`^\x1b(\x1b?)([\[O])(\d*)(?:;(\d+))?(.)$`)
)

// specialKeys names a key by its final letter, or by its number if it has no letter.
var specialKeys = map[string]rune{
	"A": keyUp, "B": keyDown, "C": readline.CharForward, "D": readline.CharBackward,
	"H": readline.CharLineStart, "1": readline.CharLineStart, "7": readline.CharLineStart,
	"F": readline.CharLineEnd, "4": readline.CharLineEnd, "8": readline.CharLineEnd,
	"3": keyDelete, "M": readline.CharEnter, "Z": keyBackTab,
}

// byWord gives the keys that act on a word when Ctrl or Alt is held.
var byWord = map[rune]rune{
	readline.CharForward: alt + 'f', readline.CharBackward: alt + 'b', keyDelete: alt + 'd',
}

// escapeKey names the key that sends a whole escape sequence.
func escapeKey(sequence string) rune {
	switch {
	case len(sequence) == 1:
		return readline.CharEsc
	case sequence == "\x1b\t": // the Linux console's Shift-Tab
		return keyBackTab
	case len(sequence) == 2:
		ev, _ := decode([]byte(sequence[1:]))
		if ev.key == keyText {
			ev.key = unicode.ToLower(rune(sequence[1]))
		}
		return alt + ev.key
	}
	parts := keySequence.FindStringSubmatch(sequence)
	if parts == nil {
		return keyNone
	}
	introducer, number, name := parts[2], parts[3], parts[5]
	modifiers, _ := strconv.Atoi(parts[4]) // 2 is Shift alone
	ctrlOrAlt := parts[1] != "" || modifiers > 2
	switch {
	case strings.Contains("~$^@", name): // rxvt ends with $ for Shift, ^ for Ctrl and @ for both
		name, ctrlOrAlt = number, ctrlOrAlt || name == "^" || name == "@"
	case strings.Contains("abcd", name) && number == "": // rxvt's arrows: ESC [ for Shift, ESC O for Ctrl
		name, ctrlOrAlt = strings.ToUpper(name), ctrlOrAlt || introducer == "O"
	case name == "M" && introducer == "[": // the mouse, and not the keypad's Enter
		return keyNone
	}
	key, known := specialKeys[name]
	if !known {
		return keyNone
	}
	if word, ok := byWord[key]; ok && ctrlOrAlt {
		return word
	}
	return key
}
