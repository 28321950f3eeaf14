package quiz

import (
	"context"
	"regexp"
	"slices"

	"poly/internal/base/dialect"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file reads the questions and the answers of the kind `constraints`.

// readTerm sets the term, which is an expression or the right side of a definition. It
// returns the item to infer.
func (p *constraintsProblem) readTerm(ctx context.Context, question source.Span) (ast.Item, error) {
	items, err := p.Parser.Parse(ctx, question.File, int(question.Start))
	if err != nil {
		return nil, err
	}
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Broken:
			return nil, item.Error
		case *ast.Eval:
			p.term = item.Expr
		case *ast.LetDecl:
			if len(item.Group.Bindings) == 1 {
				p.term = item.Group.Bindings[0].Value
			}
		}
	}
	if len(items) != 1 || p.term == nil {
		return nil, diag.Errorf(question, "expected one expression, or the definition of one name")
	}
	return items[0], nil
}

var (
	systemTitle = regexp.MustCompile(`^((?i:type|term|constraints|equations)\s*[:=]\s*|\pL\s*=$|∅$)`)
	// A note such as `x : a` says which variable is whose, and constrains nothing.
	binderNote   = regexp.MustCompile(`^[a-z][\w']*\s*:[^=~]*$`)
	variableName = regexp.MustCompile(`^(\p{Ll}[^.]*|T[a-z]{1,3}\d*)$`)
)

// readSystem reads a type and some equations. It also returns where each was written,
// with the type first.
func (p *constraintsProblem) readSystem(ctx context.Context, answer source.Span) (*system, []source.Span, error) {
	entries, err := entriesOf(answer)
	if err != nil {
		return nil, nil, err
	}
	for i := range entries {
		entries[i].Start += int32(len(systemTitle.FindString(entries[i].Source())))
	}
	entries = slices.DeleteFunc(entries, func(at source.Span) bool { return at.Start == at.End })
	isNote := func(at source.Span) bool { return binderNote.MatchString(at.Source()) }
	isType := func(at source.Span) bool { return !equalitySign.MatchString(at.Source()) }
	i := slices.IndexFunc(entries, func(at source.Span) bool { return isType(at) && !isNote(at) })
	if i < 0 {
		return nil, nil, diag.Errorf(answer, "expected the term's type, and then its equations, as in `%[1]sa -> %[1]sb; %[1]sa ~ …`", p.Dialect.Quote)
	}
	entries = slices.DeleteFunc(slices.Concat(entries[i:i+1], entries[:i], entries[i+1:]), isNote)
	result, err := parseEntry(ctx, entries[0], p.Parser.ParseType)
	if err != nil {
		return nil, nil, err
	}
	if scheme, ok := result.(*ast.ForallType); ok {
		result = scheme.Body
	}
	written, err := p.parseSides(ctx, entries[1:])
	if err != nil {
		return nil, nil, err
	}
	written = slices.Insert(written, 0, result)
	p.quoteVariables(written...)
	all, err := p.readPlainTypes(ctx, written, answer, &types.Given{Vars: slices.Clone(p.context.Vars), Names: slices.Clone(p.context.Names)})
	if err != nil {
		return nil, nil, err
	}
	subject := []types.Type{all[0]}
	for _, v := range p.context.Vars {
		subject = append(subject, v)
	}
	s := &system{subject: types.Tuple.Of(subject...), equations: pairSides(all[1:])}
	s.solved, err = p.solvedCopy(ctx, s.subject, s.equations, answer)
	return s, entries, err
}

// quoteVariables makes variables of names such as `res` and `Tf`, unless they name
// types. An answer needs many variables, and students name them after the subterms.
func (p *constraintsProblem) quoteVariables(written ...ast.Type) {
	for _, t := range written {
		switch t := t.(type) {
		case *ast.TypeName:
			if t.In == nil && variableName.MatchString(t.Name) && p.Env.FindIn(typed.TypeSpace, t.Name, dialect.Poly) == nil {
				t.Name = "'" + t.Name
			}
		case *ast.TypeApp:
			p.quoteVariables(t.Parts...)
		case *ast.TupleType:
			p.quoteVariables(t.Elems...)
		case *ast.SumType:
			p.quoteVariables(t.Left, t.Right)
		case *ast.ArrowType:
			p.quoteVariables(t.Param, t.Result)
		}
	}
}
