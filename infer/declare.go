package infer

import (
	"slices"
	"strings"

	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file checks the declarations of exceptions, operations and externals,
// and adds their names to the scope. Types are in declare_types.go.

func (in *inferencer) declare(item ast.Item) typed.Item {
	d, p := &typed.Declare{Span: item.Where()}, in.env.PrinterIn(item.Where().Dialect())
	p.Limit, p.Inside = 2000, in.path
	switch item := item.(type) {
	case *ast.TypeDecl:
		for i, def := range in.once(item, func() []*types.Def { return in.readTypes(item, nil) }) {
			in.addType(item.Defs[i].Name, def, d)
			if !item.InLibrary() && in.applications == 0 {
				text := new(*p).Declaration(item.Defs[i].Name.Text, def)
				if item.Nonrec {
					text = strings.Replace(text, "type", "type nonrec", 1)
				}
				d.Summary = append(d.Summary, text)
			}
		}
	case *ast.ExceptionDecl:
		d.Summary = []string{"exception " + p.Constructor(in.declareException(item, d))}
	case *ast.EffectDecl:
		b := in.operation(item, d)
		in.bindValue(b)
		d.Summary = []string{b.Op.Declaration()}
	case *ast.External:
		in.declareExternal(item, d)
	default:
		panic(refuse(item.Where(), "this belongs in a signature"))
	}
	return d
}

func (in *inferencer) declareException(decl *ast.ExceptionDecl, item *typed.Declare) *types.Constructor {
	if decl.Alias.Text == "" {
		b := constructorBinding(in.exception(decl.Con))
		b.Item, item.Exception = item, b.Con
		in.bindValue(b)
		return b.Con
	}
	b := in.find(typed.ConSpace, decl.Alias).Binding
	if b.Con.Def != types.Exn.Def {
		panic(refuse(decl.Alias.Span, "`%s` is a constructor of `%s`, not an exception", decl.Alias.Text, b.Con.Def.Name))
	}
	in.addNamed(decl.Con.Name, b)
	named := *b.Con
	named.Name = decl.Con.Name.Text
	return &named
}

// exception returns a new constructor of Exn.
func (in *inferencer) exception(written *ast.ConDef) *types.Constructor {
	con := in.declaration(nil).constructor(written, types.Exn.Def)
	for _, arg := range con.Args {
		if record := con.InlineRecord(); record != nil {
			arg = types.Tuple.Of(record.Args...)
		}
		refuseLocalTypes(arg, written.Name)
	}
	con.Path, con.Library = in.qualified(""), written.Name.InLibrary() && in.path == ""
	return con
}

// operation gives op : forall α. A => B the type A -> <op> B.
func (in *inferencer) operation(decl *ast.EffectDecl, item typed.Item) *typed.Binding {
	if decl.Name.Text == "return" {
		panic(refuse(decl.Name.Span, "an operation cannot be called `return`: that starts a handler's return clause"))
	}
	r := in.declaration(decl.Vars)
	op := &types.Label{Name: in.qualified(decl.Name.Text), Vars: r.variables(decl.Vars), Param: r.read(decl.Param), Result: r.read(decl.Result)}
	refuseLocalTypes(types.Tuple.Of(op.Param, op.Result), decl.Name)
	if !in.NoSignatureRestriction {
		r.restrictSignature(decl)
	}
	return operationBinding(op, decl.Name, item)
}

func operationBinding(op *types.Label, name ast.Name, item typed.Item) *typed.Binding {
	arrow := &types.Arrow{Param: op.Param, Result: op.Result, Row: &types.Row{Label: op, Rest: closedTail()}, Mode: types.ByValue}
	scheme := types.Scheme{Vars: op.Vars, Type: arrow, Closed: []bool{true}, Directs: directs(arrow)}
	return &typed.Binding{Span: name.Span, Name: name.Text, Scheme: scheme, Op: op, Item: item}
}

// declareExternal names a MIL primitive. All its arrows count as its own; the
// MIL checker verifies, at each use, that the type is the primitive's.
func (in *inferencer) declareExternal(decl *ast.External, item *typed.Declare) {
	b := &typed.Binding{Span: decl.Name.Span, Name: decl.Name.Text, Primitive: decl.Primitive, Item: item}
	in.level++
	in.annotations = annotations{level: in.level}
	b.Scheme.Type = in.annotated(decl.Type)
	in.level--
	in.quantify([]*typed.Def{{Bindings: []*typed.Binding{b}}})
	in.bindValue(b)
	if in.env.library.primitives[b.Primitive] == nil {
		in.env.library.primitives[b.Primitive] = b
	}
}

// constructorBinding makes a constructor a pure function of its arguments.
func constructorBinding(con *types.Constructor) *typed.Binding {
	scheme := types.Scheme{Vars: con.Def.Params, Type: con.Def.Self()}
	for _, arg := range slices.Backward(con.Args) {
		scheme.Type = &types.Arrow{Param: arg, Result: scheme.Type, Row: closedTail(), Mode: types.ByValue}
		scheme.Closed = append(scheme.Closed, true)
	}
	scheme.Directs = directs(scheme.Type) || con.InlineRecord() != nil
	return &typed.Binding{Span: con.At, Name: con.Name, Scheme: scheme, Con: con}
}

// closedTail ends the row of a closed arrow. Every use replaces it.
func closedTail() *types.Var { return &types.Var{Level: 1, Kind: types.RowKind} }
