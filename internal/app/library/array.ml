-- Arrays. Positions count from 0, and a part of an array is given by where it
-- starts and its length. One that is out of range raises Invalid_argument.

open Raw_

-- The type of arrays.
type 'a t = 'a array

-- The number of elements.
-- Poly> Array.length [|7, 8, 9|]
-- 3 : Int
external length : Array a -> Int = "array_length"
-- The element at a position, also written a.(i).
-- Poly> Array.get [|7, 8, 9|] 1
-- 8 : Int
external get : Array a -> Int -> <Error, State> a = "read_array"
-- Replaces the element at a position, also written a.(i) <- x.
-- Poly> let a = [|7, 8, 9|] in Array.set a 1 0; a
-- [|7, 0, 9|] : Array Int
external set : Array a -> Int -> a -> <Error, State> Unit = "write_array"
-- The same as get: the position is still checked.
-- Poly> Array.unsafe_get [|7, 8, 9|] 1
-- 8 : Int
external unsafe_get : Array a -> Int -> <Error, State> a = "read_array"
-- The same as set: the position is still checked.
-- Poly> let a = [|7, 8, 9|] in Array.unsafe_set a 1 0; a
-- [|7, 0, 9|] : Array Int
external unsafe_set : Array a -> Int -> a -> <Error, State> Unit = "write_array"

-- Building

let _check_length caller n = if n < 0 || n > max_array then invalid_arg caller
-- A new array with one value in each of its n places.
-- Poly> Array.make 3 'a'
-- [|'a', 'a', 'a'|] : Array Char
let make n x = (_check_length "Array.make" n; make n x)
-- An old name for make.
-- Poly> Array.create 2 'a'
-- [|'a', 'a'|] : Array Char
let create = make
-- A new array of n floats, each 0.0.
-- Poly> Array.create_float 2
-- [|0.0, 0.0|] : Array Float
let create_float n = (_check_length "Float.Array.create" n; make n 0.0)
-- An old name for create_float.
-- Poly> Array.make_float 2
-- [|0.0, 0.0|] : Array Float
let make_float = create_float
-- The array of f 0, f 1 and so on, with n elements.
-- Poly> Array.init 4 (\i -> i * i)
-- [|0, 1, 4, 9|] : Array Int
let init n f = (_check_length (if n < 0 then "Array.init" else "Array.make") n; tabulate n f)
-- A new array of rows, each a new array, given their number and their length.
-- Poly> let m = Array.make_matrix 2 3 0 in m.(0).(1) <- 5; m
-- [|[|0, 5, 0|], [|0, 0, 0|]|] : Array (Array Int)
let make_matrix rows columns x = (_check_length "Array.make" rows; tabulate rows (\_ -> make columns x))
-- An old name for make_matrix.
-- Poly> Array.create_matrix 1 2 0
-- [|[|0, 0|]|] : Array (Array Int)
let create_matrix = make_matrix
-- A new array of the elements of some arrays.
-- Poly> Array.concat [[||], [|1, 2|], [|3|]]
-- [|1, 2, 3|] : Array Int
let concat arrays = append_all arrays
-- A new array of the elements of two.
-- Poly> Array.append [|1, 2|] [|3|]
-- [|1, 2, 3|] : Array Int
let append a b = concat [a, b]
-- A new array of part of one.
-- Poly> Array.sub [|6, 7, 8, 9|] 1 2
-- [|7, 8|] : Array Int
let sub a start n = (check "Array.sub" (size a) start n; sub a start n)
-- A new array with the same elements.
-- Poly> let a = [|1, 2|] in let b = Array.copy a in a.(0) <- 0; b
-- [|1, 2|] : Array Int
let copy = copy
-- Puts a value in each place of part of an array.
-- Poly> let a = [|6, 7, 8, 9|] in Array.fill a 1 2 0; a
-- [|6, 0, 0, 9|] : Array Int
let fill a start n x = (check "Array.fill" (size a) start n; fill a start n x)
-- Copies n elements from a position of one array to a position of another, or of the same.
-- Poly> let a = [|6, 7, 8, 9|] in Array.blit a 0 a 1 2; a
-- [|6, 6, 7, 9|] : Array Int
let blit source from target into n =
  check "Array.blit" (size source) from n;
  check "Array.blit" (size target) into n;
  blit source from target into n
