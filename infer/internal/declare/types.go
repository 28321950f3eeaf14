package declare

import (
	"cmp"
	"slices"

	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file checks the declarations of types.

// declaration returns a reader for a declaration with the given variables.
func (d *Declarer) declaration(params []ast.Name) *reader {
	distinct("type variable", params)
	r := &reader{Declarer: d, declared: map[string]*types.Var{}}
	for _, param := range params {
		if param.Text != "_" {
			r.declared[param.Text] = &types.Var{Level: 1, Name: nameOf(param.Text, param)}
		}
	}
	return r
}

func (r *reader) variables(params []ast.Name) []*types.Var {
	vars := make([]*types.Var, len(params))
	for i, param := range params {
		vars[i] = cmp.Or(r.declared[param.Text], &types.Var{Level: 1, Name: nameOf(param.Text, param)})
	}
	return vars
}

func distinct(noun string, names []ast.Name) {
	seen := map[string]bool{}
	for _, name := range names {
		if seen[name.Text] && name.Text != "_" {
			panic(hm.Errorf(name.Span, "the %s `%s` is declared twice", noun, name.Text))
		}
		seen[name.Text] = true
	}
}

// AddType puts a type in scope, with its constructors or its fields.
func (d *Declarer) AddType(name ast.Name, def *types.Def, item typed.Item) {
	d.names.Declare(typed.Member{Span: name.Span, Space: typed.TypeSpace, Name: name.Text, Def: def})
	for _, con := range def.Cons {
		for i, field := range con.Fields {
			d.names.Declare(typed.Member{Span: con.FieldAt(i), Space: typed.FieldSpace, Name: field, Record: con})
		}
		if con.Fields == nil {
			b := typed.NewConstructor(con)
			b.Item = item
			d.names.Bind(b)
		}
	}
}

// ReadTypes returns the types of a declaration. It names them all first, since
// they may be recursive. In a signature, refined gives the aliases that `with`
// makes of one.
func (d *Declarer) ReadTypes(decl *ast.TypeDecl, refined func(name string) []*types.Def) []*types.Def {
	defer d.names.MoveTo(d.names.Scope())
	defs, readers := make([]*types.Def, len(decl.Defs)), make([]*reader, len(decl.Defs))
	aliases, rows := map[*types.Def]func(){}, hiddenRows(decl)
	var typeNames, conNames []ast.Name
	for i, written := range decl.Defs {
		r := d.declaration(written.Params)
		def := &types.Def{Name: d.names.Structure.Qualified(written.Name.Text), Params: r.variables(written.Params), Private: written.Private}
		def.Remembered = decl.Dialect().KeepsAliases || decl.InLibrary() && d.names.Structure.Path != "" && isAbbreviation(written)
		def.At, def.Continues, def.Nonrec = written.Name.Span, i > 0, decl.Nonrec
		if !decl.InLibrary() { // which is older than the program, whenever it is read
			def.Number = d.names.NewIdentity().Number
		}
		def.IsFormat = decl.InLibrary() && def.Name == "Format6"
		defs[i], readers[i], r.unresolved, r.rows = def, r, aliases, rows
		if resolve := r.aliasOf(written, def, refined); resolve != nil {
			aliases[def] = func() {
				aliases[def] = nil
				resolve()
				delete(aliases, def)
			}
		} else {
			d.Capture(def)
			def.Params, rows.defs = append(def.Params, rows.vars...), append(rows.defs, def)
		}
		typeNames = append(typeNames, written.Name)
	}
	distinct("type", typeNames)
	for i, def := range defs {
		if !decl.Nonrec && !decl.Defs[i].Substitutes {
			d.names.Add(typed.Member{Span: typeNames[i].Span, Space: typed.TypeSpace, Name: typeNames[i].Text, Def: def})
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
		if decl.Dialect().SharesConstructors { // so each type is checked by itself
			distinct("constructor", conNames)
			conNames = nil
		}
	}
	distinct("constructor", conNames)
	for _, def := range defs { // an alias has no hidden parameters, so its rows become Any
		if def.Alias != nil {
			def.Alias = d.in.Substitute(rows.vars, slices.Repeat([]types.Type{types.Any}, len(rows.vars)), def.Alias)
		}
	}
	d.findVariance(decl, defs)
	return defs
}

// Alias returns a type with no name that stands for a written one, as the right
// side of `with type 'a t = 'a list` does.
func (d *Declarer) Alias(params []ast.Name, written ast.Type) *types.Def {
	r := d.declaration(params)
	return &types.Def{Params: r.variables(params), Alias: r.read(written)}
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
				panic(hm.Errorf(written.Name.Span, "`%s` takes %s here, but the `with` gives it %d", written.Name.Text, text.Count(def.Arity(), "argument"), alias.Arity()))
			}
			t := r.Expand(alias, def.Self().Args)
			if def.Alias != nil && !r.Same(def.Alias, t) {
				panic(hm.Errorf(written.Name.Span, "the signature already says what `%s` is, and the `with` says otherwise", written.Name.Text))
			}
			def.Alias, def.Private = t, false
		}
	}
}

