-- Floating-point numbers: IEEE doubles.

-- The type of floats.
type t = float
-- The kinds of floats.
type nonrec fpclass = fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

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
-- Positive infinity.
-- Poly> Float.infinity
-- infinity : Float
let infinity = infinity
-- Negative infinity.
-- Poly> Float.neg_infinity
-- neg_infinity : Float
let neg_infinity = neg_infinity
-- Not a number.
-- Poly> Float.nan
-- nan : Float
let nan = nan
-- The largest finite float.
-- Poly> Float.max_float
-- 1.7976931348623157e+308 : Float
let max_float = max_float
-- The smallest positive float of full precision.
-- Poly> Float.min_float
-- 2.2250738585072014e-308 : Float
let min_float = min_float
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
-- The square root.
-- Poly> Float.sqrt 6.25
-- 2.5 : Float
let sqrt = sqrt
-- e to a power.
-- Poly> Float.exp 1.0
-- 2.718281828459045 : Float
let exp = exp
-- exp x -. 1.0, accurate near 0.
-- Poly> Float.expm1 1.0
-- 1.7182818284590453 : Float
let expm1 = expm1
-- The natural logarithm.
-- Poly> Float.log 2.0
-- 0.6931471805599453 : Float
let log = log
-- The logarithm to base 10.
-- Poly> Float.log10 1000.0
-- 3.0 : Float
let log10 = log10
-- log (1.0 +. x), accurate near 0.
-- Poly> Float.log1p 1.0
-- 0.6931471805599453 : Float
let log1p = log1p
-- The sine of an angle in radians.
-- Poly> Float.sin 1.0
-- 0.8414709848078965 : Float
let sin = sin
-- The cosine of an angle in radians.
-- Poly> Float.cos 1.0
-- 0.5403023058681398 : Float
let cos = cos
-- The tangent of an angle in radians.
-- Poly> Float.tan 1.0
-- 1.5574077246549023 : Float
let tan = tan
-- The arc sine.
-- Poly> Float.asin 0.5
-- 0.5235987755982989 : Float
let asin = asin
-- The arc cosine.
-- Poly> Float.acos 0.5
-- 1.0471975511965979 : Float
let acos = acos
-- The arc tangent.
-- Poly> Float.atan 1.0
-- 0.7853981633974483 : Float
let atan = atan
-- The angle of the point (x, y), given y and then x.
-- Poly> Float.atan2 1.0 2.0
-- 0.4636476090008061 : Float
let atan2 = atan2
-- The distance of the point (x, y) from the origin.
-- Poly> Float.hypot 3.0 4.0
-- 5.0 : Float
let hypot = hypot
-- The hyperbolic sine.
-- Poly> Float.sinh 1.0
-- 1.1752011936438014 : Float
let sinh = sinh
-- The hyperbolic cosine.
-- Poly> Float.cosh 1.0
-- 1.5430806348152437 : Float
let cosh = cosh
-- The hyperbolic tangent.
-- Poly> Float.tanh 1.0
-- 0.7615941559557649 : Float
let tanh = tanh
-- The inverse of sinh.
-- Poly> Float.asinh 2.0
-- 1.4436354751788103 : Float
let asinh = asinh
-- The inverse of cosh.
-- Poly> Float.acosh 2.0
-- 1.3169578969248168 : Float
let acosh = acosh
-- The inverse of tanh.
-- Poly> Float.atanh 0.5
-- 0.5493061443340549 : Float
let atanh = atanh
-- Rounds down.
-- Poly> map Float.floor [2.7, -2.3, 2.3]
-- [2.0, -3.0, 2.0] : List Float
let floor = floor
-- Rounds up.
-- Poly> map Float.ceil [2.7, -2.3, 2.3]
-- [3.0, -2.0, 3.0] : List Float
let ceil = ceil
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
-- A fraction from 0.5 up to 1.0, and the power of 2 that scales it to the float.
-- Poly> Float.frexp 12.0
-- (0.75, 4) : (Float, Int)
let frexp = frexp
-- A float times a power of 2.
-- Poly> Float.ldexp 0.75 4
-- 12.0 : Float
let ldexp = ldexp
-- The fractional part and the whole part.
-- Poly> Float.modf (-2.25)
-- (-0.25, -2.0) : (Float, Float)
let modf = modf
-- The kind of a float.
-- Poly> Float.classify_float 0.0
-- FP_zero : fpclass
let classify_float = classify_float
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
