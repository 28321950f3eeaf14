package properties

import (
	"fmt"
	"math/big"

	"poly/internal/base/tree/ir"
)

// This file has the naive evaluator's store, and its primitives with effects.

// An array is a cell for each element.
type array []*cell

// A cell is a place in the store. Until it is written it holds its first value.
type cell struct{ initial value }

// A write is a store: the latest write, and the store before it.
type write struct {
	cell    *cell
	value   value
	earlier *write
}

func (e *evaluator) read(c *cell) value {
	for w := e.store; w != nil; w = w.earlier {
		if w.cell == c {
			return w.value
		}
	}
	return c.initial
}

// action returns the computation that calls f each time it runs.
func action(f func() value) computation { return func() step { return step{result: f()} } }

func (e *evaluator) write(c *cell, v value) computation {
	return action(func() value {
		e.store = &write{c, v, e.store}
		return unit{}
	})
}

// call returns the computation that applies a function and runs the result.
func call(f, arg value) computation { return func() step { return apply(f, arg).(computation)() } }

// primitive applies one that deals in computations, or else an ordinary one.
func (e *evaluator) primitive(name string, typeArg ir.Type, args []value) value {
	switch name {
	case "keep_promise":
		args[0].(*knot).value = args[1]
		return unit{}
	case "run":
		return runPure(args[0].(computation))
	case "fix":
		self := &knot{}
		return bind(call(args[0], self), func(v value) computation {
			self.value = settled(v)
			return ret(self.value)
		})
	case "new_stamp":
		e.stamps++
		return big.NewInt(e.stamps)
	case "new_promise":
		return &knot{}
	case "memo":
		return e.memo(args[0].(computation))
	case "new_ref":
		return action(func() value { return &cell{args[0]} })
	case "read_ref":
		return action(func() value { return e.read(args[0].(*cell)) })
	case "write_ref":
		return e.write(args[0].(*cell), args[1])
	case "empty_array":
		return array{}
	case "array_length":
		return big.NewInt(int64(len(args[0].(array))))
	case "list_to_array":
		return action(func() value {
			var a array
			for _, elem := range elements(args[0]) {
				a = append(a, &cell{elem})
			}
			return a
		})
	case "peek_array", "read_array", "write_array":
		return e.element(args[0].(array), args[1].(*big.Int), args[2:])
	case "show_value", "show_briefly":
		return e.show(args[0], typeArg)
	case "throw_error", "rethrow":
		return send(raised{args[0]})
	case "try":
		return e.catch(args[0].(computation), func(exception value) computation { return call(args[1], exception) })
	case "callcc":
		return e.callcc(func(escape func(computation) computation) computation {
			return call(args[0], function(func(v value) value { return escape(ret(v)) }))
		})
	case "choose":
		return e.choose(elements(args[0]))
	case "solutions":
		all := e.explore(search{id: &searchID{keepSuccess}}, call(args[0], unit{}))
		return bind(all, func(found value) computation { return ret(list(found.([]value))) })
	case "put_string":
		return e.put(func() string { return args[0].(string) })
	case "put_value":
		return e.put(func() string {
			if s, ok := args[0].(string); ok && !isAbstract(typeArg) {
				return s + "\n"
			}
			return e.show(args[0], typeArg) + "\n"
		})
	}
	return e.calculate(name, args)
}

// element reads an element, or writes it if there is a value.
func (e *evaluator) element(a array, i *big.Int, written []value) computation {
	switch {
	case i.Sign() < 0 || i.Cmp(big.NewInt(int64(len(a)))) >= 0:
		return throw(ir.InvalidArgument, "index out of bounds")
	case len(written) > 0:
		return e.write(a[i.Int64()], written[0])
	}
	return action(func() value { return e.read(a[i.Int64()]) })
}

// runPure runs a computation with no effects. A try inside it may still save the
// search around it, which it cannot have changed.
func runPure(m computation) value {
	switch s := m(); s.request.(type) {
	case nil:
		return s.result
	case searchWanted, searchReset:
		return runPure(s.resume(search{}))
	default:
		panic(fmt.Sprintf("a pure computation made the request %T", s.request))
	}
}

func (e *evaluator) memo(m computation) function {
	remembered := &cell{}
	return func(value) value {
		if v := e.read(remembered); v != nil {
			return ret(v)
		}
		return bind(m, func(v value) computation { return then(e.write(remembered, v), ret(v)) })
	}
}

func keepSuccess(found []value, outcome value) []value {
	if _, failed := outcome.(failedBranch); failed {
		return found
	}
	return append(found, outcome)
}

func (e *evaluator) put(text func() string) computation {
	return action(func() value {
		e.out.WriteString(text())
		return unit{}
	})
}
