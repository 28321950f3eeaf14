-- The results of things that may fail.

-- The type of results.
type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

-- Ok, as a function.
-- Poly> [Result.ok 1, Error "no"]
-- [Ok 1, Error "no"] : List (Result Int String)
let ok x = Ok x
-- Error, as a function.
-- Poly> [Ok 1, Result.error "no"]
-- [Ok 1, Error "no"] : List (Result Int String)
let error e = Error e
-- The value if there is one, and otherwise the default.
-- Poly> map (Result.value ~default:0) [Ok 1, Error "no"]
-- [1, 0] : List Int
let value result ~default = match result with Ok x -> x | Error _ -> default
-- The value; raises Invalid_argument on an error.
-- Poly> Result.get_ok (Ok 1)
-- 1 : Int
let get_ok result = match result with Ok x -> x | Error _ -> invalid_arg "result is Error _"
-- The error; raises Invalid_argument if there is none.
-- Poly> Result.get_error (Error "no")
-- "no" : String
let get_error result = match result with Ok _ -> invalid_arg "result is Ok _" | Error e -> e
-- Passes the value, if there is one, to a function that may fail.
-- Poly> map (\r -> Result.bind r (\n -> Ok (n + 1))) [Ok 1, Error "no"]
-- [Ok 2, Error "no"] : List (Result Int String)
let bind result f = match result with Ok x -> f x | Error e -> Error e
-- Takes away one level of Ok.
-- Poly> map Result.join [Ok (Ok 1), Ok (Error "in"), Error "out"]
-- [Ok 1, Error "in", Error "out"] : List (Result Int String)
let join result = match result with Ok inner -> inner | Error e -> Error e
-- Applies a function to the value, if there is one.
-- Poly> map (Result.map succ) [Ok 1, Error 1]
-- [Ok 2, Error 1] : List (Result Int Int)
let map f result = match result with Ok x -> Ok (f x) | Error e -> Error e
-- Applies a function to the error, if there is one.
-- Poly> map (Result.map_error succ) [Ok 1, Error 1]
-- [Ok 1, Error 2] : List (Result Int Int)
let map_error f result = match result with Ok x -> Ok x | Error e -> Error (f e)
-- Applies one function to a value, and another to an error.
-- Poly> map (Result.fold ~ok:succ ~error:str_len) [Ok 1, Error "bad"]
-- [2, 3] : List Int
let fold ~ok ~error result = match result with Ok x -> ok x | Error e -> error e
-- Calls a function on the value, if there is one.
-- Poly> iter (Result.iter print_int) [Ok 1, Error 2, Ok 3]
-- 13
let iter f result = match result with Ok x -> f x | Error _ -> ()
-- Calls a function on the error, if there is one.
-- Poly> iter (Result.iter_error print_int) [Ok 1, Error 2, Error 3]
-- 23
let iter_error f result = match result with Ok _ -> () | Error e -> f e
-- Whether there is a value.
-- Poly> map Result.is_ok [Ok 1, Error "no"]
-- [True, False] : List Bool
let is_ok result = match result with Ok _ -> True | Error _ -> False
-- Whether there is an error.
-- Poly> map Result.is_error [Ok 1, Error "no"]
-- [False, True] : List Bool
let is_error result = not (is_ok result)
-- Whether both are values or both errors, and pass the test for those.
-- Poly> map (Result.equal ~ok:(=) ~error:(=) (Ok 1)) [Ok 1, Ok 2, Error 1]
-- [True, False, False] : List Bool
let equal ~ok ~error (a : ('a, 'e) t) (b : ('a, 'e) t) =
  match (a, b) with (Ok x, Ok y) -> ok x y | (Error x, Error y) -> error x y | _ -> False
-- Compares values or errors by their comparisons; values come first.
-- Poly> map (Result.compare ~ok:compare ~error:compare (Ok 1)) [Ok 0, Ok 1, Error 0]
-- [1, 0, -1] : List Int
let compare ~ok ~error (a : ('a, 'e) t) (b : ('a, 'e) t) =
  match (a, b) with (Ok x, Ok y) -> ok x y | (Error x, Error y) -> error x y | (Ok _, _) -> -1 | _ -> 1
-- The value, if there is one.
-- Poly> map Result.to_option [Ok 1, Error "no"]
-- [Some 1, None] : List (Option Int)
let to_option result = match result with Ok x -> Some x | Error _ -> None
-- A list of the value, if there is one.
-- Poly> map Result.to_list [Ok 1, Error "no"]
-- [[1], []] : List (List Int)
let to_list result = match result with Ok x -> [x] | Error _ -> []
-- A sequence of the value, if there is one.
-- Poly> List.of_seq (Result.to_seq (Ok 1))
-- [1] : List Int
let to_seq result = Seq._of_list (to_list result)
