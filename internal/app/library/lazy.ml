-- Values that are computed when they are first needed, and then remembered.
-- stdlib.ml has their type.

-- The type of lazy values.
type 'a t = 'a lazy_t

-- Raised when a lazy value needs itself.
exception Undefined

let _delay f = Later_ (ref (Waiting_ f))
let _compute cell f =
  let outcome = try Ready_ (f ()) with e -> Failed_ e in
  cell := outcome;
  outcome
-- If force finds Started_, either the value needs itself, or a handler or a jump has
-- abandoned f. If nothing has jumped since the mark, it is the first. Otherwise f
-- starts again, with a costlier test that is True exactly inside that call.
external _jump_mark : Unit -> <State> Int = "jump_mark"
external _jumped_since : Int -> <State> Bool = "jumped_since"
let _restart cell f = _compute cell (\() -> fst (Raw_.collect (\is_running -> (cell := Restarted_ f is_running; f ()))))

-- The value, computed if this is the first time. An exception is remembered too.
-- Poly> let l = lazy (print_string "once "; 21) in print_int (Lazy.force l + Lazy.force l)
-- once 42
let rec force l =
  match l with
  | Ready_ x -> x
  | Failed_ e -> raise e
  | Waiting_ f | Started_ f _ | Restarted_ f _ -> f ()
  | Later_ cell ->
    match !cell with
    | Ready_ x -> x
    | Waiting_ f -> (cell := Started_ f (_jump_mark ()); force (_compute cell f))
    | Started_ f mark -> if _jumped_since mark then force (_restart cell f) else raise Undefined
    | Restarted_ f is_running -> if is_running () then raise Undefined else force (_restart cell f)
    | outcome -> force outcome
-- The same as force.
-- Poly> Lazy.force_val (lazy (1 + 2))
-- 3 : Int
let force_val = force
-- Whether the value has been computed.
-- Poly> let l = lazy (1 + 2) in let before = Lazy.is_val l in ignore (Lazy.force l); (before, Lazy.is_val l)
-- (False, True) : (Bool, Bool)
let rec is_val l = match l with Ready_ _ -> True | Later_ cell -> is_val !cell | _ -> False
-- A lazy value that is computed already.
-- Poly> Lazy.from_val 3
-- lazy 3 : Lazy Int
let from_val x = Ready_ x
-- A lazy value that calls a function when it is first needed.
-- Poly> let l = Lazy.from_fun (\() -> 3) in let before = Lazy.is_val l in (before, Lazy.force l)
-- (False, 3) : (Bool, Int)
let from_fun f = _delay f
-- Applies a function to a lazy value, when the result is needed.
-- Poly> let l = Lazy.map succ (lazy 3) in let before = Lazy.is_val l in (before, Lazy.force l)
-- (False, 4) : (Bool, Int)
let map f l = _delay (\() -> f (force l))
-- Like map, but applies the function at once if the value is computed already.
-- Poly> Lazy.map_val succ (lazy 3)
-- lazy 4 : Lazy Int
let map_val f l = if is_val l then Ready_ (f (force l)) else map f l
-- An old name for from_fun.
-- Poly> Lazy.force (Lazy.lazy_from_fun (\() -> 3))
-- 3 : Int
let lazy_from_fun = from_fun
-- An old name for from_val.
-- Poly> Lazy.lazy_from_val 3
-- lazy 3 : Lazy Int
let lazy_from_val = from_val
-- An old name for is_val.
-- Poly> map Lazy.lazy_is_val [lazy 3, lazy (1 + 2)]
-- [True, False] : List Bool
let lazy_is_val = is_val
