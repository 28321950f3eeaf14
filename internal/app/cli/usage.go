package cli

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// helpColumn is where the descriptions start.
const helpColumn = 30

// Usage returns what --help prints, for a program of the given name.
func Usage(program string) string {
	var out strings.Builder
	row := func(left, help string) {
		gap := helpColumn - 2 - utf8.RuneCountInString(left)
		if gap < 1 {
			left, gap = left+"\n", helpColumn
		}
		fmt.Fprintf(&out, "  %s%*s%s\n", left, gap, "", help)
	}
	fmt.Fprintf(&out, "%s: %s.\n\nUsage:\n", program, Summary)
	for _, form := range Bare {
		row(program+" "+form.Synopsis, form.Help)
	}
	for _, command := range Commands() {
		indent := strings.Repeat(" ", len("  "+program+" "+command.Name+" "))
		for _, form := range command.Forms {
			row(program+" "+strings.ReplaceAll(form.Synopsis, "\n", "\n"+indent), form.Help)
		}
	}
	out.WriteString("\nFlags for any command:\n")
	for _, flag := range Common() {
		row(flag.Spelling(), flag.Help)
	}
	out.WriteString("\nExamples:\n")
	for _, example := range Examples {
		fmt.Fprintf(&out, "  %s %s\n", program, example)
	}
	return out.String()
}
