-- Formatted output. A format is a function that takes the directives' arguments
-- and passes the pieces of text to a continuation (Danvy, "Functional
-- Unparsing"); stdlib.ml has its type.

-- The checker turns each directive into a call of one of these. They take the
-- flags and the letter, the width, the precision, and the value.
external _int : String -> Int -> Int -> Int -> String = "format_int"
external _float : String -> Int -> Int -> Float -> String = "format_float"
external _string : String -> Int -> Int -> String -> String = "format_string"
let _char directive (_ : Int) (_ : Int) c = _string directive 0 0 (Raw_.repeat 1 c)
let _bool directive width precision b = _string directive width precision (if b then "true" else "false")

let rec _write put out pieces =
  match pieces with
  | [] -> ()
  | (Literal_ s | Text_ s) :: rest -> ((put out s : Unit); _write put out rest)
  | Call_ printer :: rest -> ((printer out : Unit); _write put out rest)
  | Flush_ :: rest -> _write put out rest
let rec _texts pieces =
  match pieces with
  | [] -> []
  | (Literal_ s | Text_ s) :: rest -> s :: _texts rest
  | Call_ printer :: rest -> printer () :: _texts rest
  | Flush_ :: rest -> _texts rest

-- Like fprintf, and then passes the channel to a function.
-- Poly> Printf.kfprintf (\out -> output_string out "!") stdout "%d items" 3
-- 3 items!
let kfprintf k channel (Format_ _ format : ('a, out_channel, unit, 'd) format4) =
  format (\pieces -> (_write output_string channel pieces; k channel))
-- Writes to a channel. The printer of %a or %t is given that channel.
-- Poly> Printf.fprintf stdout "<%a|%t>" output_string "a" (\out -> output_char out 'b')
-- <a|b>
let fprintf channel format = kfprintf ignore channel format
-- Writes a format, with an argument for each directive, such as %d, %s, %c, %b or %.2f.
-- Poly> Printf.printf "%s has %3d%% of %.2f\n" "it" 42 2.5
-- it has  42% of 2.50
let printf format = fprintf stdout format
-- Like printf, to the standard error.
-- Poly> Printf.eprintf "line %d" 3
-- line 3
let eprintf format = fprintf stderr format
-- Like sprintf, and then passes the string to a function.
-- Poly> try Printf.ksprintf failwith "line %d" 3 with Failure s -> s
-- "line 3" : String
let ksprintf k (Format_ _ format : ('a, unit, string, 'd) format4) = format (\pieces -> k (Raw_.join "" (_texts pieces)))
-- An old name for ksprintf.
-- Poly> Printf.kprintf str_len "%5d" 3
-- 5 : Int
let kprintf = ksprintf
-- Like printf, but gives a string. So does the printer of %a or %t.
-- Poly> Printf.sprintf "%-4s|%04x|%+.1e|%C" "ab" 255 1234.5 'a'
-- "ab  |00ff|+1.2e+03|'a'" : String
let sprintf format = ksprintf (\s -> s) format
-- Like bprintf, and then passes the buffer to a function.
-- Poly> Printf.kbprintf Buffer.contents (Buffer.create 1) "%d items" 3
-- "3 items" : String
let kbprintf k buffer (Format_ _ format : ('a, Buffer.t, unit, 'd) format4) =
  format (\pieces -> (_write Buffer.add_string buffer pieces; k buffer))
-- Like fprintf, but adds to a buffer.
-- Poly> let b = Buffer.create 1 in Printf.bprintf b "%d %a" 3 Buffer.add_string "items"; Buffer.contents b
-- "3 items" : String
let bprintf buffer format = kbprintf ignore buffer format
-- Like kfprintf, but writes nothing.
-- Poly> Printf.ikfprintf succ 1 "%d items" 3
-- 2 : Int
let ikfprintf k (out : 'b) (Format_ _ format : ('a, 'b, 'c, 'd) format4) = format (\_ -> k out)
-- Like fprintf, but writes nothing.
-- Poly> print_string "a"; Printf.ifprintf stdout "%d items" 3; print_string "b"
-- ab
let ifprintf out format = ikfprintf ignore out format
-- Like kbprintf, but adds nothing.
-- Poly> Printf.ikbprintf Buffer.length (Buffer.create 1) "%d items" 3
-- 0 : Int
let ikbprintf k (buffer : Buffer.t) (format : ('a, Buffer.t, unit, 'd) format4) = ikfprintf k buffer format
-- Like bprintf, but adds nothing.
-- Poly> let b = Buffer.create 1 in Printf.ibprintf b "%d items" 3; Buffer.length b
-- 0 : Int
let ibprintf buffer format = ikbprintf ignore buffer format
