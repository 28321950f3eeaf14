package ide

import (
	"slices"
	"sort"
	"strings"

	"poly/internal/app/library"
	"poly/internal/app/session"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
)

// This file finds the comment that documents a name. That is the one above its
// declaration. A `val`, a type, a constructor or a field may have one after it instead:
// on the same line, or below in the form (** … *), as OCaml's interfaces do.

// comments is what the search keeps from one name to the next.
type comments struct {
	files map[*source.File]*lexed
	specs map[source.Span]source.Span // for a definition, the item of a signature that it implements
}

// description returns the comment on a member, less its marks. One in an interface comes
// first, since that is written for those who use the name.
func (d *Document) description(m *typed.Member) string {
	if !m.InLibrary() && m.File != nil {
		if d.comments == nil {
			d.comments = &comments{map[*source.File]*lexed{}, d.specifications()}
		}
		places := []source.Span{d.comments.specs[m.Span], m.Span}
		if m.Binding != nil {
			places = append(places, m.Binding.Span)
		}
		for _, at := range places {
			if comment := d.comments.on(at, m); comment != "" {
				return comment
			}
		}
	}
	if m.Binding == nil {
		return library.Describe(m.Span).Description
	}
	if _, isLet := m.Binding.Item.(*typed.Define); !isLet && !m.InLibrary() {
		return ""
	}
	return prose(session.Description(m.Binding)) // which also knows of `let (a, b) = …`, and of aliases
}

func (d *Document) specifications() map[source.Span]source.Span {
	specs := map[source.Span]source.Span{}
	references := slices.Collect(newProject(d).references())
	if d.compared != nil {
		references = append(references, d.compared.references...)
	}
	for _, r := range references {
		if r.Matches && !r.Use.InLibrary() {
			specs[r.Def] = r.Use
		}
	}
	return specs
}

