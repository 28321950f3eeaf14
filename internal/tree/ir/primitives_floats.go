package ir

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
