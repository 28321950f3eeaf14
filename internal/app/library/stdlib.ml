-- The top level that both notations see. It is checked at each start-up, so it
-- has only the types, the exceptions and the commonest values; extra.ml has the
-- rest. An external names a MIL primitive, and '_a is an imperative variable.

-- A value that may be missing.
type Option a = None | Some a
type 'a option = Option 'a

-- The result of something that may fail.
type Result a b = Ok a | Error b
type ('a, 'b) result = Result 'a 'b

-- A value that is computed when it is first needed. The cell of Later_ holds
-- Waiting_ until then, Started_ or Restarted_ while it is computed, and afterwards
-- the outcome.
type Lazy +a =
  | Ready_ a | Later_ (Ref (Lazy a)) | Waiting_ (Unit -> <e> a) | Failed_ Exn
  | Started_ (Unit -> <e> a) Int | Restarted_ (Unit -> <e> a) (Unit -> <e> Bool)
type 'a lazy_t = Lazy 'a

-- A string that changes in place.
type Bytes = Bytes_ (Array Char)
type bytes = Bytes

-- An array of floats.
type floatarray = Array Float
-- The kinds of floats.
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

-- The type of stdin.
type in_channel = Stdin_
-- The type of stdout and stderr.
type out_channel = Stdout_ | Stderr_

