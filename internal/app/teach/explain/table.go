package explain

import (
	"strings"

	"poly/internal/base/text"
	"poly/internal/base/text/style"
)

// A table is lines of text in which neighbouring rows have their cells aligned.
type table struct {
	palette *style.Palette
	columns int
	out     strings.Builder
	rows    []row
}

// A row is a step: what it says, the rule behind it, a remark, and what follows.
type row struct {
	indent                      int
	text, rule, remark, outcome string
	role                        style.Role
}

func (s *table) add(r row) { s.rows = append(s.rows, r) }

func (s *table) heading(title string) {
	s.flush()
	if s.out.Len() > 0 {
		s.out.WriteString("\n")
	}
	s.out.WriteString(s.palette.Paint(style.Strong, title) + "\n")
}

func (s *table) String() string {
	s.flush()
	return s.out.String()
}

// flush writes the rows of a section. One that is too wide gets a second line.
func (s *table) flush() {
	lefts := make([]string, len(s.rows))
	leftWidth, ruleWidth := 0, 0
	for i, r := range s.rows {
		lefts[i] = strings.Repeat("  ", min(r.indent, s.columns/6)) + text.Visible(r.text)
		if w := text.Width(lefts[i]); w <= s.columns/2+8 && r.rule+r.remark != "" {
			leftWidth = max(leftWidth, w)
		}
		ruleWidth = max(ruleWidth, len(r.rule))
	}
	for i, r := range s.rows {
		line := s.palette.Paint(r.role, text.Wrap(lefts[i], s.columns, "      "))
		if r.rule+r.remark != "" {
			gap := leftWidth - text.Width(lefts[i])
			if gap < 0 {
				line, gap = line+"\n", leftWidth
			}
			line += strings.Repeat(" ", gap+3) + s.palette.Paint(style.Keyword, r.rule)
		}
		if r.remark != "" {
			start := leftWidth + 3 + ruleWidth + 2
			remark := s.lastCell(r, max(20, s.columns-start))
			line += strings.Repeat(" ", ruleWidth-len(r.rule)+2) + strings.ReplaceAll(remark, "\n", "\n"+strings.Repeat(" ", start))
		}
		s.out.WriteString(line + "\n")
	}
	s.rows = nil
}

// lastCell returns a row's remark, with its outcome beside it or else under it.
func (s *table) lastCell(r row, room int) string {
	remark := text.Wrap(text.Visible(r.remark), room, "")
	if r.outcome == "" {
		return remark
	}
	separator := "   "
	if text.Width(r.remark+separator+r.outcome) > room {
		separator = "\n  "
	}
	role := style.Type
	if r.role == style.Error {
		role = style.Error
	}
	return remark + separator + s.palette.Paint(role, text.Wrap(text.Visible(r.outcome), room-2, "  "))
}
