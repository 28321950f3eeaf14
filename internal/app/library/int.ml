-- Integers, which have any size.

-- The type of integers.
type t = int

-- 0.
-- Poly> Int.zero
-- 0 : Int
let zero = 0
-- 1.
-- Poly> Int.one
-- 1 : Int
let one = 1
-- The integer -1.
-- Poly> Int.minus_one
-- -1 : Int
let minus_one = -1
-- Negation.
-- Poly> map Int.neg [1, -2]
-- [-1, 2] : List Int
let neg = (~-)
-- Addition.
-- Poly> Int.add 7 2
-- 9 : Int
let add = (+)
-- Subtraction.
-- Poly> Int.sub 7 2
-- 5 : Int
let sub = (-)
-- Multiplication.
-- Poly> Int.mul 7 2
-- 14 : Int
let mul = ( * )
-- Division, rounding towards zero; raises Division_by_zero.
-- Poly> Int.div (-7) 2
-- -3 : Int
let div = (/)
-- The remainder, which has the sign of the left side; raises Division_by_zero.
-- Poly> Int.rem (-7) 4
-- -3 : Int
let rem = (mod)
-- One more.
-- Poly> Int.succ 7
-- 8 : Int
let succ = succ
-- One less.
-- Poly> Int.pred 7
-- 6 : Int
let pred = pred
-- The absolute value.
-- Poly> map Int.abs [-1, 2]
-- [1, 2] : List Int
let abs = abs
-- OCaml's largest integer. Poly's integers go on beyond it.
-- Poly> Int.max_int - (1 lsl 62)
-- -1 : Int
let max_int = max_int
-- OCaml's smallest integer. Poly's integers go on beyond it.
-- Poly> Int.min_int + (1 lsl 62)
-- 0 : Int
let min_int = min_int
-- Bitwise and.
-- Poly> Int.logand 12 10
-- 8 : Int
let logand = (land)
-- Bitwise or.
-- Poly> Int.logor 12 10
-- 14 : Int
let logor = (lor)
-- Bitwise exclusive or.
-- Poly> Int.logxor 12 10
-- 6 : Int
let logxor = (lxor)
-- Bitwise not.
-- Poly> Int.lognot 5
-- -6 : Int
let lognot = lnot
-- Shifts left.
-- Poly> Int.shift_left 3 4
-- 48 : Int
let shift_left = (lsl)
-- Shifts right, keeping the sign.
-- Poly> Int.shift_right (-17) 2
-- -5 : Int
let shift_right = (asr)
-- Shifts right, taking a negative number as its 63 bits in OCaml.
-- Poly> (Int.shift_right_logical 17 2, Int.shift_right_logical (-1) 60)
-- (4, 7) : (Int, Int)
let shift_right_logical = _shift_63_bits
-- Whether two integers are equal.
-- Poly> map (Int.equal 2) [1, 2, 3]
-- [False, True, False] : List Bool
let equal (a : Int) b = a = b
-- -1, 0 or 1, as the first is less than, equal to or greater than the second.
-- Poly> map (Int.compare 2) [-5, 2, 9]
-- [1, 0, -1] : List Int
let compare (a : Int) b = compare a b
-- The smaller of two integers.
-- Poly> map (Int.min 2) [1, 3]
-- [1, 2] : List Int
let min (a : Int) b = if a <= b then a else b
-- The larger of two integers.
-- Poly> map (Int.max 2) [1, 3]
-- [2, 3] : List Int
let max (a : Int) b = if a >= b then a else b
-- Converts to a float.
-- Poly> Int.to_float 3
-- 3.0 : Float
let to_float = float_of_int
-- Converts a float, rounding towards zero.
-- Poly> Int.of_float (-2.7)
-- -2 : Int
let of_float = int_of_float
-- An integer in decimal.
-- Poly> Int.to_string (-42)
-- "-42" : String
let to_string = string_of_int
