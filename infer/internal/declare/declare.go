// Package declare checks the declarations of types, exceptions and operations,
// and reads the types that a program writes in annotations and signatures.
//
//	declare.go      exceptions, operations and externals
//	types.go        variants, records and aliases
//	written.go      from a type as it is written to a type
//	forall.go       the annotations that quantify: `forall a. T` and `(type a)`
//	questions.go    the types in the context of an open term, and in equations
//	local.go        the types that are declared inside an expression
//	compare.go      whether two declarations are the same
//	restriction.go  where a type variable may stand in an operation's signature
package declare

import (
	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// A Declarer reads the declarations and the annotations of one item.
type Declarer struct {
	in      *hm.Inferencer
	names   *env.Context
	modules Modules

	noSignatureRestriction bool

	annotations annotations
	quantified  quantifiedScope
	localModule *localModule // set while the item of a `let module` is checked
}

// Modules finds a type whose path applies a functor, as `Set.Make(Int).t` does.
type Modules interface {
	AppliedType(*ast.TypeName) *types.Def
}

// New returns the Declarer for a run of inference.
func New(in *hm.Inferencer, names *env.Context, modules Modules, noSignatureRestriction bool) Declarer {
	return Declarer{in: in, names: names, modules: modules, noSignatureRestriction: noSignatureRestriction, annotations: annotations{level: 1}}
}

// Declare checks a declaration, and adds its names to the scope.
func (d *Declarer) Declare(item ast.Item) typed.Item {
	result, p := &typed.Declare{Span: item.Where()}, d.names.Printer(item.Where().Dialect())
	p.Limit, p.Inside = 2000, d.names.Structure.Path
	switch item := item.(type) {
	case *ast.TypeDecl:
		for i, def := range d.names.TypesOf(item, func() []*types.Def { return d.ReadTypes(item, nil) }) {
			d.AddType(item.Defs[i].Name, def, result)
			if !item.InLibrary() && d.names.Applications == 0 {
				result.Summary = append(result.Summary, new(*p).Specification(item.Defs[i].Name.Text, def, ""))
			}
		}
	case *ast.ExceptionDecl:
		result.Summary = []string{"exception " + p.Constructor(d.declareException(item, result))}
	case *ast.EffectDecl:
		b := d.Operation(item, result)
		b.Op.Local, result.Operation = d.names.Local, b.Op
		d.names.Bind(b)
		result.Summary = []string{p.Operation(b.Op.Name, b.Op)}
	case *ast.External:
		d.declareExternal(item, result)
	default:
		panic(hm.Errorf(item.Where(), "this belongs in a signature"))
	}
	return result
}

// declareException checks `exception E of T`, or `exception E = F`, which gives an
// exception another name.
func (d *Declarer) declareException(decl *ast.ExceptionDecl, item *typed.Declare) *types.Constructor {
	if decl.Alias.Text == "" {
		b := typed.NewConstructor(d.Exception(decl.Con))
		b.Item, item.Exception = item, b.Con
		d.makeCell(b.Con)
		d.names.Bind(b)
		return b.Con
	}
	b := d.names.Resolve(typed.ConSpace, decl.Alias).Binding
	if b.Con.Def != types.Exn.Def {
		panic(hm.Errorf(decl.Alias.Span, "`%s` is a constructor of `%s`, not an exception", decl.Alias.Text, b.Con.Def.Name))
	}
	d.names.AddValue(decl.Con.Name, b)
	named := *b.Con
	named.Name = decl.Con.Name.Text
	return &named
}

// Exception returns a new constructor of Exn.
func (d *Declarer) Exception(written *ast.ConDef) *types.Constructor {
	con := d.declaration(nil).constructor(written, types.Exn.Def)
	if record := con.InlineRecord(); record != nil && localTypeIn(record.Args...) != nil {
		d.Capture(record.Def)
		con.Args[0] = record.Def.Self()
	}
	con.Path, con.Library = d.names.Structure.Qualified(""), written.Name.InLibrary() && d.names.Structure.Path == ""
	return con
}

// Operation gives op : forall α. A => B the type A -> <op> B.
func (d *Declarer) Operation(decl *ast.EffectDecl, item typed.Item) *typed.Binding {
	if decl.Name.Text == "return" {
		panic(hm.Errorf(decl.Name.Span, "an operation cannot be called `return`: that starts a handler's return clause"))
	}
	r := d.declaration(decl.Vars)
	op := &types.Label{Name: d.names.Structure.Qualified(decl.Name.Text), Vars: r.variables(decl.Vars), Param: r.read(decl.Param), Result: r.read(decl.Result)}
	if v := localTypeIn(op.Param, op.Result); v != nil {
		panic(hm.Errorf(decl.Name.Span, "local effects that mention a `(type %s)` are not part of Poly", v.Rigid))
	}
	if !d.noSignatureRestriction {
		r.restrictSignature(decl)
	}
	return OperationBinding(op, decl.Name, item)
}

// OperationBinding returns an operation as a function that has its effect.
func OperationBinding(op *types.Label, name ast.Name, item typed.Item) *typed.Binding {
	arrow := &types.Arrow{Param: op.Param, Result: op.Result, Row: &types.Row{Label: op, Rest: types.ClosedTail()}, Mode: types.ByValue}
	scheme := types.Scheme{Vars: op.Vars, Type: arrow, Closed: []bool{true}}
	return &typed.Binding{Span: name.Span, Name: name.Text, Scheme: scheme, Op: op, Item: item}
}

// declareExternal names a MIL primitive. Each of its arrows has just the effects
// that are written on it. The MIL checker verifies, at each use, that the type is the primitive's.
func (d *Declarer) declareExternal(decl *ast.External, item *typed.Declare) {
	b := &typed.Binding{Span: decl.Name.Span, Name: decl.Name.Text, Primitive: decl.Primitive, Item: item}
	d.in.Deeper(func() {
		d.annotations = annotations{level: d.in.Level()}
		b.Scheme.Type = d.Annotation(decl.Type)
	})
	d.in.Quantify([]*typed.Def{{Bindings: []*typed.Binding{b}}})
	d.names.Bind(b)
	d.names.AddPrimitive(b)
}
