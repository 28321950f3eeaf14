-- The rarer top-level values of both notations.

-- The same as raise.
-- Poly> try raise_notrace Exit with Exit -> "caught"
-- "caught" : String
external raise_notrace : Exn -> <Error> a = "throw_error"

-- Integers

-- An integer as it is, written +n.
-- Poly> map (~+) [1, -2]
-- [1, -2] : List Int
let (~+) (n : Int) = n
-- One more.
-- Poly> succ 7
-- 8 : Int
let succ n = n + 1
-- One less.
-- Poly> pred 7
-- 6 : Int
let pred n = n - 1
-- Bitwise and.
-- Poly> 12 land 10
-- 8 : Int
external (land) : Int -> Int -> Int = "and_int"
-- Bitwise or.
-- Poly> 12 lor 10
-- 14 : Int
external (lor) : Int -> Int -> Int = "or_int"
-- Bitwise exclusive or.
-- Poly> 12 lxor 10
-- 6 : Int
external (lxor) : Int -> Int -> Int = "xor_int"
-- Bitwise not.
-- Poly> lnot 5
-- -6 : Int
let lnot n = -1 - n
-- Shifts left.
-- Poly> 3 lsl 4
-- 48 : Int
external (lsl) : Int -> Int -> Int = "shift_left"
-- Shifts right, keeping the sign.
-- Poly> (-17) asr 2
-- -5 : Int
external (asr) : Int -> Int -> Int = "shift_right"
-- The same as asr, since an integer of any size has no top bit to clear.
-- Poly> 17 lsr 2
-- 4 : Int
let (lsr) = (asr)
-- OCaml's largest integer. Poly's integers go on beyond it.
-- Poly> max_int - (1 lsl 62)
-- -1 : Int
let max_int = 4611686018427387903
-- OCaml's smallest integer. Poly's integers go on beyond it.
-- Poly> min_int + (1 lsl 62)
-- 0 : Int
let min_int = -4611686018427387904

-- Floats

