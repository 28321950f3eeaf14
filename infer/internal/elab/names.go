package elab

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"poly/infer/internal/env"
	"poly/infer/internal/hm"
	"poly/internal/base/text"
	"poly/internal/base/text/token"
	"poly/internal/base/tree/ast"
	"poly/internal/base/tree/rule"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file has the constructors and the fields that several types share. After
//
//	type token = Num of int | Eof
//	type expr  = Num of int | Neg of expr
//
// `Num 3` builds a token where a token is needed, and otherwise an expr, which is
// the newer. The type that is chosen need not even be in scope.

// finalHead is the Needs of a constructor that may be used as a function. It needs
// the head of what is left of t after all its arrows.
func finalHead(t types.Type) func() []*types.Var {
	return func() []*types.Var { return hm.Heads(types.FinalResult(t))() }
}

// A constructorChoice is the declarations that a constructor's name may mean.
type constructorChoice struct {
	name     ast.Name
	newest   *typed.Member   // nil if none is in scope
	meanings []*typed.Member // all that are in scope
	scope    *typed.Scope
}

// sharedConstructor returns the choice for a name, or nil if no type that the
// definition mentions could make it mean anything but the newest.
func (el *Elaborator) sharedConstructor(name ast.Name, newest *typed.Member) *constructorChoice {
	if newest != nil && (newest.Binding == nil || newest.Binding.Con == nil) {
		return nil
	}
	isOther := func(def *types.Def) bool {
		if newest == nil {
			return true
		}
		own := newest.Binding.Con.Def // in Poly, a type that has only been declared again does not count
		return def.Name != own.Name || def != own && name.Dialect().SharesConstructors
	}
	c := constructorChoice{name, newest, el.names.Meanings(typed.ConSpace, name), el.names.Scope()}
	if slices.ContainsFunc(c.meanings, func(m *typed.Member) bool { return isOther(m.Binding.Con.Def) }) ||
		slices.ContainsFunc(el.mentions.data, func(def *types.Def) bool { return isOther(def) && constructorOf(def, name) != nil }) ||
		el.mentions.unknown && !token.IsQualified(name.Text) && (newest == nil || newest.File != nil && !newest.InLibrary()) {
		return new(c)
	}
	return nil
}

func constructorOf(def *types.Def, name ast.Name) *types.Constructor {
	for _, con := range def.Visible() {
		if con.Name == name.Text && con.Fields == nil {
			return con
		}
	}
	return nil
}

// building returns the meaning that builds a type, or else the newest.
func (c *constructorChoice) building(t types.Type) *typed.Member {
	def := types.DefOf(t)
	for _, m := range c.meanings {
		if m.Binding.Con.Def == def {
			return m
		}
	}
	if con := constructorOf(def, c.name); con != nil {
		return &typed.Member{Span: con.At, Space: typed.ConSpace, Name: con.Name, Binding: typed.NewConstructor(con)}
	}
	return c.newest
}

// inScope runs f, which reports on a name, in the scope where the name was written.
// Only an error or an editor looks at that scope, so otherwise it saves the move.
func (el *Elaborator) inScope(scope *typed.Scope, isError bool, f func()) {
	if isError || el.names.IsHeard() {
		el.names.InScope(scope, f)
	} else {
		f()
	}
}

// Constructor is T-Var for a shared constructor. It returns nil for any other name.
func (el *Elaborator) Constructor(e *ast.Var) typed.Expr {
	if first, _ := utf8.DecodeRuneInString(e.Name); !unicode.IsUpper(first) && e.Name != "::" && e.Name != "[]" {
		return nil
	}
	choice := el.sharedConstructor(env.NameOf(e), el.names.Peek(typed.ValueSpace, env.NameOf(e)))
	if choice == nil {
		return nil
	}
	el.in.Applying(rule.Var)
	t := el.in.Fresh()
	use := &typed.Var{Node: hm.Node(e, t), Binding: typed.NewBinding(e.Span, e.Name, t)}
	use.Binding.Con = &types.Constructor{Name: e.Name, Def: &types.Def{}} // whichever it is, it makes values of values
	el.in.Wait(&hm.Waiting{Needs: finalHead(t), Holds: []types.Type{t}, Resume: func() {
		m := choice.building(types.FinalResult(t))
		el.settledIf(m != choice.newest && (choice.newest == nil || m.Binding != choice.newest.Binding), e)
		el.inScope(choice.scope, m == nil, func() {
			con, failure := el.names.Use(e, m)
			if failure != nil {
				panic(failure)
			}
			chosen := el.in.Instance(con, e)
			use.Binding, use.Args = con, chosen.Args
			el.in.Equate(chosen.Type, t, rule.Var, e)
		})
	}}, rule.Var, e)
	return use
}

// An Instance is a constructor or a record, over fresh variables.
type Instance struct {
	*types.Constructor
	Type   types.Type   // of the whole
	params []types.Type // the fresh variables
	// Indexes says which part each of the written ones is. `{y = 1; x = 2}` may have 1 and 0.
	Indexes []int
}

