-- The prelude. `:info NAME` shows the comment on the line above a definition.
-- An external names a MIL primitive; in its type, '_a is an imperative variable.

-- A value that may be missing.
type Option a = None | Some a
type 'a option = Option 'a

-- The result of something that may fail.
type Result a b = Ok a | Error b
type ('a, 'b) result = Result 'a 'b

-- Errors

-- Raised by failwith.
exception Failure of String
-- Raised for an argument that makes no sense.
exception Invalid_argument of String
-- Raised when no case fits a value, which it shows.
exception Match_failure of String
-- Raised by a false assertion.
exception Assert_failure
-- Raised by /, % and mod.
exception Division_by_zero
-- Raised when there is no more input.
exception End_of_file
-- Raised by a search that finds nothing.
exception Not_found
-- For leaving a computation early; the prelude never raises it.
exception Exit

-- Raises an exception.
external raise : Exn -> <Error> a = "throw_error"
-- Raises Failure with a message.
let failwith message = raise (Failure message)
-- Raises Invalid_argument with a message.
let invalid_arg message = raise (Invalid_argument message)

-- Comparison and Booleans

-- Structural equality, at any type but functions.
external (=) : a -> a -> Bool = "equal"
-- Structural inequality.
external (<>) : a -> a -> Bool = "unequal"
let (!=) = (<>)
-- Equality of integers; = compares any type.
external (==) : Int -> Int -> Bool = "eq_int"
-- Less than, in the structural order.
external (<) : a -> a -> Bool = "less"
-- Less than or equal.
external (<=) : a -> a -> Bool = "less_equal"
-- Greater than.
external (>) : a -> a -> Bool = "greater"
-- Greater than or equal.
external (>=) : a -> a -> Bool = "greater_equal"
-- -1, 0 or 1, as the first is less than, equal to or greater than the second.
external compare : a -> a -> Int = "order_of"
-- The smaller of two values.
let min a b = if a <= b then a else b
-- The larger of two values.
let max a b = if a >= b then a else b
-- And; the right side is evaluated only if the left is True.
external (&&) : Bool -> Bool -> Bool = "and_bool"
-- Or; the right side is evaluated only if the left is False.
external (||) : Bool -> Bool -> Bool = "or_bool"
-- Negation.
let not b = if b then False else True

-- Functions and pairs

-- Returns its argument.
let id x = x
-- Returns its first argument.
let const x _ = x
-- Swaps the arguments of a function.
let flip f x y = f y x
-- Drops a value.
let ignore _ = ()
-- Passes a value to a function: x |> f is f x.
let (|>) x f = f x
-- Applies a function: f @@ x is f x.
let (@@) f x = f x
-- The fixed point of a function: fix f is f (fix f).
external fix : (a -> <e> a) -> <e> a = "fix"
-- The first part of a pair.
let fst (a, _) = a
-- The second part of a pair.
let snd (_, b) = b

-- Integers

-- Addition.
external (+) : Int -> Int -> Int = "add_int"
-- Subtraction.
external (-) : Int -> Int -> Int = "sub_int"
-- Multiplication.
external ( * ) : Int -> Int -> Int = "mul_int"
-- Division, rounding towards zero.
external (/) : Int -> Int -> <Error> Int = "divide"
-- The remainder, which has the sign of the left side.
external (%) : Int -> Int -> <Error> Int = "modulo"
-- The remainder, which has the sign of the left side.
external (mod) : Int -> Int -> <Error> Int = "modulo"
external _divide_by_literal : Int -> Int -> Int = "quot_int"
external _modulo_by_literal : Int -> Int -> Int = "rem_int"
-- Negation, written -n.
external (~-) : Int -> Int = "neg_int"
-- Bitwise and.
external (land) : Int -> Int -> Int = "and_int"
-- Bitwise or.
external (lor) : Int -> Int -> Int = "or_int"
-- Bitwise exclusive or.
external (lxor) : Int -> Int -> Int = "xor_int"
-- Shifts left.
external (lsl) : Int -> Int -> Int = "shift_left"
-- Shifts right, keeping the sign.
external (asr) : Int -> Int -> Int = "shift_right"
-- The same as asr, since an integer of any size has no top bit to clear.
let (lsr) = (asr)
-- Bitwise not.
let lnot n = -1 - n
-- One more.
let succ n = n + 1
-- One less.
let pred n = n - 1
-- The absolute value.
let abs n = if n < 0 then -n else n
-- Whether a number is 0.
let isZero n = n == 0
-- Whether a number is even.
let even n = n % 2 == 0
-- Whether a number is odd.
let odd n = n % 2 <> 0
-- OCaml's largest integer. Poly's integers go on beyond it.
let max_int = 4611686018427387903
-- OCaml's smallest integer. Poly's integers go on beyond it.
let min_int = -4611686018427387904

