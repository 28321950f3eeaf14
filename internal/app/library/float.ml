-- Floating-point numbers: IEEE doubles.

-- The type of floats.
type t = float
-- The kinds of floats.
type nonrec fpclass = fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

-- The top level's values of the same names, which extra.ml describes

let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let sqrt = sqrt
let exp = exp
let expm1 = expm1
let log = log
let log10 = log10
let log1p = log1p
let sin = sin
let cos = cos
let tan = tan
let asin = asin
let acos = acos
let atan = atan
let atan2 = atan2
let hypot = hypot
let sinh = sinh
let cosh = cosh
let tanh = tanh
let asinh = asinh
let acosh = acosh
let atanh = atanh
let floor = floor
let ceil = ceil
let frexp = frexp
let ldexp = ldexp
let modf = modf
let classify_float = classify_float

-- Constants

-- Zero.
-- Poly> Float.zero
-- 0.0 : Float
let zero = 0.0
-- One.
-- Poly> Float.one
-- 1.0 : Float
let one = 1.0
-- Minus one.
-- Poly> Float.minus_one
-- -1.0 : Float
let minus_one = -1.0
-- The ratio of a circle to its diameter.
-- Poly> Float.pi
-- 3.141592653589793 : Float
let pi = 3.141592653589793
-- The gap between 1.0 and the next float.
-- Poly> 1.0 +. Float.epsilon
-- 1.0000000000000002 : Float
let epsilon = epsilon_float

-- Arithmetic

-- Negation.
-- Poly> map Float.neg [1.5, -2.0]
-- [-1.5, 2.0] : List Float
let neg = (~-.)
-- Addition.
-- Poly> Float.add 7.5 2.0
-- 9.5 : Float
let add = (+.)
-- Subtraction.
-- Poly> Float.sub 7.5 2.0
-- 5.5 : Float
let sub = (-.)
-- Multiplication.
-- Poly> Float.mul 7.5 2.0
-- 15.0 : Float
let mul = ( *. )
-- Division.
-- Poly> Float.div 7.5 2.0
-- 3.75 : Float
let div = (/.)
-- The remainder of a division, which has the sign of the left side.
-- Poly> Float.rem (-7.5) 2.0
-- -1.5 : Float
let rem = mod_float
-- x *. y +. z, rounded once.
-- Poly> Float.fma 2.0 3.0 4.0
-- 10.0 : Float
external fma : Float -> Float -> Float -> Float = "fma_float"
-- The absolute value.
-- Poly> map Float.abs [-1.5, 2.0]
-- [1.5, 2.0] : List Float
let abs = abs_float
-- A float to a power.
-- Poly> Float.pow 2.0 3.0
-- 8.0 : Float
let pow = ( ** )
-- The cube root.
-- Poly> Float.cbrt (-27.0)
-- -3.0 : Float
external cbrt : Float -> Float = "cbrt_float"
-- 2 to a power.
-- Poly> Float.exp2 10.0
-- 1024.0 : Float
external exp2 : Float -> Float = "exp2_float"
-- The logarithm to base 2.
-- Poly> Float.log2 1024.0
-- 10.0 : Float
external log2 : Float -> Float = "log2_float"
-- The error function.
-- Poly> truncate (1e6 *. Float.erf 1.0)
-- 842700 : Int
external erf : Float -> Float = "erf_float"
-- 1.0 -. erf x, accurate for a large x.
-- Poly> truncate (1e6 *. Float.erfc 1.0)
-- 157299 : Int
external erfc : Float -> Float = "erfc_float"
-- Rounds towards zero.
-- Poly> map Float.trunc [2.7, -2.7]
-- [2.0, -2.0] : List Float
external trunc : Float -> Float = "trunc_float"
-- Rounds to the nearest whole number, and halves away from zero.
-- Poly> map Float.round [2.5, -2.5, 2.4]
-- [3.0, -3.0, 2.0] : List Float
external round : Float -> Float = "round_float"

-- Representation

-- The float next to the first, in the direction of the second.
-- Poly> Float.next_after 1.0 0.0
-- 0.9999999999999999 : Float
external next_after : Float -> Float -> Float = "next_after_float"
-- The next float up.
-- Poly> Float.succ 1.0
-- 1.0000000000000002 : Float
let succ x = next_after x infinity
-- The next float down.
-- Poly> Float.pred 1.0
-- 0.9999999999999999 : Float
let pred x = next_after x neg_infinity
-- The first float with the sign of the second.
-- Poly> Float.copy_sign 2.0 (-3.0)
-- -2.0 : Float
let copy_sign = copysign
-- Whether the sign is minus, as it is in -0.0.
-- Poly> map Float.sign_bit [1.0, -1.0, -0.0]
-- [False, True, True] : List Bool
external sign_bit : Float -> Bool = "sign_bit_float"
-- Whether a float is nan.
-- Poly> map Float.is_nan [1.0, infinity, nan]
-- [False, False, True] : List Bool
let is_nan (x : Float) = x <> x
-- Whether a float is neither infinite nor nan.
-- Poly> map Float.is_finite [1.0, infinity, nan]
-- [True, False, False] : List Bool
let is_finite x = abs x < infinity
-- Whether a float is one of the infinities.
-- Poly> map Float.is_infinite [1.0, neg_infinity, nan]
-- [False, True, False] : List Bool
let is_infinite x = abs x = infinity
-- Whether a float is a whole number.
-- Poly> map Float.is_integer [2.0, 2.5, infinity]
-- [True, False, False] : List Bool
let is_integer x = is_finite x && trunc x = x

