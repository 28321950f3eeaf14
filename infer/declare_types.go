package infer

import (
	"cmp"
	"slices"

	"poly/internal/base/text"
	"poly/internal/base/text/diag"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file checks the declarations of types.

// declaration returns a reader for a declaration with the given variables.
func (in *inferencer) declaration(params []ast.Name) *reader {
	distinct("type variable", params)
	r := &reader{inferencer: in, declared: map[string]*types.Var{}}
	for _, param := range params {
		if param.Text != "_" {
			r.declared[param.Text] = &types.Var{Level: 1}
		}
	}
	return r
}

func (r *reader) variables(params []ast.Name) []*types.Var {
	vars := make([]*types.Var, len(params))
	for i, param := range params {
		vars[i] = cmp.Or(r.declared[param.Text], &types.Var{Level: 1})
	}
	return vars
}

func distinct(noun string, names []ast.Name) {
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name.Text] && name.Text != "_" {
			panic(refuse(name.Span, "the %s `%s` is declared twice", noun, name.Text))
		}
		seen[name.Text] = true
	}
}

// addType puts a type in scope, with its constructors or its fields.
func (in *inferencer) addType(name ast.Name, def *types.Def, item typed.Item) {
	in.bindMember(typed.Member{Span: name.Span, Space: typed.TypeSpace, Name: name.Text, Def: def})
	for _, con := range def.Cons {
		for i, field := range con.Fields {
			in.bindMember(typed.Member{Span: con.FieldAt(i), Space: typed.FieldSpace, Name: field, Record: con})
		}
		if con.Fields == nil {
			b := constructorBinding(con)
			b.Item = item
			in.bindValue(b)
		}
	}
}

// readTypes returns the types of a declaration. It names them all first, since
// they may be recursive. In a signature, refined gives the aliases that `with`
// makes of one.
func (in *inferencer) readTypes(decl *ast.TypeDecl, refined func(name string) []*types.Def) []*types.Def {
	defer in.env.moveTo(in.env.top)
	defs, readers := make([]*types.Def, len(decl.Defs)), make([]*reader, len(decl.Defs))
	aliases, rows := map[*types.Def]func(){}, hiddenRows(decl)
	var typeNames, conNames []ast.Name
	for i, written := range decl.Defs {
		r := in.declaration(written.Params)
		def := &types.Def{Name: in.qualified(written.Name.Text), Params: r.variables(written.Params), Private: written.Private}
		def.Remembered = decl.Dialect().KeepsAliases || decl.InLibrary() && in.path != "" && isAbbreviation(written)
		def.IsFormat = decl.InLibrary() && def.Name == "Format6"
		defs[i], readers[i], r.unresolved, r.rows = def, r, aliases, rows
		if resolve := r.aliasOf(written, def, refined); resolve != nil {
			aliases[def] = func() {
				aliases[def] = nil
				resolve()
				delete(aliases, def)
			}
		} else {
			in.capture(def)
			def.Params, rows.defs = append(def.Params, rows.vars...), append(rows.defs, def)
		}
		typeNames = append(typeNames, written.Name)
	}
	distinct("type", typeNames)
	for i, def := range defs {
		if !decl.Nonrec && !decl.Defs[i].Substitutes {
			in.add(typed.Member{Span: typeNames[i].Span, Space: typed.TypeSpace, Name: typeNames[i].Text, Def: def})
		}
	}
	for i, def := range defs {
		if resolve := aliases[def]; resolve != nil {
			resolve()
		}
		readers[i].body(decl.Defs[i], def)
		for _, con := range def.Cons {
			if con.Fields == nil {
				conNames = append(conNames, ast.Name{Span: con.At, Text: con.Name})
			}
		}
		if decl.Dialect().SharesConstructors { // there, types that are declared together may share a constructor's name
			distinct("constructor", conNames)
			conNames = nil
		}
	}
	distinct("constructor", conNames)
	for _, def := range defs { // outside the declaration, an alias has no rows to keep
		if def.Alias != nil {
			def.Alias = in.substitute(rows.vars, slices.Repeat([]types.Type{types.Any}, len(rows.vars)), def.Alias)
		}
	}
	return defs
}

