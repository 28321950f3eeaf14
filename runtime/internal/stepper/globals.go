package stepper

import (
	"context"
	"fmt"

	"poly/internal/base/text/diag"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/steps"
	"poly/runtime/internal/value"
)

// This file gives the top-level variables their values before the first step.
//
// A function must be made again, from MIL that has marks. Data is copied from the
// session, so `r := 5` at the prompt is seen by a later `:step !r`, and a step that
// writes to r changes only the copy.

// A Session is the interpreter that has run the definitions so far.
type Session struct {
	Runtime *value.Runtime
	ValueOf func(*ir.Def) (v Value, ok bool)
}

// valueOf is ValueOf for a definition that the session may never have used.
func (s Session) valueOf(def *ir.Def) (v Value, ok bool) {
	if def.Checked != def.Code() {
		return v, false
	}
	return s.ValueOf(def)
}

func (s *stepper) defineGlobals(ctx context.Context, session Session) error {
	s.in.InScope = session.Runtime.InScope
	items, needed := map[*ir.Def]steps.Definition{}, map[*ir.Def]bool{}
	for _, d := range s.Definitions {
		for _, def := range d.Defs {
			items[def] = d
		}
	}
	c := &copier{from: session.Runtime, to: &s.in.Runtime, copies: map[Value]Value{}}
	var need func(*ir.Def)
	need = func(def *ir.Def) {
		if _, done := s.in.ValueOf(def); done || needed[def] {
			return
		}
		if b := s.globals[def]; b != nil && def != s.Term.Defs[0] {
			if v, ok := session.valueOf(s.Original(b)); ok {
				if copied, ok := c.copy(v); ok {
					s.in.Define(def, copied)
					return
				} else if def.Kind != ir.PureDef && !b.InLibrary() {
					s.Remarks = append(s.Remarks, fmt.Sprintf("`%s` holds a function, so its definition was evaluated again for these steps.", b.Name))
				}
			}
		}
		for _, part := range items[def].Defs {
			needed[part] = true
		}
		for _, part := range items[def].Defs {
			ir.Walk(part.Value, func(e ir.Expr) {
				if ref, ok := e.(*ir.Ref); ok && ref.Var.Def != nil {
					need(ref.Var.Def)
				}
			})
		}
	}
	need(s.Term.Defs[0])
	defer c.keepContents()() // the session has had the writes of those definitions already
	for _, d := range s.Definitions {
		for _, def := range d.Defs {
			if needed[def] && d.Define != s.Term.Define {
				if err := s.in.Run(ctx, def, s.Order, func(Value, *diag.Diagnostic) {}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// A copier copies data from one interpreter to another, and keeps what it shares.
type copier struct {
	from, to *value.Runtime
	copies   map[Value]Value
}

// copy reports false if v holds a function, which only its own interpreter can call.
func (c *copier) copy(v Value) (copied Value, ok bool) {
	type task struct {
		original Value
		into     *Value
	}
	var made []Value
	for todo := []task{{v, &copied}}; len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		original := value.Follow(t.original)
		word, size := original.Word, 0
		switch original.Kind() {
		case value.FunctionKind, value.HiddenKind, value.PlaceholderKind:
			for _, unfinished := range made {
				delete(c.copies, unfinished)
			}
			return copied, false
		case value.RefKind:
			size = 1
		case value.TupleKind, value.ArrayKind:
			size = int(original.Detail())
		case value.ConstructorKind:
			con := c.from.ConstructorOf(original)
			word, size = c.to.WordOf(con), len(con.Fields)
		default:
			*t.into = original
			continue
		}
		block, seen := c.copies[original]
		if !seen {
			block = value.Block(word, size)
			c.copies[original], made = block, append(made, original)
			for i := range size {
				todo = append(todo, task{*original.Field(i), block.Field(i)})
			}
		}
		*t.into = block
	}
	return copied, true
}

// keepContents returns a function that undoes all writes to the copies from now on.
func (c *copier) keepContents() (restore func()) {
	held := map[*Value]Value{}
	for _, block := range c.copies {
		switch block.Kind() {
		case value.RefKind:
			held[block.Contents()] = *block.Contents()
		case value.ArrayKind:
			for i := range int(block.Detail()) {
				held[block.Field(i)] = *block.Field(i)
			}
		}
	}
	return func() {
		for place, v := range held {
			*place = v
		}
	}
}
