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

// A table collects primitives. Those of the thesis are in all programs, and the
// rest are extensions.
type table struct {
	all       map[string]*Primitive
	extension bool
}

// These say whether a primitive is Total.
const total, partial = true, false

// add declares primitives that have one signature. Their names are separated by spaces.
func (t *table) add(names string, total bool, s signature) {
	for name := range strings.FieldsSeq(names) {
		t.all[name] = &Primitive{name, Quantify(s.vars, Function(s.types...)), len(s.types) - 1, total, t.extension}
	}
}

// over returns the type of a computation in some layers, on top of a monad
// variable unless tail is nil.
func over(tail *TypeVar, result Type, layers ...Layer) Type {
	return &Comp{(&Stack{Tail: tail, IsSet: true}).With(layers...), result}
}

func failing(result Type) Type { return over(nil, result, Failing) }

func primitives() map[string]*Primitive {
	t := &table{all: map[string]*Primitive{}}
	t.thesis()
	t.extension = true
	t.control()
	t.integers()
	t.comparisons()
	t.arrays()
	t.floats()
	t.text()
	t.console()
	return t.all
}

func (t *table) thesis() {
	a, e := &TypeVar{Name: "A"}, &TypeVar{Name: "E"}
	in := func(effect *Effect, arg, result Type) Type {
		return &Comp{&Stack{Layers: []Layer{{effect, arg}}}, result}
	}
	t.add("read_char", partial, takes(in(IO, nil, Char)))
	t.add("print_char", partial, takes(Char, in(IO, nil, Unit)))
	t.add("new_ref", partial, takes(a, in(State, nil, Cell.Of(a))).forall(a))
	t.add("read_ref", partial, takes(Cell.Of(a), in(State, nil, a)).forall(a))
	t.add("write_ref", partial, takes(Cell.Of(a), a, in(State, nil, Unit)).forall(a))
	t.add("throw_error", partial, takes(e, in(Error, e, a)).forall(e, a))
	t.add("catch_error", partial, takes(in(Error, e, a), Function(e, in(Error, e, a)), in(Error, e, a)).forall(e, a))
	t.all["catch_error_1"], t.all["catch_error_2"] = t.all["catch_error"], t.all["catch_error"]
	t.add("add_int sub_int mul_int", total, takes(Int, Int, Int))
	t.add("add_float sub_float mul_float", total, takes(Float, Float, Float))
	t.add("div_int", partial, takes(Int, Int, in(Error, Unit, Int)))
	t.add("div_float", partial, takes(Float, Float, in(Error, Unit, Float)))
	t.add("eq_int", total, takes(Int, Int, Bool))
	t.add("eq_float", total, takes(Float, Float, Bool))
	t.add("eq_char", total, takes(Char, Char, Bool))
}

func (t *table) control() {
	a, b := &TypeVar{Name: "A"}, &TypeVar{Name: "B"}
	m, n := &TypeVar{Name: "M", Monad: true}, &TypeVar{Name: "N", Monad: true}
	cont, nonDet := Layer{Effect: Cont}, Layer{Effect: NonDet}
	t.add("run", partial, takes(over(nil, a), a).forall(a))
	t.add("fix", partial, takes(Function(a, over(m, a)), over(m, a)).forall(a, m))
	t.add("new_promise", partial, takes(String, a).forall(a))
	t.add("keep_promise", partial, takes(a, a, Unit).forall(a))
	t.add("new_stamp", partial, takes(Unit, Int))
	t.add("memo", partial, takes(over(m, a), Function(Unit, over(m, a))).forall(a, m))
	t.add("try", partial, takes(over(m, a, Failing), Function(Exn, over(m, a)), over(m, a)).forall(a, m))
	t.add("rethrow", partial, takes(Exn, failing(a)).forall(a))
	t.add("callcc", partial, takes(Function(Function(a, over(n, b, cont)), over(m, a, cont)), over(m, a, cont)).forall(a, b, n, m))
	t.add("collect", partial, takes(Function(Function(b, over(n, Bool)), over(m, a)), over(m, &TupleType{[]Type{a, List.Of(b)}})).forall(b, a, n, m))
	t.add("choose", partial, takes(List.Of(a), over(nil, a, nonDet)).forall(a))
	t.add("solutions", partial, takes(Function(Unit, over(m, a, nonDet)), over(m, List.Of(a))).forall(a, m))
}

func (t *table) integers() {
	t.add("divide modulo", partial, takes(Int, Int, failing(Int)))
	t.add("quot_int rem_int shift_left shift_right", partial, takes(Int, Int, Int))
	t.add("and_int or_int xor_int", total, takes(Int, Int, Int))
	t.add("neg_int", total, takes(Int, Int))
	t.add("and_bool or_bool", total, takes(Bool, Bool, Bool))
}

func (t *table) comparisons() {
	a := &TypeVar{Name: "A"}
	t.add("equal unequal less less_equal greater greater_equal", partial, takes(a, a, Bool).forall(a))
	t.add("order_of", partial, takes(a, a, Int).forall(a))
	t.add("identical", partial, takes(a, a, Bool).forall(a))
	// These raise Invalid_argument at a function, where the others end the run.
	t.add("checked_equal checked_unequal checked_less checked_less_equal checked_greater checked_greater_equal",
		partial, takes(a, a, failing(Bool)).forall(a))
	t.add("checked_order_of", partial, takes(a, a, failing(Int)).forall(a))
}

