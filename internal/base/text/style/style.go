// Package style decides, for one stream, whether text is coloured and how.
package style

import (
	"strings"

	"github.com/fatih/color"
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
	roleCount
)

// A Palette colours text. The nil Palette leaves it as it is.
type Palette struct {
	colors [roleCount]*color.Color
	marks  bool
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

// A marker puts these around a role's text. They cannot clash with the text
// itself, because poly shows control characters as escapes.
const markStart, markEnd = "\x02", "\x03"

// NewMarker returns a palette for a front end that has colours of its own. It
// only marks the roles, and Runs reads the marks back.
func NewMarker() *Palette { return &Palette{marks: true} }

// A Run is a stretch of text in one role.
type Run struct {
	Role Role
	Text string
}

// Runs cuts text that a marker has painted into runs. Where roles are nested, the
// inner one wins.
func Runs(painted string) (runs []Run) {
	roles := []Role{Plain}
	for painted != "" {
		end := strings.IndexAny(painted, markStart+markEnd)
		if end < 0 {
			end = len(painted)
		}
		switch {
		case end > 0:
			runs, painted = append(runs, Run{roles[len(roles)-1], painted[:end]}), painted[end:]
		case painted[:1] == markStart && len(painted) > 1 && Role(painted[1]-'A') < roleCount:
			roles, painted = append(roles, Role(painted[1]-'A')), painted[2:]
		default:
			roles, painted = roles[:max(1, len(roles)-1)], painted[1:]
		}
	}
	return runs
}
