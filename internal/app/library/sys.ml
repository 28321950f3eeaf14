-- The little that a program may know of the system.

-- The seconds since the program started.
-- Poly> let start = Sys.time () in 0.0 <= start && start <= Sys.time ()
-- True : Bool
external time : Unit -> <IO> Float = "seconds_running"
-- Returns its argument.
-- Poly> Sys.opaque_identity 1
-- 1 : Int
let opaque_identity x = x
-- The bits in a word of the OCaml that the library follows.
-- Poly> Sys.word_size
-- 64 : Int
let word_size = 64
-- The bits in max_int, and one for the sign.
-- Poly> max_int - (1 lsl (Sys.int_size - 1))
-- -1 : Int
let int_size = 63
-- Whether the highest byte of a word comes first.
-- Poly> Sys.big_endian
-- False : Bool
let big_endian = False
-- The length above which Array.make raises Invalid_argument.
-- Poly> Sys.max_array_length - (1 lsl 54)
-- -1 : Int
let max_array_length = Raw_.max_array
-- The length above which String.make raises Invalid_argument.
-- Poly> Sys.max_string_length - (1 lsl 57)
-- -9 : Int
let max_string_length = Raw_.max_string
-- The version of OCaml that the library follows.
-- Poly> Sys.ocaml_version
-- "4.13.1" : String
let ocaml_version = "4.13.1"
