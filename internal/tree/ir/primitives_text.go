package ir

func (t *table) text() {
	a := &TypeVar{Name: "A"}
	t.add("char_to_int", total, takes(Char, Int))
	t.add("int_to_char", other, takes(Int, failing(Char)))
	t.add("code_to_char", total, takes(Int, Char))
	t.add("upper_char lower_char", total, takes(Char, Char))
	t.add("append_string", total, takes(String, String, String))
	t.add("join_strings", other, takes(String, List.Of(String), String))
	t.add("string_length", total, takes(String, Int))
	t.add("string_at", other, takes(String, Int, failing(Char)))
	t.add("substring", other, takes(String, Int, Int, failing(String)))
	t.add("char_at", total, takes(String, Int, Char))
	t.add("slice_string", total, takes(String, Int, Int, String))
	t.add("repeat_char", other, takes(Int, Char, String))
	t.add("escape_string", total, takes(Char, String, String))
	t.add("string_to_chars", total, takes(String, List.Of(Char)))
	t.add("chars_to_string", other, takes(List.Of(Char), String))
	t.add("string_to_int", other, takes(String, failing(Int)))
	t.add("string_to_float", other, takes(String, failing(Float)))
	t.add("float_to_string", total, takes(Float, String))
	t.add("format_int", other, takes(String, Int, Int, Int, String))
	t.add("format_float", other, takes(String, Int, Int, Float, String))
	t.add("format_string", other, takes(String, Int, Int, String, String))
	t.add("show_value show_briefly", other, takes(a, String).forall(a))
	t.add("exception_text", other, takes(Exn, String))
	t.add("hash_value", other, takes(Int, Int, Int, a, Int).forall(a))
}

func (t *table) console() {
	a, m, io := &TypeVar{Name: "A"}, &TypeVar{Name: "M", Monad: true}, Layer{Effect: IO}
	t.add("put_string put_error", other, takes(String, over(nil, Unit, io)))
	t.add("put_value", other, takes(a, over(nil, Unit, io)).forall(a))
	t.add("get_line", other, takes(Unit, over(nil, String, Failing, io)))
	t.add("get_char", other, takes(Unit, over(nil, Char, Failing, io)))
	t.add("random_int", other, takes(Int, over(nil, Int, io)))
	t.add("random_seed", other, takes(List.Of(Int), over(nil, Unit, io)))
	t.add("seconds_running", other, takes(Unit, over(nil, Float, io)))
	t.add("exit_program", other, takes(Int, over(nil, a, io)).forall(a))
	t.add("at_exit", other, takes(Function(Unit, over(m, Unit)), over(nil, Unit, io)).forall(m))
	t.add("global_ref", other, takes(String, a, over(nil, Cell.Of(a), Layer{Effect: State})).forall(a))
}