// Instantiate returns a constructor or a record over fresh variables.
func (el *Elaborator) Instantiate(con *types.Constructor) Instance {
	params := el.in.FreshFor(con.Def.Params)
	return Instance{Constructor: con, Type: con.Def.Of(params...), params: params}
}

// Part returns the type of one argument or field of an instance. Each is made when it
// is asked for, so that reading one field costs the same however many there are.
func (el *Elaborator) Part(of Instance, i int) types.Type {
	return el.in.Substitute(of.Def.Params, of.params, of.Args[i])
}

// A Data is a form that builds or takes apart a constructor or a record.
type Data struct {
	Rule  rule.Name
	At    ast.Node
	Parts []ast.Node // its written arguments or fields
	// Also, if set, is another type that tells which is meant: the r of `r.x`, or
	// of `{r with x = 1}`.
	Also types.Type
	// Chosen is the rest of the form's rule, and Effectful says that it may perform an effect.
	Effectful bool
	Chosen    func(Instance)
}

// choose returns the types of a form and of its written parts. If its name is not
// shared, those are the declaration's. Otherwise they are fresh variables, which
// are equated with the declaration's once a type has told which that is.
func (el *Elaborator) choose(d Data, shared bool, pick func(known types.Type) Instance) (whole types.Type, parts []types.Type) {
	parts = make([]types.Type, len(d.Parts))
	if !shared {
		chosen := pick(nil)
		d.Chosen(chosen)
		for i := range parts {
			parts[i] = el.Part(chosen, chosen.Indexes[i])
		}
		return chosen.Type, parts
	}
	for i := range parts {
		parts[i] = el.in.Fresh()
	}
	telling := []types.Type{d.Also}
	if d.Rule != rule.Field { // the type of `r.x` is that of its one part
		whole = el.in.Fresh()
		telling = slices.DeleteFunc([]types.Type{whole, d.Also}, func(t types.Type) bool { return t == nil })
	}
	el.in.Wait(&hm.Waiting{Needs: hm.Heads(telling...), Holds: slices.Concat(telling, parts), Effectful: d.Effectful, Resume: func() {
		known := max(0, slices.IndexFunc(telling, func(t types.Type) bool { return types.Unknown(t) == nil }))
		chosen := pick(telling[known])
		if whole != nil {
			el.in.Equate(chosen.Type, whole, d.Rule, d.At)
		}
		d.Chosen(chosen)
		for i, part := range parts {
			el.in.Equate(part, el.Part(chosen, chosen.Indexes[i]), d.Rule, d.Parts[i])
		}
	}}, d.Rule, d.At)
	return whole, parts
}

// ConstructorPattern returns the types of the pattern `C p₁ … pₙ` and of its
// arguments. It asks arguments what those are, given a constructor that may be nil,
// since `Node _` has as many as Node takes.
func (el *Elaborator) ConstructorPattern(p *ast.ConPat, arguments func(*types.Constructor) []ast.Pattern, chosen func(Instance)) (whole types.Type, written []ast.Pattern, parts []types.Type) {
	newest := el.names.Peek(typed.ConSpace, p.Con)
	choice := el.sharedConstructor(p.Con, newest)
	if newest != nil && !newest.Faulty() {
		written = arguments(newest.Binding.Con)
	} else {
		written = arguments(nil)
	}
	if choice != nil && !slices.ContainsFunc(written, isMoreThanWildcard) {
		written = nil // there is nothing to infer, so their number can wait too
	}
	d := Data{Rule: rule.Pat, At: p, Chosen: chosen}
	for _, arg := range written {
		d.Parts = append(d.Parts, arg)
	}
	whole, parts = el.choose(d, choice != nil, func(known types.Type) Instance {
		m, scope := newest, el.names.Scope()
		if choice != nil {
			m, scope = choice.building(known), choice.scope
			el.settledIf(m != newest, p)
		}
		el.inScope(scope, m == nil, func() { m = el.names.Found(typed.ConSpace, p.Con, m) })
		con := m.Binding.Con
		if given := len(arguments(con)); given != len(con.Args) || written != nil && len(written) != given {
			failure := hm.Errorf(p.Span, "`%s` takes %s, but this pattern gives it %d", con.Name, text.Count(len(con.Args), "argument"), max(given, len(written)))
			failure.Note("it is declared as `%s`", el.names.Blame.Printer(p).Constructor(con))
			panic(failure)
		}
		result := el.Instantiate(con)
		for i := range written {
			result.Indexes = append(result.Indexes, i)
		}
		return result
	})
	return whole, written, parts
}

func isMoreThanWildcard(p ast.Pattern) bool {
	_, isWildcard := p.(*ast.AnyPat)
	return !isWildcard
}