// Only read_array and write_array raise an exception for a bad index. The library
// checks the range before it calls the others, so there a bad index ends the run.
func (t *table) arrays() {
	a, state := &TypeVar{Name: "A"}, Layer{Effect: State}
	array := Array.Of(a)
	stateful := func(result Type) Type { return over(nil, result, state) }
	t.add("empty_array", total, takes(Unit, array).forall(a))
	t.add("array_length", total, takes(array, Int).forall(a))
	t.add("make_array", partial, takes(Int, a, stateful(array)).forall(a))
	t.add("list_to_array", partial, takes(List.Of(a), stateful(array)).forall(a))
	t.add("concat_arrays", partial, takes(List.Of(array), stateful(array)).forall(a))
	t.add("initialise_array", partial, takes(array, Int, a, stateful(Bool)).forall(a))
	t.add("jump_mark", partial, takes(Unit, stateful(Int)))
	t.add("jumped_since", partial, takes(Int, stateful(Bool)))
	t.add("read_array", partial, takes(array, Int, over(nil, a, Failing, state)).forall(a))
	t.add("write_array", partial, takes(array, Int, a, over(nil, Unit, Failing, state)).forall(a))
	t.add("peek_array", partial, takes(array, Int, stateful(a)).forall(a))
	t.add("poke_array", partial, takes(array, Int, a, stateful(Unit)).forall(a))
	t.add("sub_array", partial, takes(array, Int, Int, stateful(array)).forall(a))
	t.add("fill_array", partial, takes(array, Int, Int, a, stateful(Unit)).forall(a))
	t.add("blit_array", partial, takes(array, Int, array, Int, Int, stateful(Unit)).forall(a))
	t.add("array_to_string", partial, takes(Array.Of(Char), Int, Int, stateful(String)))
	t.add("string_to_array", partial, takes(String, stateful(Array.Of(Char))))
}

func (t *table) floats() {
	t.add("quot_float rem_float pow_float atan2_float hypot_float copysign_float next_after_float", total, takes(Float, Float, Float))
	t.add(`neg_float abs_float sqrt_float cbrt_float floor_float ceil_float round_float trunc_float
		exp_float exp2_float expm1_float log_float log2_float log10_float log1p_float erf_float erfc_float
		sin_float cos_float tan_float asin_float acos_float atan_float
		sinh_float cosh_float tanh_float asinh_float acosh_float atanh_float`, total, takes(Float, Float))
	t.add("fma_float", total, takes(Float, Float, Float, Float))
	t.add("sign_bit_float", total, takes(Float, Bool))
	t.add("frexp_float", total, takes(Float, &TupleType{[]Type{Float, Int}}))
	t.add("ldexp_float", total, takes(Float, Int, Float))
	t.add("modf_float", total, takes(Float, &TupleType{[]Type{Float, Float}}))
	t.add("int_to_float", total, takes(Int, Float))
	t.add("float_to_int", total, takes(Float, Int))
}

func (t *table) text() {
	a := &TypeVar{Name: "A"}
	t.add("char_to_int", total, takes(Char, Int))
	t.add("int_to_char", partial, takes(Int, failing(Char)))
	t.add("code_to_char", total, takes(Int, Char))
	t.add("upper_char lower_char", total, takes(Char, Char))
	t.add("append_string", total, takes(String, String, String))
	t.add("join_strings", partial, takes(String, List.Of(String), String))
	t.add("string_length", total, takes(String, Int))
	t.add("string_at", partial, takes(String, Int, failing(Char)))
	t.add("substring", partial, takes(String, Int, Int, failing(String)))
	t.add("char_at", total, takes(String, Int, Char))
	t.add("slice_string", total, takes(String, Int, Int, String))
	t.add("repeat_char", partial, takes(Int, Char, String))
	t.add("escape_string", total, takes(Char, String, String))
	t.add("string_to_chars", total, takes(String, List.Of(Char)))
	t.add("chars_to_string", partial, takes(List.Of(Char), String))
	t.add("string_to_int", partial, takes(String, failing(Int)))
	t.add("string_to_float", partial, takes(String, failing(Float)))
	t.add("float_to_string", total, takes(Float, String))
	t.add("format_int", partial, takes(String, Int, Int, Int, String))
	t.add("format_float", partial, takes(String, Int, Int, Float, String))
	t.add("format_string", partial, takes(String, Int, Int, String, String))
	t.add("show_value show_briefly", partial, takes(a, String).forall(a))
	t.add("exception_text", partial, takes(Exn, String))
	t.add("hash_value", partial, takes(Int, Int, Int, a, Int).forall(a))
}

func (t *table) console() {
	a, m, io := &TypeVar{Name: "A"}, &TypeVar{Name: "M", Monad: true}, Layer{Effect: IO}
	t.add("put_string put_error", partial, takes(String, over(nil, Unit, io)))
	t.add("put_value", partial, takes(a, over(nil, Unit, io)).forall(a))
	t.add("get_line", partial, takes(Unit, over(nil, String, Failing, io)))
	t.add("get_char", partial, takes(Unit, over(nil, Char, Failing, io)))
	t.add("random_int", partial, takes(Int, over(nil, Int, io)))
	t.add("random_seed", partial, takes(List.Of(Int), over(nil, Unit, io)))
	t.add("seconds_running", partial, takes(Unit, over(nil, Float, io)))
	t.add("write_for_good", partial, takes(Cell.Of(a), a, over(nil, Unit, Layer{Effect: State}, io)).forall(a))
	t.add("exit_program", partial, takes(Int, over(nil, a, io)).forall(a))
	t.add("at_exit", partial, takes(Function(Unit, over(m, Unit)), over(nil, Unit, io)).forall(m))
	t.add("global_ref", partial, takes(String, a, over(nil, Cell.Of(a), Layer{Effect: State})).forall(a))
}
