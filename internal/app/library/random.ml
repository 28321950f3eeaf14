-- Pseudo-random numbers. They differ in each run, unless init is given a seed;
-- then they are OCaml's, for bounds below 2^30.

external _below : Int -> <IO> Int = "random_int"
let _bounded caller bound = if bound <= 0 || bound > 9223372036854775807 then invalid_arg caller else _below bound

external _seed : List Int -> <IO> Unit = "random_seed"
-- Starts the numbers again from a seed.
-- Poly> Random.init 42; Random.bits ()
-- 1001215014 : Int
let init seed = _seed [seed]
-- Starts the numbers again from several seeds.
-- Poly> Random.full_init [|42|]; Random.bits ()
-- 1001215014 : Int
let full_init seeds = _seed (if Raw_.size seeds = 0 then [0] else _init (Raw_.size seeds) (\i -> Raw_.peek seeds i))
-- Starts the numbers again from a seed that differs each time.
-- Poly> Random.init 42; Random.self_init (); (Random.bits (), Random.int 1000) = (1001215014, 655)
-- False : Bool
let self_init () = _seed []
-- A random integer of 30 bits.
-- Poly> Random.init 42; Random.bits ()
-- 1001215014 : Int
let bits () = _below 1073741824
-- A random integer from 0 up to, but not including, a positive bound; raises Invalid_argument.
-- Poly> Random.init 42; List.init 2 (\_ -> Random.int 1000)
-- [14, 655] : List Int
let int bound = _bounded "Random.int" bound
-- The same as int, whose bound may be as large here.
-- Poly> Random.init 42; Random.full_int 1000
-- 14 : Int
let full_int bound = _bounded "Random.full_int" bound
-- A random float from 0.0 up to a bound.
-- Poly> Random.init 42; ignore (Random.bits (), Random.bits ()); Random.float 2.0
-- 0.6118825693538532 : Float
let float bound =
  let scaled x = (x +. float_of_int (bits ())) /. 1073741824.0 in
  scaled (scaled 0.0) *. bound
-- A random Boolean.
-- Poly> Random.init 42; List.init 2 (\_ -> Random.bool ())
-- [True, False] : List Bool
let bool () = bits () land 1 = 0
