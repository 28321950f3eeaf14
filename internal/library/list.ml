let rev_append = _rev_append
-- Maps, and reverses the result.
let rev_map f xs = foldl (\ys x -> f x :: ys) [] xs
-- Like iter, with each element's position from 0.
let iteri f xs = ignore (foldl (\i x -> ((f i x : Unit); i + 1)) 0 xs)
-- The first element that passes a test; raises Not_found.
let find p xs = match find p xs with Some x -> x | None -> raise Not_found
-- The first result of a function, if there is one.
let rec find_map f xs =
  match xs with [] -> None | x :: rest -> match f x with None -> find_map f rest | found -> found
-- The element at a position from 0, if there is one.
let nth_opt xs n = match drop n xs with x :: _ when n >= 0 -> Some x | _ -> None
-- The list of f 0, f 1 and so on, with n elements.
let init n f = map f (range 0 (n - 1))
let _pairs caller xs ys = if length xs == length ys then zip xs ys else invalid_arg caller
-- Pairs up two lists of one length.
let combine xs ys = _pairs "List.combine" xs ys
-- Maps over two lists of one length.
let map2 f xs ys = map (\(x, y) -> f x y) (_pairs "List.map2" xs ys)
-- Iterates over two lists of one length.
let iter2 f xs ys = iter (\(x, y) -> f x y) (_pairs "List.iter2" xs ys)
-- Folds two lists of one length from the left.
let fold_left2 f z xs ys = foldl (\z (x, y) -> f z x y) z (_pairs "List.fold_left2" xs ys)
-- Folds two lists of one length from the right.
let fold_right2 f xs ys z = foldr (\(x, y) z -> f x y z) z (_pairs "List.fold_right2" xs ys)
-- Whether every pair from two lists of one length passes a test.
let for_all2 p xs ys = all (\(x, y) -> p x y) (_pairs "List.for_all2" xs ys)
-- Whether some pair from two lists of one length passes a test.
let exists2 p xs ys = any (\(x, y) -> p x y) (_pairs "List.exists2" xs ys)
-- The value for a key in a list of pairs; raises Not_found.
let rec assoc key pairs =
  match pairs with [] -> raise Not_found | (k, v) :: rest -> if k = key then v else assoc key rest
-- Whether a list of pairs has a key.
let mem_assoc key pairs = any (\(k, _) -> k = key) pairs
-- A list of pairs without the first that has a key.
let rec remove_assoc key pairs =
  match pairs with [] -> [] | (k, v) :: rest -> if k = key then rest else (k, v) :: remove_assoc key rest
-- Merges two lists that are sorted by a comparison.
let merge order xs ys =
  let rec merge xs ys done =
    match (xs, ys) with
    | ([], rest) | (rest, []) -> rev_append done rest
    | (x :: xr, y :: yr) -> if order x y <= 0 then merge xr ys (x :: done) else merge xs yr (y :: done) in
  merge xs ys []
let sort = _sort
-- Sorts, and keeps one of each run of equal elements.
let sort_uniq order xs =
  let keep kept x = match kept with y :: _ when order y x == 0 -> kept | _ -> x :: kept in
  reverse (foldl keep [] (sort order xs))
-- Combines from the right, with OCaml's order of arguments.
let fold_right f xs z = foldr f z xs
-- The elements that pass a test on their position and themselves.
let filteri p xs = filter_map id (mapi (\i x -> if p i x then Some x else None) xs)
-- Puts an element on a list.
let cons x xs = x :: xs
let append = (@)
let assoc_opt = lookup
let concat = concat
let concat_map = concat_map
let exists = any
let filter = filter
let filter_map = filter_map
let find_all = filter
let find_opt = find
let flatten = concat
let fold_left = foldl
let for_all = all
let hd = head
let is_empty = null
let iter = iter
let length = length
let map = map
let mapi = mapi
let mem = elem
let nth = nth
let partition = partition
let rev = reverse
let split = unzip
let stable_sort = sort
let tl = tail
