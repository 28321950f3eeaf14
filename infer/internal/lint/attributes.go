package lint

import (
	"regexp"
	"strconv"
	"strings"

	"poly/internal/base/text/source"
)

// This file reads attributes such as [@@@warning "-26"], with which a program turns
// OCaml's warnings off and on.

// An ocamlWarning is one of OCaml's, by its number and the letter of its set.
type ocamlWarning struct {
	number int
	letter string
}

var (
	partialApplication = ocamlWarning{5, "f"}
	nonUnitStatement   = ocamlWarning{10, "s"}
	unerasableOptional = ocamlWarning{16, "x"}
	unusedVariable     = ocamlWarning{26, "y"}

	warningAttribute = regexp.MustCompile(`\[(@+)\s*(?:ocaml\.)?warning\s*"([^"]*)"`)
	warningSetting   = regexp.MustCompile(`([-+@]?)(?:(\d+)(?:\.\.(\d+))?|([a-zA-Z]))`)
)

// Attributes remembers where a file's attributes are, so that it is searched only
// once, and only if it has something to warn of. The zero value is ready for use.
type Attributes struct {
	file  *source.File
	found [][]int
}

// isSilenced reports whether an attribute turns a warning off at a place. One with
// three @ holds for the rest of the file, and any other for its whole definition.
func (l *linter) isSilenced(w ocamlWarning, at source.Span) (off bool) {
	a, text := l.attributes, at.File.Text
	if a.file != at.File {
		a.file, a.found = at.File, warningAttribute.FindAllStringSubmatchIndex(text, -1)
	}
	end := len(text) - len(strings.TrimLeft(text[min(len(text), int(l.item.End)):], " \t\n"))
	for _, m := range a.found {
		start, isFloating := m[0], m[3]-m[2] == 3
		if isFloating && start < int(at.Start) || !isFloating && int(l.item.Start) <= start && start <= end {
			off = w.isOffAfter(text[m[4]:m[5]], off)
		}
	}
	return off
}

// isOffAfter applies settings such as "+a-4-30..42". A letter with no sign turns its
// set off if it is small, and on if it is a capital.
func (w ocamlWarning) isOffAfter(settings string, off bool) bool {
	for _, m := range warningSetting.FindAllStringSubmatch(settings, -1) {
		sign, letter := m[1], strings.ToLower(m[4])
		from, _ := strconv.Atoi(m[2])
		to, _ := strconv.Atoi(m[3])
		if letter == "a" || letter == w.letter || from <= w.number && w.number <= max(from, to) {
			off = sign == "-" || sign == "" && letter == m[4]
		}
	}
	return off
}
