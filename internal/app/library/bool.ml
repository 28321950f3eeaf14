-- Booleans.

-- The type of True and False.
type t = bool

-- Negation.
-- Poly> map Bool.not [True, False]
-- [False, True] : List Bool
let not = not
-- And; the right side is evaluated only if the left is True.
-- Poly> map (Bool.(&&) True) [True, False]
-- [True, False] : List Bool
external (&&) : Bool -> Bool -> Bool = "and_bool"
-- Or; the right side is evaluated only if the left is False.
-- Poly> map (Bool.(||) False) [True, False]
-- [True, False] : List Bool
external (||) : Bool -> Bool -> Bool = "or_bool"
-- Whether two Booleans are equal.
-- Poly> map (Bool.equal False) [True, False]
-- [False, True] : List Bool
let equal (a : Bool) b = a = b
-- Compares Booleans; False comes first.
-- Poly> map (Bool.compare False) [True, False]
-- [-1, 0] : List Int
let compare (a : Bool) b = compare a b
-- 1 or 0.
-- Poly> map Bool.to_int [True, False]
-- [1, 0] : List Int
let to_int b = if b then 1 else 0
-- 1.0 or 0.0.
-- Poly> map Bool.to_float [True, False]
-- [1.0, 0.0] : List Float
let to_float b = if b then 1.0 else 0.0
-- "true" or "false".
-- Poly> map Bool.to_string [True, False]
-- ["true", "false"] : List String
let to_string = string_of_bool