-- Conversion

-- Converts an integer.
-- Poly> Float.of_int 3
-- 3.0 : Float
let of_int = float_of_int
-- Converts to an integer, rounding towards zero.
-- Poly> Float.to_int (-2.7)
-- -2 : Int
let to_int = int_of_float
-- Reads a float; raises Failure.
-- Poly> Float.of_string "2.5e1"
-- 25.0 : Float
let of_string = float_of_string
-- Reads a float, if the string is one.
-- Poly> map Float.of_string_opt ["2.5", "x"]
-- [Some 2.5, None] : List (Option Float)
let of_string_opt = float_of_string_opt
-- A float as OCaml writes it, to twelve digits.
-- Poly> Float.to_string 3.0
-- "3." : String
let to_string = string_of_float

-- Comparison

-- Compares floats; nan is equal to itself, and less than any other.
-- Poly> map (Float.compare 1.0) [nan, 1.0, 2.0]
-- [1, 0, -1] : List Int
let compare (a : Float) b = compare a b
-- Whether compare gives 0.
-- Poly> (Float.equal nan nan, Float.equal 1.0 2.0)
-- (True, False) : (Bool, Bool)
let equal a b = compare a b = 0
-- The smaller and the larger, where -0.0 is less than 0.0. Both are nan if either is.
-- Poly> Float.min_max 0.0 (-0.0)
-- (-0.0, 0.0) : (Float, Float)
let min_max a b = if is_nan a || is_nan b then (nan, nan) else if a < b || a = b && sign_bit a then (a, b) else (b, a)
-- The smaller, or nan if either is.
-- Poly> map (Float.min 2.0) [1.0, 3.0, nan]
-- [1.0, 2.0, nan] : List Float
let min a b = if a < b then a else if b < a then b else fst (min_max a b)
-- The larger, or nan if either is.
-- Poly> map (Float.max 2.0) [1.0, 3.0, nan]
-- [2.0, 3.0, nan] : List Float
let max a b = if a > b then a else if b > a then b else snd (min_max a b)
-- Like min_max, but a nan is left out.
-- Poly> map (Float.min_max_num 2.0) [1.0, nan]
-- [(1.0, 2.0), (2.0, 2.0)] : List (Float, Float)
let min_max_num a b = if is_nan a then (b, b) else if is_nan b then (a, a) else min_max a b
-- Like min, but a nan is left out.
-- Poly> map (Float.min_num 2.0) [1.0, 3.0, nan]
-- [1.0, 2.0, 2.0] : List Float
let min_num a b = fst (min_max_num a b)
-- Like max, but a nan is left out.
-- Poly> map (Float.max_num 2.0) [1.0, 3.0, nan]
-- [2.0, 3.0, 2.0] : List Float
let max_num a b = snd (min_max_num a b)
external _hash : Int -> Int -> Int -> a -> Int = "hash_value"
-- The same as Hashtbl.hash.
-- Poly> Float.hash 1.5
-- 819188451 : Int
let hash (x : Float) = _hash 10 100 0 x

-- Arrays of floats, which here are ordinary arrays.
module Array = struct
  include Array
  -- The type of arrays of floats.
  type t = floatarray
  -- A new array of n floats, each 0.0.
  -- Poly> Float.Array.create 2
  -- [|0.0, 0.0|] : Array Float
  let create = create_float
  -- Like mem, but by =, so nan is never found.
  -- Poly> map (\x -> Float.Array.mem_ieee x [|1.0, nan|]) [1.0, nan]
  -- [True, False] : List Bool
  let mem_ieee (x : Float) a = exists (\y -> y = x) a
  -- Maps an array of floats to any array.
  -- Poly> Float.Array.map_to_array truncate [|1.5, 2.5|]
  -- [|1, 2|] : Array Int
  let map_to_array f (a : t) = map f a
  -- Maps any array to an array of floats.
  -- Poly> Float.Array.map_from_array float [|1, 2|]
  -- [|1.0, 2.0|] : Array Float
  let map_from_array f a : t = map f a
end

-- Float.Array, with labels on the arguments.
module ArrayLabels = struct
  include ArrayLabels
  -- The type of arrays of floats.
  type t = floatarray
  -- A new array of n floats, each 0.0.
  -- Poly> Float.ArrayLabels.create 2
  -- [|0.0, 0.0|] : Array Float
  let create = create_float
  -- Like mem, but by =, so nan is never found.
  -- Poly> map (\x -> Float.ArrayLabels.mem_ieee x ~set:[|1.0, nan|]) [1.0, nan]
  -- [True, False] : List Bool
  let mem_ieee x ~set = Array.mem_ieee x set
  -- Maps an array of floats to any array.
  -- Poly> Float.ArrayLabels.map_to_array ~f:truncate [|1.5, 2.5|]
  -- [|1, 2|] : Array Int
  let map_to_array ~f a = Array.map_to_array f a
  -- Maps any array to an array of floats.
  -- Poly> Float.ArrayLabels.map_from_array ~f:float [|1, 2|]
  -- [|1.0, 2.0|] : Array Float
  let map_from_array ~f a = Array.map_from_array f a
end
