-- A random integer from 0 up to, but not including, a bound.
external int : Int -> <IO> Int = "random_int"
-- A random float from 0.0 up to a bound.
let float bound = bound *. float_of_int (int 9007199254740992) /. 9007199254740992.0
-- A random Boolean.
let bool () = int 2 == 0
-- Does nothing: random numbers differ in each run anyway.
let self_init () = ()
