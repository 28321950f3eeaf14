package ast

// This file finds the parts of a node.

// Children returns the expressions directly inside e, from left to right.
func Children(e Expr) []Expr {
	switch e := e.(type) {
	case *Lambda:
		return present(e.Default, e.Body)
	case *Array:
		return e.Elems
	case *Assign:
		return []Expr{e.Target, e.Value}
	case *For:
		return []Expr{e.From, e.To, e.Body}
	case *While:
		return []Expr{e.Cond, e.Body}
	case *LetItem:
		return append(Within(e.Item), e.Body)
	case *LocalTypes:
		return []Expr{e.Body}
	case *Coerce:
		return []Expr{e.Expr}
	case *App:
		return []Expr{e.Fun, e.Arg}
	case *Binary:
		return []Expr{e.Left, e.Op, e.Right}
	case *Let:
		return append(e.Group.Values(), e.Body)
	case *If:
		return present(e.Cond, e.Then, e.Else)
	case *Seq:
		return []Expr{e.First, e.Then}
	case *Tuple:
		return e.Elems
	case *List:
		return e.Elems
	case *Record:
		all := present(e.Base)
		for _, f := range e.Fields {
			all = append(all, f.Value)
		}
		return all
	case *Field:
		return []Expr{e.Record}
	case *Annot:
		return []Expr{e.Expr}
	case *Assert:
		return []Expr{e.Cond}
	case *Match:
		return withCases(present(e.Subject), e.Cases)
	case *Function:
		return withCases(nil, e.Cases)
	case *Try:
		return withCases(present(e.Body), e.Cases)
	case *Handle:
		all := present(e.Body)
		if e.Return != nil {
			all = append(all, e.Return.Body)
		}
		for _, c := range e.Clauses {
			all = append(all, c.Body)
		}
		return all
	}
	return nil
}

// Values returns the right sides of a group.
func (g *Group) Values() []Expr {
	values := make([]Expr, len(g.Bindings))
	for i, b := range g.Bindings {
		values[i] = b.Value
	}
	return values
}

func present(exprs ...Expr) []Expr {
	var all []Expr
	for _, e := range exprs {
		if e != nil {
			all = append(all, e)
		}
	}
	return all
}

func withCases(all []Expr, cases []*Case) []Expr {
	for _, c := range cases {
		all = append(all, present(c.Guard, c.Body)...)
	}
	return all
}

// Expressions returns the expressions directly inside an item.
func Expressions(item Item) []Expr {
	switch item := item.(type) {
	case *Eval:
		return []Expr{item.Expr}
	case *LetDecl:
		return item.Group.Values()
	}
	return nil
}

// Within returns the outermost expressions inside an item, looking into its
// structures too.
func Within(item Item) []Expr {
	switch item := item.(type) {
	case *ModuleDecl:
		return withinModule(item.Module)
	case *Open:
		return withinModule(item.Module)
	case *Include:
		return withinModule(item.Module)
	}
	return Expressions(item)
}

func withinModule(m ModuleExpr) (all []Expr) {
	switch m := m.(type) {
	case *Structure:
		for _, item := range m.Items {
			all = append(all, Within(item)...)
		}
	case *Functor:
		return withinModule(m.Body)
	case *ModuleApp:
		return append(withinModule(m.Functor), withinModule(m.Arg)...)
	case *Sealed:
		return withinModule(m.Module)
	}
	return all
}

// Subpatterns returns the patterns directly inside p.
func Subpatterns(p Pattern) []Pattern {
	switch p := p.(type) {
	case *ConPat:
		return p.Args
	case *TuplePat:
		return p.Elems
	case *ListPat:
		return p.Elems
	case *ArrayPat:
		return p.Elems
	case *LazyPat:
		return []Pattern{p.Pattern}
	case *OpenPat:
		return []Pattern{p.Pattern}
	case *OrPat:
		return p.Choices
	case *AsPat:
		return []Pattern{p.Pattern}
	case *AnnotPat:
		return []Pattern{p.Pattern}
	case *RecordPat:
		all := make([]Pattern, len(p.Fields))
		for i, f := range p.Fields {
			all[i] = f.Pattern
		}
		return all
	}
	return nil
}

// TypeParts returns the types directly inside t.
func TypeParts(t Type) []Type {
	switch t := t.(type) {
	case *TypeApp:
		return t.Parts
	case *TupleType:
		return t.Elems
	case *SumType:
		return []Type{t.Left, t.Right}
	case *ArrowType:
		return []Type{t.Param, t.Result}
	case *ForallType:
		return []Type{t.Body}
	}
	return nil
}