-- A new array of the elements of a list.
-- Poly> Array.of_list [1, 2, 3]
-- [|1, 2, 3|] : Array Int
external of_list : List '_a -> <State> Array '_a = "list_to_array"

-- Iterating

-- Calls a function on each element, for its effect.
-- Poly> Array.iter print_int [|1, 2, 3|]
-- 123
let iter f a = for i = 0 to size a - 1 do (f (peek a i) : Unit) done
-- Like iter, with each element's position.
-- Poly> Array.iteri (\i s -> print_string (show i ^ s)) [|"a", "b"|]
-- 0a1b
let iteri f a = for i = 0 to size a - 1 do (f i (peek a i) : Unit) done
-- A new array of a function's result for each element.
-- Poly> Array.map (\n -> n * n) [|1, 2, 3|]
-- [|1, 4, 9|] : Array Int
let map f a = tabulate (size a) (\i -> f (peek a i))
-- Like map, with each element's position.
-- Poly> Array.mapi (\i n -> n - i) [|10, 20|]
-- [|10, 19|] : Array Int
let mapi f a = tabulate (size a) (\i -> f i (peek a i))
-- Combines the elements from the left.
-- Poly> Array.fold_left (^) "z" [|"a", "b"|]
-- "zab" : String
let fold_left f z a =
  let rec from i z = if i < size a then from (i + 1) (f z (peek a i)) else z in
  from 0 z
-- Combines the elements from the right.
-- Poly> Array.fold_right (^) [|"a", "b"|] "z"
-- "abz" : String
let fold_right f a z =
  let rec from i z = if i >= 0 then from (i - 1) (f (peek a i) z) else z in
  from (size a - 1) z
-- Maps from the left, passing an accumulator along.
-- Poly> Array.fold_left_map (\total n -> (total + n, total)) 0 [|1, 2, 3|]
-- (6, [|0, 1, 3|]) : (Int, Array Int)
let fold_left_map f z a =
  let (z, ys) = fold_left (\(z, ys) x -> let (z, y) = f z x in (z, y :: ys)) (z, []) a in
  (z, of_list (reverse ys))
-- The elements as a list.
-- Poly> Array.to_list [|1, 2, 3|]
-- [1, 2, 3] : List Int
let to_list a = fold_right (\x xs -> x :: xs) a []

-- Searching

-- Whether some element passes a test.
-- Poly> map (Array.exists even) [[|1, 2|], [|1, 3|], [||]]
-- [True, False, False] : List Bool
let exists p a = forwards (\i -> p (peek a i)) 0 (size a) >= 0
-- Whether every element passes a test.
-- Poly> map (Array.for_all even) [[|2, 4|], [|2, 3|], [||]]
-- [True, False, True] : List Bool
let for_all p a = not (exists (\x -> not (p x)) a)
-- Whether a value is in an array.
-- Poly> map (Array.mem 2) [[|1, 2|], [|1, 3|]]
-- [True, False] : List Bool
let mem x a = exists (\y -> compare y x = 0) a
-- Whether an array has this very value, and not just an equal one.
-- Poly> let r = ref 1 in map (Array.memq r) [[|r|], [|ref 1|]]
-- [True, False] : List Bool
let memq x a = exists (identical x) a
-- The first result of a function, if there is one.
-- Poly> Array.find_map int_of_string_opt [|"x", "2", "3"|]
-- Some 2 : Option Int
let find_map f a =
  let rec from i = if i >= size a then None else match f (peek a i) with None -> from (i + 1) | found -> found in
  from 0
-- The first element that passes a test, if any does.
-- Poly> map (Array.find_opt even) [[|1, 2, 4|], [|1|]]
-- [Some 2, None] : List (Option Int)
let find_opt p a = find_map (\x -> if p x then Some x else None) a

-- Two arrays of one length. Others raise Invalid_argument.

let _common caller a b = if size a = size b then size a else invalid_arg caller
-- Iterates over two arrays of one length.
-- Poly> Array.iter2 (\a b -> print_string (a ^ b)) [|"a", "b"|] [|"x", "y"|]
-- axby
let iter2 f a b =
  let n = _common "Array.iter2: arrays must have the same length" a b in
  for i = 0 to n - 1 do (f (peek a i) (peek b i) : Unit) done
