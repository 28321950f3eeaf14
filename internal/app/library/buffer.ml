-- Strings that grow at the end, in constant time for each character.

open Raw_

-- A buffer. Its latest characters are in an array of 64, which becomes a string
-- when it is full. The array of those strings doubles as it fills.
type t = {mutable pieces_ : string array; latest_ : char array; mutable used_ : int}

-- A new, empty buffer. The number is a guess at its size, and is not needed.
-- Poly> Buffer.contents (Buffer.create 16)
-- "" : String
let create (_ : Int) = {pieces_ = [||]; latest_ = make 64 ' '; used_ = 0}

-- Adding

let _put_away b piece =
  let full = b.used_ / 64 - 1 in
  if full = size b.pieces_ then begin
    let larger = make (2 * full + 1) "" in
    blit b.pieces_ 0 larger 0 full;
    b.pieces_ <- larger
  end;
  poke b.pieces_ full piece
-- Adds the rest of a string, a piece at a time. A whole piece needs no copying.
let rec _add_from b s i =
  let place = b.used_ land 63 and latest = b.latest_ in
  let n = min (64 - place) (length s - i) in
  if n < 64 then for j = 0 to n - 1 do poke latest (place + j) (char_at s (i + j)) done;
  b.used_ <- b.used_ + n;
  if place + n = 64 then begin
    _put_away b (if n = 64 then slice s i 64 else to_string latest 0 64);
    _add_from b s (i + n)
  end
let _piece b i = if i < b.used_ / 64 then peek b.pieces_ i else to_string b.latest_ 0 (b.used_ % 64)
let _part b start n =
  let first = start / 64 in
  slice (join "" (_init ((start + n) / 64 - first + 1) (\i -> _piece b (first + i)))) (start % 64) n
let _at b i = if i / 64 < b.used_ / 64 then char_at (peek b.pieces_ (i / 64)) (i % 64) else peek b.latest_ (i % 64)

-- Adds a character.
-- Poly> let b = Buffer.create 1 in Buffer.add_char b 'a'; Buffer.add_char b 'b'; Buffer.contents b
-- "ab" : String
let add_char b c =
  let place = b.used_ land 63 in
  poke b.latest_ place c;
  b.used_ <- b.used_ + 1;
  if place = 63 then _put_away b (to_string b.latest_ 0 64)
-- Adds a string.
-- Poly> let b = Buffer.create 1 in Buffer.add_string b "ab"; Buffer.add_string b "cd"; Buffer.contents b
-- "abcd" : String
let add_string b s = _add_from b s 0
-- Adds some bytes.
-- Poly> let b = Buffer.create 1 in Buffer.add_bytes b (Bytes.of_string "ab"); Buffer.contents b
-- "ab" : String
let add_bytes b (Bytes_ cells) = add_string b (to_string cells 0 (size cells))
-- Adds part of a string, given where it starts and its length.
-- Poly> let b = Buffer.create 1 in Buffer.add_substring b "lambda" 1 3; Buffer.contents b
-- "amb" : String
let add_substring b s start n =
  check "Buffer.add_substring/add_subbytes" (length s) start n;
  add_string b (slice s start n)
-- Adds part of some bytes, given where it starts and its length.
-- Poly> let b = Buffer.create 1 in Buffer.add_subbytes b (Bytes.of_string "lambda") 1 3; Buffer.contents b
-- "amb" : String
let add_subbytes b (Bytes_ cells) start n =
  check "Buffer.add_substring/add_subbytes" (size cells) start n;
  add_string b (to_string cells start n)
-- Adds what the second buffer holds to the first.
-- Poly> let b = Buffer.of_seq (String.to_seq "ab") in Buffer.add_buffer b b; Buffer.contents b
-- "abab" : String
let add_buffer b other = add_string b (_part other 0 other.used_)
-- Adds the characters of a sequence.
-- Poly> let b = Buffer.create 1 in Buffer.add_seq b (List.to_seq ['a', 'b']); Buffer.contents b
-- "ab" : String
let add_seq b cs = Seq.iter (add_char b) cs
-- A new buffer of the characters of a sequence.
-- Poly> Buffer.contents (Buffer.of_seq (List.to_seq ['a', 'b']))
-- "ab" : String
let of_seq cs =
  let s = String.of_seq cs in
  let b = create 0 in
  add_string b s;
  {pieces_ = copy b.pieces_; latest_ = copy b.latest_; used_ = b.used_}
-- Reads n characters and adds them; raises End_of_file after adding all that there were.
-- Poly> let b = Buffer.create 1 in (try Buffer.add_channel b stdin (-1) with Invalid_argument s -> print s)
-- Buffer.add_channel
let add_channel b channel n =
  if n < 0 || n > max_string then invalid_arg "Buffer.add_channel";
  for _ = 1 to n do add_char b (input_char channel) done

