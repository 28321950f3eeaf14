-- What arrays, strings, bytes and tables are built on. These primitives raise
-- nothing, so a function that stays in range shows no Error.

external size : Array a -> Int = "array_length"
external peek : Array a -> Int -> <State> a = "peek_array"
external poke : Array a -> Int -> a -> <State> Unit = "poke_array"
external make : Int -> '_a -> <State> Array '_a = "make_array"
external of_list : List '_a -> <State> Array '_a = "list_to_array"
external append_all : List (Array '_a) -> <State> Array '_a = "concat_arrays"
external sub : Array '_a -> Int -> Int -> <State> Array '_a = "sub_array"
external fill : Array a -> Int -> Int -> a -> <State> Unit = "fill_array"
external blit : Array a -> Int -> Array a -> Int -> Int -> <State> Unit = "blit_array"
external to_string : Array Char -> Int -> Int -> <State> String = "array_to_string"
external of_string : String -> <State> Array Char = "string_to_array"

external length : String -> Int = "string_length"
external char_at : String -> Int -> Char = "char_at"
external slice : String -> Int -> Int -> String = "slice_string"
external repeat : Int -> Char -> String = "repeat_char"
external join : String -> List String -> String = "join_strings"

external identical : a -> a -> Bool = "identical"
-- Calls a function with another, emit, and returns its result and what it emitted,
-- the latest first. Outside that call, emit does nothing and returns False.
external collect : ((b -> <e1> Bool) -> <e> a) -> <e> (a, List b) = "collect"
-- Like :=, but nothing undoes it.
external write_for_good : Ref a -> a -> <State, IO> Unit = "write_for_good"
-- The one reference of a session that has this name, and its first value.
external global : String -> '_a -> <State> Ref '_a = "global_ref"

-- Undoing the store gives a container back what it was made with. So a function
-- that builds one must not make it empty and then write to it. It gives the
-- contents to a primitive such as of_list, or returns a copy of what it wrote.
let copy a = sub a 0 (size a)

external initialise : Array a -> Int -> a -> <State> Bool = "initialise_array"
-- The array of f 0 … f (n - 1). If f captures its continuation, as `amb` does, then
-- initialise fails. The elements go to a list from there on, so that each
-- resumption makes an array of its own.
let tabulate n f =
  let rec as_list first i xs = if i < n then as_list first (i + 1) (f i :: xs) else append_all [first, of_list (reverse xs)] in
  let rec in_place a i =
    if i = n then a
    else let x = f i in if initialise a i x then in_place a (i + 1) else as_list (sub a 0 i) (i + 1) [x] in
  if n = 0 then [||] else in_place (make n (f 0)) 1

-- These are OCaml's largest sizes. Smaller ones meet the memory limit.
let max_array = 18014398509481983
let max_string = 144115188075855863

-- Raises unless the n places from start on are among the first size.
let check caller size start n = if start < 0 || n < 0 || start > size - n then invalid_arg caller

-- The first position from i up to just before stop that passes a test, or -1.
let rec forwards found i stop = if i >= stop then -1 else if found i then i else forwards found (i + 1) stop
-- The first position from i down to 0 that passes a test, or -1.
let rec backwards found i = if i < 0 then -1 else if found i then i else backwards found (i - 1)
let optional i = if i < 0 then None else Some i
let required i = if i < 0 then raise Not_found else i

-- String and Bytes share the rest, and the texts of its exceptions.

let refuse name = invalid_arg ("String." ^ name ^ " / Bytes." ^ name)
let search name size found i = if i < 0 || i > size then refuse name else forwards found i size
let search_back name size found i = if i < -1 || i >= size then refuse name else backwards found i
let check_length n = if n < 0 || n > max_string then invalid_arg "Bytes.create"

external write : Array a -> Int -> a -> <Error, State> Unit = "write_array"
let make_bytes n c = (check_length n; Bytes_ (make n c))
let set_byte (Bytes_ b) i c = write b i c
let fill_bytes (Bytes_ b) start n c = (check "String.fill / Bytes.fill" (size b) start n; fill b start n c)
let blit_string s from (Bytes_ b) into n =
  check "String.blit / Bytes.blit_string" (length s) from n;
  check "String.blit / Bytes.blit_string" (size b) into n;
  blit (of_string (slice s from n)) 0 b into n
