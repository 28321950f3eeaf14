-- Lists. Where Poly has a short name for a function, this module shares its code.

-- The type of lists.
type 'a t = 'a list = [] | (::) of 'a * 'a list

external _identical : a -> a -> Bool = "identical"
let _same a b = compare a b == 0

-- Building and taking apart

-- The number of elements.
-- Poly> List.length [7, 8, 9]
-- 3 : Int
let length = length
-- Compares the lengths of two lists, walking only as far as the shorter.
-- Poly> map (List.compare_lengths ["a"]) [[], [1], [1, 2]]
-- [1, 0, -1] : List Int
let rec compare_lengths xs ys =
  match (xs, ys) with ([], []) -> 0 | ([], _) -> -1 | (_, []) -> 1 | (_ :: xr, _ :: yr) -> compare_lengths xr yr
-- Compares the length of a list with a number, walking no further than that.
-- Poly> map (List.compare_length_with [7, 8]) [-1, 1, 2, 3]
-- [1, 1, 0, -1] : List Int
let rec compare_length_with xs n =
  match xs with [] -> compare 0 n | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)
-- Whether a list is empty.
-- Poly> map List.is_empty [[], [1]]
-- [True, False] : List Bool
let is_empty = null
-- Puts an element on a list.
-- Poly> List.cons 1 [2, 3]
-- [1, 2, 3] : List Int
let cons x xs = x :: xs
-- The first element; fails on [].
-- Poly> List.hd [7, 8, 9]
-- 7 : Int
let hd = head
-- All but the first element; fails on [].
-- Poly> List.tl [7, 8, 9]
-- [8, 9] : List Int
let tl = tail
-- The element at a position from 0; fails if there is none.
-- Poly> List.nth [7, 8, 9] 2
-- 9 : Int
let nth = nth
-- The element at a position from 0, if there is one; a negative position raises Invalid_argument.
-- Poly> map (List.nth_opt [7, 8]) [0, 1, 2]
-- [Some 7, Some 8, None] : List (Option Int)
let nth_opt xs n = if n < 0 then invalid_arg "List.nth" else match drop n xs with x :: _ -> Some x | [] -> None
-- A list backwards.
-- Poly> List.rev [1, 2, 3]
-- [3, 2, 1] : List Int
let rev = reverse
-- The list of f 0, f 1 and so on, with n elements.
-- Poly> List.init 4 (\i -> i * i)
-- [0, 1, 4, 9] : List Int
let init n f = if n < 0 then invalid_arg "List.init" else _init n f
-- One list and then another.
-- Poly> List.append [1, 2] [3]
-- [1, 2, 3] : List Int
let append = (@)
-- The first list reversed, and then the second.
-- Poly> List.rev_append [1, 2] [3, 4]
-- [2, 1, 3, 4] : List Int
let rev_append = _list_rev_append
-- Joins a list of lists.
-- Poly> List.concat [[1, 2], [], [3]]
-- [1, 2, 3] : List Int
let concat = concat
-- Joins a list of lists.
-- Poly> List.flatten [[1, 2], [], [3]]
-- [1, 2, 3] : List Int
let flatten = concat

-- Iterating

-- Calls a function on each element, for its effect.
-- Poly> List.iter print_int [1, 2, 3]
-- 123
let iter = iter
-- Like iter, with each element's position from 0.
-- Poly> List.iteri (\i s -> print_string (show i ^ s)) ["a", "b"]
-- 0a1b
let iteri f xs =
  let rec from i xs = match xs with [] -> () | x :: rest -> ((f i x : Unit); from (i + 1) rest) in
  from 0 xs