// Record returns the types of a form that names some fields, and of those fields.
// With exact, the form must give every field, which narrows down the default.
func (el *Elaborator) Record(d Data, names []ast.Name, exact bool) (whole types.Type, parts []types.Type) {
	fields := make([]string, len(names))
	lead := 0 // one qualified field, as in `{M.x = 1; y = 2}`, says where to find them all
	for i, name := range slices.Backward(names) {
		if fields[i] = name.Text; el.names.IsPath(typed.FieldSpace, name.Text) {
			if !el.names.Has(typed.FieldSpace, name) { // a known type cannot make up for a wrong path
				el.names.Resolve(typed.FieldSpace, name)
			}
			_, short := env.CutPath(name)
			fields[i], lead = short.Text, i
		}
	}
	newest, scope := el.names.Peek(typed.FieldSpace, names[lead]), el.names.Scope()
	fallback := el.fitting(names[lead], fields, exact)
	if fallback == nil && newest != nil || newest != nil && newest.Faulty() {
		fallback = newest.Record
	}
	shared := el.mentions.unknown || slices.ContainsFunc(el.mentions.data, func(def *types.Def) bool {
		return recordOf(def, fields[lead]) != nil && (fallback == nil || def != fallback.Def)
	})
	knownAtOnce := d.Also != nil && types.Unknown(d.Also) == nil
	return el.choose(d, shared, func(known types.Type) (result Instance) {
		con := cmp.Or(recordOf(types.DefOf(known), fields[lead]), fallback)
		el.settledIf(con != fallback && !knownAtOnce, d.At)
		isError := con == nil || slices.ContainsFunc(fields, func(field string) bool { return con.FieldIndex(field) < 0 })
		el.inScope(scope, isError, func() {
			if con == nil {
				con = el.names.Found(typed.FieldSpace, names[lead], newest).Record
			}
			indexes := el.indexesOf(con, names, fields, lead)
			result = el.Instantiate(con)
			result.Indexes = indexes
		})
		return result
	})
}

// recordOf returns the fields of a type if it is a record with some field, or else nil.
func recordOf(def *types.Def, field string) *types.Constructor {
	if cons := def.Visible(); len(cons) == 1 && cons[0].FieldIndex(field) >= 0 {
		return cons[0]
	}
	return nil
}

// fitting returns the newest record in scope that has some fields, or nil.
func (el *Elaborator) fitting(lead ast.Name, fields []string, exact bool) *types.Constructor {
	for _, m := range el.names.Meanings(typed.FieldSpace, lead) {
		lacks := func(field string) bool { return m.Record.FieldIndex(field) < 0 }
		if (!exact || len(fields) == len(m.Record.Fields)) && !slices.ContainsFunc(fields, lacks) {
			return m.Record
		}
	}
	return nil
}

// indexesOf finds some fields in a record, which was chosen for the one at index lead.
func (el *Elaborator) indexesOf(con *types.Constructor, names []ast.Name, fields []string, lead int) (indexes []int) {
	given := map[int]bool{}
	for n, name := range names {
		i := con.FieldIndex(fields[n])
		if i < 0 {
			panic(el.strayField(con, name, names[lead]))
		}
		if given[i] {
			panic(hm.Errorf(name.Span, "the field `%s` is given twice", name.Text))
		}
		given[i], indexes = true, append(indexes, i)
		if el.names.IsHeard() {
			el.names.Used(typed.FieldSpace, name, &typed.Member{Span: con.FieldAt(i), Space: typed.FieldSpace, Name: con.Fields[i], Record: con})
		}
	}
	return indexes
}

// strayField returns the error for a field that the chosen record does not have.
func (el *Elaborator) strayField(con *types.Constructor, name, lead ast.Name) hm.Failure {
	var own *types.Constructor
	failure := hm.Catch(func() { own = el.names.Resolve(typed.FieldSpace, name).Record })
	if failure == nil {
		return hm.Error{Diagnostic: el.names.Blame.MixedFields(name, lead, own, con)}
	}
	if unknown, ok := failure.(hm.Error); ok {
		el.names.Blame.ListFields(unknown.Diagnostic, con)
	}
	return failure
}

// MayBeMutable reports whether a record that has some field may have a mutable one.
// It answers before that record has been chosen.
func (el *Elaborator) MayBeMutable(field ast.Name) bool {
	_, short := token.CutPath(field.Text)
	return el.mentions.unknown || slices.ContainsFunc(el.mentions.data, func(def *types.Def) bool {
		con := recordOf(def, short)
		return con != nil && con.Mutable != nil
	})
}

// IsMutableField reports whether a field may be mutable, in whichever record is chosen.
func (el *Elaborator) IsMutableField(field ast.Name) bool {
	_, short := token.CutPath(field.Text)
	hasIt := func(con *types.Constructor) bool {
		return con != nil && con.Mutable != nil && con.IsMutable(con.FieldIndex(short))
	}
	if el.mentions.unknown {
		meanings := el.names.Meanings(typed.FieldSpace, field)
		return meanings == nil || slices.ContainsFunc(meanings, func(m *typed.Member) bool { return hasIt(m.Record) })
	}
	return slices.ContainsFunc(el.mentions.data, func(def *types.Def) bool { return hasIt(recordOf(def, short)) })
}
