-- The top-level names that Poly has and OCaml lacks.

-- Comparison and integers

-- Structural inequality, like <>.
-- Poly> ([1] != [1], 1 != 2, 2 != 1)
-- (False, True, True) : (Bool, Bool, Bool)
let (!=) = (<>)
-- Equality of integers; = compares any type.
-- Poly> (1 == 2, 2 == 2, 3 == 2)
-- (False, True, False) : (Bool, Bool, Bool)
external (==) : Int -> Int -> Bool = "eq_int"
-- The remainder, which has the sign of the left side; raises Division_by_zero.
-- Poly> map (\(a, b) -> a % b) [(7, 4), (-7, 4)]
-- [3, -3] : List Int
external (%) : Int -> Int -> <Error> Int = "modulo"
-- Whether a number is 0.
-- Poly> map isZero [-1, 0, 1]
-- [False, True, False] : List Bool
let isZero n = n == 0
-- Whether a number is even.
-- Poly> filter even (range (-2) 4)
-- [-2, 0, 2, 4] : List Int
let even n = n % 2 == 0
-- Whether a number is odd.
-- Poly> filter odd (range (-2) 4)
-- [-1, 1, 3] : List Int
let odd n = n % 2 <> 0

-- Functions

-- Returns its argument.
-- Poly> id 1
-- 1 : Int
let id x = x
-- Returns its first argument.
-- Poly> const 1 2
-- 1 : Int
let const x _ = x
-- Swaps the arguments of a function.
-- Poly> flip (-) 1 10
-- 9 : Int
let flip f x y = f y x
-- The fixed point of a function: fix f is f (fix f).
-- Poly> fix (\fact n -> if n == 0 then 1 else n * fact (n - 1)) 5
-- 120 : Int
external fix : (a -> <e> a) -> <e> a = "fix"

-- Lists

