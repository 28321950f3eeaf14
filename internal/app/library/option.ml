-- Values that may be missing.

-- The type of options.
type 'a t = 'a option = None | Some of 'a

-- None.
-- Poly> [Option.none, Some 1]
-- [None, Some 1] : List (Option Int)
let none = None
-- Some, as a function.
-- Poly> Option.some 1
-- Some 1 : Option Int
let some x = Some x
-- The value if there is one, and otherwise the default.
-- Poly> map (Option.value ~default:0) [Some 1, None]
-- [1, 0] : List Int
let value option ~default = match option with Some x -> x | None -> default
-- The value; raises Invalid_argument on None.
-- Poly> Option.get (Some 1)
-- 1 : Int
let get option = match option with Some x -> x | None -> invalid_arg "option is None"
-- Passes the value, if there is one, to a function that may give none.
-- Poly> map (\o -> Option.bind o int_of_string_opt) [Some "1", Some "x", None]
-- [Some 1, None, None] : List (Option Int)
let bind option f = match option with Some x -> f x | None -> None
-- Takes away one level of Some.
-- Poly> map Option.join [Some (Some 1), Some None, None]
-- [Some 1, None, None] : List (Option Int)
let join option = match option with Some inner -> inner | None -> None
-- Applies a function to the value, if there is one.
-- Poly> map (Option.map succ) [Some 1, None]
-- [Some 2, None] : List (Option Int)
let map f option = match option with Some x -> Some (f x) | None -> None
-- Applies a function to the value if there is one, and otherwise gives a default.
-- Poly> map (Option.fold ~none:0 ~some:succ) [Some 1, None]
-- [2, 0] : List Int
let fold ~none ~some option = match option with Some x -> some x | None -> none
-- Calls a function on the value, if there is one.
-- Poly> iter (Option.iter print_int) [Some 1, None, Some 2]
-- 12
let iter f option = match option with Some x -> f x | None -> ()
-- Whether there is a value.
-- Poly> map Option.is_some [Some 1, None]
-- [True, False] : List Bool
let is_some option = match option with Some _ -> True | None -> False
-- Whether there is no value.
-- Poly> map Option.is_none [Some 1, None]
-- [False, True] : List Bool
let is_none option = not (is_some option)
-- Whether both are None, or both have values that pass a test.
-- Poly> map (Option.equal (=) (Some 1)) [Some 1, Some 2, None]
-- [True, False, False] : List Bool
let equal same (a : 'a t) (b : 'a t) = match (a, b) with (Some x, Some y) -> same x y | (None, None) -> True | _ -> False
-- Compares by a comparison of the values; None comes first.
-- Poly> map (Option.compare compare (Some 1)) [None, Some 1, Some 2]
-- [1, 0, -1] : List Int
let compare order (a : 'a t) (b : 'a t) =
  match (a, b) with (Some x, Some y) -> order x y | _ -> compare (is_some a) (is_some b)
-- Ok of the value if there is one, and otherwise the given error.
-- Poly> map (Option.to_result ~none:"missing") [Some 1, None]
-- [Ok 1, Error "missing"] : List (Result Int String)
let to_result ~none option = match option with Some x -> Ok x | None -> Error none
-- A list of no element or one.
-- Poly> map Option.to_list [Some 1, None]
-- [[1], []] : List (List Int)
let to_list option = match option with Some x -> [x] | None -> []
-- A sequence of no element or one.
-- Poly> List.of_seq (Option.to_seq (Some 1))
-- [1] : List Int
let to_seq option = Seq._of_list (to_list option)
