-- Rounds to the nearest whole number, and halves away from zero.
external round : Float -> Float = "round_float"
-- The ratio of a circle to its diameter.
let pi = 3.141592653589793
let of_int = float_of_int
let to_int = int_of_float
let abs = abs_float
let sqrt = sqrt
let pow = ( ** )
let to_string = string_of_float