type Piece_ f = Literal_ String | Text_ String | Call_ f | Flush_
-- A format whose arguments and result have the type a, and whose printers for
-- %a and %t take b and give c. It ends in f.
type Format6 a b c d e f = Format_ String ((List (Piece_ (b -> <e1> c)) -> <e2> f) -> <e3> a)
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = Format6 'a 'b 'c 'd 'e 'f
-- A format whose printers take b and give c, and that ends in d.
type ('a, 'b, 'c, 'd) format4 = Format6 'a 'b 'c 'c 'c 'd
-- A format that ends in what its printers give.
type ('a, 'b, 'c) format = Format6 'a 'b 'c 'c 'c 'c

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
-- For leaving a computation early; the library never raises it.
exception Exit
-- OCaml raises this for a recursion that is too deep; here that ends the program.
exception Stack_overflow
-- OCaml raises this when memory is used up; here that ends the program.
exception Out_of_memory
-- OCaml raises this for a fault in a file; the library never does.
exception Sys_error of String
-- OCaml raises this for input or output that would wait; the library never does.
exception Sys_blocked_io
-- OCaml raises this for a recursive module, which Poly does not have.
exception Undefined_recursive_module of (String, Int, Int)

-- Raises an exception.
-- Poly> try raise Exit with Exit -> "caught"
-- "caught" : String
external raise : Exn -> <Error> a = "throw_error"
-- Raises Failure with a message.
-- Poly> try failwith "oops" with Failure message -> message
-- "oops" : String
let failwith message = raise (Failure message)
-- Raises Invalid_argument with a message.
-- Poly> try invalid_arg "oops" with Invalid_argument message -> message
-- "oops" : String
let invalid_arg message = raise (Invalid_argument message)

-- Comparison and Booleans

-- Structural equality, at any type but functions.
-- Poly> ([1, 2] = [1, 2], "a" = "b", "b" = "a")
-- (True, False, False) : (Bool, Bool, Bool)
external (=) : a -> a -> Bool = "equal"
-- Structural inequality.
-- Poly> ([1, 2] <> [1, 2], "a" <> "b", "b" <> "a")
-- (False, True, True) : (Bool, Bool, Bool)
external (<>) : a -> a -> Bool = "unequal"
-- Less than, in the structural order.
-- Poly> (1 < 2, 2 < 2, "b" < "ab")
-- (True, False, False) : (Bool, Bool, Bool)
external (<) : a -> a -> Bool = "less"
-- Less than or equal.
-- Poly> (1 <= 2, 2 <= 2, 3 <= 2)
-- (True, True, False) : (Bool, Bool, Bool)
external (<=) : a -> a -> Bool = "less_equal"
-- Greater than.
-- Poly> (1 > 2, 2 > 2, 3 > 2)
-- (False, False, True) : (Bool, Bool, Bool)
external (>) : a -> a -> Bool = "greater"
-- Greater than or equal.
-- Poly> (1 >= 2, 2 >= 2, 3 >= 2)
-- (False, True, True) : (Bool, Bool, Bool)
external (>=) : a -> a -> Bool = "greater_equal"
-- -1, 0 or 1, as the first is less than, equal to or greater than the second.
-- Poly> (compare 1 5, compare "a" "a", compare [2] [1, 3])
-- (-1, 0, 1) : (Int, Int, Int)
external compare : a -> a -> Int = "order_of"
-- The smaller of two values.
-- Poly> (min 3 2, min "a" "b", min 0.0 (-0.0))
-- (2, "a", 0.0) : (Int, String, Float)
let min a b = if a <= b then a else b
-- The larger of two values.
-- Poly> (max 3 2, max "a" "b", max 0.0 (-0.0))
-- (3, "b", 0.0) : (Int, String, Float)
let max a b = if a >= b then a else b
-- And; the right side is evaluated only if the left is True.
-- Poly> (True && True, True && False, False && 1 / 0 = 0)
-- (True, False, False) : (Bool, Bool, Bool)
external (&&) : Bool -> Bool -> Bool = "and_bool"
-- Or; the right side is evaluated only if the left is False.
-- Poly> (False || False, False || True, True || 1 / 0 = 0)
-- (False, True, True) : (Bool, Bool, Bool)
external (||) : Bool -> Bool -> Bool = "or_bool"
-- Negation.
-- Poly> (not True, not False)
-- (False, True) : (Bool, Bool)
let not b = if b then False else True

-- Functions, pairs, lists and strings

-- Drops a value.
-- Poly> ignore 42
-- () : Unit
let ignore _ = ()
-- Passes a value to a function: x |> f is f x.
-- Poly> [1, 2, 3] |> map succ |> sum
-- 9 : Int
let (|>) x f = f x
-- Applies a function: f @@ x is f x.
-- Poly> sum @@ map succ @@ [1, 2, 3]
-- 9 : Int
let (@@) f x = f x
-- The first part of a pair.
-- Poly> fst (1, "a")
-- 1 : Int
let fst (a, _) = a
-- The second part of a pair.
-- Poly> snd (1, "a")
-- "a" : String
let snd (_, b) = b
-- One list and then another.
-- Poly> [1, 2] @ [3, 4]
-- [1, 2, 3, 4] : List Int
let rec (@) xs ys = match xs with [] -> ys | x :: rest -> x :: (rest @ ys)
-- One string and then another.
-- Poly> "ab" ^ "cd"
-- "abcd" : String
external (^) : String -> String -> String = "append_string"

-- Integers

-- Addition.
-- Poly> 7 + 2
-- 9 : Int
external (+) : Int -> Int -> Int = "add_int"
-- Subtraction.
-- Poly> 7 - 2
-- 5 : Int
external (-) : Int -> Int -> Int = "sub_int"
-- Multiplication.
-- Poly> 7 * 2
-- 14 : Int
external ( * ) : Int -> Int -> Int = "mul_int"
-- Division, rounding towards zero; raises Division_by_zero.
-- Poly> map (\n -> 7 / n) [2, -2]
-- [3, -3] : List Int
external (/) : Int -> Int -> <Error> Int = "divide"
-- The remainder, which has the sign of the left side; raises Division_by_zero.
-- Poly> map (\(a, b) -> a mod b) [(7, 4), (-7, 4)]
-- [3, -3] : List Int
external (mod) : Int -> Int -> <Error> Int = "modulo"
external _divide_by_literal : Int -> Int -> Int = "quot_int"
external _modulo_by_literal : Int -> Int -> Int = "rem_int"
-- Negation, written -n.
-- Poly> map (~-) [1, -2]
-- [-1, 2] : List Int
external (~-) : Int -> Int = "neg_int"
-- The absolute value.
-- Poly> map abs [-1, 0, 2]
-- [1, 0, 2] : List Int
let abs n = if n < 0 then -n else n
external _shift_right : Int -> Int -> Int = "shift_right"
external _and_bits : Int -> Int -> Int = "and_int"
let _shift_63_bits n by =
  if n < 0 && by > 0 then _and_bits (_shift_right n by) (_shift_right 9223372036854775807 by) else _shift_right n by

-- Floats

-- Addition of floats.
-- Poly> 7.5 +. 2.0
-- 9.5 : Float
external (+.) : Float -> Float -> Float = "add_float"
-- Subtraction of floats.
-- Poly> 7.5 -. 2.0
-- 5.5 : Float
external (-.) : Float -> Float -> Float = "sub_float"
-- Multiplication of floats.
-- Poly> 7.5 *. 2.0
-- 15.0 : Float
external ( *. ) : Float -> Float -> Float = "mul_float"
-- Division of floats; by zero it gives infinity or nan.
-- Poly> 7.5 /. 2.0
-- 3.75 : Float
external (/.) : Float -> Float -> Float = "quot_float"
-- Negation, written -.x.
-- Poly> map (~-.) [1.5, -2.0]
-- [-1.5, 2.0] : List Float
external (~-.) : Float -> Float = "neg_float"
-- Converts an integer.
-- Poly> float_of_int (-3)
-- -3.0 : Float
external float_of_int : Int -> Float = "int_to_float"

-- References

-- Makes a reference.
-- Poly> ref 1
-- ref 1 : Ref Int
external ref : '_a -> <State> Ref '_a = "new_ref"
-- Reads a reference.
-- Poly> !(ref 1)
-- 1 : Int
external (!) : Ref a -> <State> a = "read_ref"
-- Writes a reference.
-- Poly> let r = ref 1 in r := 5; !r
-- 5 : Int
external (:=) : Ref a -> a -> <State> Unit = "write_ref"
-- Adds 1 to a reference.
-- Poly> let r = ref 5 in incr r; !r
-- 6 : Int
let incr r = r := !r + 1
-- Takes 1 from a reference.
-- Poly> let r = ref 5 in decr r; !r
-- 4 : Int
let decr r = r := !r - 1

-- Output

external _show : a -> String = "show_value"
external _print : a -> <IO> Unit = "put_value"
-- An integer in decimal.
-- Poly> string_of_int (-42)
-- "-42" : String
let string_of_int (n : Int) = _show n
-- Writes a string.
-- Poly> print_string "hello"
-- hello
external print_string : String -> <IO> Unit = "put_string"
-- Writes an integer.
-- Poly> print_int (6 * 7)
-- 42
let print_int n = print_string (string_of_int n)
-- Writes a string and a newline.
-- Poly> print_endline "hello"
-- hello
let print_endline (s : String) = _print s
-- Writes a newline.
-- Poly> print_string "hello"; print_newline ()
-- hello
let print_newline () = print_string "\n"