-- A float as it is, written +.x.
-- Poly> map (~+.) [1.5, -2.0]
-- [1.5, -2.0] : List Float
let (~+.) (x : Float) = x
-- A float to a power.
-- Poly> 2.0 ** 3.0
-- 8.0 : Float
external ( ** ) : Float -> Float -> Float = "pow_float"
-- The remainder of a division of floats, which has the sign of the left side.
-- Poly> mod_float (-7.5) 2.0
-- -1.5 : Float
external mod_float : Float -> Float -> Float = "rem_float"
-- The absolute value.
-- Poly> map abs_float [-1.5, 2.0]
-- [1.5, 2.0] : List Float
external abs_float : Float -> Float = "abs_float"
-- The square root.
-- Poly> sqrt 6.25
-- 2.5 : Float
external sqrt : Float -> Float = "sqrt_float"
-- e to a power.
-- Poly> exp 1.0
-- 2.718281828459045 : Float
external exp : Float -> Float = "exp_float"
-- exp x -. 1.0, accurate near 0.
-- Poly> expm1 1.0
-- 1.7182818284590453 : Float
external expm1 : Float -> Float = "expm1_float"
-- The natural logarithm.
-- Poly> log 2.0
-- 0.6931471805599453 : Float
external log : Float -> Float = "log_float"
-- The logarithm to base 10.
-- Poly> log10 1000.0
-- 3.0 : Float
external log10 : Float -> Float = "log10_float"
-- log (1.0 +. x), accurate near 0.
-- Poly> log1p 1.0
-- 0.6931471805599453 : Float
external log1p : Float -> Float = "log1p_float"
-- The sine of an angle in radians.
-- Poly> sin 1.0
-- 0.8414709848078965 : Float
external sin : Float -> Float = "sin_float"
-- The cosine of an angle in radians.
-- Poly> cos 1.0
-- 0.5403023058681398 : Float
external cos : Float -> Float = "cos_float"
-- The tangent of an angle in radians.
-- Poly> tan 1.0
-- 1.5574077246549023 : Float
external tan : Float -> Float = "tan_float"
-- The arc sine.
-- Poly> asin 0.5
-- 0.5235987755982989 : Float
external asin : Float -> Float = "asin_float"
-- The arc cosine.
-- Poly> acos 0.5
-- 1.0471975511965979 : Float
external acos : Float -> Float = "acos_float"
-- The arc tangent.
-- Poly> atan 1.0
-- 0.7853981633974483 : Float
external atan : Float -> Float = "atan_float"
-- The angle of the point (x, y), given y and then x.
-- Poly> atan2 1.0 2.0
-- 0.4636476090008061 : Float
external atan2 : Float -> Float -> Float = "atan2_float"
-- The distance of the point (x, y) from the origin.
-- Poly> hypot 3.0 4.0
-- 5.0 : Float
external hypot : Float -> Float -> Float = "hypot_float"
-- The hyperbolic sine.
-- Poly> sinh 1.0
-- 1.1752011936438014 : Float
external sinh : Float -> Float = "sinh_float"
-- The hyperbolic cosine.
-- Poly> cosh 1.0
-- 1.5430806348152437 : Float
external cosh : Float -> Float = "cosh_float"
-- The hyperbolic tangent.
-- Poly> tanh 1.0
-- 0.7615941559557649 : Float
external tanh : Float -> Float = "tanh_float"
-- The inverse of sinh.
-- Poly> asinh 2.0
-- 1.4436354751788103 : Float
external asinh : Float -> Float = "asinh_float"
-- The inverse of cosh.
-- Poly> acosh 2.0
-- 1.3169578969248168 : Float
external acosh : Float -> Float = "acosh_float"
-- The inverse of tanh.
-- Poly> atanh 0.5
-- 0.5493061443340549 : Float
external atanh : Float -> Float = "atanh_float"
-- Rounds down.
-- Poly> map floor [2.7, -2.3, 2.3]
-- [2.0, -3.0, 2.0] : List Float
external floor : Float -> Float = "floor_float"
-- Rounds up.
-- Poly> map ceil [2.7, -2.3, 2.3]
-- [3.0, -2.0, 3.0] : List Float
external ceil : Float -> Float = "ceil_float"
-- The first float with the sign of the second.
-- Poly> copysign 2.0 (-3.0)
-- -2.0 : Float
external copysign : Float -> Float -> Float = "copysign_float"
-- A fraction from 0.5 up to 1.0, and the power of 2 that scales it to the float.
-- Poly> frexp 12.0
-- (0.75, 4) : (Float, Int)
external frexp : Float -> (Float, Int) = "frexp_float"
-- A float times a power of 2.
-- Poly> ldexp 0.75 4
-- 12.0 : Float
external ldexp : Float -> Int -> Float = "ldexp_float"
-- The fractional part and the whole part.
-- Poly> modf (-2.25)
-- (-0.25, -2.0) : (Float, Float)
external modf : Float -> (Float, Float) = "modf_float"
-- Converts an integer.
-- Poly> float 3
-- 3.0 : Float
let float = float_of_int
-- Converts a float, rounding towards zero; nan and the infinities give 0.
-- Poly> map int_of_float [2.7, -2.7]
-- [2, -2] : List Int
external int_of_float : Float -> Int = "float_to_int"
-- The same as int_of_float.
-- Poly> map truncate [2.7, -2.7]
-- [2, -2] : List Int
let truncate = int_of_float
-- Positive infinity.
-- Poly> 1.0 -. infinity
-- neg_infinity : Float
let infinity = 1.0 /. 0.0
-- Negative infinity.
-- Poly> 1.0 -. neg_infinity
-- infinity : Float
let neg_infinity = -1.0 /. 0.0
-- Not a number, which is not even equal to itself.
-- Poly> nan = nan
-- False : Bool
let nan = 0.0 /. 0.0
-- The largest finite float.
-- Poly> max_float
-- 1.7976931348623157e+308 : Float
let max_float = 1.7976931348623157e308
-- The smallest positive float of full precision.
-- Poly> min_float
-- 2.2250738585072014e-308 : Float
let min_float = 2.2250738585072014e-308
-- The gap between 1.0 and the next float.
-- Poly> ldexp epsilon_float 52
-- 1.0 : Float
let epsilon_float = 2.220446049250313e-16
-- The kind of a float.
-- Poly> map classify_float [-1.0, 1e-310, 0.0, infinity, nan]
-- [FP_normal, FP_subnormal, FP_zero, FP_infinite, FP_nan] : List fpclass
let classify_float x =
  if x <> x then FP_nan
  else if x = 0.0 then FP_zero
  else if abs_float x = infinity then FP_infinite
  else if abs_float x < min_float then FP_subnormal
  else FP_normal