-- Applies a function to each element, from the first.
-- Poly> List.map (\n -> n * n) [1, 2, 3]
-- [1, 4, 9] : List Int
let map = map
-- Like map, with each element's position from 0.
-- Poly> List.mapi (\i x -> (i, x)) ["a", "b"]
-- [(0, "a"), (1, "b")] : List (Int, String)
let mapi = mapi
-- Maps, and reverses the result.
-- Poly> List.rev_map succ [1, 2, 3]
-- [4, 3, 2] : List Int
let rev_map f xs = foldl (\ys x -> f x :: ys) [] xs
-- The results of a function, where there are any.
-- Poly> List.filter_map int_of_string_opt ["1", "x", "3"]
-- [1, 3] : List Int
let filter_map = filter_map
-- Maps each element to a list, and joins those.
-- Poly> List.concat_map (\n -> [n, -n]) [1, 2]
-- [1, -1, 2, -2] : List Int
let concat_map = concat_map
-- Combines from the left: fold_left f z [a, b] is f (f z a) b.
-- Poly> List.fold_left (^) "z" ["a", "b"]
-- "zab" : String
let fold_left = foldl
-- Combines from the right: fold_right f [a, b] z is f a (f b z).
-- Poly> List.fold_right (^) ["a", "b"] "z"
-- "abz" : String
let rec fold_right f xs z = match xs with [] -> z | x :: rest -> let folded = fold_right f rest z in f x folded
-- Maps from the left, passing an accumulator along.
-- Poly> List.fold_left_map (\total n -> (total + n, total)) 0 [1, 2, 3]
-- (6, [0, 1, 3]) : (Int, List Int)
let fold_left_map f z xs =
  let rec go z ys xs = match xs with [] -> (z, rev ys) | x :: rest -> let (z, y) = f z x in go z (y :: ys) rest in
  go z [] xs

-- Two lists of one length. If one ends first, these raise Invalid_argument.

let rec _fold2 caller f z xs ys =
  match (xs, ys) with
  | (x :: xr, y :: yr) -> _fold2 caller f (f z x y) xr yr
  | ([], []) -> z
  | _ -> invalid_arg caller
-- Iterates over two lists of one length.
-- Poly> List.iter2 (\a b -> print_string (a ^ b)) ["a", "b"] ["x", "y"]
-- axby
let iter2 f xs ys = _fold2 "List.iter2" (\() x y -> f x y) () xs ys
-- Maps over two lists of one length.
-- Poly> List.map2 (-) [10, 20] [1, 2]
-- [9, 18] : List Int
let map2 f xs ys = rev (_fold2 "List.map2" (\zs x y -> f x y :: zs) [] xs ys)
-- Maps over two lists of one length, and reverses the result.
-- Poly> List.rev_map2 (-) [10, 20] [1, 2]
-- [18, 9] : List Int
let rev_map2 f xs ys = _fold2 "List.rev_map2" (\zs x y -> f x y :: zs) [] xs ys
-- Folds two lists of one length from the left.
-- Poly> List.fold_left2 (\z a b -> z ^ a ^ b) "z" ["a", "b"] ["x", "y"]
-- "zaxby" : String
let fold_left2 f z xs ys = _fold2 "List.fold_left2" f z xs ys
-- Folds two lists of one length from the right.
-- Poly> List.fold_right2 (\a b z -> a ^ b ^ z) ["a", "b"] ["x", "y"] "z"
-- "axbyz" : String
let fold_right2 f xs ys z =
  foldl (\z (x, y) -> f x y z) z (_fold2 "List.fold_right2" (\pairs x y -> (x, y) :: pairs) [] xs ys)
-- Whether every pair from two lists of one length passes a test.
-- Poly> map (List.for_all2 (<) [1, 2]) [[2, 3], [2, 2]]
-- [True, False] : List Bool
let rec for_all2 p xs ys =
  match (xs, ys) with (x :: xr, y :: yr) -> p x y && for_all2 p xr yr | ([], []) -> True | _ -> invalid_arg "List.for_all2"
-- Whether some pair from two lists of one length passes a test.
-- Poly> map (List.exists2 (<) [1, 2]) [[1, 3], [0, 2]]
-- [True, False] : List Bool
let rec exists2 p xs ys =
  match (xs, ys) with (x :: xr, y :: yr) -> p x y || exists2 p xr yr | ([], []) -> False | _ -> invalid_arg "List.exists2"
