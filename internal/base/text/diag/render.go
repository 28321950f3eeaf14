package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"poly/internal/base/text"
	"poly/internal/base/text/source"
	"poly/internal/base/text/style"
)

const (
	maxQuoted  = 160 // bytes of one source line that are shown
	maxMessage = 600 // columns of one line of prose that are shown
	narrowest  = 40  // columns in which a label is wrapped beside its mark
)

type underline struct {
	Label
	role style.Role
	mark string
}

type renderer struct {
	strings.Builder
	palette *style.Palette
	columns int
	gutter  int
}

// Render returns d for people, its prose wrapped to the given columns (0 for
// no limit). No control character of the source reaches the result.
func (d *Diagnostic) Render(palette *style.Palette, columns int) string {
	r := &renderer{palette: palette, columns: columns}
	role := style.Error
	if d.Warning {
		role = style.Warning
	}
	if d.Span.File != nil {
		r.WriteString(palette.Paint(style.Strong, Location(d.Span)+":") + " ")
	}
	fmt.Fprintf(r, "%s %s\n", palette.Paint(role, d.severity()+":"), palette.Paint(style.Strong, prose(d.Message)))

	underlines := []underline{{Label{d.Span, d.Label}, role, "^"}}
	for _, related := range d.Related {
		underlines = append(underlines, underline{related, style.Related, "-"})
	}
	r.quote(underlines)
	for _, marked := range d.Contrast {
		r.marked(marked)
	}
	if len(d.Reasons) > 1 {
		r.WriteString("  " + palette.Paint(style.Related, "why:") + "\n")
		r.chain(d.Span.File, d.Reasons)
	}
	for _, note := range d.Notes {
		r.remark(style.Related, "note:", note)
	}
	for _, hint := range d.Hints {
		r.remark(style.Hint, "hint:", hint)
	}
	return r.String()
}

// RenderChain returns some reasons for people, each under its line of source. It
// names the file of each that is not in the home file.
func RenderChain(home *source.File, reasons []Label, palette *style.Palette, columns int) string {
	r := &renderer{palette: palette, columns: columns}
	r.chain(home, reasons)
	return r.String()
}

func (r *renderer) chain(home *source.File, reasons []Label) {
	var underlines []underline
	for _, step := range Numbered(reasons) {
		underlines = append(underlines, underline{step, style.Related, "-"})
	}
	r.inOrder(home, slices.DeleteFunc(underlines, hasNoText))
}

func hasNoText(u underline) bool { return u.Span.File == nil || u.Span.File.Text == "" }

// Location returns FILE:LINE:COL for the start of a span.
func Location(s source.Span) string {
	line, column := s.File.Position(s.Start)
	return fmt.Sprintf("%s:%d:%d", text.Visible(s.File.Name), line, column)
}

func prose(s string) string { return text.Visible(text.Shorten(s, maxMessage)) }

func (r *renderer) remark(role style.Role, title, body string) {
	for i, line := range strings.Split(body, "\n") {
		const indent = "        "
		wrapped := text.Wrap(indent+prose(line), r.columns, indent)
		if i == 0 {
			wrapped = "  " + r.palette.Paint(role, title) + " " + strings.TrimPrefix(wrapped, indent)
		}
		r.WriteString(wrapped + "\n")
	}
}

// quote shows each source line once, with all of its underlines beneath it. The
// lines of the first underline's file come first, and then those of other files.
func (r *renderer) quote(underlines []underline) {
	home := underlines[0].Span.File
	underlines = slices.DeleteFunc(underlines, hasNoText)
	order := func(u underline) int {
		if u.Span.File != home {
			return 1 << 30
		}
		return int(home.Line(u.Span.Start).Start)
	}
	slices.SortStableFunc(underlines, func(a, b underline) int { return cmp.Compare(order(a), order(b)) })
	r.inOrder(home, underlines)
}

