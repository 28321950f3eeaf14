-- Formatted output with boxes and breaks. In a format, `@[` and `@]` make a box,
-- `@ ` and `@,` are places where a line may break, and `@.` ends the line.

open Layout_

-- Something to print on.
type formatter = Formatter_ (token -> <e> unit)

let _send (Formatter_ send) token = send token
-- Output is never undone, so nor is the state of a formatter that writes it.
let _output cell write token = let (state, s) = feed !cell token in (Raw_.write_for_good cell state; (write s : Unit))
-- The first use of a standard formatter arranges to flush it at the end.
let _standard name write token =
  let cell = Raw_.global name initial and used = Raw_.global (name ^ " used") False in
  if not !used then (Raw_.write_for_good used True; at_exit (\() -> _output cell write Flush));
  _output cell write token
let _tokens piece = match piece with Literal_ s -> tokens s 0 | Text_ s -> [Text s] | Flush_ -> [Flush] | Call_ _ -> []
-- Makes the text of the directives in `@[<v %d>` a part of the format's own.
let rec _filled pieces =
  match pieces with
  | Literal_ s :: (Literal_ more | Text_ more) :: rest when ends_in_brackets s -> _filled (Literal_ (s ^ more) :: rest)
  | piece :: rest -> piece :: _filled rest
  | [] -> []

-- Formatters

-- The formatter of the standard output.
-- Poly> Format.fprintf Format.std_formatter "%d@." 42
-- 42
let std_formatter = Formatter_ (\token -> _standard "Format.std_formatter" print_string token)
-- The formatter of the standard error.
-- Poly> Format.fprintf Format.err_formatter "%d@." 42
-- 42
let err_formatter = Formatter_ (\token -> _standard "Format.err_formatter" prerr_string token)
-- A new formatter that writes to a channel.
-- Poly> Format.fprintf (Format.formatter_of_out_channel stdout) "%d@." 42
-- 42
let formatter_of_out_channel channel = Formatter_ (_output (ref initial) (output_string channel))
-- A new formatter that adds to a buffer.
-- Poly> let b = Buffer.create 1 in Format.fprintf (Format.formatter_of_buffer b) "%d@?" 42; Buffer.contents b
-- "42" : String
let formatter_of_buffer buffer =
  let cell = ref initial in
  Formatter_ (\token -> let (state, s) = feed !cell token in (cell := state; Buffer.add_string buffer s))
let _collected () = Raw_.global "Format.str_formatter" []
-- A formatter whose text flush_str_formatter gives.
-- Poly> Format.fprintf Format.str_formatter "%d" 42; Format.flush_str_formatter ()
-- "42" : String
let str_formatter = Formatter_ (\token -> _collected () := token :: !(_collected ()))
-- The text of str_formatter, which is then empty again.
-- Poly> Format.fprintf Format.str_formatter "a"; List.init 2 (\_ -> Format.flush_str_formatter ())
-- ["a", ""] : List String
let flush_str_formatter () = let all = reverse !(_collected ()) in (_collected () := []; text all)

-- Formats

-- Like fprintf, and then passes the formatter to a function.
-- Poly> Format.kfprintf (\out -> Format.fprintf out "!@.") Format.std_formatter "%d" 42
-- 42!
let kfprintf k out (Format_ _ format : ('a, formatter, unit, 'd) format4) =
  let put piece = match piece with Call_ printer -> printer out | _ -> iter (_send out) (_tokens piece) in
  format (\pieces -> (iter put (_filled pieces); k out))