-- Floats

-- Addition of floats.
external (+.) : Float -> Float -> Float = "add_float"
-- Subtraction of floats.
external (-.) : Float -> Float -> Float = "sub_float"
-- Multiplication of floats.
external ( *. ) : Float -> Float -> Float = "mul_float"
-- Division of floats; by zero it gives infinity or nan.
external (/.) : Float -> Float -> Float = "quot_float"
-- A float to a power.
external ( ** ) : Float -> Float -> Float = "pow_float"
-- Negation, written -.x.
external (~-.) : Float -> Float = "neg_float"
-- The remainder of a division of floats.
external mod_float : Float -> Float -> Float = "rem_float"
-- The absolute value.
external abs_float : Float -> Float = "abs_float"
-- The square root.
external sqrt : Float -> Float = "sqrt_float"
-- e to a power.
external exp : Float -> Float = "exp_float"
-- The natural logarithm.
external log : Float -> Float = "log_float"
-- The logarithm to base 10.
external log10 : Float -> Float = "log10_float"
-- Rounds down.
external floor : Float -> Float = "floor_float"
-- Rounds up.
external ceil : Float -> Float = "ceil_float"
-- Rounds to the nearest whole number, and halves away from zero.
external Float.round : Float -> Float = "round_float"
-- The sine of an angle in radians.
external sin : Float -> Float = "sin_float"
-- The cosine of an angle in radians.
external cos : Float -> Float = "cos_float"
-- The tangent of an angle in radians.
external tan : Float -> Float = "tan_float"
-- The arc sine.
external asin : Float -> Float = "asin_float"
-- The arc cosine.
external acos : Float -> Float = "acos_float"
-- The arc tangent.
external atan : Float -> Float = "atan_float"
-- The angle of the point (x, y), given y and then x.
external atan2 : Float -> Float -> Float = "atan2_float"
-- The hyperbolic sine.
external sinh : Float -> Float = "sinh_float"
-- The hyperbolic cosine.
external cosh : Float -> Float = "cosh_float"
-- The hyperbolic tangent.
external tanh : Float -> Float = "tanh_float"
-- Converts an integer.
external float_of_int : Int -> Float = "int_to_float"
-- Converts a float, rounding towards zero.
external int_of_float : Float -> Int = "float_to_int"
-- Positive infinity.
let infinity = 1.0 /. 0.0
-- Negative infinity.
let neg_infinity = -1.0 /. 0.0
-- Not a number.
let nan = 0.0 /. 0.0
-- The largest finite float.
let max_float = 1.7976931348623157e308
-- The smallest positive float of full precision.
let min_float = 2.2250738585072014e-308
-- The gap between 1.0 and the next float.
let epsilon_float = 2.220446049250313e-16
-- The ratio of a circle to its diameter.
let Float.pi = 3.141592653589793
let float = float_of_int
let truncate = int_of_float
let Float.of_int = float_of_int
let Float.to_int = int_of_float
let Float.abs = abs_float
let Float.sqrt = sqrt
let Float.pow = ( ** )
let Int.abs = abs

-- Lists

