package properties

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"poly/internal/base/tree/ir"
)

// This file has the naive evaluator's values, and its primitives on them.

// A value is a *big.Int, a float64, a rune, a string, a *cell, an array, a computation, or
// one of the types below.
type value any

type (
	unit     struct{}
	function func(value) value
	// data is a constructed value or, with no constructor, a tuple.
	data struct {
		con    *ir.Constructor
		fields []value
	}
	// A knot stands for a recursive value while that is being made.
	knot struct{ value value }
)

func settled(v value) value {
	k, ok := v.(*knot)
	if !ok {
		return v
	}
	if k.value == nil {
		panic(fault("a recursive value is used before it exists"))
	}
	return settled(k.value)
}

func apply(f, arg value) value { return settled(f).(function)(arg) }

func curried(arity int, args []value, f func([]value) value) value {
	if len(args) == arity {
		return f(args)
	}
	return function(func(arg value) value { return curried(arity, append(slices.Clip(args), arg), f) })
}

func literal(lit *ir.Lit) value {
	return map[*ir.Named]value{ir.Int: lit.Int, ir.Float: lit.Float, ir.Char: lit.Char, ir.String: lit.String, ir.Unit: unit{}}[lit.Type]
}

func truth(b bool) value {
	if b {
		return data{con: ir.True}
	}
	return data{con: ir.False}
}

func list(elems []value) value {
	if len(elems) == 0 {
		return data{con: ir.Nil}
	}
	return data{ir.Cons, []value{elems[0], list(elems[1:])}}
}

func elements(list value) (elems []value) {
	for d := settled(list).(data); d.con == ir.Cons; d = settled(d.fields[1]).(data) {
		elems = append(elems, d.fields[0])
	}
	return elems
}

func throw(con *ir.Constructor, fields ...value) computation { return send(raised{data{con, fields}}) }

var (
	integerOperations = map[string]func(z, x, y *big.Int) *big.Int{
		"add_int": (*big.Int).Add, "sub_int": (*big.Int).Sub, "mul_int": (*big.Int).Mul, "xor_int": (*big.Int).Xor,
		"quot_int": (*big.Int).Quo, "rem_int": (*big.Int).Rem, "divide": (*big.Int).Quo, "modulo": (*big.Int).Rem,
	}
	floatOperations = map[string]func(x, y float64) float64{
		"add_float":  func(x, y float64) float64 { return x + y },
		"sub_float":  func(x, y float64) float64 { return x - y },
		"mul_float":  func(x, y float64) float64 { return x * y },
		"quot_float": func(x, y float64) float64 { return x / y },
	}
	// relations gives the results of compare for which each one holds.
	relations = map[string][]int{
		"less": {-1}, "less_equal": {-1, 0}, "equal": {0}, "eq_int": {0}, "unequal": {-1, 1, unordered},
		"greater_equal": {0, 1}, "greater": {1},
	}
)

// calculate has the ordinary primitives that generated programs use.
func (e *evaluator) calculate(name string, args []value) value {
	if operation := integerOperations[name]; operation != nil {
		x, y := args[0].(*big.Int), args[1].(*big.Int)
		e.spend((x.BitLen() + y.BitLen()) / 64)
		if name != "divide" && name != "modulo" {
			return operation(new(big.Int), x, y)
		} else if y.Sign() == 0 {
			return throw(ir.DivisionByZero)
		}
		return ret(operation(new(big.Int), x, y))
	}
	if operation := floatOperations[name]; operation != nil {
		return operation(args[0].(float64), args[1].(float64))
	}
	if results := relations[name]; results != nil {
		return truth(slices.Contains(results, e.compare(args[0], args[1])))
	}
	switch name {
	case "neg_int":
		return new(big.Int).Neg(args[0].(*big.Int))
	case "neg_float":
		return -args[0].(float64)
	case "int_to_float":
		f, _ := args[0].(*big.Int).Float64()
		return f
	case "and_bool":
		return truth(args[0].(data).con == ir.True && args[1].(data).con == ir.True)
	case "or_bool":
		return truth(args[0].(data).con == ir.True || args[1].(data).con == ir.True)
	case "char_to_int":
		return big.NewInt(int64(args[0].(rune)))
	case "append_string":
		joined := args[0].(string) + args[1].(string)
		e.spend(len(joined) / 8)
		return joined
	case "string_length":
		return big.NewInt(int64(len([]rune(args[0].(string)))))
	case "string_at":
		chars, i := []rune(args[0].(string)), args[1].(*big.Int)
		if i.Sign() < 0 || i.Cmp(big.NewInt(int64(len(chars)))) >= 0 {
			return throw(ir.InvalidArgument, "index out of bounds")
		}
		return ret(chars[i.Int64()])
	}
	panic("the naive evaluator lacks the primitive " + name)
}

// unordered is the result of a comparison that meets a NaN.
const unordered = 2

func (e *evaluator) compare(a, b value) int {
	e.spend(1)
	switch a := settled(a).(type) {
	case unit:
		return 0
	case *big.Int:
		return a.Cmp(b.(*big.Int))
	case rune:
		return cmp.Compare(a, b.(rune))
	case string:
		return cmp.Compare(a, b.(string))
	case float64:
		if math.IsNaN(a) || math.IsNaN(b.(float64)) {
			return unordered
		}
		return cmp.Compare(a, b.(float64))
	case *cell:
		return e.compare(e.read(a), e.read(b.(*cell)))
	case array:
		if order := cmp.Compare(len(a), len(b.(array))); order != 0 {
			return order
		}
		return slices.CompareFunc(a, b.(array), func(x, y *cell) int { return e.compare(x, y) })
	case data:
		b := settled(b).(data)
		if a.con != b.con {
			return cmp.Compare(rank(a.con), rank(b.con))
		}
		return slices.CompareFunc(a.fields, b.fields, e.compare)
	}
	panic(fault("cannot compare functions"))
}

// rank puts the constructors without fields first, as OCaml does.
func rank(con *ir.Constructor) int {
	return slices.Index(con.Data.Cons, con) + min(len(con.Fields), 1)*len(con.Data.Cons)
}
