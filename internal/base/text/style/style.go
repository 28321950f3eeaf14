// Package style decides, for one stream, whether text is coloured and how.
package style

import (
	"strconv"
	"strings"

	"github.com/fatih/color"

	"poly/internal/base/text/source"
)

// A Role is what a piece of text means; the palette chooses its colour.
type Role int

// The roles of text.
const (
	Plain Role = iota
	Keyword
	Literal
	Comment
	Constructor
	Type
	Effect
	Strong
	Faint
	Error
	Warning
	Related
	Hint
	Redex // the part of a term that is rewritten next
	roleCount
)

// A Palette colours text. The nil Palette leaves it as it is.
type Palette struct {
	colors [roleCount]*color.Color
	marks  bool
	links  []source.Span // those that a marker has been given
}

// NewPalette returns a palette that always colours, whatever stdout is.
func NewPalette() *Palette {
	p := &Palette{colors: [roleCount]*color.Color{
		Keyword:     color.New(color.FgMagenta),
		Literal:     color.New(color.FgGreen),
		Comment:     color.New(color.Faint),
		Constructor: color.New(color.FgBlue),
		Type:        color.New(color.FgCyan),
		Effect:      color.New(color.FgYellow),
		Strong:      color.New(color.Bold),
		Faint:       color.New(color.Faint),
		Error:       color.New(color.FgRed, color.Bold),
		Warning:     color.New(color.FgYellow, color.Bold),
		Related:     color.New(color.FgBlue, color.Bold),
		Redex:       color.New(color.Bold, color.Underline),
		Hint:        color.New(color.FgGreen, color.Bold),
	}}
	for _, c := range p.colors[Keyword:] {
		c.EnableColor()
	}
	return p
}

// Paint returns text in the colour of its role.
func (p *Palette) Paint(role Role, text string) string {
	if p == nil || role == Plain || text == "" {
		return text
	}
	if p.marks {
		return markStart + string(rune('A'+role)) + text + markEnd
	}
	return p.colors[role].Sprint(text)
}

// Link returns text as a way to a place in a program. Only a marker shows that.
func (p *Palette) Link(to source.Span, text string) string {
	if p == nil || !p.marks {
		return text
	}
	p.links = append(p.links, to)
	return linkStart + strconv.Itoa(len(p.links)-1) + " " + text + markEnd
}

// A marker puts these around a role's text. They cannot clash with the text
// itself, because poly shows control characters as escapes.
const markStart, markEnd = "\x02", "\x03"

// linkStart is followed by the number of the link and a space.
const linkStart = markStart + "@"

// NewMarker returns a palette for a front end that has colours of its own. It
// only marks the roles, and Runs reads the marks back.
func NewMarker() *Palette { return &Palette{marks: true} }

// A Run is a stretch of text in one role.
type Run struct {
	Role Role
	Text string
	Link source.Span // the place that it leads to, if any
}

// Runs cuts text that the marker p has painted into runs. Where roles are nested, the
// inner one wins.
func (p *Palette) Runs(painted string) (runs []Run) {
	open := []Run{{}} // the marks that have not ended, with no text
	for painted != "" {
		end := strings.IndexAny(painted, markStart+markEnd)
		if end < 0 {
			end = len(painted)
		}
		inner := open[len(open)-1]
		switch link, rest, isLink := p.cutLink(painted); {
		case end > 0:
			runs, painted = append(runs, Run{inner.Role, painted[:end], inner.Link}), painted[end:]
		case isLink:
			open, painted = append(open, Run{Role: inner.Role, Link: link}), rest
		case painted[:1] == markStart && len(painted) > 1 && Role(painted[1]-'A') < roleCount:
			open, painted = append(open, Run{Role: Role(painted[1] - 'A'), Link: inner.Link}), painted[2:]
		default:
			open, painted = open[:max(1, len(open)-1)], painted[1:]
		}
	}
	return runs
}

// cutLink reads the mark of a link, if some text starts with one.
func (p *Palette) cutLink(painted string) (link source.Span, rest string, ok bool) {
	if rest, ok = strings.CutPrefix(painted, linkStart); !ok {
		return link, "", false
	}
	number, rest, _ := strings.Cut(rest, " ")
	i, err := strconv.Atoi(number)
	if err != nil || i < 0 || i >= len(p.links) {
		return link, "", false
	}
	return p.links[i], rest, true
}
