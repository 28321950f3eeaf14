package parse

import (
	"slices"
	"strings"

	"poly/internal/base/limit/work"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file resolves the top level of a program.

// A resolver turns names into the things that they mean. The built-in names of
// plain MIL are in scope from the start, and cannot be defined again. Those of the
// extensions are looked up last, so a program may use them for its own things.
type resolver struct {
	meter    *work.Meter
	layered  bool
	earlier  Names // the names of earlier inputs, which this one may use again for its own things
	values   map[string]*ir.Var
	ops      map[string]*ir.Effect
	cons     map[string]*ir.Constructor
	types    map[string]*ir.Data
	typeVars map[string]*ir.TypeVar
	undo     []func() // takes each local name out of scope
	found    []*diag.Diagnostic
}

func resolve(f *file, text *source.File, setting Setting, meter *work.Meter) (*Input, []*diag.Diagnostic) {
	r := &resolver{
		meter: meter, layered: setting.Layered, earlier: setting.Earlier, values: map[string]*ir.Var{}, ops: map[string]*ir.Effect{},
		cons: map[string]*ir.Constructor{}, types: map[string]*ir.Data{}, typeVars: map[string]*ir.TypeVar{},
	}
	for _, data := range ir.BuiltinTypes(false) {
		r.types[data.Name] = data
	}
	for _, con := range ir.BuiltinConstructors(false) {
		r.cons[con.Name] = con
	}
	program := &ir.Program{}
	if f.layers != nil {
		r.attempt(func() { program.Order = order(f.layers, text) })
	}
	r.declareNames(f, program)
	if len(r.found) == 0 {
		r.declareTypes(f, program)
	}
	if len(r.found) > 0 {
		return nil, r.found
	}
	in := &Input{Program: program, IsExpr: map[*ir.Def]bool{}}
	for i, def := range program.Defs {
		in.IsExpr[def] = f.defs[i].isExpr()
		r.attempt(func() { r.define(f.defs[i], def) })
	}
	program.Defs = slices.DeleteFunc(program.Defs, func(def *ir.Def) bool { return def.Value == nil })
	if main := r.values["main"]; main != nil {
		program.Main = main.Def
	}
	return in, r.found
}

// attempt resolves one declaration, and keeps its error.
func (r *resolver) attempt(resolve func()) {
	if problem := diag.Catch(resolve); problem != nil {
		r.found = append(r.found, problem)
	}
	r.leave(0)
}

func (r *resolver) leave(depth int) {
	for _, undo := range slices.Backward(r.undo[depth:]) {
		undo()
	}
	r.undo = r.undo[:depth]
}

func order(f *layersForm, text *source.File) ir.Order {
	at := text.Span(0, 0)
	var names []string
	for _, n := range f.Names {
		at, names = f.Names[0].word().To(n.word().Span), append(names, n.word().text)
	}
	order, err := ir.ParseOrder(names)
	if err != nil {
		panic(diag.Errorf(at, "Layers: %v", err))
	}
	return order
}

// declareNames declares every top-level name before any is resolved, since all
// definitions can refer to each other.
func (r *resolver) declareNames(f *file, program *ir.Program) {
	for _, written := range f.types {
		data := &ir.Data{Name: written.Name.word().text, Abstract: written.Abstract}
		for _, param := range written.Params {
			data.Params = append(data.Params, param.variable())
		}
		program.Types = append(program.Types, data)
		r.attempt(func() {
			r.requireNewType(written.Name.word(), "TypeDef")
			r.types[data.Name] = data
		})
	}
	for _, written := range f.operations {
		op := &ir.Effect{Name: written.Name.word().text, Control: true, Vars: newTypeVars(written.Vars)}
		program.Operations = append(program.Operations, op)
		r.attempt(func() {
			r.requireNewValue(written.Name.word(), "Effect")
			r.ops[op.Name] = op
		})
	}
	for _, written := range f.defs {
		def := &ir.Def{Span: written.Name.word().Span, InOrder: r.layered}
		def.Var = &ir.Var{Name: written.Name.word().text, Def: def}
		program.Defs = append(program.Defs, def)
		if written.isExpr() {
			continue
		}
		r.attempt(func() {
			r.requireNewValue(written.Name.word(), "FunDef")
			r.values[def.Var.Name] = def.Var
		})
	}
}

func newTypeVars(names []upper) []*ir.TypeVar {
	vars := make([]*ir.TypeVar, len(names))
	for i, n := range names {
		vars[i] = &ir.TypeVar{Name: n.word().text}
	}
	return vars
}

func (r *resolver) declareTypes(f *file, program *ir.Program) {
	for i, written := range f.types {
		r.attempt(func() { r.data(written, program.Types[i]) })
	}
	for _, written := range f.exceptions {
		r.attempt(func() { program.Exceptions = append(program.Exceptions, r.constructor(written.Con, ir.Exn.Data)) })
	}
	for i, written := range f.operations {
		r.attempt(func() {
			op := program.Operations[i]
			r.bindTypeVars(written.Vars, op.Vars, "Effect")
			op.Param, op.Result = r.typ(written.Param), r.typ(written.Result)
		})
	}
	for i, written := range f.defs {
		if !written.isExpr() {
			r.attempt(func() { program.Defs[i].Var.Type = r.typ(written.Type) })
		}
	}
}

func (r *resolver) data(written *dataForm, data *ir.Data) {
	at := written.Name.word().Span
	if !r.layered && written.Cons == nil {
		panic(needsLayers(at, "a type without constructors"))
	}
	for i, param := range written.Params {
		r.bindTypeVar(param.word(), data.Params[i], "TypeDef")
	}
	for _, con := range written.Cons {
		data.Cons = append(data.Cons, r.constructor(con, data))
	}
	if written.Defined == nil {
		return
	}
	defined := r.typ(written.Defined)
	if !data.Abstract {
		panic(diag.Errorf(at, "TypeDef: only an `abstract type` can stand for another type"))
	}
	if r.unfoldsTo(defined, data, map[*ir.Data]bool{}) {
		panic(diag.Errorf(at, "TypeDef: `%s` stands for a type that contains it", data.Name))
	}
	data.Defined = defined
}

// unfoldsTo reports whether t, with all its definitions written out, has data.
func (r *resolver) unfoldsTo(t ir.Type, data *ir.Data, seen map[*ir.Data]bool) (found bool) {
	r.meter.Step()
	if named, ok := t.(*ir.Named); ok && !seen[named.Data] {
		seen[named.Data] = true
		found = named.Data == data || r.unfoldsTo(named.Data.Defined, data, seen)
	}
	ir.EachType(t, func(part ir.Type) { found = found || r.unfoldsTo(part, data, seen) })
	return found
}

func (r *resolver) constructor(written conForm, data *ir.Data) *ir.Constructor {
	n := written.Name.word()
	if r.cons[n.text] != nil {
		panic(diag.Errorf(n.Span, "TypeDef: the constructor `%s` is already defined", n.text))
	}
	con := &ir.Constructor{Name: n.text, Data: data, Shown: ir.Notation{Name: n.text}}
	for _, field := range written.Fields {
		con.Fields = append(con.Fields, r.typ(field))
	}
	if written.Shown != nil {
		con.Shown = r.notation(written.Shown.word(), con.Fields)
	}
	r.cons[n.text] = con
	return con
}

// notation reads "Node", "Node (..)", "local E" or "{x; mutable y}".
func (r *resolver) notation(n name, fields []ir.Type) (shown ir.Notation) {
	if !r.layered {
		panic(needsLayers(n.Span, "`as`"))
	}
	if labels, ok := strings.CutPrefix(n.text, "{"); ok {
		if shown.Labels = strings.Split(strings.TrimSuffix(labels, "}"), "; "); len(shown.Labels) != len(fields) {
			panic(diag.Errorf(n.Span, "TypeDef: this names %d fields, but the constructor has %d", len(shown.Labels), len(fields)))
		}
		markMutable(&shown, fields, n.Span)
		return shown
	}
	shown.Name, shown.Tupled = strings.CutSuffix(n.text, " (..)")
	shown.Name, shown.Local = strings.CutPrefix(shown.Name, "local ")
	if len(fields) < shown.Hidden() {
		panic(diag.Errorf(n.Span, "TypeDef: a local exception needs a field for its stamp"))
	}
	if shown.Name == ir.ShownBytes && (len(fields) != 1 || !ir.Equal(fields[0], ir.Array.Of(ir.Char))) {
		panic(diag.Errorf(n.Span, "TypeDef: this is shown as bytes, so its one field must be an `Array Char`"))
	}
	return shown
}

func markMutable(shown *ir.Notation, fields []ir.Type, at source.Span) {
	for i, label := range shown.Labels {
		label, mutable := strings.CutPrefix(label, "mutable ")
		if !mutable {
			continue
		}
		if field, ok := fields[i].(*ir.Named); !ok || field.Data != ir.Cell {
			panic(diag.Errorf(at, "TypeDef: the field `%s` is shown as mutable, so it must be a `Ref`", label))
		}
		if shown.Mutable == nil {
			shown.Mutable = make([]bool, len(fields))
		}
		shown.Labels[i], shown.Mutable[i] = label, true
	}
}

func (r *resolver) define(written *defForm, def *ir.Def) {
	switch {
	case !r.layered && (written.Binds || written.Label != nil):
		panic(needsLayers(def.Span, "a top-level bind"))
	case written.Label != nil && !written.Binds:
		panic(diag.Errorf(written.Label.word().Span, "FunDef: only a definition with `<-` can show its results"))
	case written.Label != nil:
		def.Kind, def.Label = ir.ShowDef, written.Label.word().text
	case written.Binds:
		def.Kind = ir.BindDef
	}
	def.Value = written.Value.resolve(r)
}

func (r *resolver) requireNewValue(n name, rule string) {
	if prim := ir.Primitives[n.text]; r.values[n.text] != nil || r.ops[n.text] != nil || prim != nil && !prim.Extension {
		panic(diag.Errorf(n.Span, "%s: `%s` is already in scope, and MIL allows no shadowing", rule, n.text))
	}
}

func (r *resolver) requireNewType(n name, rule string) {
	if r.types[n.text] != nil || r.typeVars[n.text] != nil || builtinEffect(n.text, false) != nil {
		panic(diag.Errorf(n.Span, "%s: the type `%s` is already in scope, and MIL allows no shadowing", rule, n.text))
	}
}