-- Conversions

external _length : String -> Int = "string_length"
external _char_at : String -> Int -> Char = "char_at"
external _slice : String -> Int -> Int -> String = "slice_string"
external _repeat : Int -> Char -> String = "repeat_char"
external _char : Int -> Char = "code_to_char"
let _trim s =
  let blank i = match _char_at s i with ' ' | '\t' | '\n' | '\012' | '\r' -> True | _ -> False in
  let rec skip i step = if blank i then skip (i + step) step else i in
  let start = skip 0 1 in
  _slice s start (skip (_length s - 1) (-1) + 1 - start)
-- The Unicode number of a character.
-- Poly> int_of_char 'A'
-- 65 : Int
external int_of_char : Char -> Int = "char_to_int"
-- The character with a Unicode number; raises Invalid_argument.
-- Poly> char_of_int 65
-- 'A' : Char
let char_of_int n = let c = _char n in if int_of_char c = n then c else invalid_arg "char_of_int"
-- "true" or "false".
-- Poly> map string_of_bool [True, False]
-- ["true", "false"] : List String
let string_of_bool b = if b then "true" else "false"
-- Reads "true" or "false"; raises Invalid_argument.
-- Poly> map bool_of_string ["true", "false"]
-- [True, False] : List Bool
let bool_of_string s = match s with "true" -> True | "false" -> False | _ -> invalid_arg "bool_of_string"
-- Reads "true" or "false", if the string is one of them.
-- Poly> map bool_of_string_opt ["false", "False"]
-- [Some False, None] : List (Option Bool)
let bool_of_string_opt s = try Some (bool_of_string s) with _ -> None
-- Reads an integer, written as in a program; raises Failure.
-- Poly> map int_of_string ["-42", "0xff", "1_000", "010"]
-- [-42, 255, 1000, 10] : List Int
external int_of_string : String -> <Error> Int = "string_to_int"
-- Reads an integer, if the string is one.
-- Poly> map int_of_string_opt ["42", "4.2", "_1"]
-- [Some 42, None, None] : List (Option Int)
let int_of_string_opt s = try Some (int_of_string s) with _ -> None
-- A float as OCaml writes it, to twelve digits.
-- Poly> map string_of_float [3.0, 1.0 /. 3.0, 1e20]
-- ["3.", "0.333333333333", "1e+20"] : List String
external string_of_float : Float -> String = "float_to_string"
-- Reads a float; raises Failure.
-- Poly> map float_of_string ["2.5e1", "-3", "0x1.8"]
-- [25.0, -3.0, 1.5] : List Float
external float_of_string : String -> <Error> Float = "string_to_float"
-- Reads a float, if the string is one.
-- Poly> map float_of_string_opt ["2.5", "x"]
-- [Some 2.5, None] : List (Option Float)
let float_of_string_opt s = try Some (float_of_string s) with _ -> None

-- Formats

-- The text of a format.
-- Poly> string_of_format "%d items"
-- "%d items" : String
let string_of_format (Format_ text _ : ('a, 'b, 'c, 'd, 'e, 'f) format6) = text
-- Makes a string literal a format, where nothing else says that it is one.
-- Poly> let f = format_of_string "%d items" in Printf.sprintf f 3
-- "3 items" : String
let format_of_string (format : ('a, 'b, 'c, 'd, 'e, 'f) format6) = format
-- One format and then another.
-- Poly> Printf.sprintf ("%d" ^^ " %s") 3 "items"
-- "3 items" : String
let (^^) (Format_ s first : ('a, 'b, 'c, 'd, 'e, 'f) format6) (Format_ t second : ('f, 'b, 'c, 'e, 'g, 'h) format6)
  : ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  Format_ (s ^ t) (\k -> first (\xs -> second (\ys -> k (xs @ ys))))

