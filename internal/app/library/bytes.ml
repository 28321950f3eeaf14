-- Strings that change in place. Each is an array of characters, which are
-- Unicode's here as in strings. stdlib.ml has their type.

open Raw_

-- The type of bytes.
type t = bytes

let _cells (Bytes_ b) = b

-- The number of characters.
-- Poly> Bytes.length (Bytes.of_string "abc")
-- 3 : Int
let length (Bytes_ b) = size b
-- The character at a position from 0; raises Invalid_argument.
-- Poly> Bytes.get (Bytes.of_string "abc") 1
-- 'b' : Char
let get (Bytes_ b) i = Array.get b i
-- Replaces the character at a position from 0; raises Invalid_argument.
-- Poly> let b = Bytes.of_string "abc" in Bytes.set b 1 '-'; b
-- Bytes.of_string "a-c" : Bytes
let set = set_byte

-- Building

-- New bytes with the characters of a string.
-- Poly> Bytes.get (Bytes.of_string "abc") 2
-- 'c' : Char
let of_string = String.to_bytes
-- The string that some bytes hold now.
-- Poly> let b = Bytes.make 2 'a' in let s = Bytes.to_string b in Bytes.set b 0 '-'; s
-- "aa" : String
let to_string = String.of_bytes
-- The bytes with no characters.
-- Poly> Bytes.empty
-- Bytes.of_string "" : Bytes
let empty = Bytes_ [||]
-- New bytes of length n, whose characters have the number 0.
-- Poly> Char.code (Bytes.get (Bytes.create 3) 2)
-- 0 : Int
let create = String.create
-- New bytes of n copies of a character.
-- Poly> Bytes.make 3 'a'
-- Bytes.of_string "aaa" : Bytes
let make = make_bytes
-- The bytes of f 0, f 1 and so on, with n characters.
-- Poly> Bytes.init 3 (\i -> Char.chr (97 + i))
-- Bytes.of_string "abc" : Bytes
let init n f = (check_length n; Bytes_ (Array.init n f))
-- New bytes with the same characters.
-- Poly> let b = Bytes.of_string "ab" in let c = Bytes.copy b in Bytes.set b 0 '-'; c
-- Bytes.of_string "ab" : Bytes
let copy (Bytes_ b) = Bytes_ (copy b)
-- New bytes of a part, given where it starts and its length.
-- Poly> Bytes.sub (Bytes.of_string "lambda") 1 3
-- Bytes.of_string "amb" : Bytes
let sub (Bytes_ b) start n = (check "String.sub / Bytes.sub" (size b) start n; Bytes_ (sub b start n))
-- Like sub, but gives a string.
-- Poly> Bytes.sub_string (Bytes.of_string "lambda") 1 3
-- "amb" : String
let sub_string b start n = to_string (sub b start n)
-- A copy with more places on the left and on the right, or fewer for a negative number.
-- Poly> let b = Bytes.extend (Bytes.of_string "abcd") 1 (-2) in Bytes.set b 0 '-'; b
-- Bytes.of_string "-ab" : Bytes
let extend (Bytes_ b) left right =
  let wider = create (size b + left + right) and from = max 0 (-left) and into = max 0 left in
  let n = min (size b - from) (length wider - into) in
  if n > 0 then blit b from (_cells wider) into n;
  copy wider
-- Joins bytes with a separator between them.
-- Poly> Bytes.concat (Bytes.of_string "-") (map Bytes.of_string ["a", "b"])
-- Bytes.of_string "a-b" : Bytes
let concat separator parts = of_string (join (to_string separator) (map to_string parts))
-- New bytes of the characters of two.
-- Poly> Bytes.cat (Bytes.of_string "ab") (Bytes.of_string "c")
-- Bytes.of_string "abc" : Bytes
let cat (Bytes_ a) (Bytes_ b) = Bytes_ (Array.append a b)
-- The pieces between the occurrences of a character.
-- Poly> map Bytes.to_string (Bytes.split_on_char ',' (Bytes.of_string "a,,b"))
-- ["a", "", "b"] : List String
let split_on_char separator b = map of_string (String.split_on_char separator (to_string b))