// aliasOf returns the function that reads what a type is another name for, or
// nil if it is a new type.
func (r *reader) aliasOf(written *ast.TypeDef, def *types.Def, refined func(string) []*types.Def) func() {
	var with []*types.Def
	if refined != nil {
		with = refined(written.Name.Text)
	}
	other := written.Equals
	if r.isAlias(written) && (!written.Private || with != nil) {
		other = written.Alias
	}
	if other == nil && with == nil {
		return nil
	}
	return func() {
		if other != nil {
			def.Alias = r.read(other)
		}
		for _, alias := range with {
			if alias.Arity() != def.Arity() {
				panic(refuse(written.Name.Span, "`%s` takes %s here, but the `with` gives it %d", written.Name.Text, text.Count(def.Arity(), "argument"), alias.Arity()))
			}
			t := r.expanded(alias, def.Self().Args)
			if def.Alias != nil && !r.same(def.Alias, t) {
				panic(refuse(written.Name.Span, "the signature already says what `%s` is, and the `with` says otherwise", written.Name.Text))
			}
			def.Alias, def.Private = t, false
		}
	}
}

// isAbbreviation tells the library's Seq.t and Set.elt from its List.t and
// Int.t, which its functions' types do not mention.
func isAbbreviation(written *ast.TypeDef) bool {
	_, isArrow := written.Alias.(*ast.ArrowType)
	return isArrow || written.Name.Text != "t"
}

// isAlias tells `type Age = Int` from `type Token = Token`.
func (in *inferencer) isAlias(def *ast.TypeDef) bool {
	if def.Alias == nil || def.Cons == nil {
		return def.Alias != nil
	}
	head := def.Cons[0].Name
	m := in.peek(typed.TypeSpace, head)
	if m == nil || head.Text == def.Name.Text {
		return false
	}
	return def.Name.InLibrary() || !isOnlyOCamls(m) || slices.ContainsFunc(def.Cons[0].Args, in.needsOCamlsTypes)
}

// needsOCamlsTypes tells `type t = Array (Array Int)`, which is an alias after all.
func (in *inferencer) needsOCamlsTypes(t ast.Type) bool {
	switch t := t.(type) {
	case *ast.TypeApp:
		return slices.ContainsFunc(t.Parts, in.needsOCamlsTypes)
	case *ast.TypeName:
		m := in.peek(typed.TypeSpace, ast.Name{Span: t.Span, Text: t.Name})
		return m != nil && (m.Def == types.Array || token.IsQualified(t.Name))
	}
	return false
}

// isOnlyOCamls picks out the types that Poly takes from OCaml's library. Their
// names stay free for constructors, so `type t = Array Int` declares one.
func isOnlyOCamls(m *typed.Member) bool {
	return m.Def == types.Array && m.File == nil || m.InLibrary() && m.Name != "Option" && m.Name != "Result"
}

// body reads the constructors or the fields of a type.
func (r *reader) body(written *ast.TypeDef, def *types.Def) {
	listed := def
	if def.Alias != nil { // they must be those of the type that it names
		listed = &types.Def{Name: def.Name, Params: def.Params, Private: def.Private}
	}
	switch {
	case written.Fields != nil:
		listed.Cons = []*types.Constructor{r.record(written.Fields, listed)}
	case written.Alias != nil && def.Alias != nil:
		if written.Name.InLibrary() && r.path == "" {
			nameInOCaml(def)
		} else if arrow, ok := def.Alias.(*types.Arrow); ok && written.Name.InLibrary() && types.Is(arrow.Param, types.Unit.Def) {
			dataOf(arrow.Result).Thunk = def
		}
		return
	case written.Alias != nil && def.Private && (written.Cons == nil || r.isAlias(written)):
		def.Manifest = r.read(written.Alias)
		def.Rep = def.Manifest
		return
	case written.Cons != nil:
		if written.Alias != nil {
			r.warnOfLookalike(written.Cons[0], written.Name)
		}
		cons := make([]*types.Constructor, len(written.Cons))
		for i, con := range written.Cons {
			cons[i] = r.constructor(con, listed)
		}
		listed.Cons = cons // only now, since an editor may show a type whose declaration failed
	}
	def.Abstract = def.Alias == nil && (listed.Cons == nil || written.Name.InLibrary() && allHidden(listed.Cons))
	if def.Alias != nil && listed.Cons != nil {
		if why := r.constructorDifference(listed, def.Alias); why != "" {
			refused := refuse(written.Name.Span, "`%s` is not declared as `%s` is", written.Name.Text, r.printer(written.Name).Type(def.Alias))
			refused.Note("%s", why)
			panic(refused)
		}
		def.Cons = constructorsOf(def.Alias)
	}
}