-- Output. It is flushed soon after it is written, and before any input is read.

external _put_error : String -> <IO> Unit = "put_error"
external _size : Array a -> Int = "array_length"
external _text : Array Char -> Int -> Int -> <State> String = "array_to_string"
external _poke : Array a -> Int -> a -> <State> Unit = "poke_array"
let _check caller size start n = if start < 0 || n < 0 || start > size - n then invalid_arg caller
-- The standard output.
-- Poly> output_string stdout "hello"
-- hello
let stdout = Stdout_
-- The standard error.
-- Poly> output_string stderr "oops"; stderr = stdout
-- False : Bool
let stderr = Stderr_
-- Writes a string to a channel.
-- Poly> output_string stdout "hello"
-- hello
let output_string channel s = match channel with Stdout_ -> print_string s | Stderr_ -> _put_error s
-- Writes a character to a channel.
-- Poly> output_char stdout 'a'
-- a
let output_char channel c = output_string channel (_repeat 1 c)
-- Writes the character whose number is the lowest eight bits of an integer.
-- Poly> output_byte stdout (256 + 65)
-- A
let output_byte channel n = output_char channel (_char (n land 255))
-- Writes bytes to a channel.
-- Poly> output_bytes stdout (Bytes.of_string "hello")
-- hello
let output_bytes channel (Bytes_ b) = output_string channel (_text b 0 (_size b))
-- Writes part of some bytes, given where it starts and its length.
-- Poly> output stdout (Bytes.of_string "lambda") 1 3
-- amb
let output channel (Bytes_ b) start n = (_check "output" (_size b) start n; output_string channel (_text b start n))
-- Writes part of a string, given where it starts and its length.
-- Poly> output_substring stdout "lambda" 1 3
-- amb
let output_substring channel s start n =
  _check "output_substring" (_length s) start n;
  output_string channel (_slice s start n)
-- Makes sure that what was written to a channel goes out, as it does anyway.
-- Poly> print_string "a"; flush stdout; print_string "b"
-- ab
let flush channel = output_string channel ""
-- Flushes both channels.
-- Poly> print_string "a"; flush_all (); print_string "b"
-- ab
let flush_all () = flush stderr
-- Flushes a channel. The standard channels stay open.
-- Poly> print_string "a"; close_out stdout
-- a
let close_out = flush
-- The same as close_out.
-- Poly> print_string "a"; close_out_noerr stdout
-- a
let close_out_noerr = flush
-- Writes a character.
-- Poly> print_char 'a'
-- a
external print_char : Char -> <IO> Unit = "print_char"
-- Writes a float as OCaml does.
-- Poly> print_float 3.0
-- 3.
let print_float x = print_string (string_of_float x)
-- Writes bytes.
-- Poly> print_bytes (Bytes.of_string "hello")
-- hello
let print_bytes b = output_bytes stdout b
-- Writes a string to the standard error.
-- Poly> prerr_string "oops"
-- oops
let prerr_string = _put_error
-- Writes a character to the standard error.
-- Poly> prerr_char 'a'
-- a
let prerr_char c = output_char stderr c
-- Writes an integer to the standard error.
-- Poly> prerr_int (6 * 7)
-- 42
let prerr_int n = prerr_string (string_of_int n)
-- Writes a float to the standard error.
-- Poly> prerr_float 3.0
-- 3.
let prerr_float x = prerr_string (string_of_float x)
-- Writes bytes to the standard error.
-- Poly> prerr_bytes (Bytes.of_string "oops")
-- oops
let prerr_bytes b = output_bytes stderr b
-- Writes a string and a newline to the standard error.
-- Poly> prerr_endline "oops"
-- oops
let prerr_endline s = prerr_string (s ^ "\n")
-- Writes a newline to the standard error.
-- Poly> prerr_string "oops"; prerr_newline ()
-- oops
let prerr_newline () = prerr_string "\n"

