-- The value; raises Invalid_argument on None.
let get option = match option with Some x -> x | None -> invalid_arg "option is None"
-- Passes the value, if there is one, to a function that may give none.
let bind option f = match option with Some x -> f x | None -> None
-- Applies a function to the value, if there is one.
let map f option = match option with Some x -> Some (f x) | None -> None
-- Calls a function on the value, if there is one.
let iter f option = match option with Some x -> f x | None -> ()
-- Takes away one level of Some.
let join option = bind option id
-- A list of no element or one.
let to_list option = match option with Some x -> [x] | None -> []
-- Some, as a function.
let some x = Some x
let is_some = is_some
let is_none = is_none
