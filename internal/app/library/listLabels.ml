-- List, with labels on the arguments.

include List

-- Compares the length of a list with a number, walking no further than that.
-- Poly> map (\x -> ListLabels.compare_length_with [7, 8] ~len:x) [-1, 1, 2, 3]
-- [1, 1, 0, -1] : List Int
let compare_length_with xs ~len = compare_length_with xs len
-- The list of f 0, f 1 and so on, with n elements.
-- Poly> ListLabels.init ~len:4 ~f:(\i -> i * i)
-- [0, 1, 4, 9] : List Int
let init ~len ~f = init len f
-- Whether two lists have one length, and a test holds of each pair.
-- Poly> map (ListLabels.equal ~eq:(=) [1, 2]) [[1, 2], [1, 3], [1]]
-- [True, False, False] : List Bool
let equal ~eq xs ys = equal eq xs ys
-- Compares two lists as a dictionary would, given a comparison of elements.
-- Poly> map (ListLabels.compare ~cmp:compare [1, 2]) [[1], [1, 2], [1, 2, 0], [2]]
-- [1, 0, -1, -1] : List Int
let compare ~cmp xs ys = compare cmp xs ys
-- Merges two lists that are sorted by a comparison. Of equal elements, the first list's come first.
-- Poly> ListLabels.merge ~cmp:(\a b -> a / 10 - b / 10) [11, 31] [10, 20, 40]
-- [11, 10, 20, 31, 40] : List Int
let merge ~cmp xs ys = merge cmp xs ys
-- Calls a function on each element, for its effect.
-- Poly> ListLabels.iter ~f:print_int [1, 2, 3]
-- 123
let iter ~f xs = iter f xs
-- Like iter, with each element's position from 0.
-- Poly> ListLabels.iteri ~f:(\i s -> print_string (show i ^ s)) ["a", "b"]
-- 0a1b
let iteri ~f xs = iteri f xs
-- Applies a function to each element, from the first.
-- Poly> ListLabels.map ~f:(\n -> n * n) [1, 2, 3]
-- [1, 4, 9] : List Int
let map ~f xs = map f xs
-- Like map, with each element's position from 0.
-- Poly> ListLabels.mapi ~f:(\i x -> (i, x)) ["a", "b"]
-- [(0, "a"), (1, "b")] : List (Int, String)
let mapi ~f xs = mapi f xs
-- Maps, and reverses the result.
-- Poly> ListLabels.rev_map ~f:succ [1, 2, 3]
-- [4, 3, 2] : List Int
let rev_map ~f xs = rev_map f xs
-- The results of a function, where there are any.
-- Poly> ListLabels.filter_map ~f:int_of_string_opt ["1", "x", "3"]
-- [1, 3] : List Int
let filter_map ~f xs = filter_map f xs
-- Maps each element to a list, and joins those.
-- Poly> ListLabels.concat_map ~f:(\n -> [n, -n]) [1, 2]
-- [1, -1, 2, -2] : List Int
let concat_map ~f xs = concat_map f xs
-- Whether every element passes a test.
-- Poly> map (ListLabels.for_all ~f:even) [[2, 4], [2, 3], []]
-- [True, False, True] : List Bool
let for_all ~f xs = for_all f xs
-- Whether some element passes a test.
-- Poly> map (ListLabels.exists ~f:even) [[1, 2], [1, 3], []]
-- [True, False, False] : List Bool
let exists ~f xs = exists f xs
-- The first element that passes a test; raises Not_found.
-- Poly> ListLabels.find ~f:even [1, 2, 4]
-- 2 : Int
let find ~f xs = find f xs
-- The first element that passes a test, if any does.
-- Poly> map (ListLabels.find_opt ~f:even) [[1, 2, 4], [1]]
-- [Some 2, None] : List (Option Int)
let find_opt ~f xs = find_opt f xs
-- The first result of a function, if there is one.
-- Poly> ListLabels.find_map ~f:int_of_string_opt ["x", "2", "3"]
-- Some 2 : Option Int
let find_map ~f xs = find_map f xs
-- The elements that pass a test.
-- Poly> ListLabels.filter ~f:even [1, 2, 3, 4]
-- [2, 4] : List Int
let filter ~f xs = filter f xs
-- The elements that pass a test.
-- Poly> ListLabels.find_all ~f:even [1, 2, 3, 4]
-- [2, 4] : List Int
let find_all ~f xs = find_all f xs
-- The elements that pass a test on their position and themselves.
-- Poly> ListLabels.filteri ~f:(\i n -> i < n) [1, 0, 3, 3]
-- [1, 3] : List Int
let filteri ~f xs = filteri f xs
-- The elements that pass a test, and those that fail it.
-- Poly> ListLabels.partition ~f:even [1, 2, 3, 4]
-- ([2, 4], [1, 3]) : (List Int, List Int)
let partition ~f xs = partition f xs
-- Maps each element to one of two lists.
-- Poly> ListLabels.partition_map ~f:(\n -> if n > 0 then Either.Left n else Either.Right (show n)) [1, 0, 2, -1]
-- ([1, 2], ["0", "-1"]) : (List Int, List String)
let partition_map ~f xs = partition_map f xs
-- Combines from the left: fold_left f z [a, b] is f (f z a) b.
-- Poly> ListLabels.fold_left ~f:(^) ~init:"z" ["a", "b"]
-- "zab" : String
let fold_left ~f ~init xs = fold_left f init xs
-- Maps from the left, passing an accumulator along.
-- Poly> ListLabels.fold_left_map ~f:(\total n -> (total + n, total)) ~init:0 [1, 2, 3]
-- (6, [0, 1, 3]) : (Int, List Int)
let fold_left_map ~f ~init xs = fold_left_map f init xs
-- Combines from the right: fold_right f [a, b] z is f a (f b z).
-- Poly> ListLabels.fold_right ~f:(^) ["a", "b"] ~init:"z"
-- "abz" : String
let fold_right ~f xs ~init = fold_right f xs init
-- Iterates over two lists of one length.
-- Poly> ListLabels.iter2 ~f:(\a b -> print_string (a ^ b)) ["a", "b"] ["x", "y"]
-- axby
let iter2 ~f xs ys = iter2 f xs ys
-- Maps over two lists of one length.
-- Poly> ListLabels.map2 ~f:(-) [10, 20] [1, 2]
-- [9, 18] : List Int
let map2 ~f xs ys = map2 f xs ys
-- Maps over two lists of one length, and reverses the result.
-- Poly> ListLabels.rev_map2 ~f:(-) [10, 20] [1, 2]
-- [18, 9] : List Int
let rev_map2 ~f xs ys = rev_map2 f xs ys
-- Whether every pair from two lists of one length passes a test.
-- Poly> map (ListLabels.for_all2 ~f:(<) [1, 2]) [[2, 3], [2, 2]]
-- [True, False] : List Bool
let for_all2 ~f xs ys = for_all2 f xs ys
-- Whether some pair from two lists of one length passes a test.
-- Poly> map (ListLabels.exists2 ~f:(<) [1, 2]) [[1, 3], [0, 2]]
-- [True, False] : List Bool
let exists2 ~f xs ys = exists2 f xs ys
-- Folds two lists of one length from the left.
-- Poly> ListLabels.fold_left2 ~f:(\z a b -> z ^ a ^ b) ~init:"z" ["a", "b"] ["x", "y"]
-- "zaxby" : String
let fold_left2 ~f ~init xs ys = fold_left2 f init xs ys
-- Folds two lists of one length from the right.
-- Poly> ListLabels.fold_right2 ~f:(\a b z -> a ^ b ^ z) ["a", "b"] ["x", "y"] ~init:"z"
-- "axbyz" : String
let fold_right2 ~f xs ys ~init = fold_right2 f xs ys init
-- Whether a value is in a list.
-- Poly> map (\x -> ListLabels.mem "b" ~set:x) [["a", "b"], ["a", "c"]]
-- [True, False] : List Bool
let mem x ~set = mem x set
-- Whether a list has this very value, and not just an equal one.
-- Poly> let r = ref 1 in map (\x -> ListLabels.memq r ~set:x) [[r], [ref 1]]
-- [True, False] : List Bool
let memq x ~set = memq x set
-- Whether a list of pairs has a key.
-- Poly> map (\x -> ListLabels.mem_assoc 2 ~map:x) [[(1, 0), (2, 0)], [(1, 2)]]
-- [True, False] : List Bool
let mem_assoc key ~map = mem_assoc key map
-- Like mem_assoc, for this very key and not just an equal one.
-- Poly> let r = ref 1 in map (\x -> ListLabels.mem_assq r ~map:x) [[(r, "a")], [(ref 1, "a")]]
-- [True, False] : List Bool
let mem_assq key ~map = mem_assq key map
-- Sorts by a comparison such as compare, keeping equal elements in order.
-- Poly> ListLabels.sort ~cmp:(\a b -> compare b a) [3, 1, 4, 1, 5]
-- [5, 4, 3, 1, 1] : List Int
let sort ~cmp xs = sort cmp xs
-- Sorts by a comparison, keeping equal elements in order.
-- Poly> ListLabels.stable_sort ~cmp:(\a b -> a / 10 - b / 10) [21, 13, 20, 11, 22, 12]
-- [13, 11, 12, 21, 20, 22] : List Int
let stable_sort ~cmp xs = stable_sort cmp xs
-- Sorts by a comparison.
-- Poly> ListLabels.fast_sort ~cmp:compare [3, 1, 2]
-- [1, 2, 3] : List Int
let fast_sort ~cmp xs = fast_sort cmp xs
-- Sorts, and keeps one of each run of equal elements.
-- Poly> ListLabels.sort_uniq ~cmp:compare [3, 1, 3, 2, 1]
-- [1, 2, 3] : List Int
let sort_uniq ~cmp xs = sort_uniq cmp xs