-- Input. The examples have none to read.

external _get_char : Unit -> <Error, IO> Char = "get_char"
-- The standard input.
-- Poly> try input_line stdin with End_of_file -> "no more"
-- "no more" : String
let stdin = Stdin_
-- Reads a line, without its newline; raises End_of_file.
-- Poly> try read_line () with End_of_file -> "no more"
-- "no more" : String
external read_line : Unit -> <Error, IO> String = "get_line"
-- Reads a line that holds an integer; raises Failure or End_of_file.
-- Poly> try read_int () with End_of_file -> -1
-- -1 : Int
let read_int () = int_of_string (_trim (read_line ()))
-- Reads a line, and gives its integer if it holds one.
-- Poly> try read_int_opt () with End_of_file -> Some (-1)
-- Some (-1) : Option Int
let read_int_opt () = int_of_string_opt (_trim (read_line ()))
-- Reads a line that holds a float; raises Failure or End_of_file.
-- Poly> try read_float () with End_of_file -> -1.0
-- -1.0 : Float
let read_float () = float_of_string (_trim (read_line ()))
-- Reads a line, and gives its float if it holds one.
-- Poly> try read_float_opt () with End_of_file -> Some 0.0
-- Some 0.0 : Option Float
let read_float_opt () = float_of_string_opt (_trim (read_line ()))
-- Reads a line from a channel; raises End_of_file.
-- Poly> try input_line stdin with End_of_file -> "no more"
-- "no more" : String
let input_line Stdin_ = read_line ()
-- Reads a character from a channel; raises End_of_file.
-- Poly> try input_char stdin with End_of_file -> '$'
-- '$' : Char
let input_char Stdin_ = _get_char ()
-- Reads a character from a channel, and gives its number.
-- Poly> try input_byte stdin with End_of_file -> -1
-- -1 : Int
let input_byte channel = int_of_char (input_char channel)
-- Reads up to n characters, and no more than a line, into bytes from a position on. Gives their number, which is 0 at the end.
-- Poly> input stdin (Bytes.create 4) 0 4
-- 0 : Int
let input channel (Bytes_ b) start n =
  let rec from i =
    match (if i < n then try Some (input_char channel) with End_of_file -> None else None) with
    | None -> i
    | Some c -> (_poke b (start + i) c; if c = '\n' then i + 1 else from (i + 1)) in
  _check "input" (_size b) start n;
  from 0
-- Reads n characters into bytes from a position on; raises End_of_file.
-- Poly> try really_input stdin (Bytes.create 4) 0 4 with End_of_file -> print "no more"
-- no more
let really_input channel (Bytes_ b) start n =
  _check "really_input" (_size b) start n;
  for i = start to start + n - 1 do _poke b i (input_char channel) done
external _implode : List Char -> String = "chars_to_string"
-- Reads n characters; raises End_of_file.
-- Poly> try really_input_string stdin 4 with End_of_file -> "no more"
-- "no more" : String
let really_input_string channel n =
  let rec read n = if n = 0 then [] else input_char channel :: read (n - 1) in
  if n < 0 then invalid_arg "Bytes.create" else _implode (read n)
-- Does nothing: the standard input stays open.
-- Poly> close_in stdin
-- () : Unit
let close_in Stdin_ = ()
-- The same as close_in.
-- Poly> close_in_noerr stdin
-- () : Unit
let close_in_noerr = close_in

-- Ending

-- Ends the program with a status, where 0 means success.
-- Poly> print_string "last"; exit 0; print_string " and more"
-- last
external exit : Int -> <IO> a = "exit_program"
-- Has a function called when the program ends, before those given earlier.
-- Poly> at_exit (\() -> print_string "bye"); at_exit (\() -> print_string "good"); exit 0
-- goodbye
external at_exit : (Unit -> <e> Unit) -> <IO> Unit = "at_exit"
