package lower

import (
	"slices"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
	"poly/internal/base/tree/typed"
	"poly/internal/base/tree/types"
)

// This file lowers the exceptions and operations that are declared inside an
// expression. Each evaluation of such a declaration must make a different one, but
// MIL's are fixed. So it makes a new number, called a stamp, which each use carries
// and each pattern or handler checks.

// newStamp adds the statement that makes a stamp, and returns its variable.
func (l *lowering) newStamp(at source.Span) *ir.Var {
	stamp := &ir.Var{Name: "stamp", Type: ir.Int}
	l.letBind(stamp, pure(ir.Apply(at, primitive(at, "new_stamp"), unit(at))))
	return stamp
}

// A localException is what one evaluation of `let exception E` has made.
type localException struct {
	stamp *ir.Var
	// If E's arguments mention a type variable, they pass through a cell, which holds
	// a list of at most one tuple of them. Otherwise these are nil.
	cell      *ir.Var
	arguments *ir.TupleType
}

// delivery is the type of a function that writes an exception's arguments to its cell.
var delivery = &ir.Fun{Param: ir.Unit, Result: &ir.Comp{Monad: stateful, Result: ir.Unit}}

// newException lowers `let exception E`. The stamp is the first field of E's values.
//
// In `let exception Found of a`, the a cannot be the type of a field, since MIL
// declares its exceptions outside every type abstraction. So the declaration makes a
// cell for an a, and `Found x` holds a function that writes x there. A pattern calls
// that function and reads the cell. No cast is needed, so the MIL checker can verify it.
func (l *lowering) newException(e *typed.NewException) term {
	con, local := l.constructor(e.Con), &localException{stamp: l.newStamp(e.Span)}
	if !con.Shown.Local {
		if e.Con.MentionsVariable() {
			con.Shown.Tupled, con.Fields = false, []ir.Type{delivery}
		}
		con.Shown.Local, con.Fields = true, append([]ir.Type{ir.Int}, con.Fields...)
	}
	if e.Con.MentionsVariable() {
		arguments := types.Tuple.Of(e.Con.Args...)
		if e.Con.Tupled {
			arguments = e.Con.Args[0].(*types.Con)
		}
		local.arguments = l.typ(arguments).(*ir.TupleType)
		content := ir.List.Of(local.arguments)
		local.cell = &ir.Var{Name: "cell", Type: ir.Cell.Of(content)}
		l.letBind(local.cell, l.allocate(e.Span, list(e.Span, local.arguments, nil), content))
	}
	l.exceptions[con] = local
	return pure(unit(e.Span))
}

// localConstructor returns a local exception as a function of its arguments.
func (l *lowering) localConstructor(at source.Span, con *ir.Constructor) ir.Expr {
	local := l.exceptions[con]
	stamped := ir.Apply(at, &ir.Con{Span: at, Constructor: con}, ref(at, local.stamp))
	if local.cell == nil {
		return stamped
	}
	params, arguments := tuplePattern(at, local.arguments).Vars, &ir.Tuple{Span: at}
	for _, param := range params {
		arguments.Elems = append(arguments.Elems, ref(at, param))
	}
	write := ir.Apply(at, primitive(at, "write_ref", contentType(local.cell.Type)), ref(at, local.cell), list(at, local.arguments, []ir.Expr{arguments}))
	function := ir.Apply(at, stamped, &ir.Lambda{Span: at, Param: &ir.Var{Name: "u", Type: ir.Unit}, Body: write})
	for _, param := range slices.Backward(params) {
		function = &ir.Lambda{Span: at, Param: param, Body: function}
	}
	return function
}

// hasCell reports whether the arguments of a constructor pass through a cell.
func (l *lowering) hasCell(con *ir.Constructor) bool {
	return l.exceptions[con] != nil && l.exceptions[con].cell != nil
}

