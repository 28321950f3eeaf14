package editor

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/internal/base/text"
)

// This file moves and edits by words and by whole characters. Readline knows
// only the words of ASCII, and takes each rune for a character.

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func outsideWord(r rune) bool { return !inWord(r) }

// skipBack and skipOn return the end of the run of runes beside index i.
func (b buffer) skipBack(i int, skip func(rune) bool) int {
	for i > 0 && skip(b.text[i-1]) {
		i--
	}
	return i
}

func (b buffer) skipOn(i int, skip func(rune) bool) int {
	for i < len(b.text) && skip(b.text[i]) {
		i++
	}
	return i
}

// wordStart returns the nearest start of a word before index i.
func (b buffer) wordStart(i int) int { return b.skipBack(b.skipBack(i, outsideWord), inWord) }

// wordEnd returns the nearest end of a word after index i.
func (b buffer) wordEnd(i int) int { return b.skipOn(b.skipOn(i, outsideWord), inWord) }

// replace puts text between two indexes, and the cursor after it.
func (b buffer) replace(start, end int, text string) buffer {
	return buffer{slices.Concat(b.text[:start], b.text[end:]), start}.insert(text)
}

// recase changes the text from the cursor to the end of a word.
func (b buffer) recase(change func(string) string) buffer {
	start, end := b.skipOn(b.cursor, outsideWord), b.wordEnd(b.cursor)
	return b.replace(start, end, change(string(b.text[start:end])))
}

func capitalize(word string) string {
	_, size := utf8.DecodeRuneInString(word)
	return strings.ToTitle(word[:size]) + strings.ToLower(word[size:])
}

// swapWords drags the word before the cursor past the one after it. At the end
// of the text it swaps the last two.
func (b buffer) swapWords() buffer {
	second := b.wordStart(b.wordEnd(b.cursor))
	first := b.wordStart(second)
	firstEnd, secondEnd := b.wordEnd(first), b.wordEnd(second)
	if firstEnd > second {
		return b
	}
	return b.replace(first, secondEnd, string(slices.Concat(b.text[second:secondEnd], b.text[firstEnd:second], b.text[first:firstEnd])))
}

// closeUp removes the spaces and tabs around the cursor.
func (b buffer) closeUp() buffer {
	isSpace := func(r rune) bool { return r == ' ' || r == '\t' }
	return b.replace(b.skipBack(b.cursor, isSpace), b.skipOn(b.cursor, isSpace), "")
}

// neighbours returns how many runes make the characters before and after the
// cursor. Each is at least 1.
func (b buffer) neighbours() (before, after int) {
	at, end := b.lineAt(b.cursor)
	before, after = 1, 1
	for character := range text.Characters(string(b.text[at:end])) {
		size := utf8.RuneCountInString(character)
		if at >= b.cursor {
			return before, size
		}
		before, at = min(size, b.cursor-at), at+size
	}
	return before, after
}