-- Pairs up two lists of one length.
-- Poly> List.combine [1, 2] ["a", "b"]
-- [(1, "a"), (2, "b")] : List (Int, String)
let combine xs ys = if compare_lengths xs ys == 0 then zip xs ys else invalid_arg "List.combine"
-- Splits a list of pairs.
-- Poly> List.split [(1, "a"), (2, "b")]
-- ([1, 2], ["a", "b"]) : (List Int, List String)
let split = unzip

-- Searching

-- Whether every element passes a test.
-- Poly> map (List.for_all even) [[2, 4], [2, 3], []]
-- [True, False, True] : List Bool
let for_all = all
-- Whether some element passes a test.
-- Poly> map (List.exists even) [[1, 2], [1, 3], []]
-- [True, False, False] : List Bool
let exists = any
-- Whether a value is in a list.
-- Poly> map (List.mem "b") [["a", "b"], ["a", "c"]]
-- [True, False] : List Bool
let rec mem x xs = match xs with [] -> False | y :: rest -> _same y x || mem x rest
-- Whether a list has this very value, and not just an equal one.
-- Poly> let r = ref 1 in map (List.memq r) [[r], [ref 1]]
-- [True, False] : List Bool
let memq x xs = any (_identical x) xs
-- The first element that passes a test, if any does.
-- Poly> map (List.find_opt even) [[1, 2, 4], [1]]
-- [Some 2, None] : List (Option Int)
let find_opt = find
-- The first element that passes a test; raises Not_found.
-- Poly> List.find even [1, 2, 4]
-- 2 : Int
let rec find p xs = match xs with [] -> raise Not_found | x :: rest -> if p x then x else find p rest
-- The first result of a function, if there is one.
-- Poly> List.find_map int_of_string_opt ["x", "2", "3"]
-- Some 2 : Option Int
let rec find_map f xs =
  match xs with [] -> None | x :: rest -> match f x with None -> find_map f rest | found -> found
-- The elements that pass a test.
-- Poly> List.filter even [1, 2, 3, 4]
-- [2, 4] : List Int
let filter = filter
-- The elements that pass a test.
-- Poly> List.find_all even [1, 2, 3, 4]
-- [2, 4] : List Int
let find_all = filter
-- The elements that pass a test on their position and themselves.
-- Poly> List.filteri (\i n -> i < n) [1, 0, 3, 3]
-- [1, 3] : List Int
let filteri p xs =
  let rec from i xs =
    match xs with [] -> [] | x :: rest -> if p i x then x :: from (i + 1) rest else from (i + 1) rest in
  from 0 xs
-- The elements that pass a test, and those that fail it.
-- Poly> List.partition even [1, 2, 3, 4]
-- ([2, 4], [1, 3]) : (List Int, List Int)
let partition = partition
-- Maps each element to one of two lists.
-- Poly> List.partition_map (\n -> if n > 0 then Either.Left n else Either.Right (show n)) [1, 0, 2, -1]
-- ([1, 2], ["0", "-1"]) : (List Int, List String)
let partition_map f xs =
  let place (lefts, rights) x =
    match f x with Either.Left y -> (y :: lefts, rights) | Either.Right y -> (lefts, y :: rights) in
  let (lefts, rights) = foldl place ([], []) xs in
  (rev lefts, rev rights)

-- Lists of pairs

-- The value for a key in a list of pairs; raises Not_found.
-- Poly> List.assoc 2 [(1, "a"), (2, "b"), (2, "c")]
-- "b" : String
let rec assoc key pairs =
  match pairs with [] -> raise Not_found | (k, v) :: rest -> if _same k key then v else assoc key rest
-- The value for a key in a list of pairs, if there is one.
-- Poly> map (\key -> List.assoc_opt key [(1, "a"), (2, "b"), (2, "c")]) [2, 3]
-- [Some "b", None] : List (Option String)
let rec assoc_opt key pairs =
  match pairs with [] -> None | (k, v) :: rest -> if _same k key then Some v else assoc_opt key rest
-- Whether a list of pairs has a key.
-- Poly> map (List.mem_assoc 2) [[(1, 0), (2, 0)], [(1, 2)]]
-- [True, False] : List Bool
let rec mem_assoc key pairs = match pairs with [] -> False | (k, _) :: rest -> _same k key || mem_assoc key rest
let rec _remove same key pairs =
  match pairs with [] -> [] | pair :: rest -> if same (fst pair) key then rest else pair :: _remove same key rest
