package ir

import "slices"

// Link returns a program that stands alone: the given definitions, after all
// that they use, with the types, exceptions and operations that they mention.
func Link(order Order, defs []*Def, optimised bool) *Program {
	l := &linker{program: &Program{Order: order}, optimised: optimised, seenDefs: map[*Def]bool{}, seenTypes: map[Type]bool{}, seenData: map[*Data]bool{}}
	for _, data := range BuiltinTypes(true) {
		l.seenData[data] = true
	}
	for _, def := range defs {
		l.seenDefs[def] = true
	}
	for _, def := range defs {
		l.def(def)
	}
	return l.program
}

type linker struct {
	program   *Program
	optimised bool
	seenDefs  map[*Def]bool
	seenTypes map[Type]bool
	seenData  map[*Data]bool
}

func (l *linker) def(def *Def) {
	code := def.Value
	if l.optimised {
		code = def.Code()
	}
	l.typ(def.Var.Type)
	Walk(code, l.expr)
	l.program.Defs = append(l.program.Defs, def)
}

func (l *linker) expr(e Expr) {
	EachBinder(e, func(v *Var) { l.typ(v.Type) })
	switch e := e.(type) {
	case *Ref:
		if def := e.Var.Def; def != nil && !l.seenDefs[def] {
			l.seenDefs[def] = true
			l.def(def)
		}
	case *Con:
		l.constructor(e.Constructor)
	case *Op:
		l.effect(e.Effect)
	case *TypeApp:
		l.typ(e.Arg)
	case *Return:
		l.typ(e.Monad)
	case *Lift:
		l.typ(e.From)
		l.typ(e.To)
	case *Case:
		for _, alt := range e.Alts {
			if alt.Con != nil {
				l.constructor(alt.Con)
			}
		}
	case *Handle:
		l.typ(e.Monad)
		for _, clause := range e.Clauses {
			l.effect(clause.Op)
		}
	}
}

func (l *linker) typ(t Type) {
	if t = Shown(t); l.seenTypes[t] {
		return
	}
	l.seenTypes[t] = true
	switch t := t.(type) {
	case *Named:
		l.data(t.Data)
	case *Stack:
		for _, layer := range t.Layers {
			l.effect(layer.Effect)
		}
	}
	EachType(t, l.typ)
}

func (l *linker) data(data *Data) {
	if l.seenData[data] {
		return
	}
	l.seenData[data], l.program.Types = true, append(l.program.Types, data)
	for _, con := range data.Cons {
		l.fields(con)
	}
	if data.Defined != nil {
		l.typ(data.Defined)
	}
}

func (l *linker) constructor(con *Constructor) {
	l.data(con.Data)
	if con.Data == Exn.Data && !slices.Contains(Exceptions, con) && !slices.Contains(l.program.Exceptions, con) {
		l.program.Exceptions = append(l.program.Exceptions, con)
		l.fields(con)
	}
}

func (l *linker) fields(con *Constructor) {
	for _, field := range con.Fields {
		l.typ(field)
	}
}

func (l *linker) effect(effect *Effect) {
	if effect.IsOperation() && !slices.Contains(l.program.Operations, effect) {
		l.program.Operations = append(l.program.Operations, effect)
		l.typ(effect.Param)
		l.typ(effect.Result)
	}
}
