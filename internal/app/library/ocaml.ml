-- The top-level values that differ under --ocaml, or that only it has. Their
-- examples are in its notation. Comparing functions raises Invalid_argument.

-- Structural equality.
-- Poly> (1 = 2, 2 = 2, 3 = 2)
-- - : bool * bool * bool = (false, true, false)
external (=) : a -> a -> <Error> Bool = "checked_equal"
-- Structural inequality.
-- Poly> (1 <> 2, 2 <> 2, 3 <> 2)
-- - : bool * bool * bool = (true, false, true)
external (<>) : a -> a -> <Error> Bool = "checked_unequal"
-- Less than, in the structural order.
-- Poly> (1 < 2, 2 < 2, 3 < 2)
-- - : bool * bool * bool = (true, false, false)
external (<) : a -> a -> <Error> Bool = "checked_less"
-- Less than or equal.
-- Poly> (1 <= 2, 2 <= 2, 3 <= 2)
-- - : bool * bool * bool = (true, true, false)
external (<=) : a -> a -> <Error> Bool = "checked_less_equal"
-- Greater than.
-- Poly> (1 > 2, 2 > 2, 3 > 2)
-- - : bool * bool * bool = (false, false, true)
external (>) : a -> a -> <Error> Bool = "checked_greater"
-- Greater than or equal.
-- Poly> (1 >= 2, 2 >= 2, 3 >= 2)
-- - : bool * bool * bool = (false, true, true)
external (>=) : a -> a -> <Error> Bool = "checked_greater_equal"
-- -1, 0 or 1, as the first is less than, equal to or greater than the second.
-- Poly> List.map (compare 2) [1; 2; 5]
-- - : int list = [1; 0; -1]
external compare : a -> a -> <Error> Int = "checked_order_of"
-- The smaller of two values.
-- Poly> List.map (min 2) [1; 3]
-- - : int list = [1; 2]
let min a b = if a <= b then a else b
-- The larger of two values.
-- Poly> List.map (max 2) [1; 3]
-- - : int list = [2; 3]
let max a b = if a >= b then a else b
-- Physical equality: whether two values are the very same.
-- Poly> let r = ref 1 in (r == r, r == ref 1)
-- - : bool * bool = (true, false)
external (==) : a -> a -> Bool = "identical"
-- Physical inequality.
-- Poly> let r = ref 1 in (r != r, r != ref 1)
-- - : bool * bool = (false, true)
let (!=) a b = not (a == b)
-- An old name for &&.
-- Poly> List.map ((&) true) [true; false]
-- - : bool list = [true; false]
external (&) : Bool -> Bool -> Bool = "and_bool"
-- Shifts right, taking a negative number as its 63 bits in OCaml.
-- Poly> (17 lsr 2, (-1) lsr 60)
-- - : int * int = (4, 7)
let (lsr) = _shift_63_bits