-- The number of elements.
let length xs =
  let rec count n xs = match xs with [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 xs
-- Whether a list is empty.
let null xs = match xs with [] -> True | _ -> False
-- The first element; fails on [].
let head xs = match xs with x :: _ -> x | [] -> failwith "hd"
-- All but the first element; fails on [].
let tail xs = match xs with _ :: rest -> rest | [] -> failwith "tl"
-- Combines from the left: foldl f z [a, b] is f (f z a) b.
let rec foldl f z xs = match xs with [] -> z | x :: rest -> foldl f (f z x) rest
-- The first list reversed, and then the second.
let rec List.rev_append xs ys = match xs with [] -> ys | x :: rest -> List.rev_append rest (x :: ys)
-- A list backwards.
let reverse xs = List.rev_append xs []
-- Combines from the right: foldr f z [a, b] is f a (f b z).
let foldr f z xs = foldl (\z x -> f x z) z (reverse xs)
-- One list and then another.
let rec (@) xs ys = match xs with [] -> ys | x :: rest -> x :: (rest @ ys)
-- Joins a list of lists.
let concat xss = foldr (@) [] xss
-- Applies a function to each element, from the first.
let rec map f xs = match xs with [] -> [] | x :: rest -> f x :: map f rest
-- Like map, with each element's position from 0.
let mapi f xs =
  let rec from i xs = match xs with [] -> [] | x :: rest -> f i x :: from (i + 1) rest in
  from 0 xs
-- Maps, and reverses the result.
let List.rev_map f xs = foldl (\ys x -> f x :: ys) [] xs
-- Maps each element to a list, and joins those.
let concat_map f xs = reverse (foldl (\ys x -> List.rev_append (f x) ys) [] xs)
-- Calls a function on each element, for its effect.
let rec iter f xs = match xs with [] -> () | x :: rest -> ((f x : Unit); iter f rest)
-- Like iter, with each element's position from 0.
let List.iteri f xs = ignore (foldl (\i x -> ((f i x : Unit); i + 1)) 0 xs)
-- The elements that pass a test.
let rec filter p xs = match xs with [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
-- The results of a function, where there are any.
let rec filter_map f xs =
  match xs with
  | [] -> []
  | x :: rest -> match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest
-- The elements that pass a test, and those that fail it.
let partition p xs =
  let (yes, no) = foldl (\(yes, no) x -> if p x then (x :: yes, no) else (yes, x :: no)) ([], []) xs in
  (reverse yes, reverse no)
-- Whether some element passes a test.
let rec any p xs = match xs with [] -> False | x :: rest -> p x || any p rest
-- Whether every element passes a test.
let rec all p xs = match xs with [] -> True | x :: rest -> p x && all p rest
-- Whether a value is in a list.
let rec elem x xs = match xs with [] -> False | y :: rest -> x = y || elem x rest
-- The first element that passes a test, if any does.
let rec find p xs = match xs with [] -> None | x :: rest -> if p x then Some x else find p rest
-- The first element that passes a test; raises Not_found.
let List.find p xs = match find p xs with Some x -> x | None -> raise Not_found
-- The first result of a function, if there is one.
let rec List.find_map f xs =
  match xs with [] -> None | x :: rest -> match f x with None -> List.find_map f rest | found -> found
-- The first n elements, or all if there are fewer.
let rec take n xs = match xs with x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []
-- All but the first n elements.
let rec drop n xs = match xs with _ :: rest when n > 0 -> drop (n - 1) rest | _ -> xs
-- The first elements, for as long as they pass a test.
let rec take_while p xs = match xs with x :: rest when p x -> x :: take_while p rest | _ -> []
-- The elements from the first that fails a test.
let rec drop_while p xs = match xs with x :: rest when p x -> drop_while p rest | _ -> xs
-- The element at a position from 0, if there is one.
let List.nth_opt xs n = match drop n xs with x :: _ when n >= 0 -> Some x | _ -> None
-- The element at a position from 0; fails if there is none.
let nth xs n =
  match List.nth_opt xs n with Some x -> x | None -> if n < 0 then invalid_arg "List.nth" else failwith "nth"
-- The last element; fails on [].
let rec last xs = match xs with [x] -> x | _ :: rest -> last rest | [] -> failwith "last"
-- The integers from the first to the second, both included.
let range low high =
  let rec down n xs = if n < low then xs else down (n - 1) (n :: xs) in
  down high []
-- n copies of a value.
let replicate n x =
  let rec copy n xs = if n <= 0 then xs else copy (n - 1) (x :: xs) in
  copy n []
-- The list of f 0, f 1 and so on, with n elements.
let List.init n f = map f (range 0 (n - 1))
-- The sum of some integers.
let sum xs = foldl (+) 0 xs
-- The product of some integers.
let product xs = foldl ( * ) 1 xs
-- Pairs up two lists, as far as the shorter goes.
let rec zip xs ys = match (xs, ys) with (x :: xr, y :: yr) -> (x, y) :: zip xr yr | _ -> []
-- Combines two lists element by element, as far as the shorter goes.
let zip_with f xs ys = map (\(x, y) -> f x y) (zip xs ys)
-- Splits a list of pairs.
let unzip pairs = (map fst pairs, map snd pairs)
let _pairs caller xs ys = if length xs == length ys then zip xs ys else invalid_arg caller
-- Pairs up two lists of one length.
let List.combine xs ys = _pairs "List.combine" xs ys
-- Maps over two lists of one length.
let List.map2 f xs ys = map (\(x, y) -> f x y) (_pairs "List.map2" xs ys)
-- Iterates over two lists of one length.
let List.iter2 f xs ys = iter (\(x, y) -> f x y) (_pairs "List.iter2" xs ys)
-- Folds two lists of one length from the left.
let List.fold_left2 f z xs ys = foldl (\z (x, y) -> f z x y) z (_pairs "List.fold_left2" xs ys)
-- Folds two lists of one length from the right.
let List.fold_right2 f xs ys z = foldr (\(x, y) z -> f x y z) z (_pairs "List.fold_right2" xs ys)
-- Whether every pair from two lists of one length passes a test.
let List.for_all2 p xs ys = all (\(x, y) -> p x y) (_pairs "List.for_all2" xs ys)
-- Whether some pair from two lists of one length passes a test.
let List.exists2 p xs ys = any (\(x, y) -> p x y) (_pairs "List.exists2" xs ys)
-- The value for a key in a list of pairs, if there is one.
let rec lookup key pairs = match pairs with [] -> None | (k, v) :: rest -> if k = key then Some v else lookup key rest
-- The value for a key in a list of pairs; raises Not_found.
let rec List.assoc key pairs =
  match pairs with [] -> raise Not_found | (k, v) :: rest -> if k = key then v else List.assoc key rest
-- Whether a list of pairs has a key.
let List.mem_assoc key pairs = any (\(k, _) -> k = key) pairs
-- A list of pairs without the first that has a key.
let rec List.remove_assoc key pairs =
  match pairs with [] -> [] | (k, v) :: rest -> if k = key then rest else (k, v) :: List.remove_assoc key rest
-- Merges two lists that are sorted by a comparison.
let List.merge order xs ys =
  let rec merge xs ys done =
    match (xs, ys) with
    | ([], rest) | (rest, []) -> List.rev_append done rest
    | (x :: xr, y :: yr) -> if order x y <= 0 then merge xr ys (x :: done) else merge xs yr (y :: done) in
  merge xs ys []
-- Sorts by a comparison such as compare, keeping equal elements in order.
let List.sort order xs =
  let rec first n xs =
    match xs with
    | x :: _ when n == 1 -> [x]
    | _ when n == 0 -> []
    | _ -> List.merge order (first (n / 2) xs) (first (n - n / 2) (drop (n / 2) xs)) in
  first (length xs) xs
-- Sorts, and keeps one of each run of equal elements.
let List.sort_uniq order xs =
  let keep kept x = match kept with y :: _ when order y x == 0 -> kept | _ -> x :: kept in
  reverse (foldl keep [] (List.sort order xs))
-- Sorts into increasing order.
let sort xs = List.sort compare xs
-- Combines from the right, with OCaml's order of arguments.
let List.fold_right f xs z = foldr f z xs
-- The elements that pass a test on their position and themselves.
let List.filteri p xs = filter_map id (mapi (\i x -> if p i x then Some x else None) xs)
-- Puts an element on a list.
let List.cons x xs = x :: xs
let append = (@)
let rev = reverse
let List.append = (@)
let List.assoc_opt = lookup
let List.concat = concat
let List.concat_map = concat_map
let List.exists = any
let List.filter = filter
let List.filter_map = filter_map
let List.find_all = filter
let List.find_opt = find
let List.flatten = concat
let List.fold_left = foldl
let List.for_all = all
let List.hd = head
let List.is_empty = null
let List.iter = iter
let List.length = length
let List.map = map
let List.mapi = mapi
let List.mem = elem
let List.nth = nth
let List.partition = partition
let List.rev = reverse
let List.split = unzip
let List.stable_sort = List.sort
let List.tl = tail

-- Options

-- Whether there is a value.
let is_some option = match option with Some _ -> True | None -> False
-- Whether there is no value.
let is_none option = not (is_some option)
-- The value if there is one, and otherwise the default.
let with_default default option = match option with Some x -> x | None -> default
-- The value; raises Invalid_argument on None.
let Option.get option = match option with Some x -> x | None -> invalid_arg "option is None"
-- Passes the value, if there is one, to a function that may give none.
let Option.bind option f = match option with Some x -> f x | None -> None
-- Applies a function to the value, if there is one.
let Option.map f option = match option with Some x -> Some (f x) | None -> None
-- Calls a function on the value, if there is one.
let Option.iter f option = match option with Some x -> f x | None -> ()
-- Takes away one level of Some.
let Option.join option = Option.bind option id
-- A list of no element or one.
let Option.to_list option = match option with Some x -> [x] | None -> []
-- Some, as a function.
let Option.some x = Some x
let Option.is_some = is_some
let Option.is_none = is_none

-- Characters and strings

-- The Unicode number of a character.
external Char.code : Char -> Int = "char_to_int"
-- The character with a Unicode number.
external Char.chr : Int -> <Error> Char = "int_to_char"
-- A character in upper case.
external to_upper : Char -> Char = "upper_char"
-- A character in lower case.
external to_lower : Char -> Char = "lower_char"
-- An ASCII letter in upper case; any other character as it is.
let Char.uppercase_ascii c = if c <= 'z' then to_upper c else c
-- An ASCII letter in lower case; any other character as it is.
let Char.lowercase_ascii c = if c <= 'z' then to_lower c else c
-- Compares characters.
let Char.compare (a : Char) b = compare a b
let int_of_char = Char.code
let char_of_int = Char.chr
let ord = Char.code
let chr = Char.chr

-- The text of any value, as the shell prints it.
external show : a -> String = "show_value"
-- One string and then another.
external (^) : String -> String -> String = "append_string"
-- The number of characters.
external str_len : String -> Int = "string_length"
-- Part of a string, given where it starts, from 0, and its length.
external str_sub : String -> Int -> Int -> <Error> String = "substring"
-- The character at a position from 0, also written s.[i].
external String.get : String -> Int -> <Error> Char = "string_at"
-- Joins strings with a separator between them.
external String.concat : String -> List String -> String = "join_strings"
-- The characters of a string.
external explode : String -> List Char = "string_to_chars"
-- The string of some characters.
external implode : List Char -> String = "chars_to_string"
-- A string of n copies of a character.
let String.make n c = implode (replicate n c)
-- The string of f 0, f 1 and so on, with n characters.
let String.init n f = implode (List.init n f)
-- Applies a function to each character.
let String.map f s = implode (map f (explode s))
-- Calls a function on each character.
let String.iter f s = iter f (explode s)
-- Calls a function on each position and character.
let String.iteri f s = List.iteri f (explode s)
-- Combines the characters from the left.
let String.fold_left f z s = foldl f z (explode s)
-- Whether every character passes a test.
let String.for_all p s = all p (explode s)
-- Whether some character passes a test.
let String.exists p s = any p (explode s)
-- Whether a string has a character.
let String.contains s c = elem c (explode s)
-- The first position of a character, if it is there.
let String.index_opt s c = List.find_map id (mapi (\i d -> if d = c then Some i else None) (explode s))
-- The first position of a character; raises Not_found.
let String.index s c = match String.index_opt s c with Some i -> i | None -> raise Not_found
-- The pieces between the occurrences of a character.
let String.split_on_char separator s =
  let step c (piece, pieces) = if c = separator then ([], implode piece :: pieces) else (c :: piece, pieces) in
  let (piece, pieces) = foldr step ([], []) (explode s) in
  implode piece :: pieces
-- A string without the blanks at its ends.
let String.trim s =
  let skip cs = reverse (drop_while (\c -> c = ' ' || '\t' <= c && c <= '\r') cs) in
  implode (skip (skip (explode s)))
-- A string with its ASCII letters in upper case.
let String.uppercase_ascii s = String.map Char.uppercase_ascii s
-- A string with its ASCII letters in lower case.
let String.lowercase_ascii s = String.map Char.lowercase_ascii s
-- A string with its first letter, if ASCII, in upper case.
let String.capitalize_ascii s = match explode s with [] -> s | c :: rest -> implode (Char.uppercase_ascii c :: rest)
-- Compares strings.
let String.compare (a : String) b = compare a b
-- Whether two strings are equal.
let String.equal (a : String) b = a = b
-- A character as it is written between quotes.
let Char.escaped (c : Char) = implode (reverse (drop 1 (reverse (drop 1 (explode (show c))))))
let String.length = str_len
let String.sub = str_sub

-- An integer in decimal.
let string_of_int (n : Int) = show n
-- A float as OCaml writes it, to twelve digits.
external string_of_float : Float -> String = "float_to_string"
-- "true" or "false".
let string_of_bool b = if b then "true" else "false"
-- Reads an integer; raises Failure.
external int_of_string : String -> <Error> Int = "string_to_int"
-- Reads a float; raises Failure.
external float_of_string : String -> <Error> Float = "string_to_float"
-- Reads "true" or "false"; raises Invalid_argument.
let bool_of_string s = match s with "true" -> True | "false" -> False | _ -> invalid_arg "bool_of_string"
-- Reads an integer, if the string is one.
let int_of_string_opt s = try Some (int_of_string s) with _ -> None
-- Reads a float, if the string is one.
let float_of_string_opt s = try Some (float_of_string s) with _ -> None
let Int.to_string = string_of_int
let Float.to_string = string_of_float

-- References, continuations and choice

-- Makes a reference.
external ref : '_a -> <State> Ref '_a = "new_ref"
-- Reads a reference.
external (!) : Ref a -> <State> a = "read_ref"
-- Writes a reference.
external (:=) : Ref a -> a -> <State> Unit = "write_ref"
-- Adds 1 to a reference.
let incr r = r := !r + 1
-- Takes 1 from a reference.
let decr r = r := !r - 1
-- Calls a function with the current continuation.
external callcc : (('_a -> <Cont | f> b) -> <Cont | e> '_a) -> <Cont | e> '_a = "callcc"
-- Goes on once with each element of a list.
external choose : List a -> <NonDet> a = "choose"
-- Like choose, but each element of a list literal runs only in its own branch.
external amb : List a -> <NonDet> a = "choose"
-- Collects the results of a search.
external solutions : (Unit -> <NonDet | e> a) -> <e> List a = "solutions"

-- Input and output

-- Writes any value and a newline; a string goes without quotes.
external print : a -> <IO> Unit = "put_value"
-- Writes a string.
external print_string : String -> <IO> Unit = "put_string"
-- Writes a character.
external print_char : Char -> <IO> Unit = "print_char"
-- Writes an integer.
let print_int n = print_string (string_of_int n)
-- Writes a float as OCaml does.
let print_float x = print_string (string_of_float x)
-- Writes a string and a newline.
let print_endline (s : String) = print s
-- Writes a newline.
let print_newline () = print_string "\n"
-- Reads a line, without its newline; raises End_of_file.
external read_line : Unit -> <Error, IO> String = "get_line"
-- Reads a line that holds an integer.
let read_int () = int_of_string (String.trim (read_line ()))
-- Reads a line that holds a float.
let read_float () = float_of_string (String.trim (read_line ()))
-- Evaluates an expression, and writes when it starts and what it gives.
let trace label (name e) =
  print ("enter " ^ label);
  let result = e in
  print ("leave " ^ label ^ " with: " ^ show result);
  result
-- A random integer from 0 up to, but not including, a bound.
external Random.int : Int -> <IO> Int = "random_int"
-- A random float from 0.0 up to a bound.
let Random.float bound = bound *. float_of_int (Random.int 9007199254740992) /. 9007199254740992.0
-- A random Boolean.
let Random.bool () = Random.int 2 == 0
-- Does nothing: random numbers differ in each run anyway.
let Random.self_init () = ()
