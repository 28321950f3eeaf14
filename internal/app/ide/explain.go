package ide

import (
	"context"
	"errors"
	"slices"
	"strings"

	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
)

// A subject is something to explain, and the definition that it is or is in.
type subject struct {
	source.Span
	part   *part
	define *typed.Define
}

// subjectAt returns the smallest expression that covers a selection, or with
// none the definition at the cursor.
func (d *Document) subjectAt(start, end int) (s subject, ok bool) {
	span := d.span(start, end)
	selected := strings.Trim(span.Source(), " \t\n;")
	start = int(span.Start) + strings.Index(span.Source(), selected)
	span = d.span(start, start+len(selected))
	if s.part = d.partBefore(start); s.part == nil {
		return s, false
	}
	if s.define = s.part.defineAt(span); s.define == nil {
		return s, false
	}
	s.Span = s.define.Span
	// The span of an expression leaves out its brackets, which a selection may have.
	if strings.HasPrefix(selected, "(") && strings.HasSuffix(selected, ")") {
		if inner, ok := d.subjectAt(start+1, start+len(selected)-1); ok && span.Contains(inner.Span) {
			return inner, true
		}
	}
	if at, ok := phraseAt(s.define.Written, span); ok && selected != "" {
		lambda, isLambda := at.Node.(*ast.Lambda)
		if _, isExpr := at.Node.(ast.Expr); isExpr && !(isLambda && lambda.Implicit) {
			s.Span = at.Where()
		}
	}
	return s, true
}

// subjectNear is subjectAt, and also gives a subject to a cursor that is in no definition.
func (d *Document) subjectNear(start, end int) (s subject, ok bool) {
	if s, ok = d.subjectAt(start, end); ok || strings.Trim(d.span(start, end).Source(), " \t\n;") != "" {
		return s, ok
	}
	return d.beside(int(d.span(start, end).Start))
}

// beside returns the definition that an offset belongs to, though it is outside it.
// That is the one before, as after `1 + 2;;` and on the blank line below that. But the
// indentation of a line belongs to what follows it, and so does the top of a file or
// a module. An item such as a type has no definition, and borrows none from another.
func (d *Document) beside(offset int) (s subject, ok bool) {
	before, after := d.file.Text[:offset], d.file.Text[offset:]
	if rest := strings.TrimLeft(after, " \t"); rest != "" && rest[0] != '\n' && strings.Trim(before[strings.LastIndexByte(before, '\n')+1:], " \t") == "" {
		offset += len(after) - len(rest)
	}
	parts := d.known()
	if p := d.partBefore(offset); p != nil && offset > 0 {
		parts = []*part{p}
	}
	for _, p := range parts {
		for define := range typed.AllDefines(p.typed...) {
			// A functor's application has copies of definitions that are written elsewhere.
			isWritten := p.written.Contains(define.Span)
			if isWritten && (!ok || s.Start < define.Start && int(define.Start) <= offset) {
				s, ok = subject{define.Span, p, define}, true
			}
		}
	}
	return s, ok
}

// DefinitionNear returns the definition or the expression that a cursor or a selection
// belongs to, by the rule of Explain.
func (d *Document) DefinitionNear(start, end int) (source.Span, bool) {
	s, ok := d.subjectNear(start, end)
	if !ok {
		return source.Span{}, false
	}
	return s.define.Span, true
}

// locals returns the variables that a subject uses, and that its definition binds around it.
func (s subject) locals() (locals []string) {
	for _, r := range s.part.references {
		isLocal := s.define.Contains(r.Def) && !s.Contains(r.Def)
		if r.Space == typed.ValueSpace && s.Contains(r.Use) && isLocal && !slices.Contains(locals, r.Def.Source()) {
			locals = append(locals, r.Def.Source())
		}
	}
	return locals
}

// Subject returns what Explain would explain, if the selection or the cursor is in it.
func (d *Document) Subject(start, end int) (source.Span, bool) {
	s, ok := d.subjectAt(start, end)
	return s.Span, ok
}

// Explain returns the step-through page for the selected expression or, with no
// selection, for the definition at or before the cursor. It also returns which that was.
func (d *Document) Explain(ctx context.Context, start, end int) (html string, explained source.Span, err error) {
	s, ok := d.subjectNear(start, end)
	if !ok {
		return "", explained, errors.New("there is no definition or expression here to explain")
	}
	err = d.within(ctx, s.define.Scope, func(ctx context.Context) error {
		item, err := d.standalone(ctx, s)
		if err != nil {
			return err
		}
		explained = s.Span
		if item == nil {
			item, explained = s.define.Written, s.define.Span
		}
		html, err = d.session.PageOf(ctx, item)
		return err
	})
	return html, explained, err
}

// standalone makes an item of a selected expression, as a function of the local
// variables that it uses. It returns nil if the expression makes sense only in
// its definition, as when it uses one of those at two types.
func (d *Document) standalone(ctx context.Context, s subject) (ast.Item, error) {
	if s.Span == s.define.Span {
		return nil, nil
	}
	text := s.Source()
	if locals := s.locals(); len(locals) > 0 {
		text = "fun " + strings.Join(locals, " ") + " -> " + text
	}
	items, err := d.session.Parser().Parse(ctx, d.session.File("<selection>", text+"\n;;"), 0)
	if err != nil || len(items) != 1 || ast.Expressions(items[0]) == nil {
		return nil, err
	}
	defer d.env().Restore(d.env().Snapshot())
	trial := partsOf(items)[0]
	if err := d.check(ctx, trial, nil, true); err != nil || diag.Failed(trial.found) && !s.define.Faulty {
		return nil, err
	}
	return items[0], nil
}
