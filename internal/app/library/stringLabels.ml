-- String, with labels on the arguments.

include String

-- The string of f 0, f 1 and so on, with n characters.
-- Poly> StringLabels.init 3 ~f:(\i -> Char.chr (97 + i))
-- "abc" : String
let init n ~f = init n f
-- Joins strings with a separator between them.
-- Poly> StringLabels.concat ~sep:", " ["a", "b", "c"]
-- "a, b, c" : String
let concat ~sep parts = concat sep parts
-- Part of a string, given where it starts and its length.
-- Poly> StringLabels.sub "lambda" ~pos:1 ~len:3
-- "amb" : String
let sub s ~pos ~len = sub s pos len
-- The pieces between the occurrences of a character.
-- Poly> StringLabels.split_on_char ~sep:',' "a,bc,,d,"
-- ["a", "bc", "", "d", ""] : List String
let split_on_char ~sep s = split_on_char sep s
-- Applies a function to each character.
-- Poly> StringLabels.map ~f:(\c -> if c = ' ' then '_' else c) "a b"
-- "a_b" : String
let map ~f s = map f s
-- Like map, with each character's position.
-- Poly> StringLabels.mapi ~f:(\i c -> if i = 1 then '-' else c) "abc"
-- "a-c" : String
let mapi ~f s = mapi f s
-- Calls a function on each character.
-- Poly> StringLabels.iter ~f:(\c -> print_char c; print_char '.') "ab"
-- a.b.
let iter ~f s = iter f s
-- Calls a function on each position and character.
-- Poly> StringLabels.iteri ~f:(\i c -> print_int i; print_char c) "ab"
-- 0a1b
let iteri ~f s = iteri f s
-- Whether every character passes a test.
-- Poly> map (StringLabels.for_all ~f:(\c -> c > 'b')) ["cd", "ca", ""]
-- [True, False, True] : List Bool
let for_all ~f s = for_all f s
-- Whether some character passes a test.
-- Poly> map (StringLabels.exists ~f:(\c -> c > 'b')) ["ac", "ab", ""]
-- [True, False, False] : List Bool
let exists ~f s = exists f s
-- Combines the characters from the left.
-- Poly> StringLabels.fold_left ~f:(\cs c -> c :: cs) ~init:[] "ab"
-- ['b', 'a'] : List Char
let fold_left ~f ~init s = fold_left f init s
-- Combines the characters from the right.
-- Poly> StringLabels.fold_right ~f:(\c cs -> c :: cs) "ab" ~init:[]
-- ['a', 'b'] : List Char
let fold_right ~f s ~init = fold_right f s init
-- Copies n characters from a position of a string to a position of some bytes.
-- Poly> let b = Bytes.make 4 '.' in StringLabels.blit ~src:"abc" ~src_pos:1 ~dst:b ~dst_pos:2 ~len:2; Bytes.to_string b
-- "..bc" : String
let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
-- The same as blit: the positions are still checked.
-- Poly> let b = Bytes.make 4 '.' in StringLabels.unsafe_blit ~src:"abc" ~src_pos:1 ~dst:b ~dst_pos:2 ~len:2; Bytes.to_string b
-- "..bc" : String
let unsafe_blit ~src ~src_pos ~dst ~dst_pos ~len = unsafe_blit src src_pos dst dst_pos len
-- An old name for Bytes.fill.
-- Poly> let b = Bytes.make 4 '.' in StringLabels.fill b ~pos:1 ~len:2 'a'; Bytes.to_string b
-- ".aa." : String
let fill b ~pos ~len c = fill b pos len c
-- An old name for Bytes.unsafe_fill.
-- Poly> let b = Bytes.make 4 '.' in StringLabels.unsafe_fill b ~pos:1 ~len:2 'a'; Bytes.to_string b
-- ".aa." : String
let unsafe_fill b ~pos ~len c = unsafe_fill b pos len c
