package monadic

import (
	"poly/internal/base/tree/ir"
	"poly/runtime/internal/value"
)

// needBlock has parameters that are passed by need. Passing by name needs no
// block, since a suspended computation is a value already, and runs at each use.
//
// `memo m` returns a function that runs m the first time that it is called, and
// after that returns the same result. As in the paper, this adds no layer: the
// result is kept in the store. So whatever undoes writes makes it forget too.
func needBlock(in *Interpreter) Block {
	notYet := value.Bare(value.Tag(value.HiddenKind, 0))
	return Block{Operations: Operations{
		"memo": func(op Operation) Computation {
			return unit(partial("force", op.Args[0], in.Store.NewRef(notYet)))
		},
		"force": func(op Operation) Computation {
			suspended, ref := op.Args[0], op.Args[1]
			if result := *ref.Contents(); result != notYet {
				return unit(result)
			}
			return bind(in.computationOf(op.Node, suspended), Update{op.Node, ref})
		},
	}}
}

// Update waits for the result of a memoised computation, and stores it.
type Update struct {
	Force ir.Expr
	Ref   Value
}

func (f Update) Resume(_ *Interpreter, result Value) Computation {
	return bind(perform(f.Force, "write_ref", f.Ref, result), Sequence{f.Force, unit(result)})
}

func (f Update) Node() ir.Expr { return f.Force }