// on returns the comment on the declaration whose name is at a span.
func (c *comments) on(name source.Span, m *typed.Member) string {
	if name.File == nil || name.InLibrary() {
		return ""
	}
	if c.files[name.File] == nil {
		c.files[name.File] = lex(name.File)
	}
	f := c.files[name.File]
	at := sort.Search(len(f.tokens), func(i int) bool { return f.tokens[i].End > name.Start })
	if at == len(f.tokens) || f.tokens[at].Kind == token.Comment {
		return ""
	}
	first := at
	for first > 0 && f.introduces(first-1) && (first == at || !f.is(first, itemWords...) || f.is(first-1, "module")) {
		first--
	}
	isPart := m.Space == typed.FieldSpace || m.Binding != nil && m.Binding.Con != nil && !f.is(first, "exception")
	if isPart {
		for first = at; f.is(first-1, "|", "mutable"); {
			first--
		}
	} else if !f.is(first, itemWords...) { // it is a parameter, or in a pattern
		return ""
	}
	above, after := f.above(first), -1
	if isPart || f.is(first, "val", "type", "exception", "external", "effect") {
		after = f.after(at, isPart)
	}
	// A comment between two declarations goes with the one that the others show it to.
	trails := func(i int) bool { return f.isDoc(i) && f.lines(i) == 1 && !f.startsWithComment(i, isPart) }
	switch {
	case after >= 0 && (f.lines(after) == 0 || trails(after) || above < 0 && f.lines(after+1) > 1):
		return prose(f.tokens[after].Text)
	case above < 0 || !f.is(first, "let", "and", "module") && trails(above):
		return ""
	}
	var lines []string
	for _, t := range f.tokens[above:first] {
		lines = append(lines, prose(t.Text))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// itemWords start a declaration.
var itemWords = []string{"let", "and", "val", "type", "exception", "external", "effect", "module"}

// lexed is a file's tokens, with its comments.
type lexed struct {
	text   string
	tokens []token.Token
}

func lex(file *source.File) *lexed {
	f, lexer := &lexed{text: file.Text}, token.Lexer{Text: file.Text, Dialect: file.Whole().Dialect()}
	for t := lexer.Next(); t.Kind != token.End; t = lexer.Next() {
		f.tokens = append(f.tokens, t)
	}
	return f
}

func (f *lexed) is(i int, words ...string) bool {
	return i >= 0 && i < len(f.tokens) && f.tokens[i].Kind != token.String && slices.Contains(words, f.tokens[i].Text)
}

// introduces reports whether a token may stand before the name in a declaration.
func (f *lexed) introduces(i int) bool {
	isParameter := func(i int) bool { return i >= 0 && f.tokens[i].Kind == token.TypeVar }
	return f.is(i, itemWords...) || f.is(i, "rec", "nonrec", "(") || isParameter(i) || f.is(i, ",", ")") && isParameter(i-1)
}

// lines counts the line ends before a token. The start and the end of the file count as
// a blank line.
func (f *lexed) lines(i int) int {
	if i <= 0 || i >= len(f.tokens) {
		return 2
	}
	return strings.Count(f.text[f.tokens[i-1].End:f.tokens[i].Start], "\n")
}

// isProse reports whether a token is a comment, and not an attribute or a #! line.
func (f *lexed) isProse(i int) bool {
	return i >= 0 && i < len(f.tokens) && f.tokens[i].Kind == token.Comment && !strings.ContainsAny(f.tokens[i].Text[:1], "[#")
}

func (f *lexed) isDoc(i int) bool { return f.isProse(i) && strings.HasPrefix(f.tokens[i].Text, "(**") }

// above returns where the comment just above a token starts, or -1. Several lines that
// start with -- are one comment.
func (f *lexed) above(i int) int {
	isAbove := func(i int) bool {
		return f.isProse(i-1) && f.lines(i-1) > 0 && (f.lines(i) == 1 || f.lines(i) == 0 && f.isDoc(i-1))
	}
	isLine := func(i int) bool { return strings.HasPrefix(f.tokens[i].Text, "--") }
	if !isAbove(i) {
		return -1
	}
	for i--; isLine(i) && isAbove(i) && isLine(i-1); {
		i--
	}
	return i
}

// after returns the comment that ends the declaration of the name at a token, or -1. A
// part of a type is a constructor or a field.
func (f *lexed) after(name int, isPart bool) int {
	end, hasParts := name+1, false
	for ; end < len(f.tokens) && !f.is(end, itemWords...) && !f.is(end, "end", "include", "open", ";;"); end++ {
		isField := f.is(end, "mutable") || f.is(end+1, ":")
		if isPart && (f.is(end, "|") || f.is(name+1, ":") && (isField || f.is(end, "}") && f.isProse(end-1))) {
			break
		}
		hasParts = hasParts || !isPart && f.is(end, "|")
	}
	comment := end
	for f.isProse(comment - 1) {
		comment--
	}
	switch {
	case comment == end:
	case f.lines(comment) == 0 && !hasParts, f.lines(comment) == 1 && f.isDoc(comment):
		return comment
	}
	return -1
}

// startsWithComment reports whether the run of lines that holds a token does so. If it
// does, its author writes comments above what they describe.
func (f *lexed) startsWithComment(i int, isPart bool) bool {
	for f.lines(i) <= 1 && !f.is(i-1, "sig", "struct") && !(isPart && f.is(i-1, "=", "{")) {
		i--
	}
	return f.isProse(i)
}

// prose returns a comment without its marks, and without the indentation of its lines.
func prose(comment string) string {
	for _, marks := range [][2]string{{"--", ""}, {"{-", "-}"}, {"(**", "*)"}, {"(*", "*)"}} {
		if inner, ok := strings.CutPrefix(strings.TrimSuffix(comment, marks[1]), marks[0]); ok {
			comment = inner
			break
		}
	}
	lines := strings.Split(strings.TrimSpace(comment), "\n")
	margin := len(comment)
	for _, line := range lines[1:] {
		if text := strings.TrimLeft(line, " \t"); text != "" {
			margin = min(margin, len(line)-len(text))
		}
	}
	for i := 1; i < len(lines); i++ {
		lines[i] = lines[i][min(margin, len(lines[i])):]
	}
	return strings.Join(lines, "\n")
}
