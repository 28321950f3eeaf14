// Package style decides, for one stream, whether text is coloured and how.
package style

import "github.com/fatih/color"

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
type Palette struct{ colors [roleCount]*color.Color }

// NewPalette returns a palette that always colours, whatever stdout is.
func NewPalette() *Palette {
	p := &Palette{[roleCount]*color.Color{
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
	return p.colors[role].Sprint(text)
}
