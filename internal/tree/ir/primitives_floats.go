package ir

func (t *table) floats() {
	t.add("quot_float rem_float pow_float atan2_float", total, takes(Float, Float, Float))
	t.add("neg_float abs_float sqrt_float exp_float log_float log10_float floor_float ceil_float round_float "+
		"sin_float cos_float tan_float asin_float acos_float atan_float sinh_float cosh_float tanh_float", total, takes(Float, Float))
	t.add("int_to_float", total, takes(Int, Float))
	t.add("float_to_int", other, takes(Float, Int))
}