// isAbbreviation reports whether an alias of the library keeps its name in printed
// types. Seq.t and Set.elt do, as in OCaml. List.t and Int.t do not, because the
// types of their modules' functions say `list` and `int`.
func isAbbreviation(written *ast.TypeDef) bool {
	_, isArrow := written.Alias.(*ast.ArrowType)
	return isArrow || written.Name.Text != "t"
}

// isAlias tells `type Age = Int`, which names a type that is in scope, from
// `type Token = Token`, which declares a constructor.
func (d *Declarer) isAlias(def *ast.TypeDef) bool {
	if def.Alias == nil || def.Cons == nil {
		return def.Alias != nil
	}
	head := def.Cons[0].Name
	m := d.names.Peek(typed.TypeSpace, head)
	if m == nil || head.Text == def.Name.Text {
		return false
	}
	return def.Name.InLibrary() || !isOnlyOCamls(m) || slices.ContainsFunc(def.Cons[0].Args, d.needsOCamlsTypes)
}

// needsOCamlsTypes tells `type t = Array (Array Int)`, which is an alias after all.
func (d *Declarer) needsOCamlsTypes(t ast.Type) bool {
	switch t := t.(type) {
	case *ast.TypeApp:
		return slices.ContainsFunc(t.Parts, d.needsOCamlsTypes)
	case *ast.TypeName:
		m := d.names.Peek(typed.TypeSpace, ast.Name{Span: t.Span, Text: t.Name})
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
		if written.Name.InLibrary() && r.names.Structure.Path == "" {
			nameInOCaml(def)
		} else if arrow, ok := def.Alias.(*types.Arrow); ok && written.Name.InLibrary() && types.Is(arrow.Param, types.Unit.Def) {
			types.DefOf(arrow.Result).Thunk = def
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
		if why := r.ConstructorDifference(listed, def.Alias); why != "" {
			p := r.names.Blame.Printer(written.Name)
			p.Distinguish(def.Self(), def.Alias)
			failure := hm.Errorf(written.Name.Span, "`%s` is not declared as `%s` is", written.Name.Text, p.Type(def.Alias))
			failure.Note("%s", why)
			panic(failure)
		}
		def.Cons = types.DefOf(def.Alias).Visible()
	}
}

// warnOfLookalike covers `type t = Array Int`, which looks like an alias but
// declares a constructor.
func (r *reader) warnOfLookalike(con *ast.ConDef, declared ast.Name) {
	if len(con.Args) > 0 && con.Name.Text != declared.Text && r.names.Has(typed.TypeSpace, con.Name) {
		r.names.Warn(con.Name.Span, "this declares a constructor called `%s`", con.Name.Text).
			Hint("for another name of that type, write it as OCaml does, as in `int array`; for the constructor, put `|` before it")
	}
}

// nameInOCaml takes the library's `type 'a option = Option 'a` as saying what
// OCaml calls Option.
func nameInOCaml(alias *types.Def) {
	named := types.DefOf(alias.Alias)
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
	con := &types.Constructor{Name: written.Name.Text, At: written.Name.Span, Def: def, Args: r.readAll(written.Args), Tupled: written.Tupled, Bracketed: written.Bracketed}
	if con.Name == "::" && con.Tupled { // it is used as an operator, like the one of lists
		con.Tupled = false
	} else if con.Tupled {
		con.Args = []types.Type{types.Tuple.Of(con.Args...)}
	}
	if written.Fields != nil { // the record is a type of its own, which has no name to write
		inline := &types.Def{Name: cmp.Or(def.OCamlName, def.Name) + "." + con.Name, Params: def.Params, Captured: def.Captured, Private: def.Private}
		inline.Cons = []*types.Constructor{r.record(written.Fields, inline)}
		for _, field := range written.Fields {
			r.names.Refer(typed.FieldSpace, field.Name, &typed.Member{Span: field.Name.Span, Space: typed.FieldSpace, Name: field.Name.Text, Record: inline.Cons[0]}, nil)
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

// A rowSet is the row variables that a declaration of the library names. They are
// hidden parameters of its types. So the type of a lazy value can remember the
// effects of forcing it, although users write only `'a Lazy.t`.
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
