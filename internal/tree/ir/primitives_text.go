package ir

func (t *table) text() {
	a := &TypeVar{Name: "A"}
	t.add("char_to_int", total, takes(Char, Int))
	t.add("int_to_char", other, takes(Int, failing(Char)))
	t.add("upper_char lower_char", total, takes(Char, Char))
	t.add("append_string", total, takes(String, String, String))
	t.add("join_strings", other, takes(String, List.Of(String), String))
	t.add("string_length", total, takes(String, Int))
	t.add("string_at", other, takes(String, Int, failing(Char)))
	t.add("substring", other, takes(String, Int, Int, failing(String)))
	t.add("string_to_chars", total, takes(String, List.Of(Char)))
	t.add("chars_to_string", other, takes(List.Of(Char), String))
	t.add("string_to_int", other, takes(String, failing(Int)))
	t.add("string_to_float", other, takes(String, failing(Float)))
	t.add("float_to_string", total, takes(Float, String))
	t.add("show_value show_briefly", other, takes(a, String).forall(a))
}

func (t *table) console() {
	a, io := &TypeVar{Name: "A"}, Layer{Effect: IO}
	t.add("put_string", other, takes(String, over(nil, Unit, io)))
	t.add("put_value", other, takes(a, over(nil, Unit, io)).forall(a))
	t.add("get_line", other, takes(Unit, over(nil, String, Failing, io)))
	t.add("random_int", other, takes(Int, over(nil, Int, io)))
}
