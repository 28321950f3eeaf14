// Package print writes MIL as text that is indented for reading, and that
// parses back to the same program.
package print

import (
	"context"
	"slices"
	"strings"

	"poly/internal/base/limit/work"
	"poly/internal/base/text"
	"poly/internal/base/tree/ir"
)

const (
	lineWidth = 100
	maxIndent = 60 // deeper nesting is not indented further
)

type printer struct {
	names
	excerpt
	meter      work.Meter
	order      ir.Order // nil for plain MIL
	stackOrder ir.Order
	optimised  bool
	showsWraps bool // only a program that uses identical can tell what a lambda wraps

	out       []byte
	width     int
	lineStart int
	indent    int
	flat      bool // trying to fit something on the current line
	stopAt    int  // the length of out at which that has failed
}

func newPrinter(order ir.Order, optimised bool) *printer {
	p := &printer{names: newNames(order != nil), meter: work.NewMeter(context.Background()), order: order, stackOrder: order, optimised: optimised, width: lineWidth}
	if order == nil {
		p.stackOrder = ir.DefaultOrder()
	}
	return p
}

// Program returns the text of a program, as written or as optimised. One with
// no main is a fragment, and gets no declarations.
func Program(ctx context.Context, program *ir.Program, optimised bool) (string, error) {
	return printed(ctx, program, optimised, program.Main != nil, nil)
}

// Declared is Program with the declarations, even if there is no main. The chief
// definitions keep their names when others have the same.
func Declared(ctx context.Context, program *ir.Program, optimised bool, chief []*ir.Def) (string, error) {
	return printed(ctx, program, optimised, true, chief)
}

func printed(ctx context.Context, program *ir.Program, optimised, declare bool, chief []*ir.Def) (text string, err error) {
	defer work.Recover(&err)
	p := newPrinter(program.Order, optimised)
	p.meter = work.NewMeter(ctx)
	for _, def := range chief {
		p.vars.of(def.Var, def.Var.Name)
	}
	p.nameAll(program)
	if declare {
		p.declarations(program)
	}
	for _, def := range program.Defs {
		p.def(def)
	}
	return strings.TrimSuffix(string(p.out), "\n"), nil
}

// nameAll names top-level things first, so that no local name can hide one.
// Of definitions with one name, main and then the user's have first choice.
func (p *printer) nameAll(program *ir.Program) {
	if program.Main != nil {
		p.vars.of(program.Main.Var, "main")
	}
	if p.order != nil {
		p.vars.taken["as"] = true // it would end a constructor's fields
	}
	for _, op := range program.Operations {
		p.ops.of(op, op.Name)
	}
	for _, library := range []bool{false, true} {
		for _, def := range program.Defs {
			if def.InLibrary() == library {
				p.vars.of(def.Var, def.Var.Name)
			}
		}
	}
	for _, data := range program.Types {
		p.types.of(data, data.Name)
	}
	for _, def := range program.Defs {
		ir.Walk(p.code(def), func(e ir.Expr) {
			if ref, ok := e.(*ir.Ref); ok && ref.Var.Def != nil {
				p.vars.of(ref.Var, ref.Var.Name)
			} else if prim, ok := e.(*ir.Prim); ok && prim.Name == "identical" {
				p.showsWraps = true
			}
		})
	}
}

func (p *printer) code(def *ir.Def) ir.Expr {
	if p.optimised {
		return def.Code()
	}
	return def.Value
}

func (p *printer) declarations(program *ir.Program) {
	if p.order != nil {
		p.write("layers ", p.order.String())
		p.endDeclaration()
	}
	for _, data := range program.Types {
		p.data(data)
	}
	for _, con := range program.Exceptions {
		p.write("exception ")
		p.constructor(con)
		p.endDeclaration()
	}
	for _, op := range program.Operations {
		p.write("effect ", p.ops.of(op, op.Name), " : ")
		for _, v := range op.Vars {
			p.write("forall ", p.typeParam(v), " . ")
		}
		p.typ(op.Param, applied)
		p.write(" => ")
		p.typ(op.Result, loose)
		p.endDeclaration()
	}
}

func (p *printer) endDeclaration() {
	p.write(";\n\n")
	p.lineStart = len(p.out)
	p.typeVars.leave(0)
}

func (p *printer) data(data *ir.Data) {
	if data.Abstract {
		p.write("abstract ")
	}
	p.write("type ", p.types.of(data, data.Name))
	for _, v := range data.Params {
		p.write(" ", p.typeParam(v))
	}
	if data.Defined != nil {
		p.write(" => ")
		p.typ(data.Defined, loose)
	}
	p.group(func() {
		p.indented(func() {
			for i, con := range data.Cons {
				p.space()
				p.write([]string{"= ", "| "}[min(i, 1)])
				p.constructor(con)
			}
		})
	})
	p.endDeclaration()
}

func (p *printer) constructor(con *ir.Constructor) {
	name := p.cons.of(con, con.Name)
	p.write(name)
	p.typeArgs(con.Fields)
	shown := con.Shown.Name
	if con.Shown.Labels != nil {
		labels := slices.Clone(con.Shown.Labels)
		for i, mutable := range con.Shown.Mutable {
			if mutable {
				labels[i] = "mutable " + labels[i]
			}
		}
		shown = "{" + strings.Join(labels, "; ") + "}"
	} else if con.Shown.Tupled {
		shown += " (..)"
	}
	if con.Shown.Local {
		shown = "local " + shown
	}
	if shown != name && p.order != nil {
		p.write(" as ", text.Quote(shown, '"'))
	}
}

func (p *printer) def(def *ir.Def) {
	p.write(p.vars.of(def.Var, def.Var.Name), " : ")
	p.typ(def.Var.Type, loose)
	if def.Kind == ir.PureDef {
		p.write(" =")
	} else {
		p.write(" <-")
	}
	p.hanging(p.code(def), loose)
	if def.Kind == ir.ShowDef {
		p.write(" => ", text.Quote(def.Label, '"'))
	}
	p.endDeclaration()
}

func (p *printer) write(parts ...string) {
	for _, part := range parts {
		p.out = append(p.out, part...)
	}
}

func (p *printer) overflowed() bool {
	p.meter.Step()
	return p.flat && len(p.out) > p.stopAt
}

// group calls print to put something on the current line. If it does not fit,
// group calls print again, and this time each call of space breaks the line.
func (p *printer) group(print func()) {
	if p.flat {
		print()
		return
	}
	start := len(p.out)
	p.flat, p.stopAt = true, p.lineStart+p.width
	print()
	failed := p.overflowed()
	p.flat = false
	if failed {
		p.out = p.out[:start]
		print()
	}
}

// space is a blank, or a line break in a group that did not fit.
func (p *printer) space() {
	if p.flat {
		p.write(" ")
		return
	}
	p.write("\n")
	p.lineStart = len(p.out)
	p.out = append(p.out, slices.Repeat([]byte{' '}, min(p.indent, maxIndent))...)
}

// newline is a line break that no group may flatten, except in an excerpt.
func (p *printer) newline() {
	p.space()
	if p.flat && !p.oneLine && !p.erased {
		p.stopAt = 0
	}
}

func (p *printer) indented(print func()) {
	p.indent += 2
	print()
	p.indent -= 2
}

// hanging prints e after a blank, or indented on the next line.
func (p *printer) hanging(e ir.Expr, least int) {
	p.group(func() {
		p.indented(func() {
			p.space()
			p.expr(e, least)
		})
	})
}