// warnOfLookalike covers `type t = Array Int`, which looks like an alias but
// declares a constructor.
func (r *reader) warnOfLookalike(con *ast.ConDef, declared ast.Name) {
	if len(con.Args) > 0 && con.Name.Text != declared.Text && r.has(typed.TypeSpace, con.Name) {
		r.warnings = append(r.warnings, diag.Warnf(con.Name.Span, "this declares a constructor called `%s`", con.Name.Text).
			Hint("for another name of that type, write it as OCaml does, as in `int array`; for the constructor, put `|` before it"))
	}
}

// nameInOCaml takes the library's `type 'a option = Option 'a` as saying what
// OCaml calls Option.
func nameInOCaml(alias *types.Def) {
	named := dataOf(alias.Alias)
	if named.OCamlName == "" && named.Name != "" && named.Name[0] == alias.Name[0]-'a'+'A' && named.Arity() == alias.Arity() {
		named.OCamlName = alias.Name
	}
}

func allHidden(cons []*types.Constructor) bool {
	shown := func(name string) bool { return !typed.IsHidden(name) }
	return len(cons) > 0 && !slices.ContainsFunc(cons, func(con *types.Constructor) bool {
		return con.Fields == nil && shown(con.Name) || slices.ContainsFunc(con.Fields, shown)
	})
}

func (r *reader) constructor(written *ast.ConDef, def *types.Def) *types.Constructor {
	con := &types.Constructor{Name: written.Name.Text, At: written.Name.Span, Def: def, Args: r.readAll(written.Args), Tupled: written.Tupled}
	if con.Name == "::" && con.Tupled { // it is used as an operator, like the one of lists
		con.Tupled = false
	} else if con.Tupled {
		con.Args = []types.Type{types.Tuple.Of(con.Args...)}
	}
	if written.Fields != nil { // the record is a type of its own, which has no name to write
		inline := &types.Def{Name: cmp.Or(def.OCamlName, def.Name) + "." + con.Name, Params: def.Params, Captured: def.Captured}
		inline.Cons = []*types.Constructor{r.record(written.Fields, inline)}
		for _, field := range written.Fields {
			r.refer(typed.FieldSpace, field.Name, &typed.Member{Span: field.Name.Span, Space: typed.FieldSpace, Name: field.Name.Text, Record: inline.Cons[0]}, nil)
		}
		inline.Cons[0].Inline, con.Args = true, []types.Type{inline.Self()}
	}
	return con
}

func (r *reader) record(fields []ast.FieldDef, def *types.Def) *types.Constructor {
	con := &types.Constructor{Name: def.Name, Def: def}
	var names []ast.Name
	for i, field := range fields {
		con.Fields, con.FieldsAt = append(con.Fields, field.Name.Text), append(con.FieldsAt, field.Name.Span)
		con.Args, names = append(con.Args, r.read(field.Type)), append(names, field.Name)
		if field.Mutable {
			if con.Mutable == nil {
				con.Mutable = make([]bool, len(fields))
			}
			con.Mutable[i] = true
		}
	}
	distinct("field", names)
	return con
}

// A rowSet is the rows that a declaration of the library names, which are
// hidden parameters of each of its types.
type rowSet struct {
	names []string
	vars  []*types.Var
	defs  []*types.Def
}

func hiddenRows(decl *ast.TypeDecl) *rowSet {
	rows := &rowSet{}
	if !decl.InLibrary() {
		return rows
	}
	for _, def := range decl.Defs {
		fields := def.Fields
		for _, con := range def.Cons {
			rows.gather(con.Args...)
			fields = slices.Concat(fields, con.Fields)
		}
		for _, field := range fields {
			rows.gather(field.Type)
		}
	}
	return rows
}

func (rows *rowSet) gather(written ...ast.Type) {
	for _, t := range written {
		switch t := t.(type) {
		case *ast.TypeApp:
			rows.gather(t.Parts...)
		case *ast.TupleType:
			rows.gather(t.Elems...)
		case *ast.ArrowType:
			rows.gather(t.Param)
			if name := tailOf(t.Effects); name != "" && !slices.Contains(rows.names, name) {
				rows.names, rows.vars = append(rows.names, name), append(rows.vars, &types.Var{Level: 1, Kind: types.RowKind})
			}
			rows.gather(t.Result)
		}
	}
}
