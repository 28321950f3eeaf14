package inhabit

import (
	"fmt"
	"slices"
	"strings"

	"poly/internal/base/dialect"
)

// This file writes a term as a person would. A variable is named after its type, one
// that is not used is `_`, and `\p -> let (x, y) = p in e` is `\(x, y) -> e`.

type writer struct {
	*dialect.Dialect
	uses     map[*term]int
	patterns map[*term][]*term // for a variable that is only taken apart, its parts
	names    map[*term]string
	inScope  []string
}

func write(t *term, d *dialect.Dialect) string {
	w := &writer{Dialect: d, uses: map[*term]int{}, patterns: map[*term][]*term{}, names: map[*term]string{}}
	walk(t, func(part *term) { w.uses[part]++ })
	walk(t, func(part *term) {
		// A shared part is written more than once, so the uses are compared with the let's own.
		if part.form == let && part.parts[0].form == variable && w.uses[part.parts[0]] == w.uses[part] {
			w.patterns[part.parts[0]] = part.binds
		}
	})
	return w.term(t)
}

func walk(t *term, visit func(*term)) {
	visit(t)
	for _, part := range t.parts {
		walk(part, visit)
	}
}

// skipLets passes over the lets that have become patterns.
func (w *writer) skipLets(t *term) *term {
	for t.form == let && w.patterns[t.parts[0]] != nil {
		t = t.parts[1]
	}
	return t
}

func (w *writer) term(t *term) string {
	defer w.leave(len(w.inScope))
	switch t = w.skipLets(t); t.form {
	case lambda:
		var params []string
		for ; t.form == lambda; t = w.skipLets(t.parts[0]) {
			params = append(params, w.pattern(t.binds[0]))
		}
		return w.Function(strings.Join(params, " "), w.term(t))
	case application:
		return w.term(t.parts[0]) + " " + w.argument(t.parts[1])
	case tuple:
		return inBrackets(t.parts, func(part *term) string { return w.bracketed(part, lambda, let, match) })
	case construct:
		if len(t.parts) == 0 {
			return t.constructor
		}
		return t.constructor + " " + w.argument(t.parts[0])
	case let:
		subject := w.term(t.parts[0])
		return "let " + inBrackets(t.binds, w.pattern) + " = " + subject + " in " + w.term(t.parts[1])
	case match:
		return "match " + w.term(t.parts[0]) + " with " + w.branch(t, 0) + " | " + w.branch(t, 1)
	}
	return w.names[t]
}

func (w *writer) branch(t *term, i int) string {
	defer w.leave(len(w.inScope))
	pattern := t.of.constructors[i]
	if t.binds[i] != nil {
		pattern += " " + w.pattern(t.binds[i])
	}
	return pattern + " -> " + w.bracketed(t.parts[i+1], lambda, let, match)
}

func (w *writer) argument(t *term) string {
	if len(t.parts) == 0 {
		return w.term(t)
	}
	return w.bracketed(t, lambda, let, match, application, construct)
}

// bracketed writes t, in brackets if it has one of some forms.
func (w *writer) bracketed(t *term, forms ...form) string {
	if slices.Contains(forms, w.skipLets(t).form) {
		return "(" + w.term(t) + ")"
	}
	return w.term(t)
}

func inBrackets(parts []*term, write func(*term) string) string {
	var texts []string
	for _, part := range parts {
		texts = append(texts, write(part))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// pattern writes a variable where it is bound, and brings its name into scope.
func (w *writer) pattern(x *term) string {
	switch {
	case w.patterns[x] != nil:
		return inBrackets(w.patterns[x], w.pattern)
	case x.of.connective == and && len(x.of.parts) == 0:
		return "()"
	case w.uses[x] == 0:
		return "_"
	}
	letters := map[connective]string{atom: "xyzw", implies: "fghk", and: "pq", or: "rs"}[x.of.connective]
	if slices.Contains(x.of.parts, nil) {
		letters = "om"
	}
	for n := 0; ; n++ {
		name := letters[n%len(letters):][:1]
		if n >= len(letters) {
			name += fmt.Sprint(n / len(letters))
		}
		if !slices.Contains(w.inScope, name) {
			w.names[x], w.inScope = name, append(w.inScope, name)
			return name
		}
	}
}

// leave takes all but the first n names out of scope.
func (w *writer) leave(n int) { w.inScope = w.inScope[:n] }