-- The number of elements.
-- Poly> length [7, 8, 9]
-- 3 : Int
let length xs =
  let rec count n xs = match xs with [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 xs
-- Whether a list is empty.
-- Poly> map null [[], [1]]
-- [True, False] : List Bool
let null xs = match xs with [] -> True | _ -> False
-- The first element; fails on [].
-- Poly> head [7, 8, 9]
-- 7 : Int
let head xs = match xs with x :: _ -> x | [] -> failwith "hd"
-- All but the first element; fails on [].
-- Poly> tail [7, 8, 9]
-- [8, 9] : List Int
let tail xs = match xs with _ :: rest -> rest | [] -> failwith "tl"
-- Combines from the left: foldl f z [a, b] is f (f z a) b.
-- Poly> foldl (-) 10 [1, 2]
-- 7 : Int
let rec foldl f z xs = match xs with [] -> z | x :: rest -> foldl f (f z x) rest
let rec _list_rev_append xs ys = match xs with [] -> ys | x :: rest -> _list_rev_append rest (x :: ys)
-- A list backwards.
-- Poly> reverse [1, 2, 3]
-- [3, 2, 1] : List Int
let reverse xs = _list_rev_append xs []
-- A list backwards.
-- Poly> rev [1, 2, 3]
-- [3, 2, 1] : List Int
let rev = reverse
-- Combines from the right: foldr f z [a, b] is f a (f b z).
-- Poly> foldr (^) "z" ["a", "b"]
-- "abz" : String
let rec foldr f z xs = match xs with [] -> z | x :: rest -> let folded = foldr f z rest in f x folded
-- One list and then another.
-- Poly> append [1, 2] [3]
-- [1, 2, 3] : List Int
let append = (@)
-- Joins a list of lists.
-- Poly> concat [[1, 2], [], [3]]
-- [1, 2, 3] : List Int
let concat xss = foldr (@) [] xss
-- Applies a function to each element, from the first.
-- Poly> map (\n -> n * n) [1, 2, 3]
-- [1, 4, 9] : List Int
let rec map f xs = match xs with [] -> [] | x :: rest -> f x :: map f rest
-- Like map, with each element's position from 0.
-- Poly> mapi (\i x -> (i, x)) ["a", "b"]
-- [(0, "a"), (1, "b")] : List (Int, String)
let mapi f xs =
  let rec from i xs = match xs with [] -> [] | x :: rest -> f i x :: from (i + 1) rest in
  from 0 xs
-- Maps each element to a list, and joins those.
-- Poly> concat_map (\n -> [n, -n]) [1, 2]
-- [1, -1, 2, -2] : List Int
let concat_map f xs = reverse (foldl (\ys x -> _list_rev_append (f x) ys) [] xs)
-- Calls a function on each element, for its effect.
-- Poly> iter print_int [1, 2, 3]
-- 123
let rec iter f xs = match xs with [] -> () | x :: rest -> ((f x : Unit); iter f rest)
-- The elements that pass a test.
-- Poly> filter (\n -> n > 2) [3, 1, 4, 2]
-- [3, 4] : List Int
let rec filter p xs = match xs with [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
-- The results of a function, where there are any.
-- Poly> filter_map int_of_string_opt ["1", "x", "3"]
-- [1, 3] : List Int
let rec filter_map f xs =
  match xs with
  | [] -> []
  | x :: rest -> match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest
-- The elements that pass a test, and those that fail it.
-- Poly> partition even [1, 2, 3, 4]
-- ([2, 4], [1, 3]) : (List Int, List Int)
let partition p xs =
  let rec sort yes no xs =
    match xs with
    | [] -> (reverse yes, reverse no)
    | x :: rest -> if p x then sort (x :: yes) no rest else sort yes (x :: no) rest in
  sort [] [] xs
-- Whether some element passes a test.
-- Poly> map (any even) [[1, 2], [1, 3], []]
-- [True, False, False] : List Bool
let rec any p xs = match xs with [] -> False | x :: rest -> p x || any p rest
-- Whether every element passes a test.
-- Poly> map (all even) [[2, 4], [2, 3], []]
-- [True, False, True] : List Bool
let rec all p xs = match xs with [] -> True | x :: rest -> p x && all p rest
-- Whether a value is in a list.
-- Poly> map (elem 2) [[1, 2], [1, 3]]
-- [True, False] : List Bool
let rec elem x xs = match xs with [] -> False | y :: rest -> x = y || elem x rest
-- The first element that passes a test, if any does.
-- Poly> map (find even) [[1, 2, 4], [1]]
-- [Some 2, None] : List (Option Int)
let rec find p xs = match xs with [] -> None | x :: rest -> if p x then Some x else find p rest
-- The first n elements, or all if there are fewer.
-- Poly> take 2 [7, 8, 9]
-- [7, 8] : List Int
let rec take n xs = match xs with x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []
-- All but the first n elements.
-- Poly> drop 2 [7, 8, 9]
-- [9] : List Int
let rec drop n xs = match xs with _ :: rest when n > 0 -> drop (n - 1) rest | _ -> xs
-- The first elements, for as long as they pass a test.
-- Poly> take_while odd [1, 3, 4, 5]
-- [1, 3] : List Int
let rec take_while p xs = match xs with x :: rest when p x -> x :: take_while p rest | _ -> []
-- The elements from the first that fails a test.
-- Poly> drop_while odd [1, 3, 4, 5]
-- [4, 5] : List Int
let rec drop_while p xs = match xs with x :: rest when p x -> drop_while p rest | _ -> xs
-- The element at a position from 0; fails if there is none.
-- Poly> nth [7, 8, 9] 1
-- 8 : Int
let nth xs n = if n < 0 then invalid_arg "List.nth" else match drop n xs with x :: _ -> x | [] -> failwith "nth"
-- The last element; fails on [].
-- Poly> last [7, 8, 9]
-- 9 : Int
let rec last xs = match xs with [x] -> x | _ :: rest -> last rest | [] -> failwith "last"
-- The integers from the first to the second, both included.
-- Poly> range 2 5
-- [2, 3, 4, 5] : List Int
let range low high =
  let rec down n xs = if n < low then xs else down (n - 1) (n :: xs) in
  down high []
-- n copies of a value.
-- Poly> replicate 3 'a'
-- ['a', 'a', 'a'] : List Char
let replicate n x =
  let rec copy n xs = if n <= 0 then xs else copy (n - 1) (x :: xs) in
  copy n []
let _init n f =
  let rec from i = if i < n then f i :: from (i + 1) else [] in
  from 0
-- The sum of some integers.
-- Poly> sum [2, 3, 4]
-- 9 : Int
let sum xs = foldl (+) 0 xs
-- The product of some integers.
-- Poly> product [2, 3, 4]
-- 24 : Int
let product xs = foldl ( * ) 1 xs
-- Pairs up two lists, as far as the shorter goes.
-- Poly> zip [1, 2, 3] ["a", "b"]
-- [(1, "a"), (2, "b")] : List (Int, String)
let rec zip xs ys = match (xs, ys) with (x :: xr, y :: yr) -> (x, y) :: zip xr yr | _ -> []
-- Combines two lists element by element, as far as the shorter goes.
-- Poly> zip_with (-) [10, 20, 30] [1, 2]
-- [9, 18] : List Int
let zip_with f xs ys = map (\(x, y) -> f x y) (zip xs ys)
-- Splits a list of pairs.
-- Poly> unzip [(1, "a"), (2, "b")]
-- ([1, 2], ["a", "b"]) : (List Int, List String)
let unzip pairs = (map fst pairs, map snd pairs)
-- The value for a key in a list of pairs, if there is one.
-- Poly> lookup 2 [(1, "a"), (2, "b"), (2, "c")]
-- Some "b" : Option String
let rec lookup key pairs = match pairs with [] -> None | (k, v) :: rest -> if k = key then Some v else lookup key rest

-- Merging onto an accumulator reverses, so the levels of the merge sort run
-- alternately up and down. Of equal elements, a rising run has the earlier first.
let _sort order xs =
  let rec merge rising xs ys done =
    match (xs, ys) with
    | ([], rest) | (rest, []) -> _list_rev_append rest done
    | (x :: xr, y :: yr) ->
      if (if order x y <= 0 then rising else not rising) then merge rising xr ys (x :: done)
      else merge rising xs yr (y :: done) in
  let rec run rising n xs =
    match xs with
    | x :: rest when n == 1 -> ([x], rest)
    | x :: y :: rest when n == 2 -> ((if (if order x y <= 0 then rising else not rising) then [x, y] else [y, x]), rest)
    | [] -> ([], [])
    | _ ->
      let (left, rest) = run (not rising) (n / 2) xs in
      let (right, rest) = run (not rising) (n - n / 2) rest in
      (merge (not rising) left right [], rest) in
  fst (run True (length xs) xs)
let _sort_uniq order xs =
  let keep kept x = match kept with y :: _ when order y x == 0 -> kept | _ -> x :: kept in
  reverse (foldl keep [] (_sort order xs))
-- Sorts into increasing order.
-- Poly> sort [3, 1, 4, 1, 5, 9, 2]
-- [1, 1, 2, 3, 4, 5, 9] : List Int
let sort xs = _sort compare xs

-- Options

-- Whether there is a value.
-- Poly> map is_some [Some 1, None]
-- [True, False] : List Bool
let is_some option = match option with Some _ -> True | None -> False
-- Whether there is no value.
-- Poly> map is_none [Some 1, None]
-- [False, True] : List Bool
let is_none option = not (is_some option)
-- The value if there is one, and otherwise the default.
-- Poly> map (with_default 0) [Some 1, None]
-- [1, 0] : List Int
let with_default default option = match option with Some x -> x | None -> default

-- Characters and strings

external _code : Char -> Int = "char_to_int"
external _chr : Int -> <Error> Char = "int_to_char"
-- The Unicode number of a character.
-- Poly> ord 'A'
-- 65 : Int
let ord = _code
-- The character with a Unicode number; raises Invalid_argument.
-- Poly> chr 955
-- 'λ' : Char
let chr = _chr
-- A character in upper case.
-- Poly> map to_upper ['a', 'é', '1']
-- ['A', 'É', '1'] : List Char
external to_upper : Char -> Char = "upper_char"
-- A character in lower case.
-- Poly> map to_lower ['A', 'É', '1']
-- ['a', 'é', '1'] : List Char
external to_lower : Char -> Char = "lower_char"
-- The text of any value, as the shell prints it.
-- Poly> show [Some 1, None]
-- "[Some 1, None]" : String
external show : a -> String = "show_value"
-- The number of characters.
-- Poly> str_len "naïve"
-- 5 : Int
external str_len : String -> Int = "string_length"
-- Part of a string, given where it starts, from 0, and its length.
-- Poly> str_sub "lambda" 1 3
-- "amb" : String
external str_sub : String -> Int -> Int -> <Error> String = "substring"
-- The characters of a string.
-- Poly> explode "ab"
-- ['a', 'b'] : List Char
external explode : String -> List Char = "string_to_chars"
-- The string of some characters.
-- Poly> implode ['a', 'b']
-- "ab" : String
external implode : List Char -> String = "chars_to_string"

-- Continuations, choice and output

-- Calls a function with the current continuation.
-- Poly> 1 + callcc (\k -> 10 + k 2)
-- 3 : Int
external callcc : (('_a -> <Cont | f> b) -> <Cont | e> '_a) -> <Cont | e> '_a = "callcc"
-- Goes on once with each element of a list.
-- Poly> solutions (\() -> 10 * choose (range 1 3))
-- [10, 20, 30] : List Int
external choose : List a -> <NonDet> a = "choose"
-- Like choose, but each element of a list literal runs only in its own branch.
-- Poly> solutions (\() -> amb [1, amb [], 3])
-- [1, 3] : List Int
external amb : List a -> <NonDet> a = "choose"
-- Collects the results of a search.
-- Poly> solutions (\() -> amb [1, 2] + amb [10, 20])
-- [11, 21, 12, 22] : List Int
external solutions : (Unit -> <NonDet | e> a) -> <e> List a = "solutions"
-- Writes any value and a newline; a string goes without quotes.
-- Poly> print (1, "a")
-- (1, "a")
external print : a -> <IO> Unit = "put_value"
-- Evaluates an expression, and writes when it starts and what it gives.
-- Poly> trace "sum" (1 + 2)
-- leave sum with: 3
let trace label (name e) =
  print ("enter " ^ label);
  let result = e in
  print ("leave " ^ label ^ " with: " ^ show result);
  result
