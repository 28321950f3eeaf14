package ide

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ir"
	"poly/mil"
)

// This file says what a name means in a file of MIL. Every variable there is written with
// its type, so parsing is enough, and it works in a definition that the checker refuses.

type milName struct {
	Hover
	definition source.Span // known only for a name at top level
}

func (d *Document) nameInMIL(ctx context.Context, offset int) (name milName, ok bool) {
	var word token.Token
	next := mil.Scanner(d.file.Text)
	for t := next(); t.Kind != token.End && int(t.Start) <= offset; t = next() {
		if (t.Kind == token.Lower || t.Kind == token.Upper) && offset <= int(t.End) {
			word = t
		}
	}
	if word.Text == "" {
		return name, false
	}
	name.Span = d.span(int(word.Start), int(word.End))
	d.session.Guard(ctx, d.options.Name, func(ctx context.Context) error {
		program, _, err := mil.Parse(ctx, d.file)
		if program == nil {
			return err
		}
		if v := variableAt(program, name.Span); v.Type != nil {
			name.Signature, ok = word.Text+" : "+mil.PrintType(v.Type), true
			if v.Def != nil {
				name.definition, name.Notes = v.Def.Span, commentAbove(v.Def.Span)
			}
		}
		return err
	})
	return name, ok
}

// variableAt returns the variable whose name is at a span. A constructor, an operation or
// a primitive is returned as a variable of its type.
func variableAt(program *ir.Program, at source.Span) (found ir.Var) {
	word := at.Source()
	binds := func(v *ir.Var) {
		if v.Name == word {
			found = *v
		}
	}
	constructors := slices.Clone(program.Exceptions)
	for _, data := range program.Types {
		constructors = append(constructors, data.Cons...)
	}
	for _, con := range constructors {
		binds(&ir.Var{Name: con.Name, Type: con.Type()})
	}
	for _, op := range program.Operations {
		binds(&ir.Var{Name: op.Name, Type: op.Type()})
	}
	for _, def := range program.Defs {
		if def.Span == at {
			return *def.Var
		} else if def.Value == nil {
			continue
		}
		// The walk goes inwards, so the nearest answer is the last.
		ir.Walk(def.Value, func(e ir.Expr) {
			if !e.Where().Contains(at) {
				return
			}
			switch e := e.(type) {
			case *ir.Ref:
				found = *e.Var
			case *ir.Prim:
				found = ir.Var{Type: e.Type}
			case *ir.Con:
				found = ir.Var{Type: e.Type()}
			case *ir.Op:
				found = ir.Var{Type: e.Type()}
			case *ir.Case: // several alternatives may bind the same name
				for _, alt := range e.Alts {
					if alt.Start > at.Start {
						break
					}
					if alt.Con != nil {
						binds(&ir.Var{Name: alt.Con.Name, Type: alt.Con.Type()})
					}
					for _, v := range alt.Vars {
						binds(v)
					}
				}
			case *ir.Handle:
				for _, clause := range e.AllClauses() {
					if clause.Start <= at.Start && at.End <= clause.Body.Where().Start {
						ir.EachBinder(&ir.Handle{Return: clause}, binds)
					}
				}
			default:
				ir.EachBinder(e, binds)
			}
		})
	}
	return found
}

// commentAbove returns the lines of comment just above a span, as one note or none.
func commentAbove(at source.Span) (notes []string) {
	var lines []string
	for line := at.File.Line(at.Start); line.Start > 0; {
		if line = at.File.Line(line.Start - 1); !strings.HasPrefix(line.Source(), "#") {
			break
		}
		lines = slices.Insert(lines, 0, strings.TrimSpace(line.Source()[1:]))
	}
	if lines != nil {
		notes = []string{strings.Join(lines, "\n")}
	}
	return notes
}
