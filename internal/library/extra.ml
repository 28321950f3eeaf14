-- Bitwise and.
external (land) : Int -> Int -> Int = "and_int"
-- Bitwise or.
external (lor) : Int -> Int -> Int = "or_int"
-- Bitwise exclusive or.
external (lxor) : Int -> Int -> Int = "xor_int"
-- Shifts left.
external (lsl) : Int -> Int -> Int = "shift_left"
-- Shifts right, keeping the sign.
external (asr) : Int -> Int -> Int = "shift_right"
-- The same as asr, since an integer of any size has no top bit to clear.
let (lsr) = (asr)
-- Bitwise not.
let lnot n = -1 - n
-- One more.
let succ n = n + 1
-- One less.
let pred n = n - 1
-- OCaml's largest integer. Poly's integers go on beyond it.
let max_int = 4611686018427387903
-- OCaml's smallest integer. Poly's integers go on beyond it.
let min_int = -4611686018427387904
-- A float to a power.
external ( ** ) : Float -> Float -> Float = "pow_float"
-- The remainder of a division of floats.
external mod_float : Float -> Float -> Float = "rem_float"
-- The absolute value.
external abs_float : Float -> Float = "abs_float"
-- The square root.
external sqrt : Float -> Float = "sqrt_float"
-- e to a power.
external exp : Float -> Float = "exp_float"
-- The natural logarithm.
external log : Float -> Float = "log_float"
-- The logarithm to base 10.
external log10 : Float -> Float = "log10_float"
-- Rounds down.
external floor : Float -> Float = "floor_float"
-- Rounds up.
external ceil : Float -> Float = "ceil_float"
-- The sine of an angle in radians.
external sin : Float -> Float = "sin_float"
-- The cosine of an angle in radians.
external cos : Float -> Float = "cos_float"
-- The tangent of an angle in radians.
external tan : Float -> Float = "tan_float"
-- The arc sine.
external asin : Float -> Float = "asin_float"
-- The arc cosine.
external acos : Float -> Float = "acos_float"
-- The arc tangent.
external atan : Float -> Float = "atan_float"
-- The angle of the point (x, y), given y and then x.
external atan2 : Float -> Float -> Float = "atan2_float"
-- The hyperbolic sine.
external sinh : Float -> Float = "sinh_float"
-- The hyperbolic cosine.
external cosh : Float -> Float = "cosh_float"
-- The hyperbolic tangent.
external tanh : Float -> Float = "tanh_float"
-- Converts a float, rounding towards zero.
external int_of_float : Float -> Int = "float_to_int"
-- Positive infinity.
let infinity = 1.0 /. 0.0
-- Negative infinity.
let neg_infinity = -1.0 /. 0.0
-- Not a number.
let nan = 0.0 /. 0.0
-- The largest finite float.
let max_float = 1.7976931348623157e308
-- The smallest positive float of full precision.
let min_float = 2.2250738585072014e-308
-- The gap between 1.0 and the next float.
let epsilon_float = 2.220446049250313e-16
let float = float_of_int
let truncate = int_of_float
external int_of_char : Char -> Int = "char_to_int"
external char_of_int : Int -> <Error> Char = "int_to_char"
-- A float as OCaml writes it, to twelve digits.
external string_of_float : Float -> String = "float_to_string"
-- "true" or "false".
let string_of_bool b = if b then "true" else "false"
-- Reads an integer; raises Failure.
external int_of_string : String -> <Error> Int = "string_to_int"
-- Reads a float; raises Failure.
external float_of_string : String -> <Error> Float = "string_to_float"
-- Reads "true" or "false"; raises Invalid_argument.
let bool_of_string s = match s with "true" -> True | "false" -> False | _ -> invalid_arg "bool_of_string"
-- Reads an integer, if the string is one.
let int_of_string_opt s = try Some (int_of_string s) with _ -> None
-- Reads a float, if the string is one.
let float_of_string_opt s = try Some (float_of_string s) with _ -> None
-- Writes a character.
external print_char : Char -> <IO> Unit = "print_char"
-- Writes a float as OCaml does.
let print_float x = print_string (string_of_float x)
-- Reads a line, without its newline; raises End_of_file.
external read_line : Unit -> <Error, IO> String = "get_line"
external _explode : String -> List Char = "string_to_chars"
external _implode : List Char -> String = "chars_to_string"
let _trim s =
  let rec skip cs = match cs with (' ' | '\t' .. '\r') :: rest -> skip rest | _ -> cs in
  let rec back cs done = match cs with [] -> done | c :: rest -> back rest (c :: done) in
  _implode (back (skip (back (skip (_explode s)) [])) [])
-- Reads a line that holds an integer.
let read_int () = int_of_string (_trim (read_line ()))
-- Reads a line that holds a float.
let read_float () = float_of_string (_trim (read_line ()))
