-- The Unicode number of a character.
external code : Char -> Int = "char_to_int"
-- The character with a Unicode number.
external chr : Int -> <Error> Char = "int_to_char"
-- An ASCII letter in upper case; any other character as it is.
let uppercase_ascii c = if c <= 'z' then to_upper c else c
-- An ASCII letter in lower case; any other character as it is.
let lowercase_ascii c = if c <= 'z' then to_lower c else c
-- Compares characters.
let compare (a : Char) b = compare a b
-- A character as it is written between quotes.
let escaped (c : Char) = implode (reverse (drop 1 (reverse (drop 1 (explode (show c))))))