-- Changing

-- Puts a character in each place of a part, given where it starts and its length.
-- Poly> let b = Bytes.of_string "abcd" in Bytes.fill b 1 2 '-'; b
-- Bytes.of_string "a--d" : Bytes
let fill = fill_bytes
-- Copies n characters from a position of some bytes to a position of others, or of the same.
-- Poly> let b = Bytes.of_string "abcd" in Bytes.blit b 0 b 1 2; b
-- Bytes.of_string "aabd" : Bytes
let blit (Bytes_ source) from (Bytes_ target) into n =
  check "Bytes.blit" (size source) from n;
  check "Bytes.blit" (size target) into n;
  blit source from target into n
-- Copies n characters from a position of a string to a position of some bytes.
-- Poly> let b = Bytes.make 4 '.' in Bytes.blit_string "abc" 1 b 2 2; b
-- Bytes.of_string "..bc" : Bytes
let blit_string = blit_string

-- Iterating

-- Calls a function on each character.
-- Poly> Bytes.iter print_char (Bytes.of_string "ab")
-- ab
let iter f (Bytes_ b) = Array.iter f b
-- Calls a function on each position and character.
-- Poly> Bytes.iteri (\i c -> print_int i; print_char c) (Bytes.of_string "ab")
-- 0a1b
let iteri f (Bytes_ b) = Array.iteri f b
-- New bytes of a function's result for each character.
-- Poly> Bytes.map to_upper (Bytes.of_string "ab")
-- Bytes.of_string "AB" : Bytes
let map f (Bytes_ b) = Bytes_ (Array.map f b)
-- Like map, with each character's position.
-- Poly> Bytes.mapi (\i c -> if i = 1 then '-' else c) (Bytes.of_string "abc")
-- Bytes.of_string "a-c" : Bytes
let mapi f (Bytes_ b) = Bytes_ (Array.mapi f b)
-- Combines the characters from the left.
-- Poly> Bytes.fold_left (\cs c -> c :: cs) [] (Bytes.of_string "ab")
-- ['b', 'a'] : List Char
let fold_left f z (Bytes_ b) = Array.fold_left f z b
-- Combines the characters from the right.
-- Poly> Bytes.fold_right (\c cs -> c :: cs) (Bytes.of_string "ab") []
-- ['a', 'b'] : List Char
let fold_right f (Bytes_ b) z = Array.fold_right f b z
-- Whether every character passes a test.
-- Poly> map (\s -> Bytes.for_all (\c -> c > 'b') (Bytes.of_string s)) ["cd", "ca"]
-- [True, False] : List Bool
let for_all p (Bytes_ b) = Array.for_all p b
-- Whether some character passes a test.
-- Poly> map (\s -> Bytes.exists (\c -> c > 'b') (Bytes.of_string s)) ["ac", "ab"]
-- [True, False] : List Bool
let exists p (Bytes_ b) = Array.exists p b

-- Searching

