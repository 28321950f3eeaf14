-- Bytes, with labels on the arguments.

include Bytes

-- The bytes of f 0, f 1 and so on, with n characters.
-- Poly> BytesLabels.init 3 ~f:(\i -> Char.chr (97 + i))
-- Bytes.of_string "abc" : Bytes
let init n ~f = init n f
-- Joins bytes with a separator between them.
-- Poly> BytesLabels.concat ~sep:(Bytes.of_string "-") (map Bytes.of_string ["a", "b"])
-- Bytes.of_string "a-b" : Bytes
let concat ~sep parts = concat sep parts
-- New bytes of a part, given where it starts and its length.
-- Poly> BytesLabels.sub (Bytes.of_string "lambda") ~pos:1 ~len:3
-- Bytes.of_string "amb" : Bytes
let sub b ~pos ~len = sub b pos len
-- Like sub, but gives a string.
-- Poly> BytesLabels.sub_string (Bytes.of_string "lambda") ~pos:1 ~len:3
-- "amb" : String
let sub_string b ~pos ~len = sub_string b pos len
-- A copy with more places on the left and on the right, or fewer for a negative number.
-- Poly> let b = BytesLabels.extend (Bytes.of_string "abcd") ~left:1 ~right:(-2) in Bytes.set b 0 '-'; b
-- Bytes.of_string "-ab" : Bytes
let extend b ~left ~right = extend b left right
-- The pieces between the occurrences of a character.
-- Poly> map Bytes.to_string (BytesLabels.split_on_char ~sep:',' (Bytes.of_string "a,,b"))
-- ["a", "", "b"] : List String
let split_on_char ~sep b = split_on_char sep b
-- New bytes of a function's result for each character.
-- Poly> BytesLabels.map ~f:to_upper (Bytes.of_string "ab")
-- Bytes.of_string "AB" : Bytes
let map ~f b = map f b
-- Like map, with each character's position.
-- Poly> BytesLabels.mapi ~f:(\i c -> if i = 1 then '-' else c) (Bytes.of_string "abc")
-- Bytes.of_string "a-c" : Bytes
let mapi ~f b = mapi f b
-- Calls a function on each character.
-- Poly> BytesLabels.iter ~f:print_char (Bytes.of_string "ab")
-- ab
let iter ~f b = iter f b
-- Calls a function on each position and character.
-- Poly> BytesLabels.iteri ~f:(\i c -> print_int i; print_char c) (Bytes.of_string "ab")
-- 0a1b
let iteri ~f b = iteri f b
-- Whether every character passes a test.
-- Poly> map (\s -> BytesLabels.for_all ~f:(\c -> c > 'b') (Bytes.of_string s)) ["cd", "ca"]
-- [True, False] : List Bool
let for_all ~f b = for_all f b
-- Whether some character passes a test.
-- Poly> map (\s -> BytesLabels.exists ~f:(\c -> c > 'b') (Bytes.of_string s)) ["ac", "ab"]
-- [True, False] : List Bool
let exists ~f b = exists f b
-- Combines the characters from the left.
-- Poly> BytesLabels.fold_left ~f:(\cs c -> c :: cs) ~init:[] (Bytes.of_string "ab")
-- ['b', 'a'] : List Char
let fold_left ~f ~init b = fold_left f init b
-- Combines the characters from the right.
-- Poly> BytesLabels.fold_right ~f:(\c cs -> c :: cs) (Bytes.of_string "ab") ~init:[]
-- ['a', 'b'] : List Char
let fold_right ~f b ~init = fold_right f b init
-- Copies n characters from a position of some bytes to a position of others, or of the same.
-- Poly> let b = Bytes.of_string "abcd" in BytesLabels.blit ~src:b ~src_pos:0 ~dst:b ~dst_pos:1 ~len:2; b
-- Bytes.of_string "aabd" : Bytes
let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
-- Copies n characters from a position of a string to a position of some bytes.
-- Poly> let b = Bytes.make 4 '.' in BytesLabels.blit_string ~src:"abc" ~src_pos:1 ~dst:b ~dst_pos:2 ~len:2; b
-- Bytes.of_string "..bc" : Bytes
let blit_string ~src ~src_pos ~dst ~dst_pos ~len = blit_string src src_pos dst dst_pos len
-- The same as blit.
-- Poly> let b = Bytes.of_string "abcd" in BytesLabels.unsafe_blit ~src:b ~src_pos:0 ~dst:b ~dst_pos:1 ~len:2; b
-- Bytes.of_string "aabd" : Bytes
let unsafe_blit ~src ~src_pos ~dst ~dst_pos ~len = unsafe_blit src src_pos dst dst_pos len
-- The same as blit_string.
-- Poly> let b = Bytes.make 4 '.' in BytesLabels.unsafe_blit_string ~src:"abc" ~src_pos:1 ~dst:b ~dst_pos:2 ~len:2; b
-- Bytes.of_string "..bc" : Bytes
let unsafe_blit_string ~src ~src_pos ~dst ~dst_pos ~len = unsafe_blit_string src src_pos dst dst_pos len
-- Puts a character in each place of a part, given where it starts and its length.
-- Poly> let b = Bytes.of_string "abcd" in BytesLabels.fill b ~pos:1 ~len:2 '-'; b
-- Bytes.of_string "a--d" : Bytes
let fill b ~pos ~len c = fill b pos len c
-- The same as fill.
-- Poly> let b = Bytes.of_string "abcd" in BytesLabels.unsafe_fill b ~pos:1 ~len:2 '-'; b
-- Bytes.of_string "a--d" : Bytes
let unsafe_fill b ~pos ~len c = unsafe_fill b pos len c
