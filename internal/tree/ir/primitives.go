package ir

import "strings"

// A Primitive is a built-in function.
type Primitive struct {
	Name      string
	Type      Type
	Arity     int  // the arguments that it takes before it does anything
	Total     bool // a call always ends, with no effect and no fault
	Extension bool // only programs with layers have it
}

// Primitives holds every built-in function by name.
var Primitives = primitives()

// A signature is a primitive's quantifiers, parameters and result.
type signature struct {
	vars  []*TypeVar
	types []Type
}

func takes(types ...Type) signature { return signature{types: types} }

func (s signature) forall(vars ...*TypeVar) signature { return signature{vars, s.types} }

func primitives() map[string]*Primitive {
	all := map[string]*Primitive{}
	extension := false
	add := func(names string, total bool, s signature) {
		for name := range strings.FieldsSeq(names) {
			all[name] = &Primitive{name, Quantify(s.vars, Function(s.types...)), len(s.types) - 1, total, extension}
		}
	}
	const total, other = true, false
	a, b, e := &TypeVar{Name: "A"}, &TypeVar{Name: "B"}, &TypeVar{Name: "E"}
	in := func(effect *Effect, arg, result Type) Type {
		return &Comp{&Stack{Layers: []Layer{{effect, arg}}}, result}
	}

	add("read_char", other, takes(in(IO, nil, Char)))
	add("print_char", other, takes(Char, in(IO, nil, Unit)))
	add("new_ref", other, takes(a, in(State, nil, Cell.Of(a))).forall(a))
	add("read_ref", other, takes(Cell.Of(a), in(State, nil, a)).forall(a))
	add("write_ref", other, takes(Cell.Of(a), a, in(State, nil, Unit)).forall(a))
	add("throw_error", other, takes(e, in(Error, e, a)).forall(e, a))
	add("catch_error", other, takes(in(Error, e, a), Function(e, in(Error, e, a)), in(Error, e, a)).forall(e, a))
	all["catch_error_1"], all["catch_error_2"] = all["catch_error"], all["catch_error"]
	add("add_int sub_int mul_int", total, takes(Int, Int, Int))
	add("add_float sub_float mul_float", total, takes(Float, Float, Float))
	add("div_int", other, takes(Int, Int, in(Error, Unit, Int)))
	add("div_float", other, takes(Float, Float, in(Error, Unit, Float)))
	add("eq_int", total, takes(Int, Int, Bool))
	add("eq_float", total, takes(Float, Float, Bool))
	add("eq_char", total, takes(Char, Char, Bool))

	extension = true
	m, n := &TypeVar{Name: "M", Monad: true}, &TypeVar{Name: "N", Monad: true}
	over := func(tail *TypeVar, result Type, layers ...Layer) Type {
		return &Comp{(&Stack{Tail: tail, IsSet: true}).With(layers...), result}
	}
	failing := func(result Type) Type { return over(nil, result, Failing) }
	cont, nonDet, io := Layer{Effect: Cont}, Layer{Effect: NonDet}, Layer{Effect: IO}

	add("run", other, takes(over(nil, a), a).forall(a))
	add("fix", other, takes(Function(a, over(m, a)), over(m, a)).forall(a, m))
	add("memo", other, takes(over(m, a), Function(Unit, over(m, a))).forall(a, m))
	add("try", other, takes(over(m, a, Failing), Function(Exn, over(m, a)), over(m, a)).forall(a, m))
	add("rethrow", other, takes(Exn, failing(a)).forall(a))
	add("callcc", other, takes(Function(Function(a, over(n, b, cont)), over(m, a, cont)), over(m, a, cont)).forall(a, b, n, m))
	add("choose", other, takes(List.Of(a), over(nil, a, nonDet)).forall(a))
	add("solutions", other, takes(Function(Unit, over(m, a, nonDet)), over(m, List.Of(a))).forall(a, m))

	add("divide modulo", other, takes(Int, Int, failing(Int)))
	add("quot_int rem_int shift_left shift_right", other, takes(Int, Int, Int))
	add("and_int or_int xor_int", total, takes(Int, Int, Int))
	add("neg_int", total, takes(Int, Int))
	add("quot_float rem_float pow_float atan2_float", total, takes(Float, Float, Float))
	add("neg_float abs_float sqrt_float exp_float log_float log10_float floor_float ceil_float round_float "+
		"sin_float cos_float tan_float asin_float acos_float atan_float sinh_float cosh_float tanh_float", total, takes(Float, Float))
	add("int_to_float", total, takes(Int, Float))
	add("float_to_int", other, takes(Float, Int))
	add("and_bool or_bool", total, takes(Bool, Bool, Bool))
	add("equal unequal less less_equal greater greater_equal", other, takes(a, a, Bool).forall(a))
	add("order_of", other, takes(a, a, Int).forall(a))

	add("char_to_int", total, takes(Char, Int))
	add("int_to_char", other, takes(Int, failing(Char)))
	add("upper_char lower_char", total, takes(Char, Char))
	add("append_string", total, takes(String, String, String))
	add("join_strings", other, takes(String, List.Of(String), String))
	add("string_length", total, takes(String, Int))
	add("string_at", other, takes(String, Int, failing(Char)))
	add("substring", other, takes(String, Int, Int, failing(String)))
	add("string_to_chars", total, takes(String, List.Of(Char)))
	add("chars_to_string", other, takes(List.Of(Char), String))
	add("string_to_int", other, takes(String, failing(Int)))
	add("string_to_float", other, takes(String, failing(Float)))
	add("float_to_string", total, takes(Float, String))
	add("show_value show_briefly", other, takes(a, String).forall(a))

	add("put_string", other, takes(String, over(nil, Unit, io)))
	add("put_value", other, takes(a, over(nil, Unit, io)).forall(a))
	add("get_line", other, takes(Unit, over(nil, String, Failing, io)))
	add("random_int", other, takes(Int, over(nil, Int, io)))
	return all
}