// inOrder draws some underlines. It shows a source line whenever that changes.
func (r *renderer) inOrder(home *source.File, underlines []underline) {
	for _, u := range underlines {
		line, _ := u.Span.File.Position(u.Span.Start)
		r.gutter = max(r.gutter, len(strconv.Itoa(line)))
	}
	var shown source.Span
	for _, u := range underlines {
		file, start := u.Span.File, u.Span.Start
		if !shown.Contains(source.Span{File: file, Start: start, End: start}) {
			if file != cmp.Or(shown.File, home) {
				fmt.Fprintf(r, "  %s\n", r.palette.Paint(style.Faint, "at "+Location(u.Span)))
			}
			shown = window(u.Span)
			line, _ := file.Position(start)
			before, after := ellipses(shown)
			r.row(strconv.Itoa(line), before+text.Visible(shown.Source())+after)
		}
		before, _ := ellipses(shown)
		lead := text.Width(before + text.Visible(file.Text[shown.Start:start]))
		size := max(1, text.Width(text.Visible(file.Text[start:min(u.Span.End, shown.End)])))
		r.underline(u, lead, size)
	}
}

// underline draws a mark and its label, which goes below if there is no room beside it.
func (r *renderer) underline(u underline, lead, size int) {
	mark, label := strings.Repeat(u.mark, size), prose(u.Text)
	paint := func(s string) string { return r.palette.Link(u.Span, r.palette.Paint(u.role, s)) }
	room := r.columns - r.gutter - 5
	if r.columns == 0 || label == "" || lead+size+1+text.Width(label) <= room {
		r.row("", strings.Repeat(" ", lead)+paint(strings.TrimSpace(mark+" "+label)))
		return
	}
	if beside := room - lead - size - 1; beside >= narrowest {
		mark += " "
		for line := range strings.SplitSeq(text.Wrap(label, beside, ""), "\n") {
			r.row("", strings.Repeat(" ", lead)+paint(mark+line))
			lead, mark = lead+len(mark), ""
		}
		return
	}
	r.row("", strings.Repeat(" ", lead)+r.palette.Paint(u.role, mark))
	lead = max(0, min(lead, room-text.Width(label)))
	for line := range strings.SplitSeq(text.Wrap(label, room, ""), "\n") {
		r.row("", strings.Repeat(" ", lead)+paint(line))
	}
}

func (r *renderer) row(number, body string) {
	fmt.Fprintf(r, "  %s %s\n", r.palette.Paint(style.Faint, fmt.Sprintf("%*s |", r.gutter, number)), body)
}

// window returns the first line of a span or, if that is long, the part of it
// around the span's start.
func window(s source.Span) source.Span {
	line := s.File.Line(s.Start)
	if line.End-line.Start <= maxQuoted {
		return line
	}
	start := max(line.Start, s.Start-maxQuoted/4)
	end := min(line.End, start+maxQuoted/2)
	for !utf8.RuneStart(s.File.Text[start]) {
		start--
	}
	for end < line.End && !utf8.RuneStart(s.File.Text[end]) {
		end++
	}
	return source.Span{File: s.File, Start: start, End: end}
}

func ellipses(shown source.Span) (before, after string) {
	line := shown.File.Line(shown.Start)
	if shown.Start > line.Start {
		before = "…"
	}
	if shown.End < line.End {
		after = "…"
	}
	return before, after
}

// marked shows a text with its marks in colour, or else with a row of tildes.
func (r *renderer) marked(m Marked) {
	title := "  " + text.Pad(m.Title+":", 10)
	var painted, tildes strings.Builder
	at := 0
	for _, mark := range m.Marks {
		plain, part := m.Text[at:mark[0]], m.Text[mark[0]:mark[1]]
		painted.WriteString(plain + r.palette.Paint(style.Error, part))
		tildes.WriteString(strings.Repeat(" ", text.Width(plain)) + strings.Repeat("~", text.Width(part)))
		at = mark[1]
	}
	r.WriteString(title + painted.String() + m.Text[at:] + "\n")
	if r.palette == nil && len(m.Marks) > 0 {
		r.WriteString(strings.Repeat(" ", len(title)) + tildes.String() + "\n")
	}
}