-- Prints a format. The printer of %a or %t is given the formatter.
-- Poly> Format.fprintf Format.std_formatter "@[(%a,@ %s)@]@." Format.pp_print_int 1 "a@b"
-- (1, a@b)
let fprintf out format = kfprintf ignore out format
-- Like fprintf, but prints nothing.
-- Poly> Format.printf "a%tb" (\out -> Format.ifprintf out "%d" 42)
-- ab
let ifprintf (out : formatter) (format : ('a, formatter, unit) format) = Printf.ifprintf out format
-- Like fprintf, to the standard output.
-- Poly> Format.printf "@[<h>%d@ items@]@." 3
-- 3 items
let printf format = kfprintf (\out -> _send out Settle) std_formatter format
-- Like fprintf, to the standard error.
-- Poly> Format.eprintf "line %d@." 3
-- line 3
let eprintf format = kfprintf (\out -> _send out Settle) err_formatter format
-- Like sprintf, and then passes the string to a function.
-- Poly> Format.ksprintf str_len "@[%d@ items@]" 3
-- 7 : Int
let ksprintf k (Format_ _ format : ('a, unit, string, 'd) format4) =
  let expand piece = match piece with Call_ printer -> [Text (printer ())] | _ -> _tokens piece in
  format (\pieces -> k (text (concat_map expand (_filled pieces))))
-- Like printf, but gives a string. So does the printer of %a or %t.
-- Poly> Format.sprintf "@[<v 2>%d:@,a@,b@]" 3
-- "3:\n  a\n  b" : String
let sprintf format = ksprintf (\s -> s) format
-- Like asprintf, and then passes the string to a function.
-- Poly> try Format.kasprintf failwith "line %a" Format.pp_print_int 3 with Failure s -> s
-- "line 3" : String
let kasprintf k (Format_ source format : ('a, formatter, unit, 'd) format4) =
  let print pieces emit = kfprintf ignore (Formatter_ (\token -> ignore (emit token))) (Format_ source (\k -> k pieces)) in
  format (\pieces -> k (text (reverse (snd (Raw_.collect (print pieces))))))
-- Like fprintf, but gives a string.
-- Poly> Format.asprintf "@[(%a,@ %d)@]" Format.pp_print_string "a" 1
-- "(a, 1)" : String
let asprintf format = kasprintf (\s -> s) format

-- Printers

-- Prints a string.
-- Poly> Format.asprintf "%a" Format.pp_print_string "a@b"
-- "a@b" : String
let pp_print_string out s = _send out (Text s)
-- Prints a character.
-- Poly> Format.asprintf "%a" Format.pp_print_char 'a'
-- "a" : String
let pp_print_char out c = _send out (Text (Raw_.repeat 1 c))
-- Prints an integer.
-- Poly> Format.asprintf "%a" Format.pp_print_int 42
-- "42" : String
let pp_print_int out n = _send out (Text (string_of_int n))
-- Prints a float.
-- Poly> Format.asprintf "%a" Format.pp_print_float 3.0
-- "3." : String
let pp_print_float out x = _send out (Text (string_of_float x))
-- Prints a Boolean.
-- Poly> Format.asprintf "%a" Format.pp_print_bool True
-- "true" : String
let pp_print_bool out b = _send out (Text (string_of_bool b))
-- A space, or a new line; `@ ` in a format.
-- Poly> Format.asprintf "@[a%ab@]" Format.pp_print_space ()
-- "a b" : String
let pp_print_space out () = _send out (Break (1, 0))
-- Nothing, or a new line; `@,` in a format.
-- Poly> Format.asprintf "@[a%ab@]" Format.pp_print_cut ()
-- "ab" : String
let pp_print_cut out () = _send out (Break (0, 0))
-- A new line inside the box; `@\n` in a format.
-- Poly> Format.asprintf "@[<1>a%ab@]" Format.pp_force_newline ()
-- "a\n b" : String
let pp_force_newline out () = _send out Newline
-- Closes all boxes, and writes what was waiting; `@?` in a format.
-- Poly> Format.asprintf "@[<v 2>a%a@,b" Format.pp_print_flush ()
-- "a\nb" : String
let pp_print_flush out () = _send out Flush
-- Opens a box that never breaks; `@[<h>` in a format.
-- Poly> Format.asprintf "%aa@ b@]" Format.pp_open_hbox ()
-- "a b" : String
let pp_open_hbox out () = _send out (Open (Horizontal, 0))
-- Opens a box that always breaks, with an indent; `@[<v>` in a format.
-- Poly> Format.asprintf "%aa@ b@]" Format.pp_open_vbox 1
-- "a\n b" : String
let pp_open_vbox out indent = _send out (Open (Vertical, indent))
-- Opens a box that breaks everywhere if it does not fit; `@[<hv>` in a format.
-- Poly> Format.asprintf "%aa@ b@ c@;<80 0>d@]" Format.pp_open_hvbox 1
-- "a\n b\n c\n d" : String
let pp_open_hvbox out indent = _send out (Open (Consistent, indent))
-- Opens a box that fills its lines; `@[<hov>` in a format.
-- Poly> Format.asprintf "%aa@;<80 2>b@ c@]" Format.pp_open_hovbox 1
-- "a\n   b c" : String
let pp_open_hovbox out indent = _send out (Open (Packed, indent))
-- Like open_hovbox, but a break also happens where it lessens the indent; `@[` in a format.
-- Poly> Format.asprintf "%aa@;<80 2>b@ c@]" Format.pp_open_box 0
-- "a\n  b\nc" : String
let pp_open_box out indent = _send out (Open (Structural, indent))
-- Closes the innermost box; `@]` in a format.
-- Poly> Format.asprintf "@[<h>@[<v>a%a@ b@]" Format.pp_close_box ()
-- "a b" : String
let pp_close_box out () = _send out Close
-- Sets the width that lines stay under, which is 78 at first.
-- Poly> Format.asprintf "%a@[<hov>ab@ cd@ ef@]" Format.pp_set_margin 6
-- "ab cd\nef" : String
let pp_set_margin out n = _send out (Margin n)
-- So many spaces, or a new line with so much more indent; `@;<n m>` in a format.
-- Poly> Format.asprintf "@[<v>a%tb@]" (\out -> Format.pp_print_break out 1 2)
-- "a\n  b" : String
let pp_print_break out n indent = _send out (Break (n, indent))
-- Flushes, and ends the line; `@.` in a format.
-- Poly> Format.asprintf "@[<v 2>a%ab" Format.pp_print_newline ()
-- "a\nb" : String
let pp_print_newline out () = _send out End_line
-- Prints the elements of a list, with pp_sep between them; that is pp_print_cut by default.
-- Poly> Format.asprintf "%a" (Format.pp_print_list ~pp_sep:(\out () -> Format.fprintf out "; ") Format.pp_print_int) [1, 2, 3]
-- "1; 2; 3" : String
let pp_print_list ?(pp_sep = pp_print_cut) printer out xs =
  match xs with
  | [] -> ()
  | first :: rest -> ((printer out first : Unit); iter (\x -> (pp_sep out (); printer out x)) rest)
-- Prints the value if there is one, and otherwise calls none; that prints nothing by default.
-- Poly> map (Format.asprintf "%a" (Format.pp_print_option Format.pp_print_int)) [Some 1, None]
-- ["1", ""] : List String
let pp_print_option ?(none = \_ () -> ()) printer (out : formatter) option : Unit =
  match option with Some x -> printer out x | None -> none out ()

-- The printers on std_formatter

-- Like pp_print_string.
-- Poly> Format.printf "%t@." (\_ -> Format.print_string "a@b")
-- a@b
let print_string s = pp_print_string std_formatter s
-- Like pp_print_char.
-- Poly> Format.printf "%t@." (\_ -> Format.print_char 'a')
-- a
let print_char c = pp_print_char std_formatter c
-- Like pp_print_int.
-- Poly> Format.printf "%t@." (\_ -> Format.print_int 42)
-- 42
let print_int n = pp_print_int std_formatter n
-- Like pp_print_float.
-- Poly> Format.printf "%t@." (\_ -> Format.print_float 3.0)
-- 3.
let print_float x = pp_print_float std_formatter x
-- Like pp_print_bool.
-- Poly> Format.printf "%t@." (\_ -> Format.print_bool True)
-- true
let print_bool b = pp_print_bool std_formatter b
-- Like pp_print_space.
-- Poly> Format.printf "@[a%tb@]@." (\_ -> Format.print_space ())
-- a b
let print_space () = pp_print_space std_formatter ()
-- Like pp_print_cut.
-- Poly> Format.printf "@[a%tb@]@." (\_ -> Format.print_cut ())
-- ab
let print_cut () = pp_print_cut std_formatter ()
-- Like pp_force_newline.
-- Poly> Format.printf "@[<1>a%tb@]@." (\_ -> Format.force_newline ())
--  b
let force_newline () = pp_force_newline std_formatter ()
-- Like pp_print_flush.
-- Poly> Format.printf "@[<v 2>a%t@,b@." (\_ -> Format.print_flush ())
-- b
let print_flush () = pp_print_flush std_formatter ()
-- Like pp_open_hbox.
-- Poly> Format.printf "%ta@ b@]@." (\_ -> Format.open_hbox ())
-- a b
let open_hbox () = pp_open_hbox std_formatter ()
-- Like pp_open_vbox.
-- Poly> Format.printf "%ta@ b@]@." (\_ -> Format.open_vbox 1)
--  b
let open_vbox indent = pp_open_vbox std_formatter indent
-- Like pp_open_hvbox.
-- Poly> Format.printf "%ta@ b@ c@;<80 0>d@]@." (\_ -> Format.open_hvbox 1)
--  b
let open_hvbox indent = pp_open_hvbox std_formatter indent
-- Like pp_open_hovbox.
-- Poly> Format.printf "%ta@;<80 2>b@ c@]@." (\_ -> Format.open_hovbox 1)
--    b c
let open_hovbox indent = pp_open_hovbox std_formatter indent
-- Like pp_open_box.
-- Poly> Format.printf "%ta@;<80 2>b@ c@]@." (\_ -> Format.open_box 0)
-- c
let open_box indent = pp_open_box std_formatter indent
-- Like pp_close_box.
-- Poly> Format.printf "@[<h>@[<v>a%t@ b@]@." (\_ -> Format.close_box ())
-- a b
let close_box () = pp_close_box std_formatter ()
-- Like pp_set_margin.
-- Poly> Format.printf "%t@[<hov>ab@ cd@ ef@]@." (\_ -> Format.set_margin 6)
-- ef
let set_margin n = pp_set_margin std_formatter n
-- Like pp_print_break.
-- Poly> Format.printf "@[a%tb@]@." (\_ -> Format.print_break 3 0)
-- a   b
let print_break n indent = pp_print_break std_formatter n indent
-- Like pp_print_newline.
-- Poly> Format.print_string "a"; Format.print_newline (); Format.print_string "b"
-- b
let print_newline () = pp_print_newline std_formatter ()
