-- The character at a position from 0, also written s.[i].
external get : String -> Int -> <Error> Char = "string_at"
-- Joins strings with a separator between them.
external concat : String -> List String -> String = "join_strings"
-- A string of n copies of a character.
let make n c = implode (replicate n c)
-- The string of f 0, f 1 and so on, with n characters.
let init n f = implode (List.init n f)
-- Applies a function to each character.
let map f s = implode (List.map f (explode s))
-- Calls a function on each character.
let iter f s = List.iter f (explode s)
-- Calls a function on each position and character.
let iteri f s = List.iteri f (explode s)
-- Combines the characters from the left.
let fold_left f z s = foldl f z (explode s)
-- Whether every character passes a test.
let for_all p s = all p (explode s)
-- Whether some character passes a test.
let exists p s = any p (explode s)
-- Whether a string has a character.
let contains s c = elem c (explode s)
-- The first position of a character, if it is there.
let index_opt s c = List.find_map id (List.mapi (\i d -> if d = c then Some i else None) (explode s))
-- The first position of a character; raises Not_found.
let index s c = match index_opt s c with Some i -> i | None -> raise Not_found
-- The pieces between the occurrences of a character.
let split_on_char separator s =
  let step c (piece, pieces) = if c = separator then ([], implode piece :: pieces) else (c :: piece, pieces) in
  let (piece, pieces) = foldr step ([], []) (explode s) in
  implode piece :: pieces
-- A string without the blanks at its ends.
let trim s =
  let skip cs = reverse (drop_while (\c -> c = ' ' || '\t' <= c && c <= '\r') cs) in
  implode (skip (skip (explode s)))
-- A string with its ASCII letters in upper case.
let uppercase_ascii s = map Char.uppercase_ascii s
-- A string with its ASCII letters in lower case.
let lowercase_ascii s = map Char.lowercase_ascii s
-- A string with its first letter, if ASCII, in upper case.
let capitalize_ascii s = match explode s with [] -> s | c :: rest -> implode (Char.uppercase_ascii c :: rest)
-- Compares strings.
let compare (a : String) b = compare a b
-- Whether two strings are equal.
let equal (a : String) b = a = b
let length = str_len
let sub = str_sub
