package worker

import (
	"path"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
)

// A place is a part of one of the user's files, for the page to jump to. The file
// may have been edited by then, or even since the span was made, as when the prompt
// speaks of a definition from the last run. So a place is given not by its offset but
// by the text around it, which the page looks for.
type place struct {
	textRange        // counted from the start of Context
	File      string `json:"file"`
	Line      int    `json:"line"`
	Context   string `json:"context"` // its first line, or the nearby part of a long one
	Earlier   int    `json:"earlier"` // how often Context occurs before this
}

const maxContext = 100 // bytes on each side of the start of a place

// place converts a span for the page. It returns nil for one in the library or at
// the prompt, which the editor cannot show.
func (f files) place(s source.Span) *place {
	if s.File == nil || s.InLibrary() {
		return nil
	}
	name, whole := path.Clean(s.File.Name), s.File.Text
	if _, ok := f.Memory[name]; !ok {
		return nil
	}
	line := s.File.Line(s.Start)
	start, end := max(line.Start, s.Start-maxContext), min(line.End, s.Start+maxContext)
	for start > line.Start && !utf8.RuneStart(whole[start]) {
		start--
	}
	for end < line.End && !utf8.RuneStart(whole[end]) {
		end++
	}
	p := &place{File: name, Context: whole[start:end]}
	p.Line, _ = s.File.Position(s.Start)
	p.From = text.Units(whole[start:s.Start])
	p.To = p.From + text.Units(s.Source())
	for at := 0; at < int(start); at++ {
		if at += strings.Index(whole[at:], p.Context); at < int(start) {
			p.Earlier++
		}
	}
	return p
}

func (f files) steps(labels []diag.Label) []step {
	steps := []step{}
	for _, label := range labels {
		steps = append(steps, step{label.Text, f.place(label.Span)})
	}
	return steps
}