-- Maps over two arrays of one length.
-- Poly> Array.map2 (-) [|10, 20|] [|1, 2|]
-- [|9, 18|] : Array Int
let map2 f a b = tabulate (_common "Array.map2: arrays must have the same length" a b) (\i -> f (peek a i) (peek b i))
-- Whether every pair from two arrays of one length passes a test.
-- Poly> map (Array.for_all2 (<) [|1, 2|]) [[|2, 3|], [|2, 2|]]
-- [True, False] : List Bool
let for_all2 p a b = forwards (\i -> not (p (peek a i) (peek b i))) 0 (_common "Array.for_all2" a b) < 0
-- Whether some pair from two arrays of one length passes a test.
-- Poly> map (Array.exists2 (<) [|1, 2|]) [[|1, 3|], [|0, 2|]]
-- [True, False] : List Bool
let exists2 p a b = forwards (\i -> p (peek a i) (peek b i)) 0 (_common "Array.exists2" a b) >= 0
-- Pairs up two arrays of one length.
-- Poly> Array.combine [|1, 2|] [|"a", "b"|]
-- [|(1, "a"), (2, "b")|] : Array (Int, String)
let combine a b = tabulate (_common "Array.combine" a b) (\i -> (peek a i, peek b i))
-- Splits an array of pairs.
-- Poly> Array.split [|(1, "a"), (2, "b")|]
-- ([|1, 2|], [|"a", "b"|]) : (Array Int, Array String)
let split pairs = (map fst pairs, map snd pairs)

-- Sorting

-- Sorts in place by a comparison, in constant space. It is a heapsort with three
-- children to a node, which leaves equal elements in the order that OCaml does.
-- Poly> let a = [|3, 1, 4, 1, 5, 9, 2, 6|] in Array.sort compare a; a
-- [|1, 1, 2, 3, 4, 5, 6, 9|] : Array Int
let sort order a =
  let largest_child heap i =
    let first = 3 * i + 1 in
    let best = if first + 1 < heap && order (peek a first) (peek a (first + 1)) < 0 then first + 1 else first in
    if first + 2 < heap && order (peek a best) (peek a (first + 2)) < 0 then first + 2 else best in
  let rec sink x i =
    let child = largest_child (size a) i in
    if child < size a && order (peek a child) x > 0 then (poke a i (peek a child); sink x child) else poke a i x in
  -- What replaces the root belongs near the leaves, so the hole goes down first.
  let rec lower_hole heap i =
    let child = largest_child heap i in
    if child < heap then (poke a i (peek a child); lower_hole heap child) else i in
  let rec rise x i =
    let parent = (i - 1) / 3 in
    if i > 0 && order (peek a parent) x < 0 then (poke a i (peek a parent); rise x parent) else poke a i x in
  for i = (size a + 1) / 3 - 1 downto 0 do sink (peek a i) i done;
  for last = size a - 1 downto 1 do
    let x = peek a last in
    poke a last (peek a 0);
    rise x (lower_hole last 0)
  done
-- Sorts in place by a comparison, keeping equal elements in order.
-- Poly> let a = [|21, 13, 20, 11|] in Array.stable_sort (\a b -> a / 10 - b / 10) a; a
-- [|13, 11, 21, 20|] : Array Int
let stable_sort order a = ignore (foldl (\i x -> (poke a i x; i + 1)) 0 (_sort order (to_list a)))
-- The same as stable_sort.
-- Poly> let a = [|3, 1, 2|] in Array.fast_sort compare a; a
-- [|1, 2, 3|] : Array Int
let fast_sort = stable_sort

-- Sequences

-- The elements as a sequence, which sees later changes.
-- Poly> List.of_seq (Array.to_seq [|1, 2, 3|])
-- [1, 2, 3] : List Int
let to_seq a = Seq._indexed (\() -> size a) (\i -> peek a i) 0
-- The positions and elements as a sequence.
-- Poly> List.of_seq (Array.to_seqi [|"a", "b"|])
-- [(0, "a"), (1, "b")] : List (Int, String)
let to_seqi a = Seq._indexed (\() -> size a) (\i -> (i, peek a i)) 0
-- A new array of the elements of a sequence.
-- Poly> Array.of_seq (List.to_seq [1, 2, 3])
-- [|1, 2, 3|] : Array Int
let of_seq xs = of_list (Seq._to_list xs)