let _has (Bytes_ b) c i = peek b i = c
let _first b c = forwards (_has b c) 0 (length b)
let _last b c = backwards (_has b c) (length b - 1)
-- The first position of a character; raises Not_found.
-- Poly> Bytes.index (Bytes.of_string "banana") 'a'
-- 1 : Int
let index b c = required (_first b c)
-- The first position of a character, if it is there.
-- Poly> map (Bytes.index_opt (Bytes.of_string "banana")) ['b', 'a', 'z']
-- [Some 0, Some 1, None] : List (Option Int)
let index_opt b c = optional (_first b c)
-- The last position of a character; raises Not_found.
-- Poly> Bytes.rindex (Bytes.of_string "banana") 'a'
-- 5 : Int
let rindex b c = required (_last b c)
-- The last position of a character, if it is there.
-- Poly> map (Bytes.rindex_opt (Bytes.of_string "banana")) ['a', 'z']
-- [Some 5, None] : List (Option Int)
let rindex_opt b c = optional (_last b c)
-- The first position of a character, from a position on; raises Not_found.
-- Poly> Bytes.index_from (Bytes.of_string "banana") 2 'a'
-- 3 : Int
let index_from b i c = required (search "index_from" (length b) (_has b c) i)
-- The first position of a character, from a position on, if it is there.
-- Poly> map (Bytes.index_from_opt (Bytes.of_string "banana") 2) ['a', 'b']
-- [Some 3, None] : List (Option Int)
let index_from_opt b i c = optional (search "index_from_opt" (length b) (_has b c) i)
-- The last position of a character, up to a position; raises Not_found.
-- Poly> Bytes.rindex_from (Bytes.of_string "banana") 4 'a'
-- 3 : Int
let rindex_from b i c = required (search_back "rindex_from" (length b) (_has b c) i)
-- The last position of a character, up to a position, if it is there.
-- Poly> map (Bytes.rindex_from_opt (Bytes.of_string "banana") 1) ['b', 'n']
-- [Some 0, None] : List (Option Int)
let rindex_from_opt b i c = optional (search_back "rindex_from_opt" (length b) (_has b c) i)
-- Whether some bytes have a character.
-- Poly> map (Bytes.contains (Bytes.of_string "abc")) ['a', 'z']
-- [True, False] : List Bool
let contains b c = _first b c >= 0
-- Whether some bytes have a character, from a position on.
-- Poly> map (Bytes.contains_from (Bytes.of_string "abc") 1) ['a', 'b', 'c']
-- [False, True, True] : List Bool
let contains_from b i c = search "contains_from" (length b) (_has b c) i >= 0
-- Whether some bytes have a character, up to a position.
-- Poly> map (Bytes.rcontains_from (Bytes.of_string "abc") 1) ['a', 'b', 'c']
-- [True, True, False] : List Bool
let rcontains_from b i c = if i < 0 || i >= length b then refuse "rcontains_from" else backwards (_has b c) i >= 0
let _holds (Bytes_ b) start part =
  start >= 0 && start + length part <= size b && Raw_.to_string b start (length part) = to_string part
-- Whether some bytes start with others.
-- Poly> map (\s -> Bytes.starts_with ~prefix:(Bytes.of_string "ab") (Bytes.of_string s)) ["abc", "cab", "a"]
-- [True, False, False] : List Bool
let starts_with ~prefix b = _holds b 0 prefix
-- Whether some bytes end with others.
-- Poly> map (\s -> Bytes.ends_with ~suffix:(Bytes.of_string "ab") (Bytes.of_string s)) ["abc", "cab", "b"]
-- [False, True, False] : List Bool
let ends_with ~suffix b = _holds b (length b - length suffix) suffix

-- Copies that differ as strings do

