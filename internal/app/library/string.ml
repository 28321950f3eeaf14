-- Strings, which never change. Lengths and positions count characters, from 0,
-- and a position that is out of range raises Invalid_argument.

open Raw_

-- The type of strings.
type t = string

-- The number of characters.
-- Poly> String.length "naïve"
-- 5 : Int
external length : String -> Int = "string_length"
-- The character at a position, also written s.[i].
-- Poly> String.get "abc" 1
-- 'b' : Char
external get : String -> Int -> <Error> Char = "string_at"
-- The same as get: the position is still checked.
-- Poly> String.unsafe_get "abc" 1
-- 'b' : Char
external unsafe_get : String -> Int -> <Error> Char = "string_at"

-- Building

let rec _chars f i stop = if i < stop then f i :: _chars f (i + 1) stop else []
let rec _pieces f i n = if i < n then implode (_chars f i (min n (i + 256))) :: _pieces f (i + 256) n else []
-- Makes a long string in pieces, so that its characters are never all in one list.
let _tabulate n f = if n <= 256 then implode (_chars f 0 n) else join "" (_pieces f 0 n)
-- The string with no characters.
-- Poly> String.empty
-- "" : String
let empty = ""
-- A string of n copies of a character.
-- Poly> String.make 3 'a'
-- "aaa" : String
let make n c = (check_length n; repeat n c)
-- The string of f 0, f 1 and so on, with n characters.
-- Poly> String.init 3 (\i -> Char.chr (97 + i))
-- "abc" : String
let init n f = (check_length n; _tabulate n f)
-- Joins strings with a separator between them.
-- Poly> String.concat ", " ["a", "b", "c"]
-- "a, b, c" : String
external concat : String -> List String -> String = "join_strings"
-- One string and then another.
-- Poly> String.cat "ab" "cd"
-- "abcd" : String
let cat = (^)
-- Part of a string, given where it starts and its length.
-- Poly> String.sub "lambda" 1 3
-- "amb" : String
let sub s start n = (check "String.sub / Bytes.sub" (length s) start n; slice s start n)
-- The pieces between the occurrences of a character.
-- Poly> String.split_on_char ',' "a,bc,,d,"
-- ["a", "bc", "", "d", ""] : List String
let split_on_char separator s =
  let rec before i stop pieces =
    if i < 0 then slice s 0 stop :: pieces
    else if char_at s i = separator then before (i - 1) i (slice s (i + 1) (stop - i - 1) :: pieces)
    else before (i - 1) stop pieces in
  before (length s - 1) (length s) []
-- A string without the spaces, tabs, form feeds and line ends at its ends.
-- Poly> String.trim " \t a b\r\n"
-- "a b" : String
let trim = _trim

-- Iterating

-- Combines the characters from the left.
-- Poly> String.fold_left (\cs c -> c :: cs) [] "ab"
-- ['b', 'a'] : List Char
let fold_left f z s =
  let rec from i z = if i < length s then from (i + 1) (f z (char_at s i)) else z in
  from 0 z
-- Combines the characters from the right.
-- Poly> String.fold_right (\c cs -> c :: cs) "ab" []
-- ['a', 'b'] : List Char
let fold_right f s z =
  let rec from i z = if i >= 0 then from (i - 1) (f (char_at s i) z) else z in
  from (length s - 1) z
-- Calls a function on each position and character.
-- Poly> String.iteri (\i c -> print_int i; print_char c) "ab"
-- 0a1b
let iteri f s =
  let rec from i = if i < length s then ((f i (char_at s i) : Unit); from (i + 1)) in
  from 0
-- Calls a function on each character.
-- Poly> String.iter (\c -> print_char c; print_char '.') "ab"
-- a.b.
let iter f s =
  let rec from i = if i < length s then ((f (char_at s i) : Unit); from (i + 1)) in
  from 0
-- Applies a function to each character.
-- Poly> String.map (\c -> if c = ' ' then '_' else c) "a b"
-- "a_b" : String
let map f s = _tabulate (length s) (\i -> f (char_at s i))
-- Like map, with each character's position.
-- Poly> String.mapi (\i c -> if i = 1 then '-' else c) "abc"
-- "a-c" : String
let mapi f s = _tabulate (length s) (\i -> f i (char_at s i))
-- Whether some character passes a test.
-- Poly> map (String.exists (\c -> c > 'b')) ["ac", "ab", ""]
-- [True, False, False] : List Bool
let exists p s = forwards (\i -> p (char_at s i)) 0 (length s) >= 0
-- Whether every character passes a test.
-- Poly> map (String.for_all (\c -> c > 'b')) ["cd", "ca", ""]
-- [True, False, True] : List Bool
let for_all p s = forwards (\i -> not (p (char_at s i))) 0 (length s) < 0