// receive returns the arguments of such an exception, once an alternative has matched it.
func (l *lowering) receive(alt *ir.Alt) []*ir.Var {
	at, local := alt.Span, l.exceptions[alt.Con]
	content := contentType(local.cell.Type)
	l.letBind(&ir.Var{Name: "u", Type: ir.Unit}, l.callEffectful(stateful, ref(at, alt.Vars[1]), unit(at)))
	written := l.letBind(&ir.Var{Name: "written", Type: content}, l.read(ref(at, local.cell), content))
	first := &ir.Alt{Span: at, Form: ir.ConForm, Con: ir.Cons, Vars: []*ir.Var{{Name: "arguments", Type: local.arguments}, {Name: "rest", Type: content}}}
	l.emit(&ir.Case{Span: at, Subject: written, Alts: []*ir.Alt{first}})
	return l.split(ref(at, first.Vars[0]), local.arguments)
}

// checkStamps returns the value that some patterns should test in place of value.
// A pattern for a local exception must fit only if the stamps agree too. So an
// exception with the right constructor and the wrong stamp is replaced by one that
// no pattern names. Any other value stays as it is.
func (l *lowering) checkStamps(value ir.Expr, patterns []*typed.Pattern) ir.Expr {
	at := value.Where()
	c := &ir.Case{Span: at, Subject: value}
	for _, p := range patterns {
		if p.Form != typed.ConForm || p.Con.Def != types.Exn.Def || !l.constructor(p.Con).Shown.Local {
			continue
		}
		alt := &ir.Alt{Span: at, Form: ir.ConForm, Con: l.constructor(p.Con)}
		for _, field := range alt.Con.Fields {
			alt.Vars = append(alt.Vars, &ir.Var{Name: "v", Type: field})
		}
		same := ir.Apply(at, primitive(at, "eq_int"), ref(at, alt.Vars[0]), ref(at, l.exceptions[alt.Con].stamp))
		alt.Body = l.ifThenElse(same, pure(value), pure(&ir.Con{Span: at, Constructor: l.stale})).expr
		c.Alts = append(c.Alts, alt)
	}
	if c.Alts == nil {
		return value
	}
	c.Alts = append(c.Alts, &ir.Alt{Span: at, Body: value})
	return c
}

// localOperation lowers a use of a local operation, whose argument in MIL is a pair of
// the stamp and the real argument.
func (l *lowering) localOperation(e *typed.Var) ir.Expr {
	at, b := e.Span, e.Binding
	op := ir.Instantiate(&ir.Op{Span: at, Effect: l.operation(b.Op)}, l.arguments(b.Scheme.Vars, e.Args)...)
	x := &ir.Var{Name: "x", Type: l.typ(types.Resolve(e.Type).(*types.Arrow).Param)}
	return &ir.Lambda{Span: at, Param: x, Body: ir.Apply(at, op, &ir.Tuple{Span: at, Elems: []ir.Expr{ref(at, l.operationStamps[b.Op]), ref(at, x)}})}
}

// checkOperationStamp makes a clause answer only its own evaluation's operation. It
// performs any other again, for a handler further out, and resumes with the answer:
//
//	op stamped k => case stamped of {stamp, x} =>
//	    if stamp is ours then the clause's body else let answer <- op stamped in k answer
func (l *lowering) checkOperationStamp(clause *ir.Clause, label *types.Label) {
	at, stamp, x := clause.Span, &ir.Var{Name: "stamp", Type: ir.Int}, clause.Arg
	clause.Arg = &ir.Var{Name: "stamped", Type: &ir.TupleType{Elems: []ir.Type{ir.Int, x.Type}}}
	var op ir.Expr = &ir.Op{Span: at, Effect: clause.Op}
	for _, param := range clause.TypeParams {
		op = ir.Instantiate(op, param)
	}
	forward := l.block(func() term {
		performed := l.callEffectful(ir.Pure.With(ir.Layer{Effect: clause.Op}), op, ref(at, clause.Arg))
		answer := l.letBind(&ir.Var{Name: "answer", Type: clause.Resume.Type.(*ir.Fun).Param}, performed)
		return term{ir.Apply(at, ref(at, clause.Resume), answer), true}
	})
	same := ir.Apply(at, primitive(at, "eq_int"), ref(at, stamp), ref(at, l.operationStamps[label]))
	parts := &ir.Alt{Span: at, Form: ir.TupleForm, Vars: []*ir.Var{stamp, x}, Body: l.ifThenElse(same, term{clause.Body, true}, forward).expr}
	clause.Body = &ir.Case{Span: at, Subject: ref(at, clause.Arg), Alts: []*ir.Alt{parts}}
}
