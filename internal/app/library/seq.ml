-- Sequences, whose elements are computed when they are asked for, each time.

-- The end of a sequence, or an element and the rest.
type 'a node = Nil | Cons of 'a * (unit -> <e> 'a node)
-- A sequence is a function that gives its first node.
type 'a t = unit -> 'a node

-- The sequence with no elements.
-- Poly> length (List.of_seq Seq.empty)
-- 0 : Int
let empty () = Nil
-- The sequence of one element.
-- Poly> List.of_seq (Seq.return 1)
-- [1] : List Int
let return x () = Cons (x, empty)
-- Puts an element on a sequence.
-- Poly> List.of_seq (Seq.cons 1 (Seq.return 2))
-- [1, 2] : List Int
let cons x xs () = Cons (x, xs)
-- One sequence and then another.
-- Poly> List.of_seq (Seq.append (List.to_seq [1, 2]) (Seq.return 3))
-- [1, 2, 3] : List Int
let rec append (xs : 'a t) (ys : 'a t) () = match xs () with Nil -> ys () | Cons (x, rest) -> Cons (x, append rest ys)
-- Applies a function to each element, as it is asked for.
-- Poly> List.of_seq (Seq.map succ (List.to_seq [1, 2]))
-- [2, 3] : List Int
let rec map f xs () = match xs () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)
-- The elements that pass a test.
-- Poly> List.of_seq (Seq.filter even (List.to_seq [1, 2, 3, 4]))
-- [2, 4] : List Int
let rec filter p xs () =
  match xs () with Nil -> Nil | Cons (x, rest) -> if p x then Cons (x, filter p rest) else filter p rest ()
-- The results of a function, where there are any.
-- Poly> List.of_seq (Seq.filter_map int_of_string_opt (List.to_seq ["1", "x", "3"]))
-- [1, 3] : List Int
let rec filter_map f xs () =
  match xs () with
  | Nil -> Nil
  | Cons (x, rest) -> match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ()
-- Maps each element to a sequence, and joins those.
-- Poly> List.of_seq (Seq.flat_map (\n -> List.to_seq [n, -n]) (List.to_seq [1, 2]))
-- [1, -1, 2, -2] : List Int
let rec flat_map f xs () = match xs () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()
-- Maps each element to a sequence, and joins those.
-- Poly> List.of_seq (Seq.concat_map (\n -> List.to_seq [n, -n]) (List.to_seq [1, 2]))
-- [1, -1, 2, -2] : List Int
let concat_map = flat_map
-- Joins a sequence of sequences.
-- Poly> List.of_seq (Seq.concat (List.to_seq [Seq.return 1, Seq.empty, Seq.return 2]))
-- [1, 2] : List Int
let concat xss = flat_map (\xs -> xs) xss
-- Combines the elements from the left.
-- Poly> Seq.fold_left (^) "z" (List.to_seq ["a", "b"])
-- "zab" : String
let rec fold_left f z xs = match xs () with Nil -> z | Cons (x, rest) -> fold_left f (f z x) rest
-- Calls a function on each element, for its effect.
-- Poly> Seq.iter print_int (List.to_seq [1, 2, 3])
-- 123
let iter f xs = fold_left (\() x -> f x) () xs
-- Grows a sequence from a seed. The function gives an element and the next seed, or None to stop.
-- Poly> List.of_seq (Seq.unfold (\n -> if n > 8 then None else Some (n, 2 * n)) 1)
-- [1, 2, 4, 8] : List Int
let rec unfold f seed () = match f seed with None -> Nil | Some (x, next) -> Cons (x, unfold f next)

-- The other modules make their sequences with these.

let rec _of_list xs () = match xs with [] -> Nil | x :: rest -> Cons (x, _of_list rest)
let rec _to_list xs = match xs () with Nil -> [] | Cons (x, rest) -> x :: _to_list rest
let rec _indexed size at i () = if i < size () then Cons (at i, _indexed size at (i + 1)) else Nil