-- Searching

let _has s c i = char_at s i = c
let _first s c =
  let rec from i = if i >= length s then -1 else if char_at s i = c then i else from (i + 1) in
  from 0
let _last s c = backwards (_has s c) (length s - 1)
-- The first position of a character; raises Not_found.
-- Poly> String.index "banana" 'a'
-- 1 : Int
let index s c = required (_first s c)
-- The first position of a character, if it is there.
-- Poly> map (String.index_opt "banana") ['b', 'a', 'z']
-- [Some 0, Some 1, None] : List (Option Int)
let index_opt s c = optional (_first s c)
-- The last position of a character; raises Not_found.
-- Poly> String.rindex "banana" 'a'
-- 5 : Int
let rindex s c = required (_last s c)
-- The last position of a character, if it is there.
-- Poly> map (String.rindex_opt "banana") ['b', 'a', 'z']
-- [Some 0, Some 5, None] : List (Option Int)
let rindex_opt s c = optional (_last s c)
-- The first position of a character, from a position on; raises Not_found.
-- Poly> map (\i -> String.index_from "banana" i 'a') [1, 2]
-- [1, 3] : List Int
let index_from s i c = required (search "index_from" (length s) (_has s c) i)
-- The first position of a character, from a position on, if it is there.
-- Poly> map (\i -> String.index_from_opt "banana" i 'n') [2, 3, 6]
-- [Some 2, Some 4, None] : List (Option Int)
let index_from_opt s i c = optional (search "index_from_opt" (length s) (_has s c) i)
-- The last position of a character, up to a position; raises Not_found.
-- Poly> map (\i -> String.rindex_from "banana" i 'a') [4, 5]
-- [3, 5] : List Int
let rindex_from s i c = required (search_back "rindex_from" (length s) (_has s c) i)
-- The last position of a character, up to a position, if it is there.
-- Poly> map (\i -> String.rindex_from_opt "banana" i 'n') [4, 3, -1]
-- [Some 4, Some 2, None] : List (Option Int)
let rindex_from_opt s i c = optional (search_back "rindex_from_opt" (length s) (_has s c) i)
-- Whether a string has a character.
-- Poly> map (String.contains "abc") ['a', 'c', 'z']
-- [True, True, False] : List Bool
let contains s c = _first s c >= 0
-- Whether a string has a character, from a position on.
-- Poly> map (String.contains_from "abc" 1) ['a', 'b', 'c']
-- [False, True, True] : List Bool
let contains_from s i c = search "contains_from" (length s) (_has s c) i >= 0
-- Whether a string has a character, up to a position.
-- Poly> map (String.rcontains_from "abc" 1) ['a', 'b', 'c']
-- [True, True, False] : List Bool
let rcontains_from s i c = if i < 0 || i >= length s then refuse "rcontains_from" else backwards (_has s c) i >= 0
-- Whether a string starts with another.
-- Poly> map (String.starts_with ~prefix:"ab") ["abc", "cab", "a"]
-- [True, False, False] : List Bool
let starts_with ~prefix s = slice s 0 (length prefix) = prefix
-- Whether a string ends with another.
-- Poly> map (String.ends_with ~suffix:"ab") ["abc", "cab", "b"]
-- [False, True, False] : List Bool
let ends_with ~suffix s = slice s (length s - length suffix) (length suffix) = suffix

-- Case, escapes and comparison

