-- Characters, which are those of Unicode.

-- The type of characters.
type t = char

external _escape : Char -> String -> String = "escape_string"
external _repeat : Int -> Char -> String = "repeat_char"

-- The Unicode number of a character.
-- Poly> Char.code 'A'
-- 65 : Int
external code : Char -> Int = "char_to_int"
-- Like chr, but a number that has no character gives the replacement character.
-- Poly> map (\n -> Char.code (Char.unsafe_chr n)) [65, -1]
-- [65, 65533] : List Int
external unsafe_chr : Int -> Char = "code_to_char"
-- The character with a Unicode number; raises Invalid_argument.
-- Poly> map Char.chr [65, 955]
-- ['A', 'λ'] : List Char
let chr n = let c = unsafe_chr n in if code c = n then c else invalid_arg "Char.chr"
-- A character as OCaml writes it between quotes.
-- Poly> iter (\c -> print_string (Char.escaped c)) ['a', '\n', '\'', '"', '\001']
-- a\n\'"\001
let escaped c = _escape '\'' (_repeat 1 c)
-- An ASCII letter in upper case; any other character as it is.
-- Poly> map Char.uppercase_ascii ['a', 'z', 'Q', '{', 'é']
-- ['A', 'Z', 'Q', '{', 'é'] : List Char
let uppercase_ascii c = if 'a' <= c && c <= 'z' then unsafe_chr (code c - 32) else c
-- An ASCII letter in lower case; any other character as it is.
-- Poly> map Char.lowercase_ascii ['A', 'Z', 'q', '@', 'É']
-- ['a', 'z', 'q', '@', 'É'] : List Char
let lowercase_ascii c = if 'A' <= c && c <= 'Z' then unsafe_chr (code c + 32) else c
-- Any letter in upper case.
-- Poly> map Char.uppercase ['a', 'é']
-- ['A', 'É'] : List Char
external uppercase : Char -> Char = "upper_char"
-- Any letter in lower case.
-- Poly> map Char.lowercase ['A', 'É']
-- ['a', 'é'] : List Char
external lowercase : Char -> Char = "lower_char"
-- The difference of two characters' numbers.
-- Poly> map (Char.compare 'c') ['a', 'c', 'd']
-- [2, 0, -1] : List Int
let compare a b = code a - code b
-- Whether two characters are equal.
-- Poly> map (Char.equal 'b') ['a', 'b', 'c']
-- [False, True, False] : List Bool
let equal (a : Char) b = a = b
