package record

import (
	"slices"
	"strings"

	"poly/internal/base/dialect"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/trace"
	"poly/internal/base/tree/types"
)

// This file turns types into text. They change as they are solved, so each is
// printed at once, and again whenever one of its variables is solved.

// maxShown is about the most bytes of a type that are shown.
const maxShown = 300

// A namer prints types, and names their variables in order of creation. It
// never uses a name that the term has, so that x : a cannot be misread.
type namer struct {
	trace   *trace.Trace
	blank   types.Printer
	printer types.Printer
	given   map[string]bool
	unnamed []*types.Var
}

func newNamer(t *trace.Trace, shell types.Printer) *namer {
	// Nor does it use l, which looks like 1.
	words, lexer := map[string]bool{"l": true}, token.Lexer{Text: t.Source.Source(), Dialect: t.Source.Dialect()}
	for word := lexer.Next(); word.Kind != token.End; word = lexer.Next() {
		words[word.Text] = true
		if shell.Notation().Quote == "" {
			words[strings.TrimPrefix(word.Text, "'")] = true
		}
	}
	blank := shell
	blank.Limit, blank.Effects, blank.NoRows = maxShown, t.Rows, !t.Rows
	if t.Rows {
		blank.Dialect = dialect.Poly // OCaml has no notation for rows
	}
	blank.Taken = func(name string) bool { return words[name] || shell.Taken(strings.TrimPrefix(name, "'")) }
	return (&namer{trace: t, blank: blank}).afresh()
}

// afresh returns a namer like n that has named nothing.
func (n *namer) afresh() *namer {
	fresh := &namer{trace: n.trace, blank: n.blank, printer: n.blank, given: map[string]bool{}}
	fresh.printer.Taken = func(name string) bool { return fresh.given[name] || n.blank.Taken(name) }
	return fresh
}

// created puts a variable in line for a name. It may yet be made rigid, and
// then it has one of its own.
func (n *namer) created(v *types.Var) {
	if v.Kind == types.TypeKind {
		n.unnamed = append(n.unnamed, v)
	}
}

func (n *namer) name(v *types.Var) string {
	for len(n.unnamed) > 0 {
		next := n.unnamed[0]
		n.unnamed = n.unnamed[1:]
		n.given[n.printer.Name(next)] = true
	}
	name := n.printer.Name(v)
	n.given[name], n.trace.Variables[name] = true, true
	return name
}

func (n *namer) show(t types.Type) string {
	for _, v := range variables(t) {
		if n.shows(v) {
			n.name(v)
		}
	}
	if types.IsRow(types.Resolve(t)) {
		return n.printer.Row(t)
	}
	return n.printer.Type(t)
}

func (n *namer) shows(v *types.Var) bool {
	return v.Kind == types.TypeKind || v.Kind == types.RowKind && n.trace.Rows
}

// quantified returns the variables that each use of a scheme gets copies of,
// if they are shown. The tails of closed arrows are among them.
func (n *namer) quantified(s types.Scheme) []*types.Var {
	vars := slices.DeleteFunc(slices.Clone(s.Vars), func(v *types.Var) bool { return !n.shows(v) })
	t := s.Type
	for _, closed := range s.Closed {
		arrow := types.Resolve(t).(*types.Arrow)
		if _, tail := types.Flatten(arrow.Row); closed && tail != nil && n.shows(tail) && !slices.Contains(vars, tail) {
			vars = append(vars, tail)
		}
		t = arrow.Result
	}
	return vars
}

func (n *namer) scheme(s types.Scheme) string {
	body := n.show(s.Type)
	var names []string
	for _, v := range n.quantified(s) {
		names = append(names, n.name(v))
	}
	return n.blank.Notation().Scheme(names, body)
}

// variables returns the unsolved variables of t, from left to right. Types can
// be huge, so it looks only as far as they are shown.
func variables(t types.Type) (vars []*types.Var) {
	room := 2 * maxShown
	var visit func(types.Type) types.Type
	visit = func(part types.Type) types.Type {
		if room--; room < 0 {
			return part
		}
		if v, ok := types.Resolve(part).(*types.Var); ok && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
		types.Map(types.Resolve(part), visit)
		return part
	}
	visit(t)
	return vars
}

// A watch keeps the text of a scheme up to date.
type watch struct {
	scheme types.Scheme
	shown  *trace.Type
}

// watch returns the history of a scheme, which starts at the latest step.
func (r *Recorder) watch(s types.Scheme) *trace.Type {
	w := &watch{s, &trace.Type{}}
	r.watches = append(r.watches, w)
	r.revise(w)
	return w.shown
}

// refresh revises whatever shows a variable that has just been solved.
func (r *Recorder) refresh(v *types.Var) {
	stale := r.waiting[v]
	delete(r.waiting, v)
	if v.Kind == types.RowKind && !r.trace.Rows {
		return
	}
	for _, w := range stale {
		r.revise(w)
	}
}

func (r *Recorder) revise(w *watch) {
	text, history := r.names.scheme(w.scheme), w.shown.History
	if last := len(history) - 1; last >= 0 && history[last].From == r.now() {
		history[last].Text = text
	} else if last < 0 || history[last].Text != text {
		w.shown.History = append(history, trace.Revision{From: r.now(), Text: text})
	}
	for _, v := range variables(w.scheme.Type) {
		r.in.Step(1)
		if r.waiting[v] == nil {
			r.open = append(r.open, v)
		}
		if !slices.Contains(r.waiting[v], w) {
			r.waiting[v] = append(r.waiting[v], w)
		}
	}
}