let _map_first f s = if s = "" then s else repeat 1 (f (char_at s 0)) ^ slice s 1 (length s - 1)
-- A string with its ASCII letters in upper case.
-- Poly> String.uppercase_ascii "Café 1"
-- "CAFé 1" : String
let uppercase_ascii s = map Char.uppercase_ascii s
-- A string with its ASCII letters in lower case.
-- Poly> String.lowercase_ascii "CAFÉ 1"
-- "cafÉ 1" : String
let lowercase_ascii s = map Char.lowercase_ascii s
-- A string with its first letter, if ASCII, in upper case.
-- Poly> map String.capitalize_ascii ["ab c", "été", ""]
-- ["Ab c", "été", ""] : List String
let capitalize_ascii s = _map_first Char.uppercase_ascii s
-- A string with its first letter, if ASCII, in lower case.
-- Poly> map String.uncapitalize_ascii ["AB", "ÉTÉ"]
-- ["aB", "ÉTÉ"] : List String
let uncapitalize_ascii s = _map_first Char.lowercase_ascii s
-- A string with all its letters in upper case.
-- Poly> String.uppercase "Café"
-- "CAFÉ" : String
let uppercase s = map to_upper s
-- A string with all its letters in lower case.
-- Poly> String.lowercase "CAFÉ"
-- "café" : String
let lowercase s = map to_lower s
-- A string with its first letter in upper case.
-- Poly> String.capitalize "été"
-- "Été" : String
let capitalize s = _map_first to_upper s
-- A string with its first letter in lower case.
-- Poly> String.uncapitalize "ÉTÉ"
-- "éTÉ" : String
let uncapitalize s = _map_first to_lower s
-- A string as OCaml writes it between quotes.
-- Poly> print_string (String.escaped "it's \"a\"\t\\\001")
-- it's \"a\"\t\\\001
let escaped s = Char._escape '"' s
-- Whether two strings are equal.
-- Poly> map (String.equal "b") ["a", "b", "c"]
-- [False, True, False] : List Bool
let equal (a : String) b = a = b
-- Compares strings as a dictionary would, by the characters' numbers.
-- Poly> map (String.compare "b") ["ab", "b", "ba"]
-- [1, 0, -1] : List Int
let compare (a : String) b = compare a b

-- Sequences

-- The characters as a sequence.
-- Poly> List.of_seq (String.to_seq "ab")
-- ['a', 'b'] : List Char
let to_seq s = Seq._indexed (\() -> length s) (\i -> char_at s i) 0
-- The positions and characters as a sequence.
-- Poly> List.of_seq (String.to_seqi "ab")
-- [(0, 'a'), (1, 'b')] : List (Int, Char)
let to_seqi s = Seq._indexed (\() -> length s) (\i -> (i, char_at s i)) 0
-- The string of the characters of a sequence.
-- Poly> String.of_seq (List.to_seq ['a', 'b'])
-- "ab" : String
let of_seq cs = implode (Seq._to_list cs)

-- Bytes, and the names left from when strings could change

-- New bytes with the characters of a string.
-- Poly> String.to_bytes "ab"
-- Bytes.of_string "ab" : Bytes
let to_bytes s = Bytes_ (of_string s)
-- The string that some bytes hold now.
-- Poly> String.of_bytes (Bytes.make 2 'a')
-- "aa" : String
let of_bytes (Bytes_ b) = to_string b 0 (size b)
-- Copies n characters from a position of a string to a position of some bytes.
-- Poly> let b = Bytes.make 4 '.' in String.blit "abc" 1 b 2 2; Bytes.to_string b
-- "..bc" : String
let blit = blit_string
-- The same as blit: the positions are still checked.
-- Poly> let b = Bytes.make 4 '.' in String.unsafe_blit "abc" 1 b 2 2; Bytes.to_string b
-- "..bc" : String
let unsafe_blit = blit_string
-- An equal string.
-- Poly> String.copy "ab"
-- "ab" : String
let copy s = slice s 0 (length s)
-- An old name for Bytes.create.
-- Poly> Bytes.length (String.create 3)
-- 3 : Int
let create n = make_bytes n '\000'
-- An old name for Bytes.set.
-- Poly> let b = Bytes.make 3 '.' in String.set b 1 'a'; Bytes.to_string b
-- ".a." : String
let set = set_byte
-- An old name for Bytes.unsafe_set.
-- Poly> let b = Bytes.make 3 '.' in String.unsafe_set b 1 'a'; Bytes.to_string b
-- ".a." : String
let unsafe_set = set_byte
-- An old name for Bytes.fill.
-- Poly> let b = Bytes.make 4 '.' in String.fill b 1 2 'a'; Bytes.to_string b
-- ".aa." : String
let fill = fill_bytes
-- An old name for Bytes.unsafe_fill.
-- Poly> let b = Bytes.make 4 '.' in String.unsafe_fill b 1 2 'a'; Bytes.to_string b
-- ".aa." : String
let unsafe_fill = fill_bytes