-- A list of pairs without the first that has a key.
-- Poly> List.remove_assoc 2 [(1, "a"), (2, "b"), (2, "c")]
-- [(1, "a"), (2, "c")] : List (Int, String)
let remove_assoc key pairs = _remove _same key pairs
-- Like assoc_opt, for this very key and not just an equal one.
-- Poly> let r = ref 1 in List.assq_opt r [(ref 1, "a"), (r, "b")]
-- Some "b" : Option String
let assq_opt key pairs = find_map (\(k, v) -> if _identical k key then Some v else None) pairs
-- Like assoc, for this very key and not just an equal one.
-- Poly> let r = ref 1 in List.assq r [(ref 1, "a"), (r, "b")]
-- "b" : String
let assq key pairs = snd (find (\(k, _) -> _identical k key) pairs)
-- Like mem_assoc, for this very key and not just an equal one.
-- Poly> let r = ref 1 in map (List.mem_assq r) [[(r, "a")], [(ref 1, "a")]]
-- [True, False] : List Bool
let mem_assq key pairs = any (\(k, _) -> _identical k key) pairs
-- Like remove_assoc, for this very key and not just an equal one.
-- Poly> let r = ref 1 in List.remove_assq r [(ref 1, "a"), (r, "b")]
-- [(ref 1, "a")] : List (Ref Int, String)
let remove_assq key pairs = _remove _identical key pairs

-- Sorting and comparing

-- Sorts by a comparison such as compare, keeping equal elements in order.
-- Poly> List.sort (\a b -> compare b a) [3, 1, 4, 1, 5]
-- [5, 4, 3, 1, 1] : List Int
let sort = _sort
-- Sorts by a comparison, keeping equal elements in order.
-- Poly> List.stable_sort (\a b -> a / 10 - b / 10) [21, 13, 20, 11, 22, 12]
-- [13, 11, 12, 21, 20, 22] : List Int
let stable_sort = _sort
-- Sorts by a comparison.
-- Poly> List.fast_sort compare [3, 1, 2]
-- [1, 2, 3] : List Int
let fast_sort = _sort
-- Sorts, and keeps one of each run of equal elements.
-- Poly> List.sort_uniq compare [3, 1, 3, 2, 1]
-- [1, 2, 3] : List Int
let sort_uniq = _sort_uniq
-- Merges two lists that are sorted by a comparison. Of equal elements, the first list's come first.
-- Poly> List.merge (\a b -> a / 10 - b / 10) [11, 31] [10, 20, 40]
-- [11, 10, 20, 31, 40] : List Int
let rec merge order xs ys =
  match (xs, ys) with
  | ([], rest) | (rest, []) -> rest
  | (x :: xr, y :: yr) -> if order x y <= 0 then x :: merge order xr ys else y :: merge order xs yr
-- Whether two lists have one length, and a test holds of each pair.
-- Poly> map (List.equal (=) [1, 2]) [[1, 2], [1, 3], [1]]
-- [True, False, False] : List Bool
let rec equal same (xs : 'a t) (ys : 'a t) =
  match (xs, ys) with (x :: xr, y :: yr) -> same x y && equal same xr yr | ([], []) -> True | _ -> False
-- Compares two lists as a dictionary would, given a comparison of elements.
-- Poly> map (List.compare compare [1, 2]) [[1], [1, 2], [1, 2, 0], [2]]
-- [1, 0, -1, -1] : List Int
let rec compare order (xs : 'a t) (ys : 'a t) =
  match (xs, ys) with
  | (x :: xr, y :: yr) -> let c = order x y in if c <> 0 then c else compare order xr yr
  | _ -> compare_lengths xs ys

-- Sequences

-- The elements as a sequence.
-- Poly> Seq.iter print_int (List.to_seq [1, 2, 3])
-- 123
let to_seq = Seq._of_list
-- The elements of a sequence.
-- Poly> List.of_seq (Seq.cons 1 (Seq.return 2))
-- [1, 2] : List Int
let of_seq = Seq._to_list