let _as_string f b = of_string (f (to_string b))
-- A copy without the blanks at its ends.
-- Poly> Bytes.trim (Bytes.of_string " a b\n")
-- Bytes.of_string "a b" : Bytes
let trim b = _as_string String.trim b
-- A copy as OCaml writes it between quotes.
-- Poly> print_bytes (Bytes.escaped (Bytes.of_string "a\n"))
-- a\n
let escaped b = _as_string String.escaped b
-- A copy with its ASCII letters in upper case.
-- Poly> Bytes.uppercase_ascii (Bytes.of_string "café")
-- Bytes.of_string "CAFé" : Bytes
let uppercase_ascii b = _as_string String.uppercase_ascii b
-- A copy with its ASCII letters in lower case.
-- Poly> Bytes.lowercase_ascii (Bytes.of_string "CAFÉ")
-- Bytes.of_string "cafÉ" : Bytes
let lowercase_ascii b = _as_string String.lowercase_ascii b
-- A copy with its first letter, if ASCII, in upper case.
-- Poly> Bytes.capitalize_ascii (Bytes.of_string "ab")
-- Bytes.of_string "Ab" : Bytes
let capitalize_ascii b = _as_string String.capitalize_ascii b
-- A copy with its first letter, if ASCII, in lower case.
-- Poly> Bytes.uncapitalize_ascii (Bytes.of_string "AB")
-- Bytes.of_string "aB" : Bytes
let uncapitalize_ascii b = _as_string String.uncapitalize_ascii b
-- A copy with all its letters in upper case.
-- Poly> Bytes.uppercase (Bytes.of_string "café")
-- Bytes.of_string "CAFÉ" : Bytes
let uppercase b = _as_string String.uppercase b
-- A copy with all its letters in lower case.
-- Poly> Bytes.lowercase (Bytes.of_string "CAFÉ")
-- Bytes.of_string "café" : Bytes
let lowercase b = _as_string String.lowercase b
-- A copy with its first letter in upper case.
-- Poly> Bytes.capitalize (Bytes.of_string "été")
-- Bytes.of_string "Été" : Bytes
let capitalize b = _as_string String.capitalize b
-- A copy with its first letter in lower case.
-- Poly> Bytes.uncapitalize (Bytes.of_string "ÉTÉ")
-- Bytes.of_string "éTÉ" : Bytes
let uncapitalize b = _as_string String.uncapitalize b

-- Comparison and sequences

-- Whether two have the same characters.
-- Poly> map (\s -> Bytes.equal (Bytes.of_string "b") (Bytes.of_string s)) ["a", "b"]
-- [False, True] : List Bool
let equal (Bytes_ a) (Bytes_ b) = a = b
-- Compares bytes as strings are compared.
-- Poly> map (\s -> Bytes.compare (Bytes.of_string "b") (Bytes.of_string s)) ["ab", "b", "ba"]
-- [1, 0, -1] : List Int
let compare a b = compare (to_string a) (to_string b)
-- The characters as a sequence, which sees later changes.
-- Poly> List.of_seq (Bytes.to_seq (Bytes.of_string "ab"))
-- ['a', 'b'] : List Char
let to_seq (Bytes_ b) = Array.to_seq b
-- The positions and characters as a sequence.
-- Poly> List.of_seq (Bytes.to_seqi (Bytes.of_string "ab"))
-- [(0, 'a'), (1, 'b')] : List (Int, Char)
let to_seqi (Bytes_ b) = Array.to_seqi b
-- New bytes of the characters of a sequence.
-- Poly> Bytes.of_seq (List.to_seq ['a', 'b'])
-- Bytes.of_string "ab" : Bytes
let of_seq cs = Bytes_ (Array.of_seq cs)

-- OCaml's unsafe functions, which here check and copy as the others do

-- The same as get.
-- Poly> Bytes.unsafe_get (Bytes.of_string "abc") 1
-- 'b' : Char
let unsafe_get = get
-- The same as set.
-- Poly> let b = Bytes.of_string "abc" in Bytes.unsafe_set b 1 '-'; b
-- Bytes.of_string "a-c" : Bytes
let unsafe_set = set
-- The same as fill.
-- Poly> let b = Bytes.of_string "abcd" in Bytes.unsafe_fill b 1 2 '-'; b
-- Bytes.of_string "a--d" : Bytes
let unsafe_fill = fill
-- The same as blit.
-- Poly> let b = Bytes.of_string "abcd" in Bytes.unsafe_blit b 0 b 1 2; b
-- Bytes.of_string "aabd" : Bytes
let unsafe_blit = blit
-- The same as blit_string.
-- Poly> let b = Bytes.make 4 '.' in Bytes.unsafe_blit_string "abc" 1 b 2 2; b
-- Bytes.of_string "..bc" : Bytes
let unsafe_blit_string = blit_string
-- The same as to_string.
-- Poly> Bytes.unsafe_to_string (Bytes.make 2 'a')
-- "aa" : String
let unsafe_to_string = to_string
-- The same as of_string.
-- Poly> Bytes.unsafe_of_string "ab"
-- Bytes.of_string "ab" : Bytes
let unsafe_of_string = of_string
