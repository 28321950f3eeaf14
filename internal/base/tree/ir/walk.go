package ir

// This file finds the parts of an expression.

// EachChild calls visit on the expressions directly inside e, in order.
func EachChild(e Expr, visit func(Expr)) {
	switch e := e.(type) {
	case *Lambda:
		if visit(e.Body); e.Wraps != nil {
			visit(e.Wraps)
		}
	case *App:
		visit(e.Fun)
		visit(e.Arg)
	case *TypeLambda:
		visit(e.Body)
	case *TypeApp:
		visit(e.Fun)
	case *Tuple:
		for _, elem := range e.Elems {
			visit(elem)
		}
	case *Return:
		visit(e.Value)
	case *Lift:
		visit(e.Comp)
	case *Bind:
		visit(e.First)
		visit(e.Rest)
	case *Let:
		visit(e.Value)
		visit(e.Body)
	case *LetRec:
		for _, value := range e.Values {
			visit(value)
		}
		visit(e.Body)
	case *Case:
		visit(e.Subject)
		for _, alt := range e.Alts {
			visit(alt.Body)
		}
	case *Handle:
		visit(e.Body)
		for _, clause := range e.AllClauses() {
			visit(clause.Body)
		}
	}
}

// Walk calls visit on e and on every expression inside it.
func Walk(e Expr, visit func(Expr)) {
	var walk func(Expr)
	walk = func(e Expr) {
		visit(e)
		EachChild(e, walk)
	}
	walk(e)
}

// EachBinder calls visit on the variables that e itself binds.
func EachBinder(e Expr, visit func(*Var)) {
	switch e := e.(type) {
	case *Lambda:
		visit(e.Param)
	case *Bind:
		visit(e.Var)
	case *Let:
		visit(e.Var)
	case *LetRec:
		for _, v := range e.Vars {
			visit(v)
		}
	case *Case:
		for _, alt := range e.Alts {
			for _, v := range alt.Vars {
				visit(v)
			}
		}
	case *Handle:
		for _, clause := range e.AllClauses() {
			visit(clause.Arg)
			if clause.Resume != nil {
				visit(clause.Resume)
			}
		}
	}
}
