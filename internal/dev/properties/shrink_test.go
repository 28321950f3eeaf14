package properties

import (
	"slices"
	"strings"
	"testing"
)

// maxCuts is how many cuts shrink tries. Most programs need a few hundred.
const maxCuts = 1000

// shrink returns a small part of a program that still fails. It drops lines, and
// replaces a bracketed phrase by a constant or by a phrase inside it. Most such
// cuts are ill typed, and fails rejects those. Working on the text keeps the rest
// of the program as it is, which changing the generator's choices would not.
func shrink(program string, fails func(string) bool) string {
	cuts := 0
	keeps := func(smaller string) bool {
		cuts++
		return cuts <= maxCuts && fails(smaller)
	}
	for before := ""; program != before; {
		before = program
		lines := strings.SplitAfter(program, "\n")
		for i := len(lines) - 1; i >= 0; i-- {
			if rest := slices.Concat(lines[:i], lines[i+1:]); keeps(strings.Join(rest, "")) {
				lines = rest
			}
		}
		program = strings.Join(lines, "")
		for start := 0; start < len(program) && cuts < maxCuts; start++ {
			phrase := phraseAt(program, start)
			for _, part := range replacements(phrase) {
				if smaller := program[:start] + part + program[start+len(phrase):]; keeps(smaller) {
					program = smaller
					break
				}
			}
		}
	}
	return program
}

// phraseAt returns the bracketed phrase that starts at an offset, if any does.
func phraseAt(text string, start int) string {
	if text[start] != '(' {
		return ""
	}
	depth := 0
	for i := start; i < len(text); i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return text[start : i+1]
			}
		}
	}
	return ""
}

// replacements returns shorter texts to try in place of a phrase, shortest first.
func replacements(phrase string) []string {
	parts := []string{"0", "_", "()", "[]", `""`, "'a'", "0.0", "True", "None", "unit", "(raise Exit)"}
	for i := 1; i < len(phrase); i++ {
		if inner := phraseAt(phrase, i); inner != "" && !slices.Contains(parts, inner) {
			parts = append(parts, inner)
		}
	}
	slices.SortStableFunc(parts, func(a, b string) int { return len(a) - len(b) })
	return slices.DeleteFunc(parts, func(part string) bool { return len(part) >= len(phrase) })
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	got := shrink("(f 1)\n(g (h (bad (2 + 3))) (i 4))\n", func(s string) bool { return strings.Contains(s, "bad") })
	if want := "(bad 0)\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShrinkGivesUp(t *testing.T) {
	program, tried := "spare\n"+strings.Repeat("(f (g 1))", 500), 0
	got := shrink(program, func(s string) bool {
		tried++
		return strings.Count(s, "(f (g 1))") == 500
	})
	if tried != maxCuts || got != strings.TrimPrefix(program, "spare\n") {
		t.Errorf("it tried %d cuts, and left %.40q", tried, got)
	}
}
