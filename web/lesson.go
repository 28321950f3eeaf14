package main

import (
	"bytes"
	"fmt"
	"html/template"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"

	"poly/internal/dev/transcript"
)

// This file turns docs/lesson.md into the parts of the Lesson tab. The output in
// its console blocks is left behind, since the page computes its own.

// A lessonPart has just one of its fields.
type lessonPart struct {
	Prose    template.HTML
	Input    string // for the prompt
	Terminal string // a command that needs a terminal, and what it prints
}

var (
	heading = regexp.MustCompile(`(?m)^#`)
	// manualLink matches a link to another page of the manual, which the site does not hold.
	manualLink = regexp.MustCompile(`\[([^]]+)\]\(([\w-]+\.md)[^)]*\)`)
)

func lessonParts(markdown string) (parts []lessonPart, _ error) {
	for rest := strings.ReplaceAll(markdown, "\r\n", "\n"); rest != ""; {
		var prose, block string
		prose, rest, _ = strings.Cut(rest, "```console\n")
		block, rest, _ = strings.Cut(rest, "```")

		prose = heading.ReplaceAllString(prose, "##") // the page has an <h1> of its own
		prose = manualLink.ReplaceAllString(prose, "$1 (`docs/$2` in the manual)")
		var html bytes.Buffer
		if err := goldmark.Convert([]byte(prose), &html); err != nil {
			return nil, fmt.Errorf("the lesson: %w", err)
		}
		parts = append(parts, lessonPart{Prose: template.HTML(html.String())}) // goldmark lets no raw HTML through

		for _, step := range transcript.Steps(block) {
			if step.Input == nil {
				parts = append(parts, lessonPart{Terminal: step.Written + step.Output})
			} else {
				parts = append(parts, lessonPart{Input: strings.Join(step.Input, "\n")})
			}
		}
	}
	return parts, nil
}