let _in_name c = match c with 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> True | _ -> False
-- The position of the bracket that closes one just before i.
let rec _closing s opener closer depth i =
  if i >= length s then raise Not_found
  else if char_at s i = opener then _closing s opener closer (depth + 1) (i + 1)
  else if char_at s i <> closer then _closing s opener closer depth (i + 1)
  else if depth = 0 then i
  else _closing s opener closer (depth - 1) (i + 1)
-- The variable that starts at i, and the position after it.
let _variable s i =
  let within opener closer = let stop = _closing s opener closer 0 (i + 1) in (slice s (i + 1) (stop - i - 1), stop + 1) in
  let rec after j = if _in_name (char_at s j) then after (j + 1) else j in
  match char_at s i with
  | _ when i >= length s -> raise Not_found
  | '(' -> within '(' ')'
  | '{' -> within '{' '}'
  | _ -> let stop = after (i + 1) in (slice s i (stop - i), stop)
-- Adds a string with each $x, $(x) or ${x} replaced by a function's result for "x"; \$ is a dollar.
-- Poly> let b = Buffer.create 1 in Buffer.add_substitute b String.uppercase_ascii "$ab, $(c d) and \\$e"; Buffer.contents b
-- "AB, C D and $e" : String
let add_substitute b f s =
  let rec from i =
    if i < length s then
      match (char_at s i, char_at s (i + 1)) with
      | ('\\', '$') -> (add_char b '$'; from (i + 2))
      | ('\\', '\\') -> (add_string b "\\\\"; from (i + 2))
      | ('$', _) -> let (variable, next) = _variable s (i + 1) in add_string b (f variable); from next
      | (c, _) -> (add_char b c; from (i + 1)) in
  from 0

-- Reading

-- The number of characters.
-- Poly> Buffer.length (Buffer.of_seq (String.to_seq "abc"))
-- 3 : Int
let length b = b.used_
-- The string that a buffer holds now.
-- Poly> Buffer.contents (Buffer.of_seq (String.to_seq "abc"))
-- "abc" : String
let contents b = _part b 0 b.used_
-- New bytes of what a buffer holds.
-- Poly> Buffer.to_bytes (Buffer.of_seq (String.to_seq "abc"))
-- Bytes.of_string "abc" : Bytes
let to_bytes b = Bytes_ (of_string (contents b))
-- Part of a buffer, given where it starts and its length.
-- Poly> Buffer.sub (Buffer.of_seq (String.to_seq "lambda")) 1 3
-- "amb" : String
let sub b start n = (check "Buffer.sub" b.used_ start n; _part b start n)
-- The character at a position from 0; raises Invalid_argument.
-- Poly> Buffer.nth (Buffer.of_seq (String.to_seq "abc")) 2
-- 'c' : Char
let nth b i = (check "Buffer.nth" b.used_ i 1; _at b i)
-- Copies n characters from a position of a buffer to a position of some bytes.
-- Poly> let b = Bytes.make 4 '.' in Buffer.blit (Buffer.of_seq (String.to_seq "abc")) 1 b 2 2; b
-- Bytes.of_string "..bc" : Bytes
let blit b from (Bytes_ target) into n =
  check "Buffer.blit" b.used_ from n;
  check "Buffer.blit" (size target) into n;
  blit (of_string (_part b from n)) 0 target into n
-- Writes what a buffer holds to a channel.
-- Poly> Buffer.output_buffer stdout (Buffer.of_seq (String.to_seq "abc"))
-- abc
let output_buffer channel b = output_string channel (contents b)
-- The characters as a sequence, which sees later changes.
-- Poly> List.of_seq (Buffer.to_seq (Buffer.of_seq (String.to_seq "ab")))
-- ['a', 'b'] : List Char
let to_seq b = Seq._indexed (\() -> b.used_) (_at b) 0
-- The positions and characters as a sequence.
-- Poly> List.of_seq (Buffer.to_seqi (Buffer.of_seq (String.to_seq "ab")))
-- [(0, 'a'), (1, 'b')] : List (Int, Char)
let to_seqi b = Seq._indexed (\() -> b.used_) (\i -> (i, _at b i)) 0

-- Removing

-- Keeps only the first n characters; raises Invalid_argument if there are fewer.
-- Poly> let b = Buffer.of_seq (String.to_seq "abc") in Buffer.truncate b 2; Buffer.contents b
-- "ab" : String
let truncate b n =
  check "Buffer.truncate" b.used_ 0 n;
  Raw_.blit (of_string (_piece b (n / 64))) 0 b.latest_ 0 (n % 64);
  b.used_ <- n
-- Empties a buffer.
-- Poly> let b = Buffer.of_seq (String.to_seq "abc") in Buffer.clear b; Buffer.add_char b 'd'; Buffer.contents b
-- "d" : String
let clear b = b.used_ <- 0
-- Empties a buffer, and frees its room.
-- Poly> let b = Buffer.of_seq (String.to_seq "abc") in Buffer.reset b; Buffer.add_char b 'd'; Buffer.contents b
-- "d" : String
let reset b = (clear b; b.pieces_ <- [||])
