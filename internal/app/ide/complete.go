package ide

import (
	"context"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"poly/infer"
	"poly/internal/app/session"
	"poly/internal/base/dialect"
	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Completion is a name that may be typed.
type Completion struct {
	Name, Type, Doc string
	Kind            Kind
	Fits            bool // it has the type that is needed at the cursor
}

// Completions are names to put in the place of some text, the best first.
type Completions struct {
	Span  source.Span
	Items []Completion
}

// A word is the name that a text ends in: List.fo, p.x, or nothing.
type word struct {
	module   string // List
	prefix   string // fo
	record   string // p
	afterDot bool
}

func lastWord(text string) (w word) {
	path := strings.Split(text[len(strings.TrimRightFunc(text, func(r rune) bool { return token.IsNameRune(r) || r == '.' })):], ".")
	last := len(path) - 1
	first := last
	for first > 0 && isCapitalised(path[first-1]) {
		first--
	}
	if first > 0 {
		w.record = path[first-1]
	}
	w.module, w.prefix, w.afterDot = strings.Join(path[first:last], "."), path[last], last > 0
	return w
}

func isCapitalised(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// candidates yields the members whose names extend a word: those of its
// module, or else those in scope.
func (w word) candidates(env *infer.Env, scope *typed.Scope, in *typed.Module, d *dialect.Dialect) iter.Seq[*typed.Member] {
	return func(yield func(*typed.Member) bool) {
		all := env.VisibleIn(scope, d)
		if w.module != "" {
			if in == nil {
				return
			}
			all = in.Visible()
		}
		for m := range all {
			first, _ := utf8.DecodeRuneInString(m.Name)
			isWord := token.IsNameRune(first) && !token.IsOperator(m.Name)
			if isWord && strings.HasPrefix(m.Name, w.prefix) && !yield(m) {
				return
			}
		}
	}
}

func (w word) keywords() []string {
	return slices.DeleteFunc(slices.Sorted(slices.Values(token.Keywords())), func(keyword string) bool {
		return w.afterDot || w.prefix == "" || !strings.HasPrefix(keyword, w.prefix)
	})
}

func findModule(env *infer.Env, path string, d *dialect.Dialect) *typed.Module {
	if path != "" {
		if m := env.FindIn(typed.ModuleSpace, path, d); m != nil {
			return m.Module
		}
	}
	return nil
}

// Tab returns the ways to go on from the text before the cursor at a session's
// prompt. Each replaces that text from start on.
func Tab(s *session.Session, before string) (start int, candidates []string) {
	start, candidates, isCode := s.CompleteCommand(before)
	if !isCode || start == len(before) && !strings.HasPrefix(strings.TrimSpace(before), ":") {
		return start, candidates
	}
	w, env := lastWord(before), s.Env()
	lead := before[start : len(before)-len(w.prefix)]
	for m := range w.candidates(env, env.Snapshot().Scope(), findModule(env, w.module, s.Dialect()), s.Dialect()) {
		switch isField := w.afterDot && w.module == ""; {
		case m.Space == typed.ModuleSpace && !isField:
			candidates = append(candidates, lead+m.Name+".")
		case m.Space == typed.ValueSpace && !isField, m.Space == typed.FieldSpace && isField:
			candidates = append(candidates, lead+m.Name)
		}
	}
	candidates = append(candidates, w.keywords()...)
	slices.Sort(candidates)
	return start, slices.Compact(candidates)
}

// Complete returns the names that may be typed at an offset. On a hole, _, it
// returns those that could replace it. In a call, the labels that it lacks come first.
func (d *Document) Complete(ctx context.Context, offset int) (Completions, error) {
	offset = int(d.span(offset, offset).Start)
	if rest := d.file.Text[offset:]; strings.HasPrefix(rest, "_") && lastWord(d.file.Text[:offset]).prefix == "" {
		offset++
	}
	w := lastWord(d.file.Text[:offset])
	result := Completions{Span: d.span(offset-len(w.prefix), offset)}
	if w.prefix == "_" {
		w.prefix = ""
	}
	if !d.parsed || d.is(".mil") || !d.isCode(result.Span) {
		return result, nil
	}
	scope, item := d.unfinishedItem(result.Span)
	err := d.within(ctx, scope, func(ctx context.Context) error {
		at, err := d.contextAt(ctx, item, result.Span, w)
		if err != nil {
			return err
		}
		mark := ""
		if before := d.file.Text[:result.Span.Start]; isLabelMark(before) {
			mark = before[len(before)-1:]
		}
		if !w.afterDot && result.Span.Source() != "_" {
			result.Items = d.labels(at, mark, w.prefix)
		}
		switch {
		case mark != "" && result.Items != nil:
			result.Span.Start--
		case mark == "" || w.prefix != "": // a name after a mark is a pun
			result.Items = append(result.Items, d.offer(w, at)...)
		}
		return nil
	})
	return result, err
}

// isCode reports whether a word is outside comments, strings and numbers.
func (d *Document) isCode(word source.Span) bool {
	for t := range d.tokens(0, d.end()) {
		if t.Start >= word.End {
			break
		}
		isText := t.Kind == token.Comment || t.Kind == token.String || t.Kind == token.Char
		isOpen := t.Kind == token.Unclosed || t.Kind >= token.TypeVar && t.Kind <= token.Float || isText && strings.HasPrefix(t.Text, "--")
		if isText && word.End < t.End || isOpen && word.End <= t.End {
			return false
		}
	}
	return true
}

// offer lists the names that could be typed. Those of the needed type come first,
// and within each group those from the innermost scope.
func (d *Document) offer(w word, at cursorContext) []Completion {
	var fitting, others []Completion
	for m := range w.candidates(d.env(), at.scope, at.in, d.dialect()) {
		if !at.admits(m, w) {
			continue
		}
		c := Completion{Name: m.Name, Type: typeOf(m, d.printer()), Doc: d.description(m), Kind: kindOf(m)}
		if c.Fits = at.fits(d.env(), m); c.Fits {
			fitting = append(fitting, c)
		} else {
			others = append(others, c)
		}
	}
	for _, keyword := range w.keywords() {
		others = append(others, Completion{Name: keyword, Kind: Keyword})
	}
	return append(fitting, others...)
}

// A cursorContext is what inference knows about the position where a name is being
// typed.
type cursorContext struct {
	space   typed.Space
	scope   *typed.Scope
	in      *typed.Module
	binds   bool       // the name is a new one, in a pattern
	needs   types.Type // the type of the expression, or for a field that of the record
	standIn string     // the made-up name that was put at the cursor
	call    *call      // the one that it is an argument of, if any
}

func (at cursorContext) admits(m *typed.Member, w word) bool {
	switch {
	case m.Name == at.standIn:
		return false
	case m.Space == typed.ModuleSpace:
		return at.space != typed.FieldSpace || w.prefix != ""
	case at.binds:
		return m.Space == typed.ConSpace
	}
	return m.Space == at.space
}

func (at cursorContext) fits(env *infer.Env, m *typed.Member) bool {
	if at.needs == nil {
		return false
	}
	needs := types.Resolve(at.needs)
	if record, ok := needs.(*types.Con); ok && m.Record != nil {
		return record.Def == m.Record.Def
	}
	_, anything := needs.(*types.Var)
	return !anything && m.Binding != nil && !hasNoType(m.Binding) && env.Fits(m.Binding, needs)
}
