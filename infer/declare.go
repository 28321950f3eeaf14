package infer

import (
	"slices"

	"poly/internal/text/source"
	"poly/internal/tree/ast"
	"poly/internal/tree/typed"
	"poly/internal/tree/types"
)

// This file checks the declarations of types, exceptions, operations and
// externals, and adds their names to the scope.

func (in *inferencer) declare(item ast.Item) typed.Item {
	in.level = 1
	d := &typed.Declare{Span: item.Where()}
	switch item := item.(type) {
	case *ast.TypeDecl:
		in.declareTypes(item, d)
	case *ast.ExceptionDecl:
		con := in.declaration(nil).constructor(item.Con, types.Exn.Def)
		con.Library = item.InLibrary()
		in.addConstructor(con, item.Con.Name.Span, d)
		d.Summary = []string{"exception " + new(types.Printer).Constructor(con)}
	case *ast.EffectDecl:
		in.declareOperation(item, d)
	case *ast.External:
		in.declareExternal(item, d)
	}
	return d
}

// declaration returns a reader for a declaration with the given variables.
func (in *inferencer) declaration(params []ast.Name) *reader {
	distinct("type variable", params)
	r := &reader{inferencer: in, declared: map[string]*types.Var{}}
	for _, param := range params {
		r.declared[param.Text] = &types.Var{Level: 1}
	}
	return r
}

func (r *reader) variables(params []ast.Name) []*types.Var {
	vars := make([]*types.Var, len(params))
	for i, param := range params {
		vars[i] = r.declared[param.Text]
	}
	return vars
}

func distinct(noun string, names []ast.Name) {
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name.Text] {
			panic(refuse(name.Span, "the %s `%s` is declared twice", noun, name.Text))
		}
		seen[name.Text] = true
	}
}

// declareTypes declares every name first, since the types may be recursive.
func (in *inferencer) declareTypes(decl *ast.TypeDecl, item *typed.Declare) {
	defs, readers := make([]*types.Def, len(decl.Defs)), make([]*reader, len(decl.Defs))
	aliases := map[*types.Def]func(){}
	var typeNames, conNames []ast.Name
	for i, written := range decl.Defs {
		r := in.declaration(written.Params)
		def := &types.Def{Name: written.Name.Text, Params: r.variables(written.Params)}
		defs[i], readers[i], r.unresolved = def, r, aliases
		if in.isAlias(written) {
			aliases[def] = func() {
				aliases[def] = nil
				def.Alias = r.read(written.Alias)
				delete(aliases, def)
			}
		}
		typeNames = append(typeNames, written.Name)
	}
	distinct("type", typeNames)
	for i, def := range defs {
		in.add(typed.Member{Span: typeNames[i].Span, Space: typed.TypeSpace, Name: def.Name, Def: def})
	}
	for i, def := range defs {
		written := decl.Defs[i]
		if resolve := aliases[def]; resolve != nil {
			resolve()
		}
		switch {
		case written.Fields != nil:
			readers[i].declareRecord(written, def)
		case def.Alias == nil:
			for _, c := range written.Cons {
				con := readers[i].constructor(c, def)
				def.Cons, conNames = append(def.Cons, con), append(conNames, c.Name)
				in.addConstructor(con, c.Name.Span, item)
			}
		}
		item.Summary = append(item.Summary, def.Declaration())
	}
	distinct("constructor", conNames)
}

// isAlias tells `type Age = Int` from `type Token = Token`.
func (in *inferencer) isAlias(def *ast.TypeDef) bool {
	if def.Alias == nil || def.Cons == nil {
		return def.Alias != nil
	}
	head := def.Cons[0].Name.Text
	return head != def.Name.Text && in.has(typed.TypeSpace, def.Cons[0].Name)
}

func (r *reader) constructor(written *ast.ConDef, def *types.Def) *types.Constructor {
	con := &types.Constructor{Name: written.Name.Text, Def: def, Args: r.readAll(written.Args), Tupled: written.Tupled}
	if con.Tupled {
		con.Args = []types.Type{types.Tuple.Of(con.Args...)}
	}
	return con
}

func (r *reader) declareRecord(written *ast.TypeDef, def *types.Def) {
	con := &types.Constructor{Name: def.Name, Def: def}
	var names []ast.Name
	for _, field := range written.Fields {
		con.Fields, con.Args = append(con.Fields, field.Name.Text), append(con.Args, r.read(field.Type))
		r.add(typed.Member{Span: field.Name.Span, Space: typed.FieldSpace, Name: field.Name.Text, Record: con})
		names = append(names, field.Name)
	}
	distinct("field", names)
	def.Cons = []*types.Constructor{con}
}

// declareOperation gives op : forall α. A => B the type A -> <op> B.
func (in *inferencer) declareOperation(decl *ast.EffectDecl, item *typed.Declare) {
	if decl.Name.Text == "return" {
		panic(refuse(decl.Name.Span, "an operation cannot be called `return`: that starts a handler's return clause"))
	}
	r := in.declaration(decl.Vars)
	op := &types.Label{Name: decl.Name.Text, Vars: r.variables(decl.Vars), Param: r.read(decl.Param), Result: r.read(decl.Result)}
	if !in.NoSignatureRestriction {
		r.restrictSignature(decl)
	}
	arrow := &types.Arrow{Param: op.Param, Result: op.Result, Row: &types.Row{Label: op, Rest: closedTail()}, Mode: types.ByValue}
	scheme := types.Scheme{Vars: op.Vars, Type: arrow, Closed: []bool{true}}
	in.addValue(&typed.Binding{Span: decl.Name.Span, Name: op.Name, Scheme: scheme, Op: op, Item: item})
	item.Summary = []string{op.Declaration()}
}

// declareExternal names a MIL primitive. All its arrows count as its own; the
// MIL checker verifies, at each use, that the type is the primitive's.
func (in *inferencer) declareExternal(decl *ast.External, item *typed.Declare) {
	b := &typed.Binding{Span: decl.Name.Span, Name: decl.Name.Text, Primitive: decl.Primitive, Item: item}
	b.Scheme.Type = in.annotated(decl.Type)
	in.level = 0
	in.quantify([]*typed.Def{{Bindings: []*typed.Binding{b}}})
	in.addValue(b)
	in.env.library.primitives[b.Primitive] = b
}

// addConstructor puts a constructor in scope.
func (in *inferencer) addConstructor(con *types.Constructor, at source.Span, item typed.Item) {
	in.addValue(&typed.Binding{Span: at, Name: con.Name, Scheme: constructorScheme(con), Con: con, Item: item})
}

// constructorScheme makes a constructor a pure function of its arguments.
func constructorScheme(con *types.Constructor) types.Scheme {
	scheme := types.Scheme{Vars: con.Def.Params, Type: con.Def.Self()}
	for _, arg := range slices.Backward(con.Args) {
		scheme.Type = &types.Arrow{Param: arg, Result: scheme.Type, Row: closedTail(), Mode: types.ByValue}
		scheme.Closed = append(scheme.Closed, true)
	}
	return scheme
}

// closedTail ends the row of a closed arrow. Every use replaces it.
func closedTail() *types.Var { return &types.Var{Level: 1, Kind: types.RowKind} }
