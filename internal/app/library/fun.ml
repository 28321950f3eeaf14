-- Functions on functions.

-- Raised by protect when its finally raises, which it holds.
exception Finally_raised of Exn

-- Returns its argument.
-- Poly> Fun.id 1
-- 1 : Int
let id x = x
-- Returns its first argument.
-- Poly> Fun.const 1 2
-- 1 : Int
let const x _ = x
-- Swaps the arguments of a function.
-- Poly> Fun.flip (-) 1 10
-- 9 : Int
let flip f x y = f y x
-- The opposite of a test.
-- Poly> filter (Fun.negate even) [1, 2, 3]
-- [1, 3] : List Int
let negate p x = not (p x)
-- Calls a function, and then finally, even if the function raises.
-- Poly> try Fun.protect ~finally:(\() -> print_string "b") (\() -> print_string "a"; raise Exit) with Exit -> print "c"
-- abc
let protect ~finally work =
  let outcome = try Ok (work ()) with e -> Error e in
  (try (finally () : Unit) with e -> raise (Finally_raised e));
  match outcome with Ok x -> x | Error e -> raise e
